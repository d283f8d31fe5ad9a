import numpy as np
import pytest
from support import airline

from tramoseats.base.errors import InputError
from tramoseats.original.terror import LIST, run_terror
from tramoseats.parameters.job import Job
from tramoseats.parameters.releases import RELEASE_942
from tramoseats.parameters.settings import Settings
from tramoseats.spec.series import Date, Series
from tramoseats.tramo.terror import limits

RANDOM_WALK = {"lam": 0, "imean": 0, "q": 0, "bd": 0, "bq": 0}


def listed(values):
    job = Job(7, "walk", Series(values, Date(1949, 1), 12), Settings(RANDOM_WALK, RELEASE_942))
    return run_terror(job).shared[LIST].text.split()


@pytest.mark.parametrize(
    ("given", "possible", "likely"),
    [
        ((0, None, None), 5, 6),
        ((1, None, None), 4, 5),
        ((2, None, None), 3, 4),
        ((3, 1.5, 2.5), 1.5, 2.5),
        ((3, None, 9), 4, 9),
    ],
)
def test_the_manuals_limits(given, possible, likely):
    sizes = (possible, -possible - 0.01, likely, -likely - 0.01)
    assert [limits(*given).verdict(t) for t in sizes] == ["accepted", "possible", "possible", "likely"]


def test_a_k2_below_the_usual_k1_counts():
    assert limits(3, None, 2).verdict(3) == "likely"


def test_a_random_walk_is_judged_by_its_last_step():
    values = np.append(airline()[:60], 100)
    steps = np.diff(np.log(values))
    number, title, *_, new, forecast, t, verdict = listed(values)
    assert (number, title, verdict) == ("7", '"walk"', "LIKELY")
    assert (float(new), float(forecast)) == (100, pytest.approx(values[-2]))
    assert float(t) == pytest.approx(steps[-1] / np.sqrt(np.mean(steps[:-1] ** 2)), rel=1e-3)
    assert listed(airline()[:61]) == []


def test_a_missing_last_observation_is_not_accepted():
    with pytest.raises(InputError, match="missing"):
        listed(np.append(airline()[:60], np.nan))
