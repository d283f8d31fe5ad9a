"""Against the iteration written out in dense algebra."""

import numpy as np
import pytest
from scipy import linalg, optimize
from statsmodels.tsa.arima_process import arma_acovf
from support import simulate

from tramoseats.arima.model import Arima
from tramoseats.kernels.marquardt import Marquardt
from tramoseats.kernels.objective import Objective
from tramoseats.spec.tramo import EstimationSpec

MODEL = Arima.of(4, phi=(-0.6,), theta=(0.3,), btheta=(-0.5,))


def residuals(point, values):
    model = Arima(MODEL.orders, 4, tuple(point))
    lower = linalg.cholesky(linalg.toeplitz(arma_acovf(model.ar, model.ma, len(values))), lower=True)
    return linalg.solve_triangular(lower, values, lower=True) * np.exp(np.log(lower.diagonal()).mean())


def jacobian(point, values):
    changes = np.sqrt(1.19e-7) * np.maximum(abs(point), 0.1) * np.where(point < 0, -1, 1)
    at_point = residuals(point, values)
    return np.transpose([residuals(point + change, values) - at_point for change in np.diag(changes)]) / changes


def original_iteration(point, values, tolerance):
    damping = 0.0
    for iteration in range(1, 100):
        f, slopes = residuals(point, values), jacobian(point, values)
        step = np.linalg.solve(slopes.T @ slopes + damping * np.eye(3), -slopes.T @ f)
        trial = np.array([1 / each if abs(each) > 1 else each for each in point + step])
        gain = f @ f - (residuals(trial, values) ** 2).sum()
        if abs(gain) <= tolerance * (1 + f @ f) or max(abs(step) / (1 + abs(point))) <= np.sqrt(tolerance):
            return trial, iteration
        ratio = gain / (step @ (damping * step - slopes.T @ f))
        if ratio < 0.25:
            damping = 4 * damping or 0.001
        elif ratio > 0.75:
            damping /= 2
        if gain > 0:
            point = trial
    raise AssertionError


def search(values, point, free=(1, 1, 1)):
    objective = Objective(values[np.newaxis], MODEL.orders, 4, EstimationSpec(), 0)
    return Marquardt(objective, point, [not each for each in free])


@pytest.mark.parametrize("seed", range(12))
def test_the_originals_path_is_retraced_from_poor_starts(seed):
    rng = np.random.default_rng(seed)
    values, point = 0.03 * simulate(MODEL, 24, rng), rng.uniform(-0.9, 0.9, 3)
    expected, iterations = original_iteration(point.copy(), values, 1e-6)
    iteration = search(values, point)
    assert iteration.run(1e-6, 100, 1.0) == (iterations, True)
    assert iteration.coefficients() == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_without_a_unit_it_reaches_scipys_minimum_at_any_scale(rng, scale):
    values, point = simulate(MODEL, 60, rng), np.array(MODEL.coefficients)
    truth = optimize.least_squares(residuals, point, args=(values,), bounds=(-0.999, 0.999))
    iteration = search(scale * values, point)
    assert iteration.run(1e-12, 100, 0.0)[1]
    assert iteration.coefficients() == pytest.approx(truth.x, abs=1e-3)
    variances = np.linalg.inv(truth.jac.T @ truth.jac).diagonal()
    assert iteration.inverse_information() * scale**2 == pytest.approx(variances, rel=0.01)


def test_a_fixed_coefficient_stays_and_the_others_adapt(rng):
    values, point = simulate(MODEL, 60, rng), np.array([-0.5, 0.0, -0.3])
    truth = optimize.least_squares(lambda x: residuals([x[0], 0, x[1]], values), [-0.5, -0.3], bounds=(-0.999, 0.999))
    iteration = search(values, point, free=(1, 0, 1))
    iteration.run(1e-12, 100, 0.0)
    point = iteration.coefficients()
    assert point[1] == 0
    assert point[::2] == pytest.approx(truth.x, abs=1e-3)


def test_the_limit_of_iterations_and_a_perfect_fit_end_it(rng):
    assert search(simulate(MODEL, 60, rng), np.full(3, 0.1)).run(1e-12, 2, 0.0) == (2, False)
    assert search(np.zeros(60), np.full(3, 0.1)).run(1e-12, 2, 0.0) == (0, True)


def test_a_solution_does_not_depend_on_what_was_evaluated_before(rng):
    data = np.array([np.ones(60), simulate(MODEL, 60, rng)])
    used = Objective(data, MODEL.orders, 4, EstimationSpec())
    iteration = Marquardt(used, (0.1, 0.2, 0.3))
    for limit in (1, 100):  # the first ends on derivatives, the second on its last step
        iteration.run(1e-8, limit, 0.0)
        for point in (iteration.coefficients(), MODEL.coefficients, MODEL.coefficients):
            np.testing.assert_equal(used.solve(point), Objective(data, MODEL.orders, 4, EstimationSpec()).solve(point))
