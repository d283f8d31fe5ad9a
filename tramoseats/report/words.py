"""An adjustment in plain words, for readers who know neither program."""

import math

from tramoseats.adjustment import facts
from tramoseats.adjustment.run import Adjustment
from tramoseats.tramo.assessment import Assessment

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
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def _calendar_effects(adjustment: Adjustment) -> list[str]:
    tramo = adjustment.tramo
    days = len(tramo.effects_of("trading_day"))
    others = ["the length of the period" for _ in tramo.effects_of("month_length")] + [
        "Easter" for _ in tramo.effects_of("easter")
    ]
    return ["the number of working days"] * (days == 1) + ["the mix of weekdays"] * (days > 1) + others


def removed(adjustment: Adjustment) -> str:
    """What the adjusted series is free of."""
    calendar, seats = _listed(_calendar_effects(adjustment)), adjustment.seats
    if "seasonal" in seats.analysis or adjustment.tramo.effects_of("fixed_seasonal"):
        return f"Seasonality has been removed{f', and so have the effects of {calendar}' if calendar else ''}."
    return f"The series has no seasonality{f'; only the effects of {calendar} have been removed' if calendar else ' to remove'}."


def model(adjustment: Adjustment) -> list[str]:
    tramo, orders = adjustment.tramo, adjustment.tramo.model.orders
    compared = ["the period before"] * (orders.d > 0) + ["the year before"] * (orders.bd > 0)
    return [
        "It is in logs, so the seasonal swings grow with the level."
        if tramo.log
        else "It is in levels, so the components add up.",
        f"It describes the changes on {_listed(compared)}."
        if compared
        else "It describes a series that returns to its mean.",
        f"It is ARIMA {tramo.model}, {'with' if tramo.mean else 'without'} a mean.",
        *([f"{len(tramo.interpolations)} missing value(s) were interpolated."] * bool(tramo.interpolations)),
    ]


def outliers(adjustment: Adjustment) -> list[tuple[str, str, str, str]]:
    """The kind, date, effect and t of each."""
    return [
        (
            OUTLIER_KINDS[each.kind],
            each.date,
            f"{math.expm1(min(each.size, 300)):+.1%}" if adjustment.tramo.log else f"{each.size:+.4g}",
            f"{each.t:.1f}",
        )
        for each in facts.outliers(adjustment)
    ]


def checks(adjustment: Adjustment) -> list[tuple[str, str]]:
    graded = Assessment(adjustment.tramo).quality.grades
    return [(claim, grade.words) for claim, grade in zip(CLAIMS, graded, strict=True)]


def latest(adjustment: Adjustment, count: int) -> list[tuple[str, ...]]:
    """The last periods, newest first: date, series, adjusted series, its change, and trend."""
    series, adjusted, trend = (facts.component(adjustment, name) for name in ("series", "adjusted", "trend"))
    size, largest = len(adjustment.tramo.series), float(abs(series).max()) or 1.0
    style = f",.{max(4 - math.floor(math.log10(largest)), 0)}f" if 1e-4 < largest < 1e15 else ".5g"
    return [
        (
            facts.date_label(adjustment.tramo.series, at),
            format(series[at], style),
            format(adjusted[at], style),
            f"{adjusted[at] / adjusted[at - 1] - 1:+.1%}"
            if adjustment.tramo.log
            else format(adjusted[at] - adjusted[at - 1], f"+{style}"),
            format(trend[at], style),
        )
        for at in range(size - 1, size - 1 - count, -1)
    ]
