"""The small linear systems of signal extraction. A two-sided polynomial is an array from its most negative power up."""

from __future__ import annotations

import cython
import numpy as np

from tramoseats.base.errors import ModelError
from tramoseats.spec.series import Array

if not cython.compiled:
    from math import fabs

    from tramoseats.kernels.arrays import Index, Matrix, Vector


def solve_augmented(system: Matrix) -> Array:
    """Gaussian elimination with row pivoting; the last column is the right-hand side."""
    size = system.shape[0]
    result = np.empty(size)
    solution: Vector = result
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
    return result


def partial_fractions(target: Vector, cofactors: list[Array], terms: list[int]) -> list[Array]:
    """Symmetric polynomials, each with so many distinct terms, whose products with the cofactors add up to `target`."""
    size: Index = sum(terms)
    system: Matrix = np.zeros((size, size + 1))
    for lag in range(len(target) // 2 + 1):
        system[lag, size] = target[len(target) // 2 + lag]
    column: Index = 0
    for part in range(len(terms)):
        cofactor: Vector = cofactors[part]
        middle = len(cofactor) // 2
        count: Index = terms[part]
        for term in range(count):
            for i in range(len(cofactor)):
                if i - middle + term >= 0:
                    system[i - middle + term, column] += cofactor[i]
                if term and i - middle - term >= 0:
                    system[i - middle - term, column] += cofactor[i]
            column += 1
    solution: Vector = solve_augmented(system)
    numerators = []
    column = 0
    for part in range(len(terms)):
        count = terms[part]
        numerators.append(np.zeros(max(2 * count - 1, 1)))
        out: Vector = numerators[part]
        for term in range(count):
            out[count - 1 - term] = out[count - 1 + term] = solution[column]
            column += 1
    return numerators


def split_two_sided(numerator: Vector, past_degree: Index, past: Vector, future: Vector) -> tuple[Array, Array]:
    """a and b such that numerator / (past(B) future(F)) = a(B)/past(B) + F b(F)/future(F).

    The numerator runs from B^past_degree down through B⁰ to its highest power of F.
    """
    back = max(past_degree, len(past) - 2, 0)
    ahead = max(len(numerator) - 1 - past_degree, len(future) - 1)
    size = back + ahead + 1
    system: Matrix = np.zeros((size, size + 1))
    for i in range(len(numerator)):
        system[back - past_degree + i, size] = numerator[i]
    for term in range(back + 1):
        for i in range(len(future)):
            system[back - term + i, term] = future[i]
    for term in range(1, ahead + 1):
        for i in range(len(past)):
            system[back + term - i, back + term] = past[i]
    solution = solve_augmented(system)
    return solution[: back + 1], solution[back + 1 :]


def solve_toeplitz_band(band: Vector, right: Vector) -> Array:
    """For the positive definite matrix that has band[k] on its k-th diagonals."""
    size, width = len(right), len(band) - 1
    lower: Matrix = np.zeros((size, width + 1))  # the pivots, then L's entries by their distance from the diagonal
    result = np.array(right)
    out: Vector = result
    for i in range(size):
        for gap in range(min(i, width), -1, -1):
            total: float = band[gap]
            for far in range(gap + 1, min(i, width) + 1):
                total -= lower[i, far] * lower[i - gap, far - gap] * lower[i - far, 0]
            lower[i, gap] = total / lower[i - gap, 0] if gap else total
            if gap:
                out[i] -= lower[i, gap] * out[i - gap]
    for i in range(size - 1, -1, -1):
        out[i] /= lower[i, 0]
        for gap in range(1, min(size - 1 - i, width) + 1):
            out[i] -= lower[i + gap, gap] * out[i + gap]
    return result
