"""The matrices that hold a model, its coefficients and its outliers, read back."""

import re
from collections.abc import Callable
from pathlib import Path

from tramoseats.base.errors import InputError
from tramoseats.original.comparison.stored import DatedOutlier, Figure, Model, StoredSeries
from tramoseats.spec.model import Orders
from tramoseats.spec.series import Date
from tramoseats.system.files import read_lines

ROW = re.compile(r'\s*(\d+)\s+"(.*)"(.*)')
ESTIMATE = re.compile(r"(\S+?)\s*\([^)]*\)")
OUTLIER = re.compile(r"([A-Z]{2})[\d*]+\(\s*(\d+)(\d{4}),[^)]*\);")
VARIABLE = re.compile(r"Reg(\d+)\(\s*([^,\s]+)\s*,[^)]*\);")
ABSENT = "-"
ARMA_NAMES = ("PHI1", "PHI2", "PHI3", "BPHI", "TH1", "TH2", "TH3", "BTH")
CALENDAR_CELLS = 8  # six days, the month's length, Easter


def _orders(cells: list[str]) -> Orders:
    p, d, q, bp, bd, bq = map(int, cells)
    return Orders(p, d, q, bp, bd, bq)


def _fit(series: StoredSeries, row: str) -> None:
    frequency, observations, _dropped, _missing, lam, mean, *orders, _se, _bic, _outliers, days, easter = row.split()
    series.model = Model(
        observations=int(observations),
        frequency=int(frequency),
        log=int(lam) == 0,
        orders=str(_orders(orders)),
        mean=int(mean) > 0,
        trading_days=int(days),
        easter=int(easter) > 0,
    )


def _arma(series: StoredSeries, row: str) -> None:
    cells = zip(("MU", *ARMA_NAMES), ESTIMATE.findall(row), strict=True)
    series.coefficients = {name: Figure.read(cell) for name, cell in cells if cell != ABSENT}


def _calendar(series: StoredSeries, row: str) -> None:
    """Under the report's names, which number the days and the month's length together."""
    *days, easter = cells = ESTIMATE.findall(row)
    if len(cells) != CALENDAR_CELLS:
        raise ValueError(row)
    present = [cell for cell in days if cell != ABSENT]
    series.coefficients = {f"TRAD {number}": Figure.read(cell) for number, cell in enumerate(present, 1)}
    if easter != ABSENT:
        series.coefficients["EAST 1"] = Figure.read(easter)


def _items(pattern: re.Pattern[str], row: str) -> list[tuple[str, ...]]:
    """A row without any is a run of dashes."""
    if pattern.sub("", row).strip(" -"):
        raise ValueError(row)
    return pattern.findall(row)


def _outliers(series: StoredSeries, row: str) -> None:
    series.outliers = {DatedOutlier(Date(int(year), int(period)), kind) for kind, period, year in _items(OUTLIER, row)}


def _variables(series: StoredSeries, row: str) -> None:
    series.coefficients = {f"REG {int(number)}": Figure.read(cell) for number, cell in _items(VARIABLE, row)}
    series.model = Model(regressors=len(series.coefficients))


def _seats(series: StoredSeries, row: str) -> None:
    _preadjusted, _changed, _approximated, _quality, _sd, _q, mean, p, d, q, bp, bd, bq, _mean, *cells = row.split()
    series.model = Model(seats_orders=str(_orders([p, d, q, bp, bd, bq])), seats_mean=int(mean) > 0)
    for name, cell in zip(ARMA_NAMES, cells, strict=True):
        if cell != "0":  # a bare zero marks a coefficient that the model lacks
            series.coefficients[f"SEATS's {name}"] = Figure.read(cell)


READERS: dict[str, Callable[[StoredSeries, str], None]] = {
    "tfit.m": _fit,
    "tarmapar.m": _arma,
    "tcalend.m": _calendar,
    "toutlier.m": _outliers,
    "tregvar.m": _variables,
    "sgeneral.m": _seats,
}


def read_matrix(path: Path, read_row: Callable[[StoredSeries, str], None]) -> list[StoredSeries]:
    found = []
    for line_number, line in enumerate(read_lines(path), 1):
        if row := ROW.fullmatch(line):
            number, title, cells = row.groups()
            series = StoredSeries(title.strip(), int(number))
            try:
                read_row(series, cells)
            except ValueError:
                cause = "has not the columns of revision 942; compare a copy of the folder without this file"
                raise InputError(cause, str(path), line_number) from None
            found.append(series)
    return found
