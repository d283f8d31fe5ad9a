"""Many numbers as text, right-aligned in their fields. Whatever is near a tie or too wide is left to the caller."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import cython
import numpy as np

if not cython.compiled:
    from math import copysign, fabs, floor, log10

    from tramoseats.kernels.arrays import Index, Text, Vector

POWERS = np.array([float(10**power) for power in range(61)])


def _rounded(scaled: float) -> float:
    """-1 where the error of scaling could decide it."""
    if not scaled < 1e13:
        return -1.0
    whole = floor(scaled + 0.5)
    return whole if fabs(fabs(scaled - whole) - 0.5) > 1e-15 * scaled else -1.0


def _write_digits(text: Text, end: Index, whole: float, decimals: Index) -> Index:
    """Backwards from `end`, with a point before the last `decimals` of them. Returns where they start."""
    number = int(whole)
    count: Index = 0
    while number or count <= decimals:
        if count == decimals:
            end -= 1
            text[end] = 46  # .
        end -= 1
        text[end] = 48 + number % 10
        number //= 10
        count += 1
    return end


def _write_fixed(text: Text, end: Index, value: float, decimals: Index) -> Index:
    whole = _rounded(value * POWERS[decimals])
    return _write_digits(text, end, whole, decimals) if whole >= 0 and decimals else -1


def _write_general(text: Text, end: Index, value: float, digits: Index) -> Index:
    if not (value == 0 or 1e-40 < value < 1e40):
        return -1
    power: Index = int(log10(value) + 100.0) - 99 if value else 1
    scaled = value * POWERS[digits - power] if power <= digits else value / POWERS[power - digits]
    whole = _rounded(scaled)
    if whole < 0 or (value and not POWERS[digits - 1] <= scaled < POWERS[digits] - 10):
        return -1
    if 0 <= power <= digits:
        return _write_digits(text, end - 4, whole, digits - power)
    text[end - 4], text[end - 3] = 69, 45 if power < 0 else 43  # E, and - or +
    text[end - 2], text[end - 1] = 48 + abs(power) // 10, 48 + abs(power) % 10
    return _write_digits(text, end - 4, whole, digits)


def _decoded(text: Text, start: Index) -> str:
    if cython.compiled:  # without the copy
        decoded: str = cython.cast(cython.p_char, cython.address(text[start]))[: len(text) - start].decode("ascii")
        return decoded
    return bytes(text[start:]).decode("ascii")


def numerals(
    values: Vector, widths: Sequence[int], digits: Index, general: bool, exact: Callable[[float, int, int], str]
) -> list[str]:
    """In the G style or with so many decimals. `widths` repeats, and `exact` formats what is left over."""
    end: Index = 128
    text: Text = bytearray(end)
    cells = []
    for index in range(values.shape[0]):
        width: Index = widths[index % len(widths)]
        for at in range(end - width, end):
            text[at] = 32
        value = fabs(values[index])
        start = _write_general(text, end, value, digits) if general else _write_fixed(text, end, value, digits)
        if start > 0 and copysign(1.0, values[index]) < 0:
            start -= 1
            text[start] = 45
        fits = start > end - width
        cells.append(_decoded(text, end - width) if fits else exact(float(values[index]), width, digits))
    return cells
