"""Rational filters and products of polynomials, whose coefficients run from B⁰ up."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tramoseats.spec.series import Array

from .cython import compiled

if not compiled:
    from tramoseats.kernels.arrays import Index, Matrix, Vector


def filter_into(numerator: Vector, denominator: Vector, values: Vector, out: Vector) -> None:
    """out[t] = Σ numerator[j] values[t - j] - Σ denominator[j] out[t - j], the second sum from j = 1."""
    for t in range(len(values)):
        total = 0.0
        for lag in range(min(t + 1, len(numerator))):
            total += numerator[lag] * values[t - lag]
        for lag in range(1, min(t + 1, len(denominator))):
            total -= denominator[lag] * out[t - lag]
        out[t] = total


def rational_filter(numerator: Vector, denominator: Vector, values: Vector) -> Array:
    """numerator(B)/denominator(B) applied to `values`, with zeros before them. The denominator starts with 1."""
    out = np.empty(len(values))
    filter_into(numerator, denominator, values, out)
    return out


def expansion(numerator: Vector, denominator: Vector, count: Index) -> Array:
    """The first `count` coefficients of numerator(B)/denominator(B). The denominator starts with 1."""
    out = np.zeros(count)
    weights: Vector = out
    for t in range(count):
        total = numerator[t] if t < len(numerator) else 0.0
        for lag in range(1, min(t + 1, len(denominator))):
            total -= denominator[lag] * weights[t - lag]
        weights[t] = total
    return out


def convolved(one: Vector, other: Vector) -> Array:
    """The product of two short polynomials, without the cost of a call to numpy's."""
    if len(one) == 0 or len(other) == 0:
        raise ValueError("a polynomial is empty")
    result = np.zeros(len(one) + len(other) - 1)
    out: Vector = result
    for i in range(len(one)):
        weight = one[i]
        if weight != 0.0:
            for j in range(len(other)):
                out[i + j] += weight * other[j]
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


def differenced_rows(rows: Matrix, polynomial: Vector) -> Array:
    """polynomial(B) applied to each row, which loses as many first values as the degree."""
    if len(polynomial) == 0:
        raise ValueError("the polynomial is empty")
    degree = len(polynomial) - 1
    result = np.zeros((rows.shape[0], max(rows.shape[1] - degree, 0)))
    out: Matrix = result
    for row in range(rows.shape[0]):
        for lag in range(degree + 1):
            weight = polynomial[lag]
            if weight != 0.0:
                for t in range(out.shape[1]):
                    out[row, t] += weight * rows[row, t + degree - lag]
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
