"""The business cycle: a Hodrick-Prescott filter on a component and its forecasts (Kaiser and Maravall 2005)."""

import math

import numpy as np

from tramoseats.arima.polynomials import differencing, multiply
from tramoseats.base.lazy import lazy
from tramoseats.kernels.linear import solve_toeplitz_band
from tramoseats.seats.canonical import NOTHING, Component
from tramoseats.seats.estimators import CUT, Weights, revision_variances, table_horizons
from tramoseats.seats.result import Decomposition
from tramoseats.seats.spectra import cosine_values
from tramoseats.spec.regression import Allocation
from tramoseats.spec.seats import Cycle
from tramoseats.spec.series import Array

LONG_ENOUGH = {12: 120, 6: 60, 4: 48, 3: 45, 2: 30, 1: 15}
DEFAULT_YEARS = 10
SECOND_DIFFERENCE = differencing(2, 0, 1)
SPECTRUM_POINTS = 300


class BusinessCycle:
    """`cycle` and `long_term` cover the sample and the forecasts, in logs if the model is."""

    def __init__(self, result: Decomposition, spec: Cycle) -> None:
        self._result, self.spec = result, spec
        self.period = spec.period or DEFAULT_YEARS * result.series.frequency
        self.smoothing = spec.smoothing or 1 / (4 * (1 - math.cos(2 * math.pi / self.period)) ** 2)
        if spec.smoothing:
            self.period = 2 * math.pi / math.acos(max(1 - 1 / (2 * math.sqrt(spec.smoothing)), -1))
        count, effects = len(result.original), result.effects
        values = result.stochastic.trend + effects.level_shifts[:count] + effects.regression[Allocation.TREND, :count]
        self._values = {"trend": values, "adjusted": result.final.adjusted, "series": result.final.series}[spec.source]
        # Solving for the long-term trend itself would lose the ninth digit.
        solved = solve_toeplitz_band(np.array([6 + 1 / self.smoothing, -4.0, 1.0]), np.diff(self._values, 2))
        cycle = np.convolve(solved, SECOND_DIFFERENCE)
        self.long_term, self.cycle = self._values - cycle, cycle + effects.regression[Allocation.CYCLE, :count]

    def in_levels(self, forecasts: int) -> tuple[Array, Array]:
        """The cycle (as factors times 100 in logs) and the long-term trend, unbiased up to so many forecasts."""
        if not self._result.spec.log:
            return self.cycle, self.long_term
        count, long_term = len(self._result.series) + forecasts, np.exp(self.long_term)
        factor = np.exp(self._values[:count]).sum() / long_term[:count].sum()
        return 100 * np.exp(self.cycle) / factor, factor * long_term

    @lazy
    def _source(self) -> tuple[Component, Component]:
        """The model of what is filtered, and of the rest of the series."""
        canonical, source = self._result.analysis.canonical, self.spec.source
        if source == "series":
            return canonical["adjusted"] + canonical["seasonal"], NOTHING
        return canonical[source], canonical.rest(source)

    @property
    def source(self) -> Component:
        return self._source[0]

    @lazy
    def filter_model(self) -> tuple[Array, float]:
        """η and V in 1 + λ|1 - B|⁴ = V |η(B)|²."""
        cosine = 1 - 0.5j / math.sqrt(self.smoothing)
        root = min(cosine + (cosine * cosine - 1) ** 0.5, cosine - (cosine * cosine - 1) ** 0.5, key=abs)
        return np.array([1.0, -2 * root.real, abs(root) ** 2]), self.smoothing / abs(root) ** 2

    def gain(self, frequencies: Array) -> Array:
        """Of the cycle's filter."""
        sharpness = self.smoothing * (2 - 2 * np.cos(frequencies)) ** 2
        return sharpness / (1 + sharpness)

    def spectrum_summary(self) -> tuple[float, float, float]:
        """The mode, mean and median frequencies of the cycle, in units of π."""
        points = np.arange(1, SPECTRUM_POINTS + 1) / SPECTRUM_POINTS
        top, bottom = (cosine_values(each, np.pi * points) for each in (self.source.numerator, self.source.denominator))
        density = self.gain(np.pi * points) * np.maximum(top, 1e-300) / np.maximum(bottom, 1e-13)
        median = max(int((density.cumsum() <= density.sum() / 2).sum()) - 1, 0)
        return float(points[density.argmax()]), float(points @ density / density.sum()), float(points[median])

    def revision_errors(self) -> tuple[Array, Array]:
        """Of the cycle and of the long-term trend, in the units of `in_levels`."""
        result, (source, rest), (eta, variance) = self._result, self._source, self.filter_model
        size, horizon, ma = len(result.series), result.spec.horizon, result.analysis.canonical.ma
        middle = size // 2 + 1
        horizons: Array = np.concatenate(
            (table_horizons(size, middle), np.arange(size + 1, size + horizon + 1, dtype=float) - 2 * middle)
        )
        whole = Weights(source.numerator, rest.ar, source.ar, ma).between(-CUT, horizon)
        slow = Weights(source.numerator / variance, rest.ar, multiply(source.ar, eta), multiply(ma, eta)).between(
            -CUT, horizon
        )
        cycle, long_term = (
            result.errors_in_levels(values, result.analysis.deviation * np.sqrt(revision_variances(weights, horizons)))
            for values, weights in ((self.cycle, whole - slow), (self.long_term, slow))
        )
        return cycle * (100 if result.spec.log else 1), long_term


def business_cycle(result: Decomposition) -> BusinessCycle | None:
    spec = result.spec.cycle
    if spec is None or (spec.only_if_long and len(result.series) < LONG_ENOUGH[result.series.frequency]):
        return None
    return BusinessCycle(result, spec)
