"""The t-value of an outlier at every date, in time proportional to the length (Chen and Liu 1993).

Let a be the innovations and x the outlier's pattern once it is filtered like them. With the product x'a and the
energy x'x, the outlier's estimate is x'a / x'x, and its t-value x'a / √(x'x) over the innovations' standard deviation.
"""

from __future__ import annotations

from collections.abc import Sequence

from tramoseats.base.errors import ModelError
from tramoseats.kernels.likelihood import NOT_STATIONARY
from tramoseats.spec.model import Orders
from tramoseats.spec.regression import OutlierPattern

from .cython import compiled

if not compiled:
    from math import fabs, sqrt

    from tramoseats.kernels.arrays import Index, Matrix, Vector
    from tramoseats.kernels.filters import expand_into, filter_into, multiply_into
    from tramoseats.kernels.likelihood import Predictor
    from tramoseats.kernels.scratch import scratch_matrix, scratch_vector

LEAST_MA_SUM = 1e-9  # stands for ma(1) when that is zero
LEAST_ENERGY = 1e-9  # below it the filter has wiped the pattern out
TIE_MARGIN = 1e-9  # gives a tie, which rounding would decide, to the earlier shape and date


def select(values: Vector, rank: Index) -> float:
    """The value of this rank, by Hoare's (1961) selection; it leaves the smaller values before `rank`."""
    low: Index = 0
    high = len(values) - 1
    while low < high:
        pivot: float = values[rank]
        i = low
        j = high
        while i <= j:
            while values[i] < pivot:
                i += 1
            while pivot < values[j]:
                j -= 1
            if i <= j:
                values[i], values[j] = values[j], values[i]
                i += 1
                j -= 1
        if j < rank:
            low = i
        if rank < i:
            high = j
    selected: float = values[rank]
    return selected


def median(values: Vector) -> float:
    """Reorders the values."""
    upper: float = select(values, len(values) // 2)
    if len(values) % 2:
        return upper
    lower: float = values[0]
    for t in range(1, len(values) // 2):
        lower = max(lower, values[t])
    return (upper + lower) / 2.0


def median_absolute_deviation(values: Vector) -> float:
    if len(values) == 0:
        raise ValueError("a median needs a value")
    work: Vector = scratch_vector(len(values))
    for t in range(len(work)):
        work[t] = values[t]
        if work[t] != work[t]:
            raise ValueError("a median needs numbers, not NaN")
    centre = median(work)
    for t in range(len(work)):
        work[t] = fabs(work[t] - centre)
    return median(work)


def total_of(values: Vector) -> float:
    total: float = 0.0
    for t in range(len(values)):
        total += values[t]
    return total


def repeat(pulses: Vector, rate: float, step: Index, out: Vector) -> None:
    """out = pulses / (1 - rate B^step)."""
    for t in range(len(pulses)):
        out[t] = pulses[t]
    if rate != 0.0:
        for t in range(step, len(pulses)):
            out[t] += rate * out[t - step]


class Scan:
    """Of a complete series of `size` dates, under one model of these orders after another.

    `take` a fit, and read its standardised `innovations`, and its `products` and `energies`, which have a row for each
    pattern and a column for each date. The next fit overwrites them.
    """

    def __init__(
        self, orders: Orders, period: Index, differences: Vector, size: Index, patterns: list[OutlierPattern]
    ) -> None:
        self.p: Index = orders.p
        self.bp: Index = orders.bp
        self.q: Index = orders.q
        self.bq: Index = orders.bq
        self.lost: Index = len(differences) - 1  # the first dates, which have no innovation
        if min(self.p, self.bp, self.q, self.bq) < 0 or period < 1 or not 0 <= self.lost < size:
            raise ValueError("a scan needs orders that are not negative, a period, and more dates than differences")
        self.period = period
        self.size = size
        self.differences = differences
        self.patterns = patterns
        ar_terms: Index = self.p + self.bp * period + 1
        ma_terms: Index = self.q + self.bq * period + 1
        self.predictor = Predictor(max(ar_terms, ma_terms) - 1, size - self.lost)
        self.coefficients: Vector = scratch_vector(self.p + self.bp + self.q + self.bq)
        self.ar: Vector = scratch_vector(ar_terms)
        self.ma: Vector = scratch_vector(ma_terms)
        self.noise: Matrix = scratch_matrix(1, size - self.lost)
        self.impulse: Vector = scratch_vector(size)
        self.pi_weights: Vector = scratch_vector(size)
        self.reversed_innovations: Vector = scratch_vector(size)
        self.additive_products: Vector = scratch_vector(size)  # from the last date back, as are the next
        self.shaped_products: Vector = scratch_vector(size)
        self.squares: Vector = scratch_vector(size)  # the filtered pattern, then the running sum of its squares
        self.impulse[0] = 1.0
        self.predictor.take(self.ar, self.ma, size - self.lost)
        self.white: Matrix = scratch_matrix(1, size - self.lost)
        self.innovations: Vector = self.white[0]
        self.products: Matrix = scratch_matrix(len(patterns), size)
        self.energies: Matrix = scratch_matrix(len(patterns), size)

    def take(self, coefficients: Sequence[float], noise: Vector) -> None:
        """`noise` is the differenced series less its regression.

        Filtering the reversed innovations gives the products of an additive outlier at every date at once.
        """
        length = self.size - self.lost
        if len(coefficients) != len(self.coefficients) or len(noise) != length:
            raise ValueError("a fit needs a coefficient for each order, and a value for each differenced date")
        for j in range(len(coefficients)):
            self.coefficients[j] = coefficients[j]
        expand_into(self.coefficients, 0, self.p, self.bp, self.period, self.ar)
        expand_into(self.coefficients, self.p + self.bp, self.q, self.bq, self.period, self.ma)
        if not self.predictor.prepare(length):
            raise ModelError(NOT_STATIONARY)
        for t in range(length):
            self.noise[0, t] = noise[t]
        self.predictor.whiten(self.noise, 0, self.white, 0)
        for t in range(length):
            self.reversed_innovations[t] = self.white[0, length - 1 - t]
        self.filter(self.impulse, self.pi_weights)
        self.filter(self.reversed_innovations, self.additive_products)
        for row in range(self.products.shape[0]):
            self.fill(row, self.patterns[row])

    def deviation(self) -> float:
        """The innovations' median absolute one."""
        return median_absolute_deviation(self.innovations)

    def strongest(self, allowed: Matrix, taken: Sequence[int]) -> tuple[int, int, float, float] | None:
        return strongest_outlier(self.products, self.energies, allowed, taken)

    def filter(self, values: Vector, out: Vector) -> None:
        """By π(B) = ar(B) differences(B) / ma(B)."""
        differenced: Vector = self.squares
        multiply_into(self.differences, values, differenced)
        filter_into(self.ar, self.ma, differenced, out)

    def fill(self, row: Index, pattern: OutlierPattern) -> None:
        """Running sums of the squared filtered pattern give the energies."""
        step: Index = pattern.step
        if step < 1:
            raise ValueError("a pattern's step must be at least 1")
        if pattern.innovational:  # the filter undoes the model's own response
            repeat(self.reversed_innovations, pattern.rate, step, self.shaped_products)
            repeat(self.impulse, pattern.rate, step, self.squares)
        else:
            repeat(self.additive_products, pattern.rate, step, self.shaped_products)
            repeat(self.pi_weights, pattern.rate, step, self.squares)
        constant: float = 0.0
        if pattern.level_shift and self.lost == 0:
            # Such a level shift is -1 over the infinite past, which the filter turns into -ar(1) / ma(1).
            constant = -total_of(self.ar) / (total_of(self.ma) or LEAST_MA_SUM)
        constant_product = constant * total_of(self.reversed_innovations)
        size = self.size
        running: float = 0.0
        for t in range(size):
            running += (self.squares[t] + constant) ** 2
            self.squares[t] = running
        for position in range(size):
            self.products[row, position] = self.shaped_products[size - 1 - position] + constant_product
            self.energies[row, position] = self.squares[size - 1 - position] + position * constant * constant
        for position in range(self.lost):
            self.energies[row, position] -= self.squares[self.lost - 1 - position]


def strongest_outlier(
    products: Matrix, energies: Matrix, allowed: Matrix, taken: Sequence[int]
) -> tuple[int, int, float, float] | None:
    """The row, column, estimate and unscaled |t| of the strongest outlier that is allowed and in no `taken` column."""
    shapes = allowed.shape[0]
    size = allowed.shape[1]
    if not (products.shape[0] == energies.shape[0] == shapes and products.shape[1] == energies.shape[1] == size):
        raise ValueError("each shape and date needs a product and an energy")
    best_shape: Index = -1
    best_position: Index = 0
    best_square = 0.0
    for shape in range(shapes):
        for position in range(size):
            product = products[shape, position]
            energy = energies[shape, position]
            if not allowed[shape, position] or energy <= LEAST_ENERGY:
                continue
            if product * product > best_square * energy * (1.0 + TIE_MARGIN) and position not in taken:
                best_shape = shape
                best_position = position
                best_square = product * product / energy
    if best_shape < 0:
        return None
    estimate = products[best_shape, best_position] / energies[best_shape, best_position]
    return best_shape, best_position, estimate, sqrt(best_square)
