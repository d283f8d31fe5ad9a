"""Stage 4: the role of every column beside the dates: name, value, flag or other attribute."""

import enum
from typing import NamedTuple

import numpy as np

from tramoseats.base.errors import InputError
from tramoseats.tabular import words
from tramoseats.tabular.axis import Integers, TimeAxis, cells_on
from tramoseats.tabular.block import SEVERAL_DATES, Block, named_column
from tramoseats.tabular.column import Column, column_of, count_groups, groups, is_constant_within
from tramoseats.tabular.notation import day_comes_first, read_periods
from tramoseats.tabular.numbers import Kind, is_gap
from tramoseats.tabular.options import TableOptions
from tramoseats.tabular.periods import QUARTER, YEAR, figure_in, is_date, is_part_of_year, length_named
from tramoseats.tabular.sheet import listed

SHORTEST_SERIES = 8  # on average, if a numeric column is to pass for the series' codes
SLIGHT_SHARE = 0.1  # of the rows: a flag or a figure that tells apart fewer does so by chance
SDMX_VALUE = "OBS_VALUE"
SDMX_ACTION = "ACTION"
SDMX_DELETED = "D"
SDMX_NO_DIMENSION = {"ACTION", "LAST UPDATE", "OBS_KEY"}


class Role(enum.Enum):
    NAME = "names"
    VALUE = "values"
    FLAG = "flags"
    ATTRIBUTE = "attributes"
    TIME = "part of the date"
    COUNTER = "row numbers"
    UNCOMPUTED = "formulas with no stored values"
    OUTSIDE_GRID = "neither month nor quarter"
    UNCHOSEN = "not chosen with --value-column"


class Roles(NamedTuple):
    names: list[Column]  # in the order in which they make up a title
    values: list[Column]
    others: list[tuple[Column, Role]]
    series: Integers  # for each dated row, the number of the series that it belongs to
    remarks: list[str]

    def by_position(self) -> list[tuple[Column, Role]]:
        every = [(column, Role.NAME) for column in self.names] + [(column, Role.VALUE) for column in self.values]
        return sorted(every + self.others, key=lambda pair: pair[0].position)


def _without(columns: list[Column], unwanted: list[Column]) -> list[Column]:
    positions = {column.position for column in unwanted}
    return [column for column in columns if column.position not in positions]


def _sdmx_id(column: Column) -> str:
    """SDMX-CSV may head a column 'OBS_VALUE: Observation value'."""
    return column.heading.partition(":")[0].strip().upper()


def _is_flag(column: Column) -> bool:
    return words.FLAG.occur_in(column.heading)


def _is_whole(column: Column) -> bool:
    figures = [figure_in(cell) for cell in column.distinct if not is_gap(cell)]
    return all(figure and not figure.fraction.strip("0") for figure in figures)


def _is_counter(block: Block, column: Column) -> bool:
    """The row numbers that R, pandas and some portals put first."""
    if column.position > block.date_column or len(column.distinct) < len(column.codes) or not _is_whole(column):
        return False
    return words.COUNTER.heads(column.heading) or (not column.heading and block.rows.start > 0)


def _restates_date(column: Column, axis: TimeAxis, periods: Integers) -> bool:
    """A second spelling of the date, or its year, quarter, month or day."""
    if not column.is_numeric:
        if not (column.varies and is_constant_within(column, periods)):
            return False
        some = [cell for cell in column.distinct[:YEAR] if cell != ""]
        return all(is_date(cell) or is_part_of_year(cell) for cell in some)
    headed = length_named(column.heading) or words.DATE.heads(column.heading) or words.DAY.heads(column.heading)
    if not headed and not is_date(column.distinct[0]):
        return False
    figures = [figure_in(cell) for cell in column.distinct]
    numbers = np.array([int(figure.whole) if figure else -1 for figure in figures])[column.codes]
    years, months = np.divmod(axis.months, YEAR)
    spellings = [years, years * 100 + months + 1]
    if headed:
        spellings += [months + 1, months // QUARTER + 1, axis.days]
    return any((numbers == spelling).all() for spelling in spellings)


def _check_one_axis(block: Block, axis: TimeAxis, texts: list[Column], numeric: list[Column]) -> None:
    """Two tables side by side may each have dates of their own."""
    step = max(int(np.gcd.reduce(axis.months - axis.months[0])), 1)
    for column in texts:
        has_own_figures = any(other.position == column.position + 1 for other in numeric)
        follows_figures = any(block.date_column < other.position < column.position for other in numeric)
        precedes_figures = any(column.position < other.position < block.date_column for other in numeric)
        if not (has_own_figures and (follows_figures or precedes_figures)) or words.ISSUED.occur_in(column.heading):
            continue
        dates = [cell for cell in column.distinct if is_date(cell)]
        if len(dates) < SEVERAL_DATES:
            continue
        periods = read_periods(dates, day_comes_first(dates) is not False)
        for item, month in enumerate(axis.months.tolist()):
            own = periods.get(column.cell(item))
            if own and own.year and (own.year * YEAR + own.month) // step != month // step:
                raise InputError(
                    f"{block.describe(block.date_column)} and {block.describe(column.position)} hold different dates; "
                    "say which belong to which figures with --date-column and --value-column"
                )


def _check_not_split_at_commas(block: Block, numeric: list[Column]) -> None:
    """Unquoted, 111,2 is two cells, of which the second has no heading."""
    if block.sheet.delimiter != "," or block.sheet.is_turned or len(numeric) < 2:
        return
    *_, before, last = numeric
    spills_over = numeric[0].heading and not last.heading and last.position == len(block.sheet.columns) - 1
    if spills_over and _is_whole(before) and _is_whole(last):
        raise InputError(
            f"{block.describe(last.position)} has figures but no heading, as if commas within numbers had split them; "
            "put such numbers in quotation marks or, if the columns are right, name them with --value-column"
        )


def _with_codes(periods: Integers, texts: list[Column], numeric: list[Column]) -> list[Column]:
    """The texts and, while rows still share a date, numeric columns that take few values and tell them apart."""
    names = list(texts)
    rows = len(periods)
    told_apart = count_groups(periods, names)
    unused = len(numeric)
    for column in numeric:
        if told_apart == rows or unused == 1:
            break
        if len(column.distinct) > rows // SHORTEST_SERIES or words.VALUE.heads(column.heading):
            continue
        with_it = count_groups(periods, [*names, column])
        if with_it - told_apart > SLIGHT_SHARE * rows or (with_it == rows and column.position < numeric[-1].position):
            names.append(column)
            told_apart = with_it
            unused -= 1
    return names


def _key(periods: Integers, candidates: list[Column]) -> list[Column]:
    """Few columns that, with the date, tell the rows apart as well as all do. Flags are the first to be spared."""
    key = list(candidates)
    told_apart = count_groups(periods, key)
    for column in sorted(
        candidates, key=lambda each: (_is_flag(each), len(each.distinct), each.position), reverse=True
    ):
        if words.NAME.heads(column.heading):
            continue
        rest = _without(key, [column])
        without_it = count_groups(periods, rest)
        allowed_loss = SLIGHT_SHARE * len(periods) if _is_flag(column) else 0
        if told_apart - without_it <= allowed_loss:
            key = rest
            told_apart = without_it
    return key


def _guessed_key(axis: TimeAxis, periods: Integers, texts: list[Column], numeric: list[Column]) -> list[Column]:
    candidates = [column for column in texts if column.varies]
    # A column that sets monthly rows apart from quarterly ones makes two series of them.
    if count_groups(axis.months, candidates) == len(periods):
        return _key(axis.months, candidates)
    return _key(periods, _with_codes(periods, candidates, numeric))


def _names_written_once(periods: Integers, texts: list[Column]) -> list[Column]:
    """Fills in names that stand only in the first of their rows, if the rows cannot be told apart otherwise."""
    if count_groups(periods, texts) == len(periods):
        return texts
    filled = [
        column.filled_down() if "" in column.distinct and column.cell(0) != "" and not _is_flag(column) else column
        for column in texts
    ]
    return filled if count_groups(periods, filled) == len(periods) else texts


def _is_attribute(column: Column, series: Integers, beside_value: bool) -> bool:
    """A number that describes a series, as its decimals do. In a wide table, a constant column is a series."""
    if words.VALUE.heads(column.heading):
        return False
    if beside_value and _is_flag(column):
        return True
    if not is_constant_within(column, series):
        return False
    is_dummy = {str(cell) for cell in column.distinct} <= {"0", "1"}
    is_long = series.max() > 0
    return words.ATTRIBUTE.occur_in(column.heading) or (is_long and (beside_value or not is_dummy))


def _measured(numeric: list[Column], series: Integers) -> list[Column]:
    beside_value = any(words.VALUE.heads(column.heading) for column in numeric)
    return [column for column in numeric if not _is_attribute(column, series, beside_value)] or numeric


def _titling(block: Block, texts: list[Column], key: list[Column], series: Integers, values: int) -> list[Column]:
    """All that differs between series and not within one. A lone series is named by the texts that never change."""
    if series.max() > 0:
        constant = [column for column in texts if column.varies and is_constant_within(column, series)]
        return constant + _without(key, constant)
    constant = [column for column in texts if not column.varies and not is_date(column.cell(0))]
    only_flags = all(_is_flag(column) for column in constant)
    return [] if values > 1 or only_flags or block.sheet.is_turned else constant


def _chosen(block: Block, columns: list[Column], names: tuple[str, ...], option: str) -> list[Column]:
    by_position = {column.position: column for column in columns}
    positions = {named_column(block.sheet, name, option): name for name in names}
    for position, name in positions.items():
        if position not in by_position:
            raise InputError(f"{option} {name!r} is empty or has another role; name another column")
    return [by_position[position] for position in positions]


def _set_aside(block: Block, axis: TimeAxis, periods: Integers, column: Column) -> Role | None:
    """The role of a column that can be neither names nor values."""
    if column.kinds[Kind.UNCOMPUTED] and not column.kinds[Kind.NUMBER]:
        return Role.UNCOMPUTED
    if block.sheet.is_turned and column.is_numeric and column.position < block.date_column:
        return Role.ATTRIBUTE
    if _restates_date(column, axis, periods):
        return Role.TIME
    if column.is_numeric and _is_counter(block, column):
        return Role.COUNTER
    return None


def _changing_texts(block: Block, unused: list[Column], series: Integers) -> list[str]:
    """A text that changes now and then within a series may be a name, of series that follow each other in time."""
    changing = [
        block.describe(column.position)
        for column in unused
        if not (_is_flag(column) or "" in column.distinct or is_constant_within(column, series))
        and np.count_nonzero(np.diff(column.codes)) * SHORTEST_SERIES < len(series)
    ]
    return [f"the text changes within a series in {listed(changing)}; --name-column would split it"] if changing else []


def find_roles(block: Block, axis: TimeAxis, options: TableOptions) -> Roles:
    columns = [
        column_of(position, next(reversed(block.headings(position)), ""), cells_on(axis, cells))
        for position, cells in enumerate(block.sheet.columns)
        if position not in block.time_columns
    ]
    columns = [column for column in columns if not column.is_empty]
    if any(_sdmx_id(column) == SDMX_ACTION and SDMX_DELETED in column.distinct for column in columns):
        raise InputError("has rows with ACTION=D, which delete figures; download the data, and not their changes")
    periods = groups(axis.months * (YEAR + 1) + axis.lengths, [])
    one_series = np.zeros_like(periods)

    # On a turned sheet, the columns that the user names are headings.
    key = [] if block.sheet.is_turned else _chosen(block, columns, options.name_columns, "--name-column")
    values = _chosen(block, _without(columns, key), options.value_columns, "--value-column")
    free = _without(columns, key + values)
    others = [(column, role) for column in free if (role := _set_aside(block, axis, periods, column))]
    free = _without(free, [column for column, _ in others])
    texts = _names_written_once(periods, [column for column in free if not column.is_numeric])
    numeric = [column for column in free if column.is_numeric]
    if not values:
        _check_one_axis(block, axis, [column for column in columns if not column.is_numeric], numeric)
        _check_not_split_at_commas(block, numeric)

    measure = next((column for column in values + numeric if _sdmx_id(column) == SDMX_VALUE), None)
    names_given = bool(key)
    if measure and not names_given:
        # SDMX-CSV puts the dimensions before the observation, and the attributes after it.
        before = [column for column in texts + numeric if column.position < measure.position]
        dimensions = [column for column in before if _sdmx_id(column) not in SDMX_NO_DIMENSION]
        key = [column for column in dimensions if column.varies]
        if count_groups(periods, key) < (1 - SLIGHT_SHARE) * len(periods):  # the columns have been rearranged
            key = _guessed_key(axis, periods, texts, numeric)
        elif len(numeric) > 1:
            texts = [column for column in dimensions if not column.is_numeric]
    elif not names_given:
        key = _guessed_key(axis, periods, texts, numeric + values)
        key = _without(key, values)
    series = groups(one_series, key)

    if not values:
        values = [measure] if measure else _measured(_without(numeric, key), series)
    if axis.grid:
        outside = [column for column in values if column.position not in axis.grid.periods]
        others += [(column, Role.OUTSIDE_GRID) for column in outside]
        values = _without(values, outside)
    if not values:
        uncomputed = any(role is Role.UNCOMPUTED for _, role in others)
        remedy = "open the workbook in a spreadsheet program and save it" if uncomputed else "give --value-column"
        raise InputError(f"no column holds numbers; {remedy}")
    names = key if names_given else _titling(block, texts, key, series, 1 if axis.grid else len(values))

    unused = _without(columns, names + values + [column for column, _ in others])
    for column in unused:
        if column.is_numeric and options.value_columns:
            others.append((column, Role.UNCHOSEN))
        else:
            others.append((column, Role.FLAG if _is_flag(column) else Role.ATTRIBUTE))
    is_settled = names_given or measure
    remarks = [] if is_settled else _changing_texts(block, [each for each in unused if not each.is_numeric], series)
    return Roles(names=names, values=values, others=others, series=series, remarks=remarks)


def columns_left_out(block: Block, roles: Roles) -> list[str]:
    """Those that hold numbers, or would if their formulas were computed."""
    places: dict[Role, list[str]] = {}
    for column, role in roles.others:
        if column.kinds[Kind.NUMBER] or column.kinds[Kind.UNCOMPUTED]:
            places.setdefault(role, []).append(block.describe(column.position))
    return [f"{listed(found)}: {role.value}" for role, found in places.items()]
