"""Tests of randomness and normality."""

import math
from typing import NamedTuple

import numpy as np

from tramoseats.kernels.distributions import chi_square_tail
from tramoseats.kernels.moments import autocorrelations, central_moments, durbin_levinson, portmanteau
from tramoseats.kernels.moments import centred as centred
from tramoseats.spec.series import Array


class Test(NamedTuple):
    statistic: float
    p_value: float


def ratio(numerator: float, denominator: float) -> float:
    """0 where a perfect fit leaves nothing to divide by."""
    return float(numerator / denominator) if denominator else 0.0


def chi_square(statistic: float, freedom: int) -> Test:
    return Test(statistic, chi_square_tail(statistic, freedom))


def default_lags(frequency: int) -> int:
    return 24 if frequency >= 12 else 8 if frequency == 1 else 4 * frequency


def longest_lag(size: int) -> int:
    """The whole dozens in half of a series' length: TRAMO reports no autocorrelation beyond."""
    return max(size // 24 * 12, 12)


def ljung_box(values: Array, lags: int, coefficients: int) -> Test:
    """Autocorrelations are about zero."""
    return chi_square(portmanteau(values, 1, lags, False), lags - coefficients)


class Moments(NamedTuple):
    count: int  # type: ignore[assignment]
    mean: float
    variance: float
    skewness: float
    kurtosis: float

    @classmethod
    def of(cls, values: Array) -> "Moments":
        return cls(max(len(values), 1), *central_moments(values))

    @property
    def mean_se(self) -> float:
        return math.sqrt(self.variance / self.count)

    @property
    def mean_t(self) -> float:
        return ratio(self.mean, self.mean_se)

    @property
    def skewness_se(self) -> float:
        return math.sqrt(6 / self.count)

    @property
    def kurtosis_se(self) -> float:
        return math.sqrt(24 / self.count)

    @property
    def skewness_t(self) -> float:
        return self.skewness / self.skewness_se

    @property
    def kurtosis_t(self) -> float:
        return (self.kurtosis - 3) / self.kurtosis_se

    @property
    def normality(self) -> Test:
        return chi_square(self.skewness_t**2 + self.kurtosis_t**2, 2)


def doornik_hansen(moments: Moments) -> float:
    """Their small-sample normality statistic, a chi-square with two degrees of freedom (Doornik and Hansen 2008)."""
    n, b1 = max(moments.count, 8), moments.skewness**2
    beta = 3 * (n * n + 27 * n - 70) * (n + 1) * (n + 3) / ((n - 2) * (n + 5) * (n + 7) * (n + 9))
    omega = math.sqrt(2 * (beta - 1)) - 1
    y = moments.skewness * math.sqrt((omega - 1) * (n + 1) * (n + 3) / (12 * (n - 2)))
    skew = math.asinh(y) / math.sqrt(math.log(omega) / 2)
    common = (n + 5) * (n + 7) / (6 * (n - 3) * (n + 1) * (n * n + 15 * n - 4))
    alpha = common * ((n - 2) * (n * n + 27 * n - 70) + b1 * (n - 7) * (n * n + 2 * n - 5))
    chi = (moments.kurtosis - 1 - b1) * common * (n**3 + 37 * n * n + 11 * n - 313)
    kurt = (math.cbrt(chi / (2 * alpha)) - 1 + 1 / (9 * alpha)) * math.sqrt(9 * alpha)
    return skew**2 + kurt**2


class Runs(NamedTuple):
    above: int
    below: int
    runs: int
    t: float  # with the expected number of runs cut to a whole one, as in TRAMO's report
    exact_t: float


def runs_about_median(values: Array) -> Runs:
    size, ordered = len(values), np.sort(values)
    signs = values >= (ordered[size // 2] + ordered[(size - 1) // 2]) / 2
    above, runs = int(signs.sum()), 1 + int((signs[1:] != signs[:-1]).sum())
    pairs = 2 * above * (size - above)
    variance = ratio(pairs * (pairs - size), size * size * (size - 1))
    deviation = math.sqrt(max(variance, 0.0))
    return Runs(
        above, size - above, runs, *(ratio(runs - 1 - mean, deviation) for mean in (pairs // size, pairs / size))
    )


class Correlogram(NamedTuple):
    """Of `count` values, from lag 1."""

    correlations: Array
    count: int  # type: ignore[assignment]

    @classmethod
    def of(cls, values: Array, lags: int) -> "Correlogram":
        return cls(autocorrelations(np.ascontiguousarray(values), lags), max(len(values), 1))

    @property
    def white_noise_se(self) -> Array:
        return np.full(len(self.correlations), self.count**-0.5)

    @property
    def bartlett_se(self) -> Array:
        squares = self.correlations**2
        return np.sqrt((1 + 2 * (np.cumsum(squares) - squares)) / self.count)

    @property
    def partial(self) -> "Correlogram":
        return Correlogram(durbin_levinson(self.correlations)[0], self.count)

    @property
    def cumulative_q(self) -> Array:
        remaining = np.maximum(self.count - np.arange(1, len(self.correlations) + 1), 1)
        return self.count * (self.count + 2) * np.cumsum(self.correlations**2 / remaining)

    def q_p_values(self, coefficients: int) -> list[float]:
        """-1 where there are no degrees of freedom."""
        lags = enumerate(self.cumulative_q.tolist(), 1)
        return [chi_square_tail(q, lag - coefficients) if lag > coefficients else -1.0 for lag, q in lags]
