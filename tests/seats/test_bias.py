import numpy as np
import pytest
from seats_cases import AIRLINE, under
from support import airline

from tramoseats.seats.bias import _matched_to_years, annual_bias
from tramoseats.spec.series import Date, Series

SERIES = Series(airline(), Date(1949, 1), 12)


def annual_means(values):
    return values[:144].reshape(-1, 12).mean(axis=1)


def test_overall_the_factors_average_one():
    final = under(AIRLINE, SERIES.span(0, 140), log=True).final
    assert np.exp(final.seasonal[:132]).mean() == pytest.approx(1, abs=1e-12)
    assert np.exp(final.irregular[:140]).mean() == pytest.approx(1, abs=1e-12)


def test_year_by_year_the_adjusted_series_has_the_series_means():
    final = under(AIRLINE, SERIES, log=True, annual_bias=True).final
    assert annual_means(np.exp(final.adjusted)) == pytest.approx(annual_means(SERIES.values), rel=1e-12)
    assert annual_means(np.exp(final.trend)) == pytest.approx(annual_means(SERIES.values), rel=3e-3)
    assert final.adjusted[144:] == pytest.approx(final.trend[144:])


def test_the_measure_of_bias():
    levels = np.repeat([100.0, 300.0], 12)
    assert annual_bias(levels, levels + np.repeat([3, -5], 12), SERIES) == pytest.approx(2)


@pytest.mark.parametrize(("share", "annual"), [(0.99, True), (1.01, False)])
def test_a_bias_beyond_the_limit_is_corrected_year_by_year(share, annual):
    final = under(AIRLINE, SERIES, log=True).final
    bias = annual_bias(np.exp(final.adjusted), np.exp(final.series), SERIES)
    assert under(AIRLINE, SERIES, log=True, bias_limit=share * bias).annual_bias == annual


def test_a_correction_that_would_go_below_zero_gives_way_to_the_overall_one():
    jumping = SERIES.with_values(SERIES.values * np.where(np.arange(144) < 64, 1e-3, 1))
    result = under(AIRLINE, jumping, log=True, annual_bias=True)
    assert not result.annual_bias
    assert "only the overall bias" in result.warnings[0]


@pytest.mark.parametrize("count", [4, 5])
def test_the_months_before_the_first_whole_year_gain_their_gap_along_a_line_towards_that_years(count):
    series = Series(np.zeros(count + 24), Date(1949, 13 - count), 12)
    gaps = np.r_[np.full(count, 7.0), np.full(24, 3.0)]
    first = _matched_to_years(gaps, series.values, series, first_months_too=True)[:count]
    assert first.mean() == pytest.approx(7)
    assert np.diff(first) == pytest.approx(-1)


def test_the_forecast_years_have_the_series_means_too():
    final = under(AIRLINE, SERIES, log=True, annual_bias=True).final
    trend, series = (np.exp(values[144:]).reshape(2, 12).mean(axis=1) for values in (final.trend, final.series))
    assert trend == pytest.approx(series, rel=1e-3)
