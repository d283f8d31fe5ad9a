"""The namelist as Python keywords and `--set` options give it."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from tramoseats.parameters.releases import RELEASE_942, RELEASES, Release
from tramoseats.parameters.settings import Settings
from tramoseats.parameters.table import DecompositionGroup, PrintingGroup

MODEL_NAMES = {"rsa", "p", "d", "q", "bp", "bd", "bq", "init", "phi", "bphi", "th", "bth", "inic", "idif"}
DEFAULT_RSA = 4
LEAST_FORECASTS = 8
FORECAST_YEARS = 2
ONLY_FOR_PROGRAMS = (*PrintingGroup.parameters, "iter", "terror", "noserie")
# CENTRREGS acts on the regression effects, whichever method follows.
ONLY_FOR_SEATS = (DecompositionGroup.parameters.keys() - {"centrregs"}) | {"epsiv", "ur", "crmean"}


def _with_a_model(given: Mapping[str, Any]) -> dict[str, Any]:
    """RSA=4, unless a model is given."""
    if MODEL_NAMES & given.keys():
        automatic = {}
    else:
        automatic = {"rsa": DEFAULT_RSA}
    return {**automatic, **given}


@lru_cache(typed=True)
def _shared_settings(release: str, /, **values: float) -> Settings:
    """A loop over series repeats its keywords, and what follows from them is then found at once."""
    return Settings(values, RELEASES[release])


def both_programs(given: Mapping[str, Any], release: Release = RELEASE_942) -> Settings:
    """With SEATS following TRAMO."""
    values = _with_a_model(given) | {"seats": given.get("seats") or 2}
    if all(type(value) in (int, float) for value in values.values()):
        return _shared_settings(release.name, **values)
    return Settings(values, release)


def tramo_alone(given: Mapping[str, Any], frequency: int) -> Settings:
    """By default its forecasts are those that SEATS would get: as many, and medians if the model is in logs."""
    forecasts = {"logn": 0, "npred": max(FORECAST_YEARS * frequency, LEAST_FORECASTS)}
    return Settings(forecasts | _with_a_model(given) | {"seats": 0}, RELEASE_942)


def seats_parameters(given: Mapping[str, Any]) -> list[str]:
    """Those that only SEATS uses. SEATS=1 is one: it has SEATS estimate the model again."""
    return [name for name, value in given.items() if name in ONLY_FOR_SEATS or (name, value) == ("seats", 1)]


def only_for_programs(given: Mapping[str, Any], *others: str) -> list[str]:
    """Warnings about parameters that steer only the originals' files."""
    return [
        f"{name.upper()} has no effect here: only the commands tramo and seats use it."
        for name in (*ONLY_FOR_PROGRAMS, *others)
        if name in given
    ]
