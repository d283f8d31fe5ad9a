"""From a user's options to a job's regressors. Whatever has dates is matched to the series by them."""

from collections.abc import Callable, Iterator, Mapping
from typing import TypeAlias

import numpy as np

from tramoseats.base.errors import InputError
from tramoseats.parameters.dates import dates_in_words, might_mean_a_period, position_of
from tramoseats.parameters.job import Job, from_position
from tramoseats.parameters.options import Event, GivenOutlier, Options
from tramoseats.parameters.specification import forecast_spec
from tramoseats.spec.regression import (
    Allocation,
    FixedSeasonality,
    Intervention,
    Outlier,
    PresetOutlier,
    Ramp,
    Regressor,
    UserVariable,
)
from tramoseats.spec.series import Array, Series

# A bare array starts with the series. An error stands for a table's column that could not be read.
Variables: TypeAlias = Mapping[str, Series | Array | InputError]


def _reaches(event: GivenOutlier | Event, series: Series) -> bool:
    """Whether it has an effect at any of the series' dates."""
    if isinstance(event, GivenOutlier):
        return 0 <= position_of(event.when, series) < len(series)
    lasts_into_it = position_of(event.last, series) >= 0 or bool(event.delta or event.deltas or event.id1ds)
    return position_of(event.first, series) < len(series) and lasts_into_it


def reaches_any(event: GivenOutlier | Event, batch: list[Series]) -> bool:
    def reaches(series: Series) -> bool:
        try:
            return _reaches(event, series)
        except InputError:  # a date of another frequency
            return False

    return any(map(reaches, batch))


def _described(event: GivenOutlier | Event) -> str:
    if isinstance(event, GivenOutlier):
        return f"the {event.kind} at {event.when}"
    return f"the ramp or intervention from {event.first} to {event.last}"


def without_foreign_dates(
    options: Options, series: Series, is_excused: Callable[[GivenOutlier | Event], bool]
) -> tuple[Options, list[str]]:
    """Without the excused outliers, ramps and interventions that lie outside the series, and a note on each."""
    events: list[GivenOutlier | Event] = [*options.outliers, *options.ramps, *options.interventions]
    foreign = [event for event in events if not _reaches(event, series) and is_excused(event)]
    kept = options._replace(
        outliers=tuple(each for each in options.outliers if each not in foreign),
        ramps=tuple(each for each in options.ramps if each not in foreign),
        interventions=tuple(each for each in options.interventions if each not in foreign),
    )
    return kept, [f"The series does not reach {_described(event)}, which is left out." for event in foreign]


def _check_reaches(event: GivenOutlier | Event, series: Series) -> None:
    if not _reaches(event, series):
        span = f"{series.label(0)} to {series.label(len(series) - 1)}"
        raise InputError(f"{_described(event)} is outside the series, which runs from {span}; correct its date")


def _dated_outliers(outliers: tuple[GivenOutlier, ...], series: Series) -> tuple[GivenOutlier, ...]:
    """Each once, under the series' own name for its date."""
    for outlier in outliers:
        is_future_position = isinstance(outlier.when, int) and outlier.when > len(series)
        if not is_future_position:  # which TRAMO judges, as it does a deck's
            _check_reaches(outlier, series)
    dated = [each._replace(when=series.label(position_of(each.when, series))) for each in outliers]
    return tuple(dict.fromkeys(dated))


def _dated_events(events: tuple[Event, ...], series: Series, kind: str) -> tuple[Event, ...]:
    """Named, and with the series' own names for their dates. Of two with one name, the later counts."""
    by_name = {}
    for event in events:
        first, last = position_of(event.first, series), position_of(event.last, series)
        if last < first:
            raise InputError(f"{_described(event)} ends before it begins; give its first and its last date")
        _check_reaches(event, series)
        name = event.name or f"{kind} {dates_in_words(series, list(range(first, last + 1)))}"
        by_name[name] = event._replace(first=series.label(first), last=series.label(last), name=name)
    return tuple(by_name.values())


def _allocations(options: Options) -> dict[str, Allocation]:
    """One REGEFF for all leaves the ramps in the trend."""
    variables = [*(options.regressors or ()), *(event.name for event in options.interventions)]
    if isinstance(options.regeff, Allocation):
        for_all = options.regeff
    else:
        for_all = Allocation.SEPARATE
    allocations = dict.fromkeys(variables, for_all) | {ramp.name: Allocation.TREND for ramp in options.ramps}
    if isinstance(options.regeff, dict):
        by_name = options.regeff
    else:
        by_name = {}
    return {name: by_name.get(name, allocation) for name, allocation in allocations.items()}


def _aligned(name: str, variable: Series, series: Series, needed: int, may_end_early: bool) -> Array:
    """From the series' first date for as long as the variable has values."""
    if variable.frequency != series.frequency:
        raise InputError(
            f"the regressor {name} has {variable.frequency} value(s) a year and the series {series.frequency};"
            " give both at one frequency"
        )
    rows = variable.position(series.start) + np.arange(max(needed, series.position(variable.date(len(variable)))))
    inside = (rows >= 0) & (rows < len(variable))
    values = np.full(len(rows), np.nan)
    values[inside] = variable.values[rows[inside]]

    missing = np.flatnonzero(np.isnan(values)).tolist()
    known = missing[0] if missing else len(values)
    only_ends_early = known > 0 and np.isnan(values[known:]).all()
    if known < needed and not (only_ends_early and may_end_early):
        dates = dates_in_words(series, [position for position in missing if position < needed])
        remedy = "fill those in"
        if only_ends_early:
            remedy = "extend it, or set predreg=1 to have it forecast"
        raise InputError(f"the regressor {name} lacks {dates}, which the series and its forecasts need; {remedy}")
    return values[:known]


def _values(name: str, variables: Variables, job: Job, may_end_early: bool) -> Array:
    if name not in variables:
        raise InputError(f"there is no regressor {name}; those given are: {', '.join(variables) or 'none'}")
    variable = variables[name]
    if isinstance(variable, InputError):
        raise InputError(f"the regressor {name} cannot be read: {variable}")
    if not isinstance(variable, Series):
        return variable
    forecasts = forecast_spec(job.settings, job.series.frequency)
    needed = len(job.series) - forecasts.withheld + forecasts.horizon
    return _aligned(name, variable, job.series, needed, may_end_early)


def _intervention(event: Event, series: Series, allocation: Allocation) -> Regressor:
    first, last = position_of(event.first, series), position_of(event.last, series)
    lead = max(-first, 0)  # periods by which it begins before the series
    intervention = Intervention(
        name=event.name,
        runs=((first + lead, last - first + 1),),
        decay=event.delta,
        seasonal_decay=event.deltas,
        integrated=event.id1ds,
        allocation=allocation,
    )
    return from_position(intervention, lead, series)


def _regressors(job: Job, options: Options, variables: Variables) -> Iterator[Regressor]:
    series, allocations, extend = job.series, _allocations(options), bool(options.predreg)
    for name in options.regressors or ():
        yield UserVariable(name, _values(name, variables, job, extend), allocations[name], extend=extend)
    for event in options.interventions:
        yield _intervention(event, series, allocations[event.name])
    for ramp in options.ramps:
        first, last = position_of(ramp.first, series), position_of(ramp.last, series)
        yield Ramp(ramp.name, first=first, last=last, allocation=allocations[ramp.name])
    in_deck = {each.outlier for each in job.regression.regressors if isinstance(each, PresetOutlier)}
    for given in options.outliers:
        outlier = Outlier(position_of(given.when, series), given.kind)
        if outlier not in in_deck:
            yield PresetOutlier(outlier)


def _check_names_differ(regressors: tuple[Regressor, ...]) -> None:
    names = [each.name for each in regressors if not isinstance(each, PresetOutlier | FixedSeasonality)]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"two regressors are named {name}; rename one")


def _doubtful_dates(options: Options, series: Series) -> list[str]:
    dates = [outlier.when for outlier in options.outliers]
    dates += [when for event in (*options.ramps, *options.interventions) for when in (event.first, event.last)]
    return [
        f"{when} is read as a month, and so stands for {series.label(position_of(when, series))}."
        for when in dict.fromkeys(dates)
        if might_mean_a_period(when, series)
    ]


def with_regressors(job: Job, given: Options, variables: Variables) -> Job:
    """The job with these options' regressors after its own. It keeps the options by date, for its saved model."""
    series = job.series
    options = given._replace(
        outliers=_dated_outliers(given.outliers, series),
        ramps=_dated_events(given.ramps, series, "Ramp"),
        interventions=_dated_events(given.interventions, series, "Intervention"),
    )
    regressors = (*job.regression.regressors, *_regressors(job, options, variables))
    _check_names_differ(regressors)
    return job._replace(
        regression=job.regression._replace(regressors=regressors),
        given_options=options._replace(regeff=_allocations(options) or None),
        notes=(*job.notes, *_doubtful_dates(given, series)),
    )


def check_allocated_names(options: Options, known: set[str]) -> None:
    """`regeff` by name may name the known variables, and the ramps and interventions that have a name."""
    if isinstance(options.regeff, dict):
        names = known | {event.name for event in (*options.ramps, *options.interventions) if event.name}
        if unknown := options.regeff.keys() - names:
            raise InputError(
                f"regeff names {min(unknown)}, but the regressors are: {', '.join(sorted(names)) or 'none'}"
            )
