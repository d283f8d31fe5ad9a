"""Polynomials in the lag operator, as arrays of coefficients from B⁰ up."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from tramoseats.kernels.filters import ONE as ONE
from tramoseats.kernels.filters import add_symmetric as add_symmetric
from tramoseats.kernels.filters import difference as difference
from tramoseats.kernels.filters import multiplicative as multiplicative
from tramoseats.kernels.filters import multiply as multiply
from tramoseats.kernels.filters import squared_gain as squared_gain
from tramoseats.kernels.roots import from_inverse_roots as from_inverse_roots
from tramoseats.kernels.roots import inverse_roots as inverse_roots
from tramoseats.spec.series import Array


@cache
def differencing(d: int, bd: int, period: int) -> Array:
    """(1 - B)^d (1 - B^period)^bd. The array is shared: do not change it."""
    product = ONE
    for lag in (1,) * d + (period,) * bd:
        product = np.convolve(product, multiplicative((), (-1.0,), lag))
    return product


def has_roots_inside(coefficients: Sequence[float]) -> bool:
    """Whether every inverse root lies inside the unit circle. The coefficients are those after the leading 1."""
    return all(abs(root) < 1 for root in inverse_roots(coefficients))


def bounded(coefficients: Sequence[float], bound: float) -> tuple[float, ...]:
    """The coefficients after the leading 1, with every inverse root beyond the bound pulled in to it."""
    if len(coefficients) == 1:
        return (max(-bound, min(bound, coefficients[0])),)
    roots = inverse_roots(coefficients)
    if all(abs(root) <= bound for root in roots):
        return tuple(coefficients)
    return from_inverse_roots([root * bound / abs(root) if abs(root) > bound else root for root in roots])


def reflected(coefficients: Sequence[float]) -> tuple[float, ...]:
    """The coefficients after the leading 1, with every inverse root outside the unit circle made its reciprocal."""
    roots = inverse_roots(coefficients)
    if all(abs(root) <= 1 for root in roots):
        return tuple(coefficients)
    return from_inverse_roots([1 / root if abs(root) > 1 else root for root in roots])
