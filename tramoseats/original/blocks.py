"""What the reports of both programs are built from. A block is text whose lines end in a newline."""

import math
from functools import cache, lru_cache
from typing import Literal, TypeAlias

import numpy as np

from tramoseats.base.errors import InputError
from tramoseats.base.version import VERSION
from tramoseats.decks.fortran import fixed_lines, general_table
from tramoseats.diagnostics.spectra import Peak, Peaks, Strength
from tramoseats.kernels.moments import largest_size
from tramoseats.spec.series import Array, Date, Series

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
LAGS_A_LINE = 12
SEASONAL_CODES = 6  # a table of peaks has the columns of a monthly series, whatever the frequency
NOT_COMPUTED = "nc"
AUTOREGRESSIVE_LETTERS = {Strength.NONE: "-", Strength.WEAK: "a", Strength.STRONG: "A"}
TUKEY_LETTERS = {Strength.NONE: "-", Strength.WEAK: "t", Strength.STRONG: "T"}
SCALED_FROM = 1e4  # real tables are unscaled up to 2,102.8, and scaled at 19,599
SCALED_BELOW = 0.1


def version_line(program: Program) -> str:
    width = 112 if program == "Tramo" else 113
    return f"  *** {program} Revision: 942  as written by tramoseats {VERSION}".ljust(width) + "***\n"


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
    if frequency == len(MONTHS):
        return MONTHS[period - 1]
    if frequency <= len(ORDINALS):
        return ORDINALS[period - 1]
    return f"{period:3}"


def date_name(series: Series, position: int) -> str:
    year, period = series.date(position)
    return f"{period_name(period, series.frequency)}-{year:04}"


def numbered_date(series: Series, position: int) -> str:
    return f"{position + 1:4}  {date_name(series, position).title()}"


def interpolation_column(label: str, missing: set[int], size: int) -> dict[str, Array]:
    """To follow a table's other columns: 1 where a value was interpolated. A complete series has none."""
    if not missing:
        return {}
    return {label: np.isin(np.arange(size), list(missing)).astype(float)}


def interpolated_dates(series: Series, missing: set[int]) -> str:
    """Below a table of the series: the spans of the positions that were not observed."""
    firsts = sorted(position for position in missing if position - 1 not in missing)
    lasts = sorted(position for position in missing if position + 1 not in missing)
    lines = []
    for first, last in zip(firsts, lasts, strict=True):
        until = f" TO {date_name(series, last)}" if last > first else ""
        lines.append(f" INTERPOLATED, NOT OBSERVED: {date_name(series, first)}{until}\n")
    return "".join(lines)


def table_power(values: Array) -> int:
    """The power of ten by which a table is divided: its largest value goes down into the hundreds, or up to tenths."""
    largest = largest_size(values)
    if SCALED_FROM <= largest < math.inf:
        return math.floor(math.log10(largest)) - 2
    if 0 < largest < SCALED_BELOW:
        return math.floor(math.log10(largest)) + 1
    return 0


def _cell_width(decimals: int) -> int:
    return max(10, decimals + 7)


@lru_cache(maxsize=16)
def _year_labels(first: int, count: int) -> list[str]:
    return [f"{year:5}  " for year in range(first, first + count)]


def year_rows(series: Series, values: Array, first: int = 0, decimals: int = DECIMALS) -> str:
    """A row a year, from this position. A date whose value is NaN is left blank."""
    year, period = series.date(first)
    if period > 1:
        values = np.concatenate((np.full(period - 1, np.nan), values))
    years = _year_labels(year, len(values) // series.frequency + 1)
    return fixed_lines(values, _cell_width(decimals), decimals, series.frequency, years, blank_gaps=True)


def _scale_line(program: Program, power: int) -> str:
    if not power:
        return ""
    if program == "Tramo" and power > 0:
        return f"    /  10.0D{power}\n\n"
    return f"    X  10.0D{power:2}\n\n"


@cache
def _period_names(frequency: int, width: int) -> str:
    return "".join(period_name(period, frequency).rjust(width) for period in range(1, frequency + 1))


def year_table(
    program: Program, series: Series, values: Array, first: int = 0, decimals: int = DECIMALS, power: int | None = None
) -> str:
    """Of values that begin at position `first`, divided by a power of ten: this one, or else their own."""
    if power is None:
        power = table_power(values)
    names = _period_names(series.frequency, _cell_width(decimals))
    body = year_rows(series, values * 10.0**-power if power else values, first, decimals)
    return f"{_scale_line(program, power)}\n YEAR {names} \n\n{body}"


def correlogram(lines: list[tuple[str, Array, int]], gap: str = "") -> str:
    """Twelve lags a line. Each has a label, its values and their decimals."""
    blocks = [
        fixed_lines(values, 9, decimals, LAGS_A_LINE, f" {label:2}").splitlines(keepends=True)
        for label, values, decimals in lines
    ]
    return gap.join(map("".join, zip(*blocks, strict=True)))


def peak_code(peak: Peak | None) -> str:
    if peak is None:
        return NOT_COMPUTED
    return AUTOREGRESSIVE_LETTERS[peak.autoregressive] + TUKEY_LETTERS[peak.tukey]


def peak_codes(peaks: Peaks) -> list[str]:
    codes = [peak_code(peak) for peak in peaks.seasonal or ()]
    return codes + [NOT_COMPUTED] * (SEASONAL_CODES - len(codes))


def selected_columns(parameter: str, codes: str, known: list[str], default: list[str]) -> set[str]:
    chosen = {code.strip().lower() for code in codes.split(",") if code.strip()}
    if unknown := chosen - {*known, "all"}:
        raise InputError(f"{parameter} has no column {min(unknown)!r}; use 'all' or some of {', '.join(known)}")
    return set(default) if not chosen or "all" in chosen else chosen


@lru_cache(maxsize=8)  # the series of a batch mostly share their dates
def _row_starts(start: Date, last_year: int, frequency: int, indent: int) -> list[str]:
    years = range(start.year, last_year + 1)
    dates = [f"{period:2}-{year:04}{'':{indent}}" for year in years for period in range(1, frequency + 1)]
    return dates[start.period - 1 :]


def dated_rows(series: Series, columns: list[Array], indent: int) -> str:
    """The body of table-t.out and table-s.out."""
    last = series.date(len(columns[0]))
    return general_table(columns, [20], 9, _row_starts(series.start, last.year, series.frequency, indent))


def quoted(title: str) -> str:
    return '"' + title.replace('"', "'") + '"'


def closing_warnings(warnings: list[str]) -> str:
    if not warnings:
        return ""
    return f"\n{heading('WARNINGS')}" + "".join(f" {warning}\n" for warning in warnings)


def peaks_row(number: int, title: str, peaks: Peaks) -> str:
    codes = "".join(f"{code:>7}" for code in (*peak_codes(peaks), peak_code(peaks.trading_day)))
    return f"{number:4}   {quoted(title[:36]):38}{codes}"
