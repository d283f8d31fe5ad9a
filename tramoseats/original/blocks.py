"""What the reports of both programs are built from. A block is text whose lines end in a newline."""

import math
from itertools import count
from typing import Literal, TypeAlias

from tramoseats.base.errors import InputError
from tramoseats.base.version import VERSION
from tramoseats.decks.fortran import fixed_cells, general_table, rows
from tramoseats.diagnostics.spectra import Peak, Peaks
from tramoseats.spec.series import Array, Series

Program: TypeAlias = Literal["Tramo", "Seats"]
MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
BLANK = " \n"
IF_RANDOM = "AND IF RESIDUALS ARE RANDOM IT SHOULD BE DISTRIBUTED AS CHI-SQUARE"
PEAKS_LEGEND = """\x20
 AT : a peak in both the AR(30) and the Tukey spectrum
 A- : a peak in the AR(30) spectrum alone
 -T : a peak in the Tukey spectrum alone
 -- : a peak in neither. A small letter marks a weak peak
"""
PEAKS_FOOT = BLANK * 4 + f" mq=12:  TD= 2.1878 rad \n mq=4 :  TD= 0.2802 rad \n{PEAKS_LEGEND}"
DECIMALS = 3
ORDINALS = ("1ST", "2ND", "3RD", "4TH", "5TH", "6TH")


def version_line(program: Program) -> str:
    return (
        f"  *** {program} Revision: 942  as written by tramoseats {VERSION}".ljust(112 + (program == "Seats")) + "***\n"
    )


def banner(program: Program) -> str:
    return f"""
{"":38}PROGRAM {program.upper()}+ of tramoseats

            (the method of Victor Gomez and Agustin Maravall, 1996)

        An open program that reads the decks and writes the files of the original.
        It is not the Bank of Spain's program, and is not endorsed by its authors.

"""


def batch_log(program: Program, deck: str, series: int, untreated: int, faults: int) -> str:
    digits = 7 if program == "Tramo" else 5
    return f"""{version_line(program)}\n\n
      Name of the series set: {deck:180}
\n
      Total number of the series in the set :{series:0{digits}}
\n\n
      Number of series not treated because not enough observations, too many
      zeros, too many constant values at the end, or too many missing
      observations :{untreated:0{digits}}
\n\n
      Number of series that produced a Run-Time EXCEPTION :{faults:0{digits}}
"""


def heading(text: str, indent: int = 1) -> str:
    return f"{'':{indent}}{text}\n{'':{indent}}{'-' * len(text)}\n"


def period_name(period: int, frequency: int) -> str:
    return MONTHS[period - 1] if frequency == 12 else ORDINALS[period - 1] if frequency <= 6 else f"{period:3}"


def date_name(series: Series, position: int) -> str:
    year, period = series.date(position)
    return f"{period_name(period, series.frequency)}-{year:04}"


def numbered_date(series: Series, position: int) -> str:
    return f"{position + 1:4}  {date_name(series, position).title()}"


def table_power(values: Array, program: Program) -> int:
    """The power of ten by which a table is divided."""
    largest = float(abs(values).max(initial=0.0))
    if not 0 < largest < math.inf:
        return 0
    power = math.floor(math.log10(largest))
    return power - 2 if power >= (4 if program == "Tramo" else 3) else power + 1 if power < -1 else 0


def _cell_width(decimals: int) -> int:
    return max(10, decimals + 7)


def year_rows(series: Series, values: Array, first: int = 0, decimals: int = DECIMALS) -> str:
    """A row a year, from this position."""
    (year, period), cell = series.date(first), _cell_width(decimals)
    cells = [" " * cell] * (period - 1) + fixed_cells(values, [cell], decimals)
    return rows(cells, series.frequency, (f"{each:5}  " for each in count(year)))


def year_table(
    program: Program, series: Series, values: Array, first: int = 0, decimals: int = DECIMALS, power: int | None = None
) -> str:
    power, scale = table_power(values, program) if power is None else power, ""
    if power:
        scale = f"    X  10.0D{power:2}\n\n" if program == "Seats" or power < 0 else f"    /  10.0D{power}\n\n"
    periods = range(1, series.frequency + 1)
    names = "".join([period_name(period, series.frequency).rjust(_cell_width(decimals)) for period in periods])
    return f"{scale}\n YEAR {names} \n\n{year_rows(series, values * 10.0**-power, first, decimals)}"


def correlogram(lines: list[tuple[str, Array, int]], gap: str = "") -> str:
    """Twelve lags a line. Each has a label, its values and their decimals."""
    blocks = [
        rows(fixed_cells(values, [9], decimals), 12, f" {label:2}").splitlines(True)
        for label, values, decimals in lines
    ]
    return gap.join(map("".join, zip(*blocks, strict=True)))


def peak_code(peak: Peak | None) -> str:
    return "-aA"[peak.autoregressive] + "-tT"[peak.tukey] if peak else "nc"


def peak_codes(peaks: Peaks) -> list[str]:
    """Always six."""
    return [*map(peak_code, peaks.seasonal or ()), *["nc"] * 6][:6]


def selected_columns(parameter: str, codes: str, known: list[str], default: list[str]) -> set[str]:
    chosen = {code.strip().lower() for code in codes.split(",") if code.strip()}
    if unknown := chosen - {*known, "all"}:
        raise InputError(f"{parameter} has no column {min(unknown)!r}; use 'all' or some of {', '.join(known)}")
    return set(default) if not chosen or "all" in chosen else chosen


def dated_rows(series: Series, columns: list[Array], indent: int) -> str:
    """The body of table-t.out and table-s.out."""
    (year, period), frequency = series.start, series.frequency
    periods = [f"{each + 1:2}-" for each in range(frequency)]
    years = [f"{each:04}{'':{indent}}" for each in range(year, year + len(columns[0]) // frequency + 2)]
    starts = [own + whole for whole in years for own in periods][period - 1 :]
    return general_table(columns, [20], 9, starts)


def quoted(title: str) -> str:
    return '"' + title.replace('"', "'") + '"'


def closing_warnings(warnings: list[str]) -> str:
    return f"\n{heading('WARNINGS')}" + "".join(f" {warning}\n" for warning in warnings) if warnings else ""


def peaks_row(number: int, title: str, peaks: Peaks) -> str:
    codes = "".join(f"{code:>7}" for code in (*peak_codes(peaks), peak_code(peaks.trading_day)))
    return f"{number:4}   {quoted(title[:36]):38}{codes}"
