"""PART 3: the recent estimates and the forecasts with their errors, and the bias of logs."""

from tramoseats.decks.fortran import general
from tramoseats.original.blocks import BLANK, heading
from tramoseats.original.seats.common import Column, general_rows, headings, numbered
from tramoseats.seats.assessment import Assessment
from tramoseats.seats.assessment.bias import Bias, LevelAverages
from tramoseats.seats.assessment.estimates import WithErrors
from tramoseats.spec.series import Array

ERRORS = "TOTAL         OF  REVISION"
ANNUAL_CORRECTION = """LEVELS FOR EVERY YEAR.

  WARNING:
           A LARGE CORRECTION CAN ALTER THE STOCHASTIC
           PROPERTIES OF THE COMPONENTS."""
BIAS_ADVICE = """


  THE ANNUAL MEANS DIFFER BY A GOOD DEAL. BCMARK=1 MAKES
  THOSE OF THE ADJUSTED SERIES MATCH.
  THERE ARE TWO OTHER WAYS:
  * LAM=1, WHICH CAN BRING MANY MORE OUTLIERS;
  * BIAS=-1, WHICH CAN DISTORT THE SEASONAL COMPONENT.
  BENCHMARKING IS THE SAFEST.
"""


def _with_errors(title: str, width: int, found: WithErrors) -> list[Column]:
    return [
        Column(title, width, found.values),
        Column("          STANDARD ERROR", 15, found.total_se),
        Column("", 15, found.revision_se),
    ]


def _table(columns: list[Column], horizons: Array, indent: int, components: int) -> str:
    """`indent` is that of the second line of headings."""
    return f"""\
{headings(columns)}
{"":{indent}}{(" " * 27).join([ERRORS] * components)}

{general_rows(columns, 4, numbered(horizons))}"""


def _minor_table(word: str, horizons: Array, seasonal: WithErrors, transitory: WithErrors | None) -> str:
    columns = _with_errors(f"{word:>26}", 18, seasonal)
    if transitory is None:
        return _table(columns, horizons, 33, 1)
    columns += _with_errors(f"{word:>28}", 23, transitory)
    return _table(columns, horizons, 33, 2)


def _final_errors(cells: str) -> str:
    return f"\n\n STANDARD ERROR OF{cells}\n FINAL ESTIMATOR\n"


def recent(assessment: Assessment) -> str:
    estimates, errors = assessment.estimates, assessment.errors
    main = [
        Column("", 13, estimates.recent_series),
        *_with_errors(f"{'ESTIMATE':>38}", 18, estimates.recent("trend")),
        *_with_errors(f"{'ESTIMATE':>28}", 23, estimates.recent("adjusted")),
    ]
    main_errors = general(errors["trend"].final_se, 34, 4) + general(errors["adjusted"].final_se, 53, 4)
    if "transitory" in assessment.present:
        transitory = estimates.recent("transitory")
        minor_errors = general(errors["seasonal"].final_se, 21, 4) + general(errors["transitory"].final_se, 53, 4)
    else:
        transitory = None
        minor_errors = general(errors["seasonal"].final_se, 26, 4)
    kind = "LOGS" if assessment.result.spec.log else "ADDITIVE"
    return f"""

{heading(f"{kind} DECOMPOSITION OF THE SERIES: RECENT ESTIMATES", 13)}
 PERIOD     SERIES                         TREND-CYCLE                                     SA SERIES

{_table(main, estimates.recent_horizons, 46, 2)}{_final_errors(main_errors)}

 PERIOD                    SEASONAL{"TRANS.  ".rjust(55) if transitory else ""}

{_minor_table("ESTIMATE", estimates.recent_horizons, estimates.recent("seasonal"), transitory)}\
{_final_errors(minor_errors)}"""


def forecasts(assessment: Assessment) -> str:
    estimates = assessment.estimates
    trend, adjusted = estimates.forecasts("trend"), estimates.forecasts("adjusted")
    transitory = None
    if "transitory" in assessment.present:
        transitory = estimates.forecasts("transitory")
    # The original leaves a transitory component that is a pure moving average out of these forecasts.
    if len(assessment.models["transitory"].ar) == 1:
        adjusted = adjusted._replace(values=trend.values)
    main = [
        Column("          FORECAST", 13, estimates.series_forecasts.values),
        Column("        S.E.", 13, estimates.series_forecasts.errors),
        *_with_errors(f"{'FORECAST':>18}", 15, trend),
        *_with_errors(f"{'FORECAST':>28}", 23, adjusted),
    ]
    scale = " (LOGS)" if assessment.result.spec.log else ""
    return f"""

{heading(f"FORECAST OF THE STOCHASTIC SERIES AND COMPONENTS{scale}", 13)}
 PERIOD     SERIES                                   TREND-CYCLE                                     SA SERIES

{_table(main, estimates.future_horizons, 56, 2)}

{BLANK} PERIOD                     SEASONAL{"TRANS.".rjust(51) if transitory else ""}

{_minor_table("FORECAST", estimates.future_horizons, estimates.forecasts("seasonal"), transitory)}"""


def sample_means(assessment: Assessment) -> str:
    def cells(values: Array) -> str:
        means = assessment.estimates.sample_means(values)
        return general(means.whole, 14, 4) + general(means.last_years, 17, 4)

    raw = assessment.result.raw
    return f"""

{heading("SAMPLE MEANS")}
               COMPLETE PERIOD    LAST THREE YEARS
 SERIES     {cells(raw.series)}
 TREND-CYCLE{cells(raw.trend)}
 SA SERIES  {cells(raw.adjusted)}
 SEASONAL   {cells(raw.seasonal)}
"""


def _annual_averages(found: Bias, averages: LevelAverages) -> str:
    columns = [
        Column("           SERIES", 21, averages.series.by_year),
        Column("              SA SERIES", 21, averages.adjusted.by_year),
        Column("            TREND-CYCLE", 22, averages.trend.by_year),
    ]
    return f"""\
{heading("ANNUAL AVERAGES", 3)}   (including forecasting period)

    YEAR{headings(columns)}

{general_rows(columns, 4, [f"{averages.first_year + row:8}" for row in range(len(columns[0].values))])}
  FULL PERIOD{general(averages.series.overall, 16, 4)}{general(averages.adjusted.overall, 21, 4)}\
{general(averages.trend.overall, 22, 4)}

    AVERAGE VALUE OF ABSOLUTE
    DIFFERENCES IN ANNUAL AVERAGES :
    (in % of average level)


    ADJUSTED SERIES :{general(found.adjusted, 15, 3)}

        TREND-CYCLE :{general(found.trend, 15, 3)}
"""


def bias(assessment: Assessment) -> str:
    found = assessment.bias
    annual = assessment.result.annual_bias
    parameter = f"      BIAS PARAMETER ={-1 if annual else 1:2}\n"
    if found.averages is None:
        return parameter
    return f"""{parameter}

  SERIES OF LEVELS (INCLUDING FORECASTS) HAVE
  BEEN CORRECTED FOR BIAS IN {ANNUAL_CORRECTION if annual else "OVERALL LEVEL."}




{_annual_averages(found, found.averages)}{BIAS_ADVICE if found.calls_for_benchmarking else ""}"""
