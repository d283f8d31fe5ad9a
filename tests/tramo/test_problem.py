import numpy as np
import pytest
from tramo.automatic.stand_ins import AIRLINE, draw, problem

from tramoseats.arima.model import Arima
from tramoseats.spec.model import Orders
from tramoseats.spec.series import Date, Series
from tramoseats.spec.tramo import OutlierSearch, TramoSpec
from tramoseats.tramo.automatic import outliers
from tramoseats.tramo.automatic.among_gaps import ExactVariances
from tramoseats.tramo.automatic.fitting import room_for_regressions
from tramoseats.tramo.preadjust import preadjust
from tramoseats.tramo.problem import Design
from tramoseats.tramo.variables import Variable

WHITE = Arima.of(12)
WAVE, RAMP = np.sin(np.arange(200.0)), np.arange(200.0)


def test_a_series_is_cleared_of_its_fixed_effects_and_of_the_estimated_ones_that_are_asked_for():
    noise = draw(WHITE, 200)
    series = problem(noise + 3 * WAVE + 0.5 * RAMP)
    design = Design(WHITE.orders, False, (Variable("user", "wave", WAVE), Variable("user", "ramp", RAMP, fixed=0.5)))
    fitted = series.regress(design, WHITE)
    assert series.less_effects(fitted, lambda _: False) == pytest.approx(noise + 3 * WAVE)
    assert series.less_effects(fitted, lambda _: True) == pytest.approx(noise - WAVE * (WAVE @ noise) / (WAVE @ WAVE))


@pytest.mark.parametrize("gaps", [[], [40, 90]])
def test_the_means_t_is_that_of_a_regression_and_infinite_if_the_mean_is_fixed(gaps):
    values = 0.2 + draw(WHITE, 200)
    values[gaps] = np.nan
    design = Design(WHITE.orders, True, (Variable("user", "wave", WAVE),))
    known = ~np.isnan(values)
    columns = np.column_stack((np.ones(200), WAVE))[known]
    coefficients, squares, *_ = np.linalg.lstsq(columns, values[known])
    error = np.sqrt(squares[0] / (known.sum() - 2) * np.linalg.inv(columns.T @ columns)[0, 0])
    assert problem(values).regress(design, WHITE).mean_t == pytest.approx(coefficients[0] / error)
    fixed = problem(values, model=WHITE.as_given(True)._replace(mean_value=0.2))
    assert fixed.regress(design, WHITE).mean_t == np.inf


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
    monkeypatch.setattr(outliers, "hannan_rissanen", lambda *_: start)
    series, design = problem(size=size), Design(Orders(), False, ())
    fitted = outliers._Refitter(series, design, series.spec.outlier_search).first(design)
    assert (fitted.fit.model == start) == regressed


def test_the_searched_span_keeps_its_dates_when_early_years_go():
    values = draw(AIRLINE, 120)
    values[[1, 8, 70, 80]] += 25
    search = OutlierSearch(4.0, ("AO",), stop=80, early_density_limit=10)
    result = preadjust(
        Series(values, Date(2000, 1), 12), TramoSpec(model=AIRLINE.as_given(False), outlier_search=search)
    )
    assert result.dropped == 12
    assert [effect.outlier for effect in result.effects if effect.coefficient > 15] == [(58, "AO")]


def test_the_decision_against_logs_names_the_observation_that_rules_them_out():
    values = 1000 + draw(AIRLINE, 60)
    values[5] = 0
    first, *_ = preadjust(Series(values, Date(2000, 1), 12), TramoSpec("test")).decisions
    assert (first.test, first.outcome) == ("observation 6", "levels")
