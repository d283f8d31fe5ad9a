"""Whether the two halves of a series have the same mean and variance."""

import math
from typing import NamedTuple

from tramoseats.diagnostics.residuals import Moments, Test, ratio
from tramoseats.diagnostics.seasonality import LEVEL
from tramoseats.kernels.distributions import f_tail, normal_two_sided
from tramoseats.spec.series import Array

SMALL_T = 2.576
MEAN_LEVEL = 0.05  # inferred from one rejection, at t = 2.0


class Stability(NamedTuple):
    first: Moments
    second: Moments
    variance: Test  # the ratio, second over first
    mean: Test  # the t of the difference

    @property
    def means_are_zero(self) -> bool:
        return max(abs(self.first.mean_t), abs(self.second.mean_t)) < SMALL_T

    @property
    def mean_rejected(self) -> bool:
        return not self.means_are_zero and self.mean.p_value < MEAN_LEVEL

    @property
    def variance_rejected(self) -> bool:
        return self.variance.p_value < LEVEL

    @property
    def rejected(self) -> bool:
        return self.mean_rejected or self.variance_rejected


def stability(values: Array) -> Stability:
    middle = (len(values) - 1) // 2
    first, second = Moments.of(values[:middle]), Moments.of(values[middle:])
    variance_ratio = ratio(second.variance, first.variance) or 1.0
    tail = f_tail(variance_ratio, second.count, first.count)
    variance = Test(variance_ratio, 2 * min(tail, 1 - tail))
    pooled = (first.count * first.variance + second.count * second.variance) / (first.count * second.count)
    error = math.hypot(first.mean_se, second.mean_se) if variance.p_value < LEVEL else math.sqrt(pooled)
    t = ratio(second.mean - first.mean, error)
    return Stability(first, second, variance, Test(t, normal_two_sided(t)))
