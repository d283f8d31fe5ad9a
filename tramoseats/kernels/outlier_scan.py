"""The t-value of an outlier at every date, in time proportional to the length (Chen and Liu 1993).

Let a be the innovations and x the outlier's pattern once it is filtered like them. With the product x'a and the
energy x'x, the outlier's estimate is x'a / x'x, and its t-value x'a / √(x'x) over the innovations' standard deviation.
"""

from __future__ import annotations

import numpy as np

from tramoseats.spec.series import Array

from .cython import compiled

if not compiled:
    from math import fabs, sqrt

    from tramoseats.kernels.arrays import Index, Matrix, Vector
    from tramoseats.kernels.filters import filter_into

# The numerator and denominator that shape an impulse, and a constant that the filtered outlier has at all dates.
Shape = tuple[Array, Array, float]

LEAST_ENERGY = 1e-9  # below it the filter has wiped the pattern out
TIE_MARGIN = 1e-9  # gives a tie, which rounding would decide, to the earlier shape and date


def select(values: Vector, rank: Index) -> float:
    """The value of this rank, by Hoare's (1961) selection; it leaves the smaller values before `rank`."""
    low: Index = 0
    high = len(values) - 1
    while low < high:
        pivot: float = values[rank]
        i = low
        j = high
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
    if len(values) % 2:
        return upper
    return (upper + select(values, len(values) // 2 - 1)) / 2.0


def median_absolute_deviation(values: Vector) -> float:
    if len(values) == 0:
        raise ValueError("a median needs a value")
    work: Vector = np.array(values)
    for t in range(len(work)):
        if work[t] != work[t]:
            raise ValueError("a median needs numbers, not NaN")
    centre = median(work)
    for t in range(len(work)):
        work[t] = fabs(work[t] - centre)
    return median(work)


def products_and_energies(
    full_ar: Vector, ma: Vector, innovations: Vector, shapes: list[Shape], size: Index
) -> tuple[Array, Array]:
    """A row for each shape and a column for each of the `size` dates of a complete series.

    The filter is π(B) = full_ar(B) / ma(B). Filtering the reversed innovations gives the products of every date at
    once, and running sums of the squared filtered pattern give the energies.
    """
    lost = size - len(innovations)
    if lost < 0 or size < 1:
        raise ValueError("the innovations must be no more than the dates")
    products = np.empty((len(shapes), size))
    energies = np.empty((len(shapes), size))
    product: Matrix = products
    energy: Matrix = energies
    vectors: Matrix = np.zeros((6, size))
    impulse: Vector = vectors[0]
    reversed_innovations: Vector = vectors[1]
    pi_weights: Vector = vectors[2]
    additive_products: Vector = vectors[3]  # from the last date back, as are the next
    shaped_products: Vector = vectors[4]
    squares: Vector = vectors[5]  # the filtered pattern, then the running sum of its squares
    impulse[0] = 1.0
    filter_into(full_ar, ma, impulse, pi_weights)
    total: float = 0.0
    for t in range(len(innovations)):
        reversed_innovations[t] = innovations[len(innovations) - 1 - t]
        total += reversed_innovations[t]
    filter_into(full_ar, ma, reversed_innovations, additive_products)
    numerator: Vector
    denominator: Vector
    constant: float
    for shape in range(len(shapes)):
        numerator, denominator, constant = shapes[shape]
        filter_into(numerator, denominator, additive_products, shaped_products)
        filter_into(numerator, denominator, pi_weights, squares)
        running = 0.0
        for t in range(size):
            running += (squares[t] + constant) ** 2
            squares[t] = running
        for position in range(size):
            product[shape, position] = shaped_products[size - 1 - position] + constant * total
            energy[shape, position] = squares[size - 1 - position] + position * constant * constant
            if position < lost:  # the first dates have no innovation
                energy[shape, position] -= squares[lost - 1 - position]
    return products, energies


def strongest_outlier(products: Matrix, energies: Matrix, allowed: Matrix) -> tuple[int, int, float, float] | None:
    """The row, column, estimate and unscaled |t| of the strongest outlier that is allowed, if any is."""
    shapes = allowed.shape[0]
    size = allowed.shape[1]
    if not (products.shape[0] == energies.shape[0] == shapes and products.shape[1] == energies.shape[1] == size):
        raise ValueError("each shape and date needs a product and an energy")
    best_shape: Index = -1
    best_position: Index = 0
    best_square = 0.0
    for shape in range(shapes):
        for position in range(size):
            product = products[shape, position]
            energy = energies[shape, position]
            if not allowed[shape, position] or energy <= LEAST_ENERGY:
                continue
            if product * product > best_square * energy * (1.0 + TIE_MARGIN):
                best_shape = shape
                best_position = position
                best_square = product * product / energy
    if best_shape < 0:
        return None
    estimate = products[best_shape, best_position] / energies[best_shape, best_position]
    return best_shape, best_position, estimate, sqrt(best_square)
