"""TRAMO's effects, on the scale on which components add up."""

from typing import NamedTuple

import numpy as np

from tramoseats.spec.handover import Handover
from tramoseats.spec.regression import Allocation
from tramoseats.spec.seats import SeatsSpec
from tramoseats.spec.series import Array, Series

NEGLIGIBLE_CENTRE = 1e-8


class Deterministic(NamedTuple):
    """Over the sample and the horizon; zeros where there is no effect."""

    level_shifts: Array
    transitory_outliers: Array
    seasonal_outliers: Array
    easter: Array
    trading_day: Array
    regression: Array  # a row for each allocation. The seasonal one is centred, and includes the calendar one
    centre: float  # what centring took out of it, and the series gained

    @property
    def calendar(self) -> Array:
        calendar: Array = self.easter + self.trading_day + self.regression[Allocation.CALENDAR]
        return calendar

    @property
    def seasonal(self) -> Array:
        seasonal: Array = self.easter + self.trading_day + self.seasonal_outliers + self.regression[Allocation.SEASONAL]
        return seasonal

    @property
    def total_regression(self) -> Array:
        total: Array = self.regression.sum(axis=0) - self.regression[Allocation.CALENDAR]
        return total

    @property
    def total(self) -> Array:
        total: Array = sum(self[:5], self.total_regression)
        return total


def continued(values: Array, length: int, period: int) -> Array:
    """Cut to this length, or brought up to it by repeating the last year."""
    if len(values) >= length:
        return values[:length]
    return np.concatenate((values, np.resize(values[-period:], length - len(values))))


def deterministic_effects(series: Series, handover: Handover | None, spec: SeatsSpec) -> Deterministic:
    log, length = spec.log, len(series) + spec.horizon + series.frequency // 2
    zeros, regression, period = np.zeros(length), np.zeros((len(Allocation), length)), series.frequency
    if handover is None:
        return Deterministic(zeros, zeros, zeros, zeros, zeros, regression, 0.0)

    def additive(effect: Array | None, count: int = length) -> Array:
        return zeros if effect is None else continued(np.log(effect) if log else effect, count, period)

    for allocation, effect in handover.regression.items():
        regression[allocation] = additive(effect)
    centre = 0.0
    seasonal = [
        effect for each, effect in handover.regression.items() if each in (Allocation.SEASONAL, Allocation.CALENDAR)
    ]
    if seasonal:
        rows = len(handover.original)
        centre = sum(float(additive(effect, rows)[series.whole_years(rows)].mean()) for effect in seasonal)
        centre = centre if spec.centre_seasonal_regression and abs(centre) > NEGLIGIBLE_CENTRE else 0.0
        regression[Allocation.SEASONAL] += regression[Allocation.CALENDAR] - centre
    return Deterministic(
        additive(handover.level_shifts),
        additive(handover.transitory_outliers),
        additive(handover.seasonal_outliers),
        additive(handover.easter),
        additive(handover.trading_day),
        regression,
        centre,
    )
