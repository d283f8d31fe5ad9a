"""ARMA coefficients from linear regressions: Hannan and Rissanen (1982), as refined by Gómez (1998)."""

from __future__ import annotations

import cython
import numpy as np

from tramoseats.spec.model import Orders

if not cython.compiled:
    from math import fabs, log

    from tramoseats.kernels.arrays import Index, Matrix, Vector
    from tramoseats.kernels.filters import expand_into
    from tramoseats.kernels.least_squares import solve_normal_equations
    from tramoseats.kernels.likelihood import Predictor, fast_residuals_into
    from tramoseats.kernels.roots import is_stable


class HannanRissanen:
    """Fits of any orders up to `largest` to one series. Every lag of the expanded polynomials has a free coefficient.

    Rows: 0 the series, 1 its innovations, 2 the series less its AR part, 3 that one's innovations, 4 to 6 scratch.
    """

    def __init__(self, values: Vector, period: Index, largest: Orders, longest: Index) -> None:
        p, _, q, bp, _, bq = largest
        size: Index = (p + 1) * (bp + 1) + (q + 1) * (bq + 1)
        self.length: Index = len(values)
        self.period, self.longest = period, longest
        self.cached_order: Index = -1
        self.rows = np.empty((7, self.length + 1))
        for t in range(self.length):
            self.rows[0, t] = values[t]
        self.most_lags: Index = max(p + bp * period, q + bq * period)
        self.gram, self.lags = np.empty((size, size)), np.empty(size, np.intp)
        vectors: Matrix = np.empty((5, max(size, self.length + self.most_lags + 1)))
        self.estimate, self.correction, self.candidate = vectors[0], vectors[1], vectors[2]
        self.polynomial, self.long_ar = vectors[3], vectors[4]
        self.predictor: Predictor | None = None

    def product(self, a: Index, a_lag: Index, b: Index, b_lag: Index, first: Index, stop: Index) -> float:
        """Σ rows[a, t - a_lag] rows[b, t - b_lag] over first ≤ t < stop, with zeros before the sample."""
        t = max(first, a_lag, b_lag)
        i, j = t - a_lag, t - b_lag
        even: float = 0.0
        odd: float = 0.0
        for _ in range((stop - t) // 2):
            even += self.rows[a, i] * self.rows[b, j]
            odd += self.rows[a, i + 1] * self.rows[b, j + 1]
            i += 2
            j += 2
        if i + a_lag < stop:
            even += self.rows[a, i] * self.rows[b, j]
        return even + odd

    def add_lagged(self, target: Index, source: Index, lag: Index, weight: float, stop: Index) -> None:
        for t in range(lag, stop):
            self.rows[target, t] += weight * self.rows[source, t - lag]

    def divide(self, target: Index, source: Index, first: Index, last: Index, stop: Index) -> None:
        """Filter by the reciprocal of the polynomial with estimate[first:last] at lags[first:last]."""
        for t in range(stop):
            total: float = self.rows[source, t]
            for j in range(last - 1, first - 1, -1):
                lag: Index = self.lags[j]
                if lag <= t:
                    total -= self.estimate[j] * self.rows[target, t - lag]
            self.rows[target, t] = total

    def list_lags(self, first: Index, regular: Index, seasonal: Index) -> Index:
        """Append an expanded polynomial's lags from `first`, and return where they end."""
        end = first
        last: Index = 0
        for years in range(seasonal + 1):
            for lag in range(max(years * self.period, last + 1), years * self.period + regular + 1):
                self.lags[end] = lag
                last = lag
                end += 1
        return end

    def long_autoregression(self, series: Index, innovations: Index, order: Index, stop: Index) -> bool:
        """Yule-Walker residuals, by Durbin's recursion."""
        for lag in range(order + 1):
            self.rows[4, lag] = self.product(series, 0, series, lag, 0, stop)
        variance: float = self.rows[4, 0]
        for step in range(1, order + 1):
            if not variance > 0.0:
                return False
            total: float = self.rows[4, step]
            for lag in range(1, step):
                total += self.long_ar[lag] * self.rows[4, step - lag]
            partial: float = -total / variance
            self.long_ar[step] = partial
            for lag in range(1, step // 2 + 1):
                low, high = self.long_ar[lag], self.long_ar[step - lag]
                self.long_ar[lag], self.long_ar[step - lag] = low + partial * high, high + partial * low
            variance *= 1.0 - partial * partial
        for t in range(stop):
            self.rows[innovations, t] = self.rows[series, t]
        for lag in range(1, order + 1):
            self.add_lagged(innovations, series, lag, self.long_ar[lag], stop)
        return True

    def regress(
        self,
        target: Index,
        ar_row: Index,
        ma_row: Index,
        ar: Index,
        size: Index,
        first: Index,
        stop: Index,
        out: Vector,
    ) -> bool:
        """On the first `ar` lags of one row, negated, and the other lags of another."""
        for i in range(size):
            row = ar_row if i < ar else ma_row
            lag: Index = self.lags[i]
            out[i] = self.product(target, 0, row, lag, first, stop)
            for j in range(i + 1):
                other: Index = self.lags[j]
                self.gram[i, j] = self.product(row, lag, ar_row if j < ar else ma_row, other, first, stop)
        if not solve_normal_equations(self.gram, size, out):
            return False
        for i in range(ar):
            out[i] = -out[i]
        return True

    def fit_lags(self, series: Index, ar: Index, size: Index, stop: Index) -> bool:
        p: Index = self.lags[ar - 1] if ar else 0
        q: Index = self.lags[size - 1] if size > ar else 0
        if stop - max(p, q) < max(size, 1):
            return False
        if q == 0:
            return self.regress(series, series, series, ar, size, p, stop, self.estimate)
        order: Index = int(log(stop) ** 2)
        order = max(order, p, 2 * q)
        order = min(order if order < stop else stop - stop // 4, self.longest)
        if series or order != self.cached_order:
            if not self.long_autoregression(series, series + 1, order, stop):
                return False
            if not series:
                self.cached_order = order
        if not self.regress(series, series, series + 1, ar, size, max(p, q), stop, self.estimate):
            return False
        # The third regression, which removes the bias.
        for t in range(stop):
            self.rows[5, t] = self.rows[series, t]
        for j in range(ar):
            self.add_lagged(5, series, self.lags[j], self.estimate[j], stop)
        self.divide(4, 5, ar, size, stop)
        if ar:
            self.divide(5, 4, 0, ar, stop)
        self.divide(6, 4, ar, size, stop)
        if self.regress(4, 5, 6, ar, size, 0, stop, self.correction):
            for j in range(size):
                self.estimate[j] += self.correction[j]
        return True

    def read(self, first: Index, regular: Index, seasonal: Index, out: Vector, at: Index) -> None:
        """Keep the regular and the seasonal lags of the estimate; the cross lags are dropped."""
        for j in range(regular):
            out[at + j] = self.estimate[first + j]
        j = first
        for years in range(1, seasonal + 1):
            while self.lags[j] < years * self.period:
                j += 1
            out[at + regular + years - 1] = self.estimate[j] if years * self.period > regular else 0.0

    def fit(self, orders: Orders, out: Vector) -> bool:
        """Write the coefficients, which may be unstable, into `out`. False if the regressions break down."""
        p: Index = orders[0]
        q: Index = orders[2]
        bp: Index = orders[3]
        bq: Index = orders[5]
        ar = self.list_lags(0, p, bp)
        size = self.list_lags(ar, q, bq)
        if not self.fit_lags(0, ar, size, self.length):
            return False
        self.read(0, p, bp, out, 0)
        first = ar
        if 0 < ar < size:
            degree = p + bp * self.period
            expand_into(out, 0, p, bp, self.period, self.polynomial)
            stop = self.length - degree
            for t in range(stop):
                self.rows[2, t] = self.rows[0, t + degree]
            for lag in range(1, degree + 1):
                weight = self.polynomial[lag]
                if weight != 0.0:
                    for t in range(stop):
                        self.rows[2, t] += weight * self.rows[0, t + degree - lag]
            first = 0
            if not self.fit_lags(2, 0, self.list_lags(0, q, bq), stop):
                return False
        self.read(first, q, bq, out, p + bp)
        return True

    def residual_variance(self, orders: Orders) -> float:
        """The mean square of the fit's fast residuals. 0 if it fails, is unstable, or has an idle last coefficient."""
        p: Index = orders[0]
        q: Index = orders[2]
        bp: Index = orders[3]
        bq: Index = orders[5]
        if p + bp + q + bq and not self.fit(orders, self.candidate):
            return 0.0
        if not (self.usable(0, p) and self.usable(p, bp) and self.usable(p + bp, q) and self.usable(p + bp + q, bq)):
            return 0.0
        ar: Vector = self.polynomial[: p + bp * self.period + 1]
        ma: Vector = self.long_ar[: q + bq * self.period + 1]
        expand_into(self.candidate, 0, p, bp, self.period, ar)
        expand_into(self.candidate, p + bp, q, bq, self.period, ma)
        if self.predictor is None:
            self.predictor = Predictor(self.most_lags, self.most_lags)
        if not fast_residuals_into(self.predictor, ar, ma, self.rows, 0, 4, self.length):
            return 0.0
        return self.product(4, 0, 4, 0, 0, self.length) / self.length

    def usable(self, first: Index, degree: Index) -> bool:
        if degree and fabs(self.candidate[first + degree - 1]) < 1e-6:
            return False
        return is_stable(self.candidate, first, degree, self.correction)
