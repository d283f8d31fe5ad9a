"""Sample moments and rank statistics. A series with no variation has zero correlations and normal shape."""

from __future__ import annotations

import numpy as np

from tramoseats.spec.series import Array

from .cython import compiled

if not compiled:
    from math import copysign, fabs, log10, sqrt
    from math import inf as INFINITY

    from tramoseats.kernels.arrays import Index, Matrix, Readable, Vector

NORMAL_KURTOSIS = 3.0


def lag_product(values: Vector, lag: Index) -> float:
    """Σ values[t] values[t - lag]. Four sums let the processor overlap the additions."""
    remainder = lag + max(len(values) - lag, 0) // 4 * 4  # where the whole fours end
    a: float = 0.0
    b: float = 0.0
    c: float = 0.0
    d: float = 0.0
    for t in range(lag, remainder, 4):
        a += values[t] * values[t - lag]
        b += values[t + 1] * values[t + 1 - lag]
        c += values[t + 2] * values[t + 2 - lag]
        d += values[t + 3] * values[t + 3 - lag]
    for t in range(remainder, len(values)):
        a += values[t] * values[t - lag]
    return (a + c) + (b + d)


def has_nan(values: Array) -> bool:
    numbers: Readable = np.asarray(values, float)
    for t in range(len(numbers)):  # noqa: SIM110 (a generator would not be compiled to a plain loop)
        if numbers[t] != numbers[t]:
            return True
    return False


def extremes(values: Readable) -> tuple[float, float]:
    """The least and the greatest, in a fifth of numpy's time. Both are NaN if a value is."""
    least: float = INFINITY
    greatest: float = -INFINITY
    for t in range(len(values)):
        value: float = values[t]
        if value != value:
            return value, value
        least = min(least, value)
        greatest = max(greatest, value)
    return least, greatest


def largest_size(values: Readable) -> float:
    """The greatest absolute value that is not NaN; 0 if there is none."""
    largest: float = 0.0
    for t in range(len(values)):
        if fabs(values[t]) > largest:
            largest = fabs(values[t])
    return largest


def average(values: Readable) -> float:
    """In a quarter of numpy's time."""
    total: float = 0.0
    for t in range(len(values)):
        total += values[t]
    return total / max(len(values), 1)


def clipped(values: Readable, limit: float) -> Array:
    """To within ±limit. NaN stays."""
    result = np.empty(len(values))
    out: Vector = result
    for t in range(len(values)):
        out[t] = values[t]
        if fabs(values[t]) > limit:
            out[t] = copysign(limit, values[t])
    return result


def centred(values: Array) -> Array:
    result = np.array(values, dtype=float)
    out: Vector = result
    mean = average(out)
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
    """n (n + 2) Σ r_k² / (n - k) over k = step, 2 step, ... (Ljung and Box 1978), with r_k taken about zero.

    If `positive`, negative correlations are left out.
    """
    if step < 1:
        raise ValueError("the step between lags must be at least 1")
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
    """From lags 1..k: the partial autocorrelations, and the Yule-Walker AR polynomial (Durbin 1960)."""
    partials = np.zeros(len(correlations))
    polynomial = np.zeros(len(correlations) + 1)
    out: Vector = partials
    ar: Vector = polynomial
    ar[0] = 1.0
    variance: float = 1.0  # of the prediction error, over that of the series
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


def reciprocal_decibels(cosines: Matrix, sines: Matrix, polynomial: Vector, floor: float) -> Array:
    """10 log₁₀ of 1 / (floor + |polynomial(exp(iω))|²). Each ω has a row of cos kω, and one of sin kω."""
    if not (cosines.shape[0] == sines.shape[0] and cosines.shape[1] == sines.shape[1] == len(polynomial)):
        raise ValueError("each frequency and lag needs a cosine and a sine")
    result = np.empty(cosines.shape[0])
    decibels: Vector = result
    for row in range(cosines.shape[0]):
        real: float = 0.0
        imaginary: float = 0.0
        for lag in range(len(polynomial)):
            real += cosines[row, lag] * polynomial[lag]
            imaginary += sines[row, lag] * polynomial[lag]
        decibels[row] = -10.0 * log10(real * real + imaginary * imaginary + floor)
    return result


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
        return mean, 0.0, 0.0, NORMAL_KURTOSIS
    deviation = sqrt(second / size)
    for t in range(len(values)):
        standardized = (values[t] - mean) / deviation
        third += standardized * standardized * standardized
        fourth += standardized * standardized * standardized * standardized
    return mean, second / size, third / size, fourth / size


def friedman_statistic(values: Vector, period: Index, correct_ties: bool) -> float:
    """Friedman's (1937) statistic on the last complete blocks of `period` values; ties share their average rank.

    With r the ranks less their mean, it is (period - 1) Σ_positions (Σ_blocks r)² / Σ r².
    """
    if period < 1:
        raise ValueError("the period must be at least 1")
    blocks = len(values) // period
    first = len(values) - blocks * period
    between = within = 0.0
    for position in range(period):
        total = 0.0
        for block in range(blocks):
            start = first + block * period
            own = values[start + position]
            below: Index = 0
            above: Index = 0
            for other in range(start, start + period):
                below += 1 if values[other] < own else 0
                above += 1 if values[other] > own else 0
            centred_rank = (below - above) / 2.0
            total += centred_rank
            within += centred_rank * centred_rank
        between += total * total
    if not correct_ties:  # Σ r² as it is without ties
        within = blocks * period * (period * period - 1) / 12.0
    return between * (period - 1) / within if within > 0.0 else 0.0
