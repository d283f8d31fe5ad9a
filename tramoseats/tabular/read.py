"""Series from a table: wide (a column each) or long (a column of names and one of values)."""

from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from tramoseats.errors import InputError
from tramoseats.series import Date, Series, frequency_of_months
from tramoseats.tabular.cells import Row, decimal_mark, is_gap, is_number, number, read_rows
from tramoseats.tabular.dates import is_date, is_day_first, month_count, month_of_year

PERIOD_HEADS = {
    "month": 1,
    "mes": 1,
    "mese": 1,
    "mois": 1,
    "monat": 1,
    "m": 1,
    "period": 0,
    "quarter": 3,
    "q": 3,
    "trimestre": 3,
}
LEAST_LENGTH = 8  # of a series, if a numeric column is to pass for its code
Entry = tuple[int, int, Any]  # month count, line, cell


class TableOptions(NamedTuple):
    sheet: str | None = None
    day_first: bool | None = None
    decimal: str | None = None


def _date_column(rows: list[Row]) -> int | None:
    """Written dates go before plain numbers that could be years."""
    sample, found = [cells for _, cells in rows[:60]], []
    for column, cells in enumerate(zip(*sample, strict=True)):
        dates = [cell for cell in cells if is_date(cell)]
        if 2 * len(dates) > len(sample):
            found.append((all(map(is_number, dates)) and not _counts_up(dates), column))
    return min(found)[1] if found else None


def _counts_up(dates: list[Any]) -> bool:
    months = [month_count(date) or 0 for date in dates]
    return months in (sorted(months), sorted(months, reverse=True))


def _turned(rows: list[Row]) -> list[Row]:
    """A table with a row for each series, from its row of dates on. Its columns count as lines."""
    for index, (_, cells) in enumerate(rows[:60]):
        if 2 * sum(map(is_date, cells)) > len(cells):
            first = next(column for column, cell in enumerate(cells) if is_date(cell))
            body = [[" ".join(map(str, each[:first])).strip(), *each[first:]] for _, each in rows[index:]]
            return [(line, list(column)) for line, column in enumerate(zip(*body, strict=True), first)]
    return []


def _name_columns(body: list[Row], months: list[int], texts: list[int], numeric: list[int]) -> list[int]:
    """Those that tell a long table's series apart: not a flag on some values, but perhaps a numeric code."""

    def count(columns: list[int], dated: bool) -> int:
        return len(
            {
                (month * dated, *[cells[each] for each in columns])
                for month, (_, cells) in zip(months, body, strict=True)
            }
        )

    if count([], True) == len(body):
        return [column for column in texts if count([column], False) == 1] * (len(numeric) == 1)
    codes = [column for column in numeric[:-1] if count([column], False) <= len(body) // LEAST_LENGTH]
    names = texts + codes[:1] * (count(texts, True) < len(body))
    for column in names[::-1]:
        rest = [each for each in names if each != column]
        names = rest if count(rest, True) == len(body) and count(rest, False) < count(names, False) else names
    return names


def _months(body: list[Row], heads: list[str], column: int, day_first: bool | None) -> tuple[list[int], set[int]]:
    """Of each row, and the columns that they come from."""
    day_first = is_day_first([cells[column] for _, cells in body]) if day_first is None else day_first
    months = [month_count(cells[column], day_first) for _, cells in body]
    part = next((index for index, head in enumerate(heads) if head.lower() in PERIOD_HEADS and index != column), None)
    used = {column}
    if part is not None and all(month is None or month % 12 == 0 for month in months):
        periods = [month_of_year(cells[part]) for _, cells in body]
        numbered = all(is_number(cells[part]) for _, cells in body)
        step = (PERIOD_HEADS[heads[part].lower()] or 12 // (max(each or 0 for each in periods) + 1)) if numbered else 1
        months = [
            None if year is None or period is None else year + period * step
            for year, period in zip(months, periods, strict=True)
        ]
        used.add(part)
    for month, (line, cells) in zip(months, body, strict=True):
        if month is None:
            raise InputError(
                f"{' '.join(str(cells[index]) for index in sorted(used))!r} is not a date; correct it", line=line
            )
    return [month for month in months if month is not None], used


def _series(entries: list[Entry], mark: str) -> Series:
    values: dict[int, float] = {}
    for month, line, cell in entries:
        if month in values:
            raise InputError(
                f"the date {month // 12}-{month % 12 + 1:02} is repeated; keep one row for each month or quarter",
                line=line,
            )
        try:
            values[month] = number(cell, mark)
        except InputError as error:
            raise InputError(error.cause, line=line) from None
    observed = sorted(month for month, value in values.items() if not np.isnan(value))
    if len(observed) < 2:
        raise InputError("it has fewer than two values")
    frequency = frequency_of_months(observed)
    span = [values.get(month, np.nan) for month in range(observed[0], observed[-1] + 1, 12 // frequency)]
    return Series(np.array(span), Date(observed[0] // 12, observed[0] % 12 * frequency // 12 + 1), frequency)


def _entries(rows: list[Row], options: TableOptions) -> dict[str, list[Entry]]:
    column = _date_column(rows)
    if column is None or (len(rows[0][1]) > 3 * len(rows) and _date_column(_turned(rows)) == 0):
        column = _date_column(rows := _turned(rows))
    if column is None:
        raise InputError("no column or row holds dates; write them as 2020-01, 2020Q1 or 31/01/2020")
    # Titles above the table and notes below it have no date and no number.
    data = [index for index, (_, cells) in enumerate(rows) if is_date(cells[column])]
    last = max(
        index
        for index, (_, cells) in enumerate(rows)
        if index <= data[-1] or (cells[column] and any(map(is_number, cells)))
    )
    body = rows[data[0] : last + 1]
    heads = [str(cell) for cell in rows[data[0] - 1][1]] if data[0] else [""] * len(rows[0][1])
    months, used = _months(body, heads, column, options.day_first)
    others = [
        index for index in range(len(heads)) if index not in used and not all(is_gap(cells[index]) for _, cells in body)
    ]
    numeric = [
        index
        for index in others
        if 2 * sum(is_number(cells[index]) or is_gap(cells[index]) for _, cells in body) > len(body)
    ]
    names = _name_columns(body, months, [index for index in others if index not in numeric], numeric)
    numeric = [index for index in numeric if index not in names]
    if not numeric:
        raise InputError("no column holds numbers")
    titles = {
        index: heads[index]
        if heads[index] and heads.count(heads[index]) == 1
        else f"{heads[index] or 'series'} {index + 1}"
        for index in numeric
    }
    entries = defaultdict(list)
    for month, (line, cells) in zip(months, body, strict=True):
        for index in numeric:
            title = [*(str(cells[each]) for each in names), *([titles[index]] if len(numeric) > 1 or not names else [])]
            entries[" ".join(title)].append((month, line, cells[index]))
    return entries


def read_table(path: Path, options: TableOptions) -> dict[str, Series | InputError]:
    """By title. A series that cannot be read has its error in its place."""
    try:
        entries = _entries(read_rows(path, options.sheet), options)
        mark = options.decimal or decimal_mark(cell for each in entries.values() for *_, cell in each)
        if mark is None:
            raise InputError(
                "the commas in the numbers could mark decimals or thousands; say which mark is decimal with --decimal"
            )
    except InputError as error:
        raise InputError(error.cause, str(path), error.line) from None
    found: dict[str, Series | InputError] = {}
    for title, own in entries.items():
        try:
            found[title] = _series(own, mark)
        except InputError as error:
            found[title] = InputError(error.cause, str(path), error.line)
    return found
