"""Estimating a model and simplifying it until its estimates no longer call for a change."""

from itertools import accumulate

import numpy as np

from tramoseats.arima.estimation import Estimator
from tramoseats.arima.model import Arima
from tramoseats.arima.polynomials import inverse_roots
from tramoseats.tramo.automatic.differencing import MAX_BD, MAX_D, positive_roots
from tramoseats.tramo.automatic.fitting import FINAL_TOLERANCE, is_perfect, maximize
from tramoseats.tramo.feasibility import has_room
from tramoseats.tramo.problem import Design, Fitted, Problem

MOST_FITS = 6
NEARLY_ZERO = 0.1
COMMON_ROOT_DISTANCE = 0.044
SHORT_SERIES, SMALL_IN_SHORT_SERIES, SMALL = 150, 0.15, 0.10


def _without_shared_unit_root(model: Arima) -> Arima | None:
    """With 1 - B or 1 + B divided out of both regular polynomials, if both nearly hold it."""
    orders = model.orders
    for root, possible in ((1.0, orders.d + orders.bd), (-1.0, orders.bd)):
        if possible and orders.p and orders.q:
            ar, ma = (
                list(accumulate(factor, lambda carry, term: term + root * carry, initial=1.0))  # noqa: B023
                for factor in (model.phi, model.theta)
            )
            if max(abs(ar[-1]), abs(ma[-1])) < NEARLY_ZERO:
                coefficients = (*ar[1:-1], 0.0, *model.bphi, *ma[1:-1], 0.0, *model.btheta)
                return Arima(orders, model.period, coefficients).stabilized()
    return None


def estimate_fully(problem: Problem, design: Design) -> tuple[Fitted, Estimator]:
    """A shared unit root is a ridge of the likelihood on which the iteration can stall, so it is also tried without."""
    tolerance = min(FINAL_TOLERANCE, problem.spec.estimation.tolerance)
    fitted, estimator = maximize(problem, design, tolerance)
    if (reshaped := problem.following(design, fitted.fit.model)) is not design:
        fitted, estimator = maximize(problem, reshaped, tolerance)
    start = None if problem.model_spec(design.orders).fixed else _without_shared_unit_root(fitted.fit.model)
    if start:
        other = problem.estimator(design.orders, fitted.fit.data)
        fit = other.converge(start, tolerance)
        if fit.objective < fitted.fit.objective:
            return Fitted(fitted.design, fit), other
    return fitted, estimator


def _unit_roots_as_differences(problem: Problem, fitted: Fitted) -> Design | None:
    limits, model, design = problem.spec.estimation.unit_root_limits, fitted.fit.model, fitted.design
    if limits is None:
        return None
    p, d, _, bp, bd, _ = design.orders
    for factor, limit, allowed, change in (
        (model.phi, limits[0], d < MAX_D, {"p": p - 1, "d": d + 1}),
        (model.bphi, limits[1], bd < MAX_BD, {"bp": bp - 1, "bd": bd + 1}),
    ):
        root = max(positive_roots(factor, 0.05), default=0.0)
        if allowed and root > limit and has_room(problem, differenced := design.with_orders(None, **change)):
            design = differenced
            problem.journal.decide("rounds", "estimated AR root", f"differenced: {design.orders}", root, limit)
    return None if design is fitted.design else design


def _common_roots_cancelled(problem: Problem, fitted: Fitted) -> Design | None:
    model, design = fitted.fit.model, fitted.design
    p, _, q, bp, _, bq = design.orders
    for ar, ma, change in (
        (model.phi, model.theta, {"p": p - 1, "q": q - 1}),
        (model.bphi, model.btheta, {"bp": bp - 1, "bq": bq - 1}),
    ):
        distance = min([abs(one - other) for one in inverse_roots(ar) for other in inverse_roots(ma)], default=np.inf)
        if distance < COMMON_ROOT_DISTANCE:
            design = design.with_orders(None, **change)
            test = "distance between an AR and an MA root"
            problem.journal.decide("rounds", test, f"cancelled: {design.orders}", distance, COMMON_ROOT_DISTANCE)
    return None if design is fitted.design else design


def _weakest_coefficient_dropped(problem: Problem, fitted: Fitted, estimator: Estimator, limit: float) -> Design | None:
    """Only a polynomial's last coefficient can go, and only if it is small as well as insignificant."""
    model, orders = fitted.fit.model, fitted.design.orders
    small = SMALL_IN_SHORT_SERIES if problem.size <= SHORT_SERIES else SMALL
    degrees = {"p": orders.p, "bp": orders.bp, "q": orders.q, "bq": orders.bq}
    lasts = {name: end - 1 for name, end in zip(degrees, accumulate(degrees.values()), strict=True) if degrees[name]}
    suspects = [name for name, index in lasts.items() if abs(model.coefficients[index]) < small]
    if not suspects:
        return None
    t_values = estimator.arma_t_values(fitted.fit)
    t, name = min((abs(t_values[lasts[name]]), name) for name in suspects)
    if t >= limit:
        return None
    design = fitted.design.with_orders(None, **{name: degrees[name] - 1})
    problem.journal.decide("rounds", "|t| of a small last coefficient", f"dropped: {design.orders}", t, limit)
    return design


def settle(problem: Problem, design: Design, early: bool = False) -> tuple[Fitted, Design | None]:
    """The last fit and, if settling failed, the design that it called for.

    In an `early` round, common roots discredit the outliers too, so they end the attempt at once.
    """
    spec = problem.spec.identification
    for _ in range(MOST_FITS):
        fitted, estimator = estimate_fully(problem, design)
        if spec is None or is_perfect(problem, fitted):
            return fitted, None
        simpler = _unit_roots_as_differences(problem, fitted) if spec.differencing and spec.arma_orders else None
        if simpler is None and spec.arma_orders:
            simpler = _common_roots_cancelled(problem, fitted)
            if simpler and early and problem.spec.outlier_search:
                return fitted, simpler
            simpler = simpler or _weakest_coefficient_dropped(problem, fitted, estimator, spec.significant_t)
        if simpler is None:
            return fitted, None
        design = simpler
    return fitted, design
