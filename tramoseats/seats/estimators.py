"""A component's estimator and its errors (Maravall 1995). Variances are in units of the series' innovation variance.

A horizon h is 0 for the last observation, negative for earlier ones and positive for forecasts.
"""

import numpy as np

from tramoseats.arima.polynomials import multiply
from tramoseats.base.lazy import lazy
from tramoseats.kernels.filters import expansion
from tramoseats.kernels.linear import split_two_sided
from tramoseats.seats.canonical import Component
from tramoseats.spec.series import Array

CUT = 550  # the original's sums stop at this many future innovations


def autocovariances(numerator: Array, polynomial: Array, count: int) -> Array:
    """Lags 0..count-1 of the spectrum with this symmetric numerator over polynomial(B) polynomial(F)."""
    return expansion(split_two_sided(numerator, len(numerator) // 2, polynomial, polynomial)[0], polynomial, count)


class Weights:
    """ξ(j), the weight of the innovation of j periods ago: past(B)/ar(B) + F future(F)/ma(F)."""

    def __init__(self, numerator: Array, other_ar: Array, ar: Array, ma: Array) -> None:
        self.ar, self.ma = ar, ma
        self.past, self.future = split_two_sided(multiply(numerator, other_ar), len(numerator) // 2, ar, ma)

    def on_past(self, count: int) -> Array:
        """ξ(0), ξ(1), ..."""
        return expansion(self.past, self.ar, count)

    def on_future(self, count: int) -> Array:
        """ξ(-1), ξ(-2), ..."""
        return expansion(self.future, self.ma, count)

    def between(self, first: int, stop: int) -> Array:
        """ξ(first), ..., ξ(stop - 1), for first ≤ 0 ≤ stop."""
        return np.concatenate((self.on_future(-first)[::-1], self.on_past(stop)))


def revision_variances(weights: Array, horizons: Array) -> Array:
    """From the weights of the innovations that are still to come, given from ξ(-CUT) on."""
    totals: Array = np.concatenate(([0.0], (weights * weights).cumsum()))
    variances: Array = totals[np.maximum(horizons + CUT, 0).astype(int)]
    return variances


def table_horizons(size: int, middle: int) -> Array:
    """The horizon that the original gives each observation: the first half of the sample mirrors the second."""
    times = np.arange(1, size + 1)
    return np.where(times >= middle, times, size + 1 - times) - 2.0 * middle


class Estimator:
    def __init__(self, component: Component, rest: Component, ma: Array) -> None:
        self.component, self.rest, self.ma = component, rest, ma

    @lazy
    def weights(self) -> Weights:
        return Weights(self.component.numerator, self.rest.ar, self.component.ar, self.ma)

    def filter_weights(self, count: int) -> Array:
        """Of the Wiener-Kolmogorov filter, from its centre outwards."""
        return autocovariances(multiply(self.component.numerator, self.rest.denominator), self.ma, count)

    def final_error(self, count: int) -> Array:
        """The autocovariances of the error that never goes away."""
        return autocovariances(multiply(self.component.numerator, self.rest.numerator), self.ma, count)

    @lazy
    def final_variance(self) -> float:
        return max(float(self.final_error(1)[0]), 0.0)

    @lazy
    def _future_weights(self) -> Array:
        return self.weights.between(-CUT, 0)

    def revision_variance(self, horizons: Array) -> Array:
        weights = np.concatenate((self._future_weights, self.weights.on_past(int(horizons.max(initial=0)))))
        return revision_variances(weights, horizons)

    def total_variance(self, horizons: Array) -> Array:
        return self.final_variance + self.revision_variance(horizons)
