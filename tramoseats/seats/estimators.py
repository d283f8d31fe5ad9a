"""A component's minimum mean squared error estimator, and its errors (Maravall 1995).

The series follows φ(B) x = θ(B) a, and the component φc(B) c = θc(B) e with Var(e) = Vc. The rest of the series, x - c,
has the polynomials φr and θr and the variance Vr. F is 1/B, and variances are in units of Var(a).

A horizon h is 0 for the last observation, negative for earlier ones and positive for forecasts.
"""

from functools import lru_cache

import numpy as np

from tramoseats.arima.polynomials import multiply
from tramoseats.base.lazy import lazy
from tramoseats.kernels.extraction import sums_of_first_squares
from tramoseats.kernels.filters import expansion
from tramoseats.kernels.linear import split_two_sided
from tramoseats.kernels.moments import extremes
from tramoseats.seats.canonical import Component
from tramoseats.spec.series import Array

CUT = 550  # the original's sums stop at this many future innovations


def autocovariances(numerator: Array, polynomial: Array, count: int) -> Array:
    """Lags 0..count-1 of the spectrum with this symmetric numerator over polynomial(B) polynomial(F)."""
    one_side, _ = split_two_sided(numerator, len(numerator) // 2, polynomial, polynomial)
    return expansion(one_side, polynomial, count)


class Weights:
    """ξ(j), the weight in an estimator of the innovation of j periods ago.

    ξ(B, F) = numerator(B, F) other_ar(F) / (ar(B) ma(F)), which is split as past(B)/ar(B) + F future(F)/ma(F).
    """

    def __init__(self, numerator: Array, other_ar: Array, ar: Array, ma: Array) -> None:
        self.ar = ar
        self.ma = ma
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
    """R(h) = Σ ξ(j)² over -CUT ≤ j < h: the innovations that are still to come. `weights` starts at ξ(-CUT)."""
    return sums_of_first_squares(weights, np.asarray(horizons, float), shift=CUT)


@lru_cache
def table_horizons(size: int, middle: int) -> Array:
    """The horizon that the original gives each observation: the first half of the sample mirrors the second. Shared."""
    times = np.arange(1, size + 1)
    return np.where(times >= middle, times, size + 1 - times) - 2.0 * middle


class Estimator:
    """Of `component`, in a series that adds `rest` to it and has the MA polynomial `ma`."""

    def __init__(self, component: Component, rest: Component, ma: Array) -> None:
        self.component = component
        self.rest = rest
        self.ma = ma
        self._cut_weights: Array | None = None  # from ξ(-CUT)

    @lazy
    def weights(self) -> Weights:
        """ξ(B, F) = Vc θc(B) θc(F) φr(F) / (φc(B) θ(F))."""
        return Weights(self.component.numerator, self.rest.ar, self.component.ar, self.ma)

    @lazy
    def filter_numerator(self) -> Array:
        """Vc |θc φr|². Over |θ|² it is the Wiener-Kolmogorov filter ν(B, F)."""
        return multiply(self.component.numerator, self.rest.denominator)

    @lazy
    def concurrent_numerator(self) -> Array:
        """Over θ(B) it is the filter for the last observation, (ξ(0) + ξ(1) B + ...) φ(B)/θ(B)."""
        return np.convolve(self.weights.past, self.rest.ar)

    def filter_weights(self, count: int) -> Array:
        """Of the Wiener-Kolmogorov filter, from its centre outwards."""
        return autocovariances(self.filter_numerator, self.ma, count)

    def final_error(self, count: int) -> Array:
        """The autocovariances of the error that never goes away, whose spectrum is Vc Vr |θc θr / θ|² (Pierce 1979)."""
        return autocovariances(multiply(self.component.numerator, self.rest.numerator), self.ma, count)

    @lazy
    def final_variance(self) -> float:
        return max(float(self.final_error(1)[0]), 0.0)

    def revision_variance(self, horizons: Array) -> Array:
        """R(h). The weights are kept for the next call, as far as the furthest horizon yet asked for."""
        _, latest = extremes(np.asarray(horizons, float))
        furthest = int(max(latest, 0))
        if self._cut_weights is None or len(self._cut_weights) < CUT + furthest:
            self._cut_weights = self.weights.between(-CUT, furthest)
        return revision_variances(self._cut_weights, horizons)

    def total_variance(self, horizons: Array) -> Array:
        """The final error and the revision are uncorrelated (Pierce 1980)."""
        return self.final_variance + self.revision_variance(horizons)
