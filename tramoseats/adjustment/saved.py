"""What is kept of an adjustment for the next period. Outliers and adjusted values are kept by date."""

from typing import Any, NamedTuple

from tramoseats.adjustment.facts import component
from tramoseats.adjustment.run import Adjustment
from tramoseats.parameters.job import Job


class SavedOutlier(NamedTuple):
    kind: str
    year: int
    period: int
    size: float
    detected: bool


class SavedModel(NamedTuple):
    frequency: int
    start: list[int]
    release: str
    parameters: dict[str, Any]  # the namelist that chose the model
    log: bool
    orders: list[int]
    arma: list[list[float]]  # PHI, BPHI, TH, BTH
    mean: float | None
    trading_days: list[float]  # with the month's length last
    easter: float | None
    regressors: dict[str, float]
    outliers: list[SavedOutlier]
    adjusted: list[float]


def saved_model(job: Job, adjustment: Adjustment, earlier: SavedModel | None) -> SavedModel:
    """`job` is as the user gave it. An outlier that a refresh imposed is still one that a later search may remove."""
    detected = {each[:3] for each in earlier.outliers if each.detected} if earlier else set()
    tramo, series = adjustment.tramo, adjustment.tramo.series
    easter = tramo.effects_of("easter")
    outliers = [
        ((each.outlier.kind, *series.date(each.outlier.position)), each) for each in tramo.effects if each.outlier
    ]
    return SavedModel(
        series.frequency,
        list(series.start),
        job.settings.release.name,
        job.settings.given,
        tramo.log,
        list(tramo.model.orders),
        [list(factor) for factor in tramo.model.factors],
        tramo.mean.coefficient if tramo.mean else None,
        [effect.coefficient for effect in tramo.effects_of("trading_day", "month_length")],
        easter[0].coefficient if easter else None,
        {effect.name: effect.coefficient for effect in tramo.effects_of("user")},
        [SavedOutlier(*key, each.coefficient, each.detected or key in detected) for key, each in outliers],
        component(adjustment, "adjusted")[: len(series)].tolist(),
    )
