"""A saved model applied to updated data, and the revisions that result."""

from typing import Any, Literal, TypeAlias, get_args

import numpy as np

from tramoseats.adjustment.facts import observed
from tramoseats.adjustment.run import Adjustment
from tramoseats.adjustment.saved import SavedModel
from tramoseats.base.errors import InputError
from tramoseats.parameters.job import Job
from tramoseats.parameters.settings import Settings
from tramoseats.parameters.specification import critical_value
from tramoseats.spec.model import Orders
from tramoseats.spec.regression import FixedSeasonality, Outlier, PresetOutlier, Regressor
from tramoseats.spec.series import Date, Series

# What is done anew: nothing; the coefficients; also the search for outliers in the last year, or in all; everything.
Policy: TypeAlias = Literal["fixed", "coefficients", "last-outliers", "outliers", "all"]
TOLERANCE = 1e-8  # reaches the maximum, as the automatic procedure's own estimate does
MODEL_PARAMETERS = ("lam", *Orders._fields, "imean", "itrad", "ieast", "calendar")  # the saved model settles them


def checked_policy(given: Any) -> Policy:
    policies: tuple[Policy, ...] = get_args(Policy)
    if given not in policies:
        raise InputError(f"there is no refresh policy {given!r}; use one of {', '.join(policies)}")
    return policies[policies.index(given)]


def refreshed(job: Job, saved: SavedModel, policy: Policy) -> Job:
    """The job with as much of the saved model as the policy keeps."""
    check_fits(job, saved)
    if policy == "all":
        return job
    job = _without_dropped_years(job, saved)
    fixed = policy == "fixed"
    first_searched = _first_searched(job.series, saved, policy)
    settings = _with_saved_model(job.settings, saved, fixed)
    if first_searched < len(job.series):
        # VA's default may hang on RSA, which is now 0.
        limit = critical_value(job.settings, len(job.series))
        settings = settings.with_values(iatip=1, int1=max(first_searched + 1, settings.int1), va=limit, dva=None)
    regression = job.regression._replace(
        regressors=(*_variables(job, saved, fixed), *_outliers(job, saved, fixed, first_searched)),
        holidays=job.regression.holidays if saved.trading_days else None,
    )
    notes = (*job.notes, *_overruled(job.settings, settings, saved), *_lost_regressors(job, saved))
    return job._replace(settings=settings.without_dormant(), regression=regression, notes=notes)


def check_fits(job: Job, saved: SavedModel) -> None:
    if job.series.frequency != saved.frequency:
        raise InputError(f"its saved model has frequency {saved.frequency}, not {job.series.frequency}")
    if job.settings.release.name != saved.release:
        raise InputError(f"its model was saved under release {saved.release}; add --release {saved.release}")
    if job.settings.kunits != saved.parameters.get("kunits", 0):
        raise InputError("UNITS scales it otherwise than when its model was saved; choose a model afresh")


def _without_dropped_years(job: Job, saved: SavedModel) -> Job:
    """The model does not hold for first years that DENSOUT left out, and has none of their outliers."""
    first = job.series.position(Date(*saved.start))
    if not (job.settings.densout and 0 < first < len(job.series)):
        return job
    note = f"The first {first} observations are left out, as they were when the model was saved."
    return job.span(first, len(job.series)).with_notes(note)


def _first_searched(series: Series, saved: SavedModel, policy: Policy) -> int:
    """The position from which outliers are searched for anew; the series' length if nowhere."""
    if policy == "outliers":
        return 0
    if policy == "last-outliers":
        saved_end = series.position(Date(*saved.start)) + len(saved.adjusted)
        return max(min(saved_end, len(series)) - series.frequency, 0)
    return len(series)


def _with_saved_model(settings: Settings, saved: SavedModel, fixed: bool) -> Settings:
    """With no test or search. What RSA implied for SEATS stays."""
    imposed = settings.with_values(
        **Orders(*saved.orders)._asdict(),
        **_arma_estimation(settings, saved, fixed),
        rsa=0,
        inic=-1 if settings.seats_selects_model else 0,
        idif=0,
        iatip=0,
        lam=0 if saved.log else 1,
        imean=0 if saved.mean is None else 1,
        itrad=len(saved.trading_days),
        calendar=settings.calendar if saved.trading_days and settings.calendar else None,
        ieast=0 if saved.easter is None else max(settings.ieast, 1),
        noadmiss=settings.noadmiss,
    )
    if not fixed:
        return imposed
    return imposed.with_values(rg=None, initmu=saved.mean, inittd=saved.trading_days or None, initee=saved.easter)


def _arma_estimation(settings: Settings, saved: SavedModel, fixed: bool) -> dict[str, Any]:
    """The coefficients are estimated as they were before, so that unchanged data give unchanged results."""
    factors = settings.arma_factors
    coefficients = {factor.name: values for factor, values in zip(factors, saved.arma, strict=True)}
    if fixed:
        return coefficients | {"init": 2}
    from_saved = coefficients | {"init": 1, "tol": TOLERANCE}
    if settings.identifies_arma_orders:  # which left the user's coefficients unused
        unfixed = dict.fromkeys(factor.fixed_by for factor in factors)
        afresh = dict.fromkeys(coefficients) | {"init": 0}
        return unfixed | (afresh if settings.release.ends_with_short_iteration else from_saved)
    # The original's iteration stops short of the maximum, at a point that depends on its start.
    return from_saved if settings.init == 2 else {}


def _variables(job: Job, saved: SavedModel, fixed: bool) -> list[Regressor]:
    """The job's regressors but its outliers. One that the saved model lacks is estimated."""
    variables: list[Regressor] = []
    for regressor in job.regression.regressors:
        if isinstance(regressor, PresetOutlier):
            continue
        if fixed and not isinstance(regressor, FixedSeasonality) and regressor.name in saved.regressors:
            regressor = regressor._replace(coefficient=saved.regressors[regressor.name])
        variables.append(regressor)
    return variables


def _outliers(job: Job, saved: SavedModel, fixed: bool, first_searched: int) -> list[PresetOutlier]:
    """The saved ones, but those that the search is to find again; then any that the job adds."""
    given = {each.outlier: each for each in job.regression.regressors if isinstance(each, PresetOutlier)}
    kept = {}
    for each in saved.outliers:
        outlier = Outlier(job.series.position(Date(each.year, each.period)), each.kind)
        stop = first_searched if each.detected else len(job.series)
        if 0 <= outlier.position < stop:
            estimated = given.get(outlier, PresetOutlier(outlier))
            kept[outlier] = PresetOutlier(outlier, each.size) if fixed else estimated
    return [*kept.values(), *(preset for outlier, preset in given.items() if outlier not in kept)]


def _overruled(asked: Settings, imposed: Settings, saved: SavedModel) -> list[str]:
    """Notes on the parameters that are new since the model was saved, and that it overrules."""
    new = [name for name in MODEL_PARAMETERS if asked.given.get(name) not in (None, saved.parameters.get(name))]
    return [
        f"{name.upper()}={asked.given[name]} has no effect while the saved model is kept; use the refresh policy all."
        for name in new
        if getattr(imposed, name) != asked.given[name]
    ]


def _lost_regressors(job: Job, saved: SavedModel) -> list[str]:
    names = {each.name for each in job.regression.regressors if not isinstance(each, PresetOutlier | FixedSeasonality)}
    return [
        f"The saved model has the regressor {name}, which is not given now, so the model goes without it."
        for name in saved.regressors
        if name not in names
    ]


def revisions(saved: SavedModel, adjustment: Adjustment) -> dict[str, float | str]:
    """Of the adjusted series over the dates that both runs have, in per cent of its average size."""
    series = adjustment.tramo.series
    saved_start = series.position(Date(*saved.start))
    common = np.arange(max(saved_start, 0), min(saved_start + len(saved.adjusted), len(series)))
    if not len(common):
        return {}
    old = np.array(saved.adjusted)[common - saved_start]
    new = observed(adjustment, "adjusted")[common]
    changes = 100 * (new - old) / (np.abs(old).mean() or 1.0)
    largest = int(np.abs(changes).argmax())
    return {
        "revision_mean_abs": float(np.abs(changes).mean()),
        "revision_largest": float(changes[largest]),
        "revision_largest_date": series.label(int(common[largest])),
        "revision_last": float(changes[-1]),
    }
