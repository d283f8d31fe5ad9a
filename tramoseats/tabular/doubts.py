"""Part of stage 4: tables whose columns have two plausible readings, so that the user must choose, or be told."""

import re

import numpy as np

from tramoseats.base.errors import InputError
from tramoseats.tabular import words
from tramoseats.tabular.axis import TimeAxis
from tramoseats.tabular.block import Block
from tramoseats.tabular.column import Column, is_constant_within
from tramoseats.tabular.evidence import SEVERAL_DATES
from tramoseats.tabular.naming import SHORTEST_SERIES, Split
from tramoseats.tabular.notation import read_dates
from tramoseats.tabular.periods import NUMBERED
from tramoseats.tabular.sheet import listed

SPLIT_THOUSANDS = re.compile(r"(^|,)-?\d{1,3},\d{3}(\.\d+)?(,|$)")
SDMX_DELETED = "D"


def _has_other_dates(column: Column, axis: TimeAxis) -> bool:
    if words.ISSUED.occur_in(column.heading) or (column.is_numeric and not words.DATE.heads(column.heading)):
        return False
    periods = read_dates(column.distinct)
    if len(periods) < SEVERAL_DATES:
        return False
    for item, month in enumerate(axis.months.tolist()):
        if own := periods.get(column.cell(item)):
            if own.length == NUMBERED:
                as_numbered = own._replace(month=own.month * axis.step)
            else:
                as_numbered = own
            if month // axis.step not in (own.months // axis.step, as_numbered.months // axis.step):
                return True
    return False


def check_one_axis(block: Block, axis: TimeAxis, columns: list[Column], numeric: list[Column]) -> None:
    """Two tables side by side, each with its dates before its figures, may cover different spans."""
    figures = {column.position for column in numeric}
    for column in columns:
        left, right = sorted((column.position, block.date_column))
        each_has_figures = any(left < each < right for each in figures) and any(each > right for each in figures)
        if each_has_figures and _has_other_dates(column, axis):
            raise InputError(
                f"{block.describe(left)} and {block.describe(right)} hold different dates; "
                "say which belong to which figures with --date-column and --value-column"
            )


def check_not_split_at_commas(block: Block, numeric: list[Column]) -> None:
    """Unquoted, 111,2 and 1,234.5 are two cells each, so that the last cell of the row has no heading."""
    if block.sheet.delimiter != "," or block.sheet.is_turned or len(numeric) < 2:
        return
    *_, before, last = numeric
    spills_over = numeric[0].heading and not last.heading and last.position == len(block.sheet.columns) - 1
    if not spills_over:
        return
    long_rows = (item for item in range(len(last.codes)) if last.cell(item) != "")
    lines = (",".join(str(column.cell(item)) for column in numeric) for item in long_rows)
    if (before.is_whole and last.is_whole) or all(map(SPLIT_THOUSANDS.search, lines)):
        raise InputError(
            f"{block.describe(last.position)} has figures but no heading, as if commas within numbers had split them; "
            "put such numbers in quotation marks or, if the columns are right, name them with --value-column"
        )


def check_nothing_deleted(columns: list[Column]) -> None:
    """An SDMX-CSV 2 message of changes holds only part of each series."""
    if any(column.sdmx_id == "OBS_VALUE" for column in columns) and any(
        column.sdmx_id == "ACTION" and SDMX_DELETED in column.distinct for column in columns
    ):
        raise InputError("has rows with ACTION=D, which delete figures; download the data, and not their changes")


def other_dates(block: Block, axis: TimeAxis, unused: list[Column]) -> list[str]:
    """A second column of dates that no heading rules out, as when goods are ordered and when they are shipped."""
    if block.evidence.headed:
        return []
    rivals = [block.describe(column.position) for column in unused if _has_other_dates(column, axis)]
    taken = block.describe(block.date_column)
    return [f"the dates are those of {taken}, but {rival} also holds dates; see --date-column" for rival in rivals]


def changing_texts(block: Block, texts: list[Column], split: Split) -> list[str]:
    """A text that changes now and then within a series may be the name of several, which follow each other in time."""
    places = [
        block.describe(column.position)
        for column in texts
        if not (column.is_flag or "" in column.distinct or is_constant_within(column, split.series))
        and np.count_nonzero(np.diff(column.codes)) * SHORTEST_SERIES < len(column.codes)
    ]
    if block.sheet.is_turned or not places:
        return []
    return [f"the text changes within a series in {listed(places)}; --name-column would split it there"]
