"""The Kalman filter and smoother of an ARIMA series with gaps (Jones 1980; Gómez and Maravall 1994).

The model is ar(B) δ(B) y = ma(B) a with Var a = 1. Rows come differenced, w = δ(B) (y - e), with any tentative values
in the gaps. The correction e is unknown at a skipped date and zero at every other, and it follows

    ar(B) δ(B) e[t] = ma(B) a[t] - g[t],   where the input g is ar(B) w.

In state-space form e[t] = x[t][0] - g[t] and x[t + 1][i] = x[t][i + 1] - full_ar[i + 1] e[t] + ma[i] a[t + 1].
The filter starts after the first `lost` dates, which differencing uses up, from the stationary state of w.

Dates count from the first undifferenced value. A date costs O(width²) once, and O(width) for each row.
"""

from __future__ import annotations

import numpy as np

from tramoseats.base.errors import ModelError
from tramoseats.kernels.likelihood import NOT_STATIONARY
from tramoseats.spec.series import Array, Positions

from .cython import compiled

if not compiled:
    from math import fabs, log, sqrt

    from tramoseats.kernels.arrays import Flag, Index, Matrix, Vector
    from tramoseats.kernels.likelihood import UNDERFLOW, autocovariances_into, check_polynomials

NEW_DIRECTION = 1e-8  # what is left of a whitened regressor below this is rounding noise


class SkippingFilter:
    """g[t] = v[t] + Σ gains[t - j, j - 1] v[t - j].

    At an observed date v is the innovation, with standard deviation 1 / scales[t]. At a skipped one -v is the
    prediction of e, and the scale is 0. Fill `ar` and `ma`, call `prepare`, then filter any number of rows.
    """

    def __init__(self, ar: Vector, ma: Vector, differences: Vector, skipped: Positions, size: Index) -> None:
        check_polynomials(ar, ma)
        self.ar = ar
        self.ma = ma
        self.differences = differences
        self.skipped = skipped
        self.size = size
        self.lost: Index = len(differences) - 1
        if not 0 <= self.lost <= size:
            raise ValueError("the differences need their leading 1, and no more lags than there are dates")
        self.observed = np.ones(size + 1, np.uint8)
        self.count: Index = size - self.lost  # of the innovations
        for index in range(len(self.skipped)):
            date: Index = self.skipped[index]
            if not (self.lost <= date < size and self.observed[date]):
                raise ValueError("skipped dates must be distinct, and lie within the differenced series")
            self.observed[date] = False
            self.count -= 1
        self.width: Index = max(len(ar) + self.lost, len(ma))
        width = self.width
        # Everything is padded with zeros, so that no loop needs a special case at the last lags or dates.
        polynomials: Matrix = np.zeros((5, 2 * width + 1))
        self.full_ar = polynomials[0]
        self.shock = polynomials[1]  # ma
        self.autocovariances = polynomials[2]
        self.of_ar = polynomials[3]
        self.stepped = polynomials[4]
        dated: Matrix = np.zeros((3, size + width + 1))
        self.scales = dated[0]
        self.innovations = dated[1]
        self.scores = dated[2]
        self.covariance = np.zeros((width + 1, width + 1))  # P, of the state's prediction error: its upper triangle
        self.covariances = np.zeros((size, width + 1))  # P's first row at each date
        self.gains = np.zeros((size, width))
        self.log_determinant = 0.0
        self.has_band = False

    def expand(self) -> None:
        for lag in range(self.width):
            self.full_ar[lag] = 0.0
        for i in range(len(self.ar)):
            for j in range(len(self.differences)):
                self.full_ar[i + j] += self.ar[i] * self.differences[j]
        for lag in range(len(self.ma)):
            self.shock[lag] = self.ma[lag]

    def start(self, exact: Flag) -> bool:
        """The first P: the stationary one, which solves P = T P T' + ma ma'; or, if not `exact`, that of no past."""
        width = self.width
        p = len(self.ar) - 1
        covariance: Matrix = self.covariance
        if not autocovariances_into(self.ar, self.ma, width, self.autocovariances, self.of_ar, self.stepped):
            return False
        for i in range(width):
            for j in range(i, width):
                covariance[i, j] = self.shock[i] * self.shock[j]
        if not exact:
            return True
        # The first row is Cov(w[t], x[t][j]) = Σ ar[lag] γ(j - lag); the others follow from the last up.
        for j in range(width):
            total: float = 0.0
            for lag in range(min(j, p) + 1):
                total += self.ar[lag] * self.autocovariances[j - lag]
            covariance[0, j] = total
        for i in range(width - 1, 0, -1):
            for j in range(i, width):
                ar_i = self.ar[i + 1] if i < p else 0.0
                ar_j = self.ar[j + 1] if j < p else 0.0
                covariance[i, j] += covariance[i + 1, j + 1] + ar_i * ar_j * covariance[0, 0]
                covariance[i, j] -= ar_i * covariance[0, j + 1] + ar_j * covariance[0, i + 1]
        return True

    def advance(self, t: Index) -> None:
        """P becomes L P L' + ma ma', where L shifts the state up and subtracts gains[t] times its first element."""
        width = self.width
        for i in range(width):
            gain = self.gains[t, i]
            shock = self.shock[i]
            for j in range(i, width):
                shifted = self.covariance[i + 1, j + 1]
                self.covariance[i, j] = shifted - gain * self.covariances[t, j + 1] + shock * self.shock[j]
        if self.observed[t]:
            return  # Kalman's gain leaves nothing unexplained
        for i in range(width):
            unexplained = self.covariances[t, i + 1] - self.gains[t, i] * self.covariances[t, 0]
            for j in range(i, width):
                self.covariance[i, j] -= unexplained * self.gains[t, j]

    def prepare(self, exact: Flag) -> bool:
        """The gains and scales of every date. False if `ar` is not stationary."""
        self.expand()
        if not self.start(exact):
            return False
        width = self.width
        self.log_determinant = 0.0
        for t in range(self.lost, self.size):
            for j in range(width):
                self.covariances[t, j] = self.covariance[0, j]
            variance = self.covariances[t, 0]
            if not variance > 0.0:
                return False
            if self.observed[t]:
                precision = 1.0 / variance
                self.scales[t] = sqrt(precision)
                self.log_determinant += log(variance)
                for i in range(width):
                    self.gains[t, i] = self.covariances[t, i + 1] * precision
            else:
                for i in range(width):
                    self.gains[t, i] = self.full_ar[i + 1]
            self.advance(t)
        return True

    def innovate(self, source: Matrix, row: Index) -> None:
        """Leave the row's v in `innovations`."""
        innovations: Vector = self.innovations
        lost = self.lost
        first = lost  # an outlier's row is zero up to its date
        while first < self.size and source[row, first - lost] == 0.0:
            first += 1
        for t in range(lost, self.size):
            innovations[t] = source[row, t - lost]
        for lag in range(1, len(self.ar)):
            weight = self.ar[lag]
            if weight != 0.0:
                for t in range(first + lag, self.size):
                    innovations[t] += weight * source[row, t - lost - lag]
        for t in range(first, self.size):
            total: float = innovations[t]
            for lag in range(min(t - first, self.width - 1), 0, -1):
                total -= self.gains[t - lag, lag - 1] * innovations[t - lag]
            innovations[t] = total if fabs(total) > UNDERFLOW else 0.0

    def whiten(self, source: Matrix, row: Index, target: Matrix, target_row: Index) -> None:
        """The `count` standardised innovations, one after another."""
        self.innovate(source, row)
        column: Index = 0
        for t in range(self.lost, self.size):
            if self.observed[t]:
                target[target_row, column] = self.innovations[t] * self.scales[t]
                column += 1

    def carried_back(self, values: Vector, t: Index) -> float:
        """-Σ gains[t, i] values[t + 1 + i]: one step of the filter's transpose."""
        total: float = 0.0
        for i in range(self.width - 1, -1, -1):
            total -= self.gains[t, i] * values[t + 1 + i]
        return total if fabs(total) > UNDERFLOW else 0.0

    def score(self, source: Matrix, row: Index) -> None:
        """Leave u = G g in `scores`, where g' G g is the sum of the squared standardised innovations.

        The smoother's vector r at date t (de Jong 1989) is u[t], u[t + 1], ...
        """
        self.innovate(source, row)
        for t in range(self.size - 1, self.lost - 1, -1):
            self.scores[t] = self.innovations[t] * self.scales[t] ** 2 + self.carried_back(self.scores, t)

    def fill_band(self) -> None:
        """band[t, width + j] = G[t, t + j] for |j| ≤ width. The smoother's matrix N at t is G's block from (t, t)."""
        if self.has_band:
            return
        width = self.width
        self.band = np.zeros((self.size + width + 1, 2 * width + 1))
        band: Matrix = self.band
        for t in range(self.size - 1, self.lost - 1, -1):
            for i in range(width):
                gain = self.gains[t, i]
                if gain != 0.0:
                    for j in range(width):
                        band[t, width + 1 + j] -= gain * band[t + 1 + i, width + j - i]
            diagonal: float = self.scales[t] ** 2
            for j in range(width):
                diagonal -= self.gains[t, j] * band[t, width + 1 + j]
                band[t + 1 + j, width - 1 - j] = band[t, width + 1 + j]
            band[t, width] = diagonal
        self.has_band = True

    def weigh(self, t: Index, inputs: Vector, out: Vector) -> None:
        """N at date t, times at most `width` inputs."""
        width = self.width
        for j in range(width):
            out[j] = 0.0
        for i in range(len(inputs)):
            weight = inputs[i]
            if weight != 0.0:
                for j in range(width):
                    out[j] += weight * self.band[t + i, width + j - i]

    def check_rows(self, rows: Matrix) -> None:
        if rows.shape[1] != self.size - self.lost:
            raise ValueError("each row needs a value for every date of the differenced series")

    def whitened(self, rows: Matrix) -> Array:
        """Of each row, a standardised innovation for each observed date."""
        self.check_rows(rows)
        result = np.empty((rows.shape[0], self.count))
        out: Matrix = result
        for row in range(rows.shape[0]):
            self.whiten(rows, row, out, row)
        return result

    def corrections(self, rows: Matrix) -> Array:
        """Of each row, E(e | every observation) = -v + (P r)[0] at the skipped dates."""
        self.check_rows(rows)
        result = np.empty((rows.shape[0], len(self.skipped)))
        out: Matrix = result
        for row in range(rows.shape[0]):
            self.score(rows, row)
            for index in range(len(self.skipped)):
                t = self.skipped[index]
                total: float = -self.innovations[t]
                for i in range(self.width):
                    total += self.covariances[t, i] * self.scores[t + i]
                out[row, index] = total
        return result

    def variances(self) -> Array:
        """Var(e | every observation) = (P - P N P)[0, 0] at the skipped dates."""
        self.fill_band()
        result = np.empty(len(self.skipped))
        out: Vector = result
        weighed: Vector = np.empty(self.width)
        for index in range(len(self.skipped)):
            t = self.skipped[index]
            self.weigh(t, self.covariances[t, : self.width], weighed)
            total: float = self.covariances[t, 0]
            for i in range(self.width):
                total -= self.covariances[t, i] * weighed[i]
            out[index] = max(total, 0.0)
        return result

    def pattern_products(self, rows: Matrix, pulse: Vector, decay: float, step: Index) -> Array:
        """h' G g of the first row, for the input h = pulse(B) / (1 - decay B^step) that starts at each date."""
        self.check_rows(rows)
        if rows.shape[0] < 1 or len(pulse) > self.width or step < 1:
            raise ValueError("a pattern needs a row, a pulse no longer than the state, and a positive step")
        self.score(rows, 0)
        result = np.zeros(self.size + step)
        products: Vector = result
        for t in range(self.size - 1, -1, -1):
            total: float = decay * products[t + step]
            for i in range(len(pulse)):
                total += pulse[i] * self.scores[t + i]
            products[t] = total
        return result[: self.size]

    def pattern_energies(self, pulse: Vector, decay: float, step: Index) -> Array:
        """h' G h for the same inputs (de Jong and Penzer 1998).

        The pattern from t is the pulse plus `decay` times the pattern from t + step, so
        energy[t] = pulse' N pulse + 2 decay pulse' (G later) + decay² energy[t + step].
        """
        if len(pulse) > self.width or step < 1:
            raise ValueError("a pattern needs a pulse no longer than the state, and a positive step")
        self.fill_band()
        result = np.zeros(self.size + step)
        energies: Vector = result
        weighed: Vector = np.empty(self.width)
        later: Matrix = np.zeros((step, self.size + self.width + 1))  # G h, of the last pattern met in each phase
        for t in range(self.size - 1, -1, -1):
            if decay != 0.0:
                for phase in range(step):
                    later[phase, t] = self.carried_back(later[phase], t)
            phase = t % step
            self.weigh(t, pulse, weighed)
            total: float = decay * decay * energies[t + step]
            for i in range(len(pulse)):
                total += pulse[i] * (weighed[i] + 2.0 * decay * later[phase, t + i])
            energies[t] = total
            for i in range(self.width):
                later[phase, t + i] = weighed[i] + decay * later[phase, t + i]
        return result[: self.size]


def skipping_filter(
    ar: Vector, ma: Vector, differences: Vector, skipped: Positions, size: Index, exact: Flag = True
) -> SkippingFilter:
    """Ready for use. If not `exact`, the series and its innovations are taken as zero before they start."""
    result = SkippingFilter(ar, ma, differences, skipped, size)
    if not result.prepare(exact):
        raise ModelError(NOT_STATIONARY)
    return result


def recursive_residuals(regression: Matrix) -> Array:
    """Of the last row on the others (Brown, Durbin and Evans 1975), by Givens rotations.

    A column that first determines a coefficient has no residual, and gets NaN.
    """
    count = regression.shape[0] - 1
    if count < 0:
        raise ValueError("a regression needs a row for its series")
    result = np.full(regression.shape[1], np.nan)
    out: Vector = result
    triangle: Matrix = np.zeros((count + 1, count + 1))
    column: Vector = np.empty(count + 1)
    for t in range(regression.shape[1]):
        for i in range(count + 1):
            column[i] = regression[i, t]
        determines: Flag = False
        for i in range(count):
            if triangle[i, i] == 0.0:
                if fabs(column[i]) < NEW_DIRECTION:
                    continue
                determines = True
            norm = sqrt(triangle[i, i] ** 2 + column[i] ** 2)
            cosine = triangle[i, i] / norm
            sine = column[i] / norm
            for j in range(i, count + 1):
                kept = triangle[i, j]
                triangle[i, j] = cosine * kept + sine * column[j]
                column[j] = cosine * column[j] - sine * kept
            if determines:
                break
        if not determines:
            out[t] = column[count]
    return result
