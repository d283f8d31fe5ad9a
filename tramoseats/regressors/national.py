"""National holidays as Sundays, with the long-term mean correction of the JDemetra+ documentation."""

import datetime
from functools import lru_cache

import numpy as np

from tramoseats.base.errors import InputError, needs_extra
from tramoseats.regressors.calendar import MONTHS, SUNDAY, by_period, years_spanned
from tramoseats.spec.series import Array, Date

# The holidays' long-term means are taken over these years: two whole cycles of the weekdays.
REFERENCE_YEARS = range(2030, 2086)


@lru_cache(maxsize=512)
def _moved_days(country: str, year: int) -> Array:
    """For each month, what the holidays add to the counts of Monday to Sunday."""
    with needs_extra("calendars"):
        import holidays
    code, _, region = country.upper().partition("-")
    try:
        dates = holidays.country_holidays(code, subdiv=region or None, years=year)
    except NotImplementedError:
        raise InputError(
            f"there is no calendar {country!r}; use an ISO code such as IT, or DE-BY for a region"
        ) from None
    moved = np.zeros((MONTHS, SUNDAY + 1))
    for date in dates:
        moved[date.month - 1, date.weekday()] -= 1
        moved[date.month - 1, SUNDAY] += 1
    return moved


def holiday_shifts(country: str, start: Date, frequency: int, length: int) -> Array:
    """A row a period. A holiday's average effect is seasonal, not a calendar effect, so it is taken out."""
    years = years_spanned(start, frequency, length)
    if years[-1] > datetime.MAXYEAR:
        raise InputError("a national calendar needs true years; correct the series' start")
    usual = np.mean([_moved_days(country, year) for year in REFERENCE_YEARS], axis=0)
    months = np.array([_moved_days(country, year) - usual for year in years])
    return by_period(months, start, frequency, length)
