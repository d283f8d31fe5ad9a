"""Corrections for the bias of a decomposition in logs, whose geometric means fall short of the arithmetic ones."""

import math

import numpy as np

from tramoseats.seats.components import Components
from tramoseats.spec.series import Array, Series


def _with_levels(raw: Components, trend: Array, adjusted: Array, size: int) -> Components:
    irregular = adjusted - trend - raw.transitory
    irregular[size:] = 0.0
    return Components(raw.series, trend, raw.series - adjusted, raw.transitory, irregular, adjusted)


def overall_factors(raw: Components, series: Series) -> tuple[float, float]:
    """The averages of the seasonal and of the irregular factors."""
    size, whole_years = len(series), len(series) - len(series) % series.frequency
    return float(np.exp(raw.seasonal[:whole_years]).sum()) / whole_years, float(
        np.exp(raw.irregular[:size]).sum()
    ) / size


def corrected_overall(raw: Components, series: Series) -> Components:
    seasonal, irregular = map(math.log, overall_factors(raw, series))
    return _with_levels(raw, raw.trend + (seasonal + irregular), raw.adjusted + seasonal, len(series))


def _matched_to_years(target: Array, values: Array, series: Series, is_trend: bool) -> Array:
    """`values` plus smooth corrections that give each calendar year the target's average."""
    period, partial = series.frequency, series.whole_years(len(values)).start
    gaps, matched = target - values, values.copy()
    averages = annual_averages(gaps, series)
    previous = None
    if partial:
        average = gaps[:partial].mean()
        previous, half = average - averages[0], partial // 2
        if is_trend and partial > 1:
            slope = (half - np.arange(partial)) / (2 * half) - (0 if partial % 2 else 1 / (2 * partial))
            matched[:partial] += average + previous * slope
    months = np.arange(1, period + 1)
    tent = np.minimum(months, period + 1 - months) / ((period + 2) // 2)
    for year, (average, change) in enumerate(zip(averages, -np.diff(averages), strict=False)):
        steady = previous is None or change * previous >= 0
        shape = 0.5 - months / (period + 1) if steady else tent - tent.mean()
        matched[partial + year * period :][:period] += average + change * shape
        previous = change
    return matched


def corrected_annually(raw: Components, series: Series) -> Components | None:
    """The forecasts must run three years past the last one wanted. None if a level would not be positive."""
    target = np.exp(raw.series)
    adjusted = _matched_to_years(target, np.exp(raw.adjusted), series, False)
    trend = _matched_to_years(target, np.exp(raw.trend), series, True)
    trend[1], trend[2:-2] = trend[:3].mean(), np.convolve(trend, np.full(5, 0.2), "valid")
    if min(adjusted.min(), trend.min()) <= 0:
        return None
    size = len(series)
    corrected = _with_levels(raw, np.log(trend), np.log(adjusted), size)
    corrected.adjusted[size:] = corrected.trend[size:]
    return corrected


def annual_averages(values: Array, series: Series) -> Array:
    """Of the whole calendar years."""
    averages: Array = values[series.whole_years(len(values))].reshape(-1, series.frequency).mean(axis=1)
    return averages


def annual_bias(levels: Array, target: Array, series: Series) -> float:
    """The average absolute difference of annual averages, in per cent of the average level."""
    own, wanted = annual_averages(levels, series), annual_averages(target, series)
    return float(100 * np.abs(own - wanted).mean() / own.mean())
