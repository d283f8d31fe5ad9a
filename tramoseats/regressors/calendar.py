"""Trading-day and length-of-period variables (Hillmer, Bell and Tiao 1983). The frequency divides 12."""

from functools import lru_cache

import numpy as np

from tramoseats.spec.regression import CalendarSpec
from tramoseats.spec.series import Array, Date

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday")
WORKING_DAY_CONTRAST = np.array([1, 1, 1, 1, 1, -2.5, -2.5])


def full_year(year: int) -> int:
    """Two digits mean the twentieth century, as in the original."""
    return year + 1900 if year < 100 else year


@lru_cache(maxsize=16)
def _month_starts(start: Date, frequency: int, length: int) -> Array:
    """In days since a Monday, for every month of the span and the one after it."""
    months = 12 // frequency
    first = (full_year(start.year) - 1970) * 12 + (start.period - 1) * months
    days: Array = np.arange(first, first + length * months + 1).astype("M8[M]").astype("M8[D]").astype(float)
    return days + 3


def _day_counts(start: Date, frequency: int, length: int, stock_day: int) -> Array:
    """Mondays to Sundays, a row a period. A stock counts only the day on which it is measured."""
    months = _month_starts(start, frequency, length)
    edges = months[:: 12 // frequency]
    first, stop = edges[:-1], edges[1:]
    if stock_day:
        stop = np.minimum(months[12 // frequency - 1 : -1 : 12 // frequency] + stock_day, stop)
        first = stop - 1
    weekday = np.arange(7)
    return np.ceil((stop[:, None] - weekday) / 7) - np.ceil((first[:, None] - weekday) / 7)


def trading_days(spec: CalendarSpec, count: int, start: Date, frequency: int, length: int) -> Array:
    """One row of working days against the weekend, or six of a weekday against Sunday. Holidays count as Sundays."""
    days = _day_counts(start, frequency, length, spec.stock_day)
    if spec.holidays is not None:
        given = spec.holidays[:length].reshape(min(length, len(spec.holidays)), -1)
        moved = given if given.shape[1] == 6 else np.repeat(given / 5, 5, axis=1)
        days[: len(moved), : moved.shape[1]] -= moved
        days[: len(moved), 6] += moved.sum(axis=1)
    if spec.country:
        from tramoseats.regressors.national import holiday_shifts

        days += holiday_shifts(spec.country, Date(full_year(start.year), start.period), frequency, length)
    rows = (days @ WORKING_DAY_CONTRAST)[np.newaxis] if count == 1 else (days[:, :6] - days[:, 6:]).T
    return np.ascontiguousarray(rows)


def period_length(start: Date, frequency: int, length: int) -> Array:
    """Days in each period, less their long-run average."""
    return np.diff(_month_starts(start, frequency, length)[:: 12 // frequency]) - 365.25 / frequency


def leap_year(start: Date, frequency: int, length: int) -> Array:
    """February's days less 28.25, in the period that holds it."""
    days = np.diff(_month_starts(start, frequency, length))
    excess: Array = np.where(days < 30, days - 28.25, 0.0).reshape(length, -1).sum(axis=1)
    return excess
