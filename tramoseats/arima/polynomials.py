"""Polynomials in the lag operator, as arrays of coefficients from B⁰ up."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from tramoseats.series import Array


def multiplicative(regular: Sequence[float], seasonal: Sequence[float], period: int) -> Array:
    """(1 + regular₁ B + ...)(1 + seasonal₁ B^period + ...)."""
    product = [0.0] * (len(regular) + period * len(seasonal) + 1)
    for years, outer in enumerate((1.0, *seasonal)):
        for lag, inner in enumerate((1.0, *regular), years * period):
            product[lag] += outer * inner
    return np.array(product)


@cache
def differencing(d: int, bd: int, period: int) -> Array:
    """(1 - B)^d (1 - B^period)^bd. The array is shared: do not change it."""
    product = np.ones(1)
    for lag in (1,) * d + (period,) * bd:
        product = np.convolve(product, multiplicative((), (-1.0,), lag))
    return product
