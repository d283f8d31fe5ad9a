import numpy as np
import pytest
from tramo.automatic.stand_ins import AIRLINE, draw, problem

from tramoseats.arima.estimation import Estimator
from tramoseats.spec.model import Orders
from tramoseats.tramo.estimation import estimate_given
from tramoseats.tramo.problem import Design


@pytest.mark.parametrize(("objective", "as_it_is"), [(1.1e-3, True), (0.9e-3, False), (0.9e12, True), (1.1e12, False)])
def test_the_originals_iteration_is_followed_in_the_series_own_units_only_if_they_are_usual(
    monkeypatch, objective, as_it_is
):
    values, design = draw(AIRLINE, 100), Design(Orders(), False, ())
    in_these_units = estimate_given(problem(values, outlier_search=None), design).fit.objective
    units, retrace = [], Estimator.retrace
    monkeypatch.setattr(Estimator, "retrace", lambda *given, unit=1: units.append(unit) or retrace(*given, unit))
    estimate_given(problem(values * np.sqrt(objective / in_these_units), outlier_search=None), design)
    assert units[-1] == pytest.approx(1 if as_it_is else objective / 1e4, rel=0.05)
