"""Which component each autoregressive root belongs to."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from tramoseats.arima.model import Arima
from tramoseats.arima.polynomials import ONE, differencing, from_inverse_roots, inverse_roots, multiplicative, multiply
from tramoseats.spec.seats import RootAllocation
from tramoseats.spec.series import Array

LONE_SEASONAL_MODULUS = 0.9  # for a root to make a seasonal component by itself
THIRD_DEGREES = 2.5  # the monthly frequency of 120° is close to the trading day's
TRADING_DAY_DEGREES = math.degrees(2.1878)


class Autoregression(NamedTuple):
    stationary: Array
    differences: Array

    @property
    def whole(self) -> Array:
        return multiply(self.stationary, self.differences)


class Allocated(NamedTuple):
    trend: Autoregression
    seasonal: Autoregression
    transitory: Autoregression
    trading_day: bool  # the transitory holds the trading-day roots


def _degrees(root: complex) -> float:
    return abs(math.degrees(cmath.phase(root)))


def _at_seasonal_frequency(root: complex, period: int, tolerance: float) -> bool:
    cycles = round(_degrees(root) * period / 360)
    # A wider tolerance is the user's own choice, and is respected.
    if period == 12 and cycles == 4 and tolerance <= 3:
        tolerance = min(tolerance, THIRD_DEGREES)
    return cycles > 0 and abs(_degrees(root) - 360 * cycles / period) <= tolerance


def at_trading_day_frequency(root: complex, period: int, tolerance: float) -> bool:
    return period == 12 and abs(_degrees(root) - TRADING_DAY_DEGREES) <= tolerance


def _polynomial(roots: list[complex]) -> Array:
    return np.array((1.0, *from_inverse_roots(roots))) if roots else ONE


def allocate(model: Arima, rule: RootAllocation) -> Allocated:
    period, (_, d, _, _, bd, _) = model.period, model.orders
    trend: list[complex] = []
    seasonal: list[complex] = []
    transitory: list[complex] = []
    seasonal_factor, other_annual_roots = ONE, []
    for root in inverse_roots(model.bphi):
        if root.imag == 0 and root.real > 0:
            trend.append(step := root.real ** (1 / period))
            seasonal_factor = multiply(seasonal_factor, step ** np.arange(period))
        elif root:
            other_annual_roots.append(root)
    seasonal_modulus = rule.modulus if bd or len(seasonal_factor) > 1 else LONE_SEASONAL_MODULUS
    trading_day = False
    for root in filter(None, inverse_roots(model.phi)):
        if root.imag == 0:
            in_trend, in_seasonal = root.real >= rule.modulus, root.real <= -seasonal_modulus and period % 2 == 0
        elif rule.trading_day and at_trading_day_frequency(root, period, rule.seasonal_degrees):
            in_trend, in_seasonal, trading_day = False, False, True
        else:
            in_trend = period > 1 and abs(root) > rule.modulus and _degrees(root) < 180 / period
            in_seasonal = abs(root) >= seasonal_modulus and _at_seasonal_frequency(root, period, rule.seasonal_degrees)
        (trend if in_trend else seasonal if in_seasonal else transitory).append(root)
    annual = multiplicative((), from_inverse_roots(other_annual_roots), period) if other_annual_roots else ONE
    return Allocated(
        Autoregression(_polynomial(trend), differencing(d + bd, 0, 1)),
        Autoregression(multiply(_polynomial(seasonal), seasonal_factor), multiply(*[np.ones(period)] * bd)),
        Autoregression(multiply(_polynomial(transitory), annual), ONE),
        trading_day,
    )
