"""The file of saved models. Outliers and adjusted values are kept by date."""

import json
import math
import re
from operator import index
from pathlib import Path
from typing import Any, NamedTuple, get_args

from tramoseats.adjustment.facts import component
from tramoseats.adjustment.run import Adjustment
from tramoseats.base.errors import InputError
from tramoseats.decks.deck import Job
from tramoseats.parameters.releases import RELEASE_942
from tramoseats.parameters.settings import Settings
from tramoseats.spec.model import Orders
from tramoseats.spec.regression import OutlierKind
from tramoseats.spec.series import Date
from tramoseats.system.files import read_lines, write_whole

FORMAT, VERSION = "tramoseats models", 1
NUMBER_LIST = re.compile(r"\[\n([-+.,\de\s]+)\]")  # each goes on one line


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


def write_models(path: Path, models: dict[str, SavedModel]) -> None:
    entries = {
        title: model._asdict() | {"outliers": [each._asdict() for each in model.outliers]}
        for title, model in models.items()
    }
    text = json.dumps({"format": FORMAT, "version": VERSION, "models": entries}, ensure_ascii=False, indent=1)
    write_whole(path, NUMBER_LIST.sub(lambda found: f"[{' '.join(found[1].split())}]", text) + "\n", "utf-8")


def _checked(model: SavedModel) -> SavedModel:
    """People edit these files."""
    orders = Orders(*map(index, model.orders))
    if list(map(len, model.arma)) != [orders.p, orders.bp, orders.q, orders.bq]:
        raise ValueError(f"the coefficients do not match the orders {orders}")
    for each in model.outliers:
        if each.kind not in get_args(OutlierKind) or not 1 <= index(each.period) <= index(model.frequency):
            raise ValueError(f"{each.kind} in period {each.period} of {index(each.year)} is no outlier")
    Settings(model.parameters, RELEASE_942)
    if not all(
        math.isfinite(value) for values in (*model.arma, model.trading_days, model.adjusted) for value in values
    ):
        raise ValueError("a coefficient or an adjusted value is not a finite number")
    return model._replace(start=[*Date(*map(index, model.start))])


def read_models(path: Path) -> dict[str, SavedModel]:
    text = "\n".join(read_lines(path))
    try:
        content = json.loads(text)
        if content["format"] != FORMAT:
            raise ValueError(f"its format is {content['format']!r}")
        if int(content["version"]) == VERSION:
            return {
                title: _checked(SavedModel(**each | {"outliers": [SavedOutlier(**one) for one in each["outliers"]]}))
                for title, each in content["models"].items()
            }
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(
            f"is not a file of saved models ({error}); make one with --save-models",
            str(path),
            getattr(error, "lineno", None),
        ) from None
    raise InputError(
        f"is in version {content['version']} of the format, and this program reads version {VERSION}; upgrade it",
        str(path),
    )
