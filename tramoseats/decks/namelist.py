"""The NAME=VALUE pairs of a Fortran namelist. f90nml would take longer over one than SEATS does over its series."""

import re
from typing import Any

LONGEST_ARRAY = 999
NUMBER = re.compile(r"(?:(\d{1,9})\*)?([-+]?(?:\d+\.?\d*|\.\d+))(?:[edq]([-+]?\d+)|([-+]\d+))?", re.IGNORECASE)
PIECE = re.compile(
    r"""(?P<name>[a-z]\w*)\s*(?:\(\s*(?P<index>\d{1,9})\s*(?::\s*\d*\s*)?\)\s*)?=
    |(?P<comma>[,;]) | '(?P<single>(?:[^']|'')*)' | "(?P<double>[^"]*)" | (?P<word>[^\s,;='"]+) | (?P<stray>\S)""",
    re.IGNORECASE | re.VERBOSE,
)


def _values(word: str) -> list[Any]:
    """Several if it has a repeat count. What is no number stays text."""
    number = NUMBER.fullmatch(word)
    if not number:
        return [word]
    count, mantissa, power = int(number[1] or 1), number[2], number[3] or number[4]
    if count > LONGEST_ARRAY:
        raise ValueError(f"a repeat count is above {LONGEST_ARRAY}")
    whole = not power and "." not in mantissa and len(mantissa) < 20
    return [int(mantissa) if whole else float(f"{mantissa}e{power or 0}")] * count


def parse_assignments(body: str) -> dict[str, Any]:
    """Names in lower case. One with an index or with several values gets a list, with None where nothing is given."""
    entries: dict[str, list[Any]] = {}
    arrays: set[str] = set()
    name, place, awaited = "", 0, False
    for piece in PIECE.finditer(body):
        if piece["name"]:
            name, place, awaited = piece["name"].lower(), int(piece["index"] or 1) - 1, True
            entries.setdefault(name, [])
            arrays |= {name} if piece["index"] else set()
        elif piece["comma"]:
            place, awaited = place + awaited, True
        elif piece["stray"] or not name:
            raise ValueError(f"{body[piece.start() :].split()[0][:30]!r} is not part of a NAME=VALUE pair")
        else:
            values = (
                _values(piece["word"])
                if piece["word"]
                else [piece["double"] or (piece["single"] or "").replace("''", "'")]
            )
            if not 0 <= place < LONGEST_ARRAY:
                raise ValueError(f"an index of {name.upper()} is not between 1 and {LONGEST_ARRAY}")
            entries[name] += [None] * (place - len(entries[name]))
            entries[name][place : place + len(values)] = values
            place, awaited = place + len(values), False
    if empty := [name for name, values in entries.items() if not values]:
        raise ValueError(f"{empty[0].upper()} has no value")
    return {name: values if name in arrays or len(values) > 1 else values[0] for name, values in entries.items()}
