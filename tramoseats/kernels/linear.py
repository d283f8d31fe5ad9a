"""The small linear systems of signal extraction. A two-sided polynomial is an array from its most negative power up."""

from __future__ import annotations

import numpy as np

from tramoseats.base.errors import ModelError
from tramoseats.spec.series import Array

from .cython import compiled

if not compiled:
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
    """Symmetric polynomials, each with so many distinct terms, whose products with the cofactors add up to `target`.

    These are the numerators of a spectrum's partial fractions (Burman 1980). Equating the coefficients of each power
    of B gives an equation, and each term B^k + F^k of each numerator is an unknown.
    """
    size: Index = sum(terms)
    if len(cofactors) != len(terms) or min(terms) < 0:
        raise ValueError("each cofactor needs its number of terms")
    if len(target) % 2 == 0 or len(target) // 2 >= size:
        raise ValueError("the target must be symmetric, with no more distinct terms than the numerators together")
    system: Matrix = np.zeros((size, size + 1))
    for lag in range(len(target) // 2 + 1):
        system[lag, size] = target[len(target) // 2 + lag]
    column: Index = 0
    for part in range(len(terms)):
        cofactor: Vector = cofactors[part]
        middle = len(cofactor) // 2
        count: Index = terms[part]
        if count > 0 and (len(cofactor) % 2 == 0 or middle + count > size):
            raise ValueError("a cofactor must be symmetric, and its product within the numerators' number of terms")
        for term in range(count):
            for i in range(len(cofactor)):
                power = i - middle
                if power + term >= 0:
                    system[power + term, column] += cofactor[i]
                if term > 0 and power - term >= 0:
                    system[power - term, column] += cofactor[i]
            column += 1
    solution: Vector = solve_augmented(system)
    numerators = []
    column = 0
    for part in range(len(terms)):
        count = terms[part]
        numerators.append(np.zeros(max(2 * count - 1, 1)))
        numerator: Vector = numerators[part]
        middle = count - 1
        for term in range(count):
            numerator[middle - term] = numerator[middle + term] = solution[column]
            column += 1
    return numerators


def split_two_sided(numerator: Vector, past_degree: Index, past: Vector, future: Vector) -> tuple[Array, Array]:
    """a and b such that numerator / (past(B) future(F)) = a(B)/past(B) + F b(F)/future(F).

    The numerator runs from B^past_degree down through B⁰ to its highest power of F. The equations equate the
    coefficients of numerator = a(B) future(F) + F b(F) past(B), in that same order.
    """
    if len(past) == 0 or len(future) == 0 or past_degree < 0:
        raise ValueError("both denominators are needed, and a degree that is not negative")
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
    """For the positive definite matrix that has band[k] on its k-th diagonals, by its factorisation L D L'."""
    if len(band) == 0:
        raise ValueError("the band needs a main diagonal")
    size = len(right)
    width = len(band) - 1
    pivots: Vector = np.empty(size)
    lower: Matrix = np.zeros((size, width + 1))  # lower[i, gap] is L[i, i - gap]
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
