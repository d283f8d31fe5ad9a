"""The closing sections of TRAMO's report: the linearised series, the effects and the forecasts."""

import numpy as np

from tramoseats.decks.fortran import fixed, general, general_table
from tramoseats.original.blocks import heading, numbered_date, year_table
from tramoseats.original.tramo.table import in_percent
from tramoseats.original.tramo.tests import friedman
from tramoseats.parameters.regression_lists import MISSING
from tramoseats.spec.series import Array
from tramoseats.tramo.assessment import Assessment
from tramoseats.tramo.result import Forecast, Preadjustment


def linear_series(tests: Assessment) -> str:
    result, seasonal, size = tests.result, tests.linearized_seasonality, len(tests.result.series)
    table = year_table("Tramo", result.series, result.to_levels(result.linearized[:size]))
    text = f"\n\n LINEAR SERIES\n\n{table}" if result.effects else ""
    text += f"""

  AUTOCORRELATION FUNCTION TEST FOR SEASONALITY IN LINEARIZEDSERIES QS ={fixed(seasonal.qs.statistic, 9, 2)}\
  ASIMPTOTICALLY DISTRIBUTED AS CHI-SQUARE(2)
    p-value={seasonal.qs.p_value:7.4f}
{friedman("SEASONALITY IN LINEARIZED SERIES", seasonal.friedman, tests.frequency)}"""
    for title, effects in (
        ("OUTLIER", result.effects_of("outlier")),
        ("TRADING DAY - EASTER - LEAP YEAR", result.effects_of("trading_day", "month_length", "easter")),
        ("REGRESSION", result.effects_of("user", "fixed_seasonal")),
    ):
        if effects:
            table = year_table("Tramo", result.series, in_percent(result, effects)[:size])
            text += f"\n\nTOTAL {title} EFFECT{' FACTORS' * result.log}\n\n{table}"
    return text


def _dated(result: Preadjustment, first: int, columns: list[Array]) -> str:
    starts = [numbered_date(result.series, at) for at in range(first, first + len(columns[0]))]
    return general_table(columns, [18], 6, starts)


def _forecast_table(result: Preadjustment, name: str, forecast: Forecast | None, count: int) -> str:
    if forecast is None or not count:
        return ""
    columns = [forecast.transformed, forecast.transformed_se] * result.log + [forecast.levels, forecast.levels_se]
    scales = (
        f"{'':24}(SERIES IN LOGS){'':21}(SERIES IN LEVELS){'':7}" if result.log else f"{'':24}{'(SERIES IN LEVELS)':32}"
    )
    text = (
        f" \n \n \n {name} FUNCTION OF ORIGINAL SERIES: \n  \nORIGIN:{forecast.first:4} PERIODS AHEAD:{count:3}\n  \n"
    )
    text += f" OBS    DATE    {'     FORECAST          STD ERROR   ' * 2 if result.log else '     FORECAST          STD ERROR'}\n{scales}\n"
    lines = _dated(result, forecast.first, [column[:count] for column in columns]).splitlines()
    flag = "  DEPENDS ON A VALUE THAT IS NOT ESTIMABLE"
    return text + "".join([f"{line}{flag * (step in forecast.inestimable)}\n" for step, line in enumerate(lines)])


def _holdout(result: Preadjustment) -> str:
    test, size = result.holdout, len(result.series)
    if test is None:
        return ""
    text = "\n\n ONE-PERIOD-AHEAD FORECASTS OF THE WITHHELD OBSERVATIONS\n"
    text += " OBS    DATE           ACTUAL          FORECAST          STD ERROR\n"
    text += _dated(result, size, [np.nan_to_num(test.actual, nan=MISSING), test.forecasts, test.standard_errors])
    return f"{text}\n OUT-OF-SAMPLE F-TEST: F{test.degrees_of_freedom} = {test.f_statistic:.4f}   p-value={test.p_value:7.4f}\n"


def forecasts(result: Preadjustment) -> str:
    plan = result.spec.forecast
    return (
        _forecast_table(result, "FORECAST", result.earlier_forecast or result.forecast, plan.horizon)
        + _forecast_table(result, "BACKCAST", result.backcast, plan.backcasts)
        + _holdout(result)
    )


def trading_days(result: Preadjustment) -> str:
    """What one more of each day adds. The variables are contrasts, so the days that they leave out get the balance."""
    days = result.effects_of("trading_day")
    if not days:
        return ""
    rows = [(effect.name, effect.coefficient) for effect in days]
    total = sum(effect.coefficient for effect in days)
    rows.append(("Sunday", -total) if len(days) > 1 else ("Weekend days", -2.5 * total))
    table = "".join(f" {name:16}{general(value, 16, 5)}\n" for name, value in rows)
    return f"\n\n{heading('TRADING DAY: EFFECT OF ONE MORE DAY' + ' (LOGS)' * result.log)}{table}"
