"""Dates as users write them."""

import re
from numbers import Integral
from typing import Any, TypeAlias

from tramoseats.base.errors import InputError
from tramoseats.spec.series import USUAL_FREQUENCIES, Date, Series, runs_in_words

When: TypeAlias = str | int  # a date, or a position that counts from 1 as in a deck

MONTH = re.compile(r"(?P<year>\d{4})[-M](?P<month>\d\d?)(?P<day>-\d\d?([ T].*)?)?")
PERIOD = re.compile(r"(?P<year>\d+)-?(?P<letter>[QP])(?P<period>\d+)")
YEAR = re.compile(r"\d{4}")
MOST_SPANS_LISTED = 5
FORMS = "write 2020-04 for a month, 2020Q2 for a quarter, or 2020P2 for any other period"


def as_when(given: Any) -> When:
    """From a text, a position, (year, period), or a date of Python, numpy or pandas."""
    match given:
        case Integral() if not isinstance(given, bool):
            return int(given)
        case [Integral() as year, Integral() as period]:
            return f"{year}P{period}"
    text = str(given).strip().upper()
    if hasattr(given, "qyear") and "Q" in text:  # a pandas quarter, which may be a fiscal year's
        return f"{given.year}Q{(given.month + 2) // 3}"
    if not (MONTH.fullmatch(text) or PERIOD.fullmatch(text) or YEAR.fullmatch(text)):
        raise InputError(f"{given!r} is no date; {FORMS}")
    return text


def month_count(text: str) -> int | None:
    """Months since the year 0 up to a month, a day or a quarter's first month. None for any other text."""
    if (found := MONTH.fullmatch(text)) and 1 <= int(found["month"]) <= 12:
        return 12 * int(found["year"]) + int(found["month"]) - 1
    if (found := PERIOD.fullmatch(text)) and found["letter"] == "Q" and 1 <= int(found["period"]) <= 4:
        return 12 * int(found["year"]) + 3 * (int(found["period"]) - 1)
    return None


def date_of_month(count: int, frequency: int) -> Date:
    """The period that holds this month."""
    year, month = divmod(count, 12)
    return Date(year, period=month * frequency // 12 + 1)


def _date(text: str, frequency: int) -> Date | None:
    if found := PERIOD.fullmatch(text):
        date = Date(int(found["year"]), int(found["period"]))
        suits = found["letter"] == "P" or frequency == 4
        return date if suits and 1 <= date.period <= frequency else None
    if YEAR.fullmatch(text):
        return Date(int(text), period=1) if frequency == 1 else None
    count = month_count(text)
    if count is None or frequency not in USUAL_FREQUENCIES:
        return None
    return date_of_month(count, frequency)


def position_of(when: When, series: Series) -> int:
    if isinstance(when, int):
        return when - 1
    date = _date(when, series.frequency)
    if date is None:
        raise InputError(f"{when} is no date of a series with {series.frequency} value(s) a year; {FORMS}")
    return series.position(date)


def might_mean_a_period(when: When, series: Series) -> bool:
    """2020-02 is February, but in a quarterly series its writer may have meant the second quarter."""
    found = MONTH.fullmatch(str(when))
    if not found or found["day"]:
        return False
    month = int(found["month"])
    return month <= series.frequency and month != series.date(position_of(when, series)).period


def dates_in_words(series: Series, positions: list[int]) -> str:
    spans = runs_in_words(positions, series.label)
    listed = ", ".join(spans[:MOST_SPANS_LISTED])
    if len(spans) > MOST_SPANS_LISTED:
        return f"{listed} and more up to {series.label(positions[-1])}"
    return listed
