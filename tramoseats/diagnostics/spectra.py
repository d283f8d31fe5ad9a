"""Spectral peaks at the seasonal and trading-day frequencies, by an autoregressive and a Tukey estimator.

A peak's strength is 0 (none), 1 (weak) or 2 (strong). The reports and the automatic procedure grade peaks with
different constants: the first are the original's, the second those of JDemetra+.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from tramoseats.diagnostics.residuals import centred
from tramoseats.kernels.distributions import f_tail
from tramoseats.kernels.least_squares import autoregression
from tramoseats.kernels.moments import autocorrelations, durbin_levinson
from tramoseats.spec.series import Array

Freedom = tuple[float, float, float]  # a + b n/100 + 100 c/n
LAST = 60  # the autoregressive spectrum is taken at jπ/60
TRADING_DAY_POINT = 42
REPORT_TRADING_DAYS = ((TRADING_DAY_POINT, 0.3482 * 2 * np.pi), (52, 0.432 * 2 * np.pi))
AUTOMATIC_TRADING_DAYS = {12: ((42, 2.188),), 4: ((6, 0.2805), (25, 1.292), (35, 1.850), (41, 2.128))}
REPORT_LIMITS, AUTOMATIC_LIMITS = ((0.0459, 0.1901), (0.1404, 0.3849)), ((0.0353, 0.0968), (0.1224, 0.2243))


class Window(NamedTuple):
    """A Tukey window, with the F distributions of its inner and its last ordinate over their neighbours."""

    lags: int
    inner: tuple[Freedom, Freedom]
    last: tuple[Freedom, Freedom]


WINDOW_120 = Window(
    120, ((0.317, 2.7706, 2.6516), (2.0934, 7.0464, 10.5217)), ((-0.4336, 1.4463, 3.0668), (0.6411, 3.6073, 7.9892))
)
WINDOW_112 = Window(
    112, ((0.5463, 2.9303, 2.2042), (1.1329, 7.6924, 10.8795)), ((-0.3492, 1.533, 2.7696), (0.9829, 3.8217, 6.9345))
)
WINDOW_79 = Window(79, ((6.35251, 0, 0), (19.6308, 0, 0)), ((2.29316, 0, 0), (6.55412, 0, 0)))
WINDOW_44 = Window(
    44, ((1.3779, 7.262, 0.3725), (3.1495, 18.0654, 3.5564)), ((0.2504, 3.6616, 0.7929), (0.504, 9.7201, 3.0605))
)


class Peak(NamedTuple):
    autoregressive: int
    tukey: int

    @property
    def double(self) -> bool:
        return self == (2, 2)


class Peaks(NamedTuple):
    """From one cycle a year up. None where the series is too short or the frequency has no test."""

    seasonal: list[Peak] | None
    trading_day: Peak | None
    has_seasonality: bool

    @property
    def has_trading_day(self) -> bool:
        return self.trading_day is not None and self.trading_day.double


@cache
def _waves(order: int, moved: tuple[tuple[int, float], ...]) -> Array:
    frequencies = np.arange(LAST + 1) * np.pi / LAST
    for point, frequency in moved:
        frequencies[point - 1 : point + 2] = frequency + np.array([-1, 0, 1]) * np.pi / LAST
    angles = np.outer(frequencies, np.arange(order + 1))
    return np.array([np.cos(angles), np.sin(angles)])


def autoregressive_decibels(ar: Array, moved: tuple[tuple[int, float], ...] = ()) -> Array:
    """The spectrum at jπ/60, for unit innovation variance."""
    decibels: Array = -10 * np.log10(((_waves(len(ar) - 1, moved) @ ar) ** 2).sum(axis=0) + 1e-300)
    return decibels


def yule_walker(values: Array, order: int) -> Array:
    return durbin_levinson(autocorrelations(centred(values), order))[1]


def _autoregressive_peaks(
    decibels: Array, points: list[int], limits: tuple[tuple[float, float], ...], one_sided_below: float = -np.inf
) -> list[int]:
    spectrum = decibels.tolist()
    ordered = sorted(spectrum)
    strengths = []
    for point in points:
        own = spectrum[point]
        neighbours = [point - 1] if point == LAST else [point + 1] if own <= one_sided_below else [point - 1, point + 1]
        height = (own - max([spectrum[j] for j in neighbours])) / (ordered[-1] - ordered[0] or 1.0)
        weak, strong = limits[len(neighbours) == 1]
        strengths.append((height >= weak) + (height >= strong) if own > ordered[LAST // 2] else 0)
    return strengths


@cache
def _tukey_weights(lags: int) -> Array:
    lag = np.arange(1, lags + 1)
    weights: Array = (1 + np.cos(np.pi * lag / lags)) * np.cos(
        2 * np.pi * np.outer(np.arange(lags // 2 + 2), lag) / lags
    )
    return weights


def _tukey_peaks(values: Array, window: Window, inner: list[int], last: list[int]) -> list[int]:
    spectrum = np.maximum(1 + _tukey_weights(window.lags) @ autocorrelations(values, window.lags), 0.0).tolist()
    size, strengths = len(values), []
    for point in inner + last:
        beside = spectrum[point - 1] if point in last else (spectrum[point - 1] + spectrum[point + 1]) / 2
        freedoms = [a + b * size / 100 + 100 * c / size for a, b, c in (window.last if point in last else window.inner)]
        p_value = f_tail(spectrum[point] / max(beside, 1e-300), *freedoms)
        strengths.append((p_value < 0.1) + (p_value < 0.01))
    return strengths


def _seasonal_tukey(values: Array, frequency: int, long_window: Window) -> list[int]:
    if frequency == 12:
        window = long_window if len(values) >= 120 else WINDOW_79
        return _tukey_peaks(values, window, [round(j * window.lags / 12) for j in range(1, 6)], [window.lags // 2])
    inner, last = {6: ([7, 15], [21]), 4: ([11], [21]), 3: ([14], [])}.get(frequency, ([], []))
    return _tukey_peaks(values, WINDOW_44, inner, last) or [0]


def _verdict(peaks: list[Peak], frequency: int, least: int) -> bool:
    """A frequency is marked if either estimator sees a peak of at least this strength."""
    marked = [max(peak) >= least for peak in peaks]
    marks, doubles = sum(marked), sum(peak.double for peak in peaks)
    if frequency == 12:
        if marks == 3:
            return doubles > 0 or not marked[-1]
        return marks > 3 or (marks == 2 and (doubles == 2 or (doubles == 1 and not marked[-1])))
    return (peaks[0].double or marks == 2) if frequency == 4 else (frequency < 4 and marks > 0)


def _testable(size: int, frequency: int) -> bool:
    return frequency in (2, 3, 4, 6, 12) and size >= (80 if frequency == 12 else 60)


def _seasonal_points(frequency: int) -> list[int]:
    return [cycles * 2 * LAST // frequency for cycles in range(1, frequency // 2 + 1)]


def has_seasonal_peaks(values: Array, frequency: int, log: bool) -> bool:
    """The automatic procedure's test."""
    if not _testable(len(values), frequency):
        return False
    ar, variance = autoregression(values, int(2.5 * frequency))
    if not variance > 0:
        return False
    decibels = autoregressive_decibels(ar, AUTOMATIC_TRADING_DAYS.get(frequency, ()))
    # JDemetra+ looks only to the right of an ordinate below 0 dB. In levels that would depend on the units.
    one_sided_below = -10 * np.log10(variance) if log else -np.inf
    strengths = _autoregressive_peaks(decibels, _seasonal_points(frequency), AUTOMATIC_LIMITS, one_sided_below)
    return _verdict(list(map(Peak, strengths, _seasonal_tukey(values, frequency, WINDOW_112))), frequency, 1)


def spectral_peaks(values: Array, frequency: int, strong_only: bool = False) -> Peaks:
    """The reports' test, of a stationary series."""
    if not _testable(len(values), frequency):
        return Peaks(None, None, False)
    values, monthly = centred(values), frequency == 12
    decibels = autoregressive_decibels(yule_walker(values[-120:], 30), REPORT_TRADING_DAYS if monthly else ())
    *strengths, trading_day = _autoregressive_peaks(
        decibels, [*_seasonal_points(frequency), TRADING_DAY_POINT], REPORT_LIMITS
    )
    seasonal = list(map(Peak, strengths, _seasonal_tukey(values, frequency, WINDOW_120)))
    window, point = (WINDOW_112, 39) if len(values) >= 120 else (WINDOW_79, 28)
    trading_day_peak = Peak(trading_day, *_tukey_peaks(values, window, [point], [])) if monthly else None
    return Peaks(seasonal, trading_day_peak, _verdict(seasonal, frequency, 2 if strong_only else 1))
