"""TRAMO from end to end."""

import numpy as np

from tramoseats.base.errors import InputError
from tramoseats.spec.handover import EXTRA_FORECASTS
from tramoseats.spec.regression import Outlier, UserVariable
from tramoseats.spec.series import Series
from tramoseats.spec.tramo import ForecastSpec, Identification, OutlierSearch, TramoSpec
from tramoseats.tramo.automatic.fitting import is_perfect
from tramoseats.tramo.automatic.outliers import late_outliers, most_outliers
from tramoseats.tramo.effects import all_variables, effects, interpolations
from tramoseats.tramo.feasibility import check_series, minimum_length
from tramoseats.tramo.forecasts import Forecaster
from tramoseats.tramo.problem import Journal, Problem
from tramoseats.tramo.result import Preadjustment
from tramoseats.tramo.selection import Selection, allows_logs, select
from tramoseats.tramo.variables import Variable, calendar_variables, preset_outliers, user_variables

REGRESSOR_CRITICAL_VALUE = 3.5
LEAST_EARLY_OUTLIERS = 2


def _extended(variable: UserVariable, series: Series, length: int) -> UserVariable:
    """With automatic forecasts up to this length."""
    spec = TramoSpec(
        "test",
        outlier_search=OutlierSearch(REGRESSOR_CRITICAL_VALUE),
        identification=Identification(),
        forecast=ForecastSpec(length - len(variable.values)),
    )
    return variable._replace(values=preadjust(series.with_values(variable.values), spec).extended_levels)


def _with_long_regressors(series: Series, spec: TramoSpec, needed: int, journal: Journal) -> TramoSpec:
    regressors = list(spec.regressors)
    for index, variable in enumerate(regressors):
        if isinstance(variable, UserVariable) and len(variable.values) < needed:
            shortfall = f"regressor {variable.name} has {len(variable.values)} values and {needed} are needed"
            if variable.extend:
                regressors[index] = _extended(variable, series, needed)
                journal.warn(f"The {shortfall}: the rest are forecast.")
            else:
                journal.warn(f"The {shortfall} (observations and forecasts): the rest are taken as zeros.")
    return spec._replace(regressors=tuple(regressors)) if regressors else spec


def _crowded_start(selection: Selection) -> int:
    """The most whole years, from the start, in which outliers are too dense; at most half of the series."""
    problem, search = selection.problem, selection.problem.spec.outlier_search
    if search is None or search.early_density_limit is None:
        return 0
    positions = np.array([outlier.position for outlier in selection.fitted.design.detected])
    longest = min(problem.size // 2, problem.size - minimum_length(problem.period))
    for count in range(longest - longest % problem.period, 0, -problem.period):
        early = positions[positions < count]
        dense = len(early) >= LEAST_EARLY_OUTLIERS and 100 * len(early) > search.early_density_limit * count
        if dense and early.max() >= count - problem.period:
            return count
    return 0


def _without_start(problem: Problem, variables: list[Variable], count: int) -> Selection:
    problem.journal.warn(f"The first {count} observations hold too many outliers, and are left out.")
    later = [
        each._replace(
            values=each.values[count:],
            outlier=each.outlier and Outlier(each.outlier.position - count, each.outlier.kind),
        )
        for each in variables
        if not each.outlier or each.outlier.position >= count
    ]
    series = problem.series.span(count, problem.size)
    return select(Problem(series, problem.spec, problem.log, problem.length - count, problem.journal, count), later)


def _note_oddities(selection: Selection) -> None:
    problem, fitted, _ = selection
    if is_perfect(problem, fitted):
        constant = np.ptp(problem.values) <= problem.resolution
        subject = "The series is constant" if constant else "The model fits the series exactly"
        problem.journal.warn(f"{subject}, so its standard errors and tests mean nothing.")
    elif not fitted.fit.converged:
        problem.journal.warn(f"The estimation had not converged after {fitted.fit.iterations} iterations.")
    if (gaps := fitted.fit.missing) and not gaps.estimable.all():
        free = gaps.missing[~gaps.estimable]
        problem.journal.warn(
            f"The data do not determine the missing observations {', '.join(map(str, free + 1))}:"
            " their interpolations, and the forecasts that depend on them, are arbitrary."
        )
    if len(fitted.design.detected) >= most_outliers(problem.size):
        problem.journal.warn(
            f"The search stopped at its limit of {most_outliers(problem.size)} outliers; there may be more."
        )
    calendar = problem.spec.calendar
    if 12 % problem.period and (calendar.trading_days or calendar.easter or calendar.easter_test):
        problem.journal.warn(f"There are no calendar variables at frequency {problem.period}, so the model has none.")


def preadjust(whole: Series, spec: TramoSpec) -> Preadjustment:
    plan, journal = spec.forecast, Journal()
    if plan.withheld >= len(whole) > 0:
        raise InputError(f"{plan.withheld} observations cannot be withheld from a series of {len(whole)}")
    series = whole.span(0, len(whole) - plan.withheld) if plan.withheld else whole
    check_series(series)
    horizon = max(plan.horizon, plan.withheld)
    spec = _with_long_regressors(series, spec, len(series) + horizon, journal)
    reach = horizon + EXTRA_FORECASTS
    length = len(series) + reach
    variables = [
        *user_variables(series, spec, length),
        *calendar_variables(spec.calendar, series.start, series.frequency, length),
        *preset_outliers(series, spec, length),
    ]
    if (
        (plan.withheld or spec.transform == "log")
        and spec.transform != "level"
        and not allows_logs(whole, spec, journal)
    ):
        spec = spec._replace(transform="level")
    first = Problem(series, spec, spec.transform == "log", length, journal)
    selection = select(first, variables)
    if dropped := _crowded_start(selection):
        selection = _without_start(first, variables, dropped)
    _note_oddities(selection)
    problem, fitted, critical_value = selection
    columns = all_variables(problem, fitted)
    forecaster, filled = Forecaster(problem, fitted, columns), interpolations(problem, fitted)
    interpolated = problem.values.copy()
    for interpolation in filled:
        interpolated[interpolation.position] = interpolation.value
    late = late_outliers(problem, fitted, critical_value)
    for (position, kind), t in late:
        journal.warn(f"Observation {position + 1} looks like an outlier ({kind}, t = {t:.2f}); it is not corrected.")
    return Preadjustment(
        problem.series,
        spec,
        problem.log,
        fitted.fit,
        interpolated,
        filled,
        effects(fitted, columns),
        forecaster.forecast(problem.size, reach),
        forecaster.forecast(problem.size - plan.origin_lag, plan.origin_lag) if plan.origin_lag else None,
        forecaster.backcast(plan.backcasts) if plan.backcasts else None,
        forecaster.holdout(whole.values[len(series) :]) if plan.withheld else None,
        late,
        dropped,
        critical_value if spec.outlier_search else None,
        tuple(journal.decisions),
        tuple(journal.warnings),
        journal.too_short,
    )
