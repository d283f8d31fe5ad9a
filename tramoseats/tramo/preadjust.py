"""TRAMO from end to end."""

from tramoseats.base.errors import InputError
from tramoseats.spec.handover import EXTRA_FORECASTS
from tramoseats.spec.regression import Outlier, UserVariable
from tramoseats.spec.series import Series
from tramoseats.spec.tramo import ForecastSpec, Identification, OutlierSearch, TramoSpec
from tramoseats.tramo.early_years import crowded_start, without_start
from tramoseats.tramo.effects import all_variables, effects, interpolations
from tramoseats.tramo.feasibility import check_series
from tramoseats.tramo.forecasts import Forecaster
from tramoseats.tramo.oddities import oddities
from tramoseats.tramo.problem import Fitted, Journal, Problem
from tramoseats.tramo.result import Preadjustment
from tramoseats.tramo.selection import Selection, allows_logs, select
from tramoseats.tramo.variables import calendar_variables, preset_outliers, user_variables

REGRESSOR_CRITICAL_VALUE = 3.5


def _extended(variable: UserVariable, series: Series, length: int) -> UserVariable:
    """With automatic forecasts up to this length."""
    spec = TramoSpec(
        transform="test",
        outlier_search=OutlierSearch(REGRESSOR_CRITICAL_VALUE),
        identification=Identification(),
        forecast=ForecastSpec(horizon=length - len(variable.values)),
    )
    try:
        result = preadjust(series.with_values(variable.values), spec)
    except InputError as error:
        raise InputError(f"the regressor {variable.name} cannot be forecast: {error}") from None
    return variable._replace(values=result.extended_levels)


def _with_long_regressors(series: Series, spec: TramoSpec, needed: int, journal: Journal) -> TramoSpec:
    if not spec.regressors:
        return spec
    regressors = list(spec.regressors)
    for index, variable in enumerate(regressors):
        if isinstance(variable, UserVariable) and len(variable.values) < needed:
            shortfall = f"regressor {variable.name} has {len(variable.values)} values and {needed} are needed"
            if variable.extend:
                regressors[index] = _extended(variable, series, needed)
                journal.warn(f"The {shortfall}: the rest are forecast.")
            else:
                journal.warn(f"The {shortfall} (observations and forecasts): the rest are taken as zeros.")
    return spec._replace(regressors=tuple(regressors))


def _sample(whole: Series, withheld: int) -> Series:
    """What the model is estimated from."""
    if withheld >= len(whole) > 0:
        raise InputError(f"{withheld} observations cannot be withheld from a series of {len(whole)}")
    if withheld:
        series = whole.span(0, len(whole) - withheld)
    else:
        series = whole
    check_series(series)
    return series


def _with_possible_transform(whole: Series, spec: TramoSpec, journal: Journal) -> TramoSpec:
    """Levels, if logs cannot be taken. The log test looks at the sample itself, but not at what is withheld."""
    left_to_the_test = spec.transform == "test" and not spec.forecast.withheld
    if left_to_the_test or allows_logs(whole, spec, journal):
        return spec
    return spec._replace(transform="level")


def _selected(series: Series, spec: TramoSpec, length: int, journal: Journal) -> Selection:
    """The model and its regressors, which have this length."""
    variables = [
        *user_variables(series, spec, length),
        *calendar_variables(spec.calendar, series.start, series.frequency, length),
        *preset_outliers(series, spec, length),
    ]
    problem = Problem(series, spec, spec.transform == "log", length, journal)
    selection = select(problem, variables)
    if dropped := crowded_start(problem, selection.fitted.design.detected):
        journal.warn(f"The first {dropped} observations hold too many outliers, and are left out.")
        return select(*without_start(problem, variables, dropped))
    return selection


def _late_outliers(problem: Problem, fitted: Fitted, critical_value: float) -> tuple[tuple[Outlier, float], ...]:
    search = problem.spec.outlier_search
    if search is None or not search.warn_beyond_stop:
        return ()
    from tramoseats.tramo.automatic.outliers import late_outliers

    return late_outliers(problem, search, fitted, critical_value)


def preadjust(whole: Series, spec: TramoSpec) -> Preadjustment:
    journal = Journal()
    plan = spec.forecast
    series = _sample(whole, plan.withheld)
    horizon = max(plan.horizon, plan.withheld)
    reach = horizon + EXTRA_FORECASTS
    spec = _with_long_regressors(series, spec, len(series) + horizon, journal)
    spec = _with_possible_transform(whole, spec, journal)

    problem, fitted, critical_value = _selected(series, spec, len(series) + reach, journal)
    for oddity in oddities(problem, fitted):
        journal.warn(oddity)
    late = _late_outliers(problem, fitted, critical_value)
    for (position, kind), t in late:
        journal.warn(f"Observation {position + 1} looks like an outlier ({kind}, t = {t:.2f}); it is not corrected.")

    variables = all_variables(problem, fitted)
    forecaster = Forecaster(problem, fitted, variables)
    earlier_origin = problem.size - plan.origin_lag
    return Preadjustment(
        series=problem.series,
        spec=spec,
        log=problem.log,
        fit=fitted.fit,
        interpolated=problem.interpolated(fitted.fit),
        interpolations=interpolations(problem, fitted),
        effects=effects(fitted, variables),
        forecast=forecaster.forecast(problem.size, reach),
        earlier_forecast=forecaster.forecast(earlier_origin, plan.origin_lag) if plan.origin_lag else None,
        backcast=forecaster.backcast(plan.backcasts) if plan.backcasts else None,
        holdout=forecaster.holdout(whole.values[len(series) :]) if plan.withheld else None,
        late_outliers=late,
        dropped=problem.dropped,
        critical_value=critical_value if spec.outlier_search else None,
        journal=tuple(journal.entries),
        warnings=tuple(journal.warnings),
        too_short=journal.too_short,
    )
