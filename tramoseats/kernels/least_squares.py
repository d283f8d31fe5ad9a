"""Least squares. A regression is a matrix with a row for each regressor and a last row for the series.

The factorisations are Householder's QR and Cholesky's, as in Golub and Van Loan, Matrix Computations, chapters 4 and 5.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tramoseats.spec.series import Array

from .cython import compiled

if not compiled:
    from math import copysign, fabs, sqrt
    from math import inf as INFINITY

    from tramoseats.kernels.arrays import Index, Matrix, Vector
    from tramoseats.kernels.scratch import as_array, scratch_copy, scratch_matrix, scratch_vector

# Each is a share of a regressor's own size, so that none depends on its units.
COLLINEAR = 1e-11  # of an entry of R: what is left of the regressor's norm
NOISE = 1e-15  # of that norm: a pivot
SINGULAR = 1e-14  # of a diagonal entry of the normal equations: what is left of it
DEPENDENT = 1e-18  # of the regressor's sum of squares: what is left of it


def row_product(left: Matrix, i: Index, right: Matrix, j: Index, first: Index) -> float:
    """Of two rows from column `first` on. Four sums let the processor overlap the additions."""
    length = left.shape[1]
    a: float = 0.0
    b: float = 0.0
    c: float = 0.0
    d: float = 0.0
    remainder = length - (length - first) % 4  # where the whole fours end
    for t in range(first, remainder, 4):
        a += left[i, t] * right[j, t]
        b += left[i, t + 1] * right[j, t + 1]
        c += left[i, t + 2] * right[j, t + 2]
        d += left[i, t + 3] * right[j, t + 3]
    for t in range(remainder, length):
        a += left[i, t] * right[j, t]
    return (a + c) + (b + d)


def reflect(factored: Matrix, j: Index, diagonal: float, target: Matrix, row: Index) -> None:
    """Apply to a row of `target` the Householder reflection that `eliminate` left in row j.

    That row holds v = x - diagonal e₁, whose squared norm is -2 diagonal v₁. So Hy = y + v (v'y) / (diagonal v₁).
    """
    if diagonal != 0.0:
        weight = row_product(factored, j, target, row, j) / (diagonal * factored[j, j])
        for t in range(j, factored.shape[1]):
            target[row, t] += weight * factored[j, t]


def eliminate(rows: Matrix, j: Index) -> float:
    """Step j of the Householder QR factorisation, with LAPACK's signs. Returns R's diagonal entry, 0 if collinear.

    Row j keeps R's column before the diagonal, and the reflection from there on. It needs more than j columns.
    """
    norm = sqrt(row_product(rows, j, rows, j, j))
    for t in range(j):
        if norm < COLLINEAR * fabs(rows[j, t]):
            return 0.0
    # A pivot that is only rounding noise counts as positive, or the reflection would flip between evaluations.
    diagonal = norm if rows[j, j] < -NOISE * norm else -norm
    rows[j, j] -= diagonal
    for row in range(j + 1, rows.shape[0]):
        reflect(rows, j, diagonal, rows, row)
    return diagonal


def back_substitute(factored: Matrix, diagonal: Vector, out: Vector) -> None:
    """Solve R b = Q'y once every regressor is eliminated. A collinear one gets the coefficient 0."""
    count = factored.shape[0] - 1
    for i in range(count - 1, -1, -1):
        total: float = factored[count, i]
        for j in range(i + 1, count):
            total -= factored[j, i] * out[j]
        out[i] = total / diagonal[i] if diagonal[i] != 0.0 else 0.0


def solve_normal_equations(gram: Matrix, size: Index, right: Vector) -> bool:
    """Solve the first `size` equations as L L' b = right. False if singular.

    Only the lower triangle of `gram` is read. It is overwritten with L, and `right` with b.
    """
    for i in range(size):
        for j in range(i + 1):
            total: float = gram[i, j]
            for m in range(j):
                total -= gram[i, m] * gram[j, m]
            if j < i:
                gram[i, j] = total / gram[j, j]
            elif total > SINGULAR * gram[i, i]:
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


def damped_step(slopes: Matrix, residuals: Matrix, point: Vector, bounds: Vector, damping: float) -> Array:
    """The point after Marquardt's (1963) step, cut back to |point| ≤ bounds. The point itself if there is no step.

    With f the one row of `residuals` and J' the `slopes`, the step solves (J'J + damping × its mean diagonal) step = -J'f.
    A coordinate that the gradient presses against its bound takes no part.
    """
    size = slopes.shape[0]
    if not size == len(point) == len(bounds) or residuals.shape[0] != 1 or residuals.shape[1] != slopes.shape[1]:
        raise ValueError("each coordinate needs a bound, and a slope for each residual")
    curvature: Matrix = scratch_matrix(size, size)
    step: Vector = scratch_vector(size)
    moves: Vector = scratch_vector(size)
    trace: float = 0.0
    for i in range(size):
        gradient = row_product(slopes, i, residuals, 0, 0)
        if fabs(point[i]) >= bounds[i] and gradient * point[i] < 0.0:
            continue
        moves[i] = 1.0
        step[i] = -gradient
        for j in range(i + 1):
            curvature[i, j] = moves[j] * row_product(slopes, i, slopes, j, 0)
        trace += curvature[i, i]
    for i in range(size):
        curvature[i, i] += damping * trace / size
    solved = solve_normal_equations(curvature, size, step)
    result = np.empty(size)
    moved: Vector = result
    for i in range(size):
        moved[i] = max(-bounds[i], min(bounds[i], point[i] + step[i])) if solved else point[i]
    return result


def ordinary_residuals(regression: Matrix) -> Array:
    """y - Xb = Q (0, the last entries of Q'y): rotate, clear what the regressors explain, and rotate back."""
    count = regression.shape[0] - 1
    if not 0 <= count <= regression.shape[1]:
        raise ValueError("a regression needs a series, and no more regressors than observations")
    rows: Matrix = scratch_copy(regression)
    diagonal: Vector = scratch_vector(count)
    for j in range(count):
        diagonal[j] = eliminate(rows, j)
    for j in range(count):
        rows[count, j] = 0.0
    for j in range(count - 1, -1, -1):
        reflect(rows, j, diagonal[j], rows, count)
    return as_array(rows[count])


def invert(factored: Matrix, diagonal: Vector, inverse: Matrix) -> None:
    """R⁻¹, into a square of zeros. The rows of `factored` begin with R's columns. A zero pivot gives a row of zeros."""
    size = inverse.shape[0]
    for i in range(size - 1, -1, -1):
        if fabs(diagonal[i]) > 0.0:
            inverse[i, i] = 1.0
            for m in range(i + 1, size):
                for j in range(m, size):
                    inverse[i, j] -= factored[m, i] * inverse[m, j]
            for j in range(i, size):
                inverse[i, j] /= diagonal[i]


def inverse_triangle(factored: Matrix) -> Array:
    """R⁻¹, from a row for each of its columns and a last one for the series."""
    size = factored.shape[0] - 1
    if not 0 <= size <= factored.shape[1]:
        raise ValueError("a factorisation needs a series, and no more regressors than observations")
    result = np.zeros((size, size))
    diagonal: Vector = scratch_vector(size)
    for i in range(size):
        diagonal[i] = factored[i, i]
    invert(factored, diagonal, result)
    return result


def t_ratios(estimates: Sequence[float], unscaled_variances: Sequence[float], variance: float) -> list[float]:
    """In a perfect fit, any but a zero coefficient is beyond doubt."""
    if len(estimates) != len(unscaled_variances):
        raise ValueError("each estimate needs its variance")
    found = []
    for j in range(len(estimates)):
        estimate: float = estimates[j]
        error: float = sqrt(unscaled_variances[j] * variance)
        if error != 0.0:
            found.append(estimate / error)
        else:
            found.append(copysign(INFINITY, estimate) if estimate != 0.0 else 0.0)
    return found


def dependent_rows(regressors: Matrix) -> list[int]:
    """The rows that are, to nine digits, combinations of those before them, by modified Gram-Schmidt."""
    rows: Matrix = scratch_copy(regressors)
    dependent = []
    for j in range(rows.shape[0]):
        remaining = row_product(rows, j, rows, j, 0)
        if remaining <= DEPENDENT * row_product(regressors, j, regressors, j, 0):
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
    if not 0 <= order < len(values):
        raise ValueError("an autoregression needs more values than lags")
    equations = len(values) - order
    # The cross products of the lags, oldest first and the series itself last. Along a diagonal, each sum is the one
    # before with its window moved by one.
    gram: Matrix = scratch_matrix(order + 1, order + 1)
    for gap in range(order + 1):
        total: float = 0.0
        for t in range(equations):
            total += values[t + gap] * values[t]
        gram[gap, 0] = total
        for j in range(order - gap):
            total += values[equations + j + gap] * values[equations + j]
            total -= values[j + gap] * values[j]
            gram[j + 1 + gap, j + 1] = total
    # The last column of their inverse is proportional to the polynomial, and the last pivot is the residuals' norm.
    column: Vector = scratch_vector(order + 1)
    column[order] = 1.0
    if not solve_normal_equations(gram, order + 1, column):
        return as_array(column), 0.0
    ar: Vector = scratch_vector(order + 1)
    for lag in range(order + 1):
        ar[lag] = column[order - lag] / column[order]
    return as_array(ar), gram[order, order] ** 2 / equations
