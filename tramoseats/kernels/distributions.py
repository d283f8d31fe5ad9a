"""Upper tail probabilities. Importing scipy's would triple a run's start-up time."""

from functools import cache

import cython

if not cython.compiled:
    from math import erfc, exp, fabs, lgamma, log, sqrt


def normal_two_sided(value: float) -> float:
    return erfc(fabs(value) / sqrt(2.0))


def chi_square_tail(value: float, freedom: float) -> float:
    """The incomplete gamma function, by its series near the origin and by Legendre's continued fraction beyond."""
    if not (value > 0.0 and freedom > 0.0):
        return 1.0
    a, x = freedom / 2.0, min(value, 1e30) / 2.0
    front = exp(a * log(x) - x - lgamma(a))
    terms = 40 + int(8.0 * sqrt(a))
    if x < a + 1.0:
        total = 0.0
        for k in range(terms, -1, -1):
            total = (1.0 + x * total) / (a + k)
        return 1.0 - front * total
    tail = 0.0
    for k in range(terms, 0, -1):
        tail = k * (k - a) / (x + 2.0 * k + 1.0 - a - tail)
    return front / (x + 1.0 - a - tail)


def incomplete_beta(x: float, a: float, b: float) -> float:
    """Regularised; the continued fraction is summed from its far end."""
    if x <= 0.0:
        return 0.0
    if x > (a + 1.0) / (a + b + 2.0) + 1e-12:
        return 1.0 - incomplete_beta(1.0 - x, b, a)
    tail = 0.0
    for m in range(30 + int(3.0 * sqrt(max(a, b))), -1, -1):
        tail = -(a + m) * (a + b + m) * x / ((a + 2.0 * m) * (a + 2.0 * m + 1.0)) / (1.0 + tail)
        if m:
            tail = m * (b - m) * x / ((a + 2.0 * m - 1.0) * (a + 2.0 * m)) / (1.0 + tail)
    return exp(lgamma(a + b) - lgamma(a) - lgamma(b) + a * log(x) + b * log(1.0 - x)) / a / (1.0 + tail)


def f_tail(value: float, numerator: float, denominator: float) -> float:
    if not (value > 1e-300 and numerator > 0.0 and denominator > 0.0):
        return 1.0
    x = denominator / (denominator + numerator * value)
    return incomplete_beta(x, denominator / 2.0, numerator / 2.0) if x < 1.0 else 1.0


def student_two_sided(value: float, freedom: float) -> float:
    return f_tail(value * value, 1.0, freedom)


@cache
def chi_square_quantile(tail: float, freedom: float) -> float:
    """By bisection."""
    low, high = 0.0, 10.0 * freedom + 100.0
    for _ in range(50):
        middle = (low + high) / 2.0
        low, high = (middle, high) if chi_square_tail(middle, freedom) > tail else (low, middle)
    return low
