import numpy as np
import pytest
from scipy import linalg, optimize
from scipy.signal import lfilter

from tramoseats.kernels import extraction

MA = np.convolve([1, -0.4], [1, 0, 0, 0, -0.6])


def gain(polynomial):
    return np.correlate(polynomial, polynomial, "full").astype(float)


@pytest.mark.parametrize("denominator", [[1], [1, -2, 1], [1] * 4, [1] * 12, [1, -0.5, 0.7]], ids=str)
def test_the_spectral_minimum_is_that_of_a_fine_search(rng, denominator):
    grid = np.linspace(0, np.pi, 4001)
    for degree in (0, 2, 5, 11):
        numerator = rng.standard_normal(degree + 1)

        def ratio(frequency, numerator=numerator):
            z = np.exp(1j * frequency)
            return abs(np.polyval(numerator, z)) ** 2 / np.maximum(abs(np.polyval(denominator, z)) ** 2, 1e-30)

        best = grid[ratio(grid).argmin()]
        truth = optimize.minimize_scalar(ratio, bounds=(best - 1e-3, best + 1e-3), options={"xatol": 1e-12}).fun
        assert extraction.spectral_minimum(gain(numerator), gain(denominator)) == pytest.approx(
            truth, rel=1e-8, abs=1e-11
        )


def test_extended_residuals_are_the_solution_of_least_norm(rng):
    values = rng.standard_normal((2, 30))
    system = linalg.convolution_matrix(MA, 35, "valid")
    assert extraction.extended_residuals(MA, values, 1, 4) == pytest.approx(values @ np.linalg.pinv(system).T, abs=1e-7)


def test_forecasts_are_the_process_without_further_shocks(rng):
    ar, shocks = np.array([1, -1.2, 0.4]), np.r_[rng.standard_normal(20), np.zeros(9)]
    path = lfilter([1], ar, 0.3 + lfilter(MA, [1], shocks))
    assert extraction.recursive_forecasts(ar, MA, 0.3, path[:20], shocks[:20], 9) == pytest.approx(path[20:])


def test_dividing_by_leads_is_the_filter_on_a_far_extension(rng):
    values = rng.standard_normal(20)
    line = values[-1] + (values[-1] - values[-2]) * np.arange(1, 400)
    truth = lfilter([1], MA, np.r_[values, line][::-1])[::-1]
    assert extraction.divided_by_leads(np.array([1.0, -2, 1]), MA, values) == pytest.approx(truth[:20])


@pytest.mark.parametrize("ma", [[1.0], [1.0, -0.6], [1.0, -0.5, 0.0, 0.0, -0.9, 0.45]])
def test_the_likelihoods_residuals_square_to_the_dense_objective(ma):
    values = np.random.default_rng(5).standard_normal(30)
    covariance = linalg.toeplitz(np.correlate(ma, ma, "full")[len(ma) - 1 :].tolist() + [0] * (30 - len(ma)))
    expected = values @ np.linalg.solve(covariance, values) * np.linalg.det(covariance) ** (1 / 33)
    residuals = extraction.likelihood_residuals(np.array(ma), lfilter([1], ma, values), 33)
    assert residuals @ residuals == pytest.approx(expected)


def test_an_explosive_moving_average_has_no_likelihood():
    assert np.isinf(extraction.likelihood_residuals(np.array([1.0, -3.0, 0.1]), np.ones(60), 60)).all()


@pytest.mark.parametrize("leads", [0, 3])
def test_two_sided_sums_are_those_of_numpy(rng, leads):
    past, future = rng.standard_normal(3), rng.standard_normal(leads)
    lagged, led = rng.standard_normal((2, 20))
    expected = np.convolve(lagged, past)[2:17] + np.correlate(led, np.r_[0, future])[2:17]
    assert extraction.two_sided_sums(past, lagged, future, led, 2, 15) == pytest.approx(expected)


def test_running_squares_start_from_zero():
    assert extraction.running_squares(np.array([3.0, -4.0])).tolist() == [0, 9, 25]
