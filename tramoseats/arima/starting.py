"""Starting values for the ARMA coefficients."""

import numpy as np

from tramoseats.arima.model import Arima
from tramoseats.arima.polynomials import inverse_roots
from tramoseats.kernels.least_squares import ordinary_residuals
from tramoseats.kernels.rissanen import HannanRissanen
from tramoseats.spec.model import ModelSpec, Orders
from tramoseats.spec.series import Array


def default_model(orders: Orders, period: int) -> Arima:
    return Arima(orders, period, (-0.1,) * (orders.p + orders.bp) + (-0.2,) * (orders.q + orders.bq))


def hannan_rissanen(values: Array, orders: Orders, period: int, longest: int) -> Arima | None:
    """The estimate, which may be unstable, with a long autoregression of at most `longest` lags."""
    coefficients = np.empty(orders.coefficient_count)
    if len(coefficients) and not HannanRissanen(values, period, orders, longest).fit(orders, coefficients):
        return None
    return Arima(orders, period, tuple(coefficients.tolist()))


def starting_model(data: Array, spec: ModelSpec, period: int, longest: int) -> Arima:
    """A stable model with the specification's fixed coefficients."""
    if spec.fully_fixed or spec.start_from_coefficients:
        start = Arima(spec.orders, period, spec.coefficients)
    else:
        estimate = hannan_rissanen(ordinary_residuals(data), spec.orders, period, longest)
        start = estimate or default_model(spec.orders, period)
    return with_fixed(start if start.stable else start.stabilized(), spec)


def with_fixed(model: Arima, spec: ModelSpec) -> Arima:
    """Put the fixed coefficients in. Where that upsets a factor, its free ones shrink until it is stable again."""
    if not any(spec.fixed):
        return model
    entries = iter(zip(model.coefficients, spec.coefficients, spec.fixed, strict=True))
    coefficients: list[float] = []
    for factor in model.factors:
        own = [next(entries) for _ in factor]
        for weight in (1.0, 0.75, 0.5, 0.25, 0.0):
            mixed = [given if fixed else weight * free for free, given, fixed in own]
            if all(abs(root) < 1 for root in inverse_roots(mixed)):
                break
        coefficients += mixed
    return Arima(model.orders, model.period, tuple(coefficients))
