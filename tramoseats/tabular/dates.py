"""Dates as people write them, turned into counts of months."""

import datetime
import re
import unicodedata
from typing import Any

from tramoseats.base.errors import InputError

MONTH_NAMES = "jan ene gen|feb fev fév|mar mär mrz|apr abr avr|may mai mag|jun giu juin|jul lug juil|aug ago aoû|sep set|oct okt ott|nov|dec dic dez déc"
MONTHS = {name: month for month, names in enumerate(MONTH_NAMES.split("|")) for name in names.split()}
MONTHS_IN = {"m": 1, "": 1, "q": 3, "t": 3, "h": 6, "s": 6}
TIME = re.compile(r"[ t]\d\d?:\d\d.*")
FULL_DATE = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)")
EXCEL_EPOCH, EXCEL_DAYS = datetime.date(1899, 12, 30), range(3000, 80000)


def _year(text: str) -> int:
    """Two digits mean the latest such year that is not far ahead."""
    latest = datetime.date.today().year + 10
    return int(text) if len(text) > 2 else latest - (latest - int(text)) % 100


def month_of_year(cell: Any) -> int | None:
    """From 0, for a month's name or number, or for Q1 and the like."""
    text = str(cell).lower().rstrip(".")
    if found := re.fullmatch(r"([mqths]?)(\d\d?)(?:\.0)?", text):
        month = (int(found[2]) - 1) * MONTHS_IN[found[1]]
        return month if 0 <= month < 12 else None
    return MONTHS.get(text[:4], MONTHS.get(text[:3])) if text.isalpha() else None


def month_count(cell: Any, day_first: bool = True) -> int | None:
    """None if the cell is no date."""
    if isinstance(cell, datetime.date):
        return cell.year * 12 + cell.month - 1
    text = TIME.sub("", unicodedata.normalize("NFKC", str(cell)).lower()).removesuffix(".0")
    if re.fullmatch(r"\d{5}", text) and int(text) in EXCEL_DAYS:
        return month_count(EXCEL_EPOCH + datetime.timedelta(int(text)))
    if found := FULL_DATE.fullmatch(text):
        year, period = found[3], found[2 if day_first else 1]
    elif found := re.fullmatch(r"([12]\d{3})(?:[-/. :]?([mqths]?\d\d?|[^\W\d]+)(?:[-/. ]?\d\d?)?)?", text):
        year, period = found[1], found[2] or "1"
    elif found := re.fullmatch(
        r"(?:\d\d?[-/. ]+)?([^\W\d]{3,})[-/. ']*(?:\d\d?, ?)?(\d{4}|\d\d)", text
    ) or re.fullmatch(r"([qths]?\d\d?)[-/. ](\d{4})", text):
        period, year = found[1], found[2]
    else:
        return None
    month = month_of_year(period)
    return None if month is None else _year(year) * 12 + month


def is_date(cell: Any) -> bool:
    return month_count(cell) is not None or month_count(cell, False) is not None


def is_day_first(cells: list[Any]) -> bool:
    """The field that never passes 12 is the month; failing that, the one that changes from row to row."""
    fields = [
        (int(found[1]), int(found[2]))
        for cell in cells
        if (found := FULL_DATE.fullmatch(TIME.sub("", str(cell).lower())))
    ]
    first, second = ({pair[index] for pair in fields} for index in (0, 1))
    if not fields or max(first) > 12 or max(second) > 12:
        return not fields or max(first) > 12
    if (len(first) == 1) == (len(second) == 1) and any(one != other for one, other in fields):
        raise InputError("the dates could have the day or the month first; say which with --day-first or --month-first")
    return len(first) == 1
