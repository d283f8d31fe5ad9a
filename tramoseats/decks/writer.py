"""Decks from jobs."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from tramoseats.parameters.job import Job
from tramoseats.parameters.regression_lists import MISSING, ListKind
from tramoseats.spec.regression import FixedSeasonality, Intervention, PresetOutlier, Ramp, Regressor, UserVariable
from tramoseats.spec.series import Array

LONGEST_TITLE = 72
# A job's series is already cut to its span, and the deck has an ITER of its own.
NOT_WRITTEN = ("iter", "firstobs", "lastobs")
EACH_WITH_ITS_MODEL = 3  # ITER


def _namelist(group: str, given: Mapping[str, Any]) -> str:
    assignments: dict[str, Any] = {}
    for name, value in given.items():
        if isinstance(value, list):
            assignments |= {f"{name}({index})": entry for index, entry in enumerate(value, 1)}
        else:
            assignments[name] = value
    pairs = [f"{name}={value!r}" for name, value in assignments.items() if value is not None]
    return f"${group} {' '.join(pairs)} $END"


def _values(values: Array) -> list[str]:
    return [repr(value) for value in np.nan_to_num(values, nan=MISSING).tolist()]


def _regression_list(regressor: Regressor) -> list[str]:
    """Each variable gets a list of its own, with its data in the deck. What is 0 by default is left out."""
    if isinstance(regressor, FixedSeasonality):
        return [_namelist("REG", {"iuser": int(ListKind.FIXED_SEASONALITY)})]
    given: dict[str, Any]
    match regressor:
        case UserVariable():
            kind, data = ListKind.VALUES, _values(regressor.values)
            given = {"ilong": len(data), "predreg": int(regressor.extend) or None}
        case Intervention():
            kind, data = ListKind.INTERVENTION, [f"{first + 1} {length}" for first, length in regressor.runs]
            given = {
                "iseq": len(data),
                "delta": regressor.decay or None,
                "deltas": regressor.seasonal_decay or None,
                "id1ds": int(regressor.integrated) or None,
            }
        case Ramp():
            kind, data = ListKind.RAMPS, [f"{regressor.first + 1} {regressor.last + 1}"]
            given = {"nser": 1}
        case PresetOutlier(outlier=outlier):
            kind, data = ListKind.OUTLIERS, [f"{outlier.position + 1} {outlier.kind}"]
            given = {"nser": 1}
    if not isinstance(regressor, PresetOutlier):
        given["regeff"] = int(regressor.allocation)
    return [_namelist("REG", {"iuser": int(kind), **given, "initreg": [regressor.coefficient]}), *data]


def _holidays_list(job: Job) -> list[str]:
    """Holidays can only stand in a file, so the deck names the one that they came from."""
    (source,) = (each for each in job.lists if each.kind is ListKind.HOLIDAYS)
    given = dict(source.settings.given)
    if source.settings.nyear is None and job.settings.firstobs > 1:
        given["nyear"], given["nperiod"] = job.series.date(1 - job.settings.firstobs)
    return [_namelist("REG", given), source.file]


def _job_lines(job: Job, batch: bool) -> Iterator[str]:
    series, regressors, holidays = job.series, job.regression.regressors, job.regression.holidays
    given = {name: value for name, value in job.settings.given.items() if name not in NOT_WRITTEN}
    given["mq"] = series.frequency
    given["ireg"] = len(regressors) + (0 if holidays is None else holidays.shape[1])
    if batch:
        given["iter"] = EACH_WITH_ITS_MODEL
    yield " ".join(job.title.split()).lstrip("$&")[:LONGEST_TITLE] or "series"
    yield f"{len(series)} {series.start.year} {series.start.period} {series.frequency}"
    yield from _values(series.values)
    yield _namelist("INPUT", given)
    for regressor in regressors:
        yield from _regression_list(regressor)
    if holidays is not None:
        yield from _holidays_list(job)


def deck_text(jobs: list[Job]) -> str:
    """With ITER=3 if there are several, or if they come from a batch."""
    batch = len(jobs) > 1 or any(job.iteration for job in jobs)
    return "".join(f"{line}\n" for job in jobs for line in _job_lines(job, batch))
