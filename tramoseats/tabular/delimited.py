"""The cells of a text file: CSV with any usual delimiter, or columns set apart by spaces."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

from tramoseats.base.errors import InputError
from tramoseats.system.files import read_lines
from tramoseats.tabular import words
from tramoseats.tabular.numbers import is_gap, is_number
from tramoseats.tabular.periods import is_date
from tramoseats.tabular.sheet import Sheet, listed, sheet_of

DELIMITERS = "\t;|,"  # the comma is last, since it also stands in names and numbers
SAMPLE_LINES = 1000
GARBLED = re.compile(r"[\x80-\xff\u2500-\u25ff]{4}|(?:[\x80-\xff][A-Z\\]){3}")
STATED_DELIMITER = re.compile(r"sep=(?P<delimiter>[\t;|,])\n")  # a first line that Excel knows
QUOTED = re.compile(r'"[^"]*"')
SPACED_CELL = re.compile(r'"[^"]*"|\S+')
Row = tuple[int, list[str]]  # its line, and its cells


def _lines(path: Path, encoding: str | None) -> Iterator[str]:
    for number, line in enumerate(read_lines(path, encoding), 1):
        if not (encoding or line.isascii()) and GARBLED.search(line):
            raise InputError(
                "is in neither Unicode nor a Western code page; name its own, as in --encoding cp1251", line=number
            )
        yield f"{line}\n"


def _delimiter(sample: list[str]) -> str | None:
    """The first that most lines have. Under many titles and notes, the one that the bulk of the text has."""
    lines = [line for line in QUOTED.sub("_", "".join(sample)).split("\n") if line.strip()]
    for delimiter in DELIMITERS:
        if 2 * sum(delimiter in line for line in lines) > len(lines):
            return delimiter
    for delimiter in DELIMITERS:
        if 2 * sum(len(line) for line in lines if delimiter in line) > sum(map(len, lines)):
            return delimiter
    return None


def _delimited_rows(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    # An empty line is added: if it does not come back as an empty row, a quotation has swallowed it.
    reader = csv.reader(chain(lines, ["\n"]), delimiter=delimiter, skipinitialspace=True)
    cells: list[str] = []
    first_line = next_line = 1
    try:
        for cells in reader:
            first_line = next_line
            next_line = reader.line_num + 1
            yield first_line, [cell.strip() for cell in cells]
    except csv.Error as error:
        raise InputError(f"cannot be read as CSV ({error}); check its quotation marks", line=next_line) from None
    if cells:
        raise InputError("a quotation mark is never closed; close or remove it", line=first_line)


def _spaced_rows(lines: Iterable[str], sample: list[str]) -> Iterator[Row]:
    """Where the columns are aligned on the right, a short row's cells go under those of the full rows."""
    layouts = Counter(tuple(cell.end() for cell in SPACED_CELL.finditer(line)) for line in sample if line.strip())
    usual_ends = max(layouts, key=layouts.__getitem__, default=())
    for number, line in enumerate(lines, 1):
        cells = {cell.end(): cell.group().strip('"').strip() for cell in SPACED_CELL.finditer(line)}
        if cells.keys() <= set(usual_ends):
            yield number, [cells.get(end, "") for end in usual_ends]
        elif '"' not in line and line.count(" ") + 1 == len(usual_ends):  # single spaces, so that two mark a gap
            yield number, line.rstrip("\n").split(" ")
        else:
            yield number, list(cells.values())


def _lacks_first_heading(heading: list[str], below: list[list[str]]) -> bool:
    """R's write.table gives the column of row names no heading, not even an empty one."""
    if not (heading and below) or any(len(cells) != len(heading) + 1 for cells in below):
        return False
    first_row = below[0]
    if not any(is_number(cell) or is_gap(cell) for cell in first_row[1:]):  # the heading, under a title
        return False
    names_dates = words.DATE.heads(heading[0]) or words.YEAR.heads(heading[0])
    if names_dates:
        return first_row[0].isdecimal() and not is_date(first_row[0])
    return heading[0] != "" and (first_row[0] == "1" or any(is_number(cells[-1]) for cells in below))


def _short_rows(sheet: Sheet) -> tuple[str, ...]:
    """Spaces do not show which of a row's figures is missing."""
    widths = {}
    for row, line in enumerate(sheet.lines):
        cells = sheet.row(row)
        last = max(column for column, cell in enumerate(cells) if cell != "")
        if is_number(cells[last]) and is_date(cells[0]):
            widths[line] = last + 1
    full = max(widths.values(), default=0)
    short = [f"line {line}" for line, width in widths.items() if width < full]
    if not short:
        return ()
    return (f"the last figures are taken to be the missing ones in {listed(short)}",)


def read_delimited(path: Path, encoding: str | None) -> Sheet:
    lines = _lines(path, encoding)
    sample = list(islice(lines, SAMPLE_LINES))
    delimiter = _delimiter(sample)
    if sample and (stated := STATED_DELIMITER.fullmatch(sample[0])):
        delimiter = stated["delimiter"]
        sample[0] = "\n"
    every_line = chain(sample, lines)
    if delimiter:
        rows = _delimited_rows(every_line, delimiter)
    else:
        rows = _spaced_rows(every_line, sample)
    top = [(line, cells) for line, cells in islice(rows, SAMPLE_LINES) if any(cells)]
    if top:
        heading, *below = (cells for _, cells in top)
        if _lacks_first_heading(heading, below):
            heading.insert(0, "")
    sheet = sheet_of(chain(top, rows))
    if delimiter:
        return sheet._replace(delimiter=delimiter)
    return sheet._replace(delimiter=" ", remarks=_short_rows(sheet))
