"""The sections of TRAMO's report on what it chose by itself. No real report shows them, so their layout is ours."""

from collections.abc import Iterable

from tramoseats.decks.fortran import fixed, general
from tramoseats.original.blocks import heading, numbered_date
from tramoseats.tramo.result import Decision, Preadjustment, Stage


def _decisions(title: str, decisions: Iterable[Decision]) -> str:
    rows = "".join(
        f" {stage:13}{general(statistic, 12, 4)}{general(threshold, 12, 4)}  {test}: {outcome}\n"
        for stage, test, outcome, statistic, threshold in decisions
    )
    return (
        f"\n\n{heading(title)} {'STAGE':13}{'STATISTIC':>10}{'THRESHOLD':>12}    TEST: OUTCOME\n{rows}" if rows else ""
    )


def _of_stages(result: Preadjustment, *stages: Stage) -> list[Decision]:
    return [each for each in result.decisions if each.stage in stages]


def _pretests(result: Preadjustment) -> str:
    calendar = ", ".join(effect.name for effect in result.effects_of("trading_day", "month_length", "easter"))
    text = _decisions("PRETESTS", _of_stages(result, "seasonality", "log", "calendar"))
    return text and f"{text}\n CALENDAR VARIABLES: {calendar or 'NONE'}\n"


def _identification(result: Preadjustment) -> str:
    if not result.spec.identification:
        return ""
    text = _decisions(
        "AUTOMATIC MODEL IDENTIFICATION", _of_stages(result, "differencing", "orders", "rounds", "checks")
    )
    return f"{text}\n MODEL FINALLY CHOSEN: {result.model.orders}  {'WITH' if result.mean else 'WITHOUT'} MEAN\n"


def _outliers(result: Preadjustment) -> str:
    if result.critical_value is None:
        return ""
    found = [
        (each.outlier, each.t, general(each.coefficient, 18, 5))
        for each in result.effects
        if each.detected and each.outlier
    ]
    found += [(outlier, t, "NOT CORRECTED ".rjust(18)) for outlier, t in result.late_outliers]
    rows = "".join(
        f"{numbered_date(result.series, position)}{kind:>6}{value}{fixed(t, 10, 2)}\n"
        for (position, kind), t, value in found
    )
    table = f" OBS    DATE    TYPE         VALUE       T VALUE\n{rows}" if rows else " NO OUTLIERS DETECTED\n"
    return f"\n\n{heading('OUTLIERS DETECTED')} CRITICAL VALUE:{result.critical_value:7.3f}\n\n{table}"


def choices(result: Preadjustment, every_decision: bool) -> str:
    """Empty if nothing was chosen."""
    record = _decisions("RECORD OF DECISIONS", result.decisions if every_decision else ())
    return _pretests(result) + _identification(result) + _outliers(result) + record
