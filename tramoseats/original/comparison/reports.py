"""The reports of both programs, read back: the model and estimates of TRAMO's, the year tables of both."""

import re
from itertools import islice, takewhile
from pathlib import Path

from tramoseats.original.comparison import stored
from tramoseats.original.comparison.stored import Component, DatedOutlier, Figure, Model, Quantity, StoredSeries
from tramoseats.spec.model import Orders
from tramoseats.spec.series import Date
from tramoseats.system.files import read_lines

BANNER = re.compile(r"^\s*PROGRAM (TRAMO|SEATS)\b", re.MULTILINE)
BANNER_LINES = 20  # a report has its banner within so many
NUMBERED_NAME = re.compile(r"[ts](\d+)_.*", re.IGNORECASE)
TITLE = re.compile(r"SERIES TITLE[=:](.*)")
ERROR = re.compile(r"^\s*ERROR\s*:\s*(.*)", re.MULTILINE)
CHOSEN_ORDERS = re.compile(r"FINALLY CHOSEN\W*?" + r"\(\s*(\d+)\s*,\s*(\d+)\s*,\s*(\d+)\s*\)\s*" * 2)
ARMA_ROW = re.compile(r"^ (B?(?:PHI|TH)\d*) +([-\d]\S*) +\S+ +\S+ +\d+ *$", re.MULTILINE)
MEAN_ROW = re.compile(r"^ MU +(\S+) +\(", re.MULTILINE)
VARIABLE_ROW = re.compile(r"^ (REG|TRAD|EAST|SEAS) *(\d+) +(\S+) +\(", re.MULTILINE)
OUTLIER_ROW = re.compile(r"^ OUT *\d+ \( *\d+\) +(\S+) +\(.* ([A-Z]{2}) +\( *(\d+) +(\d+)\)", re.MULTILINE)
YEAR_TABLE = r"\s*\n(?: *[X/] +10\.0D *(-?\d+)\s*\n)? *YEAR (.*)\n\s*\n"
YEAR_ROW = re.compile(r" *\d+ ")
IRREGULAR = Quantity("transitory-irregular", from_seats=True)
# Each with the titles that it may stand under. A series without deterministic effects has no final components.
SEATS_TABLES = {
    stored.SERIES: [r"ORIGINAL UNCORRECTED SERIES \(from TRAMO\)"],
    stored.ADJUSTED: ["FINAL SEASONALLY ADJUSTED SERIES", "SEASONALLY ADJUSTED SERIES"],
    stored.TREND: ["FINAL TREND-CYCLE", "TREND-CYCLE"],
    stored.SEASONAL: ["FINAL SEASONAL(?: FACTORS)?", r"SEASONAL (?:FACTORS \(X 100\)|COMPONENT)"],
    IRREGULAR: ["FINAL (?:TRANSITORY-)?IRREGULAR(?: COMPONENT| FACTORS)?"],
}


def _year_table(text: str, title: str) -> Component | None:
    found = re.search(rf"\n *{title}{YEAR_TABLE}", text)
    if not found:
        return None
    power, periods = found.groups()
    frequency = len(periods.split())
    rows = [line.split() for line in takewhile(YEAR_ROW.match, text[found.end() :].split("\n"))]
    if not rows:
        raise ValueError(title)
    (year, *first_cells), *later = rows
    if any(len(row) != 1 + frequency for row in later[:-1]):
        raise ValueError(title)
    figures = [Figure.read(cell) for _, *cells in rows for cell in cells]
    start = Date(int(year), frequency - len(first_cells) + 1)
    return Component.of(figures, start, frequency, scale=10.0 ** int(power or 0))


def _setting(text: str, name: str) -> int | None:
    """From the echo of the parameters."""
    found = re.search(rf"\s{name}= *(-?\d+)", text)
    return int(found[1]) if found else None


def _log(text: str) -> bool | None:
    if pretest := re.search(r"(LOGS|LEVELS) are Selected", text):
        return pretest[1] == "LOGS"
    lam = _setting(text, "LAM")
    return lam == 0 if lam in (0, 1) else None


def _orders(text: str) -> str | None:
    """Those of the echo hold only if none was identified."""
    if chosen := CHOSEN_ORDERS.findall(text):
        return str(Orders(*map(int, chosen[-1])))
    echoed = [_setting(text, name) for name in ("P", "D", "Q", "BP", "BD", "BQ")]
    if _setting(text, "INIC") or _setting(text, "IDIF") or None in echoed:
        return None
    return str(Orders(*(order or 0 for order in echoed)))


def _read_tramo(series: StoredSeries, text: str) -> None:
    _, estimated, estimates = text.rpartition("ARIMA MODEL ESTIMATION")
    if not estimated:
        raise ValueError("no estimates")
    variables = VARIABLE_ROW.findall(estimates)
    stems = [stem for stem, _, _ in variables]
    mean = MEAN_ROW.search(estimates)
    observations = re.search(r"NUMBER OF OBSERVATIONS: *(\d+)", text)
    series.model = Model(
        observations=int(observations[1]) if observations else None,
        frequency=_setting(text, "MQ"),
        log=_log(text),
        orders=_orders(text),
        mean=mean is not None,
        trading_days=stems.count("TRAD"),
        easter="EAST" in stems,
        regressors=stems.count("REG"),
    )
    if mean:
        series.coefficients["MU"] = Figure.read(mean[1])
    series.coefficients |= {name: Figure.read(cell) for name, cell in ARMA_ROW.findall(estimates)}
    series.coefficients |= {f"{stem} {number}": Figure.read(cell) for stem, number, cell in variables}
    for cell, kind, period, year in OUTLIER_ROW.findall(estimates):
        series.outlier_sizes[DatedOutlier(Date(int(year), int(period)), kind)] = Figure.read(cell)
    series.outliers = set(series.outlier_sizes)
    if linearized := _year_table(estimates, "LINEAR SERIES"):
        series.components[stored.LINEARIZED] = linearized


def _read_seats(series: StoredSeries, text: str) -> None:
    series.model = Model(log=_log(text))
    has_final = "FINAL DECOMPOSITION" in text
    for quantity, (final, *stochastic) in SEATS_TABLES.items():
        for title in [final] if has_final else [final, *stochastic]:
            if component := _year_table(text, title):
                series.components[quantity] = component


def read_reports(path: Path) -> list[tuple[str, StoredSeries]]:
    """Each with the name of its program. A file may hold many, or be no report at all."""
    if not BANNER.search("\n".join(islice(read_lines(path), BANNER_LINES))):
        return []
    _, *parts = BANNER.split("\n".join(read_lines(path)) + "\n")
    numbered = NUMBERED_NAME.fullmatch(path.name)
    found = []
    for program, text in zip(parts[::2], parts[1::2], strict=True):
        title = TITLE.search(text)
        series = StoredSeries(title[1].strip() if title else path.stem, int(numbered[1]) if numbered else None)
        if error := ERROR.search(text):
            series.faults.append(f"{program} failed ({path.name}: {error[1].strip()})")
        else:
            read = _read_tramo if program == "TRAMO" else _read_seats
            try:
                read(series, text)
            except ValueError:
                series.faults.append(f"{path.name} is cut short or has an unknown layout")
        found.append((program, series))
    return found
