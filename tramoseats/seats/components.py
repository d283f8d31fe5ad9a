"""The stochastic components with their forecasts, and the final ones that the deterministic effects make of them."""

from typing import NamedTuple

import numpy as np

from tramoseats.arima.polynomials import ONE
from tramoseats.kernels.filters import rational_filter
from tramoseats.seats.canonical import Canonical, Name
from tramoseats.seats.deterministic import Deterministic, continued
from tramoseats.seats.filtering import Filtered, extract
from tramoseats.spec.regression import Allocation
from tramoseats.spec.series import Array


class Components(NamedTuple):
    """Over the sample and the forecasts, in logs if the model is."""

    series: Array
    trend: Array
    seasonal: Array
    transitory: Array
    irregular: Array
    adjusted: Array

    def named(self, name: Name) -> Array:
        values: Array = getattr(self, name)
        return values

    def first(self, count: int) -> "Components":
        return Components(*[values[:count] for values in self])


def _annual_average(period: int) -> Array:
    weights = np.full(period + 1 - period % 2, 1 / period)
    if period % 2 == 0:
        weights[0] = weights[-1] = 0.5 / period
    return weights


def _follow_tramo(filtered: Filtered, series: Array, parts: dict[Name, Array], forecasts: Array, horizon: int) -> None:
    """Share out the difference between TRAMO's forecasts and the components' sum, in place."""
    size, period, half = len(filtered.values), filtered.model.period, filtered.model.period // 2
    if filtered.mean and len(filtered.model.differences) > 1:
        # The original loses half of the mean once the forecasts are twice the MA's degree away.
        lost = np.full(len(series) - size, filtered.constant / 2)
        lost[: 2 * (len(filtered.ma) - 1)] = 0.0
        parts["trend"][size:] -= rational_filter(ONE, filtered.model.full_ar, lost)
    known = min(len(forecasts), horizon + half)
    own = sum(part[size : size + horizon + half] for part in parts.values())
    assert isinstance(own, np.ndarray)
    gap = continued(
        np.concatenate((np.zeros(period), forecasts[:known] - own[:known])), period + horizon + half, period
    )
    series[size : size + horizon + half] = own + gap[period:]
    smooth = np.convolve(gap[period - half :], _annual_average(period), "valid")
    receiver: Name = "seasonal" if "seasonal" in parts else "transitory" if "transitory" in parts else "trend"
    parts["trend"][size : size + horizon] += smooth
    parts[receiver][size : size + horizon] += gap[period : period + horizon] - smooth


def stochastic_components(
    filtered: Filtered, canonical: Canonical, horizon: int, reach: int, tramo_forecasts: Array | None
) -> Components:
    """Forecasts run to `reach`, at least half a year past the horizon. Up to the horizon, TRAMO's prevail."""
    series, parts = extract(filtered, canonical, reach)
    if tramo_forecasts is not None and horizon:
        _follow_tramo(filtered, series, parts, tramo_forecasts, horizon)
    zeros = np.zeros(len(series))
    seasonal, transitory = parts.get("seasonal", zeros), parts.get("transitory", zeros)
    adjusted = series - seasonal
    irregular = adjusted - parts["trend"] - transitory
    irregular[len(filtered.values) :] = 0.0
    return Components(series, parts["trend"], seasonal, transitory, irregular, adjusted)


def final_components(
    stochastic: Components, effects: Deterministic, series: Array, size: int, trading_day: bool
) -> Components:
    """series = adjusted + seasonal + separate regression; adjusted = trend + transitory + irregular + its own regression.

    A stochastic trading-day component goes with the seasonal.
    """
    count = len(series)
    regression = effects.regression[:, :count]
    seasonal = stochastic.seasonal + effects.seasonal[:count]
    transitory = regression[Allocation.TRANSITORY]
    if trading_day:
        seasonal += stochastic.transitory
    else:
        transitory = transitory + stochastic.transitory
    adjusted = series - seasonal - regression[Allocation.SEPARATE]
    irregular = stochastic.irregular + effects.transitory_outliers[:count] + regression[Allocation.IRREGULAR]
    trend = (
        stochastic.trend + effects.level_shifts[:count] + regression[Allocation.TREND] + regression[Allocation.CYCLE]
    )
    trend[size:] = (adjusted - irregular - transitory - regression[Allocation.ADJUSTED])[size:]
    return Components(series, trend, seasonal, transitory, irregular, adjusted)
