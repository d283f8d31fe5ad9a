"""The stepwise outlier search (Gómez 1998, after Tsay 1986 and Chen and Liu 1993)."""

import math

from tramoseats.arima.model import Arima
from tramoseats.arima.starting import default_model, hannan_rissanen, with_fixed
from tramoseats.spec.regression import Outlier
from tramoseats.spec.tramo import OutlierSearch
from tramoseats.tramo.automatic.fitting import LONGEST_AUTOREGRESSION, TESTING_TOLERANCE, room_for_regressions
from tramoseats.tramo.feasibility import has_room
from tramoseats.tramo.outlier_scan import Scanner
from tramoseats.tramo.problem import Design, Fitted, Problem
from tramoseats.tramo.variables import outlier_variable

LEAST_CRITICAL_VALUE = 2.0
SPARE_SCANS = 20  # for outliers that are added and removed again


def most_outliers(size: int) -> int:
    """The original's 30 up to its 600 observations, then in proportion."""
    return min(max(size // 20, 30), 300)


def _with_outlier(problem: Problem, fitted: Fitted, outlier: Outlier) -> Design:
    variable = outlier_variable(outlier, problem.length, fitted.fit.model, problem.spec, tested=True)
    return fitted.design._replace(variables=(*fitted.design.variables, variable))


def _weakest(problem: Problem, fitted: Fitted, critical_value: float) -> Outlier | None:
    """The least significant detected outlier, unless all of them pass."""
    count = len(fitted.design.detected)
    if not count:
        return None
    sizes, t_values = fitted.fit.coefficients[-count:].tolist(), fitted.fit.t_values[-count:]
    strengths = [abs(t) if abs(size) > problem.resolution else 0.0 for size, t in zip(sizes, t_values, strict=True)]
    t, outlier = min(zip(strengths, fitted.design.detected, strict=True))
    if t >= critical_value:
        return None
    problem.journal.decide("outliers", f"|t| of {outlier.kind} {outlier.position + 1}", "removed", t, critical_value)
    return outlier


def _without(problem: Problem, fitted: Fitted, outlier: Outlier) -> Fitted:
    return problem.regress(
        fitted.design.without(lambda each: each.tested and each.outlier == outlier), fitted.fit.model
    )


class _Refitter:
    """Re-estimates the ARMA coefficients as outliers come in, by regressions wherever those will do."""

    def __init__(self, problem: Problem, design: Design, exact: bool) -> None:
        self._problem, self._spec = problem, problem.model_spec(design.orders)
        observations = problem.size - design.orders.d - design.orders.bd * problem.period
        self._exact = exact or not room_for_regressions(design.orders, problem.period, observations)
        self._distrust_regression = False

    def refit(self, design: Design, previous: Fitted | None = None, size: float = 0.0) -> Fitted:
        """`design` is the previous one and a last outlier of about this size."""
        problem, spec = self._problem, self._spec
        data = problem.data(design)
        estimator = problem.estimator(design.orders, data)
        if spec.fully_fixed:
            return Fitted(design, estimator.at(estimator.admit(problem.starting_model(design, 0))))
        trusted = None if self._distrust_regression else previous
        noise = trusted.fit.noise - size * data[-2] if trusted else problem.ordinary_noise(design)
        estimate = hannan_rissanen(noise, design.orders, problem.period, LONGEST_AUTOREGRESSION)
        model: Arima = (
            previous.fit.model if previous else with_fixed(default_model(design.orders, problem.period), spec)
        )
        unstable = estimate is not None and not estimate.stable
        exact = self._exact or (unstable and previous is None)
        self._distrust_regression = unstable and not exact
        if estimate and not self._distrust_regression:
            model = with_fixed(estimate.stabilized() if unstable else estimate, spec)
        model = estimator.admit(model) if spec.fixed else model
        fit = estimator.converge(model, TESTING_TOLERANCE) if exact else estimator.at(model)
        return (
            Fitted(design, fit)
            if problem.following(design, fit.model) is design
            else problem.regress(design, fit.model)
        )


def _long_enough(problem: Problem, design: Design) -> bool:
    p, d, q, bp, bd, bq = design.orders
    period, observed = problem.period, problem.size - len(problem.missing)
    return observed > max(p + d + period * (bp + bd), q + period * bq) + int(0.15 * observed) + period + design.mean


def _span(problem: Problem, search: OutlierSearch) -> tuple[int, int]:
    return search.first - problem.dropped, problem.size if search.stop is None else search.stop - problem.dropped


def search_outliers(problem: Problem, design: Design, critical_value: float) -> Design:
    """The design with its detected outliers found afresh."""
    search = problem.spec.outlier_search
    design = design.without_tested("outlier")
    if search is None:
        return design
    if not _long_enough(problem, design):
        problem.journal.decide("outliers", f"length for a search under {design.orders}", "too short", problem.size, 0)
        problem.journal.too_short = True
        return design
    scanner, refitter = (
        Scanner(problem, search, *_span(problem, search)),
        _Refitter(problem, design, search.exact_estimation),
    )
    fitted = refitter.refit(design)
    last_removed, just_removed = None, False
    for _ in range(most_outliers(problem.size) + SPARE_SCANS):
        found = scanner.strongest(fitted)
        if found is None:
            break
        added = found.t >= critical_value and has_room(problem, design := _with_outlier(problem, fitted, found.outlier))
        name = f"{found.outlier.kind} {found.outlier.position + 1}"
        problem.journal.decide("outliers", f"|t| of {name}", "added" if added else "not added", found.t, critical_value)
        if not added:
            break
        fitted = (
            problem.regress(design, fitted.fit.model) if just_removed else refitter.refit(design, fitted, found.size)
        )
        if len(design.detected) >= most_outliers(problem.size):
            break
        collinear = not fitted.fit.triangle[-1, -1]
        if collinear:
            scanner.close(found.outlier)
        weakest = _weakest(problem, fitted, critical_value)
        just_removed = weakest is not None
        if weakest:
            fitted = _without(problem, fitted, weakest)
            if weakest == last_removed:
                break
            last_removed = weakest
    while weakest := _weakest(problem, fitted, critical_value):
        fitted = _without(problem, fitted, weakest)
    return fitted.design


def late_outliers(problem: Problem, fitted: Fitted, critical_value: float) -> tuple[tuple[Outlier, float], ...]:
    """Those beyond the searched span, with their t-values. They are reported, not corrected."""
    search = problem.spec.outlier_search
    if search is None or not search.warn_beyond_stop:
        return ()
    scanner = Scanner(problem, search, _span(problem, search)[1], problem.size)
    late: list[tuple[Outlier, float]] = []
    while (
        len(late) < most_outliers(problem.size) and (found := scanner.strongest(fitted)) and found.t >= critical_value
    ):
        late.append((found.outlier, math.copysign(found.t, found.size)))
        design = _with_outlier(problem, fitted, found.outlier)
        if not has_room(problem, design):
            break
        fitted = problem.regress(design, fitted.fit.model)
    return tuple(late)
