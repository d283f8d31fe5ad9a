"""Burman's (1980) residuals, likelihood and exact Wiener-Kolmogorov filter."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tramoseats.spec.model import Orders
from tramoseats.spec.series import Array

from .cython import compiled

if not compiled:
    from math import exp, fabs, log
    from math import inf as INFINITY

    from tramoseats.kernels.arrays import Flag, Index, Matrix, Readable, Vector
    from tramoseats.kernels.filters import add_differenced, divide_in_place, expand_into
    from tramoseats.kernels.least_squares import solve_normal_equations
    from tramoseats.kernels.linear import past_terms, solve_augmented, two_sided_split
    from tramoseats.kernels.scratch import as_array, scratch_matrix, scratch_vector

ORIGINAL_CUTOFF = 1e-9
UNDERFLOW_CUTOFF = 1e-100  # subnormal numbers are very slow


def residual_responses(ma: Vector, rows: Matrix, regular: Index, period: Index) -> Matrix:
    """Solutions a of ma(B) a = row: a column for the response to each of the first residuals, then one for each row.

    As in the original, the responses to the first residuals at the MA's own lags are cut off early.
    """
    degree = len(ma) - 1
    size = degree + rows.shape[1]
    columns = degree + rows.shape[0]
    responses: Matrix = scratch_matrix(size, columns)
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


def shortest_solutions(ma: Vector, rows: Matrix, regular: Index, period: Index) -> Matrix:
    """For each row, the solution a of ma(B) a = row with the least sum of squares. It is longer by the degree.

    It is what a regression of the row's response on the responses to the first residuals leaves.
    """
    degree = len(ma) - 1
    responses: Matrix = residual_responses(ma, rows, regular, period)
    size = responses.shape[0]
    columns = responses.shape[1]
    gram: Matrix = scratch_matrix(columns, columns)
    for t in range(size):
        for i in range(columns):
            weight = responses[t, i]
            if weight != 0.0:
                for j in range(i + 1):
                    gram[i, j] += weight * responses[t, j]
    residuals: Matrix = scratch_matrix(rows.shape[0], size)
    factor: Matrix = scratch_matrix(columns, columns)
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
    return residuals


def reversed_times(values: Vector, sign: float) -> Vector:
    out: Vector = scratch_vector(len(values))
    for t in range(len(values)):
        out[t] = sign * values[len(values) - 1 - t]
    return out


def extended_residuals(
    ar: Vector, ma: Vector, values: Vector, reversal_sign: float, regular: Index, period: Index
) -> tuple[Array, Array]:
    """The shortest a with ma(B) a = ar(B) values; and that of the values read backwards, which takes this sign."""
    if len(ma) == 0 or not 0 < len(ar) <= len(values) + 1:
        raise ValueError("both polynomials are needed, and a value for each AR lag")
    rows: Matrix = scratch_matrix(2, len(values) - len(ar) + 1)
    add_differenced(ar, values, rows[0])
    add_differenced(ar, reversed_times(values, reversal_sign), rows[1])
    residuals: Matrix = shortest_solutions(ma, rows, regular, period)
    return as_array(residuals[0]), as_array(residuals[1])


def lagged_products(values: Vector, count: Index) -> Matrix:
    """The lower triangle of K K', where the rows of K are the values delayed by 0..count-1 dates and cut at the end.

    Up a diagonal, each sum is the one before with one more term.
    """
    size = len(values)
    products: Matrix = scratch_matrix(count, count)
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
    response: Vector = scratch_vector(size)
    weights: Vector = scratch_vector(degree)  # of the rows of K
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


def estimation_residuals(
    centred: Vector, orders: Orders, period: Index, conditional: Flag, coefficients: Sequence[float]
) -> Array:
    """Those whose sum of squares SEATS minimises.

    If `conditional`, a in θ(B) a = φ(B) w, with zeros before the first. Otherwise its `likelihood_residuals`.
    """
    p: Index = orders.p
    bp: Index = orders.bp
    q: Index = orders.q
    bq: Index = orders.bq
    if min(p, bp, q, bq) < 0 or period < 1 or len(coefficients) != p + bp + q + bq or len(centred) <= p + bp * period:
        raise ValueError("a model needs a period, a coefficient for each order, and more values than AR lags")
    point: Vector = scratch_vector(len(coefficients))
    for j in range(len(point)):
        point[j] = coefficients[j]
    ar: Vector = scratch_vector(p + bp * period + 1)
    ma: Vector = scratch_vector(q + bq * period + 1)
    expand_into(point, 0, p, bp, period, ar)
    expand_into(point, p + bp, q, bq, period, ma)
    residuals: Vector = scratch_vector(len(centred) - len(ar) + 1)
    add_differenced(ar, centred, residuals)
    divide_in_place(ma, residuals, len(residuals))
    if conditional:
        return as_array(residuals)
    return likelihood_residuals(ma, residuals, len(centred))


def recursive_forecasts(
    ar: Vector, ma: Vector, constant: float, values: Readable, residuals: Vector, count: Index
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


def divided_by_leads(ar: Vector, ma: Vector, values: Vector) -> Vector:
    """The solution u of ma(F) u = values, given that ar(B) annihilates the last values and all later ones.

    Burman's (1980) device: p equations ma(F) u = values and q equations ar(B) u = 0 give the last p values of u and q
    beyond them. The rest follow backwards.
    """
    p = len(ar) - 1
    q = len(ma) - 1
    if p < 0 or q < 0 or len(values) < p:
        raise ValueError("two polynomials are needed, and a value for each AR lag")
    first_solved = len(values) - p
    system: Matrix = scratch_matrix(p + q, p + q + 1)
    for row in range(p):
        system[row, p + q] = values[first_solved + row]
        for lag in range(q + 1):
            system[row, row + lag] = ma[lag]
    for row in range(p, p + q):
        for lag in range(p + 1):
            system[row, row - lag] = ar[lag]
    last: Vector = solve_augmented(system)
    solution: Vector = scratch_vector(len(values) + q)
    for row in range(p + q):
        solution[first_solved + row] = last[row]
    for t in range(first_solved - 1, -1, -1):
        total: float = values[t]
        for lag in range(q, 0, -1):
            total -= ma[lag] * solution[t + lag]
        solution[t] = total
    return solution[: len(values)]


class TwoSidedFilter:
    """Filters with the denominator ma(B) ma(F), on values that go on at both ends as ar(B) dictates."""

    def __init__(self, ar: Vector, ma: Vector, values: Vector) -> None:
        self.ma = ma
        self.over_leads: Vector = divided_by_leads(ar, ma, values)
        self.over_lags: Vector = reversed_times(divided_by_leads(ar, ma, reversed_times(values, 1.0)), 1.0)

    def apply(self, numerator: Vector, past_degree: Index, first: Index, count: Index) -> Array:
        """At so many dates from `first`. The filter is split into a(B)/ma(B) and F b(F)/ma(F).

        The numerator runs from B^past_degree down through B⁰ to its highest power of F.
        """
        weights: Vector = two_sided_split(numerator, past_degree, self.ma, self.ma)
        lags = past_terms(past_degree, self.ma)
        leads = len(weights) - lags
        if first < lags - 1 or first + count + leads > len(self.over_leads):
            raise ValueError("each date needs a value at every lag and lead")
        result = np.empty(count)
        sums: Vector = result
        for t in range(first, first + count):
            behind: float = 0.0
            for lag in range(lags):
                behind += weights[lag] * self.over_lags[t - lag]
            ahead: float = 0.0
            for lead in range(leads, 0, -1):
                ahead += weights[lags + lead - 1] * self.over_leads[t + lead]
            sums[t - first] = behind + ahead
        return result


def sums_of_first_squares(values: Readable, counts: Readable, shift: Index) -> Array:
    """For each count, the sum of the squares of the first count + shift values, or of none if that is negative."""
    running: Vector = scratch_vector(len(values) + 1)
    total: float = 0.0
    for t in range(len(values)):
        total += values[t] * values[t]
        running[t + 1] = total
    result = np.empty(len(counts))
    sums: Vector = result
    for index in range(len(counts)):
        if not counts[index] + shift <= len(values):
            raise ValueError("there must be as many values as are counted")
        count: Index = int(max(counts[index] + shift, 0.0))
        sums[index] = running[count]
    return result
