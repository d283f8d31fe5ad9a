"""Against the same three regressions in dense algebra."""

import numpy as np
import pytest
from scipy import linalg
from scipy.signal import lfilter
from support import simulate

from tramoseats.arima.model import Arima
from tramoseats.kernels.rissanen import HannanRissanen
from tramoseats.spec.model import Orders

MODELS = [
    Arima.of(12, phi=(-0.5, 0.3)),
    Arima.of(4, phi=(-0.5,), bphi=(-0.4,)),
    Arima.of(12, theta=(-0.4,), btheta=(-0.6,)),
    Arima.of(4, phi=(-0.7,), theta=(0.4, 0.3), btheta=(-0.5,)),
]


def lagged(values, lags):
    return [np.r_[np.zeros(lag), values[:-lag]] for lag in lags]


def polynomial(lags, coefficients):
    terms = np.zeros(max(lags, default=0) + 1)
    terms[[0, *lags]] = [1, *coefficients]
    return terms


def regress(target, rows, first):
    return np.linalg.lstsq(np.transpose(rows)[first:], target[first:], rcond=None)[0]


def three_stages(y, ar_lags, ma_lags, longest):
    first = max(ar_lags + ma_lags)
    if not ma_lags:
        return regress(y, lagged(-y, ar_lags), first)
    order = min(max(int(np.log(len(y)) ** 2), first, 2 * max(ma_lags)), longest)
    covariances = np.correlate(y, y, "full")[len(y) - 1 :]
    innovations = lfilter([1, *-linalg.solve_toeplitz(covariances[:order], covariances[1 : order + 1])], [1], y)
    estimate = regress(y, lagged(-y, ar_lags) + lagged(innovations, ma_lags), first)
    ar, ma = polynomial(ar_lags, estimate[: len(ar_lags)]), polynomial(ma_lags, estimate[len(ar_lags) :])
    a = lfilter(ar, ma, y)
    return estimate + regress(a, lagged(-lfilter([1], ar, a), ar_lags) + lagged(lfilter([1], ma, a), ma_lags), 0)


def dense_estimate(y, model, longest):
    ar_lags, ma_lags = (np.flatnonzero(terms)[1:].tolist() for terms in (model.ar, model.ma))
    orders, period = model.orders, model.period
    ar = dict(zip(ar_lags, three_stages(y, ar_lags, ma_lags, longest), strict=False))
    phi, bphi = tuple(ar[lag + 1] for lag in range(orders.p)), (ar[period],) if orders.bp else ()
    if not ma_lags:
        return phi + bphi
    filtered = np.convolve(y, Arima.of(period, phi=phi, bphi=bphi).ar, "valid")
    ma = dict(zip(ma_lags, three_stages(filtered, [], ma_lags, longest), strict=True))
    return (*phi, *bphi, *(ma[lag + 1] for lag in range(orders.q)), ma[period])


def estimate(values, orders, period, longest=50):
    return HannanRissanen(values, period, orders, longest).fit(orders)


@pytest.mark.parametrize(("size", "longest"), [(121, 50), (400, 50), (400, 20)])
@pytest.mark.parametrize("model", MODELS, ids=str)
def test_estimates_are_those_of_dense_regressions(rng, model, size, longest):
    values = simulate(model, size, rng)
    assert estimate(values, model.orders, model.period, longest) == pytest.approx(
        dense_estimate(values, model, longest)
    )


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_a_long_series_gives_the_true_coefficients_and_variance(rng, model):
    values = 3 * simulate(model, 20_000, rng)
    assert estimate(values, model.orders, model.period) == pytest.approx(model.coefficients, abs=0.03)
    variance = HannanRissanen(values, model.period, model.orders, 50).residual_variance(model.orders)
    assert variance == pytest.approx(9, rel=0.03)


def test_a_fit_does_not_depend_on_those_before_it(rng):
    values = simulate(MODELS[2], 150, rng)
    shared = HannanRissanen(values, 12, Orders(3, 0, 3, 1, 0, 1), 50)
    for p, q, bp, bq in rng.integers(0, [4, 4, 2, 2], (30, 4)).tolist():
        orders = Orders(p, 0, q, bp, 0, bq)
        assert shared.residual_variance(orders) == HannanRissanen(values, 12, orders, 50).residual_variance(orders)


def test_white_noise_has_the_mean_square():
    orders = Orders(0, 0, 0, 0, 0, 0)
    assert HannanRissanen(np.array([1.0, -3.0]), 4, orders, 50).residual_variance(orders) == 5


@pytest.mark.parametrize(("ratio", "usable"), [(0.9e-6, False), (1.1e-6, True), (0.99, True), (1.01, False)])
def test_an_idle_or_explosive_coefficient_rejects_the_model(ratio, usable):
    orders = Orders(1, 0, 0, 0, 0, 0)
    assert (HannanRissanen(ratio ** np.arange(9.0), 1, orders, 50).residual_variance(orders) > 0) == usable


def test_a_series_that_is_too_short_or_all_zeros_has_no_estimate(rng):
    assert estimate(rng.standard_normal(15), Orders(), 12) is None
    assert estimate(np.zeros(100), Orders(), 12) is None
