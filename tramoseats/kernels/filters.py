"""Rational filters."""

from __future__ import annotations

import cython
import numpy as np

from tramoseats.series import Array

if not cython.compiled:
    from tramoseats.kernels.arrays import Index, Vector


def filter_into(numerator: Vector, denominator: Vector, values: Vector, out: Vector) -> None:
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
