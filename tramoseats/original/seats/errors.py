"""PART 3: the final error and the revisions."""

from tramoseats.decks.fortran import general
from tramoseats.original.blocks import heading
from tramoseats.original.seats.common import fixed_rows, headings, underlined, units_note
from tramoseats.original.seats.moments import moments_column
from tramoseats.seats.assessment import ModelAssessment

YEARS = 5


def _autocorrelations(assessment: ModelAssessment) -> str:
    trend, adjusted = assessment.errors["trend"], assessment.errors["adjusted"]
    lags = range(1, assessment.period + 1)
    parts = [
        moments_column("             TREND-CYCLE", 22, trend.final),
        moments_column("       SA SERIES", 18, adjusted.final),
        moments_column("               TREND-CYCLE", 25, trend.revision),
        moments_column("      SA SERIES", 16, adjusted.revision),
    ]
    totals = [
        moments_column("      TREND-CYCLE", 19, trend.total),
        moments_column("      SA SERIES", 16, adjusted.total),
    ]
    return f"""\
                          FINAL ESTIMATION ERROR                     REVISION IN CONCURRENT ESTIMATOR

 ACF (LAG){headings(parts)}

{fixed_rows(parts, 3, _starts(lags, 8, " VAR.(*)"))}



{heading("TOTAL ESTIMATION ERROR (CONCURRENT ESTIMATOR)", 6)}
        ACF (LAG){headings(totals)}

{_with_wide_label(fixed_rows(totals, 3, _starts(lags, 12, "     VAR.(*)")))}"""


def _starts(lags: range, width: int, last: str) -> list[str]:
    return [*(f"{lag:{width}}" for lag in lags), f"\n{last}"]


def _with_wide_label(table: str) -> str:
    """The label of the variances reaches two places into their column."""
    return table.replace("VAR.(*)  ", "  VAR.(*)")


def error_analysis(assessment: ModelAssessment) -> str:
    trend, adjusted = assessment.errors["trend"], assessment.errors["adjusted"]
    updating = assessment.seasonal_updating
    remaining = "".join(
        f"{periods:7}{general(trend.revision_variance_after(periods), 28, 4)}"
        f"{general(adjusted.revision_variance_after(periods), 18, 4)}\n"
        for periods in range(0, YEARS * assessment.period + 1, assessment.period)
    )
    convergence = "".join(
        f"   AFTER {years} YEAR{general(trend.convergence(years), 18, 4)}{general(adjusted.convergence(years), 18, 4)}\n"
        for years in range(1, YEARS + 1)
    )
    ahead = "".join(f"{step:10}{general(value, 26, 4)}\n" for step, value in enumerate(updating.revision_variances))
    units = units_note(assessment.analysis.deviation)
    return f"""


{heading("PART 3 : ERROR ANALYSIS")}



{_autocorrelations(assessment)}{units}


{underlined("VARIANCE OF THE REVISION ERROR (*)", 1, 30)}
 ADDITIONAL              TREND-CYCLE      SA SERIES
  PERIODS


{remaining}


  PERCENTAGE REDUCTION IN THE STANDARD ERROR OF THE REVISION AFTER ADDITIONAL YEARS
 (COMPARISON WITH CONCURRENT ESTIMATORS)



{convergence}


{heading("VARIANCE OF THE REVISION ERROR FOR THE SEASONAL COMPONENT (ONE YEAR AHEAD ADJUSTMENT)")}
 PERIODS AHEAD          VARIANCE (*)

{ahead}


 AVERAGE PERCENTAGE REDUCTION IN RMSE FROM  CONCURRENT ADJUSTMENT{general(updating.concurrent_gain, 11, 4)}
{units}"""
