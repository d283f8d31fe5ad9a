import numpy as np
import pytest
from scipy import stats
from statsmodels.api import OLS
from tramo.automatic.stand_ins import fitted, problem

from tramoseats.arima.model import Arima
from tramoseats.tramo.automatic.scores import Scored

NOISE = np.random.default_rng(1).standard_normal(300)


def with_residuals(values, **settings):
    return Scored(problem(**settings), fitted(residuals=values, dated_residuals=values, estimated=2))


@pytest.mark.parametrize(("size", "period", "lags"), [(100, 12, 24), (100, 4, 16), (21, 12, 15)])
def test_ljung_box_has_at_most_three_lags_for_four_residuals(size, period, lags):
    values = NOISE[:size]
    correlations = np.correlate(values, values, "full")[size : size + lags] / (values @ values)
    q = size * (size + 2) * (correlations**2 / (size - np.arange(1, lags + 1))).sum()
    assert with_residuals(values, period=period).probability == pytest.approx(stats.chi2.cdf(q, lags - 2))


def test_skewness_is_tested_on_both_sides():
    values = -np.exp(NOISE[:50] / 3)
    size = abs(stats.skew(values))
    assert with_residuals(values).skewness == pytest.approx((size, 2 * stats.norm.sf(size / np.sqrt(6 / 50))))


@pytest.mark.parametrize(
    ("shifted", "unstable"),
    [(slice(0), False), (slice(240, None), True), (slice(None), False), (slice(150), False)],
)
def test_residuals_are_unstable_if_one_half_has_a_mean_in_the_last_ten_years_too(shifted, unstable):
    values = np.resize([1.0, -1.0], 300)
    values[shifted] += 1
    assert with_residuals(values).unstable == unstable


def test_all_three_tests_see_a_seasonal_pattern_in_the_residuals():
    clean, patterned = with_residuals(NOISE), with_residuals(NOISE + np.resize(2 * NOISE[:12], 300))
    assert [clean.has_residual_seasonality(needed) for needed in range(3)] == [True, False, False]
    assert [patterned.has_residual_seasonality(needed) for needed in range(1, 5)] == [True, True, True, False]


@pytest.mark.parametrize(("strength", "seasonal"), [(0.1, False), (1, True)])
def test_seasonal_contrasts_get_the_f_test_of_a_regression(strength, seasonal):
    values = NOISE[:60] + strength * np.resize([1, 0, 0, -1], 60)
    series = problem(values, period=4)
    model = Scored(series, series.regress(fitted(Arima.of(4), True).design, Arima.of(4)))
    assert model.fixed_seasonality == pytest.approx(
        OLS(values, np.resize(np.eye(4), (60, 4)), hasconst=True).fit().f_pvalue
    )
    assert model.series_is_seasonal == seasonal


def test_contrasts_that_a_series_has_no_room_for_show_no_seasonality():
    series = problem(NOISE[:14])
    assert Scored(series, series.regress(fitted(Arima.of(12), True).design, Arima.of(12))).fixed_seasonality == 1
