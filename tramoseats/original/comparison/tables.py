"""table-t.out and table-s.out, read back with whichever columns they have."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from tramoseats.base.errors import InputError
from tramoseats.original.comparison import stored
from tramoseats.original.comparison.stored import Component, Figure, Quantity, StoredSeries
from tramoseats.spec.series import Date
from tramoseats.system.files import read_lines

TITLE = re.compile(r'\s*"(.*)"\s*')
HEADING = re.compile(r"\s*DATE\b(.*)")
ROW = re.compile(r"\s*(\d+)-\s*(\d+)\s(.*)")
ALLOCATION = re.compile(r"\s*\(REFF =\s*\d\)")
TRAMO_COLUMNS = {
    "Xint": stored.INTERPOLATED,
    "Xlin": stored.LINEARIZED,
    "RESIDUALS": Quantity("TRAMO's residuals", from_seats=False, is_residual=True),
}
SEATS_COLUMNS = {
    "Series": stored.SERIES,
    "SAser (rec *)": stored.ADJUSTED,
    "SA Series": stored.ADJUSTED,
    "TrendCycle": stored.TREND,
    "Seasonal (*)": stored.SEASONAL,
    "Seasonal": stored.SEASONAL,
    "E-Resid": Quantity("SEATS's residuals", from_seats=True, is_residual=True),
}


@dataclass
class _Block:
    """One series' part of a table."""

    title: str
    line: int
    columns: list[Quantity] = field(default_factory=list)
    dates: list[Date] = field(default_factory=list)
    rows: list[list[Figure]] = field(default_factory=list)


def _columns(heading: str, from_seats: bool) -> list[Quantity]:
    """A column that has no plain name keeps its heading."""
    known = SEATS_COLUMNS if from_seats else TRAMO_COLUMNS
    headings = re.split(r"\s{2,}", ALLOCATION.sub("  ", heading).strip())
    return [known.get(each, Quantity(f"column {each}", from_seats)) for each in headings if each]


def _blocks(path: Path, from_seats: bool) -> Iterator[_Block]:
    block = None
    for number, line in enumerate(read_lines(path), 1):
        if title := TITLE.fullmatch(line):
            if block:
                yield block
            block = _Block(title[1].strip(), number)
        elif block is None or not line.strip():
            continue
        elif heading := HEADING.fullmatch(line):
            block.columns = _columns(heading[1], from_seats)
        else:
            try:
                _add_row(block, line)
            except ValueError:
                cause = f"is not a date and {len(block.columns)} numbers; the file is damaged, so run the program again"
                raise InputError(cause, str(path), number) from None
    if block:
        yield block


def _add_row(block: _Block, line: str) -> None:
    row = ROW.fullmatch(line)
    if not row:
        raise ValueError(line)
    period, year, cells = row.groups()
    figures = [Figure.read(cell) for cell in cells.split()]
    if len(figures) != len(block.columns):
        raise ValueError(line)
    block.dates.append(Date(int(year), int(period)))
    block.rows.append(figures)


def _series(block: _Block, path: Path) -> StoredSeries:
    if not block.columns:
        return StoredSeries(block.title)
    if not block.dates:
        raise InputError(f"the series {block.title!r} has no rows; run the program again", str(path), block.line)
    frequency = max(date.period for date in block.dates)
    for before, after in pairwise(block.dates):
        if (after.year - before.year) * frequency + after.period - before.period != 1:
            cause = f"the dates of {block.title!r} jump to {after.period}-{after.year}; run the program again"
            raise InputError(cause, str(path), block.line)
    components = {
        quantity: Component.of(figures, block.dates[0], frequency)
        for quantity, figures in zip(block.columns, zip(*block.rows, strict=True), strict=True)
    }
    return StoredSeries(block.title, components=components)


def read_table(path: Path, from_seats: bool) -> list[StoredSeries]:
    return [_series(block, path) for block in _blocks(path, from_seats)]
