"""Exact one-step prediction of an ARMA process, by the recursions of Morf, Sidhu and Kailath (1974)."""

from __future__ import annotations

import cython
import numpy as np

from tramoseats.base.errors import ModelError
from tramoseats.spec.series import Array

if not cython.compiled:
    from math import fabs, log, sqrt

    from tramoseats.kernels.arrays import Index, Matrix, Vector

NOT_STATIONARY = "the AR polynomial has a root on or outside the unit circle; use a difference in its place"


def autocovariances_into(ar: Vector, ma: Vector, count: Index, work: Matrix) -> bool:
    """Leave lags 0..count-1 in work[0]; three rows of count + p + q columns are needed. False if not stationary."""
    p, q = len(ar) - 1, len(ma) - 1
    # Step the AR polynomial down to its partial autocorrelations, then up again to its autocovariances in work[1].
    for lag in range(p + 1):
        work[2, lag] = ar[lag]
    variance: float = 1.0
    for order in range(p, 0, -1):
        partial: float = work[2, order]
        shrink = 1.0 - partial * partial
        if not shrink > 0.0:
            return False
        variance /= shrink
        for i in range(1, order // 2 + 1):
            low, high = work[2, i], work[2, order - i]
            work[2, i], work[2, order - i] = (low - partial * high) / shrink, (high - partial * low) / shrink
    work[1, 0] = variance
    for lag in range(1, count + q):
        if lag <= p:
            partial = work[2, lag]
            for i in range(1, lag // 2 + 1):
                low, high = work[2, i], work[2, lag - i]
                work[2, i], work[2, lag - i] = low + partial * high, high + partial * low
        total: float = 0.0
        for i in range(1, min(lag, p) + 1):
            total -= work[2, i] * work[1, lag - i]
        work[1, lag] = total
    for lag in range(count):
        work[0, lag] = 0.0
    for shift in range(q + 1):
        weight = 0.0
        for i in range(q + 1 - shift):
            weight += ma[i] * ma[i + shift]
        if weight != 0.0:
            if shift == 0:
                weight /= 2.0
            for lag in range(count):
                work[0, lag] += weight * (work[1, lag + shift] + work[1, lag - shift if lag > shift else shift - lag])
    return True


class Predictor:
    """ar(B) y[t] = v[t] + Σ gains[t - j, j - 1] v[t - j], where v[t] has standard deviation 1 / gains[t, width].

    `take` two polynomials, fill them, call `prepare`, then filter any number of series.
    """

    def __init__(self, most_lags: Index, longest: Index) -> None:
        self.gains = np.empty((longest, most_lags + 1))
        self.work = np.empty((3, 3 * most_lags + 2))
        self.log_determinant = 0.0

    def take(self, ar: Vector, ma: Vector, length: Index) -> None:
        self.ar, self.ma, self.length = ar, ma, length
        self.width = max(len(ar), len(ma)) - 1

    def prepare(self, exact: Index) -> bool:
        """Exact gains for the first `exact` values, then those of the plain recursion. False if not stationary."""
        ar: Vector = self.ar
        gains: Matrix = self.gains
        work: Matrix = self.work
        p, width = len(ar) - 1, self.width
        if not autocovariances_into(ar, self.ma, width + 1, work):
            return False
        variance: float = work[0, 0]
        # From here on work[0] is the AR coefficients, work[1] the Kalman gain and work[2] the factor of its change.
        for i in range(width):
            total: float = 0.0
            for j in range(min(i, p) + 1):
                total += ar[j] * work[0, i + 1 - j]
            work[1, i] = work[2, i] = total
        work[2, width] = 0.0
        for i in range(width):
            work[0, i] = ar[i + 1] if i < p else 0.0
        self.log_determinant = 0.0
        product = 1.0
        t: Index = 0
        while t < exact:
            if not variance > 0.0:
                return False
            precision = 1.0 / variance
            gains[t, width] = sqrt(precision)
            product *= variance
            change = work[2, 0]
            ratio = change * precision
            for i in range(width):
                gain = work[1, i]
                gains[t, i] = gain * precision + work[0, i]
                moved = work[2, i + 1] - work[0, i] * change
                work[2, i] = moved - gain * ratio
                work[1, i] = gain - moved * ratio
            variance -= change * ratio
            t += 1
            if t % 8 == 0:
                self.log_determinant += log(product)
                product = 1.0
                size = 0.0
                for i in range(width):
                    size += fabs(work[2, i])
                if size < 1e-9 and fabs(variance - 1.0) < 1e-12:
                    break
        self.log_determinant += log(product)
        for i in range(width):
            work[1, i] = self.ma[i + 1] if i + 1 < len(self.ma) else 0.0
        work[1, width] = 1.0
        for later in range(t, self.length):
            for i in range(width + 1):
                gains[later, i] = work[1, i]
        return True

    def innovate(self, source: Matrix, row: Index, target: Matrix, target_row: Index, stop: Index) -> None:
        """The unstandardised innovations of the row's first `stop` values."""
        ar: Vector = self.ar
        gains: Matrix = self.gains
        p, q = len(ar) - 1, len(self.ma) - 1
        first: Index = 0
        while first < stop and source[row, first] == 0.0:
            first += 1
        for t in range(stop):
            target[target_row, t] = source[row, t]
        for lag in range(1, p + 1):
            weight = ar[lag]
            if weight != 0.0:
                for t in range(first + lag, stop):
                    target[target_row, t] += weight * source[row, t - lag]
        for t in range(first, stop if q else min(p, stop)):
            total: float = target[target_row, t]
            # Oldest first: only the last term has to wait for the previous innovation.
            for lag in range(min(t - first, q if t >= p else self.width), 0, -1):
                total -= gains[t - lag, lag - 1] * target[target_row, t - lag]
            target[target_row, t] = total if fabs(total) > 1e-200 else 0.0  # subnormal numbers are very slow

    def whiten(self, source: Matrix, row: Index, target: Matrix, target_row: Index) -> None:
        gains: Matrix = self.gains
        self.innovate(source, row, target, target_row, self.length)
        for t in range(self.length):
            target[target_row, t] *= gains[t, self.width]


def exact_predictor(ar: Vector, ma: Vector, length: Index) -> Predictor:
    predictor = Predictor(max(len(ar), len(ma)) - 1, length)
    predictor.take(ar, ma, length)
    if not predictor.prepare(length):
        raise ModelError(NOT_STATIONARY)
    return predictor


def arma_autocovariances(ar: Vector, ma: Vector, count: Index) -> Array:
    """Lags 0..count-1 of ar(B) y = ma(B) a with unit innovation variance."""
    work = np.empty((3, count + len(ar) + len(ma)))
    if not autocovariances_into(ar, ma, count, work):
        raise ModelError(NOT_STATIONARY)
    return work[0, :count]


def whitened(ar: Vector, ma: Vector, rows: Matrix) -> Array:
    """The standardised innovations of each row."""
    predictor = exact_predictor(ar, ma, rows.shape[1])
    result = np.empty((rows.shape[0], rows.shape[1]))
    out: Matrix = result
    for row in range(rows.shape[0]):
        predictor.whiten(rows, row, out, row)
    return result


def fast_residuals_into(
    predictor: Predictor, ar: Vector, ma: Vector, rows: Matrix, source: Index, target: Index, length: Index
) -> bool:
    """Exact standardised innovations for the first max(p, q) values; the plain recursion goes on from those."""
    p, q = len(ar) - 1, len(ma) - 1
    exact = min(max(p, q), length)
    predictor.take(ar, ma, exact)
    if not predictor.prepare(exact):
        return False
    predictor.whiten(rows, source, rows, target)
    for t in range(exact, length):
        rows[target, t] = rows[source, t]
    for lag in range(1, p + 1):
        weight = ar[lag]
        if weight != 0.0:
            for t in range(exact, length):
                rows[target, t] += weight * rows[source, t - lag]
    for t in range(exact, length):
        total: float = rows[target, t]
        for lag in range(q, 0, -1):
            total -= ma[lag] * rows[target, t - lag]
        rows[target, t] = total
    return True


def fast_residuals(ar: Vector, ma: Vector, values: Array) -> Array:
    rows = np.array([values, values])
    lags = max(len(ar), len(ma))
    if not fast_residuals_into(Predictor(lags, lags), ar, ma, rows, 0, 1, len(values)):
        raise ModelError(NOT_STATIONARY)
    residuals: Array = rows[1]
    return residuals


def prediction_errors(ar: Vector, ma: Vector, full_ar: Vector, rows: Matrix, origin: Index) -> tuple[Array, Array]:
    """How the undifferenced rows depart from their predictions from column `origin` on, and the errors' variances.

    The rows are given differenced; `full_ar` is `ar` times the differences.
    """
    length = rows.shape[1]
    horizon = length - origin
    predictor = exact_predictor(ar, ma, length)
    width = predictor.width
    errors, variances = np.zeros((rows.shape[0], horizon)), np.zeros(horizon)
    out: Matrix = errors
    total_variance: Vector = variances
    innovations: Matrix = np.empty((rows.shape[0], length))
    response: Vector = np.empty(horizon + 1)
    for row in range(rows.shape[0]):
        predictor.innovate(rows, row, innovations, row, length)
    for shock in range(horizon):
        variance: float = 1.0 / predictor.gains[origin + shock, width] ** 2
        for step in range(horizon - shock):
            total: float = 1.0 if step == 0 else predictor.gains[origin + shock, step - 1] if step <= width else 0.0
            for lag in range(1, min(step + 1, len(full_ar))):
                total -= full_ar[lag] * response[step - lag]
            response[step] = total
            total_variance[shock + step] += variance * total * total
        for row in range(rows.shape[0]):
            size = innovations[row, origin + shock]
            for step in range(horizon - shock):
                out[row, shock + step] += size * response[step]
    return errors, variances
