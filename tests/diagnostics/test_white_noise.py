import numpy as np
import pytest
from scipy import stats
from statsmodels.sandbox.stats.runs import runstest_1samp
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.stats.stattools import durbin_watson
from statsmodels.tsa.stattools import acf, pacf

from tramoseats.diagnostics import residuals
from tramoseats.diagnostics.residuals import Correlogram, Moments


@pytest.fixture
def sample():
    noise = np.random.default_rng(1).gamma(6, size=151)
    values = noise[1:] + 0.2 * noise[:-1]
    return values - values.mean()


@pytest.mark.parametrize(("frequency", "lags"), [(1, 8), (2, 8), (3, 12), (4, 16), (6, 24), (12, 24), (52, 24)])
def test_default_order_of_q(frequency, lags):
    assert residuals.default_lags(frequency) == lags


@pytest.mark.parametrize(("size", "lag"), [(12, 12), (47, 12), (48, 24), (71, 24), (72, 36)])
def test_longest_lag(size, lag):
    assert residuals.longest_lag(size) == lag


def test_ljung_box_is_statsmodels(sample):
    expected = acorr_ljungbox(sample, 24, model_df=2)
    assert residuals.ljung_box(sample, 24, 2) == pytest.approx(tuple(expected.iloc[-1]))
    correlogram = Correlogram.of(sample, 24)
    assert correlogram.cumulative_q == pytest.approx(expected.lb_stat.to_numpy())
    assert correlogram.q_p_values(2) == pytest.approx(expected.lb_pvalue.fillna(-1).tolist())


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_correlogram_is_statsmodels(sample):
    correlations, limits = acf(sample, nlags=20, alpha=2 * stats.norm.sf(1))
    correlogram = Correlogram.of(sample, 20)
    assert correlogram.correlations == pytest.approx(correlations[1:])
    assert correlogram.bartlett_se == pytest.approx((limits[:, 1] - correlations)[1:])
    assert correlogram.white_noise_se == pytest.approx(np.full(20, 1 / np.sqrt(150)))
    assert correlogram.partial.correlations == pytest.approx(pacf(sample, 20, "ywm")[1:])


def test_no_mean_is_removed_from_a_correlogram():
    assert Correlogram.of(np.ones(10), 2).correlations == pytest.approx([0.9, 0.8])


def test_moments_are_scipys(sample):
    values = sample + 0.3
    moments = Moments.of(values)
    assert moments == pytest.approx((150, 0.3, values.var(), stats.skew(values), stats.kurtosis(values) + 3))
    assert moments.mean_t == pytest.approx(0.3 / stats.sem(values, ddof=0))
    assert moments.kurtosis_t == pytest.approx(stats.kurtosis(values) / np.sqrt(24 / 150))
    assert moments.normality == pytest.approx(tuple(stats.jarque_bera(values)))


def test_doornik_hansen_follows_its_paper(sample):
    n, b1, b2 = 150, stats.skew(sample) ** 2, stats.kurtosis(sample, fisher=False)
    delta = (n - 3) * (n + 1) * (n**2 + 15 * n - 4)
    a = (n - 2) * (n + 5) * (n + 7) * (n**2 + 27 * n - 70) / (6 * delta)
    c = (n - 7) * (n + 5) * (n + 7) * (n**2 + 2 * n - 5) / (6 * delta)
    k = (n + 5) * (n + 7) * (n**3 + 37 * n**2 + 11 * n - 313) / (12 * delta)
    alpha = a + b1 * c
    z2 = (((b2 - 1 - b1) * k / alpha) ** (1 / 3) - 1 + 1 / (9 * alpha)) * np.sqrt(9 * alpha)
    assert residuals.doornik_hansen(Moments.of(sample)) == pytest.approx(stats.skewtest(sample).statistic ** 2 + z2**2)


@pytest.mark.parametrize("size", [149, 150])
def test_runs_are_statsmodels(sample, size):
    runs = residuals.runs_about_median(sample[:size])
    assert (runs.above, runs.below) == (75, size - 75)
    assert runs.exact_t == pytest.approx(runstest_1samp(sample[:size], "median", correction=False)[0])


def test_tramo_cuts_the_expected_runs_to_a_whole_number():
    """The original's figures for 243 residuals in 123 runs."""
    values = np.concatenate((np.tile([1.0, -1.0], 61), -np.ones(60), np.ones(61)))
    runs = residuals.runs_about_median(values)
    assert (runs.above, runs.below, runs.runs, round(runs.t, 4)) == (122, 121, 123, 0.1286)


def test_durbin_watson_is_statsmodels(sample):
    assert residuals.durbin_watson(sample, sample @ sample) == pytest.approx(durbin_watson(sample))


def test_a_perfect_fit_passes_every_test():
    zeros = np.zeros(50)
    assert residuals.ljung_box(zeros, 24, 2) == Moments.of(zeros).normality == (0, 1)
    assert residuals.runs_about_median(zeros).t == Moments.of(zeros).mean_t == 0
