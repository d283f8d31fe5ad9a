"""A deck or a seats.itr, read a series at a time."""

import re
from collections.abc import Iterator, Mapping
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from tramoseats.base.errors import InputError
from tramoseats.decks.cards import Cards
from tramoseats.decks.itr import read_handover
from tramoseats.decks.regression_lists import read_lists
from tramoseats.parameters.job import Job, failed_job, in_units, used_span
from tramoseats.parameters.regression_lists import MISSING, RegressionList
from tramoseats.parameters.releases import RELEASE_942, RELEASE_1997, Release
from tramoseats.parameters.settings import Settings
from tramoseats.parameters.table import MOST_OBSERVATIONS
from tramoseats.spec.series import USUAL_FREQUENCIES, Array, Date, Series


class _Observations(NamedTuple):
    values: Array
    year: int
    period: int
    frequency: int
    line: int


def _read_observations(deck: Cards) -> _Observations:
    header = deck.numbers(4, "the second card (length, year, period, frequency)", strict=False)
    if (header != header.round()).any() or header.min() < 0 or header.max() > 1e7:
        raise deck.error("the second card must hold four whole numbers: length, year, period, frequency")
    size, year, period, frequency = map(int, header)
    if size > MOST_OBSERVATIONS:
        raise deck.error(f"{size} observations are more than the limit of {MOST_OBSERVATIONS}")
    line, values = deck.line, deck.numbers(size, "the series")
    while size == 0 and deck.peek() and not deck.next_namelist():
        deck.take("")
    return _Observations(np.where(values == MISSING, np.nan, values), year, period, frequency, line)


def _read_settings(deck: Cards, release: Release, overrides: Mapping[str, Any]) -> Settings:
    given = {**deck.namelist("input"), **overrides}
    # A seats.itr shows its layout, and with it its release, by this name.
    layout = release
    if "sigseas" in given:
        layout = RELEASE_942
    elif given.get("tramo") and release.extended_handover:
        layout = RELEASE_1997
    try:
        return Settings(given, layout)
    except InputError as error:
        raise deck.error(error.cause) from None


def _dated(deck: Cards, observations: _Observations, settings: Settings) -> Series:
    values, year, period, stated, line = observations
    frequency = settings["mq"] or (stated if stated in USUAL_FREQUENCIES else 12)
    if len(values) and not 1 <= period <= max(frequency, stated):
        raise deck.error(f"the first period is {period}, but a year has periods 1 to {frequency}", line)
    return used_span(Series(values, Date(year, period), frequency), settings)


def read_series(path: Path) -> dict[str, Series] | None:
    """A title, a second card and values, with no namelist. None if the file is of another kind."""
    deck = Cards(path)
    if not deck.peek():
        raise InputError("is empty", str(path))
    title = deck.take("a title").strip()
    if not re.fullmatch(r"\s*\d+\s+\d+\s+\d+\s+(1|2|3|4|6|12)\s*", deck.peek()):
        return None
    return {title: _dated(deck, _read_observations(deck), Settings({}, RELEASE_942))}


def read_jobs(path: Path, release: Release, overrides: Mapping[str, Any] | None = None) -> Iterator[Job]:
    """A fault in the first series is raised. A later one becomes that series' error, and reading goes on."""
    deck, iteration, lists = Cards(path), 0, tuple[RegressionList, ...]()
    settings, title = Settings({}, release), ""
    for number in count(1):
        if number > 1 and not (iteration and deck.peek()):
            return
        try:
            new_series = number == 1 or iteration > 1 or bool(settings["tramo"])
            if new_series:
                title = deck.take("a title").strip()[:80]
                observations = _read_observations(deck)
            if number == 1 or iteration != 2 or settings["tramo"]:
                settings = _read_settings(deck, release, overrides or {})
                iteration = iteration or settings["iter"]
                lists = read_lists(deck, settings)
            series = _dated(deck, observations, settings)
            handover = read_handover(deck, settings, series) if settings["tramo"] and not settings["failure"] else None
            yield in_units(Job(number, title, series, settings, iteration, lists, handover, settings["failure"]))
        except InputError as error:
            if number == 1 and iteration < 3:
                raise
            yield failed_job(number, title, settings, error, iteration)
            if new_series:
                deck.skip_to_series()
            while not new_series and deck.peek() and deck.next_namelist() != "input":
                deck.take("")
