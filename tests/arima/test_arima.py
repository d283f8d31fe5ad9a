import numpy as np
import pytest
from scipy import linalg, stats
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.statespace.sarimax import SARIMAX
from support import airline, simulate

from tramoseats.arima.estimation import estimate
from tramoseats.arima.model import Arima
from tramoseats.arima.polynomials import difference
from tramoseats.spec.model import ModelSpec
from tramoseats.spec.series import Date, Series
from tramoseats.spec.tramo import EstimationSpec, ForecastSpec, TramoSpec
from tramoseats.tramo.preadjust import preadjust

MODELS = [
    Arima.of(12, 1, 1, theta=(-0.4,), btheta=(-0.6,)),
    Arima.of(4, 1, 0, phi=(-0.5, 0.2), bphi=(-0.6,), theta=(0.3,)),
    Arima.of(4, 0, 1, phi=(-0.7,), theta=(0.2, 0.3, -0.1), btheta=(-0.9,)),
    Arima.of(1, 2, 0, phi=(0.4,)),
]


def covariance(model, size):
    return linalg.toeplitz(arma_acovf(model.ar, model.ma, size))


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_likelihood_is_that_of_dense_algebra(model):
    data = np.random.default_rng(1).standard_normal((4, 70))
    lower = linalg.cholesky(covariance(model, 70), lower=True)
    white = linalg.solve_triangular(lower, data.T, lower=True)
    coefficients, squares, *_ = np.linalg.lstsq(white[:, :-1], white[:, -1], rcond=None)
    fit = estimate(data, model.as_given(False), model.period, EstimationSpec())
    assert fit.coefficients == pytest.approx(coefficients)
    assert fit.sum_of_squares == pytest.approx(squares[0])
    assert fit.determinant_factor == pytest.approx(stats.gmean(lower.diagonal()))


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_interpolations_and_forecasts_are_conditional_expectations(model):
    size, horizon, gaps = 80, 6, [0, 2, 30, 31, 79]
    values = simulate(model, size + horizon, np.random.default_rng(2))
    unknown = [*gaps, *range(size, size + horizon)]
    known = np.setdiff1d(np.arange(size), gaps)
    differences = np.array([difference(row, model.differences) for row in np.eye(size + horizon)])
    precision = differences @ np.linalg.solve(covariance(model, differences.shape[1]), differences.T)
    variance = np.linalg.inv(precision[np.ix_(unknown, unknown)])
    expected = -variance @ precision[np.ix_(unknown, known)] @ values[known]
    values[gaps] = np.nan
    spec = TramoSpec(model=model.as_given(False), forecast=ForecastSpec(horizon))
    result = preadjust(Series(values[:size], Date(2000, 1), model.period), spec)
    assert result.extended[unknown] == pytest.approx(expected, abs=1e-7)
    errors = [each.standard_error for each in result.interpolations]
    assert errors == pytest.approx(np.sqrt(variance.diagonal()[: len(gaps)] * result.fit.variance))


def test_a_small_tolerance_gives_the_maximum_that_statsmodels_finds():
    values = np.diff(np.log(airline()))
    values = values[12:] - values[:-12]
    truth = SARIMAX(values, order=(0, 0, 1), seasonal_order=(0, 0, 1, 12), concentrate_scale=True).fit(disp=False)
    fit = estimate(values[np.newaxis], ModelSpec(), 12, EstimationSpec(tolerance=1e-12))
    assert fit.model.coefficients == pytest.approx(truth.params, abs=2e-4)
