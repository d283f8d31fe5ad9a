import numpy as np
import pytest
from tramo.automatic.stand_ins import AIRLINE, draw, problem
from tramo.automatic.stand_ins import fitted as with_figures

from tramoseats.arima.estimation import Estimator
from tramoseats.arima.model import Arima
from tramoseats.spec.model import ModelSpec, Orders
from tramoseats.spec.regression import Outlier
from tramoseats.spec.series import Date, Series
from tramoseats.spec.tramo import OutlierSearch, TramoSpec
from tramoseats.tramo.automatic import outliers
from tramoseats.tramo.automatic.among_gaps import ExactVariances
from tramoseats.tramo.automatic.fitting import is_perfect, room_for_regressions
from tramoseats.tramo.early_years import crowded_start
from tramoseats.tramo.estimation import estimate_given
from tramoseats.tramo.preadjust import preadjust
from tramoseats.tramo.problem import ROUNDING, Design, Problem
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


def test_the_search_starts_at_its_date_when_early_years_go():
    values = draw(AIRLINE, 108)
    values[30] += 25
    series = problem(values, outlier_search=OutlierSearch(4.0, ("AO",), first=40))
    shortened = Problem(series.series, series.spec, False, 108, series.journal, dropped=12)
    assert (30, "AO") in outliers.search_outliers(shortened, Design(Orders(), False, ()), 4.0).detected


@pytest.mark.parametrize(("log", "level", "size"), [(False, 500, 500), (True, np.exp(4), 4), (True, 1, 1)])
def test_a_fit_is_perfect_while_its_residuals_are_within_the_rounding_of_the_series(log, level, size):
    series, noise = problem(np.full(60, float(level)), log=log), ROUNDING * size
    verdicts = [is_perfect(series, with_figures(sum_of_squares=100 * (share * noise) ** 2)) for share in (0.99, 1.01)]
    assert verdicts == [True, False]


@pytest.mark.parametrize(
    ("asked", "used"),
    [((9, 1, 9, 0, 1, 1), (0, 1, 1, 0, 1, 1)), ((0, 1, 1, 2, 1, 2), (0, 1, 1, 0, 1, 1))],
)
def test_a_part_with_as_many_ar_as_ma_terms_is_cut_back_to_one_ma_term(asked, used):
    series = Series(draw(AIRLINE, 36), Date(2000, 1), 12)
    assert preadjust(series, TramoSpec(model=ModelSpec(Orders(*asked)))).model.orders == used


def test_a_value_that_cannot_be_estimated_is_as_uncertain_as_an_innovation_at_least():
    values = 5 * draw(AIRLINE, 72)
    values[6::12] = np.nan
    result = preadjust(Series(values, Date(2000, 1), 12), TramoSpec(model=AIRLINE.as_given(False)))
    assert result.interpolation_errors[6::12].min() == pytest.approx(np.sqrt(result.fit.variance))


@pytest.mark.parametrize(("size", "dropped"), [(48, 12), (47, 0)])
def test_early_years_stay_if_the_rest_would_be_too_short(size, dropped):
    series = problem(size=size, outlier_search=OutlierSearch(4.0, early_density_limit=10))
    assert crowded_start(series, [Outlier(2, "AO"), Outlier(7, "AO")]) == dropped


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
