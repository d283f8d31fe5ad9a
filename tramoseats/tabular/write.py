"""Components and summaries as CSV, Excel or JSON, a series at a time. Users' text never becomes a formula."""

import csv
import io
import json
import math
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TypeAlias

from tramoseats.adjustment.facts import COMPONENTS, component, date_label
from tramoseats.adjustment.run import Adjustment
from tramoseats.base.errors import needs_extra
from tramoseats.system.files import whole_file, write_whole

Cell: TypeAlias = float | str | None
Record: TypeAlias = dict[str, float | str]
Rows: TypeAlias = Iterable[Iterable[Cell]]
FORMATS = (".csv", ".xlsx", ".json")
HEADS = ("title", "date", "kind", *COMPONENTS)
SHEET_ROWS = 1_048_576


def component_rows(adjustment: Adjustment) -> list[list[Cell]]:
    series, columns = adjustment.tramo.series, [component(adjustment, name).tolist() for name in COMPONENTS]
    return [
        [
            adjustment.title,
            date_label(series, position),
            "observed" if position < len(series) else "forecast",
            *[value if math.isfinite(value) else None for value in row],
        ]
        for position, row in enumerate(zip(*columns, strict=True))
    ]


def _summary_table(records: list[Record]) -> tuple[list[str], Rows]:
    heads = list(dict.fromkeys(name for record in records for name in record))
    return heads, ([record.get(name) for name in heads] for record in records)


def _write_csv(path: Path, heads: Iterable[str], rows: Rows) -> None:
    with whole_file(path, "utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(heads)
        for row in rows:
            writer.writerow(
                [f"'{cell}" if isinstance(cell, str) and cell.startswith(tuple("=+-@\t\r")) else cell for cell in row]
            )


def _write_json(path: Path, tables: Iterable[tuple[str, Iterable[str], Rows]]) -> None:
    """A record a line."""
    with whole_file(path, "utf-8") as file:
        for number, (name, heads, rows) in enumerate(tables):
            file.write(f'{"," if number else "{"}"{name}": [')
            for index, row in enumerate(rows):
                record = {head: cell for head, cell in zip(heads, row, strict=True) if cell is not None}
                file.write(f"{',' if index else ''}\n {json.dumps(record, ensure_ascii=False)}")
            file.write("\n]")
        file.write("}\n")


def _write_workbook(path: Path, tables: Iterable[tuple[str, Iterable[str], Rows]]) -> None:
    """A table that is too long for a sheet goes on in the next."""
    with needs_extra("excel"):
        from openpyxl import Workbook
        from openpyxl.cell import WriteOnlyCell

    def new_sheet(name: str, heads: Iterable[str]) -> Any:
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ":
            sheet.column_dimensions[letter].width = 17
        sheet.append(list(heads))
        return sheet

    def as_text(text: str) -> Any:
        cell = WriteOnlyCell(sheet, re.sub(r"[\x00-\x1f]", " ", text))
        cell.data_type = "s"
        return cell

    book = Workbook(write_only=True)
    for name, heads, rows in tables:
        sheet = new_sheet(name, heads)
        for index, row in enumerate(rows):
            if index and index % (SHEET_ROWS - 1) == 0:
                sheet = new_sheet(name, heads)
            sheet.append([as_text(cell) if isinstance(cell, str) else cell for cell in row])
    book.save(buffer := io.BytesIO())
    write_whole(path, buffer.getvalue())


def summary_path(path: Path) -> Path:
    """CSV puts the summary in a second file."""
    return path.with_suffix(".summary.csv") if path.suffix.lower() == ".csv" else path


def write_tables(path: Path, components: Rows, summary: list[Record]) -> None:
    """`summary` may still grow while `components` are being drawn."""

    def tables() -> Iterator[tuple[str, Iterable[str], Rows]]:
        yield "components", HEADS, components
        yield "summary", *_summary_table(summary)

    match path.suffix.lower():
        case ".xlsx":
            _write_workbook(path, tables())
        case ".json":
            _write_json(path, tables())
        case _:
            for name, heads, rows in tables():
                _write_csv(summary_path(path) if name == "summary" else path, heads, rows)
