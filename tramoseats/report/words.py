"""An adjustment in plain words, for readers who know neither program."""

import math

from tramoseats.adjustment import facts, model_facts
from tramoseats.adjustment.run import Adjustment
from tramoseats.tramo.result import LARGEST_EXPONENT

SHOWN_DIGITS = 5
OUTLIER_KINDS = {
    "AO": "Single value",
    "TC": "Transitory change",
    "LS": "Level shift",
    "IO": "Innovation",
    "SO": "Seasonal shift",
}
# What passing each of the graded tests means, in their order.
CLAIMS = (
    "The errors average zero",
    "No pattern is left in the errors",
    "The errors are normally distributed",
    "They lean to neither side",
    "Extreme errors are rare",
    "Their signs change at random",
    "Their mean is stable",
    "Their size is stable",
    "No seasonality is left in them",
    "No trading-day effect is left in them",
    "The model forecasts as well as it fits",
    "There are few outliers",
)


def _listed(items: list[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def _calendar_effects(adjustment: Adjustment) -> list[str]:
    tramo, effects = adjustment.tramo, []
    if days := tramo.effects_of("trading_day"):
        effects.append("the number of working days" if len(days) == 1 else "the mix of weekdays")
    if tramo.effects_of("month_length"):
        effects.append("the length of the period")
    if tramo.effects_of("easter"):
        effects.append("Easter")
    return effects


def removed(adjustment: Adjustment) -> str:
    """What the adjusted series is free of."""
    calendar = _calendar_effects(adjustment)
    seasonal = facts.has_seasonal(adjustment)
    if seasonal and calendar:
        return f"Seasonality has been removed, and so have the effects of {_listed(calendar)}."
    if seasonal:
        return "Seasonality has been removed."
    if calendar:
        return f"The series has no seasonality; only the effects of {_listed(calendar)} have been removed."
    return "The series has no seasonality to remove."


def model(adjustment: Adjustment) -> list[str]:
    tramo, orders, sentences = adjustment.tramo, adjustment.tramo.model.orders, []
    if tramo.log:
        sentences.append("It is in logs, so the seasonal swings grow with the level.")
    else:
        sentences.append("It is in levels, so the components add up.")
    differences = {"the period before": orders.d, "the year before": orders.bd}
    if compared := [earlier for earlier, order in differences.items() if order]:
        sentences.append(f"It describes the changes on {_listed(compared)}.")
    else:
        sentences.append("It describes a series that returns to its mean.")
    sentences.append(f"It is ARIMA {tramo.model}, {'with' if tramo.mean else 'without'} a mean.")
    if tramo.interpolations:
        dates = _listed(model_facts.interpolated_spans(adjustment.tramo))
        sentences.append(f"{len(tramo.interpolations)} missing value(s) were interpolated: {dates}.")
    return sentences


def outliers(adjustment: Adjustment) -> list[tuple[str, str, str, str]]:
    """The kind, date, effect and t of each."""

    def effect(size: float) -> str:
        if adjustment.tramo.log:
            return f"{math.expm1(min(size, LARGEST_EXPONENT)):+.1%}"
        return f"{size:+.4g}"

    found = model_facts.outliers(adjustment.tramo)
    return [(OUTLIER_KINDS[each.kind], each.date, effect(each.size), f"{each.t:.1f}") for each in found]


def checks(adjustment: Adjustment) -> list[tuple[str, str]]:
    graded = adjustment.tramo_assessment.quality.grades
    return [(claim, grade.words) for claim, grade in zip(CLAIMS, graded, strict=True)]


def _number_style(largest: float) -> str:
    """The same decimals throughout, which give the largest value five digits, unless it needs an exponent."""
    if not 1e-4 < largest < 1e15:
        return f".{SHOWN_DIGITS}g"
    whole_digits = math.floor(math.log10(largest)) + 1
    return f",.{max(SHOWN_DIGITS - whole_digits, 0)}f"


def latest(adjustment: Adjustment, count: int) -> list[tuple[str, ...]]:
    """The last periods, newest first: date, series, adjusted series, its change, and trend."""
    series, adjusted, trend = (facts.component(adjustment, name) for name in ("series", "adjusted", "trend"))
    style = _number_style(float(abs(series).max()) or 1.0)
    calendar = adjustment.tramo.series
    interpolated = model_facts.interpolated(adjustment.tramo)

    def change(at: int) -> str:
        if adjustment.tramo.log:
            return f"{adjusted[at] / adjusted[at - 1] - 1:+.1%}"
        return f"{adjusted[at] - adjusted[at - 1]:+{style}}"

    def date(at: int) -> str:
        return f"{calendar.label(at)} (interpolated)" if interpolated[at] else calendar.label(at)

    return [
        (date(at), f"{series[at]:{style}}", f"{adjusted[at]:{style}}", change(at), f"{trend[at]:{style}}")
        for at in reversed(range(len(calendar) - count, len(calendar)))
    ]
