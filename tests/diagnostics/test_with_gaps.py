import numpy as np
import pytest
from scipy import stats

from tramoseats.diagnostics import residuals, seasonality, spectra
from tramoseats.diagnostics.gaps import centred


def with_gaps(rng, share=0.3, size=180):
    values = rng.standard_normal(size)
    values[rng.random(size) < share] = np.nan
    return values


def test_q_divides_by_the_observed_pairs_and_skips_a_lag_without_any():
    values = np.array([1.0, np.nan, 2.0, np.nan, 3.0, np.nan, -1.0])
    q = 4 * 6 * ((5 / 15) ** 2 / 3 + (1 / 15) ** 2 / 2)
    assert residuals.ljung_box(values, 4, 1) == pytest.approx((q, stats.chi2.sf(q, 1)))
    assert residuals.Correlogram.of(values, 4).q_p_values(1) == pytest.approx([-1, -1, -1, stats.chi2.sf(q, 1)])
    assert residuals.durbin_watson(values, 15) == 0


@pytest.mark.parametrize(
    "test",
    [
        lambda values: residuals.ljung_box(values, 24, 2),
        lambda values: residuals.durbin_watson(values, 100),
        lambda values: seasonality.qs(values, 12),
        lambda values: seasonality.friedman(values, 12),
        lambda values: seasonality.analysis_of_variance(values, 12),
    ],
)
def test_a_year_of_gaps_before_the_series_changes_nothing(test):
    rng = np.random.default_rng(5)
    values = rng.standard_normal(120) + np.tile(0.5 * rng.standard_normal(12), 10)
    assert test(np.concatenate((np.full(12, np.nan), values))) == pytest.approx(test(values))


def test_analysis_of_variance_groups_by_the_true_period():
    values = with_gaps(np.random.default_rng(6))
    values[3::12] = np.nan
    months = [values[month::12] for month in range(12) if month != 3]
    expected = stats.f_oneway(*(each[~np.isnan(each)] for each in months))
    assert seasonality.analysis_of_variance(values, 12) == pytest.approx(tuple(expected))


def test_a_period_that_is_never_observed_leaves_friedmans_test():
    years = np.random.default_rng(7).standard_normal((10, 4))
    years[:, 1] = np.nan
    expected = stats.friedmanchisquare(*years[:, [0, 2, 3]].T)
    assert seasonality.friedman(years.ravel(), 4) == pytest.approx(tuple(expected))


def test_white_noise_with_gaps_gives_the_statistics_their_usual_means():
    rng = np.random.default_rng(8)
    samples = [with_gaps(rng) for _ in range(200)]
    assert np.mean([residuals.ljung_box(each, 24, 0).statistic for each in samples]) == pytest.approx(24, rel=0.06)
    assert np.mean([seasonality.friedman(each, 12).statistic for each in samples]) == pytest.approx(11, rel=0.08)
    ratios = [residuals.durbin_watson(each, np.nansum(each**2)) for each in samples]
    assert np.mean(ratios) == pytest.approx(2, rel=0.03)


def test_seasonality_is_seen_through_the_gaps():
    values = centred(with_gaps(np.random.default_rng(9), size=240) + np.tile(np.arange(12.0), 20))
    assert np.nanmean(values) == pytest.approx(0)
    assert max(seasonality.qs(values, 12).p_value, seasonality.friedman(values, 12).p_value) < 1e-6
    assert spectra.spectral_peaks(values, 12).has_seasonality
    assert spectra.has_seasonal_peaks(values, 12, log=False)


def test_nothing_observed_is_no_evidence():
    values = np.full(100, np.nan)
    assert seasonality.seasonality_evidence(values, 1, 12) == 0
    assert seasonality.analysis_of_variance(values, 12) == residuals.ljung_box(values, 24, 2) == (0, 1)
    assert spectra.spectral_peaks(values, 12).seasonal is None
