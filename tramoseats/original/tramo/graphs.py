"""TRAMO's arrays in the GRAPH folder."""

from collections.abc import Iterator

import numpy as np

from tramoseats.diagnostics.residuals import Correlogram
from tramoseats.original.graph_files import ABOUT_ZERO, FACTORS, AfterSeries, Graph, GraphName, graph_text
from tramoseats.original.tramo.table import in_percent
from tramoseats.parameters.job import Job
from tramoseats.parameters.regression_lists import MISSING
from tramoseats.tramo.assessment import Assessment
from tramoseats.tramo.result import Preadjustment


def _series(result: Preadjustment, own_names: bool) -> Iterator[Graph]:
    size, horizon = len(result.series), result.spec.forecast.horizon
    for own, names, caption, values in (
        ("ser", ("xorig.out", "xorigt.t"), "ORIGINAL SERIES", np.nan_to_num(result.series.values, nan=MISSING)),
        ("lin", ("xlin.reg", "xlin.t"), "LINEARIZED SERIES", result.to_levels(result.linearized[:size])),
        ("pre", ("pred.out",), "FORECAST OF THE SERIES", result.forecast.levels[:horizon]),
    ):
        if own_names:
            yield Graph(AfterSeries("series", own), caption, values)
        else:
            yield from (Graph(f"series/{name}", caption, values) for name in names)


def _effects(result: Preadjustment) -> Iterator[Graph]:
    """An outlier that a $REG list gives counts as a regression variable."""
    size, outliers = len(result.series), [effect for effect in result.effects if effect.detected]
    users = [effect for effect in result.effects_of("user", "fixed_seasonal", "outlier") if not effect.detected]
    days, easter = result.effects_of("trading_day", "month_length"), result.effects_of("easter")
    for name, caption, effects in (
        ("xcreg.reg", "REG.", users),
        ("xcout.reg", "OUTLIER", outliers),
        ("xcetd", "S.E.", days + easter),
    ):
        corrected = result.to_levels(result.extended - result.total(effects))
        yield Graph(f"series/{name}", f"{caption} CORR. SERIES", corrected[:size])
    singles = [
        (f"{stem}{number}", effect.name.upper(), [effect])
        for stem, effects in (("reg", users), ("outl", outliers), ("trad", days))
        for number, effect in enumerate(effects, 1)
    ]
    for name, caption, effects in (
        *singles,
        ("regsum", "TOTAL REG.", users),
        ("outsum", "TOTAL OUTLIERS", outliers),
        ("tradsum", "TOTAL TRAD. DAY", days),
        ("east", "EAST", easter),
        ("etdsum", "SPECIAL EFFECTS", days + easter),
        ("totrose", "TOTAL REG-O-SE", users + outliers + days + easter),
    ):
        if effects:
            values = in_percent(result, effects)[:size]
            yield Graph(f"series/{name}.out", caption, values, scale=FACTORS if result.log else ABOUT_ZERO)


def _details(tests: Assessment, lags: int) -> Iterator[Graph]:
    result, correlogram = tests.result, tests.correlogram(lags)
    yield Graph("series/xint.reg", "INTERPOLATED SERIES", result.extended_levels[: len(result.series)])
    logs = result.forecast.transformed[: result.spec.forecast.horizon * result.log]
    yield Graph("series/predl.out", "FORECAST OF TRANS. SERIES", logs)
    yield Graph("series/resid.out", "RESIDUALS", result.residuals, scale=ABOUT_ZERO)
    yield Graph("acf/auto.out", "ACF RESIDUALS", correlogram.correlations, "lags")
    yield Graph("acf/pauto.out", "PACF RESIDUALS", correlogram.partial.correlations, "lags")
    yield Graph("acf/dauto.out", "ACF DIFF. SERIES", Correlogram.of(tests.fit.noise, lags).correlations, "lags")
    yield from _effects(result)


def graphs(job: Job, tests: Assessment) -> dict[GraphName, str]:
    arrays = [
        *_series(tests.result, bool(job.iteration)),
        *(() if job.iteration else _details(tests, job.printed_lags)),
    ]
    return {graph.name: graph_text(graph, job.title, tests.result.series) for graph in arrays if len(graph.values)}
