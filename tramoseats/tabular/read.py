"""Series from a table: wide (a column each) or long (a column of names and one of values)."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from tramoseats.base.errors import InputError
from tramoseats.spec.series import Date, Series, frequency_of_months
from tramoseats.tabular.cells import Row, decimal_mark, is_gap, is_number, number, read_sheets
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
SAMPLE_ROWS = 60
LEAST_LENGTH = 8  # of a series, if a numeric column is to pass for its code
Entry = tuple[int, int, Any]  # month count, line, cell


class TableOptions(NamedTuple):
    sheet: str | None = None
    day_first: bool | None = None
    decimal: str | None = None
    encoding: str | None = None


def _unlikeliness(dates: list[Any]) -> int:
    """Written dates, then numbers in order that could be years, then other numbers, and last a constant time stamp."""
    months = [month_count(date) or 0 for date in dates]
    if len(set(dates)) == 1:
        return 3
    return 0 if not all(map(is_number, dates)) else 1 if months in (sorted(months), sorted(months)[::-1]) else 2


def _date_column(rows: list[Row]) -> int | None:
    sample = [cells for _, cells in rows[:SAMPLE_ROWS]]
    columns = [[cell for cell in cells if is_date(cell)] for cells in zip(*sample, strict=True)]
    found = [(_unlikeliness(dates), column) for column, dates in enumerate(columns) if 2 * len(dates) > len(sample)]
    return min(found)[1] if found else None


def _turned(rows: list[Row]) -> list[Row]:
    """A table with a row for each series, from its row of dates on. Its columns count as lines."""
    for index, (_, heads) in enumerate(rows[:SAMPLE_ROWS]):
        dated = [column for column, cell in enumerate(heads) if is_date(cell)]
        if 2 * len(dated) > len(heads):
            labels = [column for column in range(len(heads)) if column not in dated]
            names = [" ".join(str(cells[column]) for column in labels).strip() for _, cells in rows[index:]]
            return [(0, names), *((column + 1, [cells[column] for _, cells in rows[index:]]) for column in dated)]
    return []


def _dated_rows(sheets: Iterable[list[Row]]) -> tuple[list[Row], int]:
    """Of the first sheet that has dates: a row for each, and their column."""
    for rows in sheets:
        wide = bool(rows) and len(rows[0][1]) > 3 * len(rows)
        for candidate in (_turned(rows), rows) if wide else (rows, _turned(rows)):
            if (column := _date_column(candidate)) is not None:
                return candidate, column
    raise InputError("no column or row holds dates; write them as 2020-01, 2020Q1 or 31/01/2020")


def _heads(above: list[Row], column: int, width: int) -> list[str]:
    """Of the last two rows above the data, the one with more names: the other may hold a title, or units."""
    candidates = [[" ".join(str(cell).split()) for cell in cells] for _, cells in above[-2:]] or [[""] * width]
    return max(
        candidates, key=lambda heads: len({head for at, head in enumerate(heads) if at != column and not is_gap(head)})
    )


def _name_columns(body: list[Row], months: list[int], texts: list[int], numeric: list[int]) -> list[int]:
    """Those that tell a long table's series apart: not a constant or a flag on some values, but perhaps a numeric code."""

    def count(columns: list[int], dated: bool) -> int:
        return len(
            {
                (month * dated, *[cells[each] for each in columns])
                for month, (_, cells) in zip(months, body, strict=True)
            }
        )

    if count([], True) == len(body):
        return [column for column in texts if count([column], False) == 1 and not is_date(body[0][1][column])] * (
            len(numeric) == 1
        )
    codes = [column for column in numeric[:-1] if count([column], False) <= len(body) // LEAST_LENGTH]
    names = [column for column in texts if count([column], False) > 1] + codes[:1] * (count(texts, True) < len(body))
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


def _entries(rows: list[Row], column: int, options: TableOptions) -> dict[str, list[Entry]]:
    # A row below the last date is a note or a total, unless it looks like data with a mistyped date.
    dated = [index for index, (_, cells) in enumerate(rows) if is_date(cells[column])]
    last = max(
        index
        for index, (_, cells) in enumerate(rows)
        if index <= dated[-1] or (str(cells[column])[:1].isdigit() and any(map(is_number, cells)))
    )
    body, heads = rows[dated[0] : last + 1], _heads(rows[: dated[0]], column, len(rows[0][1]))
    months, used = _months(body, heads, column, options.day_first)
    others = [
        index for index in range(len(heads)) if index not in used and not all(is_gap(cells[index]) for _, cells in body)
    ]
    numeric = [
        index
        for index in others
        if sum(1 if is_number(cells[index]) else 0 if is_gap(cells[index]) else -1 for _, cells in body) > 0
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
        entries = _entries(*_dated_rows(read_sheets(path, options.sheet, options.encoding)), options)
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
