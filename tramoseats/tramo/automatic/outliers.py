"""The stepwise outlier search (Gómez 1998, after Tsay 1986 and Chen and Liu 1993).

The strongest outlier comes in and the model is estimated anew; then the weakest of those found goes, if the joint
regression no longer bears it out. This is repeated until no date reaches the critical value.
"""

import math

from tramoseats.arima.model import Arima
from tramoseats.arima.starting import default_model, hannan_rissanen, with_fixed
from tramoseats.spec.regression import Outlier
from tramoseats.spec.series import Array
from tramoseats.spec.tramo import OutlierSearch
from tramoseats.tramo.automatic.fitting import LONGEST_AUTOREGRESSION, TESTING_TOLERANCE, room_for_regressions
from tramoseats.tramo.feasibility import has_room
from tramoseats.tramo.outlier_scan import Candidate, Scanner
from tramoseats.tramo.problem import Design, Fitted, Problem
from tramoseats.tramo.variables import outlier_name, outlier_variable

LEAST_CRITICAL_VALUE = 2.0
SPARE_SCANS = 20  # for outliers that are added and removed again
OUTLIER_SHARE = 0.15  # of the observations: what a series must have to spare for a search
USUAL_LIMIT, OBSERVATIONS_PER_OUTLIER, HIGHEST_LIMIT = 30, 20, 300


def most_outliers(size: int) -> int:
    """The original's 30 up to its 600 observations, then in proportion."""
    return min(max(size // OBSERVATIONS_PER_OUTLIER, USUAL_LIMIT), HIGHEST_LIMIT)


def long_enough(problem: Problem, design: Design) -> bool:
    """The observations must cover the model's longest lag, the mean, a year and the outliers' share."""
    orders, period = design.orders, problem.period
    observed = problem.size - len(problem.missing)
    ar_lags = orders.p + orders.d + period * (orders.bp + orders.bd)
    ma_lags = orders.q + period * orders.bq
    means = 1 if design.mean else 0
    return observed > max(ar_lags, ma_lags) + means + period + int(OUTLIER_SHARE * observed)


class _Refitter:
    """Re-estimates the ARMA coefficients as outliers come in, by Hannan and Rissanen's regressions where those will do."""

    def __init__(self, problem: Problem, design: Design, search: OutlierSearch) -> None:
        self._problem = problem
        self._orders = design.orders
        self._spec = problem.model_spec(design.orders)
        self._is_given = self._spec.fully_fixed
        differenced = problem.size - design.orders.d - design.orders.bd * problem.period
        self._exact = search.exact_estimation or not room_for_regressions(design.orders, problem.period, differenced)
        self._last_was_unstable = False

    def first(self, design: Design) -> Fitted:
        """An unstable estimate is only the start of a maximisation."""
        if self._is_given:
            return self._given(design)
        estimate = self._regressions(self._problem.ordinary_noise(design))
        if estimate is None:
            return self._fitted(design, default_model(self._orders, self._problem.period), self._exact)
        if estimate.stable:
            return self._fitted(design, estimate, self._exact)
        return self._fitted(design, estimate.stabilized(), exact=True)

    def after(self, previous: Fitted, design: Design, size: float) -> Fitted:
        """`design` is the previous one and a last outlier of about this size.

        Without a maximisation to follow, an unstable estimate is passed over, and the next starts from ordinary
        least squares.
        """
        if self._is_given:
            return self._given(design)
        if self._last_was_unstable:
            noise = self._problem.ordinary_noise(design)
        else:
            outlier_row = self._problem.data(design)[-2]  # the last is the series
            noise = previous.fit.noise - size * outlier_row
        estimate = self._regressions(noise)
        stable = estimate is None or estimate.stable
        self._last_was_unstable = not stable and not self._exact
        if estimate is None or self._last_was_unstable:
            return self._fitted(design, previous.fit.model, self._exact)
        return self._fitted(design, estimate if stable else estimate.stabilized(), self._exact)

    def _regressions(self, noise: Array) -> Arima | None:
        return hannan_rissanen(noise, self._orders, self._problem.period, LONGEST_AUTOREGRESSION)

    def _given(self, design: Design) -> Fitted:
        return self._fitted(design, self._problem.estimator(design).start(LONGEST_AUTOREGRESSION), exact=False)

    def _fitted(self, design: Design, model: Arima, exact: bool) -> Fitted:
        problem = self._problem
        estimator = problem.estimator(design)
        if self._spec.fixed:
            model = estimator.admit(with_fixed(model, self._spec))
        if exact:
            fit = estimator.converge(model, TESTING_TOLERANCE)
        else:
            fit = estimator.at(model)
        if problem.following(design, fit.model) is design:
            return Fitted(design, fit)
        return problem.regress(design, fit.model)


def _with_outlier(problem: Problem, fitted: Fitted, outlier: Outlier) -> Design:
    variable = outlier_variable(outlier, problem.length, fitted.fit.model, problem.spec, tested=True)
    return fitted.design.appending(variable)


def _accepted(problem: Problem, fitted: Fitted, found: Candidate, critical_value: float) -> Design | None:
    """The design with this outlier, if it reaches the critical value and there is room for it."""
    design = None
    if found.t >= critical_value:
        design = _with_outlier(problem, fitted, found.outlier)
    if design and not has_room(problem, design):
        design = None
    outcome = "added" if design else "not added"
    problem.journal.decide("outliers", f"|t| of {outlier_name(found.outlier)}", outcome, found.t, critical_value)
    return design


def _weakest(problem: Problem, fitted: Fitted, critical_value: float) -> Outlier | None:
    """The least significant detected outlier, unless all of them pass. They are the last regressors."""
    detected = fitted.design.detected
    if not detected:
        return None
    sizes = fitted.fit.coefficients.tolist()[-len(detected) :]
    t_values = fitted.fit.t_values[-len(detected) :]
    strengths = [abs(t) if abs(size) > problem.resolution else 0.0 for size, t in zip(sizes, t_values, strict=True)]
    t, outlier = min(zip(strengths, detected, strict=True))
    if t >= critical_value:
        return None
    problem.journal.decide("outliers", f"|t| of {outlier_name(outlier)}", "removed", t, critical_value)
    return outlier


def _without(problem: Problem, fitted: Fitted, outlier: Outlier) -> Fitted:
    design = fitted.design.without(lambda variable: variable.tested and variable.outlier == outlier)
    return problem.regress(design, fitted.fit.model)


def _stop(problem: Problem, search: OutlierSearch) -> int:
    """One past the last position searched."""
    if search.stop is None:
        return problem.size
    return search.stop - problem.dropped


def _forward_steps(problem: Problem, search: OutlierSearch, design: Design, critical_value: float) -> Fitted:
    """After a removal the ARMA coefficients are kept for one step. Removing one outlier twice in a row ends the search."""
    scanner = Scanner(problem, search, design.orders, search.first - problem.dropped, _stop(problem, search))
    refitter = _Refitter(problem, design, search)
    limit = most_outliers(problem.size)
    fitted = refitter.first(design)
    weakest = None
    last_removed = None
    for _ in range(limit + SPARE_SCANS):
        found = scanner.strongest(fitted)
        if found is None or (larger := _accepted(problem, fitted, found, critical_value)) is None:
            break
        if weakest:
            fitted = problem.regress(larger, fitted.fit.model)
        else:
            fitted = refitter.after(fitted, larger, found.size)
        if len(larger.detected) >= limit:
            break
        collinear = fitted.fit.triangle[-1, -1] == 0
        if collinear:
            scanner.close(found.outlier)
        if weakest := _weakest(problem, fitted, critical_value):
            fitted = _without(problem, fitted, weakest)
            if weakest == last_removed:
                break
            last_removed = weakest
    return fitted


def search_outliers(problem: Problem, design: Design, critical_value: float) -> Design:
    """The design with its detected outliers found afresh."""
    search = problem.spec.outlier_search
    design = design.without_tested("outlier")
    if search is None:
        return design
    if not long_enough(problem, design):
        problem.journal.decide("outliers", f"length for a search under {design.orders}", "too short", problem.size, 0)
        problem.journal.too_short = True
        return design
    fitted = _forward_steps(problem, search, design, critical_value)
    while weakest := _weakest(problem, fitted, critical_value):
        fitted = _without(problem, fitted, weakest)
    return fitted.design


def _masked_late_outlier(problem: Problem, search: OutlierSearch, design: Design) -> Candidate | None:
    """The strongest outlier of the whole series before any was corrected, if it lies beyond the searched span.

    A large one leaves an echo within the span, a year earlier for instance, and correcting the echo hides it.
    """
    bare = design.without_tested("outlier")
    found = Scanner(problem, search, bare.orders, 0, problem.size).strongest(
        _Refitter(problem, bare, search).first(bare)
    )
    if found and found.outlier.position >= _stop(problem, search):
        return found
    return None


def late_outliers(problem: Problem, fitted: Fitted, critical_value: float) -> tuple[tuple[Outlier, float], ...]:
    """Those beyond the searched span, with their t-values. They are reported, not corrected (1997 manual, 1.3.9)."""
    search = problem.spec.outlier_search
    if search is None or not search.warn_beyond_stop:
        return ()
    scanner = Scanner(problem, search, fitted.design.orders, _stop(problem, search), problem.size)
    late: list[Candidate] = []
    while len(late) < most_outliers(problem.size):
        found = scanner.strongest(fitted)
        if found is None or found.t < critical_value:
            break
        late.append(found)
        design = _with_outlier(problem, fitted, found.outlier)
        if not has_room(problem, design):
            break
        fitted = problem.regress(design, fitted.fit.model)
    if not late and fitted.design.detected:
        masked = _masked_late_outlier(problem, search, fitted.design)
        if masked and masked.t >= critical_value:
            late.append(masked)
    return tuple((each.outlier, math.copysign(each.t, each.size)) for each in late)
