"""Numbers in Fortran's styles. One that does not fit its field widens it, and never turns into asterisks."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import repeat

import numpy as np

from tramoseats.kernels.numerals import numerals
from tramoseats.spec.series import Array

# Fortran's exponent may have the letter D or Q, or only its sign.
NUMBER = re.compile(r"(?P<mantissa>[-+]?(?:\d+\.?\d*|\.\d+))(?:(?:[edq]|(?=[-+]))(?P<power>[-+]?\d+))?", re.IGNORECASE)
NO_EXPONENT = "    "


def read_number(word: str) -> float | None:
    number = NUMBER.fullmatch(word)
    return float(f"{number['mantissa']}e{number['power'] or 0}") if number else None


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
    text = f"{value:#.{digits}g}"
    # The original's compiler rounds to so many decimals, not digits, before it compares with the powers of ten.
    rounding = 0.5 * 10.0**-digits
    below_a_tenth = value != 0 and text.lstrip("-").startswith("0.0")
    if "e" in text or below_a_tenth:
        if 0.1 - rounding <= abs(value) < 0.1:
            return general(math.copysign(0.1, value), width, digits)
        return exponential(value, width, digits)
    # So a value that only its digits round up to 100 keeps the decimals of 99.
    if text.strip("-0.") == "1" and 1 <= abs(value) < abs(float(text)) - rounding:
        text += "0"
    return _field(text, width - len(NO_EXPONENT)) + NO_EXPONENT


def fixed_cells(values: Array, widths: Sequence[int], decimals: int) -> list[str]:
    """`fixed` of every value, row after row. `widths` repeats."""
    return numerals(np.array(values, dtype=float).ravel(), widths, decimals, False, fixed)


def general_cells(values: Array, widths: Sequence[int], digits: int) -> list[str]:
    return numerals(np.array(values, dtype=float).ravel(), widths, digits, True, general)


def rows(cells: list[str], count: int, starts: str | Iterable[str] = "") -> str:
    """Lines of so many cells, each after its own start or after the same one."""
    if count == 1 and not starts:
        return "\n".join([*cells, ""])
    if isinstance(starts, str):
        starts = repeat(starts)
    lines = ["".join(cells[first : first + count]) for first in range(0, len(cells), count)]
    return "".join([f"{start}{line}\n" for start, line in zip(starts, lines, strict=False)])


def fixed_table(
    columns: Sequence[Array], widths: Sequence[int], decimals: int, starts: str | Iterable[str] = ""
) -> str:
    return rows(fixed_cells(np.array(columns).T, widths, decimals), len(columns), starts)


def general_table(
    columns: Sequence[Array], widths: Sequence[int], digits: int, starts: str | Iterable[str] = ""
) -> str:
    return rows(general_cells(np.array(columns).T, widths, digits), len(columns), starts)
