"""The diagnostics by which the automatic procedure judges a model."""

import math
from functools import lru_cache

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
LAG_SHARE = 0.75  # the Ljung-Box test has at most so many lags for each residual
RECENT_YEARS = 10

_contrasts = lru_cache(maxsize=16)(seasonal_variables)  # the series of a table have the same


def _has_mean(values: Array) -> bool:
    moments = Moments.of(values)
    return student_two_sided(moments.mean_t, moments.count) < LEVEL


def _halves_differ(values: Array) -> bool:
    middle = len(values) // 2
    return _has_mean(values[:middle]) != _has_mean(values[middle:])


class Scored:
    """A fitted model with its diagnostics, each computed on first use.

    Those named `series_...` look for seasonality in the first differences of the series less its regression effects.
    """

    def __init__(self, problem: Problem, fitted: Fitted) -> None:
        self._problem = problem
        self.fitted = fitted
        self.design = fitted.design
        self.fit = fitted.fit
        self.outliers = len(fitted.design.detected)

    @lazy
    def ljung_box(self) -> Test:
        wanted = self._problem.spec.ljung_box_lags or default_lags(self._problem.period)
        lags = min(wanted, int(LAG_SHARE * len(self.fit.residuals)))
        return ljung_box(self.fit.dated_residuals, lags, self.fit.estimated)

    @property
    def probability(self) -> float:
        """Of a smaller Ljung-Box statistic, as PCR takes it."""
        return 1 - self.ljung_box.p_value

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
        """Whether just one half of the residuals has a mean, both in all of them and in the recent ones."""
        residuals = self.fit.residuals
        return _halves_differ(residuals) and _halves_differ(residuals[-RECENT_YEARS * self._problem.period :])

    def has_residual_seasonality(self, tests_needed: int) -> bool:
        """Whether so many of QS, Friedman's test and the spectrum find some. The last is costly, and may not matter."""
        residuals = self.fit.dated_residuals
        period = self._problem.period
        verdicts = [
            seasonality.qs(residuals, period).p_value < LEVEL,
            seasonality.friedman(residuals, period, correct_ties=True).p_value < LEVEL,
        ]
        lacking = tests_needed - verdicts.count(True)
        if lacking == 1:
            return has_seasonal_peaks(residuals, period, self._problem.log)
        return lacking <= 0

    @lazy
    def _linearized(self) -> Array:
        return seasonality.detrended(self._problem.less_effects(self.fitted, lambda _: True))

    @property
    def series_qs(self) -> Test:
        return seasonality.qs(self._linearized, self._problem.period)

    @lazy
    def series_friedman(self) -> bool:
        return seasonality.friedman(self._linearized, self._problem.period, correct_ties=True).p_value < LEVEL

    @lazy
    def series_spectrum(self) -> bool:
        return has_seasonal_peaks(self._linearized, self._problem.period, self._problem.log)

    @lazy
    def fixed_seasonality(self) -> float:
        """The p-value of seasonal contrasts in place of the seasonal orders (Lytras, Feldpausch and Bell 2007).

        They are the last regressors, so their entries of the rotated series square to what they explain.
        """
        problem = self._problem
        contrasts = _contrasts(problem.series.start, problem.period, problem.length)
        design = self.design.with_orders(mean=True, bp=0, bd=0, bq=0).appending(*contrasts)
        if not has_room(problem, design):
            return 1.0
        fitted, _ = maximize(problem, design, TESTING_TOLERANCE)
        fit = fitted.fit
        explained = fit.rotated[: len(fit.coefficients)][-len(contrasts) :]
        mean_square = float(explained @ explained) / len(contrasts)
        if fit.sum_of_squares:
            statistic = mean_square * fit.degrees_of_freedom / fit.sum_of_squares
        else:
            statistic = math.inf
        return f_tail(statistic, len(contrasts), fit.degrees_of_freedom)

    @property
    def series_is_seasonal(self) -> bool:
        """The costly test comes last."""
        return (self.series_friedman and self.series_spectrum) or self.fixed_seasonality < LEVEL
