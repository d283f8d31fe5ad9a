"""A number of any size keeps to its column."""

import pytest

from tramoseats.original.tramo import matrix_cells as cells

SIZES = [sign * digits * 10.0**power for sign in (1, -1) for digits in (1.1, 9.4) for power in range(-3, 12)]


@pytest.mark.parametrize("width", [10, 12])
def test_a_filled_cell_keeps_its_width_a_blank_and_three_digits(width):
    for value in SIZES:
        cell = cells.filling(value, width)
        assert cell.startswith(" ")
        assert len(cell) == width or "E" in cell
        assert float(cell) == pytest.approx(value, rel=5e-3)


@pytest.mark.parametrize(
    ("value", "width", "cell"),
    [
        (9999999.0, 10, " 9999999.0"),
        (1.2345e7, 10, " 1.23E+07"),
        (-0.5, 10, " -0.500000"),
        (1.2345e9, 12, " 1.2345E+09"),
    ],
)
def test_where_a_filled_cell_takes_an_exponent(value, width, cell):
    assert cells.filling(value, width).strip() == cell.strip()


@pytest.mark.parametrize(
    ("value", "cell"),
    [(12.34567891, "  12.34568"), (999999.4, "  999999.4"), (1100000.4, " 1100000.4"), (0.25, " 0.2500000")],
)
def test_seven_digits(value, cell):
    assert cells.seven_digits(value) == cell


@pytest.mark.parametrize(
    ("t", "cell"),
    [(0.0, "0.00"), (0.5, "0.500"), (-9.5, "-9.50"), (99.5, "99.5"), (-99999, "-99999"), (110000, "1E+05")],
)
def test_a_t_value_keeps_its_seven_characters(t, cell):
    assert cells.arma_estimate(0.5, t).endswith(f"({cell:>7})")


def test_a_listed_t_stops_at_what_six_characters_hold():
    assert [cells.listed_t(t) for t in (-1e4, -99.98, 999.98, 1e4)] == ["-99.99", "-99.98", "999.98", "999.99"]
