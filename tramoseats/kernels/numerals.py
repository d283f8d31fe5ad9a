"""Many numbers as text, right-aligned in their fields. Whatever is near a tie or too wide is left to the caller."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from .cython import compiled

if not compiled:
    from math import copysign, fabs

    from tramoseats.kernels.arrays import Flag, Index, Indices, Text, Unsigned, Vector, Whole, decoded
    from tramoseats.kernels.scratch import scratch_indices

WIDEST = 128
MOST_DIGITS = 20
SMALLEST, LARGEST = 1e-40, 1e40
POWERS = np.array([float(10**power) for power in range(61)])  # enough for the most digits of the smallest value
FARTHEST_POWER = 41
BOUNDS = np.array([float(f"1e{power}") for power in range(-FARTHEST_POWER, FARTHEST_POWER + 1)])
LAST_ASCII = 127
EXPONENT_WIDTH = 4  # E+01
LARGEST_SCALED = 1e15  # beyond it a double has too few digits after the point to be rounded safely
SCALING_ERROR = 2.5e-16  # relative: the rounding of a power of ten, and that of the product
NEAR_POWER = 10.0  # in units of the last digit; the original has its own ways so near below a power of ten
UNDECIDED = -1
BLANK, POINT, ZERO, PLUS, MINUS, EXPONENT, NEWLINE = b" .0+-E\n"


def _rounded(scaled: float) -> Whole:
    """UNDECIDED where the error of scaling could decide it."""
    if not scaled < LARGEST_SCALED:
        return UNDECIDED
    whole: Whole = int(scaled + 0.5)
    distance_from_tie = fabs(fabs(scaled - whole) - 0.5)
    return whole if distance_from_tie > SCALING_ERROR * scaled else UNDECIDED


def _power_above(value: float, guess: Index) -> Index:
    """The least power of ten that exceeds a value between SMALLEST and LARGEST. Most values have their neighbour's."""
    power = guess
    while value >= BOUNDS[power + FARTHEST_POWER]:
        power += 1
    while value < BOUNDS[power - 1 + FARTHEST_POWER]:
        power -= 1
    return power


class _Page:
    """Blanks, written on from the end backwards. Each writer takes a size and the end of its room, and gives its start."""

    def __init__(self, size: Index) -> None:
        self.text: Text = bytearray(b" ") * size
        self.power: Index = 0  # of the last number in the G style

    def digits(self, end: Index, whole: Whole, decimals: Index) -> Index:
        """With a point before the last `decimals` of them, and at least one digit before the point."""
        text: Text = self.text  # or each byte that is written would have it looked up again
        zero = ZERO
        number: Unsigned = whole
        point = end - decimals - 1
        for at in range(end - 1, point, -1):
            text[at] = zero + number % 10
            number //= 10
        text[point] = POINT
        start = point
        while number or start == point:
            start -= 1
            text[start] = zero + number % 10
            number //= 10
        return start

    def fixed(self, end: Index, size: float, decimals: Index) -> Index:
        """Fortran's F format."""
        whole = _rounded(size * POWERS[decimals])
        if whole == UNDECIDED or decimals == 0:
            return UNDECIDED
        return self.digits(end, whole, decimals)

    def general(self, end: Index, size: float, digits: Index) -> Index:
        """Fortran's G format: size = 0.ddd × 10^power, with blanks for the exponent if the point falls among the digits."""
        end -= EXPONENT_WIDTH
        if size == 0.0:
            return self.digits(end, 0, digits - 1)
        if not SMALLEST < size < LARGEST:
            return UNDECIDED
        power = _power_above(size, self.power)
        self.power = power
        scaled = size * POWERS[digits - power] if power <= digits else size / POWERS[power - digits]
        whole = _rounded(scaled)
        has_all_digits: Flag = POWERS[digits - 1] <= scaled < POWERS[digits] - NEAR_POWER
        if whole == UNDECIDED or not has_all_digits:
            return UNDECIDED
        if 0 <= power <= digits:
            return self.digits(end, whole, digits - power)
        self.text[end] = EXPONENT
        self.text[end + 1] = MINUS if power < 0 else PLUS
        self.text[end + 2] = ZERO + abs(power) // 10
        self.text[end + 3] = ZERO + abs(power) % 10
        return self.digits(end, whole, digits)

    def field(self, end: Index, value: float, width: Index, digits: Index, general: Flag) -> Flag:
        """With its sign. False, and nothing written, if the value is doubtful or leaves no blank before it."""
        size = fabs(value)
        start = self.general(end, size, digits) if general else self.fixed(end, size, digits)
        if start == UNDECIDED:
            return False
        if copysign(1.0, value) < 0:
            start -= 1
            self.text[start] = MINUS
        if start > end - width:
            return True
        for at in range(start, end):
            self.text[at] = BLANK
        return False

    def label(self, end: Index, label: str) -> Index:
        start = end - len(label)
        for at in range(len(label)):
            code: Index = ord(label[at])
            if code > LAST_ASCII:
                raise ValueError("the start of a line must be ASCII")
            self.text[start + at] = code
        return start


def numerals(
    values: Vector,
    widths: Sequence[int],
    digits: Index,
    general: Flag,
    exact: Callable[[float, int, int], str],
    per_line: Index = 1,
    starts: Sequence[str] = (),
) -> str:
    """Lines of numbers in the G style, or with so many decimals. `exact` formats what is left over.

    `widths` repeats. `starts` has the beginning of each line, or nothing.
    """
    if len(values) == 0:
        return ""
    if not (len(widths) > 0 and min(widths) >= 0 and max(widths) <= WIDEST and per_line > 0):
        raise ValueError(f"a line needs fields, with widths of up to {WIDEST}")
    fewest_digits: Index = 1 if general else 0
    if not fewest_digits <= digits <= MOST_DIGITS:
        raise ValueError(f"this format has from {fewest_digits} to {MOST_DIGITS} digits")
    lines = (len(values) + per_line - 1) // per_line
    has_starts: Flag = len(starts) > 0
    if has_starts and len(starts) < lines:
        raise ValueError("each line needs a start")
    kinds: Index = len(widths)
    field_widths: Indices = scratch_indices(kinds)
    for kind in range(kinds):
        field_widths[kind] = widths[kind]
    size: Index = WIDEST + len(values) * max(widths) + lines  # with room for a first value that is too wide
    for line in range(lines if has_starts else 0):
        size += len(starts[line])
    page = _Page(size)
    start = end = size
    parts = []  # from the last to the first, as the page is filled
    kind = (len(values) - 1) % kinds
    for line in range(lines - 1, -1, -1):
        start -= 1
        page.text[start] = NEWLINE
        for index in range(min((line + 1) * per_line, len(values)) - 1, line * per_line - 1, -1):
            width: Index = field_widths[kind]
            kind = kind - 1 if kind > 0 else kinds - 1
            if page.field(start, values[index], width, digits, general):
                start -= width
            else:
                parts.append(decoded(page.text, start, end))
                parts.append(exact(float(values[index]), width, digits))
                end = start
        if has_starts:
            start = page.label(start, starts[line])
    parts.append(decoded(page.text, start, end))
    parts.reverse()
    return "".join(parts)
