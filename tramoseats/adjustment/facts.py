"""An adjustment in plain words and numbers, for every format that summarises one."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tramoseats.adjustment.run import Adjustment
from tramoseats.spec.series import Array
from tramoseats.tramo.assessment import Assessment
from tramoseats.tramo.assessment.quality import Grade


class Outlier(NamedTuple):
    kind: str
    position: int  # from 1, as in a deck
    date: str
    size: float
    t: float


def outliers(adjustment: Adjustment) -> list[Outlier]:
    """In order of time."""
    found = []
    for effect in adjustment.tramo.effects:
        if effect.outlier:
            position, kind = effect.outlier
            date = adjustment.tramo.series.label(position)
            found.append(Outlier(kind=kind, position=position + 1, date=date, size=effect.coefficient, t=effect.t))
    return sorted(found, key=lambda outlier: (outlier.position, outlier.kind))


def interpolated(adjustment: Adjustment) -> NDArray[np.bool_]:
    """For each date of the sample, whether its value was missing."""
    return np.isnan(adjustment.tramo.series.values)


def kinds(adjustment: Adjustment) -> list[str]:
    """Where each value of the component "series" comes from."""
    sample = np.where(interpolated(adjustment), "interpolated", "observed").tolist()
    return [*sample, *["forecast"] * (len(component(adjustment, "series")) - len(sample))]


def interpolated_spans(adjustment: Adjustment) -> list[str]:
    """Each run of interpolated values, as a date or as its first and last."""
    series = adjustment.tramo.series
    edges = np.diff(interpolated(adjustment), prepend=False, append=False)
    spans = []
    for first, stop in np.flatnonzero(edges).reshape(-1, 2).tolist():
        lone = stop == first + 1
        spans.append(series.label(first) if lone else f"{series.label(first)} to {series.label(stop - 1)}")
    return spans


def component(adjustment: Adjustment, name: str) -> Array:
    """Over the sample and the forecasts, in the series' units; seasonal and irregular are factors around 1 in logs."""
    seats = adjustment.seats
    match name:
        case "series":
            return seats.original
        case "calendar_adjusted":
            return seats.calendar_adjusted
        case "linearized":
            return seats.levels(adjustment.tramo.linearized[: len(seats.original)])
        case "adjusted_se":
            errors = seats.standard_errors("adjusted", seats.final.adjusted)
            return np.concatenate((errors, np.full(seats.spec.horizon, np.nan)))
        case "irregular":
            return seats.levels(seats.final.irregular + seats.final.transitory)
    values: Array = getattr(seats.final, name)
    return seats.levels(values)


COMPONENTS = ("series", "adjusted", "trend", "seasonal", "irregular", "calendar_adjusted", "linearized", "adjusted_se")


def diagnostics(adjustment: Adjustment) -> dict[str, float | str]:
    tests = Assessment(adjustment.tramo)
    return {
        "fit": tests.quality.overall.words,
        "failed_tests": "; ".join(
            name.lower() for name, grade in tests.quality.named.items() if grade > Grade.ACCEPTABLE
        ),
        "residual_se": tests.fit.variance**0.5,
        "bic": tests.fit.bic,
        "ljung_box": tests.ljung_box.statistic,
        "ljung_box_p": tests.ljung_box.p_value,
        "normality_p": tests.moments.normality.p_value,
        "residual_seasonality_p": tests.residual_seasonality.qs.p_value,
    }


def summary_row(adjustment: Adjustment) -> dict[str, float | str]:
    tramo, series = adjustment.tramo, adjustment.tramo.series
    return {
        "title": adjustment.title,
        "start": series.label(0),
        "end": series.label(len(series) - 1),
        "transformation": "logs" if tramo.log else "levels",
        "model": str(tramo.model),
        "mean": "yes" if tramo.mean else "no",
        "seasonal": "yes" if "seasonal" in adjustment.seats.analysis else "no",
        "calendar": ", ".join(effect.name for effect in tramo.effects_of("trading_day", "month_length", "easter")),
        "outliers": ", ".join(f"{each.kind} {each.date}" for each in outliers(adjustment)),
        **diagnostics(adjustment),
        "warnings": " ".join(adjustment.warnings),
    }


def revisions_in_words(row: dict[str, float | str]) -> str:
    """Empty if the summary compares with no saved run."""
    if "revision_largest" not in row:
        return ""
    largest = f"{row['revision_largest']:+.3f}% in {row['revision_largest_date']}"
    return f"revised by {row['revision_mean_abs']:.3f}% on average, and by {largest}"
