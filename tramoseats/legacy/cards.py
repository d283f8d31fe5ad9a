"""A Fortran input file, read a card at a time: free-format numbers and namelists."""

import contextlib
import io
import math
import re
from functools import lru_cache
from pathlib import Path
from typing import Any

import f90nml
import numpy as np

from tramoseats.errors import InputError
from tramoseats.files import read_lines
from tramoseats.series import Array

OPENING = re.compile(r"\s*[$&]\s*(input|reg)\b", re.IGNORECASE)
NAMELIST_PIECE = re.compile(r"""'[^']*'|"[^"]*"|!.*|[$&]\s*(?:input|reg)\b|[$&/]""", re.IGNORECASE)
NUMBER = re.compile(r"(?:(\d{1,9})\*)?([-+]?(?:\d+\.?\d*|\.\d+))(?:[edq]([-+]?\d+)|([-+]\d+))?", re.IGNORECASE)
HUGE_INDEX = re.compile(r"\d{4,}\s*\*|\([^)]*\d{4,}|\([^)]*,")


@lru_cache(maxsize=64)
def parse_assignments(body: str) -> dict[str, Any]:
    if HUGE_INDEX.search(body):
        raise ValueError("an index or a repeat count is above 999, or an array has two indices")
    if body.strip(" ,\n\t") and not re.match(r"[\s,]*[a-zA-Z]\w*\s*(\([^)]*\))?\s*=", body):
        raise ValueError("it must begin with NAME=VALUE")
    parser = f90nml.Parser()
    parser.global_start_index = 1
    with contextlib.redirect_stdout(io.StringIO()):  # f90nml prints its tables when it meets an open quote
        return dict(parser.reads(f"&list {body.strip(' ,')}\n/")["list"])


class Cards:
    """Blank lines are passed over. `line` is the number of the last line taken."""

    def __init__(self, path: Path) -> None:
        self.path, self.line = path, 0
        self._lines = ((number, text) for number, text in enumerate(read_lines(path), 1) if text.strip())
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
        while self._next if count is None else len(values) < count:
            if self._next is None or self.next_namelist():
                raise self.error(f"{what}: {count} values are needed, and only {len(values)} are there")
            text = self.take(what)
            try:
                values += [float(word) for word in text.replace("_", "?").split()]
            except ValueError:
                values += self._fortran_numbers(text, what, (count or 10**6) - len(values), strict)
            if values and not math.isfinite(sum(values[-len(text) // 2 :])):
                raise self.error(f"{what}: a value is not a finite number; write -99999 for a missing one")
        if strict and count is not None and len(values) > count:
            hint = "; if the commas are decimal marks, use points" if re.search(r"\d,\d", text) else ""
            raise self.error(f"{what}: there are more values than the {count} announced{hint}")
        return np.array(values[:count])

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
                raise self.error(f"{what}: {word[:30]!r} is not a number; correct it, or the number of values")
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
        except Exception as error:  # f90nml raises many kinds
            raise self.error(
                f"${name.upper()} cannot be read: {error or 'check its NAME=VALUE pairs'}", first
            ) from None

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
