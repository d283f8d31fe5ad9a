"""A saved model applied to updated data, and the revisions that result."""

from typing import Any, Literal, TypeAlias, cast

import numpy as np

from tramoseats.adjustment.facts import component, date_label
from tramoseats.adjustment.run import Adjustment
from tramoseats.adjustment.saved import SavedModel
from tramoseats.base.errors import InputError
from tramoseats.parameters.job import Job
from tramoseats.parameters.regression_lists import RegressionList
from tramoseats.parameters.settings import FIXING_FLAGS, Settings
from tramoseats.parameters.table import RegSettings
from tramoseats.spec.model import Orders
from tramoseats.spec.regression import Outlier, OutlierKind
from tramoseats.spec.series import Date

Policy: TypeAlias = Literal["fixed", "coefficients", "last-outliers", "outliers", "all"]
# As the automatic procedure's own estimate, so that unchanged data give unchanged results.
TOLERANCE = 1e-8


def _imposed(saved: SavedModel, settings: Settings, fixed: bool) -> dict[str, Any]:
    given: dict[str, Any] = dict(zip(Orders._fields, saved.orders, strict=True))
    given |= dict(zip(FIXING_FLAGS, saved.arma, strict=True))
    given |= {
        "rsa": 0,
        "inic": 0,
        "idif": 0,
        "lam": int(not saved.log),
        "imean": int(saved.mean is not None),
        "init": 2 if fixed else 1,
    }
    given |= {"itrad": len(saved.trading_days), "ieast": 0 if saved.easter is None else max(settings["ieast"], 1)}
    given |= {
        "noadmiss": settings["noadmiss"],
        "tol": TOLERANCE,
        "calendar": settings["calendar"] if saved.trading_days else None,
    }
    return given | (
        {"initmu": saved.mean, "inittd": saved.trading_days or None, "initee": saved.easter} if fixed else {}
    )


def _with_fixed_coefficients(lists: list[RegressionList], saved: SavedModel) -> list[RegressionList]:
    fixed, used = [], 0
    for each in lists:
        count = 0 if each.settings["iuser"] in (-2, 4) else each.count * (each.settings["lags"] + 1)
        values = [saved.regressors.get(f"Reg {used + index + 1}") for index in range(count)]
        fixed.append(each._replace(settings=each.settings.with_values(initreg=values)))
        used += count
    return fixed


def refreshed(job: Job, saved: SavedModel, policy: Policy) -> Job:
    """The job with as much of the saved model as the policy keeps."""
    series, release = job.series, job.settings.release
    if series.frequency != saved.frequency:
        raise InputError(f"its saved model has frequency {saved.frequency}, not {series.frequency}")
    if release.name != saved.release:
        raise InputError(f"its model was saved under release {saved.release}; add --release {saved.release}")
    if policy == "all":
        return job
    fixed, first_open = policy == "fixed", len(series)
    if policy != "fixed" and policy != "coefficients":
        end = series.position(Date(*saved.start)) + len(saved.adjusted)
        first_open = 0 if policy == "outliers" else max(min(end, len(series)) - series.frequency, 0)
    dated = [(series.position(Date(each.year, each.period)), each) for each in saved.outliers]
    kept = [
        (position, each) for position, each in dated if 0 <= position < (first_open if each.detected else len(series))
    ]
    skipped = job.settings["firstobs"] - 1
    lists = [
        each
        for each in job.lists
        if each.settings["iuser"] != 2 and (saved.trading_days or each.settings["iuser"] != -2)
    ]
    lists = _with_fixed_coefficients(lists, saved) if fixed else lists
    if kept:
        names = {"iuser": 2, "nser": len(kept), "initreg": [each.size for _, each in kept] if fixed else None}
        outliers = tuple(Outlier(position + skipped, cast(OutlierKind, each.kind)) for position, each in kept)
        lists.append(RegressionList(RegSettings(names, release), outliers=outliers))
    search = {"iatip": 1, "int1": first_open + 1} if first_open < len(series) else {"iatip": 0}
    return job._replace(
        settings=job.settings.with_values(**_imposed(saved, job.settings, fixed), **search), lists=tuple(lists)
    )


def revisions(saved: SavedModel, adjustment: Adjustment) -> dict[str, float | str]:
    """Of the adjusted series over the dates that both runs have, in per cent of its average size."""
    series = adjustment.tramo.series
    offset = series.position(Date(*saved.start))
    common = np.arange(max(offset, 0), min(offset + len(saved.adjusted), len(series)))
    if not len(common):
        return {}
    old = np.array(saved.adjusted)[common - offset]
    changes = 100 * (component(adjustment, "adjusted")[common] - old) / (np.abs(old).mean() or 1.0)
    largest = int(np.abs(changes).argmax())
    return {
        "revision_mean_abs": float(np.abs(changes).mean()),
        "revision_largest": float(changes[largest]),
        "revision_largest_date": date_label(series, int(common[largest])),
        "revision_last": float(changes[-1]),
    }
