"""Rational filters and products of polynomials, whose coefficients run from B⁰ up."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tramoseats.spec.series import Array

from .cython import compiled

if not compiled:
    from tramoseats.kernels.arrays import Index, Matrix, Readable, Vector
    from tramoseats.kernels.scratch import as_array, scratch_vector

ONE = np.ones(1)


def divide_in_place(denominator: Vector, values: Vector, size: Index) -> None:
    """The first `size` values over denominator(B). Oldest lag first: only the last term waits for the previous value."""
    degree = len(denominator) - 1
    for t in range(1, size):
        total = values[t]
        for lag in range(min(t, degree), 0, -1):
            total -= denominator[lag] * values[t - lag]
        values[t] = total


def multiply_into(polynomial: Vector, values: Vector, out: Vector) -> None:
    """out[t] = Σ polynomial[j] values[t - j], with zeros before the values."""
    size = len(values)
    for t in range(size):
        out[t] = 0.0
    for lag in range(len(polynomial)):
        weight = polynomial[lag]
        if weight != 0.0:
            for t in range(lag, size):
                out[t] += weight * values[t - lag]


def filter_into(numerator: Vector, denominator: Vector, values: Vector, out: Vector) -> None:
    multiply_into(numerator, values, out)
    divide_in_place(denominator, out, len(values))


def rational_filter(numerator: Vector, denominator: Vector, values: Vector) -> Array:
    """numerator(B)/denominator(B) applied to `values`, with zeros before them. The denominator starts with 1."""
    out = np.empty(len(values))
    filter_into(numerator, denominator, values, out)
    return out


def expansion(numerator: Vector, denominator: Vector, count: Index) -> Array:
    """The first `count` coefficients of numerator(B)/denominator(B). The denominator starts with 1."""
    out = np.zeros(count)
    weights: Vector = out
    for t in range(min(count, len(numerator))):
        weights[t] = numerator[t]
    divide_in_place(denominator, weights, count)
    return out


def product_of(one: Vector, other: Vector) -> Vector:
    if len(one) == 0 or len(other) == 0:
        raise ValueError("a polynomial is empty")
    out: Vector = scratch_vector(len(one) + len(other) - 1)
    for i in range(len(one)):
        weight = one[i]
        if weight != 0.0:
            for j in range(len(other)):
                out[i + j] += weight * other[j]
    return out


def multiply(*polynomials: Array) -> Array:
    """The product of short polynomials, without the cost of a call to numpy's. A lone one that is not `ONE` is itself."""
    factors = [polynomial for polynomial in polynomials if polynomial is not ONE]
    if len(factors) <= 1:
        return factors[0] if factors else ONE
    product: Vector = factors[0]
    for index in range(1, len(factors)):
        product = product_of(product, factors[index])
    return as_array(product)


def gain_of(polynomial: Vector) -> Vector:
    degree = len(polynomial) - 1
    if degree < 0:
        raise ValueError("the polynomial is empty")
    out: Vector = scratch_vector(2 * degree + 1)
    for lag in range(degree + 1):
        total = 0.0
        for i in range(degree + 1 - lag):
            total += polynomial[i] * polynomial[i + lag]
        out[degree - lag] = out[degree + lag] = total
    return out


def squared_gain(polynomial: Array) -> Array:
    """p(B) p(F): a symmetric polynomial, from its most negative power up."""
    if polynomial is ONE:
        return ONE
    return as_array(gain_of(np.ascontiguousarray(polynomial, float)))


def symmetric_sum(one: Vector, other: Vector, weight: float) -> Vector:
    out: Vector = scratch_vector(max(len(one), len(other)))
    for i in range(len(one)):
        out[(len(out) - len(one)) // 2 + i] = one[i]
    for i in range(len(other)):
        out[(len(out) - len(other)) // 2 + i] += weight * other[i]
    return out


def add_symmetric(one: Vector, other: Vector) -> Array:
    """Two symmetric polynomials, each from its most negative power up."""
    return as_array(symmetric_sum(one, other, 1.0))


def added(count: Index, *terms: Array) -> Array:
    """The sum of the first `count` values of each, in less time than numpy takes to cut and add them."""
    out: Vector = scratch_vector(count)
    for term in terms:
        values: Vector = term
        if len(values) < count:
            raise ValueError("each term must have that many values")
        for t in range(count):
            out[t] += values[t]
    return as_array(out)


def combined(start: Vector, weights: Sequence[float], rows: Sequence[Array]) -> Array:
    """start + Σ weight × row. A row may go on beyond `start`."""
    if len(weights) != len(rows):
        raise ValueError("each row needs a weight")
    result = np.empty(len(start))
    out: Vector = result
    for t in range(len(start)):
        out[t] = start[t]
    for index in range(len(rows)):
        weight: float = weights[index]
        row: Readable = rows[index]
        if len(row) < len(start):
            raise ValueError("each row must have that many values")
        for t in range(len(start)):
            out[t] += weight * row[t]
    return result


def multiplicative(regular: Sequence[float], seasonal: Sequence[float], period: Index) -> Array:
    """(1 + regular₁ B + ...)(1 + seasonal₁ B^period + ...)."""
    if period < 1:
        raise ValueError("the period must be at least 1")
    result = np.zeros(len(regular) + period * len(seasonal) + 1)
    out: Vector = result
    for years in range(len(seasonal) + 1):
        outer: float = seasonal[years - 1] if years else 1.0
        out[years * period] += outer
        for lag in range(len(regular)):
            inner: float = regular[lag]
            out[years * period + lag + 1] += outer * inner
    return result


def add_differenced(polynomial: Vector, values: Vector, out: Vector) -> None:
    degree = len(polynomial) - 1
    for lag in range(degree + 1):
        weight = polynomial[lag]
        if weight != 0.0:
            for t in range(len(out)):
                out[t] += weight * values[t + degree - lag]


def difference(values: Array, polynomial: Vector) -> Array:
    """polynomial(B) applied to a series, which loses as many first values as the degree."""
    if len(polynomial) == 0:
        raise ValueError("the polynomial is empty")
    result = np.zeros(max(len(values) - len(polynomial) + 1, 0))
    add_differenced(polynomial, np.ascontiguousarray(values, float), result)
    return result


def differenced_rows(rows: Sequence[Array] | Array, polynomial: Vector, size: Index) -> Array:
    """The `difference` of the first `size` values of each row."""
    if len(polynomial) == 0:
        raise ValueError("the polynomial is empty")
    result = np.zeros((len(rows), max(size - len(polynomial) + 1, 0)))
    out: Matrix = result
    for row in range(out.shape[0]):
        values: Vector = np.ascontiguousarray(rows[row], float)
        if len(values) < size:
            raise ValueError("each row must have that many values")
        add_differenced(polynomial, values, out[row])
    return result


def expand_into(
    coefficients: Vector, first: Index, regular: Index, seasonal: Index, period: Index, out: Vector
) -> None:
    """`multiplicative` of `regular` coefficients from `first` and the `seasonal` ones after them. `out` must hold it."""
    for lag in range(regular + seasonal * period + 1):
        out[lag] = 0.0
    for years in range(seasonal + 1):
        outer = coefficients[first + regular + years - 1] if years else 1.0
        out[years * period] += outer
        for lag in range(1, regular + 1):
            out[years * period + lag] += outer * coefficients[first + lag - 1]
