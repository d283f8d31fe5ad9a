"""The second moments of each stationary component, of its estimator and of its estimate (Maravall 1987)."""

import math
from typing import NamedTuple

import numpy as np

from tramoseats.arima.polynomials import ONE, difference, multiply
from tramoseats.base.lazy import lazy
from tramoseats.diagnostics.residuals import Correlogram, centred, ratio
from tramoseats.seats.canonical import Name
from tramoseats.seats.estimators import CUT, Weights, autocovariances
from tramoseats.seats.result import Decomposition, ModelAnalysis
from tramoseats.spec.series import Array

LAGS = 1000
VANISHING = 1e-13
LEAST_SE, CRITICAL_T = 0.05, 2.6


def _normalized(covariances: Array) -> Array:
    """The variance, then the autocorrelations."""
    return np.concatenate((covariances[:1], covariances[1:] / (covariances[0] or 1.0)))


class Stationary:
    """A component once differenced. Each array holds the variance and then the autocorrelations up to `lags`."""

    def __init__(self, analysis: ModelAnalysis, name: Name, result: Decomposition | None) -> None:
        self._estimator, self.lags = analysis[name], max(analysis.model.period, 4)
        part, rest = self._estimator.component, self._estimator.rest
        self.component = _normalized(autocovariances(part.numerator, part.stationary_ar, self.lags + 1))
        numerator = multiply(part.numerator, part.numerator, rest.denominator)
        self._long = _normalized(
            autocovariances(numerator, multiply(part.stationary_ar, analysis.canonical.ma), LAGS + 1)
        )
        if part.variance**2 < VANISHING:
            self._long[1:] = 0.0
        self.estimator = self._long[: self.lags + 1]
        values = difference(result.raw.named(name)[: len(result.series)], part.differences) if result else ONE
        self.values = centred(values) / (analysis.deviation or 1.0)
        correlations = Correlogram.of(self.values, self.lags).correlations
        self.estimate = np.concatenate(([self.values @ self.values / len(values)], correlations))

    @lazy
    def correlations(self) -> Array:
        """The estimator's, at lags -LAGS..LAGS."""
        return np.concatenate((self._long[:0:-1], ONE, self._long[1:]))

    @lazy
    def errors(self) -> Array:
        """Of `estimate`, by Bartlett's formulas."""
        rho, variances = self.correlations, [2 * self.estimator[0] ** 2 * (self.correlations @ self.correlations)]
        for lag, own in enumerate(self.estimator[1:], 1):
            middle, before, after = rho[lag:-lag], rho[: -2 * lag], rho[2 * lag :]
            variances.append((1 + 2 * own**2) * (middle @ middle) + before @ after - 4 * own * (middle @ before))
        errors: Array = np.sqrt(np.abs(variances) / len(self.values))
        return errors

    def t(self, lag: int, floor: float = LEAST_SE) -> float:
        return ratio(self.estimate[lag] - self.estimator[lag], max(self.errors[lag], floor))

    @lazy
    def transformed_weights(self) -> Array:
        part, rest = self._estimator.component, self._estimator.rest
        weights = Weights(part.numerator, rest.ar, part.stationary_ar, self._estimator.ma).between(-CUT, CUT + 1)
        return np.fft.rfft(weights / (math.sqrt(abs(self.estimator[0])) or 1.0), 2048).view(float)


class CrossCorrelation(NamedTuple):
    estimator: float
    estimate: float
    error: float

    @property
    def t(self) -> float:
        return (self.estimate - self.estimator) / max(self.error, LEAST_SE)


def cross_correlation(one: Stationary, other: Stationary, count: int) -> CrossCorrelation:
    """`count` is the number of observations that the standard error assumes."""
    circular = np.fft.irfft(one.transformed_weights.view(complex) * other.transformed_weights.view(complex).conj())
    cross, r = np.concatenate((circular[-LAGS:], circular[: LAGS + 1])), float(circular[0])
    first, second = one.correlations, other.correlations
    variance = first @ second + cross @ cross[::-1] - 2 * r * (cross @ (first + second))
    variance += r * r * (cross @ cross + (first @ first + second @ second) / 2)
    common = min(len(one.values), len(other.values))
    left, right = centred(one.values[-common:]), centred(other.values[-common:])
    return CrossCorrelation(
        r, ratio(float(left @ right), math.sqrt((left @ left) * (right @ right))), math.sqrt(abs(variance) / count)
    )
