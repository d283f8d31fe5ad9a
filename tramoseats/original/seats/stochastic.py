"""PART 4: the stochastic components in levels, and their forecasts."""

from tramoseats.original.blocks import BLANK, heading
from tramoseats.original.seats.common import Column, YearTables, general_rows, headings, numbered
from tramoseats.seats.assessment import Assessment
from tramoseats.spec.series import Array

NOTE = "    THE SE ARE THOSE OF THE TOTAL ESTIMATION ERROR =\n    REVISION ERROR AND FINAL ESTIMATION ERROR.\n\n"


def _error_table(tables: YearTables, subject: str, errors: Array) -> str:
    return f"\n STANDARD ERROR OF {subject}\n\n{tables.other(errors)}"


def _seasonal(assessment: Assessment, tables: YearTables) -> str:
    table = tables.factors(assessment.result.stochastic.seasonal)
    errors = assessment.estimates.standard_errors("seasonal")
    if assessment.result.spec.log:
        return f"\n SEASONAL FACTORS (X 100)\n{table}{_error_table(tables, 'SEASONAL FACTORS (X 100)', 100 * errors)}"
    return f"\n SEASONAL COMPONENT \n{table}{_error_table(tables, 'SEASONAL', errors)}"


def components(assessment: Assessment, tables: YearTables) -> str:
    result = assessment.result
    parts = result.stochastic
    errors = assessment.estimates.standard_errors
    kind = "FACTORS (X 100)" if result.spec.log else "COMPONENT"

    text = f"\n\n\n{heading('PART 4 : ESTIMATES OF THE COMPONENTS (LEVELS)')}\n\n\n"
    if result.spec.log:
        text += f"\n{tables.arima_series()}\n\n{heading('STOCHASTIC COMPONENT', 4)}\n{NOTE}"
    else:
        text += NOTE + tables.preadjustment() + tables.arima_series()
    if "seasonal" in assessment.present:
        text += _seasonal(assessment, tables)
    if "transitory" in assessment.present:
        text += f"\nTRANSITORY {kind}\n{tables.factors(parts.transitory)}"
        text += _error_table(tables, "TRANSITORY COMP.", errors("transitory"))  # as in the original, not times 100
    if "trend" in assessment.present:
        text += f"\n TREND-CYCLE\n{tables.in_levels(result.levels(parts.trend))}"
        text += _error_table(tables, "TREND-CYCLE", errors("trend"))
    text += f"\n SEASONALLY ADJUSTED SERIES\n{tables.in_levels(result.levels(parts.adjusted))}"
    text += _error_table(tables, "SEASONALLY ADJUSTED SERIES", errors("adjusted"))
    return f"{text}\n IRREGULAR {kind}\n{tables.factors(parts.irregular)}"


def _factor_forecasts(assessment: Assessment, starts: list[str]) -> str:
    seasonal = assessment.estimates.level_forecasts("seasonal")
    has_transitory = "transitory" in assessment.present
    subjects = "SEASONAL FACTORS".rjust(37 if has_transitory else 33)
    columns = [
        Column("FORECAST".rjust(24 if has_transitory else 26), 18, 100 * seasonal.values),
        Column("          S.E.", 15, 100 * seasonal.errors),
    ]
    if has_transitory:
        transitory = assessment.estimates.level_forecasts("transitory")
        subjects += "                 TRANS. COMPONENT"
        columns += [
            Column("           FORECAST", 19, 100 * transitory.values),
            Column("              S.E.", 23, transitory.errors),
        ]
    return f" PERIOD{subjects}\n\n{headings(columns)}\n\n{general_rows(columns, 4, starts)}"


def forecasts(assessment: Assessment) -> str:
    """In levels, PART 3 has them already."""
    if not assessment.result.spec.log:
        return ""
    estimates = assessment.estimates
    series = estimates.series_level_forecasts
    trend = estimates.level_forecasts("trend")
    adjusted = estimates.level_forecasts("adjusted")
    columns = [
        Column("            FORECAST", 13, series.values),
        Column("        S.E.", 13, series.errors),
        Column("         FORECAST", 15, trend.values),
        Column("          S.E.", 15, trend.errors),
        Column("         FORECAST", 15, adjusted.values),
        Column("         S.E.", 16, adjusted.errors),
    ]
    starts = numbered(estimates.future_horizons)
    return f"""


{heading("FORECAST OF STOCHASTIC SERIES AND COMPONENTS (LEVELS)", 3)}
 PERIOD     SERIES                               TREND-CYCLE                  ADJUSTED

{headings(columns)}

{general_rows(columns, 4, starts)}

{BLANK}{_factor_forecasts(assessment, starts)}"""
