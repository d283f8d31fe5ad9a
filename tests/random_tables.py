"""Known series, written with a random choice of the features that published tables have."""

import calendar
import csv
import datetime
import gzip
import io
import math
from pathlib import Path
from typing import NamedTuple

import numpy as np
from babel.dates import get_month_names
from table_support import workbook

from tramoseats.spec.series import Date, Series

NAMES = ("Northland", "Südland", "Kites, red", "K_100", "Hats & caps", "Z001X")
ROMAN = ("I", "II", "III", "IV")
LANGUAGES = ("en", "de", "fr", "es", "it", "pt", "nl", "sv", "da", "fi", "pl", "cs", "ro")


class Written(NamedTuple):
    path: Path
    series: dict[str, Series]
    options: dict  # that settle whatever the table leaves open


def known_series(rng, frequency, count):
    """On one span of dates, which each may leave at either end."""
    length = rng.randint(3 * frequency + 4, 5 * frequency)
    start = Date(rng.randint(1960, 2018), rng.choice([1, rng.randint(1, frequency)]))
    found = {}
    for name in rng.sample(NAMES, count):
        level = rng.choice([0, 8, 110, 950, 2000, 20200, 201_000, 5e6])
        decimals = rng.choice([0, 1, 1, 2, 3])
        values = np.array([round(level + rng.gauss(0, 3 + level / 30), decimals) + 0.0 for _ in range(length)])
        if rng.random() < 0.3:
            values[: rng.randint(0, 2)] = values[length - rng.randint(0, 2) :] = values[rng.randint(4, 9)] = np.nan
        found[name] = Series(values, start, frequency)
    return found


def trimmed(series):
    observed = np.flatnonzero(~np.isnan(series.values))
    return series.span(int(observed[0]), int(observed[-1]) + 1)


def period_names(rng, frequency):
    if frequency == 4:
        form = rng.choice(["Q{}", "T{}", "{}", "{}. Quartal", "Qtr{}", "Q0{}", None])
        return [form.format(number) for number in (1, 2, 3, 4)] if form else list(ROMAN)
    if rng.random() < 0.3:
        form = rng.choice(["{}", "{:02}", "M{:02}"])
        return [form.format(number) for number in range(1, 13)]
    names = get_month_names(rng.choice(["wide", "abbreviated"]), "stand-alone", rng.choice(LANGUAGES))
    case = rng.choice([str, str.upper, str.capitalize])
    return [case(names[month]) for month in range(1, 13)]


def date_writer(rng, frequency, day_first, in_workbook):
    def first(year, period):
        return datetime.date(year, (period - 1) * 12 // frequency + 1, 1)

    def last(year, period):
        month = period * 12 // frequency
        return datetime.date(year, month, calendar.monthrange(year, month)[1])

    day = rng.choice([first, last])
    spelled = rng.choice(
        ["%Y-%m-%d", "%d%b%Y", "%d %B %Y", "%b %d, %Y", "%Y%m%d", "%Y-%m", "%b-%y", "%Y-%m-%dT00:00:00Z", "%m/%Y"]
        + (["%d/%m/%Y", "%d.%m.%y"] if day_first else ["%m/%d/%Y", "%m/%d/%y"])
    )
    numbered = rng.choice(
        ["{y}M{p:02}", "{y}m{p}", "{y}:{p:02}", "{y}.{p:02}", "{y}{p:02}", "{y}MM{p:02}", "{y}-M{p:02}"]
        if frequency == 12
        else ["{y}Q{p}", "{y}-Q{p}", "{y}.{p}", "{y}{p}", "Q{p} {y}", "{y}:{p}", "{p}T {y}", "{y}K{p}", "{y}KW0{p}"]
    )
    names = period_names(rng, frequency)
    places = rng.choice([2, 3, 11])
    writers = [
        lambda year, period: f"{day(year, period):{spelled}}",
        lambda year, period: numbered.format(y=year, p=period),
        lambda year, period: f"{year} {names[period - 1]}",
        lambda year, period: f"{names[period - 1]} {year}",
        lambda year, period: str(round(year + (period - 1) / frequency, places)),
    ]
    return rng.choices([*writers, day], [4, 4, 1, 1, 1, 6 if in_workbook else 0])[0]


def figure_writer(rng, decimal, in_workbook):
    thousands = rng.choice(["", "", "", "", " ", "'", "," if decimal == "." else "."])
    unit = rng.choice(["{}"] * 8 + ["{}%", "${}", "{} €"])
    flag = rng.choice([""] * 6 + [" p", "*", " (r)", " be"])
    gap = rng.choice(["", "NA", ":", "..", "-", "_", "#N/A", ": c", "x", "NaN"])

    def write(value):
        if math.isnan(value):
            return gap
        if in_workbook:
            return value
        digits = f"{value:_}".removesuffix(".0").replace(".", decimal).replace("_", thousands)
        return unit.format(digits) + (flag if rng.random() < 0.2 else "")

    return write


def time_cells(rng, series, write_date):
    """The headings of the time axis, its cells for each period, and those for a year's total."""
    dates = [series.date(at) for at in range(len(series))]
    if rng.random() < 0.7:
        cells = [[write_date(*date)] for date in dates]
        lettered = any(map(str.isalpha, str(cells[-1][0])))
        if lettered and rng.random() < 0.2:
            cells[-1][0] += rng.choice([" (p)", "*", " p"])
        total = rng.choice(["{}", "Total {}"] if lettered else ["Total {}"])
        return [rng.choice(["date", "Period", "", "Zeit", "when"])], cells, lambda year: [total.format(year)]
    names = period_names(rng, series.frequency)
    heading = rng.choice([["Year", "Month" if series.frequency == 12 else "Quarter"], ["year", "period"], ["", ""]])
    return heading, [[date.year, names[date.period - 1]] for date in dates], lambda year: [year, "Annual"]


def dated_lines(rng, series, write_date, write_figure):
    """The time headings, and for each line its time cells and a cell for each series."""
    one = next(iter(series.values()))
    heading, cells, total = time_cells(rng, one, write_date)
    has_totals = rng.random() < 0.2
    lines = []
    for at, time in enumerate(cells):
        lines.append((time, [write_figure(float(each.values[at])) for each in series.values()]))
        if has_totals and one.date(at).period == one.frequency:
            lines.append((total(one.date(at).year), [write_figure(77.5)] * len(series)))
    if rng.random() < 0.2:
        lines.reverse()
    if len(heading) == 2 and rng.random() < 0.4:
        years = [time[0] for time, _ in lines]
        for (time, _), previous in zip(lines[1:], years, strict=False):
            time[0] = "" if time[0] == previous else time[0]
    return heading, lines


def wide_rows(rng, names, heading, lines):
    rows = [[*heading, *names], *([*time, *figures] for time, figures in lines)]
    if rng.random() < 0.2:
        for at, row in enumerate(rows):
            row.append(rng.choice(["", "", "p"]) if at else "Status")
    metadata = [["Unit", "EUR"], ["Frequency", "Sub-annual"], ["Last update", "04/02/2021"], ["", "2015=100"]]
    for stub, text in rng.sample(metadata, rng.choice([0, 0, 1, 3])):
        rows.insert(1, [stub, *[""] * (len(heading) - 1), *[text] * len(names)])
    return rows


def across_rows(rng, names, heading, lines):
    has_flags = rng.random() < 0.2
    columns = [[*heading, *names]]
    if rng.random() < 0.3:
        columns.append([*[""] * (len(heading) - 1), "Code", *(f"C{number}" for number in range(len(names)))])
    for time, figures in lines:
        columns.append([*time, *figures])
        if has_flags:
            columns.append([*[""] * len(time), *(rng.choice(["", "", "e"]) for _ in names)])
    return [list(row) for row in zip(*columns, strict=True)]


def long_rows(rng, names, heading, lines):
    extras = {
        "UNIT": lambda _: "EUR",
        "DECIMALS": lambda _: 1,
        "UOM_ID": lambda index: 17 + index,
        "OBS_STATUS": lambda _: rng.choice("AAAP"),
        "Remark": lambda _: rng.choice(["", "", "revised"]),
    }
    chosen = rng.sample(list(extras), rng.choice([0, 0, 1, 3]))
    pairs = [(index, line) for index in range(len(names)) for line in range(len(lines))]
    if rng.random() < 0.3:
        pairs.sort(key=lambda pair: pair[1])
    rows = [[rng.choice(["name", "geo", "Produkt"]), *heading, rng.choice(["value", "OBS_VALUE", "Total"]), *chosen]]
    for index, line in pairs:
        time, figures = lines[line]
        rows.append([names[index], *time, figures[index], *(extras[extra](index) for extra in chosen)])
    return rows


def grid_rows(rng, series, write_figure):
    one = next(iter(series.values()))
    annual = rng.choice([[], ["Annual"]])
    rows = [["Region", "Year", *period_names(rng, one.frequency), *annual]]
    for name, each in series.items():
        for year in range(one.start.year, one.date(len(one) - 1).year + 1):
            places = [one.position(Date(year, period + 1)) for period in range(one.frequency)]
            values = [float(each.values[at]) if 0 <= at < len(one) else math.nan for at in places]
            rows.append([name, year, *map(write_figure, values + [77.5] * len(annual))])
    return rows


def save_text(rng, rows, decimal, path):
    delimiter = rng.choice(",,\t;|" if decimal == "." else ";;;\t")
    width = max(map(len, rows)) if rng.random() < 0.3 else 0
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    writer.writerows(row + [""] * (width - len(row)) for row in rows)
    encoded = text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
    path.write_bytes(gzip.compress(encoded) if rng.random() < 0.05 else encoded)


def random_table(rng, stem="random"):
    in_workbook = rng.random() < 0.08
    frequency = rng.choice([12, 12, 4])
    decimal = rng.choice("..,")
    day_first = rng.random() < 0.5
    series = known_series(rng, frequency, rng.randint(1, 3))
    write_figure = figure_writer(rng, decimal, in_workbook)
    layout = rng.choices([wide_rows, long_rows, across_rows, grid_rows], [4, 3, 2, 1])[0]
    if layout is grid_rows:
        rows = grid_rows(rng, series, write_figure)
    else:
        write_date = date_writer(rng, frequency, day_first, in_workbook)
        rows = layout(rng, list(series), *dated_lines(rng, series, write_date, write_figure))
    titles = [["Table 1. Sales, 2015=100"], ["February 2021"], ["Updated:", "2021-02-04"], []]
    notes = [["Source: made up"], ["1) Provisional."], ["© 2021"], [":", "not available"], []]
    rows = rng.sample(titles, rng.choice([0, 0, 1, 3])) + rows + rng.sample(notes, rng.choice([0, 0, 1, 3]))
    path = Path(f"{stem}.xlsx" if in_workbook else f"{stem}.csv")
    if in_workbook:
        workbook({"Notes": [["About these figures"]], "Data": rows}).save(path)
    else:
        save_text(rng, rows, decimal, path)
    known = {name: trimmed(each) for name, each in series.items()}
    return Written(path, known, {"decimal": decimal, "day_first": day_first})
