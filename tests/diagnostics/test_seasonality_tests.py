import numpy as np
import pytest
from scipy import stats

from tramoseats.diagnostics import seasonality
from tramoseats.diagnostics.seasonality import Evidence


def noise(size=125, seed=2):
    return np.random.default_rng(seed).standard_normal(size)


def spikes(second, third):
    """The autocorrelations are (a + ab) / S at lag 12 and b / S at lag 24, with S = 1 + a² + b²."""
    values = np.zeros(100)
    values[[0, 12, 24]] = 1, second, third
    return values


def test_qs_sums_both_seasonal_lags():
    q = 100 * 102 * ((2 / 3) ** 2 / 88 + (1 / 3) ** 2 / 76)
    assert seasonality.qs(spikes(1, 1), 12) == pytest.approx((q, stats.chi2.sf(q, 2)))


def test_qs_leaves_out_a_negative_second_lag():
    assert seasonality.qs(spikes(1, -0.5), 12).statistic == pytest.approx(100 * 102 * (0.5 / 2.25) ** 2 / 88)


def test_a_negative_first_lag_makes_qs_zero_but_not_the_seasonal_q():
    assert seasonality.qs(spikes(-1, 1), 12) == (0, 1)
    assert seasonality.seasonal_ljung_box(spikes(-1, 1), 12).statistic == pytest.approx(100 * 102 / 9 / 76)


def test_annual_data_show_no_seasonality():
    trend = np.arange(30.0)
    assert seasonality.qs(trend, 1) == seasonality.analysis_of_variance(trend, 1) == (0, 1)


@pytest.mark.parametrize("frequency", [4, 12])
def test_friedman_is_scipys_on_the_last_whole_years(frequency):
    values = noise()
    years = values[125 % frequency :].reshape(-1, frequency)
    assert seasonality.friedman(values, frequency) == pytest.approx(tuple(stats.friedmanchisquare(*years.T)))


def test_ties_are_corrected_for_only_on_request():
    values = noise(120).round()
    expected = stats.friedmanchisquare(*values.reshape(-1, 12).T).statistic
    assert seasonality.friedman(values, 12, correct_ties=True).statistic == pytest.approx(expected)
    totals = stats.rankdata(values.reshape(-1, 12), axis=1).sum(axis=0)
    assert seasonality.friedman(values, 12).statistic == pytest.approx(((totals - 65) ** 2).sum() / 130)


def test_analysis_of_variance_is_scipys():
    values = noise() + 3
    expected = stats.f_oneway(*(values[month::12] for month in range(12)))
    assert seasonality.analysis_of_variance(values, 12) == pytest.approx(tuple(expected))
    assert seasonality.analysis_of_variance(values[:12], 12) == (0, 1)


@pytest.mark.parametrize(("asked", "taken"), [(0, 1), (1, 1), (2, 2), (3, 2)])
def test_detrending_takes_one_or_two_differences(asked, taken):
    expected = np.diff(noise(), taken)
    assert seasonality.detrended(noise(), asked) == pytest.approx(expected - expected.mean())


def test_evidence_counts_the_tests_that_agree():
    assert seasonality.evidence(False, False) is Evidence.NONE
    assert seasonality.evidence(False, True, False) is Evidence.WEAK
    assert seasonality.evidence(True, True, True) is Evidence.STRONG


def test_a_seasonal_pattern_is_told_from_a_random_walk():
    walk = noise(144).cumsum()
    assert seasonality.seasonality_evidence(walk, 1, 12) is Evidence.NONE
    assert seasonality.seasonality_evidence(walk + np.tile(3 * noise(12), 12), 1, 12) is Evidence.STRONG
