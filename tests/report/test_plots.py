import numpy as np
import pytest

from tramoseats.report.plots import overlay


@pytest.mark.parametrize(("over_frequencies", "step"), [(False, 1), (True, np.pi / 4)])
def test_an_array_is_drawn_from_its_first_place_or_up_to_pi_with_its_band(over_frequencies, step):
    centre = np.array([1.0, 3, 2, 5])
    (axes,) = overlay([("band", np.array([centre - 1, centre + 2, centre]))], over_frequencies, top=9).axes
    (line,), (band,) = axes.lines, axes.collections
    assert line.get_xydata() == pytest.approx(np.column_stack((step * np.arange(1, 5), centre)))
    assert band.get_paths()[0].get_extents().extents == pytest.approx([step, 0, 4 * step, 7])
