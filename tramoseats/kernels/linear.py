"""The small linear systems of signal extraction. A two-sided polynomial is an array from its most negative power up."""

from __future__ import annotations

import numpy as np

from tramoseats.base.errors import ModelError
from tramoseats.spec.series import Array

from .cython import compiled

if not compiled:
    from math import fabs

    from tramoseats.kernels.arrays import Index, Matrix, Vector
    from tramoseats.kernels.scratch import as_array, scratch_matrix, scratch_vector


def solve_augmented(system: Matrix) -> Vector:
    """Gaussian elimination with row pivoting; the last column is the right-hand side."""
    size = system.shape[0]
    solution: Vector = scratch_vector(size)
    for column in range(size):
        pivot = column
        for row in range(column + 1, size):
            if fabs(system[row, column]) > fabs(system[pivot, column]):
                pivot = row
        if not fabs(system[pivot, column]) > 0.0:
            raise ModelError("the model's AR and MA polynomials share a root; remove the common factor")
        for j in range(column, size + 1):
            system[column, j], system[pivot, j] = system[pivot, j], system[column, j]
        for row in range(column + 1, size):
            weight = system[row, column] / system[column, column]
            if weight != 0.0:
                for j in range(column + 1, size + 1):
                    system[row, j] -= weight * system[column, j]
    for row in range(size - 1, -1, -1):
        total: float = system[row, size]
        for j in range(row + 1, size):
            total -= system[row, j] * solution[j]
        solution[row] = total / system[row, row]
    return solution


def past_terms(past_degree: Index, past: Vector) -> Index:
    """How many of `two_sided_split` are a's."""
    return max(past_degree, len(past) - 2, 0) + 1


def two_sided_split(numerator: Vector, past_degree: Index, past: Vector, future: Vector) -> Vector:
    """a and then b, such that numerator / (past(B) future(F)) = a(B)/past(B) + F b(F)/future(F).

    The numerator runs from B^past_degree down through B⁰ to its highest power of F. The equations equate the
    coefficients of numerator = a(B) future(F) + F b(F) past(B), in that same order.
    """
    if len(past) == 0 or len(future) == 0 or past_degree < 0:
        raise ValueError("both denominators are needed, and a degree that is not negative")
    back = past_terms(past_degree, past) - 1
    ahead = max(len(numerator) - 1 - past_degree, len(future) - 1)
    size = back + ahead + 1
    system: Matrix = scratch_matrix(size, size + 1)
    for i in range(len(numerator)):
        system[back - past_degree + i, size] = numerator[i]
    for term in range(back + 1):
        for i in range(len(future)):
            system[back - term + i, term] = future[i]
    for term in range(1, ahead + 1):
        for i in range(len(past)):
            system[back + term - i, back + term] = past[i]
    return solve_augmented(system)


def split_two_sided(numerator: Vector, past_degree: Index, past: Vector, future: Vector) -> tuple[Array, Array]:
    """The a and the b of `two_sided_split`."""
    both: Vector = two_sided_split(numerator, past_degree, past, future)
    count = past_terms(past_degree, past)
    return as_array(both[:count]), as_array(both[count:])


def solve_toeplitz_band(band: Vector, right: Vector) -> Array:
    """For the positive definite matrix that has band[k] on its k-th diagonals, by its factorisation L D L'."""
    if len(band) == 0:
        raise ValueError("the band needs a main diagonal")
    size = len(right)
    width = len(band) - 1
    pivots: Vector = scratch_vector(size)
    lower: Matrix = scratch_matrix(size, width + 1)  # lower[i, gap] is L[i, i - gap]
    result = np.array(right)
    solution: Vector = result
    for i in range(size):
        reach = min(i, width)
        for gap in range(reach, -1, -1):
            total: float = band[gap]
            for far in range(gap + 1, reach + 1):
                total -= lower[i, far] * lower[i - gap, far - gap] * pivots[i - far]
            if gap == 0:
                pivots[i] = total
            else:
                lower[i, gap] = total / pivots[i - gap]
                solution[i] -= lower[i, gap] * solution[i - gap]
    for i in range(size - 1, -1, -1):
        solution[i] /= pivots[i]
        for gap in range(1, min(size - 1 - i, width) + 1):
            solution[i] -= lower[i + gap, gap] * solution[i + gap]
    return result
