"""Upper tail probabilities. Importing scipy's would triple a run's start-up time.

Formulas are numbered as in Abramowitz and Stegun (1964). Series and continued fractions are summed from their far
end, over a number of terms that grows with the root of the degrees of freedom and gives eight digits or more.
"""

from functools import cache

from .cython import compiled

if not compiled:
    from math import erfc, exp, fabs, lgamma, log, sqrt

FAR_TAIL = 1e30  # stands for an infinite statistic
NEAR_ZERO = 1e-300
ROUNDING = 1e-12
BISECTIONS = 50


def normal_two_sided(value: float) -> float:
    return erfc(fabs(value) / sqrt(2.0))


def chi_square_tail(value: float, freedom: float) -> float:
    """Γ(a, x) / Γ(a) at half of each argument: by the series 6.5.29 near the origin, else the fraction 6.5.31."""
    if not (value > 0.0 and freedom > 0.0):
        return 1.0
    a = freedom / 2.0
    x = min(value, FAR_TAIL) / 2.0
    front = exp(a * log(x) - x - lgamma(a))
    terms = 40 + int(8.0 * sqrt(a))
    if x < a + 1.0:
        series = 0.0
        for k in range(terms, -1, -1):
            series = (1.0 + x * series) / (a + k)
        return 1.0 - front * series
    fraction = 0.0
    for k in range(terms, 0, -1):
        fraction = k * (k - a) / (x + 2.0 * k + 1.0 - a - fraction)
    return front / (x + 1.0 - a - fraction)


def incomplete_beta(x: float, a: float, b: float) -> float:
    """I_x(a, b), by the continued fraction 26.5.8. Where that is slow, as 1 - I_(1-x)(b, a)."""
    if x <= 0.0:
        return 0.0
    if x > (a + 1.0) / (a + b + 2.0) + ROUNDING:
        return 1.0 - incomplete_beta(1.0 - x, b, a)
    terms = 30 + int(3.0 * sqrt(max(a, b)))
    fraction = 0.0
    for m in range(terms, -1, -1):
        odd_term = -(a + m) * (a + b + m) * x / ((a + 2.0 * m) * (a + 2.0 * m + 1.0))
        fraction = odd_term / (1.0 + fraction)
        if m > 0:
            even_term = m * (b - m) * x / ((a + 2.0 * m - 1.0) * (a + 2.0 * m))
            fraction = even_term / (1.0 + fraction)
    front = exp(lgamma(a + b) - lgamma(a) - lgamma(b) + a * log(x) + b * log(1.0 - x))
    return front / a / (1.0 + fraction)


def f_tail(value: float, numerator: float, denominator: float) -> float:
    """With these degrees of freedom, by 26.6.2."""
    if not (value > NEAR_ZERO and numerator > 0.0 and denominator > 0.0):
        return 1.0
    x = denominator / (denominator + numerator * value)
    if not x < 1.0:
        return 1.0
    return incomplete_beta(x, denominator / 2.0, numerator / 2.0)


def student_two_sided(value: float, freedom: float) -> float:
    """The square of Student's t is F(1, freedom)."""
    return f_tail(value * value, 1.0, freedom)


@cache
def chi_square_quantile(tail: float, freedom: float) -> float:
    """The value that has this upper tail, by bisection."""
    low = 0.0
    high = 10.0 * freedom + 100.0
    for _ in range(BISECTIONS):
        middle = (low + high) / 2.0
        if chi_square_tail(middle, freedom) > tail:
            low = middle
        else:
            high = middle
    return low
