"""The sections of TRAMO's report on the regression coefficients and the interpolated values."""

from collections import Counter

from tramoseats.decks.fortran import exponential, fixed, general
from tramoseats.original.blocks import heading, interpolated_dates, numbered_date
from tramoseats.spec.series import Series
from tramoseats.tramo.assessment import Assessment
from tramoseats.tramo.result import Effect, EffectKind, Preadjustment

# Effects are numbered within their stem.
STEMS: dict[EffectKind, str] = {
    "mean": "MU",
    "user": "REG",
    "fixed_seasonal": "SEAS",
    "trading_day": "TRAD",
    "month_length": "TRAD",
    "easter": "EAST",
    "outlier": "OUT",
}
MOST_CORRELATED = 26  # the original prints the matrix of 24 coefficients, and not that of 28
LARGEST_T = 100
FIXED_POINT_ERRORS = (1e-4, 1e5)


def _standard_error(error: float) -> str:
    smallest, largest = FIXED_POINT_ERRORS
    if smallest < error < largest:
        return fixed(error, 12, 5)
    return general(error, 12, 4)


def _figures(effect: Effect) -> str:
    if abs(effect.t) > LARGEST_T:
        t = f"¦t¦ > {LARGEST_T}"
    else:
        t = fixed(effect.t, 8, 2)
    return f"{general(effect.coefficient, 17, 5)}    ({_standard_error(effect.standard_error)}){t}"


def _row(effect: Effect, number: int, series: Series) -> str:
    name = STEMS[effect.kind]
    date = ""
    if effect.outlier:
        year, period = series.date(effect.outlier.position)
        name = f"{name}{number:2} ({effect.outlier.position + 1:3})"
        date = f"   {effect.outlier.kind}    ({period:2}{year:5})"
    elif effect.kind != "mean":
        name = f"{name:4}{number:6}"
    return f" {name:14}{_figures(effect)}{date}\n"


def _variances_and_correlations(assessment: Assessment) -> str:
    variances = assessment.regression_covariance.diagonal().tolist()
    if len(variances) > MOST_CORRELATED:
        return ""
    text = "\n VAR-CORRELATION MATRIX OF ESTIMATORS \n\n"
    for i, correlations in enumerate(assessment.regression_correlations.tolist()):
        text += "".join([exponential(cell, 12, 3) for cell in (*correlations[:i], variances[i])]) + "\n"
    return text + "\n\n VARIANCES ARE IN THE MAIN DIAGONAL; \n OFF-DIAGONAL ELEMENTS ARE CORRELATIONS. \n\n"


def estimates(assessment: Assessment) -> str:
    result = assessment.result
    if not result.effects:
        return ""
    text = "  \n\n ESTIMATES OF REGRESSION PARAMETERS \n CONCENTRATED OUT OF THE LIKELIHOOD \n\n"
    text += " PARAMETER           VALUE          ST. ERROR     T VALUE\n"
    numbers = Counter[str]()
    for effect in result.effects:
        stem = STEMS[effect.kind]
        numbers[stem] += 1
        text += _row(effect, numbers[stem], result.series)
    return text + _variances_and_correlations(assessment)


def interpolated_values(result: Preadjustment) -> str:
    if not result.interpolations:
        return ""
    text = f"\n\n{heading('INTERPOLATED VALUES')} OBS    DATE         ESTIMATE          STD ERROR        IN LEVELS\n"
    for each in result.interpolations:
        figures = each.value, each.standard_error, result.extended_levels[each.position]
        cells = "".join(general(figure, 18, 6) for figure in figures)
        remark = "" if each.estimable else "  NOT ESTIMABLE"
        text += f"{numbered_date(result.series, each.position)}{cells}{remark}\n"
    return text


def interpolation_note(result: Preadjustment) -> str:
    return interpolated_dates(result.series, {each.position for each in result.interpolations})
