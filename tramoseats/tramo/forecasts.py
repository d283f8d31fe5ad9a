"""Forecasts, backcasts and the test on withheld observations."""

from typing import NamedTuple

import numpy as np

from tramoseats.arima.forecast import predict
from tramoseats.base.errors import InputError
from tramoseats.kernels.distributions import f_tail
from tramoseats.spec.series import Array
from tramoseats.tramo.effects import mean_variable
from tramoseats.tramo.problem import Fitted, Problem
from tramoseats.tramo.result import CALENDAR_KINDS, LARGEST_EXPONENT, EffectKind, Forecast, Holdout
from tramoseats.tramo.variables import Variable, calendar_variables, seasonal_variables

LEAST_VARIANCE = 1e-200  # keeps the F statistic of a perfect fit finite


class _Continuation(NamedTuple):
    """In logs if the model is."""

    values: Array
    errors: Array
    inestimable: list[int]

    def reversed(self) -> "_Continuation":
        inestimable = sorted(len(self.values) - 1 - index for index in self.inestimable)
        return _Continuation(self.values[::-1], self.errors[::-1], inestimable)


class Forecaster:
    """Continues the series from any origin, with the model as it was fitted. `variables` begin with its mean."""

    def __init__(self, problem: Problem, fitted: Fitted, variables: list[Variable]) -> None:
        self._problem = problem
        self._fit = fitted.fit
        self._variables = variables

    def forecast(self, origin: int, horizon: int) -> Forecast:
        if origin < len(self._fit.model.differences):
            raise InputError(
                f"forecasts cannot start after observation {origin}: differencing leaves no data before it"
            )
        past = self._problem.values[:origin]
        missing = [position for position in self._problem.missing if position < origin]
        return self._in_levels(origin, self._continue(past, missing, self._variables, horizon))

    def backcast(self, count: int) -> Forecast:
        """The series read backwards follows the same model."""
        size = self._problem.size
        variables = [
            variable._replace(values=self._from_earlier(variable, count)[: count + size][::-1])
            for variable in self._variables
        ]
        missing = [size - 1 - position for position in reversed(self._problem.missing)]
        backwards = self._continue(self._problem.values[::-1], missing, variables, count)
        return self._in_levels(-count, backwards.reversed())

    def holdout(self, withheld: Array) -> Holdout:
        """One step at a time. F is the mean square of the errors over the residuals' variance."""
        problem, fit = self._problem, self._fit
        if problem.log:
            withheld = np.log(withheld)
        past = problem.values
        missing = list(problem.missing)
        forecasts = np.empty(len(withheld))
        errors = np.empty(len(withheld))
        for step, actual in enumerate(withheld.tolist()):
            ahead = self._continue(past, missing, self._variables, horizon=1)
            forecasts[step] = ahead.values[0]
            errors[step] = ahead.errors[0]
            if np.isnan(actual):
                missing.append(len(past))
                actual = forecasts[step]
            past = np.append(past, actual)
        misses = (withheld - forecasts)[~np.isnan(withheld)]
        count = max(len(misses), 1)
        freedom = max(fit.degrees_of_freedom, 1)
        statistic = float(misses @ misses) / count / max(fit.variance, problem.resolution**2, LEAST_VARIANCE)
        return Holdout(
            actual=withheld,
            forecasts=forecasts,
            standard_errors=errors,
            f_statistic=statistic,
            degrees_of_freedom=(count, freedom),
            p_value=f_tail(statistic, count, freedom),
        )

    def _from_earlier(self, variable: Variable, count: int) -> Array:
        """Its values from `count` periods before the sample."""
        if variable.kind == "mean":
            return mean_variable(self._fit.model, count + self._problem.length)
        return np.concatenate((self._before_sample(variable, count), variable.values))

    def _before_sample(self, variable: Variable, count: int) -> Array:
        """Calendars are known there. Outliers are absent; a level shift or a user's variable keeps its first value."""
        for known in self._calendars_before_sample(variable.kind, count):
            if known.name == variable.name:
                return known.values
        if variable.outlier and variable.outlier.kind != "LS":
            return np.zeros(count)
        return np.full(count, variable.values[0])

    def _calendars_before_sample(self, kind: EffectKind, count: int) -> list[Variable]:
        problem = self._problem
        start = problem.series.date(-count)
        if kind == "fixed_seasonal":
            return seasonal_variables(start, problem.period, count)
        if kind not in CALENDAR_KINDS:
            return []
        weekdays = [variable for variable in self._variables if variable.kind == "trading_day"]
        spec = problem.spec.calendar._replace(
            trading_days=6 if len(weekdays) > 1 else 1,
            trading_day_test="none",
            trading_day_coefficients=(),
            trading_day_span=None,
            holidays=None,
        )
        return calendar_variables(spec, start, problem.period, count)

    def _continue(self, past: Array, missing: list[int], variables: list[Variable], horizon: int) -> _Continuation:
        """`past` has tentative values at the `missing` positions."""
        fit = self._fit
        origin = len(past)
        known = np.zeros(origin + horizon)
        for variable in variables:
            if variable.fixed is not None:
                known += variable.fixed * variable.values[: len(known)]
        estimated = [variable.values for variable in variables if variable.fixed is None]
        prediction = predict(fit, estimated, past - known[:origin], missing, horizon)
        # The original scales the two parts of the variance by different sums of squares.
        shortened = fit.shortened_sum_of_squares / fit.variance_divisor
        variance = shortened * prediction.noise_variance + fit.variance * prediction.estimation_variance
        return _Continuation(
            values=prediction.values + known[origin:],
            errors=np.sqrt(np.maximum(variance, 0.0)),
            inestimable=prediction.inestimable,
        )

    def _in_levels(self, first: int, continuation: _Continuation) -> Forecast:
        """A lognormal with parameters m and v has median exp(m), mean exp(m + v/2) and variance mean² (exp(v) - 1)."""
        values, errors, inestimable = continuation
        levels, levels_se = values, errors
        if self._problem.log:
            variance = np.minimum(errors**2, LARGEST_EXPONENT)
            if self._problem.spec.forecast.lognormal:
                centre = values + variance / 2
            else:
                centre = values
            levels = np.exp(np.minimum(centre, LARGEST_EXPONENT))
            levels_se = levels * np.sqrt(np.expm1(variance))
        return Forecast(
            first=first,
            transformed=values,
            transformed_se=errors,
            levels=levels,
            levels_se=levels_se,
            inestimable=tuple(inestimable),
        )
