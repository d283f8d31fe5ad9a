"""ARMA coefficients from linear regressions: Hannan and Rissanen (1982), as refined by Gómez (1998).

For φ(B) y = θ(B) a, in three stages: a long autoregression estimates a; y is regressed on its own lags and on those
of that estimate; and one Gauss-Newton step removes the bias. Values before the sample are taken as zeros.
"""

from __future__ import annotations

from tramoseats.spec.model import Orders

from .cython import compiled

if not compiled:
    from math import fabs, log

    from tramoseats.kernels.arrays import Flag, Index, Matrix, Vector
    from tramoseats.kernels.filters import expand_into
    from tramoseats.kernels.least_squares import solve_normal_equations
    from tramoseats.kernels.likelihood import Predictor, fast_residuals_into
    from tramoseats.kernels.roots import is_stable
    from tramoseats.kernels.scratch import scratch_indices, scratch_matrix, scratch_vector

# The rows of the work array.
SERIES = 0  # y
INNOVATIONS = 1  # the residuals of its long autoregression
MA_PART = 2  # φ(B) y
MA_INNOVATIONS = 3  # the residuals of that one's long autoregression
RESIDUALS = 4  # a = φ(B)/θ(B) y
OVER_AR = 5  # a/φ(B)
OVER_MA = 6  # a/θ(B)
COVARIANCES = 7  # by lag
LONG_AR = 8  # the long autoregression's coefficients, by lag
ROW_COUNT = 9

IDLE = 1e-6  # a polynomial whose last coefficient is smaller is really of a lower order


class HannanRissanen:
    """Fits of any orders up to `largest` to one series, with long autoregressions of at most `longest` lags.

    Every lag of the expanded polynomials has a free coefficient. `lags` lists them, first the `ar_count` of the AR
    polynomial, `lag_count` in all; `estimate` has their coefficients.
    """

    def __init__(self, values: Vector, period: Index, largest: Orders, longest: Index) -> None:
        if len(values) == 0 or period < 1 or longest < 0:
            raise ValueError("a series and its period are needed, and no order may be negative")
        self.length: Index = len(values)
        self.period = period
        self.longest = longest
        self.read_orders(largest)
        self.most_lags: Index = self.degree()
        room = self.term_count()
        self.lags = scratch_indices(room)
        self.rows: Matrix = scratch_matrix(ROW_COUNT, self.length)
        self.gram: Matrix = scratch_matrix(room, room)
        self.estimate: Vector = scratch_vector(room)
        self.correction: Vector = scratch_vector(room)
        self.candidate: Vector = scratch_vector(room)  # the coefficients of the four factors
        self.ar: Vector = scratch_vector(self.most_lags + 1)
        self.ma: Vector = scratch_vector(self.most_lags + 1)
        self.predictor: Predictor | None = None
        self.take_series(values)

    def take_series(self, values: Vector) -> None:
        """As long as the first."""
        for t in range(self.length):
            self.rows[SERIES, t] = values[t]
        self.innovations_order: Index = -1  # of the long autoregression behind INNOVATIONS, which fits can share

    def read_orders(self, orders: Orders) -> None:
        self.p: Index = orders.p
        self.q: Index = orders.q
        self.bp: Index = orders.bp
        self.bq: Index = orders.bq
        if min(self.p, self.q, self.bp, self.bq) < 0:
            raise ValueError("an order must not be negative")

    def degree(self) -> Index:
        """The greater of the two expanded polynomials'."""
        return max(self.p + self.bp * self.period, self.q + self.bq * self.period)

    def term_count(self) -> Index:
        """Of both expanded polynomials."""
        return (self.p + 1) * (self.bp + 1) + (self.q + 1) * (self.bq + 1)

    def take(self, orders: Orders) -> None:
        """Make these the orders to be fitted."""
        self.read_orders(orders)
        if self.term_count() > len(self.lags) or self.degree() > self.most_lags:
            raise ValueError("the orders must not exceed the largest that were announced")

    def append_lags(self, first: Index, regular: Index, seasonal: Index) -> Index:
        """Put an expanded polynomial's lags into `lags` from `first`, and return where they end."""
        end = first
        last: Index = 0
        for years in range(seasonal + 1):
            for lag in range(max(years * self.period, last + 1), years * self.period + regular + 1):
                self.lags[end] = lag
                last = lag
                end += 1
        return end

    def list_lags(self, p: Index, bp: Index) -> None:
        """Of an AR polynomial with these orders, and of the model's MA polynomial."""
        self.ar_count: Index = self.append_lags(0, p, bp)
        self.lag_count: Index = self.append_lags(self.ar_count, self.q, self.bq)

    def product(self, a: Index, a_lag: Index, b: Index, b_lag: Index, first: Index, stop: Index) -> float:
        """Σ rows[a, t - a_lag] rows[b, t - b_lag] over first ≤ t < stop. Two sums let the additions overlap."""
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

    def copy(self, target: Index, source: Index, stop: Index) -> None:
        for t in range(stop):
            self.rows[target, t] = self.rows[source, t]

    def add_lagged(self, target: Index, source: Index, lag: Index, weight: float, stop: Index) -> None:
        for t in range(lag, stop):
            self.rows[target, t] += weight * self.rows[source, t - lag]

    def divide(self, target: Index, source: Index, first: Index, last: Index, stop: Index) -> None:
        """Filter by the reciprocal of the polynomial with estimate[first:last] at lags[first:last]."""
        # Each value waits for the one before, so that one is held rather than read back.
        has_first_lag: Flag = first < last and self.lags[first] == 1
        first_weight: float = self.estimate[first] if has_first_lag else 0.0
        later = first + 1 if has_first_lag else first
        reached = later  # the end of the lags that fall within the sample
        latest: float = 0.0
        for t in range(stop):
            if reached < last and self.lags[reached] <= t:
                reached += 1
            total: float = self.rows[source, t]
            for j in range(reached - 1, later - 1, -1):
                total -= self.estimate[j] * self.rows[target, t - self.lags[j]]
            latest = total - first_weight * latest if has_first_lag else total
            self.rows[target, t] = latest

    def regress(self, target: Index, ar_row: Index, ma_row: Index, first: Index, stop: Index, out: Vector) -> bool:
        """Of a row from `first` on, on the AR lags of -ar_row and the MA lags of ma_row. False if singular."""
        for i in range(self.lag_count):
            row = ar_row if i < self.ar_count else ma_row
            out[i] = self.product(target, 0, row, self.lags[i], first, stop)
            for j in range(i + 1):
                other = ar_row if j < self.ar_count else ma_row
                self.gram[i, j] = self.product(row, self.lags[i], other, self.lags[j], first, stop)
        if not solve_normal_equations(self.gram, self.lag_count, out):
            return False
        for i in range(self.ar_count):
            out[i] = -out[i]
        return True

    def long_order(self, ar_degree: Index, ma_degree: Index, stop: Index) -> Index:
        """max(⌊ln² n⌋, P, 2Q), or three quarters of the n values if they are too few for that."""
        order: Index = int(log(stop) ** 2)
        order = max(order, ar_degree, 2 * ma_degree)
        if order >= stop:
            order = stop - stop // 4
        return min(order, self.longest, stop - 1)

    def long_autoregression(self, series: Index, innovations: Index, order: Index, stop: Index) -> bool:
        """The first stage: Yule-Walker residuals, by Durbin's (1960) recursion. False if the series is predictable."""
        rows: Matrix = self.rows
        for lag in range(order + 1):
            rows[COVARIANCES, lag] = self.product(series, 0, series, lag, 0, stop)
        variance: float = rows[COVARIANCES, 0]
        for step in range(1, order + 1):
            if not variance > 0.0:
                return False
            total: float = rows[COVARIANCES, step]
            for lag in range(1, step):
                total += rows[LONG_AR, lag] * rows[COVARIANCES, step - lag]
            partial: float = -total / variance
            rows[LONG_AR, step] = partial
            for lag in range(1, step // 2 + 1):
                low, high = rows[LONG_AR, lag], rows[LONG_AR, step - lag]
                rows[LONG_AR, lag] = low + partial * high
                rows[LONG_AR, step - lag] = high + partial * low
            variance *= 1.0 - partial * partial
        self.copy(innovations, series, stop)
        for lag in range(1, order + 1):
            self.add_lagged(innovations, series, lag, rows[LONG_AR, lag], stop)
        return True

    def remove_bias(self, series: Index, stop: Index) -> None:
        """The third stage: with a = φ(B)/θ(B) y, regress a on the lags of -a/φ(B) and of a/θ(B), and add the result."""
        self.copy(RESIDUALS, series, stop)
        for j in range(self.ar_count):
            self.add_lagged(RESIDUALS, series, self.lags[j], self.estimate[j], stop)
        self.divide(RESIDUALS, RESIDUALS, self.ar_count, self.lag_count, stop)
        if self.ar_count > 0:
            self.divide(OVER_AR, RESIDUALS, 0, self.ar_count, stop)
        self.divide(OVER_MA, RESIDUALS, self.ar_count, self.lag_count, stop)
        if self.regress(RESIDUALS, OVER_AR, OVER_MA, 0, stop, self.correction):
            for j in range(self.lag_count):
                self.estimate[j] += self.correction[j]

    def fit_lags(self, series: Index, innovations: Index, stop: Index) -> bool:
        """All three stages, into `estimate`. A pure autoregression needs only the second."""
        ar_degree: Index = self.lags[self.ar_count - 1] if self.ar_count > 0 else 0
        ma_degree: Index = self.lags[self.lag_count - 1] if self.lag_count > self.ar_count else 0
        first = max(ar_degree, ma_degree)
        if stop - first < max(self.lag_count, 1):
            return False
        if ma_degree == 0:
            return self.regress(series, series, series, first, stop, self.estimate)
        order = self.long_order(ar_degree, ma_degree, stop)
        if innovations != INNOVATIONS or order != self.innovations_order:
            if not self.long_autoregression(series, innovations, order, stop):
                return False
            if innovations == INNOVATIONS:
                self.innovations_order = order
        if not self.regress(series, series, innovations, first, stop, self.estimate):
            return False
        self.remove_bias(series, stop)
        return True

    def read(self, first: Index, regular: Index, seasonal: Index, out: Vector, at: Index) -> None:
        """Keep the regular and the seasonal lags of the estimate from `first`; the cross lags are dropped."""
        for j in range(regular):
            out[at + j] = self.estimate[first + j]
        j = first
        for years in range(1, seasonal + 1):
            while self.lags[j] < years * self.period:
                j += 1
            out[at + regular + years - 1] = self.estimate[j] if years * self.period > regular else 0.0

    def refit_ma_part(self, coefficients: Vector) -> bool:
        """As the original does: fit the MA lags alone to φ(B) y, with φ the product of the two AR factors."""
        degree = self.p + self.bp * self.period
        stop = self.length - degree
        expand_into(coefficients, 0, self.p, self.bp, self.period, self.ar)
        rows: Matrix = self.rows
        for t in range(stop):
            rows[MA_PART, t] = rows[SERIES, t + degree]
        for lag in range(1, degree + 1):
            weight = self.ar[lag]
            if weight != 0.0:
                for t in range(stop):
                    rows[MA_PART, t] += weight * rows[SERIES, t + degree - lag]
        self.list_lags(0, 0)
        return self.fit_lags(MA_PART, MA_INNOVATIONS, stop)

    def fit_ar_part(self) -> bool:
        """Into `candidate`. False if the regressions break down."""
        self.list_lags(self.p, self.bp)
        if not self.fit_lags(SERIES, INNOVATIONS, self.length):
            return False
        self.read(0, self.p, self.bp, self.candidate, 0)
        return True

    def fit_ma_part(self) -> bool:
        """Likewise, after the AR part."""
        mixed = 0 < self.ar_count < self.lag_count
        if mixed and not self.refit_ma_part(self.candidate):
            return False
        self.read(self.ar_count, self.q, self.bq, self.candidate, self.p + self.bp)
        return True

    def fit(self, orders: Orders) -> tuple[float, ...] | None:
        """The coefficients, which may be unstable. None if the regressions break down."""
        self.take(orders)
        if not (self.fit_ar_part() and self.fit_ma_part()):
            return None
        return tuple([self.candidate[j] for j in range(self.p + self.bp + self.q + self.bq)])

    def usable(self, first: Index, degree: Index) -> bool:
        """Whether a factor of the candidate is stable, and needs its last coefficient."""
        if degree > 0 and fabs(self.candidate[first + degree - 1]) < IDLE:
            return False
        return is_stable(self.candidate, first, degree, self.correction)

    def residual_variance(self, orders: Orders) -> float:
        """The mean square of the fit's fast residuals. 0 if it fails, or a factor is not usable."""
        self.take(orders)
        if self.predictor is None:  # most series are fitted once, and never come here
            self.predictor = Predictor(self.most_lags, self.most_lags)
        first_ma = self.p + self.bp
        if not (
            self.fit_ar_part()
            and self.usable(0, self.p)
            and self.usable(self.p, self.bp)
            and self.fit_ma_part()
            and self.usable(first_ma, self.q)
            and self.usable(first_ma + self.q, self.bq)
        ):
            return 0.0
        ar: Vector = self.ar[: self.p + self.bp * self.period + 1]
        ma: Vector = self.ma[: self.q + self.bq * self.period + 1]
        expand_into(self.candidate, 0, self.p, self.bp, self.period, ar)
        expand_into(self.candidate, first_ma, self.q, self.bq, self.period, ma)
        if not fast_residuals_into(self.predictor, ar, ma, self.rows, SERIES, RESIDUALS, self.length):
            return 0.0
        return self.product(RESIDUALS, 0, RESIDUALS, 0, 0, self.length) / self.length
