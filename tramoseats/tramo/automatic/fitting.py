"""The two ways in which the automatic procedure fits a model: roughly and quickly, or to convergence."""

import math
from typing import NamedTuple

from tramoseats.arima.estimation import Estimator
from tramoseats.spec.model import Orders
from tramoseats.tramo.problem import Design, Fitted, Problem

LONGEST_AUTOREGRESSION = 50
TESTING_TOLERANCE = 1e-5
FINAL_TOLERANCE = 1e-7


class Stance(NamedTuple):
    """The two opinions that the procedure may revise as it goes."""

    seasonal: bool
    critical_value: float


def default_orders(seasonal: bool) -> Orders:
    return Orders() if seasonal else Orders(bd=0, bq=0)


def maximize(problem: Problem, design: Design, tolerance: float) -> tuple[Fitted, Estimator]:
    """Maximum likelihood from Hannan-Rissanen starting values."""
    estimator = problem.estimator(design.orders, problem.data(design))
    start = problem.starting_model(design, LONGEST_AUTOREGRESSION)
    if problem.model_spec(design.orders).coefficients:
        start = estimator.admit(start)
    return Fitted(design, estimator.converge(start, tolerance)), estimator


def is_perfect(problem: Problem, fitted: Fitted) -> bool:
    """Whether the residuals are only rounding noise, about which no test says anything."""
    return fitted.fit.sum_of_squares <= problem.resolution**2 * fitted.fit.observations


def room_for_regressions(orders: Orders, period: int, observations: int) -> bool:
    """Whether the differenced series is long enough for Hannan and Rissanen's method."""
    ar, ma = orders.p + orders.bp * period, orders.q + orders.bq * period
    if observations - ar < 2:
        return False
    long_order = max(int(2 * math.log(observations)), ar, 2 * ma)
    long_order = min(
        long_order if long_order < observations else observations - observations // 4, LONGEST_AUTOREGRESSION
    )
    lags = (orders.p + 1) * (orders.bp + 1) + (orders.q + 1) * (orders.bq + 1) - 2
    if observations - long_order - max(ar, ma) < lags:
        return False
    return not (ar and ma) or room_for_regressions(orders._replace(p=0, bp=0), period, observations - ar)
