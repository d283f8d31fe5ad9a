"""TRAMO's arrays in the GRAPH folder."""

from collections.abc import Iterator

import numpy as np

from tramoseats.diagnostics.residuals import Correlogram
from tramoseats.legacy.deck import Job
from tramoseats.legacy.output import graph_array
from tramoseats.legacy.tramo_output.table import in_percent
from tramoseats.series import Array
from tramoseats.tramo.assessment import Assessment


def _arrays(job: Job, tests: Assessment) -> Iterator[tuple[str, str, Array]]:
    result, size, horizon = tests.result, len(tests.result.series), tests.result.spec.forecast.horizon
    original = np.nan_to_num(result.series.values, nan=-99999.0)
    linear, forecasts = result.to_levels(result.linearized[:size]), result.forecast.levels[:horizon]
    if job.iteration:
        yield from (("*.ser", "ORIGINAL SERIES", original), ("*.lin", "LINEARIZED SERIES", linear))
        yield "*.pre", "FORECAST OF THE SERIES", forecasts
        return
    users, outliers = result.effects_of("user", "fixed_seasonal"), result.effects_of("outlier")
    days, easter = result.effects_of("trading_day", "month_length"), result.effects_of("easter")
    yield from (("xorig.out", "ORIGINAL SERIES", original), ("xorigt.t", "ORIGINAL SERIES", original))
    yield from (("xlin.reg", "LINEARIZED SERIES", linear), ("xlin.t", "LINEARIZED SERIES", linear))
    yield "xint.reg", "INTERPOLATED SERIES", result.extended_levels[:size]
    yield "pred.out", "FORECAST OF THE SERIES", forecasts
    yield "predl.out", "FORECAST OF TRANS. SERIES", result.forecast.transformed[: horizon * result.log]
    for name, caption, effects in (
        ("xcreg.reg", "REG.", users),
        ("xcout.reg", "OUTLIER", outliers),
        ("xcetd", "S.E.", days + easter),
    ):
        yield name, f"{caption} CORR. SERIES", result.to_levels(result.extended - result.total(effects))[:size]
    yield "resid.out", "RESIDUALS", result.residuals
    correlogram = tests.correlogram(job.printed_lags)
    yield "auto.out", "ACF RESIDUALS", correlogram.correlations
    yield "pauto.out", "PACF RESIDUALS", correlogram.partial.correlations
    yield "dauto.out", "ACF DIFF. SERIES", Correlogram.of(tests.fit.noise, job.printed_lags).correlations
    groups = [
        (f"{stem}{number}", effect.name.upper(), [effect])
        for stem, effects in (("reg", users), ("outl", outliers), ("trad", days))
        for number, effect in enumerate(effects, 1)
    ]
    groups += [
        ("regsum", "TOTAL REG.", users),
        ("outsum", "TOTAL OUTLIERS", outliers),
        ("tradsum", "TOTAL TRAD. DAY", days),
    ]
    groups += [("east", "EAST", easter), ("etdsum", "SPECIAL EFFECTS", days + easter)]
    groups.append(("totrose", "TOTAL REG-O-SE", users + outliers + days + easter))
    yield from (
        (f"{name}.out", caption, in_percent(result, effects)[:size]) for name, caption, effects in groups if effects
    )


def graphs(job: Job, tests: Assessment) -> dict[str, str]:
    return {
        f"{'acf' if 'auto' in name else 'series'}/{name}": graph_array(job.title, caption, values, tests.frequency)
        for name, caption, values in _arrays(job, tests)
        if len(values)
    }
