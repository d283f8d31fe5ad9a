"""The names of the months, from the Unicode CLDR by way of Babel."""

import calendar
from functools import cache

from tramoseats.tabular.words import folded

# Where two languages share a spelling, the earlier has it. Croatian is absent: its listopad is October, and
# that of Polish and Czech is November.
LANGUAGES = "en es fr de it pt nl sv da nb fi pl cs sk sl hu ro et lv lt ca is el bg ru uk tr"
SHORTEST = 3
ENGLISH = {name.lower(): month for month, name in enumerate(calendar.month_name[1:])}
NOT_IN_CLDR = {"mrz": 2, "maerz": 2, "setiembre": 8}


def _with_abbreviations(names: dict[str, int]) -> dict[str, int]:
    """Adds each beginning that only one month has."""
    months: dict[str, set[int]] = {}
    for name, month in names.items():
        for length in range(SHORTEST, len(name)):
            months.setdefault(name[:length], set()).add(month)
    return {start: min(found) for start, found in months.items() if len(found) == 1} | names


@cache
def _english() -> dict[str, int]:
    return _with_abbreviations(ENGLISH)


@cache
def _european() -> dict[str, int]:
    from babel.dates import get_month_names

    found = dict(NOT_IN_CLDR)
    for language in LANGUAGES.split():
        names = {
            folded(name).rstrip("."): number - 1
            for width in ("wide", "abbreviated")
            for context in ("format", "stand-alone")
            for number, name in get_month_names(width, context, language).items()
        }
        found = _with_abbreviations(names) | found
    return found


def month_named(word: str) -> int | None:
    """From 0, for a word in lower case without accents. Babel is loaded only for one that is not English."""
    if len(word) < SHORTEST:
        return None
    if word in _english():
        return _english()[word]
    return _european().get(word)
