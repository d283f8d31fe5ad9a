"""Numbers in Fortran's styles. One that does not fit its field widens it, and never turns into asterisks."""

import math
import re
from collections.abc import Sequence

import numpy as np

from tramoseats.kernels.numerals import numerals
from tramoseats.spec.series import Array

# Fortran's exponent may have the letter D or Q, or only its sign.
NUMBER = re.compile(r"(?P<mantissa>[-+]?(?:\d+\.?\d*|\.\d+))(?:(?:[edq]|(?=[-+]))(?P<power>[-+]?\d+))?", re.IGNORECASE)
NO_EXPONENT = "    "


def read_number(word: str) -> float | None:
    number = NUMBER.fullmatch(word)
    if not number:
        return None
    return float(f"{number['mantissa']}e{number['power'] or 0}")


def _field(text: str, width: int) -> str:
    return text.rjust(width) if len(text) < width else " " + text


def fixed(value: float, width: int, decimals: int) -> str:
    return _field(f"{value:.{decimals}f}", width)


def exponential(value: float, width: int, digits: int, letter: str = "E") -> str:
    """0.1234E+05"""
    if not math.isfinite(value):
        return _field(str(value), width)
    mantissa, _, power = f"{abs(value):.{digits - 1}e}".partition("e")
    sign = "-" if math.copysign(1, value) < 0 else ""
    exponent = int(power) + 1 if value else 0  # the point moves one place to the left
    return _field(f"{sign}0.{mantissa.replace('.', '')}{letter}{exponent:+03d}", width)


def general(value: float, width: int, digits: int) -> str:
    """So many significant digits: without an exponent, and then four blanks, from 0.1 up to as far as they reach."""
    size = abs(value)
    # The original's compiler rounds to so many decimals, not digits, before it compares with the powers of ten.
    rounding = 0.5 * 10.0**-digits
    if 0 < size < 0.1:
        if size >= 0.1 - rounding:
            return general(math.copysign(0.1, value), width, digits)
        return exponential(value, width, digits)
    text = f"{value:#.{digits}g}"
    if "e" in text:
        return exponential(value, width, digits)
    # So a value that only its digits round up to 100 keeps the decimals of 99.
    if text.strip("-0.") == "1" and 1 <= size < abs(float(text)) - rounding:
        text += "0"
    return _field(text, width - len(NO_EXPONENT)) + NO_EXPONENT


def _blank_or_fixed(value: float, width: int, decimals: int) -> str:
    if math.isnan(value):
        return " " * width
    return fixed(value, width, decimals)


def _for_each(starts: str | Sequence[str], lines: int) -> Sequence[str]:
    """The same start for each line, or each line's own."""
    if isinstance(starts, str):
        return [starts] * lines if starts else []
    return starts


def fixed_lines(
    values: Array, width: int, decimals: int, per_line: int, starts: str | Sequence[str] = "", blank_gaps: bool = False
) -> str:
    """`fixed` of every value, so many a line."""
    exact = _blank_or_fixed if blank_gaps else fixed
    line_starts = _for_each(starts, math.ceil(len(values) / per_line))
    return numerals(np.array(values, dtype=float), [width], decimals, False, exact, per_line, line_starts)


def general_column(values: Array, width: int, digits: int, for_gaps: float) -> str:
    """A value a line, with a number in the place of NaN."""

    def exact(value: float, width: int, digits: int) -> str:
        return general(for_gaps if math.isnan(value) else value, width, digits)

    return numerals(np.array(values, dtype=float), [width], digits, True, exact)


def _row_after_row(columns: Sequence[Array]) -> Array:
    return np.array(columns, dtype=float).ravel(order="F")


def fixed_table(
    columns: Sequence[Array], widths: Sequence[int], decimals: int, starts: str | Sequence[str] = ""
) -> str:
    """`widths` repeats."""
    line_starts = _for_each(starts, len(columns[0]))
    return numerals(_row_after_row(columns), widths, decimals, False, fixed, len(columns), line_starts)


def general_table(
    columns: Sequence[Array], widths: Sequence[int], digits: int, starts: str | Sequence[str] = ""
) -> str:
    line_starts = _for_each(starts, len(columns[0]))
    return numerals(_row_after_row(columns), widths, digits, True, general, len(columns), line_starts)
