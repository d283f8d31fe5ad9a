"""Numbers in Fortran's styles. One that does not fit its field widens it, and never turns into asterisks."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from tramoseats.series import Array

LARGEST_POWER = 99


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
    return _field(f"{sign}0.{mantissa.replace('.', '')}{letter}{int(power) + (value != 0):+03d}", width)


def general(value: float, width: int, digits: int) -> str:
    """So many significant digits: without an exponent, and then four blanks, from 0.1 up to as far as they reach."""
    text = f"{value:#.{digits}g}"
    if "e" in text or (value and text.lstrip("-").startswith("0.0")):
        # The original's compiler rounds to so many decimals before it compares with 0.1.
        if 0.1 > abs(value) >= 0.1 - 0.5 * 10.0**-digits:
            return general(math.copysign(0.1, value), width, digits)
        return exponential(value, width, digits)
    # It also counts the decimals before it rounds, so a value just under 100 gains a digit in the long styles.
    if digits > 4 and text.strip("-0.") == "1" and 1 <= abs(value) < abs(float(text)) * (1 - 1e-14):  # more than noise
        text += "0"
    return _field(text, width - 4) + "    "


@cache
def _general_styles(width: int, digits: int) -> NDArray[np.object_]:
    """By the exponent that `general` would print, from -LARGEST_POWER up. The last style takes ready text."""
    styles = [
        f"%#{width - 4}.{digits - power}f    " if 0 <= power <= digits else f"%{width - 4}.{digits}fE{power:+03}"
        for power in range(-LARGEST_POWER, LARGEST_POWER + 1)
    ]
    return np.array([*styles, "%s"], dtype=object)


def general_table(
    table: Array, widths: int | Sequence[int], digits: int, starts: str | list[str] = "", end: str = "\n"
) -> str:
    """`general` of every cell, in one formatting operation. Each row has its start, or all have the same."""
    widths = [widths] * table.shape[1] if isinstance(widths, int) else widths
    with np.errstate(all="ignore"):
        powers = np.floor(np.log10(np.where(table == 0, 1.0, abs(table)))) + 1
        mantissas = table / 10.0**powers
    plain, sizes = (powers >= 0) & (powers <= digits), abs(mantissas)
    sure = (table == 0) | ((sizes >= 0.1) & (sizes < 1 - 10.0 ** (1 - digits)) & (abs(powers) <= LARGEST_POWER))
    if digits > 12:  # the division would show in the last one
        sure &= plain
    values = np.where(plain, table, mantissas).ravel().tolist()
    for index in np.flatnonzero(~sure).tolist():
        values[index] = general(table.flat[index], widths[index % len(widths)], digits)
    styles = np.empty((len(table), table.shape[1] + 2), dtype=object)
    styles[:, 0], styles[:, -1] = starts, end
    choices = np.where(sure, powers + LARGEST_POWER, -1).astype(int)
    for column, width in enumerate(widths):
        styles[:, column + 1] = _general_styles(width, digits)[choices[:, column]]
    return "".join(styles.ravel().tolist()) % tuple(values)
