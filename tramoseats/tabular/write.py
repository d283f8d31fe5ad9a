"""Components and summaries as CSV, Excel or JSON. Users' text never becomes a formula."""

import csv
import io
import json
import math
import re
from pathlib import Path

from tramoseats.adjustment import Adjustment
from tramoseats.errors import needs_extra
from tramoseats.files import write_whole
from tramoseats.report.facts import COMPONENTS, component, date_label

Record = dict[str, float | str]
FORMATS = (".csv", ".xlsx", ".json")


def component_records(adjustment: Adjustment) -> list[Record]:
    series, columns = adjustment.tramo.series, [component(adjustment, name).tolist() for name in COMPONENTS]
    return [
        {
            "title": adjustment.title,
            "date": date_label(series, position),
            "kind": "observed" if position < len(series) else "forecast",
        }
        | {name: value for name, value in zip(COMPONENTS, row, strict=True) if math.isfinite(value)}
        for position, row in enumerate(zip(*columns, strict=True))
    ]


def _rows(records: list[Record]) -> list[list[float | str]]:
    names = list(dict.fromkeys(name for record in records for name in record))
    return [[*names], *([record.get(name, "") for name in names] for record in records)]


def _csv(records: list[Record]) -> str:
    text = io.StringIO()
    rows = (
        [f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@")) else cell for cell in row]
        for row in _rows(records)
    )
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _workbook(tables: dict[str, list[Record]]) -> bytes:
    with needs_extra("excel"):
        from openpyxl import Workbook
    book = Workbook()
    book.remove(book.worksheets[0])
    for name, records in tables.items():
        sheet = book.create_sheet(name)
        for row in _rows(records):
            sheet.append([re.sub(r"[\x00-\x1f]", " ", cell) if isinstance(cell, str) else cell for cell in row])
        for cell in (cell for cells in sheet.iter_rows() for cell in cells if cell.data_type in "fe"):
            cell.data_type = "s"
        sheet.freeze_panes = "A2"
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def write_tables(path: Path, components: list[Record], summary: list[Record]) -> None:
    """CSV puts the summary in a second file, NAME.summary.csv."""
    tables = {"components": components, "summary": summary}
    if path.suffix.lower() == ".xlsx":
        write_whole(path, _workbook(tables))
    elif path.suffix.lower() == ".json":
        write_whole(path, json.dumps(tables, ensure_ascii=False, indent=1), "utf-8")
    else:
        write_whole(path, _csv(components), "utf-8")
        write_whole(path.with_suffix(".summary.csv"), _csv(summary), "utf-8")
