"""A transformed series with its specification, and the regressions that are tried on it."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from tramoseats.arima.estimation import Estimator
from tramoseats.arima.fit import Fit
from tramoseats.arima.gaps import Gaps, filled, gaps_under
from tramoseats.arima.model import Arima
from tramoseats.arima.ordinary import ordinary_noise
from tramoseats.arima.polynomials import differencing
from tramoseats.arima.starting import starting_model
from tramoseats.kernels.filters import differenced_rows
from tramoseats.spec.model import ModelSpec, Orders
from tramoseats.spec.regression import FixedSeasonality, Outlier
from tramoseats.spec.series import Array, Series
from tramoseats.spec.tramo import TramoSpec
from tramoseats.tramo.result import Decision, EffectKind, Stage
from tramoseats.tramo.variables import Variable, outlier_variable

RECENT_DESIGNS = 8
COLUMN_ORDER: dict[EffectKind, int] = {
    "user": 0,
    "fixed_seasonal": 0,
    "trading_day": 1,
    "month_length": 2,
    "easter": 3,
    "outlier": 4,
}


class Design(NamedTuple):
    """A model without its coefficients."""

    orders: Orders
    mean: bool
    variables: tuple[Variable, ...]

    def __str__(self) -> str:
        return f"{self.orders} {'with' if self.mean else 'without'} mean"

    @property
    def free(self) -> list[Variable]:
        return [variable for variable in self.variables if variable.fixed is None]

    @property
    def detected(self) -> list[Outlier]:
        return [variable.outlier for variable in self.variables if variable.outlier and variable.tested]

    def with_orders(self, mean: bool | None = None, **orders: int) -> "Design":
        return Design(self.orders._replace(**orders), self.mean if mean is None else mean, self.variables)

    def adding(self, variables: Iterable[Variable]) -> "Design":
        ordered = sorted((*self.variables, *variables), key=lambda variable: COLUMN_ORDER[variable.kind])
        return Design(self.orders, self.mean, tuple(ordered))

    def without(self, unwanted: Callable[[Variable], object]) -> "Design":
        return Design(self.orders, self.mean, tuple([each for each in self.variables if not unwanted(each)]))

    def without_tested(self, *kinds: EffectKind) -> "Design":
        return self.without(lambda variable: variable.tested and variable.kind in kinds)


class Fitted(NamedTuple):
    design: Design
    fit: Fit

    @property
    def mean_t(self) -> float:
        has_column = len(self.fit.coefficients) > self.fit.gaps + len(self.design.free)
        return self.fit.t_values[self.fit.gaps] if has_column else np.inf if self.design.mean else 0.0

    def paired(self, numbers: list[float]) -> list[tuple[Variable, float]]:
        """The estimated variables, each with its entry in a list that has one for every column."""
        free = self.design.free
        return list(zip(free, numbers[len(numbers) - len(free) :], strict=True))

    def tested_t(self, *kinds: EffectKind) -> list[float]:
        return [abs(t) for variable, t in self.paired(self.fit.t_values) if variable.tested and variable.kind in kinds]


class Journal:
    """What the user is told about a run."""

    def __init__(self) -> None:
        self.decisions: list[Decision] = []
        self.warnings: list[str] = []
        self.too_short = False  # for an outlier search

    def decide(self, stage: Stage, test: str, outcome: object, statistic: float, threshold: float) -> None:
        self.decisions.append(Decision(stage, test, str(outcome), float(statistic), float(threshold)))

    def warn(self, warning: str) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)


class Problem:
    """Variables have `length` values: the sample and the forecasts. `dropped` observations came before `series`."""

    def __init__(
        self, series: Series, spec: TramoSpec, log: bool, length: int, journal: Journal, dropped: int = 0
    ) -> None:
        self.series, self.spec, self.log = series, spec, log
        self.length, self.journal, self.dropped = length, journal, dropped
        self.period, self.size = series.frequency, len(series)
        self.missing: list[int] = np.flatnonzero(np.isnan(series.values)).tolist()
        self.values = np.log(filled(series.values)) if log else filled(series.values)
        # Residuals below this are the rounding noise of a perfect fit.
        self.resolution = 1e-11 * max(float(np.abs(self.values).max()), float(log))
        identification = spec.identification
        self.tests_mean = identification is not None and identification.differencing and spec.model.mean_value is None
        fixed_seasonality = any(isinstance(regressor, FixedSeasonality) for regressor in spec.regressors)
        self.may_be_seasonal = self.period > 1 and not fixed_seasonality
        self._gaps: dict[tuple[int, int], Gaps] = {}
        self._data: dict[tuple[int, ...], tuple[Array, Design]] = {}

    def gaps(self, orders: Orders) -> Gaps | None:
        """None for a complete series."""
        if not self.missing:
            return None
        key = orders.d, orders.bd
        if key not in self._gaps:
            differences = differencing(orders.d, orders.bd, self.period)
            self._gaps[key] = gaps_under(differences, np.array(self.missing, np.intp), self.size)
        return self._gaps[key]

    def data(self, design: Design) -> Array:
        """Differenced rows: initial gaps, mean, the estimated variables, and the series less its fixed effects. Shared."""
        key = (design.orders.d, design.orders.bd, design.mean, *map(id, design.variables))
        if key not in self._data:
            if len(self._data) == RECENT_DESIGNS:
                self._data.clear()
            self._data[key] = self._differenced(design), design  # which keeps its variables' ids from being used again
        return self._data[key][0]

    def _differenced(self, design: Design) -> Array:
        size, fixed_mean = self.size, self.spec.model.mean_value
        rows, series = [], self.values
        for variable in design.variables:
            if variable.fixed is None:
                rows.append(variable.values[:size])
            else:
                series = series - variable.fixed * variable.values[:size]
        mean_row = design.mean and fixed_mean is None
        differences = differencing(design.orders.d, design.orders.bd, self.period)
        data = differenced_rows(np.array([series, *rows, series] if mean_row else [*rows, series]), differences)
        if mean_row:
            data[0] = 1.0
        elif design.mean:
            data[-1] -= fixed_mean
        gaps = self.gaps(design.orders)
        return np.concatenate((gaps.rows, data)) if gaps else data

    def ordinary_noise(self, design: Design) -> Array:
        """The differenced series less its regression by ordinary least squares."""
        return ordinary_noise(self.data(design), self.gaps(design.orders))

    def identification_noise(self, design: Design, last: Fitted) -> Array:
        return self.ordinary_noise(design)

    def starting_model(self, design: Design, longest_autoregression: int) -> Arima:
        spec = self.model_spec(design.orders)
        return starting_model(self.data(design), spec, self.period, longest_autoregression, self.gaps(design.orders))

    def model_spec(self, orders: Orders) -> ModelSpec:
        """The user's coefficients belong to the user's orders, and only while those are not being identified."""
        identified = self.spec.identification and self.spec.identification.arma_orders
        given = self.spec.model
        if identified or (orders.p, orders.q) != (given.orders.p, given.orders.q):
            return ModelSpec(orders)
        # The differences may have been identified, and the seasonal part dropped.
        p, _, q, bp, _, _ = given.orders
        kept = [*range(p + min(bp, orders.bp)), *range(p + bp, p + bp + q + min(orders.bq, given.orders.bq))]
        if len(kept) < orders.coefficient_count or not given.coefficients:
            return ModelSpec(orders)
        coefficients, fixed = (
            tuple([each[i] for i in kept]) if each else () for each in (given.coefficients, given.fixed)
        )
        return ModelSpec(orders, given.mean, coefficients, fixed, given.start_from_coefficients)

    def estimator(self, orders: Orders, data: Array) -> Estimator:
        return Estimator(data, self.model_spec(orders), self.period, self.spec.estimation, self.gaps(orders))

    def following(self, design: Design, model: Arima) -> Design:
        """With the innovational outliers reshaped by this model. The same object if there are none."""
        if not any(variable.outlier and variable.outlier.kind == "IO" for variable in design.variables):
            return design
        variables = [
            outlier_variable(each.outlier, self.length, model, self.spec, each.fixed, each.tested)
            if each.outlier and each.outlier.kind == "IO"
            else each
            for each in design.variables
        ]
        return design._replace(variables=tuple(variables))

    def regress(self, design: Design, model: Arima) -> Fitted:
        """Generalised least squares with these ARMA coefficients."""
        design = self.following(design, model)
        return Fitted(design, self.estimator(design.orders, self.data(design)).at(model))

    def less_effects(self, fitted: Fitted, removed: Callable[[Variable], object]) -> Array:
        """The sample, gaps interpolated, less its fixed effects and the estimated ones that are `removed`."""
        values = self.values.copy()
        if self.missing:
            values += fitted.fit.corrections
        for variable, coefficient in fitted.paired(fitted.fit.coefficients.tolist()):
            if removed(variable):
                values -= coefficient * variable.values[: self.size]
        for variable in fitted.design.variables:
            if variable.fixed is not None:
                values -= variable.fixed * variable.values[: self.size]
        return values
