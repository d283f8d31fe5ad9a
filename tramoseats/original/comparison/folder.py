"""A run's output folder, read back into one record for each series."""

import re
from collections import defaultdict
from pathlib import Path

from tramoseats.base.errors import InputError
from tramoseats.original.comparison.differences import contradict
from tramoseats.original.comparison.matching import match
from tramoseats.original.comparison.matrices import READERS, read_matrix
from tramoseats.original.comparison.reports import read_reports
from tramoseats.original.comparison.stored import StoredSeries
from tramoseats.original.comparison.tables import read_table
from tramoseats.system.files import locate

TRAMO_TABLE = "table-t.out"
SEATS_TABLE = "table-s.out"


def _numerically(path: Path) -> str:
    """Sorts t2 before t10, and `title` before `title~2`."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(10), path.stem.lower().removesuffix(".tramo"))


def result_files(path: Path) -> list[Path]:
    """Those that may be read: of a folder, or of its folder `output` if it has one, or this file alone."""
    if path.is_file():
        return [path]
    if not path.is_dir():
        raise InputError("no such folder; name the output folder of a run of tramo or seats", str(path))
    files = [each for each in path.iterdir() if each.suffix.lower() in (".out", ".m") and each.is_file()]
    if not files and (inner := locate("output", path)).is_dir():
        return result_files(inner)
    return sorted(files, key=_numerically)


def _merge(known: list[StoredSeries], more: list[StoredSeries], source: str) -> None:
    matching = match(known, more, same_run=True)
    for series, other, by_order in matching.pairs:
        if by_order:
            series.faults.append(f"its title is repeated, and {source} has not the same number of them")
        elif contradict(series, other):
            series.faults.append(f"{source} is from another run than the other files")
        else:
            series.absorb(other)
    known += matching.only_new


def read_run(path: Path) -> list[StoredSeries]:
    """Matrices number the series and tables have the most digits, so reports add only what those lack."""
    files = {each.name.lower(): each for each in result_files(path)}
    series: list[StoredSeries] = []
    for name, read_row in READERS.items():
        if name in files:
            _merge(series, read_matrix(files.pop(name), read_row), name)
    for name in (TRAMO_TABLE, SEATS_TABLE):
        if name in files:
            _merge(series, read_table(files.pop(name), from_seats=name == SEATS_TABLE), name)
    reports = defaultdict(list)
    for file in files.values():
        for program, report in read_reports(file):
            reports[program].append(report)
    for program in sorted(reports, reverse=True):
        _merge(series, reports[program], f"{program}'s report")
    if not series:
        raise InputError("holds no table, matrix or report of tramo or seats; name a run's output folder", str(path))
    for each in series:
        if any(len(component.series) < (each.model.observations or 0) for component in each.components.values()):
            each.faults.append("a table ends before the last observation")
    return series
