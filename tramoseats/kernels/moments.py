"""Sample moments and rank statistics. A series with no variation has zero correlations and normal shape."""

from __future__ import annotations

import cython
import numpy as np

from tramoseats.spec.series import Array

if not cython.compiled:
    from math import sqrt

    from tramoseats.kernels.arrays import Index, Vector


def lag_product(values: Vector, lag: Index) -> float:
    even = odd = 0.0
    t = lag
    while t + 1 < len(values):
        even += values[t] * values[t - lag]
        odd += values[t + 1] * values[t + 1 - lag]
        t += 2
    return even + odd + (values[t] * values[t - lag] if t < len(values) else 0.0)


def centred(values: Array) -> Array:
    result = np.array(values, dtype=float)
    out: Vector = result
    mean = 0.0
    for t in range(len(out)):
        mean += out[t]
    mean /= max(len(out), 1)
    for t in range(len(out)):
        out[t] -= mean
    return result


def autocorrelations(values: Vector, lags: Index) -> Array:
    """Lags 1..lags, about zero: no mean is removed."""
    result = np.zeros(lags)
    out: Vector = result
    total = lag_product(values, 0)
    if total > 0.0:
        for lag in range(1, lags + 1):
            out[lag - 1] = lag_product(values, lag) / total
    return result


def portmanteau(values: Vector, step: Index, count: Index, positive: bool) -> float:
    """The Ljung-Box sum over lags step, 2 step, ..., about zero; of the positive correlations only, if so asked."""
    size = len(values)
    total = lag_product(values, 0)
    statistic = 0.0
    for multiple in range(1, count + 1):
        lag = multiple * step
        if lag < size and total > 0.0:
            correlation = lag_product(values, lag) / total
            if correlation > 0.0 or not positive:
                statistic += correlation * correlation / (size - lag)
    return statistic * size * (size + 2.0)


def durbin_levinson(correlations: Vector) -> tuple[Array, Array]:
    """From lags 1..k: the partial autocorrelations, and the Yule-Walker AR polynomial."""
    partials, polynomial = np.zeros(len(correlations)), np.zeros(len(correlations) + 1)
    out: Vector = partials
    ar: Vector = polynomial
    ar[0] = variance = 1.0
    for step in range(1, len(correlations) + 1):
        if not variance > 0.0:
            break
        total = 0.0
        for lag in range(step):
            total += ar[lag] * correlations[step - lag - 1]
        partial = total / variance
        out[step - 1] = partial
        for lag in range(step // 2 + 1):
            low, high = ar[lag], ar[step - lag]
            ar[lag], ar[step - lag] = low - partial * high, high - partial * low
        variance *= 1.0 - partial * partial
    return partials, polynomial


def central_moments(values: Vector) -> tuple[float, float, float, float]:
    """Mean, variance, skewness and kurtosis, with the length as divisor."""
    size = max(len(values), 1)
    mean = second = third = fourth = 0.0
    for t in range(len(values)):
        mean += values[t]
    mean /= size
    for t in range(len(values)):
        second += (values[t] - mean) ** 2
    if not second > 0.0:
        return mean, 0.0, 0.0, 3.0
    deviation = sqrt(second / size)
    for t in range(len(values)):
        standardized = (values[t] - mean) / deviation
        third += standardized * standardized * standardized
        fourth += standardized * standardized * standardized * standardized
    return mean, second / size, third / size, fourth / size


def friedman_statistic(values: Vector, period: Index, correct_ties: bool) -> float:
    """On the last complete blocks of `period` values; ties share their average rank."""
    blocks = len(values) // period
    first = len(values) - blocks * period
    between = within = 0.0
    for position in range(period):
        total = 0.0
        for block in range(blocks):
            start = first + block * period
            own = values[start + position]
            balance: Index = 0
            for other in range(period):
                balance += 1 if own > values[start + other] else -1 if own < values[start + other] else 0
            total += balance / 2.0
            within += balance * balance / 4.0
        between += total * total
    if not correct_ties:
        within = blocks * period * (period * period - 1) / 12.0
    return between * (period - 1) / within if within > 0.0 else 0.0
