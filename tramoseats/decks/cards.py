"""A Fortran input file, read a card at a time: free-format numbers and namelists."""

import math
import re
from pathlib import Path
from typing import Any

import numpy as np

from tramoseats.base.errors import InputError
from tramoseats.decks.namelist import NUMBER, parse_assignments
from tramoseats.spec.series import Array
from tramoseats.system.files import read_lines

OPENING = re.compile(r"\s*[$&]\s*(input|reg)\b", re.IGNORECASE)
NAMELIST_PIECE = re.compile(r"""'[^']*'|"[^"]*"|!.*|[$&]\s*(?:input|reg)\b|[$&/]""", re.IGNORECASE)


class Cards:
    """Blank lines are passed over. `line` is the number of the last line taken."""

    def __init__(self, path: Path) -> None:
        self.path, self.line = path, 0
        self._lines = (pair for pair in enumerate(read_lines(path), 1) if pair[1].strip())
        self._next = next(self._lines, None)

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, str(self.path), line or self.line)

    def peek(self) -> str:
        """The next line; empty at the end of the file."""
        return self._next[1] if self._next else ""

    def take(self, what: str) -> str:
        if self._next is None:
            raise self.error(f"the file ends where {what} should follow")
        (self.line, text), self._next = self._next, next(self._lines, None)
        return text

    def next_namelist(self) -> str | None:
        opening = OPENING.match(self.peek())
        return opening[1].lower() if opening else None

    def numbers(self, count: int | None, what: str, strict: bool = True) -> Array:
        """So many, or all that are left. If `strict`, their last line may hold no more."""
        values: list[float] = []
        wanted = math.inf if count is None else count
        while (text := self._plain_lines(values, wanted)) is not None:
            if not text and count is None:
                break
            if not text or self.next_namelist():
                raise self.error(f"{what}: {count} values are needed, and only {len(values)} are there")
            values += self._fortran_numbers(self.take(what), what, (count or 10**6) - len(values), strict)
        if strict and len(values) > wanted:
            raise self.error(f"{what}: there are more values than the {count} announced; look for decimal commas too")
        if not np.isfinite(array := np.array(values[:count])).all():
            raise self.error(f"{what}: value {np.isfinite(array).argmin() + 1} is too large to be a number")
        return array

    def _plain_lines(self, values: list[float], wanted: float) -> str | None:
        """Adds the lines that Python itself can read. Returns the first that it cannot, or None if there are enough."""
        while len(values) < wanted:
            if self._next is None:
                return ""
            line, text = self._next
            if "_" in text or "n" in text or "N" in text:  # float() would take 1_0, inf and nan
                return text
            try:
                values += [*map(float, text.split())]
            except ValueError:
                return text
            self.line, self._next = line, next(self._lines, None)
        return None

    def _fortran_numbers(self, text: str, what: str, wanted: int, strict: bool) -> list[float]:
        if re.fullmatch(r"\s*([-+]?\d+,\d+\s+)+[-+]?\d+,\d+\s*", text) and what == "the series":
            raise self.error(f"{what}: the commas look like decimal marks; use points")
        values: list[float] = []
        for word in re.split(r"[\s,]+", text.partition("!")[0].strip(" ,\t/")):
            number = NUMBER.fullmatch(word)
            if number:
                value = float(f"{number[2]}e{number[3] or number[4] or 0}")
                values += [value] * min(int(number[1] or 1), max(wanted - len(values), 0) + 1)
            elif word and (strict or len(values) < wanted):
                raise self.error(
                    f"{what}: {word[:30]!r} is not a number; correct it (a gap is -99999), or the number of values"
                )
        return values

    def namelist(self, name: str) -> dict[str, Any]:
        """Whatever follows its end on the same line is a comment."""
        found = self.next_namelist()
        text = self.take(f"${name.upper()}")
        if found != name:
            hint = (
                "there may be more values than announced, or decimal commas" if NUMBER.match(text.strip()) else "add it"
            )
            raise self.error(f"${name.upper()} should follow here, not {text.strip()[:30]!r}; {hint}")
        first, body, text = self.line, "", OPENING.sub("", text, 1)
        while True:
            mark = next((piece for piece in NAMELIST_PIECE.finditer(text) if piece[0][0] not in "'\""), None)
            body += (text[: mark.start()] if mark else text) + " "
            if mark and len(mark[0]) == 1 and mark[0] != "!":
                break
            if self._next is None or (mark and mark[0][0] != "!"):
                raise self.error(f"${name.upper()} is never closed; end it with $END", first)
            text = self.take("")
        try:
            return parse_assignments(body)
        except ValueError as error:
            raise self.error(f"${name.upper()} cannot be read: {error}", first) from None

    def skip_to_series(self) -> None:
        """After an error: on to the next title that a line of four whole numbers follows."""
        while self._next:
            title = self._next
            self.take("")
            if (
                re.fullmatch(r"\s*(\d+[\s,]+){3}\d+\s*", self.peek())
                and re.search(r"[A-Za-z]", title[1])
                and "=" not in title[1]
            ):
                header = self._next
                self._lines, self._next = (each for part in ([header], self._lines) for each in part), title
                return
