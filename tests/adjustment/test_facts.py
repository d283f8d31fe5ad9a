import numpy as np
import pytest
from scipy import stats
from support import airline

from tramoseats.adjustment import facts, model_facts
from tramoseats.adjustment.run import run_job
from tramoseats.adjustment.summary import summary_row
from tramoseats.parameters.job import Job
from tramoseats.parameters.keywords import both_programs
from tramoseats.parameters.regression_lists import Regression
from tramoseats.spec.regression import Outlier, PresetOutlier
from tramoseats.spec.series import Date, Series


def adjusted(**keywords):
    presets = (PresetOutlier(Outlier(53, "LS"), -0.1), PresetOutlier(Outlier(28, "AO")))
    settings = both_programs({"imean": 0, "q": 1} | keywords)
    return run_job(Job(1, "passengers", Series(airline(), Date(1949, 1), 12), settings, Regression(presets)))


def components(adjustment):
    return {name: facts.component(adjustment, name)[:144] for name in facts.COMPONENTS}


@pytest.mark.parametrize(("lam", "join"), [(0, np.multiply), (1, np.add)])
def test_the_components_make_up_the_series(lam, join):
    adjustment = adjusted(lam=lam, p=1, itrad=1, init=2, phi=[-0.3], th=[-0.6], bth=[-0.5])
    parts = components(adjustment)
    assert "transitory" in adjustment.seats.analysis
    assert parts["series"] == pytest.approx(airline())
    assert join(parts["adjusted"], parts["seasonal"]) == pytest.approx(airline())
    assert join(parts["trend"], parts["irregular"]) == pytest.approx(parts["adjusted"])


def test_the_linearized_series_is_free_of_the_outliers():
    adjustment = adjusted(lam=0)
    spike, shift = model_facts.outliers(adjustment.tramo)
    assert (spike[:3], shift[:4]) == (("AO", 29, "1951-05"), ("LS", 54, "1953-06", -0.1))
    effects = np.zeros(144)
    effects[:53] = 0.1
    effects[28] += spike.size
    assert components(adjustment)["linearized"] == pytest.approx(airline() / np.exp(effects))


def test_the_summary_states_the_model_and_its_tests():
    row = summary_row(adjusted(lam=0, itrad=1, ieast=1))
    expected = {"start": "1949-01", "end": "1960-12", "transformation": "logs", "mean": "no", "seasonal": "yes"}
    assert {name: row[name] for name in expected} == expected
    assert (row["calendar"], row["outliers"]) == ("Working days, Easter", "AO 1951-05, LS 1953-06")
    assert row["ljung_box_p"] == pytest.approx(stats.chi2.sf(row["ljung_box"], 24 - 2))
    assert row["residual_se"] == pytest.approx(0.0367, rel=0.25)  # Box and Jenkins's, without regressors
