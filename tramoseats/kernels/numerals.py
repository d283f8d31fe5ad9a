"""Many numbers as text, right-aligned in their fields. Whatever is near a tie or too wide is left to the caller.

Each writer fills a buffer backwards from `end` with a value that is not negative, and returns where it starts.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from .cython import compiled

if not compiled:
    from math import copysign, fabs, floor, log10

    from tramoseats.kernels.arrays import Flag, Index, Text, Vector, decoded_from

WIDEST = 128
MOST_DIGITS = 20
SMALLEST, LARGEST = 1e-40, 1e40
POWERS = np.array([float(10**power) for power in range(61)])  # enough for the most digits of the smallest value
EXPONENT_WIDTH = 4  # E+01
LARGEST_SCALED = 1e13  # beyond it a double has too few digits after the point to be rounded safely
SCALING_ERROR = 1e-15
NEAR_POWER = 10.0  # in units of the last digit; the original has its own ways so near below a power of ten
UNDECIDED = -1
BLANK, POINT, ZERO, PLUS, MINUS, EXPONENT, NEWLINE = b" .0+-E\n"


def _rounded(scaled: float) -> float:
    """UNDECIDED where the error of scaling could decide it."""
    if not scaled < LARGEST_SCALED:
        return UNDECIDED
    whole = floor(scaled + 0.5)
    distance_from_tie = fabs(fabs(scaled - whole) - 0.5)
    return whole if distance_from_tie > SCALING_ERROR * scaled else UNDECIDED


def _write_digits(text: Text, end: Index, whole: float, decimals: Index) -> Index:
    """With a point before the last `decimals` of them, and at least one digit before the point."""
    number = int(whole)
    count: Index = 0
    while number or count <= decimals:
        if count == decimals:
            end -= 1
            text[end] = POINT
        end -= 1
        text[end] = ZERO + number % 10
        number //= 10
        count += 1
    return end


def _write_fixed(text: Text, end: Index, value: float, decimals: Index) -> Index:
    """Fortran's F format."""
    whole = _rounded(value * POWERS[decimals])
    if whole == UNDECIDED or decimals == 0:
        return UNDECIDED
    return _write_digits(text, end, whole, decimals)


def _write_general(text: Text, end: Index, value: float, digits: Index) -> Index:
    """Fortran's G format: value = 0.ddd × 10^power, with blanks for the exponent if the point falls among the digits."""
    if value == 0.0:
        return _write_digits(text, end - EXPONENT_WIDTH, 0.0, digits - 1)
    if not SMALLEST < value < LARGEST:
        return UNDECIDED
    power: Index = int(floor(log10(value)) + 1.0)
    scaled = value * POWERS[digits - power] if power <= digits else value / POWERS[power - digits]
    whole = _rounded(scaled)
    has_all_digits: Flag = POWERS[digits - 1] <= scaled < POWERS[digits] - NEAR_POWER
    if whole == UNDECIDED or not has_all_digits:
        return UNDECIDED
    end -= EXPONENT_WIDTH
    if 0 <= power <= digits:
        return _write_digits(text, end, whole, digits - power)
    text[end] = EXPONENT
    text[end + 1] = MINUS if power < 0 else PLUS
    text[end + 2] = ZERO + abs(power) // 10
    text[end + 3] = ZERO + abs(power) % 10
    return _write_digits(text, end, whole, digits)


def _write_field(text: Text, end: Index, value: float, width: Index, digits: Index, general: Flag) -> Flag:
    """With its sign and blanks. False if the value is doubtful, or leaves no blank before it."""
    for at in range(end - width, end):
        text[at] = BLANK
    size = fabs(value)
    start = _write_general(text, end, size, digits) if general else _write_fixed(text, end, size, digits)
    if start != UNDECIDED and copysign(1.0, value) < 0:
        start -= 1
        text[start] = MINUS
    return start > end - width


def numerals(
    values: Vector,
    widths: Sequence[int],
    digits: Index,
    general: Flag,
    exact: Callable[[float, int, int], str],
    per_line: Index = 1,
) -> str:
    """Lines of numbers in the G style, or with so many decimals. `widths` repeats; `exact` formats what is left over."""
    if len(values) == 0:
        return ""
    if not (len(widths) > 0 and min(widths) >= 0 and max(widths) <= WIDEST and per_line > 0):
        raise ValueError(f"a line needs fields, with widths of up to {WIDEST}")
    fewest_digits: Index = 1 if general else 0
    if not fewest_digits <= digits <= MOST_DIGITS:
        raise ValueError(f"this format has from {fewest_digits} to {MOST_DIGITS} digits")
    kinds: Index = len(widths)
    field_widths: Text = bytearray(list(widths))
    end: Index = len(values) * (max(widths) + 1) + WIDEST  # with room for a first value that is too wide
    text: Text = bytearray(end)
    start = end
    parts = []  # from the last to the first, as the buffer is filled
    for index in range(len(values) - 1, -1, -1):
        if (index + 1) % per_line == 0 or index + 1 == len(values):
            start -= 1
            text[start] = NEWLINE
        width: Index = field_widths[index % kinds]
        if _write_field(text, start, values[index], width, digits, general):
            start -= width
            continue
        if start < end:
            parts.append(decoded_from(text, start))
        parts.append(exact(float(values[index]), width, digits))
        start = end
    if start < end:
        parts.append(decoded_from(text, start))
    return "".join(reversed(parts))
