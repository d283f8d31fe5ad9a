"""The sections of TRAMO's report on the linearised series and the effects that were taken out of it."""

from tramoseats.decks.fortran import fixed, general
from tramoseats.original.blocks import heading, year_table
from tramoseats.original.tramo.regression import interpolation_note
from tramoseats.original.tramo.residuals import friedman
from tramoseats.spec.series import Array
from tramoseats.tramo.assessment import Assessment
from tramoseats.tramo.result import Effect


def as_printed(assessment: Assessment, effects: list[Effect]) -> Array:
    """Their joint effect. Factors are printed times 100."""
    joint = assessment.joint_effect(effects)
    return 100 * joint if assessment.result.log else joint


def linear_series(assessment: Assessment) -> str:
    series = assessment.result.series
    tests = assessment.linearized_seasonality
    text = ""
    if assessment.result.effects:
        text = "\n\n LINEAR SERIES\n\n" + year_table("Tramo", series, assessment.linearized_levels[: len(series)])
        text += interpolation_note(assessment.result)
    text += f"""

  AUTOCORRELATION FUNCTION TEST FOR SEASONALITY IN LINEARIZEDSERIES QS ={fixed(tests.qs.statistic, 9, 2)}\
  ASIMPTOTICALLY DISTRIBUTED AS CHI-SQUARE(2)
    p-value={tests.qs.p_value:7.4f}
"""
    return text + friedman("SEASONALITY IN LINEARIZED SERIES", tests.friedman, series.frequency)


def totals(assessment: Assessment) -> str:
    series = assessment.result.series
    noun = "EFFECT FACTORS" if assessment.result.log else "EFFECT"
    text = ""
    for subject, effects in (
        ("OUTLIER", assessment.effects.outliers),
        ("TRADING DAY - EASTER - LEAP YEAR", assessment.effects.calendar),
        ("REGRESSION", assessment.effects.listed),
    ):
        if effects:
            table = year_table("Tramo", series, as_printed(assessment, effects)[: len(series)])
            text += f"\n\nTOTAL {subject} {noun}\n\n{table}"
    return text


def trading_days(assessment: Assessment) -> str:
    if not assessment.day_effects:
        return ""
    title = "TRADING DAY: EFFECT OF ONE MORE DAY"
    if assessment.result.log:
        title += " (LOGS)"
    rows = "".join(f" {day:16}{general(effect, 16, 5)}\n" for day, effect in assessment.day_effects.items())
    return f"\n\n{heading(title)}{rows}"
