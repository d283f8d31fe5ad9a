"""Least squares. A regression is a matrix with a row for each regressor and a last row for the series."""

from __future__ import annotations

import cython
import numpy as np

from tramoseats.spec.series import Array

if not cython.compiled:
    from math import fabs, sqrt

    from tramoseats.kernels.arrays import Index, Matrix, Vector


def row_product(left: Matrix, i: Index, right: Matrix, j: Index, first: Index) -> float:
    """Of two rows from column `first` on. Four sums let the processor overlap the additions."""
    length = left.shape[1]
    a: float = 0.0
    b: float = 0.0
    c: float = 0.0
    d: float = 0.0
    t = first
    while t + 3 < length:
        a += left[i, t] * right[j, t]
        b += left[i, t + 1] * right[j, t + 1]
        c += left[i, t + 2] * right[j, t + 2]
        d += left[i, t + 3] * right[j, t + 3]
        t += 4
    while t < length:
        a += left[i, t] * right[j, t]
        t += 1
    return (a + c) + (b + d)


def reflect(factored: Matrix, j: Index, diagonal: float, target: Matrix, row: Index) -> None:
    """Apply to a row of `target` the Householder reflection that `eliminate` left in row j."""
    if diagonal != 0.0:
        weight = row_product(factored, j, target, row, j) / (diagonal * factored[j, j])
        for t in range(j, factored.shape[1]):
            target[row, t] += weight * factored[j, t]


def eliminate(rows: Matrix, j: Index) -> float:
    """Step j of the Householder QR factorisation, with LAPACK's signs. Returns R's diagonal entry, 0 if collinear."""
    norm = sqrt(row_product(rows, j, rows, j, j))
    for t in range(j):
        if norm < 1e-11 * fabs(rows[j, t]):
            return 0.0
    # A pivot that is only rounding noise counts as positive, or the reflection would flip between evaluations.
    diagonal = norm if rows[j, j] < -1e-15 * norm else -norm
    rows[j, j] -= diagonal
    for row in range(j + 1, rows.shape[0]):
        reflect(rows, j, diagonal, rows, row)
    return diagonal


def back_substitute(factored: Matrix, diagonal: Vector, out: Vector) -> None:
    count = factored.shape[0] - 1
    for i in range(count - 1, -1, -1):
        total: float = factored[count, i]
        for j in range(i + 1, count):
            total -= factored[j, i] * out[j]
        out[i] = total / diagonal[i] if diagonal[i] != 0.0 else 0.0


def solve_normal_equations(gram: Matrix, size: Index, right: Vector) -> bool:
    """Overwrite `right` with the solution and the lower triangle with its Cholesky factor. False if singular."""
    for i in range(size):
        for j in range(i + 1):
            total: float = gram[i, j]
            for m in range(j):
                total -= gram[i, m] * gram[j, m]
            if j < i:
                gram[i, j] = total / gram[j, j]
            elif total > 1e-14 * gram[i, i]:
                gram[i, i] = sqrt(total)
            else:
                return False
        for j in range(i):
            right[i] -= gram[i, j] * right[j]
        right[i] /= gram[i, i]
    for i in range(size - 1, -1, -1):
        for j in range(i + 1, size):
            right[i] -= gram[j, i] * right[j]
        right[i] /= gram[i, i]
    return True


def ordinary_residuals(regression: Matrix) -> Array:
    count = regression.shape[0] - 1
    result = np.array(regression)
    rows: Matrix = result
    diagonal: Vector = np.empty(count + 1)
    for j in range(count):
        diagonal[j] = eliminate(rows, j)
    for j in range(count):
        rows[count, j] = 0.0
    for j in range(count - 1, -1, -1):
        reflect(rows, j, diagonal[j], rows, count)
    residuals: Array = result[count]
    return residuals


def inverse_triangle(triangle: Matrix) -> Array:
    """Of an upper triangular matrix. A zero on the diagonal gives a row of zeros."""
    size = triangle.shape[0]
    result = np.zeros((size, size))
    inverse: Matrix = result
    for i in range(size - 1, -1, -1):
        if fabs(triangle[i, i]) > 0.0:
            inverse[i, i] = 1.0
            for m in range(i + 1, size):
                for j in range(m, size):
                    inverse[i, j] -= triangle[i, m] * inverse[m, j]
            for j in range(i, size):
                inverse[i, j] /= triangle[i, i]
    return result


def standard_errors(triangle: Matrix, variance: float) -> Array:
    """Of the coefficients of a regression with this R and this residual variance."""
    inverse: Matrix = inverse_triangle(triangle)
    result = np.empty(triangle.shape[0])
    out: Vector = result
    for i in range(triangle.shape[0]):
        out[i] = sqrt(row_product(inverse, i, inverse, i, i) * variance)
    return result


def dependent_rows(regressors: Matrix) -> list[int]:
    """The rows that are, to nine digits, combinations of those before them."""
    rows: Matrix = np.array(regressors)
    dependent = []
    for j in range(rows.shape[0]):
        remaining = row_product(rows, j, rows, j, 0)
        if remaining <= 1e-18 * row_product(regressors, j, regressors, j, 0):
            dependent.append(j)
            continue
        for row in range(j + 1, rows.shape[0]):
            weight = row_product(rows, j, rows, row, 0) / remaining
            if weight != 0.0:
                for t in range(rows.shape[1]):
                    rows[row, t] -= weight * rows[j, t]
    return dependent


def autoregression(values: Vector, order: Index) -> tuple[Array, float]:
    """The least-squares AR polynomial and its residual variance, which is 0 if the lags are collinear."""
    size = len(values)
    gram: Matrix = np.empty((order + 1, order + 1))
    # The series itself comes after its lags, so that one Cholesky factorisation gives everything.
    for gap in range(order + 1):
        total: float = 0.0
        for t in range(size - order):
            total += values[t + gap] * values[t]
        for j in range(order + 1 - gap):
            if j:
                total += values[size - order + j - 1 + gap] * values[size - order + j - 1]
                total -= values[j - 1 + gap] * values[j - 1]
            gram[j + gap, j] = total
    result = np.zeros(order + 1)
    result[order] = 1.0
    if not solve_normal_equations(gram, order + 1, result):
        return result, 0.0
    return result[::-1] / result[order], gram[order, order] ** 2 / (size - order)
