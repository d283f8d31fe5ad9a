import numpy as np
import pytest
from statsmodels.tsa.ar_model import AutoReg

from tramoseats.kernels import least_squares


@pytest.mark.parametrize(("count", "length"), [(1, 2), (3, 7), (5, 42), (4, 4)])
def test_residuals_are_those_of_dense_algebra(rng, count, length):
    rows = rng.standard_normal((count + 1, length))
    regressors, series = rows[:-1].T, rows[-1]
    expected = series - regressors @ np.linalg.lstsq(regressors, series, rcond=None)[0]
    assert least_squares.ordinary_residuals(rows) == pytest.approx(expected, abs=1e-12)


def test_without_regressors_the_residuals_are_the_series():
    assert least_squares.ordinary_residuals(np.array([[1.0, -2.0]])).tolist() == [1, -2]


def test_the_inverse_triangle_is_numpys(rng):
    triangle = np.linalg.qr(rng.standard_normal((30, 4)), mode="r")
    factored = np.vstack((triangle.T + np.triu(np.ones((4, 4)), 1), np.ones(4)))  # only R's columns are read
    assert least_squares.inverse_triangle(factored) == pytest.approx(np.linalg.inv(triangle))


def test_a_collinear_regressor_has_no_standard_error():
    assert least_squares.inverse_triangle(np.array([[2.0, 7], [1, 0], [7, 7]])).tolist() == [[0.5, 0], [0, 0]]


def test_without_an_error_any_but_a_zero_estimate_has_an_infinite_t():
    assert least_squares.t_ratios([-3.0, 2.0, -2.0, 0.0], [0.25, 0, 0, 0], 9.0) == [-2, np.inf, -np.inf, 0]


@pytest.mark.parametrize("scale", [1e-30, 1, 1e30])
@pytest.mark.parametrize(("departure", "dependent"), [(0.95e-9, [2, 3]), (1.05e-9, [3])])
def test_a_row_is_dependent_to_nine_digits_whatever_its_units(scale, departure, dependent):
    rows = np.array([[1, 1, 0], [1, -1, 0], [scale, 0, scale * departure], [0, 0, 0]], float)
    assert least_squares.dependent_rows(rows) == dependent


@pytest.mark.parametrize("order", [1, 4, 13])
def test_an_autoregression_is_that_of_statsmodels(rng, order):
    values = rng.standard_normal(61).cumsum()
    truth = AutoReg(values, order, trend="n").fit()
    polynomial, variance = least_squares.autoregression(values, order)
    assert polynomial == pytest.approx([1, *-truth.params])
    assert variance == pytest.approx(truth.sigma2)


def test_collinear_lags_give_no_variance():
    assert least_squares.autoregression(np.ones(20), 3)[1] == 0


def test_a_damped_step_is_a_ridge_regression_cut_back_to_its_box(rng):
    slopes, residuals, point = rng.standard_normal((3, 20)), rng.standard_normal((1, 20)), np.array([0.1, -0.2, 0.3])
    ridge = 0.5 * np.trace(slopes @ slopes.T) / 3 * np.eye(3)
    expected = point - np.linalg.solve(slopes @ slopes.T + ridge, slopes @ residuals[0])
    assert least_squares.damped_step(slopes, residuals, point, np.full(3, 9.0), 0.5) == pytest.approx(expected)
    far = least_squares.damped_step(slopes, 1e6 * residuals, point, np.ones(3), 0.5)
    assert far.tolist() == np.sign(expected - point).tolist()


@pytest.mark.parametrize(("residual", "expected"), [(-1.0, [1, 1 / 1.5]), (1.0, [1 - 1 / 3, -1 / 3])])
def test_a_coordinate_at_its_bound_takes_part_only_in_a_step_inwards(residual, expected):
    moved = least_squares.damped_step(np.ones((2, 1)), np.array([[residual]]), np.array([1.0, 0]), np.ones(2), 1.0)
    assert moved == pytest.approx(expected)
