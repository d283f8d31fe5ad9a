"""Exact one-step prediction of a stationary ARMA process ar(B) y = ma(B) a that has no gaps. Var a = 1."""

from __future__ import annotations

import numpy as np

from tramoseats.base.errors import ModelError
from tramoseats.spec.series import Array

from .cython import compiled

if not compiled:
    from math import fabs, log, sqrt

    from tramoseats.kernels.arrays import Index, Matrix, Vector
    from tramoseats.kernels.scratch import as_array, scratch_matrix, scratch_vector

NOT_STATIONARY = "the AR polynomial has a root on or outside the unit circle; use a difference in its place"
UNDERFLOW = 1e-200  # smaller innovations are set to zero, since subnormal numbers are very slow
STEPS_PER_LOGARITHM = 8  # a logarithm costs as much as a step, so the variances are multiplied first
# The filter has reached the plain recursion once its gain moves, and its variance differs from 1, by less than these.
SETTLED_CHANGE = 1e-9
SETTLED_VARIANCE = 1e-12


def autoregression_covariances(ar: Vector, count: Index, out: Vector, stepped: Vector) -> bool:
    """Lags 0..count-1 of ar(B) x = a. False if it is not stationary. `stepped` is scratch as long as `ar`.

    Levinson's recursion steps the polynomial down to its partial autocorrelations, which give the variance
    1 / Π (1 - partial²). On the way up again, each order's Yule-Walker equation gives one more lag.
    """
    p = len(ar) - 1
    for lag in range(p + 1):
        stepped[lag] = ar[lag]
    variance: float = 1.0
    for order in range(p, 0, -1):
        partial: float = stepped[order]
        shrink = 1.0 - partial * partial
        if not shrink > 0.0:
            return False
        variance /= shrink
        for i in range(1, order // 2 + 1):
            low = stepped[i]
            high = stepped[order - i]
            stepped[i] = (low - partial * high) / shrink
            stepped[order - i] = (high - partial * low) / shrink
    out[0] = variance
    for lag in range(1, count):
        if lag <= p:
            partial = stepped[lag]
            for i in range(1, lag // 2 + 1):
                low = stepped[i]
                high = stepped[lag - i]
                stepped[i] = low + partial * high
                stepped[lag - i] = high + partial * low
        total: float = 0.0
        for i in range(1, min(lag, p) + 1):
            total -= stepped[i] * out[lag - i]
        out[lag] = total
    return True


def autocovariances_into(ar: Vector, ma: Vector, count: Index, out: Vector, of_ar: Vector, stepped: Vector) -> bool:
    """Lags 0..count-1. False if not stationary. `of_ar` is scratch of count + q values, `stepped` of p + 1.

    y = ma(B) x with ar(B) x = a, so γ(k) = Σ m(j) γx(k + j) over j = -q..q, where m(j) = Σ ma[i] ma[i + |j|].
    """
    q = len(ma) - 1
    if not autoregression_covariances(ar, count + q, of_ar, stepped):
        return False
    for lag in range(count):
        out[lag] = 0.0
    for shift in range(q + 1):
        weight = 0.0
        for i in range(q + 1 - shift):
            weight += ma[i] * ma[i + shift]
        if weight == 0.0:
            continue
        if shift == 0:
            weight /= 2.0  # the sum below has both j and -j
        for lag in range(count):
            out[lag] += weight * (of_ar[lag + shift] + of_ar[max(lag - shift, shift - lag)])
    return True


class Predictor:
    """ar(B) y[t] = v[t] + Σ gains[t - j, j - 1] v[t - j], where v[t] has standard deviation 1 / gains[t, width].

    The gains come from the recursions of Morf, Sidhu and Kailath (1974), as in Mélard (1984): the Kalman filter's
    covariance matrix changes by a matrix of rank one, so only that change's factor is carried along.

    `take` two polynomials, fill them, call `prepare`, then filter any number of series.
    """

    def __init__(self, most_lags: Index, longest: Index) -> None:
        if most_lags < 0 or longest < 0:
            raise ValueError("a predictor needs numbers of lags and of values that are not negative")
        self.gains = scratch_matrix(longest, most_lags + 1)
        self.autocovariances = scratch_vector(most_lags + 1)
        self.gain = scratch_vector(2 * most_lags + 1)  # Kalman's, times the innovation's variance; scratch at the start
        self.change = scratch_vector(most_lags + 1)
        self.padded_ar = scratch_vector(most_lags)  # from lag 1
        self.log_determinant = 0.0

    def take(self, ar: Vector, ma: Vector, length: Index) -> None:
        """Degrees and length must be within those that the predictor was made for."""
        self.ar = ar
        self.ma = ma
        self.length = length
        self.width = max(len(ar), len(ma)) - 1

    def start(self) -> bool:
        """The first gain is the covariance of y[0] with the next state. False if not stationary."""
        p = len(self.ar) - 1
        if not autocovariances_into(self.ar, self.ma, self.width + 1, self.autocovariances, self.gain, self.change):
            return False
        for i in range(self.width):
            total: float = 0.0
            for j in range(min(i, p) + 1):
                total += self.ar[j] * self.autocovariances[i + 1 - j]
            self.gain[i] = total
            self.change[i] = total
            self.padded_ar[i] = self.ar[i + 1] if i < p else 0.0
        self.change[self.width] = 0.0
        return True

    def settled(self, variance: float) -> bool:
        size = 0.0
        for i in range(self.width):
            size += fabs(self.change[i])
        return size < SETTLED_CHANGE and fabs(variance - 1.0) < SETTLED_VARIANCE

    def prepare(self, exact: Index) -> bool:
        """Exact gains for the first `exact` values, then those of the plain recursion. False if not stationary."""
        if not self.start():
            return False
        width = self.width
        p = len(self.ar) - 1
        variance: float = self.autocovariances[0]
        self.log_determinant = 0.0
        product = 1.0
        t: Index = 0
        while t < exact:
            if not variance > 0.0:
                return False
            precision = 1.0 / variance
            self.gains[t, width] = sqrt(precision)
            product *= variance
            leading = self.change[0]
            ratio = leading * precision
            for i in range(width):
                old_gain = self.gain[i]
                gain = old_gain * precision
                moved = self.change[i + 1]
                if p > 0:  # most models have no AR part, and are spared its zeros
                    gain += self.padded_ar[i]
                    moved -= self.padded_ar[i] * leading
                self.gains[t, i] = gain
                self.change[i] = moved - old_gain * ratio
                self.gain[i] = old_gain - moved * ratio
            variance -= leading * ratio
            t += 1
            if t % STEPS_PER_LOGARITHM == 0:
                self.log_determinant += log(product)
                product = 1.0
                if self.settled(variance):
                    break
        self.log_determinant += log(product)
        self.continue_plainly(t)
        return True

    def continue_plainly(self, first: Index) -> None:
        """From this date on the gains are the MA coefficients, and the variance is 1."""
        limit: Vector = self.gain
        width = self.width
        for i in range(width):
            limit[i] = self.ma[i + 1] if i + 1 < len(self.ma) else 0.0
        limit[width] = 1.0
        for t in range(first, self.length):
            for i in range(width + 1):
                self.gains[t, i] = limit[i]

    def innovate(self, source: Matrix, row: Index, target: Matrix, target_row: Index) -> None:
        """The row's innovations v, not standardised."""
        p = len(self.ar) - 1
        q = len(self.ma) - 1
        length = self.length
        first: Index = 0  # an outlier's row is zero up to its date
        while first < length and source[row, first] == 0.0:
            first += 1
        for t in range(length):
            target[target_row, t] = source[row, t]
        for lag in range(1, p + 1):
            weight = self.ar[lag]
            if weight != 0.0:
                for t in range(first + lag, length):
                    target[target_row, t] += weight * source[row, t - lag]
        # From date p on, only the last q innovations have a gain. Once there are that many, the dates go in pairs.
        paired = min(max(p, first + q), length)
        paired += (length - paired) % 2
        for t in range(first, paired):
            reach = min(t - first, q if t >= p else self.width)
            total: float = target[target_row, t]
            for lag in range(reach, 0, -1):
                total -= self.gains[t - lag, lag - 1] * target[target_row, t - lag]
            target[target_row, t] = total if fabs(total) > UNDERFLOW else 0.0
        if q == 0:
            return
        for t in range(paired, length, 2):
            total = target[target_row, t]
            following: float = target[target_row, t + 1]
            past: float = target[target_row, t - q]
            # Oldest first: only the last term has to wait for the previous innovation.
            for lag in range(q, 1, -1):
                total -= self.gains[t - lag, lag - 1] * past
                past = target[target_row, t + 1 - lag]
                following -= self.gains[t + 1 - lag, lag - 1] * past
            total -= self.gains[t - 1, 0] * past
            total = total if fabs(total) > UNDERFLOW else 0.0
            following -= self.gains[t, 0] * total
            target[target_row, t] = total
            target[target_row, t + 1] = following if fabs(following) > UNDERFLOW else 0.0

    def whiten(self, source: Matrix, row: Index, target: Matrix, target_row: Index) -> None:
        self.innovate(source, row, target, target_row)
        for t in range(self.length):
            target[target_row, t] *= self.gains[t, self.width]


def check_polynomials(ar: Vector, ma: Vector) -> None:
    if len(ar) == 0 or len(ma) == 0:
        raise ValueError("each polynomial needs its leading 1")


def exact_predictor(ar: Vector, ma: Vector, length: Index) -> Predictor:
    check_polynomials(ar, ma)
    predictor = Predictor(max(len(ar), len(ma)) - 1, length)
    predictor.take(ar, ma, length)
    if not predictor.prepare(length):
        raise ModelError(NOT_STATIONARY)
    return predictor


def arma_autocovariances(ar: Vector, ma: Vector, count: Index) -> Array:
    """Lags 0..count-1."""
    check_polynomials(ar, ma)
    result = np.empty(count)
    if not autocovariances_into(ar, ma, count, result, scratch_vector(count + len(ma)), scratch_vector(len(ar))):
        raise ModelError(NOT_STATIONARY)
    return result


def whitened(ar: Vector, ma: Vector, rows: Matrix) -> Array:
    """The standardised innovations of each row: L⁻¹ times the row, where L L' is the covariance matrix."""
    predictor = exact_predictor(ar, ma, rows.shape[1])
    result = np.empty((rows.shape[0], rows.shape[1]))
    out: Matrix = result
    for row in range(rows.shape[0]):
        predictor.whiten(rows, row, out, row)
    return result


def fast_residuals_into(
    predictor: Predictor, ar: Vector, ma: Vector, rows: Matrix, source: Index, target: Index, length: Index
) -> bool:
    """Exact standardised innovations for the first max(p, q) values; a = ar(B)/ma(B) y goes on from those."""
    p = len(ar) - 1
    q = len(ma) - 1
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


def fast_residuals(ar: Vector, ma: Vector, values: Vector) -> Array:
    check_polynomials(ar, ma)
    rows: Matrix = scratch_matrix(2, len(values))
    for t in range(len(values)):
        rows[0, t] = values[t]
    lags = max(len(ar), len(ma))
    if not fast_residuals_into(Predictor(lags, lags), ar, ma, rows, source=0, target=1, length=len(values)):
        raise ModelError(NOT_STATIONARY)
    return as_array(rows[1])


def shock_response(predictor: Predictor, full_ar: Vector, date: Index, count: Index, out: Vector) -> None:
    """What a unit innovation at this date adds to the undifferenced series: (1 + Σ gains[date] B^j) / full_ar(B)."""
    for step in range(count):
        total: float = 0.0
        if step == 0:
            total = 1.0
        elif step <= predictor.width:
            total = predictor.gains[date, step - 1]
        for lag in range(1, min(step + 1, len(full_ar))):
            total -= full_ar[lag] * out[step - lag]
        out[step] = total


def prediction_errors(ar: Vector, ma: Vector, full_ar: Vector, rows: Matrix, origin: Index) -> tuple[Array, Array]:
    """How the undifferenced rows depart from their predictions from column `origin` on, and the errors' variances.

    The rows are given differenced; `full_ar` is `ar` times the differences. An error is the sum of the responses to
    the innovations since the origin, which are independent.
    """
    length = rows.shape[1]
    if not 0 <= origin <= length:
        raise ValueError("the origin must lie within the rows")
    horizon = length - origin
    predictor = exact_predictor(ar, ma, length)
    errors = np.zeros((rows.shape[0], horizon))
    variances = np.zeros(horizon)
    total_error: Matrix = errors
    total_variance: Vector = variances
    innovations: Matrix = scratch_matrix(rows.shape[0], length)
    response: Vector = scratch_vector(horizon + 1)
    for row in range(rows.shape[0]):
        predictor.innovate(rows, row, innovations, row)
    for shock in range(horizon):
        date = origin + shock
        shock_response(predictor, full_ar, date, horizon - shock, response)
        variance: float = 1.0 / predictor.gains[date, predictor.width] ** 2
        for step in range(horizon - shock):
            total_variance[shock + step] += variance * response[step] * response[step]
        for row in range(rows.shape[0]):
            innovation = innovations[row, date]
            for step in range(horizon - shock):
                total_error[row, shock + step] += innovation * response[step]
    return errors, variances
