import numpy as np
import pytest
from scipy import linalg
from scipy.signal import lfilter

from tramoseats.kernels import extraction

MA = np.convolve([1, -0.4], [1, 0, 0, 0, -0.6])


def test_extended_residuals_are_the_solution_of_least_norm_in_both_directions(rng):
    ar, values = np.array([1, 0.3, -0.2]), rng.standard_normal(32)
    inverse = np.linalg.pinv(linalg.convolution_matrix(MA, 35, "valid"))
    expected = [inverse @ np.convolve(each, ar, "valid") for each in (values, -values[::-1])]
    assert np.array(extraction.extended_residuals(ar, MA, values, -1, 1, 4)) == pytest.approx(
        np.array(expected), abs=1e-7
    )


def test_forecasts_are_the_process_without_further_shocks(rng):
    ar, shocks = np.array([1, -1.2, 0.4]), np.r_[rng.standard_normal(20), np.zeros(9)]
    path = lfilter([1], ar, 0.3 + lfilter(MA, [1], shocks))
    assert extraction.recursive_forecasts(ar, MA, 0.3, path[:20], shocks[:20], 9) == pytest.approx(path[20:])


@pytest.mark.parametrize(("terms", "past_degree"), [(1, 0), (5, 2), (12, 3), (9, 8)])
def test_a_two_sided_filter_is_the_filter_on_a_far_extension(rng, terms, past_degree):
    values, numerator = rng.standard_normal(40), rng.standard_normal(terms)
    steps = np.arange(1, 400)
    earlier, later = values[0] + (values[0] - values[1]) * steps, values[-1] + (values[-1] - values[-2]) * steps
    divided = lfilter([1], MA, lfilter([1], MA, np.r_[earlier[::-1], values, later])[::-1])[::-1]
    expected = np.correlate(divided, numerator)[len(steps) + 10 - past_degree :][:18]
    filters = extraction.TwoSidedFilter(np.array([1.0, -2, 1]), MA, values)
    assert filters.apply(numerator, past_degree, 10, 18) == pytest.approx(expected)


@pytest.mark.parametrize("ma", [[1.0], [1.0, -0.6], [1.0, -0.5, 0.0, 0.0, -0.9, 0.45]])
def test_the_likelihoods_residuals_square_to_the_dense_objective(ma):
    values = np.random.default_rng(5).standard_normal(30)
    covariance = linalg.toeplitz(np.correlate(ma, ma, "full")[len(ma) - 1 :].tolist() + [0] * (30 - len(ma)))
    expected = values @ np.linalg.solve(covariance, values) * np.linalg.det(covariance) ** (1 / 33)
    residuals = extraction.likelihood_residuals(np.array(ma), lfilter([1], ma, values), 33)
    assert residuals @ residuals == pytest.approx(expected)


def test_an_explosive_moving_average_has_no_likelihood():
    assert np.isinf(extraction.likelihood_residuals(np.array([1.0, -3.0, 0.1]), np.ones(60), 60)).all()


def test_sums_of_first_squares_are_zero_before_the_first():
    counts = np.array([-3.0, -1, 0, 1])
    assert extraction.sums_of_first_squares(np.array([3.0, -4.0]), counts, shift=1).tolist() == [0, 0, 9, 25]
