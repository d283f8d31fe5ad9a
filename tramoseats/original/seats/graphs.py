"""SEATS's arrays in the GRAPH folder."""

from collections.abc import Iterable, Iterator

import numpy as np

from tramoseats.diagnostics.residuals import Correlogram, centred
from tramoseats.original.graph_files import ABOUT_ZERO, FACTORS, AfterSeries, Graph, GraphName, graph_text
from tramoseats.original.seats.common import UPPER_NAMES
from tramoseats.parameters.job import Job
from tramoseats.parameters.settings import Settings
from tramoseats.seats import spectra
from tramoseats.seats.canonical import Name
from tramoseats.seats.inference import Z_95, Inference, ModelInference
from tramoseats.seats.result import Decomposition, Estimated
from tramoseats.spec.series import Array

FREQUENCIES = np.pi * np.arange(1, 301) / 300
# How each component is spelled in the names of its autocorrelation, spectrum, filter and psi-weight files.
STEMS: dict[Name, tuple[str, str, str, str]] = {
    "adjusted": ("sadj", "sa", "adj", "sa"),
    "trend": ("tre", "t", "t", "tre"),
    "seasonal": ("seas", "s", "s", "seas"),
    "transitory": ("cyc", "c", "c", "cyc"),
    "irregular": ("ir", "i", "i", "ir"),
}
INNOVATION_STEMS: dict[Name, str] = {"adjusted": "sa", "trend": "trend", "seasonal": "seas", "transitory": "cycle"}
BAND_STEMS: dict[Name, tuple[str, str]] = {
    "trend": ("fort", "fortc"),
    "seasonal": ("forsf", "forsc"),
    "transitory": ("forcf", "forcc"),
}
EFFECTS = {
    "paotr": "LEVEL SHIFT",
    "paoir": "TRANSITORY OUTLIERS",
    "paos": "SEASONAL OUTLIERS",
    "paeas": "EASTER EFFECT",
    "patd": "TRADING DAY EFFECT",
    "spreg": "SEPARATE REGRESSION EFFECT",
    "treg": "TREND-CYCLE REGRESSION EFFECT",
    "sreg": "SEASONAL REGRESSION EFFECT",
    "ireg": "IRREGULAR REGRESSION EFFECT",
    "sareg": "OTHER SA REGRESSION EFFECT",
    "cyreg": "TRANSITORY REGRESSION EFFECT",
}


def _around_the_end(result: Estimated, values: Array) -> Array:
    """The forecasts, the last observation, and as many values before it as there are forecasts."""
    size, horizon = len(result.series), result.spec.horizon
    return values[max(size - horizon - 1, 0) : size + horizon]


def _factors(result: Estimated, name: str, caption: str, values: Array) -> Graph:
    shown = result.percentages(values[: len(result.series)])
    return Graph(f"series/{name}", caption, shown, scale=FACTORS if result.spec.log else ABOUT_ZERO)


def _finals(result: Decomposition, own_names: bool) -> Iterator[Graph]:
    final = result.final
    for stem, own, future, own_future, caption, values in (
        ("xorig", "ser", "funorig", "fx", "ORIGINAL SERIES", final.series),
        ("safin", "sa", "fsafin", "fsa", "FINAL SA SERIES", final.adjusted),
        ("trfin", "tre", "ftrfin", "ftr", "FINAL TREND-CYCLE", final.trend),
        ("cfin", "cyc", "fcycfin", "fcy", "FINAL TRANSITORY COMPONENT", final.transitory),
        ("sfin", "sf", "fsfin", "fsf", "FINAL SEASONAL", final.seasonal),
        ("irfin", "fir", "firfin", "ffir", "FINAL IRREGULAR", final.irregular),
    ):
        name = AfterSeries("series", own) if own_names else f"series/{stem}.t"
        if own in ("ser", "sa", "tre"):
            shown = result.levels(values)
            yield Graph(name, caption, shown[: len(result.series)])
        else:
            shown = result.percentages(values)
            yield _factors(result, stem, caption, values)._replace(name=name)
        name = AfterSeries("forecast", own_future) if own_names else f"forecast/{future}.t5"
        yield Graph(name, f"FORECAST {caption}", _around_the_end(result, shown), "forecast")


def _components(inference: Inference, annualized: bool) -> Iterator[Graph]:
    result, size, periods = inference.result, inference.size, inference.period if annualized else 1
    for level, logs, rate, caption, name in (
        ("serie", "tserie", "rserie", "LINEARIZED SERIES", "series"),
        ("seasadjo", "seasadjt", "sarate", "STOCHASTIC SA SERIES", "adjusted"),
        ("trendo", "trendt", "trate", "STOCHASTIC TREND-CYCLE", "trend"),
        ("seasfac", "seas", "", "STOCHASTIC SEASONAL", "seasonal"),
        ("cyclefac", "cycle", "", "STOCHASTIC TRANSITORY", "transitory"),
        ("irregfac", "irreg", "", "STOCHASTIC IRREGULAR", "irregular"),
    ):
        values = getattr(result.stochastic, name)[:size]
        yield Graph(f"series/{logs}.t", f"{caption} COMPONENT", getattr(result.raw, name)[:size], "logseries")
        if rate:
            yield Graph(f"series/{level}.t", caption, result.levels(values))
            growth = result.rates(periods * np.diff(values))
            yield Graph(f"series/{rate}.t", f"{caption}: GROWTH", growth, "rate", ABOUT_ZERO)
        else:
            yield _factors(result, f"{level}.t", caption, values)
    for component, stem in INNOVATION_STEMS.items():
        if component in inference.analysis:
            caption = f"PSEUDO-INNOVATIONS IN {UPPER_NAMES[component]}"
            yield Graph(f"series/pi{stem}.t", caption, inference.pseudo_innovations(component), scale=ABOUT_ZERO)


def _deterministic(result: Estimated) -> Iterator[Graph]:
    effects, letter = result.effects, "f" if result.spec.log else "c"
    parts = zip(EFFECTS.items(), (*effects[:5], *effects.regression), strict=False)
    for (stem, caption), effect in ((("pread", "PREADJUSTMENT"), effects.total), *parts):
        if effect.any():
            yield _factors(result, f"{stem}{letter}.t", caption, effect)
    for stem, caption, effect in (
        (f"fdet{letter}", "PREADJUSTMENT", effects.total),
        ("freg", "REGRESSION EFFECT", effects.total_regression),
    ):
        if effect.any():
            shown = result.percentages(_around_the_end(result, effect))
            yield Graph(f"forecast/{stem}.t5", f"FORECAST {caption}", shown, "forecast")


def _band(values: Array, errors: Array) -> Array:
    return np.concatenate((values - Z_95 * errors, values + Z_95 * errors, values))


def _bands(result: Decomposition) -> Iterator[Graph]:
    for name, (level, logs) in BAND_STEMS.items():
        if name in result.analysis:
            values = _around_the_end(result, result.stochastic.named(name))
            band = _band(
                values, result.analysis.total_se(name, result.spec.horizon - np.arange(len(values), 0.0, -1) + 1)
            )
            yield Graph(f"forecast/{logs}.t5", f"FORECAST: {UPPER_NAMES[name]} COMPONENT", band, "band")
            shown = result.levels(band) if name == "trend" else result.percentages(band)
            yield Graph(f"forecast/{level}.t5", f"FORECAST: {UPPER_NAMES[name]}", shown, "band")


def estimation_arrays(result: Estimated, lags: int) -> Iterator[Graph]:
    filtered = result.filtered
    yield from _deterministic(result)
    yield Graph("series/differ.t", "DIFFERENCED SERIES", filtered.differenced, scale=ABOUT_ZERO)
    yield Graph("series/resid.t", "EXTENDED RESIDUALS", filtered.residuals, scale=ABOUT_ZERO)
    for stem, caption, values in (
        ("dauto", "DIFFERENCED SERIES", filtered.centred),
        ("autores", "RESIDUALS", filtered.residuals),
        ("autosres", "SQD RESIDUALS", (filtered.residuals / (filtered.deviation or 1.0)) ** 2),
    ):
        yield Graph(f"acf/{stem}.t2", f"ACF OF {caption}", Correlogram.of(centred(values), lags).correlations, "lags")
    if result.spec.horizon:
        errors = np.concatenate((np.zeros(len(result.series)), filtered.forecast_errors(result.spec.horizon)))
        band = _band(_around_the_end(result, result.extended), _around_the_end(result, errors))
        yield Graph("forecast/forx.t5", "FORECAST OF STOCHASTIC SERIES", result.levels(band), "band")
        if result.spec.log:
            yield Graph("forecast/forlx.t5", "FORECAST OF STOCHASTIC SERIES (LOGS)", band, "band")


def model_arrays(inference: ModelInference, settings: Settings) -> Iterator[Graph]:
    def spectrum(stem: str, caption: str, values: Array) -> Graph:
        shown = np.minimum(values / (2 * np.pi), settings["maxspect"])
        return Graph(f"spectra/spect{stem}.t3", f"SPECTRUM MODEL{caption}", shown, "spectrum", settings["hs"])

    analysis, canonical, reach = inference.analysis, inference.analysis.canonical, 2 * inference.period
    whole = spectra.model_spectrum(canonical.ar, canonical.ma, FREQUENCIES)
    yield spectrum("", " SERIES", whole)
    for name, (acf, spectral, filtering, psi) in STEMS.items():
        if name not in analysis:
            continue
        moments, caption, estimator = inference.stationary(name), UPPER_NAMES[name], analysis[name]
        yield Graph(f"acf/acft{acf}.t2", f"THEOR. COMP.: ACF OF {caption} (ST)", moments.component[1:], "lags")
        for stem in dict.fromkeys((acf, acf.removeprefix("s") if name == "adjusted" else acf)):  # 1997 has acfradj
            yield Graph(f"acf/acfr{stem}.t2", f"THEOR. EST.: ACF OF {caption} (ST)", moments.estimator[1:], "lags")
        if not settings["noserie"]:
            yield Graph(f"acf/acfe{acf}.t2", f"ESTIMATE: ACF OF {caption} (ST)", moments.estimate[1:], "lags")
        gain, squared = spectra.filter_gain(estimator, FREQUENCIES), settings["sqg"]
        yield spectrum(spectral, f" {caption}", spectra.component_spectrum(canonical[name], FREQUENCIES))
        yield spectrum(f"e{spectral}", f": {caption} ESTIMATOR", gain**2 * whole)
        yield Graph(f"filters/filt{filtering}.t4", f"{caption} FILTER (T.D.)", estimator.filter_weights(61), "lags")
        title = f"SQUARED GAIN OF {caption} FILTER" if squared else f"FILTER for {caption} (F.D.)"
        yield Graph(f"filters/filtf{filtering}.t4f", title, gain ** (1 + squared), "gain")
        weights = estimator.weights.between(-reach, reach + 1)[::-1]
        yield Graph(f"filters/psi{psi}.t4", f"PSI-WEIGHTS(B,F) {caption}", weights, "lags")


def series_arrays(job: Job, inference: Inference) -> Iterator[Graph]:
    settings = job.settings
    yield from _finals(inference.result, bool(job.iteration))
    if not job.iteration:
        yield from _components(inference, bool(settings["nannua"]))
        yield from estimation_arrays(inference.result, settings["m"])
        yield from _bands(inference.result)
        if settings["out"] < 2:
            yield from model_arrays(inference, settings)


def graphs(job: Job, arrays: Iterable[Graph]) -> dict[GraphName, str]:
    if job.settings["pg"] or job.settings["out"] == 3:
        return {}
    return {graph.name: graph_text(graph, job.title, job.series) for graph in arrays}
