"""The loops of the canonical decomposition, and of Burman's (1980) likelihood and exact Wiener-Kolmogorov filter."""

from __future__ import annotations

import numpy as np

from tramoseats.spec.series import Array

from .cython import compiled

if not compiled:
    from math import cos, exp, fabs, log, pi
    from math import inf as INFINITY

    from tramoseats.kernels.arrays import Flag, Index, Matrix, Vector
    from tramoseats.kernels.least_squares import solve_normal_equations
    from tramoseats.kernels.linear import solve_augmented

POLE = 1e-11  # a denominator below this share of its central coefficient counts as zero
GOLDEN_SHARE = 0.3819660112501051  # (3 - √5) / 2
GOLDEN_STEPS = 36
GRID_STEPS_PER_TERM = 8
EXTRA_GRID_STEPS = 16
ORIGINAL_CUTOFF = 1e-9
UNDERFLOW_CUTOFF = 1e-100  # subnormal numbers are very slow


def cosine_sum(symmetric: Vector, x: float) -> float:
    """c₀ + 2 Σ c_k cos kω at x = cos ω, by Clenshaw's (1955) rule: b_k = c_k - b_(k+2) + 2x b_(k+1)."""
    centre = len(symmetric) // 2
    latest: float = 0.0
    before: float = 0.0
    for i in range(centre):
        latest, before = symmetric[i] - before + 2.0 * x * latest, latest
    total: float = symmetric[centre] + 2.0 * (x * latest - before)
    return total


def spectral_ratio(numerator: Vector, denominator: Vector, x: float) -> float:
    """Of two symmetric polynomials at the frequency whose cosine is x. Infinite at a pole."""
    divisor = cosine_sum(denominator, x)
    if divisor <= POLE * denominator[len(denominator) // 2]:
        return INFINITY
    return cosine_sum(numerator, x) / divisor


def golden_minimum(numerator: Vector, denominator: Vector, low: float, high: float) -> float:
    """The least ratio between two cosines, by golden-section search (Kiefer 1953)."""
    best = low + GOLDEN_SHARE * (high - low)
    least = spectral_ratio(numerator, denominator, best)
    for _ in range(GOLDEN_STEPS):
        farther_end = high if high - best > best - low else low
        probe = best + GOLDEN_SHARE * (farther_end - best)
        value = spectral_ratio(numerator, denominator, probe)
        if value < least:
            least = value
            best, probe = probe, best
        if probe > best:
            high = probe
        else:
            low = probe
    return least


def spectral_minimum(numerator: Vector, denominator: Vector) -> float:
    """The least ratio of two symmetric polynomials over [0, π]: every dip of a grid that could hold it is searched."""
    if len(numerator) % 2 == 0 or len(denominator) % 2 == 0:
        raise ValueError("a symmetric polynomial has an odd number of coefficients")
    steps = GRID_STEPS_PER_TERM * max(len(numerator), len(denominator)) + EXTRA_GRID_STEPS
    cosines: Vector = np.empty(steps + 1)
    ratios: Vector = np.empty(steps + 1)
    lowest: float = INFINITY
    for j in range(steps + 1):
        cosines[j] = -cos(pi * j / steps)
        ratios[j] = spectral_ratio(numerator, denominator, cosines[j])
        lowest = min(lowest, ratios[j])
    for j in range(steps + 1):
        left = max(j - 1, 0)
        right = min(j + 1, steps)
        is_dip: Flag = ratios[j] <= min(ratios[left], ratios[right])
        rise = max(ratios[left], ratios[right]) - ratios[j]
        if is_dip and ratios[j] - 2.0 * rise <= lowest:
            lowest = min(lowest, golden_minimum(numerator, denominator, cosines[left], cosines[right]))
    return lowest


def residual_responses(ma: Vector, rows: Matrix, regular: Index, period: Index) -> Matrix:
    """Solutions a of ma(B) a = row: a column for the response to each of the first residuals, then one for each row.

    As in the original, the responses to the first residuals at the MA's own lags are cut off early.
    """
    degree = len(ma) - 1
    size = degree + rows.shape[1]
    columns = degree + rows.shape[0]
    responses: Matrix = np.zeros((size, columns))
    for t in range(degree):
        responses[t, t] = 1.0
    for t in range(degree, size):
        for row in range(rows.shape[0]):
            responses[t, degree + row] = rows[row, t - degree]
        for lag in range(1, degree + 1):
            weight = ma[lag]
            if weight != 0.0:
                for j in range(columns):
                    responses[t, j] -= weight * responses[t - lag, j]
        for j in range(degree):
            own_lag: Flag = j < regular or period <= j < period + regular
            cutoff = ORIGINAL_CUTOFF if own_lag else UNDERFLOW_CUTOFF
            if fabs(responses[t, j]) <= cutoff:
                responses[t, j] = 0.0
    return responses


def extended_residuals(ma: Vector, rows: Matrix, regular: Index, period: Index) -> Array:
    """For each row, the solution a of ma(B) a = row with the least sum of squares. It is longer by the degree.

    It is what a regression of the row's response on the responses to the first residuals leaves.
    """
    if len(ma) == 0:
        raise ValueError("the polynomial is empty")
    degree = len(ma) - 1
    responses: Matrix = residual_responses(ma, rows, regular, period)
    size = responses.shape[0]
    columns = responses.shape[1]
    gram: Matrix = np.zeros((columns, columns))
    for t in range(size):
        for i in range(columns):
            weight = responses[t, i]
            if weight != 0.0:
                for j in range(i + 1):
                    gram[i, j] += weight * responses[t, j]
    result = np.empty((rows.shape[0], size))
    residuals: Matrix = result
    factor: Matrix = np.empty((columns, columns))
    for row in range(rows.shape[0]):
        for i in range(degree):  # a solution overwrites its equations
            for j in range(degree):
                factor[i, j] = gram[i, j]
        coefficients: Vector = gram[degree + row]
        solve_normal_equations(factor, degree, coefficients)
        for t in range(size):
            total: float = responses[t, degree + row]
            for j in range(degree):
                total -= coefficients[j] * responses[t, j]
            residuals[row, t] = total
    return result


def lagged_products(values: Vector, count: Index) -> Matrix:
    """The lower triangle of K K', where the rows of K are the values delayed by 0..count-1 dates and cut at the end.

    Up a diagonal, each sum is the one before with one more term.
    """
    size = len(values)
    products: Matrix = np.empty((count, count))
    for gap in range(count):
        total: float = 0.0
        for t in range(size - gap):
            total += values[t] * values[t + gap]
            delay = size - 1 - t  # at which this term is the last
            if delay < count:
                products[delay, delay - gap] = total
    return products


def likelihood_residuals(ma: Vector, conditional: Vector, observations: Index) -> Array:
    """From the solution of ma(B) a = u that starts from zeros, a vector whose sum of squares is u'Ω⁻¹u |Ω|^(1/N).

    Ω is the MA part's covariance, and N the number of observations. The solutions differ by combinations of the rows of
    K, the lags of the impulse response of 1/ma(B). The shortest has the sum of squares u'Ω⁻¹u, and |Ω| = |KK'|.
    The vector is infinite if KK' is singular within rounding.
    """
    if len(ma) == 0 or observations < 1:
        raise ValueError("a polynomial and an observation are needed")
    degree = len(ma) - 1
    size = degree + len(conditional)
    vectors: Matrix = np.zeros((2, size + 1))
    response: Vector = vectors[0, :size]
    weights: Vector = vectors[1]  # of the rows of K
    for t in range(size):
        total: float = 1.0 if t == 0 else 0.0
        for lag in range(min(t, degree), 0, -1):
            total -= ma[lag] * response[t - lag]
        response[t] = total if fabs(total) > UNDERFLOW_CUTOFF else 0.0
    for t in range(degree, size):
        for lag in range(degree):
            weights[lag] += response[t - lag] * conditional[t - degree]
    products: Matrix = lagged_products(response, degree)
    if not solve_normal_equations(products, degree, weights):
        return np.full(size, INFINITY)
    result = np.zeros(size)
    shortest: Vector = result
    for t in range(degree, size):
        shortest[t] = conditional[t - degree]
    log_root: float = 0.0  # of the determinant, from Cholesky's factor
    for lag in range(degree):
        log_root += log(products[lag, lag])
        weight = weights[lag]
        for t in range(lag, size):
            shortest[t] -= weight * response[t - lag]
    factor = exp(log_root / observations)
    for t in range(size):
        shortest[t] *= factor
    return result


def recursive_forecasts(
    ar: Vector, ma: Vector, constant: float, values: Vector, residuals: Vector, count: Index
) -> Array:
    """Continue ar(B) z = constant + ma(B) a with zero residuals (Box and Jenkins 1970, chapter 5)."""
    if len(values) < len(ar) - 1 or len(residuals) < len(ma) - 1:
        raise ValueError("a forecast needs a value for each AR lag and a residual for each MA lag")
    result = np.empty(count)
    forecasts: Vector = result
    for step in range(count):
        total: float = constant
        for lag in range(1, len(ar)):
            if lag <= step:
                total -= ar[lag] * forecasts[step - lag]
            else:
                total -= ar[lag] * values[len(values) + step - lag]
        for lag in range(step + 1, len(ma)):
            total += ma[lag] * residuals[len(residuals) + step - lag]
        forecasts[step] = total
    return result


def divided_by_leads(ar: Vector, ma: Vector, values: Vector) -> Array:
    """The solution u of ma(F) u = values, given that ar(B) annihilates the last values and all later ones.

    Burman's (1980) device: p equations ma(F) u = values and q equations ar(B) u = 0 give the last p values of u and q
    beyond them. The rest follow backwards.
    """
    p = len(ar) - 1
    q = len(ma) - 1
    if p < 0 or q < 0 or len(values) < p:
        raise ValueError("two polynomials are needed, and a value for each AR lag")
    first_solved = len(values) - p
    system: Matrix = np.zeros((p + q, p + q + 1))
    for row in range(p):
        system[row, p + q] = values[first_solved + row]
        for lag in range(q + 1):
            system[row, row + lag] = ma[lag]
    for row in range(p, p + q):
        for lag in range(p + 1):
            system[row, row - lag] = ar[lag]
    result = np.empty(len(values) + q)
    result[first_solved:] = solve_augmented(system)
    solution: Vector = result
    for t in range(first_solved - 1, -1, -1):
        total: float = values[t]
        for lag in range(q, 0, -1):
            total -= ma[lag] * solution[t + lag]
        solution[t] = total
    return result[: len(values)]


def two_sided_sums(past: Vector, lagged: Vector, future: Vector, led: Vector, first: Index, count: Index) -> Array:
    """past(B) lagged + F future(F) led, at so many dates from `first`."""
    if first < 0 or first < len(past) - 1 or first + count > len(lagged) or first + count + len(future) > len(led):
        raise ValueError("each date needs a value at every lag and lead")
    result = np.empty(count)
    sums: Vector = result
    for t in range(first, first + count):
        behind: float = 0.0
        for lag in range(len(past)):
            behind += past[lag] * lagged[t - lag]
        ahead: float = 0.0
        for lead in range(len(future), 0, -1):
            ahead += future[lead - 1] * led[t + lead]
        sums[t - first] = behind + ahead
    return result


def running_squares(values: Vector) -> Array:
    """The sums of the squares of the first 0, 1, 2, ... values."""
    result = np.empty(len(values) + 1)
    sums: Vector = result
    total: float = 0.0
    sums[0] = total
    for t in range(len(values)):
        total += values[t] * values[t]
        sums[t + 1] = total
    return result
