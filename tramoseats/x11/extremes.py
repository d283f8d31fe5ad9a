"""Extreme values: the irregular's moving standard deviation, and the weights that follow from it."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tramoseats.spec.series import Array
from tramoseats.spec.x11 import SigmaLimits
from tramoseats.x11.composition import Composition

WINDOW_YEARS = 5


class Windows(NamedTuple):
    """For each date, the positions from which its standard deviation is taken."""

    first: NDArray[np.intp]
    stop: NDArray[np.intp]


@lru_cache(maxsize=64)
def five_year_windows(length: int, first_period: int, period: int) -> Windows:
    """The five calendar years centred on a date's own; `first_period` counts from 0.

    The first two whole years, and a part year before them, share the first five whole years with that part.
    Likewise at the end. With fewer than five whole years, all values make one window.
    """
    lead = -first_period % period
    whole_years = (length - lead) // period
    if whole_years < WINDOW_YEARS:
        return Windows(first=np.zeros(length, np.intp), stop=np.full(length, length))
    half = WINDOW_YEARS // 2
    year = (np.arange(length) - lead) // period
    middle_year = year.clip(half, whole_years - 1 - half)
    return Windows(
        first=np.where(year < middle_year, 0, lead + (middle_year - half) * period),
        stop=np.where(year > middle_year, length, lead + (middle_year + half + 1) * period),
    )


def _window_sums(values: Array, windows: Windows) -> Array:
    running = np.zeros(len(values) + 1)
    values.cumsum(out=running[1:])
    return running[windows.stop] - running[windows.first]


def _moving_deviation(distances: Array, kept: Array, windows: Windows) -> Array:
    """The root mean square of the distances that are kept (1) in each window."""
    counts = np.maximum(_window_sums(kept, windows), 1)
    return np.sqrt(_window_sums(kept * distances**2, windows) / counts)


def irregular_weights(irregular: Array, windows: Windows, limits: SigmaLimits, composition: Composition) -> Array:
    """1 within the lower limit, 0 beyond the upper one, and linear between (tables B17 and C17).

    The standard deviation is taken twice, the second time without the values beyond the upper limit.
    """
    distances = np.abs(irregular - composition.neutral)
    deviation = _moving_deviation(distances, np.ones(len(distances)), windows)
    kept = (distances <= limits.upper * deviation).astype(float)
    deviation = _moving_deviation(distances, kept, windows)
    sigmas = np.divide(distances, deviation, out=np.zeros(len(distances)), where=deviation > 0)
    weights: Array = (limits.upper - sigmas) / (limits.upper - limits.lower)
    return np.minimum(np.maximum(weights, 0.0), 1.0)


def extreme_part(irregular: Array, weights: Array, composition: Composition) -> Array:
    """What the irregular loses when its distance from 0, or from 1, shrinks by its weight (tables B20 and C20)."""
    weighted = composition.neutral + weights * (irregular - composition.neutral)
    extreme: Array = composition.remove(irregular, weighted)
    return extreme
