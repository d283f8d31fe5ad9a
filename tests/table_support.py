"""Known series, and short ways to write and read tables of them."""

from pathlib import Path

import numpy as np
import openpyxl

from tramoseats.base.errors import InputError
from tramoseats.spec.series import Date, Series
from tramoseats.tabular.options import TableOptions
from tramoseats.tabular.read import read_table


def _known(level, frequency):
    """From 2016 to 2019, with one decimal."""
    time = np.arange(4 * frequency)
    return Series(np.round(level + 0.7 * time + 9 * np.sin(time), 1), Date(2016, 1), frequency)


MONTHLY = (_known(110, 12), _known(280, 12))
QUARTERLY = (_known(120, 4), _known(340, 4))


def rows_of(*series):
    """Year, period and a value of each."""
    return [(*series[0].date(at), *(float(each.values[at]) for each in series)) for at in range(len(series[0]))]


def contents(found):
    """Of series by title, in a form that compares."""
    return {
        title: each.cause
        if isinstance(each, InputError)
        else (tuple(each.start), each.frequency, [None if np.isnan(value) else value for value in each.values.tolist()])
        for title, each in found.items()
    }


def read(source, **options):
    """A file, or text that is first written to one."""
    if isinstance(source, str):
        Path("data.csv").write_text(source, "utf-8")
        source = Path("data.csv")
    return read_table(source, TableOptions(**options))


def workbook(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book
