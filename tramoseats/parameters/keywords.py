"""The namelist as Python keywords and `--set` options give it."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from tramoseats.parameters.releases import RELEASE_942, Release
from tramoseats.parameters.settings import Settings
from tramoseats.parameters.specification import followed_by_seats, tramo_spec
from tramoseats.parameters.table import PrintingGroup
from tramoseats.spec.both import Spec

MODEL_NAMES = {"rsa", "p", "d", "q", "bp", "bd", "bq", "init", "phi", "bphi", "th", "bth", "inic", "idif"}
DEFAULT_RSA = 4
ONLY_FOR_PROGRAMS = (*PrintingGroup.parameters, "iter", "terror", "noserie", "npredback")


def both_programs(given: Mapping[str, Any], release: Release = RELEASE_942) -> Settings:
    """With SEATS following TRAMO, and with RSA=4 unless a model is given."""
    automatic = {} if MODEL_NAMES & given.keys() else {"rsa": DEFAULT_RSA}
    return Settings({**automatic, **given, "seats": given.get("seats") or 2}, release)


def only_for_programs(given: Mapping[str, Any], *others: str) -> list[str]:
    """Warnings about parameters that steer only the originals' files."""
    return [
        f"{name.upper()} has no effect here: only the commands tramo and seats use it."
        for name in (*ONLY_FOR_PROGRAMS, *others)
        if name in given
    ]


@lru_cache(maxsize=1024)
def _cached(items: tuple[tuple[str, Any], ...], frequency: int, size: int) -> tuple[Spec, tuple[str, ...]]:
    settings = both_programs(dict(items))
    spec = followed_by_seats(tramo_spec(settings, frequency, size), settings, frequency)
    return spec, (*settings.warnings(), *only_for_programs(settings.given, "units"))


def _hashable(value: object) -> object:
    return tuple(value) if isinstance(value, Iterable) and not isinstance(value, str) else value


def keyword_spec(keywords: Mapping[str, Any], frequency: int, size: int) -> tuple[Spec, tuple[str, ...]]:
    """The specification, and the warnings about it."""
    return _cached(tuple((name, _hashable(value)) for name, value in keywords.items()), frequency, size)
