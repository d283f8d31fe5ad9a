import numpy as np
import pytest
from tramo.automatic.stand_ins import AIRLINE, draw, problem

from tramoseats.arima.estimation import Estimator
from tramoseats.arima.model import Arima
from tramoseats.spec.model import ModelSpec, Orders
from tramoseats.spec.series import Date, Series
from tramoseats.spec.tramo import TramoSpec
from tramoseats.tramo.automatic import outliers
from tramoseats.tramo.automatic.among_gaps import ExactVariances
from tramoseats.tramo.automatic.fitting import room_for_regressions
from tramoseats.tramo.automatic.working import working_regression
from tramoseats.tramo.preadjust import preadjust
from tramoseats.tramo.problem import Design


def test_among_many_gaps_only_three_regular_coefficients_are_tried():
    values = draw(AIRLINE, 120)
    values[20::4] = np.nan
    variances = ExactVariances(problem(values), Design(Orders(), False, ()))
    assert variances.residual_variance(Orders(p=2, q=1)) > 0
    assert variances.residual_variance(Orders(p=2, q=2)) == 0


def test_the_ma_part_needs_room_again_after_the_ar_part_has_filtered_the_series():
    """(0,1,1)(1,1,1) has room from 44 values on, but its MA part needs 42 after losing twelve."""
    assert [room_for_regressions(Orders(bp=1), 12, size) for size in (53, 54)] == [False, True]


@pytest.mark.parametrize(("size", "regressed"), [(55, True), (54, False)])
def test_the_outlier_search_maximises_where_the_differenced_series_is_too_short_for_regressions(
    monkeypatch, size, regressed
):
    """The airline model loses 13 values, and its regressions need 42."""
    start = Arima.of(12, 1, 1, theta=(-0.1,), btheta=(-0.1,))
    monkeypatch.setattr(Estimator, "by_regressions", lambda *_: start)
    series, design = problem(size=size), Design(Orders(), False, ())
    working = working_regression(series, design, series.spec.outlier_search)
    outliers._Refitter(working, series.spec.outlier_search).first()
    assert (working.model == start) == regressed


@pytest.mark.parametrize(
    ("asked", "used"),
    [((9, 1, 9, 0, 1, 1), (0, 1, 1, 0, 1, 1)), ((0, 1, 1, 2, 1, 2), (0, 1, 1, 0, 1, 1))],
)
def test_a_part_with_as_many_ar_as_ma_terms_is_cut_back_to_one_ma_term(asked, used):
    series = Series(draw(AIRLINE, 36), Date(2000, 1), 12)
    assert preadjust(series, TramoSpec(model=ModelSpec(Orders(*asked)))).model.orders == used
