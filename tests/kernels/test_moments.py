import numpy as np
import pytest
from scipy import linalg, stats
from statsmodels.tsa import stattools

from tramoseats.kernels import moments


@pytest.mark.parametrize("size", [40, 41])
def test_autocorrelations_and_ljung_box_are_those_of_statsmodels(rng, size):
    raw = 5 + rng.standard_normal(size)
    values = moments.centred(raw)
    assert values == pytest.approx(raw - raw.mean())
    correlations = stattools.acf(raw, nlags=12)
    q = stattools.q_stat(correlations[1:], size)[0]
    assert moments.autocorrelations(values, 12) == pytest.approx(correlations[1:])
    assert moments.portmanteau(values, 1, 12, False) == pytest.approx(q[-1])
    terms = np.diff(q, prepend=0)[1::2]
    positive = correlations[2::2] > 0
    assert 0 < positive.sum() < 6
    assert moments.portmanteau(values, 2, 6, True) == pytest.approx(terms[positive].sum())


def test_lags_beyond_the_sample_count_as_zero():
    values = np.array([1.0, 2.0])
    assert moments.autocorrelations(values, 3).tolist() == [0.4, 0, 0]
    assert moments.portmanteau(values, 1, 5, False) == pytest.approx(2 * 4 * 0.4**2)


def test_durbins_recursion_solves_the_yule_walker_equations(rng):
    correlations = stattools.acf(rng.standard_normal(50).cumsum(), nlags=6)
    partials, polynomial = moments.durbin_levinson(correlations[1:].copy())
    solutions = [linalg.solve_toeplitz(correlations[:order], correlations[1 : order + 1]) for order in range(1, 7)]
    assert partials == pytest.approx([solution[-1] for solution in solutions])
    assert polynomial == pytest.approx([1, *-solutions[-1]])


def test_moments_are_scipys(rng):
    values = rng.exponential(size=30)
    truth = values.mean(), values.var(), stats.skew(values), stats.kurtosis(values, fisher=False)
    assert moments.central_moments(values) == pytest.approx(truth)


def test_a_constant_has_normal_shape_and_no_statistics():
    assert moments.central_moments(np.full(8, 2.0)) == (2, 0, 0, 3)
    assert moments.autocorrelations(np.zeros(8), 2).tolist() == [0, 0]
    assert moments.friedman_statistic(np.ones(8), 4, True) == 0


def test_friedmans_statistic_takes_the_last_whole_years(rng):
    values = rng.integers(0, 4, 43).astype(float)
    years = values[3:].reshape(10, 4)
    assert moments.friedman_statistic(values, 4, True) == pytest.approx(stats.friedmanchisquare(*years.T).statistic)
    rank_sums = stats.rankdata(years, axis=1).sum(axis=0)
    uncorrected = 12 / (10 * 4 * 5) * (rank_sums**2).sum() - 3 * 10 * 5
    assert moments.friedman_statistic(values, 4, False) == pytest.approx(uncorrected)


def test_extremes_are_those_of_numpy_at_any_stride_and_pass_on_a_nan():
    values = np.array([2.0, 9.0, -3.0, -8.0, 5.0])
    assert moments.extremes(values) == (-8, 9)
    assert moments.extremes(values[::2]) == (-3, 5)
    assert np.isnan(moments.extremes(np.array([1.0, np.nan, 2.0]))).all()


def test_average_size_and_clipping_are_numpys(rng):
    values = np.r_[rng.standard_normal(20), -5][::2]
    assert moments.average(values) == pytest.approx(values.mean())
    assert moments.largest_size(values) == 5
    np.testing.assert_equal(moments.clipped(np.r_[values, np.nan], 0.5), np.clip(np.r_[values, np.nan], -0.5, 0.5))
