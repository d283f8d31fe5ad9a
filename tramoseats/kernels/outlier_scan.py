"""The t-value of an outlier at every date, in time proportional to the length (Chen and Liu 1993)."""

from __future__ import annotations

import cython
import numpy as np

from tramoseats.spec.series import Array

if not cython.compiled:
    from math import fabs, sqrt

    from tramoseats.kernels.arrays import Index, Matrix, Vector
    from tramoseats.kernels.filters import filter_into

# An impulse's numerator and denominator, and a constant that the filtered outlier has at all dates.
Shape = tuple[Array, Array, float]


def select(values: Vector, rank: Index) -> float:
    """Hoare's selection; it leaves the smaller values before `rank`."""
    low: Index = 0
    high = len(values) - 1
    while low < high:
        pivot: float = values[rank]
        i, j = low, high
        while i <= j:
            while values[i] < pivot:
                i += 1
            while pivot < values[j]:
                j -= 1
            if i <= j:
                values[i], values[j] = values[j], values[i]
                i += 1
                j -= 1
        if j < rank:
            low = i
        if rank < i:
            high = j
    selected: float = values[rank]
    return selected


def median(values: Vector) -> float:
    """Reorders the values."""
    upper: float = select(values, len(values) // 2)
    return upper if len(values) % 2 else (upper + select(values, len(values) // 2 - 1)) / 2.0


def median_absolute_deviation(values: Vector) -> float:
    work: Vector = np.array(values)
    centre = median(work)
    for t in range(len(work)):
        work[t] = fabs(work[t] - centre)
    return median(work)


def strongest_outlier(
    full_ar: Vector, ma: Vector, innovations: Vector, shapes: list[Shape], allowed: Matrix
) -> tuple[int, int, float, float]:
    """The shape, position, estimate and unscaled t-value of the strongest outlier; shape -1 if none is allowed.

    `allowed` has a row for each shape and a column for each undifferenced observation.
    """
    length = allowed.shape[1]
    lost = length - len(innovations)
    scratch: Vector = np.zeros(length)
    weights: Vector = np.empty(length)
    backward: Vector = np.empty(length)
    products: Vector = np.empty(length)
    scratch[0] = 1.0
    filter_into(full_ar, ma, scratch, weights)
    total: float = 0.0
    for t in range(length):
        scratch[t] = innovations[len(innovations) - 1 - t] if t < len(innovations) else 0.0
        total += scratch[t]
    filter_into(full_ar, ma, scratch, backward)
    best_shape: Index = -1
    best_position: Index = 0
    best_estimate = best_square = 0.0
    for shape in range(len(shapes)):
        numerator: Vector = shapes[shape][0]
        denominator: Vector = shapes[shape][1]
        offset: float = shapes[shape][2]
        filter_into(numerator, denominator, weights, scratch)
        filter_into(numerator, denominator, backward, products)
        running = 0.0
        for t in range(length):
            running += (scratch[t] + offset) ** 2
            scratch[t] = running
        for position in range(length):
            if allowed[shape, position]:
                energy = scratch[length - 1 - position] + position * offset * offset
                if position < lost:
                    energy -= scratch[lost - 1 - position]
                product = products[length - 1 - position] + offset * total
                # The margin gives a tie, which rounding would decide, to the earlier shape.
                if energy > 1e-9 and product * product > best_square * energy * (1.0 + 1e-9):
                    best_shape, best_position = shape, position
                    best_estimate, best_square = product / energy, product * product / energy
    return best_shape, best_position, best_estimate, sqrt(best_square)
