"""Forecasts, backcasts and the test on withheld observations."""

import numpy as np

from tramoseats.arima.forecast import predict
from tramoseats.arima.gaps import impulses
from tramoseats.base.errors import InputError
from tramoseats.kernels.distributions import f_tail
from tramoseats.spec.series import Array
from tramoseats.tramo.effects import mean_variable
from tramoseats.tramo.problem import Fitted, Problem
from tramoseats.tramo.result import LARGEST_EXPONENT, Forecast, Holdout
from tramoseats.tramo.variables import Variable, calendar_variables, seasonal_variables


class Forecaster:
    """Continues the series from any origin, with the model as it was fitted."""

    def __init__(self, problem: Problem, fitted: Fitted, variables: list[Variable]) -> None:
        self._problem, self._fit, self._variables = problem, fitted.fit, variables
        self._gaps = problem.gaps(fitted.design.orders) if problem.missing else None

    def forecast(self, origin: int, horizon: int) -> Forecast:
        if origin < len(self._fit.model.differences):
            raise InputError(
                f"forecasts cannot start after observation {origin}: differencing leaves no data before it"
            )
        values, errors = self._continue(self._problem.values[:origin], self._columns(0), horizon)
        return self._in_levels(origin, values, errors, self._inestimable(origin, horizon))

    def backcast(self, count: int) -> Forecast:
        size = self._problem.size
        columns = [(column[: count + size][::-1], fixed) for column, fixed in self._columns(count)]
        values, errors = self._continue(self._problem.values[::-1], columns, count)
        return self._in_levels(-count, values[::-1], errors[::-1], ())

    def holdout(self, withheld: Array) -> Holdout:
        """One step at a time; a missing value is replaced by its forecast."""
        if self._problem.log:
            withheld = np.log(withheld)
        past, columns = self._problem.values, self._columns(0)
        forecasts, errors = np.empty(len(withheld)), np.empty(len(withheld))
        for step, actual in enumerate(withheld):
            (forecasts[step],), (errors[step],) = self._continue(past, columns, 1)
            past = np.append(past, forecasts[step] if np.isnan(actual) else actual)
        misses = (withheld - forecasts)[~np.isnan(withheld)]
        freedom = max(len(misses), 1), max(self._fit.degrees_of_freedom, 1)
        ratio = float(misses @ misses) / freedom[0] / max(self._fit.variance, self._problem.resolution**2, 1e-200)
        return Holdout(withheld, forecasts, errors, ratio, freedom, f_tail(ratio, *freedom))

    def _columns(self, earlier: int) -> list[tuple[Array, float | None]]:
        """Every regressor, undifferenced and from `earlier` periods before the sample, with its fixed coefficient."""
        length = self._problem.length + earlier
        gaps = impulses([earlier + position for position in self._gaps.estimated], length) if self._gaps else ()
        variables = [
            (self._from_earlier(each, earlier) if earlier else each.values, each.fixed) for each in self._variables
        ]
        return [*((row, None) for row in gaps), *variables]

    def _from_earlier(self, variable: Variable, count: int) -> Array:
        """Calendars are known before the sample. An outlier is absent there; a user's variable keeps its first value."""
        problem = self._problem
        if variable.kind == "mean":
            return mean_variable(self._fit.model, count + problem.length)
        start = problem.series.date(-count)
        known: list[Variable] = []
        if variable.kind == "fixed_seasonal":
            known = seasonal_variables(start, problem.period, count)
        elif variable.kind in ("trading_day", "month_length", "easter"):
            spec = problem.spec.calendar._replace(
                trading_days=6 if sum(each.kind == "trading_day" for each in self._variables) > 1 else 1,
                trading_day_test="none",
                trading_day_coefficients=(),
                trading_day_span=None,
                holidays=None,
            )
            known = calendar_variables(spec, start, problem.period, count)
        absent = variable.outlier and variable.outlier.kind != "LS"
        default = np.full(count, 0.0 if absent else variable.values[0])
        past = next((each.values for each in known if each.name == variable.name), default)
        return np.concatenate((past, variable.values))

    def _continue(self, past: Array, columns: list[tuple[Array, float | None]], horizon: int) -> tuple[Array, Array]:
        fit, origin = self._fit, len(past)
        known = np.zeros(origin + horizon)
        for column, fixed in columns:
            if fixed is not None:
                known += fixed * column[: len(known)]
        estimated = [column for column, fixed in columns if fixed is None]
        prediction = predict(fit, estimated, past - known[:origin], horizon)
        shortened = fit.shortened_sum_of_squares / fit.variance_divisor
        variance = shortened * prediction.noise_variance + fit.variance * prediction.regression_variance
        return prediction.values + known[origin:], np.sqrt(np.maximum(variance, 0.0))

    def _inestimable(self, origin: int, horizon: int) -> tuple[int, ...]:
        """The forecasts that move when the inestimable gaps do."""
        if self._gaps is None:
            return ()
        zeros = [np.zeros(origin + horizon)] * len(self._fit.coefficients)
        moved = np.zeros(horizon)
        for direction in self._gaps.free_directions:
            moved += np.abs(predict(self._fit, zeros, direction[:origin], horizon).values)
        return tuple(np.flatnonzero(moved > 1e-6).tolist())

    def _in_levels(self, first: int, values: Array, errors: Array, inestimable: tuple[int, ...]) -> Forecast:
        if not self._problem.log:
            return Forecast(first, values, errors, values, errors, inestimable)
        variance = np.minimum(errors**2, LARGEST_EXPONENT)
        centre = values + variance / 2 if self._problem.spec.forecast.lognormal else values
        levels = np.exp(np.minimum(centre, LARGEST_EXPONENT))
        return Forecast(first, values, errors, levels, levels * np.sqrt(np.expm1(variance)), inestimable)
