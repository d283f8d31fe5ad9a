"""The Easter variable. The frequency divides 12."""

import numpy as np

from tramoseats.regressors.calendar import full_year
from tramoseats.spec.series import Array, Date


def easter_date(year: int) -> tuple[int, int]:
    """Month and day of Gregorian Easter Sunday, by Gauss's rule in Lichtenberg's form."""
    century, lunar_year = year // 100, year % 19
    dropped_leap_days = (3 * century + 3) // 4
    moon = (19 * lunar_year + 15 + dropped_leap_days - (8 * century + 13) // 25) % 30
    full_moon = 21 + moon - (moon + lunar_year // 11) // 29
    first_sunday = 7 - (year + year // 4 + 2 - dropped_leap_days) % 7
    day_of_march = full_moon + 7 - (full_moon - first_sunday) % 7
    return (3, day_of_march) if day_of_march <= 31 else (4, day_of_march - 31)


def easter_variable(days: int, last_day: int, start: Date, frequency: int, length: int) -> Array:
    """The share of the window that falls before April, less one half, in March; the opposite in April.

    The window has `days` days and ends `last_day` days after Easter Sunday.
    """
    years = (start.period + length - 2) // frequency + 1
    months = np.zeros((years, 12))
    for index in range(years):
        month, day = easter_date(full_year(start.year) + index)
        in_april = min(max(day + last_day - (31 if month == 3 else 0), 0), days)
        months[index, 2] = 0.5 - in_april / days
    months[:, 3] = -months[:, 2]
    periods: Array = months.reshape(years * frequency, -1).sum(axis=1)
    return periods[start.period - 1 :][:length]
