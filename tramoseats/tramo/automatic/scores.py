"""The diagnostics by which the automatic procedure judges a model."""

import math

from tramoseats.base.lazy import lazy
from tramoseats.diagnostics import seasonality
from tramoseats.diagnostics.residuals import Moments, Test, default_lags, ljung_box
from tramoseats.diagnostics.seasonality import LEVEL
from tramoseats.diagnostics.spectra import has_seasonal_peaks
from tramoseats.kernels.distributions import f_tail, normal_two_sided, student_two_sided
from tramoseats.spec.series import Array
from tramoseats.tramo.automatic.fitting import TESTING_TOLERANCE, maximize
from tramoseats.tramo.feasibility import has_room
from tramoseats.tramo.problem import Fitted, Problem
from tramoseats.tramo.variables import seasonal_variables

WEAK_LEVEL = 0.05


def looks_seasonal(problem: Problem) -> bool:
    """The first look, at the series as it is."""
    values, period = seasonality.detrended(problem.values), problem.period
    if abs(values).max() <= problem.resolution:
        return False
    qs = seasonality.qs(values, period)
    problem.journal.decide(
        "seasonality", "p-value of QS", "seasonal" if qs.p_value < LEVEL else "not enough", qs.p_value, LEVEL
    )
    if not LEVEL <= qs.p_value < WEAK_LEVEL:
        return qs.p_value < LEVEL
    p_value = seasonality.friedman(values, period, True).p_value
    outcome = "seasonal" if p_value < WEAK_LEVEL else "not seasonal"
    problem.journal.decide("seasonality", "p-value of Friedman's test", outcome, p_value, WEAK_LEVEL)
    return p_value < WEAK_LEVEL


def _has_mean(values: Array) -> bool:
    moments = Moments.of(values)
    return student_two_sided(moments.mean_t, moments.count) < LEVEL


def _halves_differ(values: Array) -> bool:
    return _has_mean(values[: len(values) // 2]) != _has_mean(values[len(values) // 2 :])


class Scored:
    """A fitted model with its diagnostics, each computed on first use."""

    def __init__(self, problem: Problem, fitted: Fitted) -> None:
        self._problem, self.fitted = problem, fitted
        self.design, self.fit = fitted
        self.outliers = len(self.design.detected)

    @lazy
    def ljung_box(self) -> Test:
        count = len(self.fit.residuals)
        lags = min(self._problem.spec.ljung_box_lags or default_lags(self._problem.period), count * 3 // 4)
        return ljung_box(self.fit.dated_residuals, lags, self.fit.estimated)

    @lazy
    def seasonal_ljung_box(self) -> Test:
        return seasonality.seasonal_ljung_box(self.fit.dated_residuals, self._problem.period)

    @lazy
    def moments(self) -> Moments:
        return Moments.of(self.fit.residuals)

    @property
    def skewness(self) -> Test:
        return Test(abs(self.moments.skewness), normal_two_sided(self.moments.skewness_t))

    @property
    def unstable(self) -> bool:
        residuals = self.fit.residuals
        return _halves_differ(residuals) and _halves_differ(residuals[-10 * self._problem.period :])

    @lazy
    def residual_seasonality(self) -> int:
        """How many of three tests find some."""
        residuals, period = self.fit.dated_residuals, self._problem.period
        tests = seasonality.qs(residuals, period), seasonality.friedman(residuals, period, True)
        return sum(test.p_value < LEVEL for test in tests) + has_seasonal_peaks(residuals, period, self._problem.log)

    @lazy
    def _linearized(self) -> Array:
        return seasonality.detrended(self._problem.less_effects(self.fitted, bool))

    @property
    def series_qs(self) -> Test:
        return seasonality.qs(self._linearized, self._problem.period)

    @lazy
    def series_friedman(self) -> bool:
        return seasonality.friedman(self._linearized, self._problem.period, True).p_value < LEVEL

    @lazy
    def series_spectrum(self) -> bool:
        return has_seasonal_peaks(self._linearized, self._problem.period, self._problem.log)

    @lazy
    def fixed_seasonality(self) -> float:
        """The p-value of seasonal contrasts that take the place of the seasonal orders."""
        problem, count = self._problem, self._problem.period - 1
        contrasts = seasonal_variables(problem.series.start, problem.period, problem.length)
        design = self.design.with_orders(True, bp=0, bd=0, bq=0)
        design = design._replace(variables=(*design.variables, *contrasts))
        if not has_room(problem, design):
            return 1.0
        fit = maximize(problem, design, TESTING_TOLERANCE)[0].fit
        explained = fit.rotated[len(fit.coefficients) - count : len(fit.coefficients)]
        statistic = float(explained @ explained) / count * fit.degrees_of_freedom
        return f_tail(statistic / fit.sum_of_squares if fit.sum_of_squares else math.inf, count, fit.degrees_of_freedom)

    @property
    def series_is_seasonal(self) -> bool:
        """The costly tests come last."""
        if self.series_friedman and self.series_spectrum:
            return True
        return self.fixed_seasonality < LEVEL
