"""The loops of the canonical decomposition and of Burman's (1980) exact Wiener-Kolmogorov filter."""

from __future__ import annotations

import cython
import numpy as np

from tramoseats.spec.series import Array

if not cython.compiled:
    from math import cos, fabs, pi
    from math import inf as INFINITY

    from tramoseats.kernels.arrays import Index, Matrix, Vector
    from tramoseats.kernels.least_squares import solve_normal_equations
    from tramoseats.kernels.linear import solve_augmented


def spectral_ratio(numerator: Vector, denominator: Vector, x: float) -> float:
    """Of two symmetric polynomials at the frequency whose cosine is x, by Clenshaw's rule. Infinite at a pole."""
    top, bottom = len(numerator) // 2, len(denominator) // 2
    upper = upper_before = lower = lower_before = 0.0
    for i in range(bottom):
        lower, lower_before = denominator[i] - lower_before + 2.0 * x * lower, lower
        if i < top:
            upper, upper_before = numerator[i] - upper_before + 2.0 * x * upper, upper
    for i in range(bottom, top):
        upper, upper_before = numerator[i] - upper_before + 2.0 * x * upper, upper
    divisor: float = denominator[bottom] + 2.0 * (x * lower - lower_before)
    if divisor <= 1e-11 * denominator[bottom]:
        return INFINITY
    dividend: float = numerator[top] + 2.0 * (x * upper - upper_before)
    return dividend / divisor


def golden_minimum(numerator: Vector, denominator: Vector, low: float, high: float) -> float:
    share = 0.3819660112501051
    best = low + share * (high - low)
    least = spectral_ratio(numerator, denominator, best)
    for _ in range(36):
        probe = best + share * (high - best) if high - best > best - low else best - share * (best - low)
        value = spectral_ratio(numerator, denominator, probe)
        if value < least:
            best, probe, least = probe, best, value
        if probe > best:
            high = probe
        else:
            low = probe
    return least


def spectral_minimum(numerator: Vector, denominator: Vector) -> float:
    """Over [0, π]: every dip of a grid that could hold the minimum is searched."""
    steps = 8 * max(len(numerator), len(denominator)) + 16
    grid: Matrix = np.empty((2, steps + 1))
    lowest: float = INFINITY
    for j in range(steps + 1):
        grid[0, j] = -cos(pi * j / steps)
        grid[1, j] = spectral_ratio(numerator, denominator, grid[0, j])
        lowest = min(lowest, grid[1, j])
    for j in range(steps + 1):
        left, right = max(j - 1, 0), min(j + 1, steps)
        rise = max(grid[1, left], grid[1, right]) - grid[1, j]
        if grid[1, j] <= min(grid[1, left], grid[1, right]) and grid[1, j] - 2.0 * rise <= lowest:
            lowest = min(lowest, golden_minimum(numerator, denominator, grid[0, left], grid[0, right]))
    return lowest


def extended_residuals(ma: Vector, values: Vector, regular: Index, period: Index) -> Array:
    """The solution a of ma(B) a = values with the least sum of squares. It begins as many periods earlier as the degree.

    As in the original, the responses to the first residuals at the MA's own lags are cut off below 1e-9.
    """
    degree = len(ma) - 1
    size = len(values) + degree
    # A column for the response to each of the first residuals, and a last one for the response to the values.
    responses: Matrix = np.zeros((size, degree + 1))
    gram: Matrix = np.zeros((degree + 1, degree + 1))
    for t in range(size):
        if t < degree:
            responses[t, t] = 1.0
        else:
            responses[t, degree] = values[t - degree]
            for lag in range(1, degree + 1):
                weight = ma[lag]
                if weight != 0.0:
                    for j in range(degree + 1):
                        responses[t, j] -= weight * responses[t - lag, j]
            for j in range(degree):
                cut = 1e-9 if j < regular or period <= j < period + regular else 1e-100
                if fabs(responses[t, j]) <= cut:
                    responses[t, j] = 0.0
        for i in range(degree + 1):
            weight = responses[t, i]
            if weight != 0.0:
                for j in range(i + 1):
                    gram[i, j] += weight * responses[t, j]
    first: Vector = np.array(gram[degree])
    solve_normal_equations(gram, degree, first)
    result = np.empty(size)
    out: Vector = result
    for t in range(size):
        total: float = responses[t, degree]
        for j in range(degree):
            total -= first[j] * responses[t, j]
        out[t] = total
    return result


def recursive_forecasts(
    ar: Vector, ma: Vector, constant: float, values: Vector, residuals: Vector, count: Index
) -> Array:
    """Continue ar(B) z = constant + ma(B) a with zero residuals."""
    result = np.empty(count)
    out: Vector = result
    for step in range(count):
        total: float = constant
        for lag in range(1, len(ar)):
            total -= ar[lag] * (out[step - lag] if lag <= step else values[len(values) + step - lag])
        for lag in range(step + 1, len(ma)):
            total += ma[lag] * residuals[len(residuals) + step - lag]
        out[step] = total
    return result


def divided_by_leads(ar: Vector, ma: Vector, values: Vector) -> Array:
    """The solution u of ma(F) u = values, given that ar(B) annihilates the last values and all later ones."""
    p, q = len(ar) - 1, len(ma) - 1
    known = len(values) - p
    system: Matrix = np.zeros((p + q, p + q + 1))
    for row in range(p):
        system[row, p + q] = values[known + row]
        for lag in range(q + 1):
            system[row, row + lag] = ma[lag]
    for row in range(q):
        for lag in range(p + 1):
            system[p + row, p + row - lag] = ar[lag]
    result = np.empty(len(values) + q)
    result[known:] = solve_augmented(system)
    out: Vector = result
    for t in range(known - 1, -1, -1):
        total: float = values[t]
        for lag in range(q, 0, -1):
            total -= ma[lag] * out[t + lag]
        out[t] = total
    return result[: len(values)]
