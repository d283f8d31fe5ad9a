"""The cells of a CSV or Excel file, and the numbers in them."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from tramoseats.base.errors import InputError, needs_extra
from tramoseats.system.files import read_lines

Row = tuple[int, list[Any]]  # its line, and its cells: text, numbers or dates
EXCEL = (".xlsx", ".xlsm", ".xls")
GARBLED = re.compile(r"[\x80-\xff\u2500-\u25ff]{4}|(?:[\x80-\xff][A-Z\\]){3}")
GAPS = {"", "na", "n/a", "nan", "#n/a", "null", "none", ":", "..", "...", ".", "-", "–", "-99999"}
GROUPED = r"\d{{1,3}}(?:[{0} ']\d{{3}})+|\d*"
NUMBERS = {
    mark: re.compile(rf"[-+]?(?=\D?\d)(?:{GROUPED.format(other)})(?:[{mark}]\d*)?(?:[eE][-+]?\d{{1,2}})?", re.ASCII)
    for mark, other in (".,", ",.")
}


def _excel_sheets(path: Path, sheet: str | None) -> list[Iterable[Iterable[Any]]]:
    with needs_extra("excel"):
        import openpyxl
        import xlrd
    try:
        if path.suffix.lower() != ".xls":
            book = openpyxl.load_workbook(path, data_only=True)
            return [each.iter_rows(values_only=True) for each in ([book[sheet]] if sheet else book.worksheets)]
        old = xlrd.open_workbook(path)

        def value(cell: Any) -> Any:
            return xlrd.xldate_as_datetime(cell.value, old.datemode) if cell.ctype == xlrd.XL_CELL_DATE else cell.value

        return [
            [[*map(value, row)] for row in each.get_rows()]
            for each in ([old.sheet_by_name(sheet)] if sheet else old.sheets())
        ]
    except Exception as error:  # both libraries raise many kinds
        remedy = "check the name of the sheet" if sheet else "check its name, or save it again as .xlsx or .csv"
        raise InputError(f"cannot be read as a workbook ({error}); {remedy}", str(path)) from None


def _text_rows(path: Path, encoding: str | None) -> Iterable[Iterable[Any]]:
    lines = [f"{line}\n" for line in read_lines(path, encoding)]
    if not encoding and (garbled := next((at for at, line in enumerate(lines, 1) if GARBLED.search(line)), 0)):
        raise InputError(
            "is in neither Unicode nor a Western code page; name its own, as in --encoding cp1251", line=garbled
        )
    filled = [re.sub('"[^"]*"', "", line) for line in lines if line.strip()]
    delimiter = next((each for each in "\t;|," if 2 * sum(each in line for line in filled) > len(filled)), None)
    try:
        return (
            list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True))
            if delimiter
            else [line.split() for line in lines]
        )
    except csv.Error as error:
        raise InputError(f"cannot be read as CSV ({error})", str(path)) from None


def read_sheets(path: Path, sheet: str | None, encoding: str | None) -> Iterator[list[Row]]:
    return map(_trimmed, _excel_sheets(path, sheet) if path.suffix.lower() in EXCEL else [_text_rows(path, encoding)])


def _trimmed(raw: Iterable[Iterable[Any]]) -> list[Row]:
    """All of one width, without empty rows; text is trimmed, and an empty cell is ''."""
    rows = [
        (line, ["" if cell is None else cell.strip() if isinstance(cell, str) else cell for cell in cells])
        for line, cells in enumerate(raw, 1)
    ]
    width = max((len(cells) for _, cells in rows), default=0)
    return [(line, cells + [""] * (width - len(cells))) for line, cells in rows if any(cell != "" for cell in cells)]


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")


def is_number(cell: Any) -> bool:
    return (
        any(pattern.fullmatch(_plain(cell)) for pattern in NUMBERS.values())
        if isinstance(cell, str)
        else isinstance(cell, int | float)
    )


def is_gap(cell: Any) -> bool:
    return str(cell).lower() in GAPS or cell == -99999


def decimal_mark(cells: Iterable[Any]) -> str | None:
    """The one that reads more of the cells; None if commas could as well separate thousands."""
    texts = [_plain(cell) for cell in cells if isinstance(cell, str)]
    point, comma = (sum(bool(pattern.fullmatch(text)) for text in texts) for pattern in NUMBERS.values())
    if point == comma and any("," in text and is_number(text) for text in texts):
        return None
    return "," if comma > point else "."


def number(cell: Any, mark: str) -> float:
    if is_gap(cell):
        return float("nan")
    if isinstance(cell, int | float):
        return float(cell)
    if not NUMBERS[mark].fullmatch(text := _plain(str(cell))):
        raise InputError(f"{cell!r} is not a number with the decimal mark {mark!r}; correct it, or write NA for a gap")
    return float(re.sub(f"[^-+0-9eE{mark}]", "", text).replace(",", "."))
