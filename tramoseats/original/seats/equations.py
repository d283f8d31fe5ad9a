"""Polynomials and ARIMA equations as text."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import TypeAlias

from tramoseats.decks.fortran import general
from tramoseats.spec.series import Array

SECOND_DIFFERENCE = (1, -2, 1)
SMALLEST_TERM = 1e-6
NEARLY_ONE = 1e-5
SMALLEST_PLAIN, LARGEST_PLAIN = 0.001, 10  # beyond these a coefficient is in the G style
# The columns from which a coefficient, a bare power, or a leading 1 goes on to the next line.
COEFFICIENT_BREAK, POWER_BREAK, ONE_BREAK = 106, 113, 117
NO_BREAK = math.inf
MARGIN = " " * 8


# A piece of text, and the column from which it goes on to the next line. A report has a thousand, so they are plain.
Piece: TypeAlias = tuple[str, float]


def _term(value: float, power: str) -> Piece:
    sign = "+" if value > 0 else "-"
    size = abs(value)
    if abs(size - 1) < NEARLY_ONE:
        return sign + power, POWER_BREAK
    if SMALLEST_PLAIN <= size < LARGEST_PLAIN:
        digits = f"{size:.4f}"
    else:
        digits = general(size, 11, 4).strip()
    return f" {sign + digits:>7}{power}", COEFFICIENT_BREAK


@lru_cache(maxsize=32)  # most stand in several equations of a report
def _factor(coefficients: tuple[float, ...], operator: str) -> list[Piece]:
    if coefficients == SECOND_DIFFERENCE:
        return [(f"[(1-{operator})^2]", NO_BREAK)]
    terms = [
        _term(value, operator if power == 1 else f"{operator}^{power}")
        for power, value in enumerate(coefficients[1:], 1)
        if abs(value) >= SMALLEST_TERM
    ]
    if not terms:
        return []
    return [("(", NO_BREAK), ("1", ONE_BREAK), *terms, (")", NO_BREAK)]


def product(factors: Iterable[Array], operator: str) -> list[Piece]:
    """A factor that is 1 is left out."""
    return [piece for factor in factors for piece in _factor(tuple(factor.tolist()), operator)]


def one_line(factors: Iterable[Array]) -> str:
    return "".join(text for text, _ in product(factors, "B"))


def equation(left: list[Piece], middle: str, right: list[Piece]) -> str:
    """On as many lines as it takes, with the innovation at its end."""
    lines = [MARGIN]
    for text, breaks_from in (*left, (middle, NO_BREAK), *right, ("a(t)", NO_BREAK)):
        if len(lines[-1]) >= breaks_from:
            lines.append(MARGIN)
        lines[-1] += text
    return "\n".join(["", MARGIN, *lines, ""])
