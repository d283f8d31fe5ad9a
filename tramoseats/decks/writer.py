"""Decks from series and parameters."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from tramoseats.parameters.job import Job
from tramoseats.parameters.regression_lists import MISSING, RegressionList


def _namelist(name: str, given: Mapping[str, Any]) -> str:
    items = []
    for key, value in given.items():
        entries = (
            [(f"{key}({index})", each) for index, each in enumerate(value, 1)]
            if isinstance(value, list)
            else [(key, value)]
        )
        items += [f"{label}={each!r}" for label, each in entries if each is not None]
    return f"${name} {' '.join(items)} $END"


def _lists(source: RegressionList) -> list[str]:
    """A file's columns go into the deck itself, a list each."""
    given, kind = source.settings.given, source.settings["iuser"]
    if kind in (1, -1):
        fixed = source.settings["initreg"] or []
        each = source.settings["lags"] + 1
        own = [
            given | {"iuser": 1, "nser": 1, "ilong": len(source.table), "initreg": fixed[i * each :][:each]}
            for i in range(source.count)
        ]
        return [
            line
            for names, column in zip(own, source.table.T.tolist(), strict=True)
            for line in (_namelist("REG", names), *map(repr, column))
        ]
    data = [f"{position + 1} {name}" for position, name in source.outliers] or [
        f"{one:.0f} {other:.0f}" for one, other, *_ in source.table if kind != -2
    ]
    return [_namelist("REG", given), *([source.file] if kind == -2 else data)]


def deck_text(jobs: list[Job]) -> str:
    """With ITER=3 if there are several."""
    lines = []
    for job in jobs:
        series = job.series
        given = {
            name: value for name, value in job.settings.given.items() if name not in ("iter", "firstobs", "lastobs")
        }
        given |= {"mq": series.frequency, "ireg": sum(each.count for each in job.lists)} | (
            {"iter": 3} if len(jobs) > 1 or job.iteration else {}
        )
        lines += [
            " ".join(job.title.split()).lstrip("$&")[:72] or "series",
            f"{len(series)} {series.start.year} {series.start.period} {series.frequency}",
        ]
        lines += [*map(repr, np.nan_to_num(series.values, nan=MISSING).tolist()), _namelist("INPUT", given)]
        lines += [line for each in job.lists for line in _lists(each)]
    return "\n".join(lines) + "\n"
