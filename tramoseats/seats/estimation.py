"""SEATS's own estimation: the mean is a plain average, and roots are kept within a bound."""

import numpy as np

from tramoseats.arima.estimation import Estimator
from tramoseats.arima.model import Arima
from tramoseats.arima.polynomials import bounded, difference, differencing, from_inverse_roots, inverse_roots
from tramoseats.arima.starting import starting_model
from tramoseats.base.errors import ModelError
from tramoseats.seats.filtering import plain_mean
from tramoseats.spec.model import ModelSpec, Orders
from tramoseats.spec.seats import Estimation
from tramoseats.spec.series import Array
from tramoseats.spec.tramo import EstimationSpec

START_SHARE = 0.9  # of the bound, within which the estimation starts
MAX_D, MAX_BD = 2, 1


def check_length(orders: Orders, period: int, size: int) -> None:
    needed = orders.p + orders.d + period * (orders.bp + orders.bd) + orders.coefficient_count + 2
    if size < needed:
        raise ModelError(f"the series has {size} observations, and the minimum for the model {orders} is {needed}")


def _with_modulus(coefficients: tuple[float, ...], bound: float, modulus: float) -> tuple[float, ...]:
    roots = inverse_roots(coefficients)
    if all(abs(root) <= bound for root in roots):
        return coefficients
    return from_inverse_roots([root * modulus / abs(root) if abs(root) > bound else root for root in roots])


def _reaches_one(coefficients: tuple[float, ...], bound: float) -> bool:
    return any(root.imag == 0 and root.real > bound for root in inverse_roots(coefficients))


def estimate_model(values: Array, spec: ModelSpec, period: int, method: Estimation) -> tuple[Arima, bool]:
    """The model, and whether it has a mean. An AR root that reaches 1 becomes a difference, which drops the mean."""
    orders, bound = spec.orders, method.root_bound
    check_length(orders, period, len(values))
    differenced = difference(values, differencing(orders.d, orders.bd, period))
    data = differenced[np.newaxis] - (plain_mean(differenced, period, method.mean_of_whole_years) if spec.mean else 0.0)
    start = starting_model(data, spec, period, len(differenced))
    if not any(spec.fixed):
        start = Arima(orders, period, sum((bounded(factor, START_SHARE * bound) for factor in start.factors), ()))
    settings = EstimationSpec("conditional" if method.conditional else "exact", max_iterations=method.max_iterations)
    estimator = Estimator(data, spec, period, settings)
    model = estimator.converge(estimator.admit(start), method.tolerance**2).model
    if method.unit_root == 1:
        if orders.d < MAX_D and _reaches_one(model.phi, bound):
            return estimate_model(
                values, ModelSpec(orders._replace(p=orders.p - 1, d=orders.d + 1), False), period, method
            )
        if orders.bd < MAX_BD and _reaches_one(model.bphi, bound):
            return estimate_model(values, ModelSpec(orders._replace(bp=orders.bp - 1, bd=1), False), period, method)
    ar_modulus = method.unit_root if method.unit_root < 1 else bound
    ar = _with_modulus(model.phi, bound, ar_modulus) + _with_modulus(model.bphi, bound, ar_modulus)
    return Arima(orders, period, ar + bounded(model.theta, bound) + bounded(model.btheta, bound)), spec.mean
