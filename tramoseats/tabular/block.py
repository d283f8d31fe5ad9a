"""Stage 2: the block of data, apart from titles, metadata and notes. It is found by its dates."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from tramoseats.base.errors import InputError
from tramoseats.tabular import words
from tramoseats.tabular.notation import day_comes_first, read_periods
from tramoseats.tabular.numbers import Kind, is_number, kind_of
from tramoseats.tabular.options import TableOptions
from tramoseats.tabular.periods import NUMBERED, YEAR, figure_in, is_date, is_part_of_year, length_named
from tramoseats.tabular.sheet import Cell, Sheet, column_letters, label, listed

TOP_ROWS = 100  # among which the headings are sought
SPREAD_ROWS = 97  # sampled below them
SEVERAL_DATES = 8  # more than titles and metadata have by chance
FEWEST_REGULAR = 3
LONGEST_STEP = 12  # months
# PX-Web heads a column with both what it holds and its period.
CAPTIONED_PERIOD = re.compile(r"(?P<before>.*?)\b(?P<period>\d{4}[MKQH]\d\d?)\b\*?(?P<after>.*)")


class Evidence(NamedTuple):
    """That a column holds the table's dates. Earlier fields weigh more."""

    regular: bool  # its periods follow each other at one step
    several_written: bool  # and are not bare numbers, which could be figures
    several: bool
    headed: bool
    distinct_periods: int
    written: bool


class Block(NamedTuple):
    """The sheet is turned if need be, so that the dates run down. Rows above `rows` are headings, those below notes."""

    sheet: Sheet
    rows: range
    date_column: int
    period_column: int | None  # months or quarters, where the date column has only years
    evidence: Evidence

    @property
    def time_columns(self) -> list[int]:
        return [column for column in (self.date_column, self.period_column) if column is not None]

    def headings(self, column: int) -> list[str]:
        """From the top down."""
        return [label(cell) for cell in self.sheet.columns[column][: self.rows.start] if cell != ""]

    def describe(self, column: int) -> str:
        heading = next(iter(self.headings(column)[-1:]), "")
        return f"{self.sheet.column_place(column)} ({heading})" if heading else self.sheet.column_place(column)


def named_column(sheet: Sheet, name: str, option: str) -> int:
    """By heading, or else by number or letter; on a turned sheet, by the label or the number of a line."""
    for row in range(min(sheet.height, TOP_ROWS)):
        for column, cell in enumerate(sheet.row(row)):
            is_position = name.isdecimal() and row > 0
            if label(cell).casefold() == label(name).casefold() and not is_position:
                return column
    for column in range(len(sheet.columns)):
        positions = [str(sheet.lines[column])] if sheet.is_turned else [str(column + 1), column_letters(column)]
        if name in positions:
            return column
    widest = max(map(sheet.row, range(min(sheet.height, TOP_ROWS))), key=lambda row: len(row) - row.count(""))
    known = listed(repr(label(cell)) for cell in widest if cell != "")
    raise InputError(f"{option} {name!r} is no column; give its number or its heading, such as {known}")


def _sample(cells: Sequence[Cell]) -> list[Cell]:
    stride = len(cells) // SPREAD_ROWS + 1
    return [cell for cell in (*cells[:TOP_ROWS], *cells[TOP_ROWS::stride]) if cell != ""]


def _heading_of_dates(cells: Sequence[Cell]) -> Cell:
    heading: Cell = ""
    for cell in cells[:TOP_ROWS]:
        if is_date(cell):
            break
        heading = cell or heading
    return heading


def _is_regular(months: Sequence[int]) -> bool:
    steps = Counter(abs(later - earlier) for earlier, later in pairwise(months))
    at_one_step = max((count for step, count in steps.items() if step and LONGEST_STEP % step == 0), default=0)
    return len(set(months)) >= FEWEST_REGULAR and 2 * at_one_step >= len(months) - 1


def date_evidence(cells: Sequence[Cell]) -> Evidence | None:
    sample = _sample(cells)
    dates = [cell for cell in sample if is_date(cell)]
    other_numbers = [cell for cell in sample if is_number(cell) and not is_date(cell)]
    if len(dates) <= len(other_numbers):
        return None
    distinct = set(cells)
    periods = read_periods(distinct, day_comes_first(distinct) is not False)
    months = {cell: period.year * YEAR + period.month for cell, period in periods.items() if period.year is not None}
    written = any(not figure_in(cell) for cell in months)
    # Written dates may come in any order. Bare numbers are dates only if they stand in order.
    in_order = sorted(set(months.values()))
    if not written:
        in_order = [month for month, _ in groupby(months[cell] for cell in cells if cell in months)]
    heading = _heading_of_dates(cells)
    regular = _is_regular(in_order) and not words.ISSUED.occur_in(heading)
    if not months or not (regular or 2 * len(dates) > len(sample)):
        return None
    count = len({periods[cell] for cell in months})
    return Evidence(
        regular=regular,
        several_written=written and count >= SEVERAL_DATES,
        several=count >= SEVERAL_DATES,
        headed=count > 1 and (words.DATE.heads(heading) or words.YEAR.heads(heading)),
        distinct_periods=count,
        written=written,
    )


def _best_dates(sheet: Sheet) -> tuple[Evidence, int] | None:
    """Columns of bare numbers are many and slow to rule out, so they are tried only if no other is convincing."""
    best = None
    holds_text = [any(kind_of(cell) is Kind.TEXT and is_date(cell) for cell in _sample(each)) for each in sheet.columns]
    for wanted in (True, False):
        for column, cells in enumerate(sheet.columns):
            evidence = date_evidence(cells) if holds_text[column] == wanted else None
            if evidence and (best is None or evidence > best[0]):
                best = evidence, column
        if best and best[0].regular and best[0].several_written:
            break
    return best


def _with_captions_apart(sheet: Sheet) -> Sheet:
    """Of a turned sheet: 'Index 2020M01' becomes two cells."""
    for column, cells in enumerate(sheet.columns[:TOP_ROWS]):
        matches = [CAPTIONED_PERIOD.fullmatch(str(cell)) for cell in cells]
        captioned = [cell for cell, found in zip(cells, matches, strict=True) if found and not is_date(cell)]
        if 2 * len(captioned) > len(cells):
            captions = [label(found["before"] + found["after"]) if found else "" for found in matches]
            periods = [found["period"] if found else cell for cell, found in zip(cells, matches, strict=True)]
            return sheet._replace(
                columns=[*sheet.columns[:column], captions, periods, *sheet.columns[column + 1 :]],
                lines=[*sheet.lines[: column + 1], *sheet.lines[column:]],
            )
    return sheet


def _oriented(sheet: Sheet, named: str | None) -> tuple[Sheet, Evidence, int] | None:
    """The sheet with its dates running down, the evidence for them, and their column."""
    top_turned = _with_captions_apart(sheet.top(TOP_ROWS).turned())
    if named:
        column = named_column(sheet, named, "--date-column")
        if evidence := date_evidence(sheet.columns[column]):
            return sheet, evidence, column
        # The dates may run across, to the right of that label.
        for column, cells in enumerate(top_turned.columns):
            if named in map(label, cells) and (evidence := date_evidence(cells)):
                return _with_captions_apart(sheet.turned()), evidence, column
        return None
    down = _best_dates(sheet)
    across = _best_dates(top_turned)
    if across and (down is None or across[0] > down[0]):
        return _with_captions_apart(sheet.turned()), *across
    return (sheet, *down) if down else None


def _holds_only_years(cells: Sequence[Cell]) -> bool:
    periods = read_periods(set(cells), day_first=True).values()
    years = sum(1 for period in periods if period.year is not None and period.length == YEAR)
    return years > sum(1 for period in periods if period.length != YEAR)


def _period_columns(sheet: Sheet, year_column: int) -> Iterator[tuple[int, int]]:
    """Those that could divide the years, each after its count of periods."""
    first = next(row for row, cell in enumerate(sheet.columns[year_column]) if is_date(cell))
    for column, cells in enumerate(sheet.columns):
        sample = _sample(cells[first:])
        if column == year_column or 2 * sum(map(is_part_of_year, sample)) <= len(sample):
            continue
        parts = read_periods(set(cells[first:]), day_first=True)
        months = {period.month for period in parts.values() if period.year is None and period.length != YEAR}
        headed = any(length_named(cell) or words.DATE.heads(cell) for cell in cells[:first])
        named = any(not figure_in(cell) and period.length != NUMBERED for cell, period in parts.items())
        top = [parts[cell].month for cell in cells[first : first + TOP_ROWS] if cell in parts]
        counts_round = len(months) in (4, YEAR) and abs(column - year_column) == 1 and _is_regular(top)
        if months and (headed or counts_round or (named and len(months) > 1)):
            yield len(months), column


def _period_column(sheet: Sheet, date_column: int, options: TableOptions) -> int | None:
    if len(options.date_columns) > 1:
        return named_column(sheet, options.date_columns[-1], "--date-column")
    if not _holds_only_years(sheet.columns[date_column]):
        return None
    found = list(_period_columns(sheet, date_column))
    finest = max((count for count, _ in found), default=0)
    return next((column for count, column in found if count == finest), None)


def holds_figures(sheet: Sheet, row: int, columns: Sequence[int]) -> bool:
    return any(kind_of(sheet.columns[column][row]) in (Kind.NUMBER, Kind.UNCOMPUTED) for column in columns)


def _data_rows(sheet: Sheet, time_columns: list[int]) -> range:
    """From the first dated row with a figure to the last, and the dated rows that adjoin them."""
    others = [column for column in range(len(sheet.columns)) if column not in time_columns]

    def is_dated(row: int) -> bool:
        cells = [sheet.columns[column][row] for column in time_columns]
        if any(map(is_date, cells)):
            return True
        # A heading such as Month is no period, and is not worth loading the names of months for.
        return holds_figures(sheet, row, others) and any(map(is_part_of_year, cells))

    def is_data(row: int) -> bool:
        return is_dated(row) and holds_figures(sheet, row, others)

    first = next(filter(is_data, range(sheet.height)), None)
    if first is None:
        return range(0)
    last = next(filter(is_data, reversed(range(sheet.height))))
    while first > 0 and is_dated(first - 1):
        first -= 1
    while last + 1 < sheet.height and is_dated(last + 1):
        last += 1
    return range(first, last + 1)


def _block_in(sheet: Sheet, options: TableOptions) -> Block | None:
    found = _oriented(sheet, next(iter(options.date_columns), None)) if sheet.height else None
    if found is None:
        return None
    sheet, evidence, date_column = found
    block = Block(
        sheet=sheet,
        rows=range(0),
        date_column=date_column,
        period_column=_period_column(sheet, date_column, options),
        evidence=evidence,
    )
    return block._replace(rows=_data_rows(sheet, block.time_columns))


def _is_convincing(block: Block) -> bool:
    """An index sheet has dates too, but few, or in no order."""
    return block.evidence.regular and len(block.rows) >= SEVERAL_DATES


def find_block(sheets: list[Sheet], options: TableOptions) -> Block:
    """In the first sheet that has a table. Hidden sheets come last."""
    doubtful: list[Block] = []
    refusals: list[InputError] = []
    for sheet in sorted(sheets, key=lambda sheet: sheet.hidden):
        try:
            block = _block_in(sheet, options)
        except InputError as error:  # the named column may be on another sheet
            refusals.append(error)
            continue
        if block and _is_convincing(block):
            return block
        if block:
            doubtful.append(block)
    if with_figures := [block for block in doubtful if block.rows]:
        return max(with_figures, key=lambda block: block.evidence)
    if refusals:
        raise refusals[0]
    if doubtful:
        raise InputError("no column holds numbers beside the dates; if those are wrong, give --date-column")
    if any(Kind.UNCOMPUTED in map(kind_of, _sample(cells)) for sheet in sheets for cells in sheet.columns):
        raise InputError("its formulas have no stored values; open the workbook in a spreadsheet program and save it")
    where = f"the column {options.date_columns[0]!r} holds no" if options.date_columns else "no column or row holds"
    raise InputError(f"{where} dates; write them as 2020-01, 2020Q1 or 31/01/2020")


def sheets_left_out(sheets: list[Sheet], block: Block) -> list[str]:
    names = [
        f"{sheet.name!r} (hidden)" if sheet.hidden else repr(sheet.name)
        for sheet in sheets
        if sheet.name != block.sheet.name and any(is_number(cell) for cells in sheet.columns for cell in cells)
    ]
    return [f"the sheet{'s' if len(names) > 1 else ''} {', '.join(names)}, which --sheet reads"] if names else []
