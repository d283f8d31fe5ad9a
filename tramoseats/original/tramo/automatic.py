"""The sections of TRAMO's report on what it chose by itself. No real report shows them, so their layout is ours."""

from collections.abc import Sequence

from tramoseats.decks.fortran import fixed, general
from tramoseats.original.blocks import heading, numbered_date
from tramoseats.spec.regression import Outlier
from tramoseats.tramo.assessment import Assessment
from tramoseats.tramo.result import Decision, Preadjustment, Stage


def _decisions(title: str, decisions: Sequence[Decision]) -> str:
    if not decisions:
        return ""
    rows = "".join(
        f" {each.stage:13}{general(each.statistic, 12, 4)}{general(each.threshold, 12, 4)}  {each.test}: {each.outcome}\n"
        for each in decisions
    )
    return f"\n\n{heading(title)} {'STAGE':13}{'STATISTIC':>10}{'THRESHOLD':>12}    TEST: OUTCOME\n{rows}"


def _of_stages(result: Preadjustment, *stages: Stage) -> list[Decision]:
    return [each for each in result.decisions if each.stage in stages]


def _pretests(assessment: Assessment) -> str:
    decisions = _of_stages(assessment.result, "seasonality", "log", "calendar")
    if not decisions:
        return ""
    calendar = ", ".join(effect.name for effect in assessment.effects.calendar)
    return f"{_decisions('PRETESTS', decisions)}\n CALENDAR VARIABLES: {calendar or 'NONE'}\n"


def _mean(result: Preadjustment) -> str:
    return "WITH MEAN" if result.mean else "WITHOUT MEAN"


def _identification(result: Preadjustment) -> str:
    if not result.spec.identification:
        return ""
    decisions = _of_stages(result, "differencing", "orders", "rounds", "checks")
    chosen = f"\n MODEL FINALLY CHOSEN: {result.model.orders}  {_mean(result)}\n"
    return _decisions("AUTOMATIC MODEL IDENTIFICATION", decisions) + chosen


def _outliers(result: Preadjustment) -> str:
    if result.critical_value is None:
        return ""

    def row(outlier: Outlier, value: str, t: float) -> str:
        return f"{numbered_date(result.series, outlier.position)}{outlier.kind:>6}{value:>18}{fixed(t, 10, 2)}\n"

    rows = [
        row(effect.outlier, general(effect.coefficient, 18, 5), effect.t)
        for effect in result.effects
        if effect.detected and effect.outlier
    ]
    rows += [row(outlier, "NOT CORRECTED ", t) for outlier, t in result.late_outliers]
    text = f"\n\n{heading('OUTLIERS DETECTED')} CRITICAL VALUE:{result.critical_value:7.3f}\n\n"
    if not rows:
        return text + " NO OUTLIERS DETECTED\n"
    return text + " OBS    DATE    TYPE         VALUE       T VALUE\n" + "".join(rows)


def differencing_found(result: Preadjustment) -> str:
    orders = result.model.orders
    return f"D={orders.d}  BD={orders.bd}  {_mean(result)}"


def differencing_alone(assessment: Assessment) -> str:
    """All that IDIF=1 and 4 report."""
    result = assessment.result
    decisions = _decisions("AUTOMATIC MODEL IDENTIFICATION", _of_stages(result, "differencing"))
    return f"{_pretests(assessment)}{decisions}\n DIFFERENCING CHOSEN: {differencing_found(result)}\n"


def choices(assessment: Assessment, every_decision: bool) -> str:
    """Empty if nothing was chosen."""
    result = assessment.result
    text = _pretests(assessment) + _identification(result) + _outliers(result)
    if every_decision:
        text += _decisions("RECORD OF DECISIONS", result.decisions)
    return text
