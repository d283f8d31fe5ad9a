"""SEATS's arrays in the GRAPH folder."""

from collections.abc import Iterator

import numpy as np

from tramoseats.diagnostics.residuals import Correlogram, centred
from tramoseats.legacy.deck import Job
from tramoseats.legacy.output import graph_array
from tramoseats.legacy.seats_output.common import UPPER_NAMES
from tramoseats.seats import spectra
from tramoseats.seats.canonical import Name
from tramoseats.seats.inference import Inference, ModelInference
from tramoseats.seats.result import Decomposition
from tramoseats.series import Array

Entry = tuple[str, str, Array]
FREQUENCIES = np.pi * np.arange(1, 301) / 300
# How each component is spelled in the names of its autocorrelation, spectrum, filter and psi-weight files.
STEMS: dict[Name, tuple[str, str, str, str]] = {
    "adjusted": ("sadj", "sa", "adj", "sa"),
    "trend": ("tre", "t", "t", "tre"),
    "seasonal": ("seas", "s", "s", "seas"),
    "transitory": ("cyc", "c", "c", "cyc"),
    "irregular": ("ir", "i", "i", "ir"),
}
EFFECT_STEMS = ("paotr", "paoir", "paos", "paeas", "patd", "spreg", "treg", "sreg", "ireg", "sareg", "cyreg")
EFFECT_CAPTIONS = (
    *("LEVEL SHIFT", "TRANSITORY OUTLIERS", "SEASONAL OUTLIERS", "EASTER EFFECT", "TRADING DAY EFFECT"),
    *(
        f"{name} REGRESSION EFFECT"
        for name in ("SEPARATE", "TREND-CYCLE", "SEASONAL", "IRREGULAR", "OTHER SA", "TRANSITORY")
    ),
)


def _finals(result: Decomposition, own_names: bool) -> Iterator[Entry]:
    size, final, horizon = len(result.series), result.final, result.spec.horizon
    for name, own, future, own_future, caption, values in (
        ("xorig", "ser", "funorig", "fx", "ORIGINAL SERIES", result.original),
        ("safin", "sa", "fsafin", "fsa", "FINAL SA SERIES", result.levels(final.adjusted)),
        ("trfin", "tre", "ftrfin", "ftr", "FINAL TREND-CYCLE", result.levels(final.trend)),
        ("cfin", "cyc", "fcycfin", "fcy", "FINAL TRANSITORY COMPONENT", result.percentages(final.transitory)),
        ("sfin", "sf", "fsfin", "fsf", "FINAL SEASONAL", result.percentages(final.seasonal)),
        ("irfin", "fir", "firfin", "ffir", "FINAL IRREGULAR", result.percentages(final.irregular)),
    ):
        yield f"series/*.{own}" if own_names else f"series/{name}.t", caption, values[:size]
        yield (
            f"forecast/*.{own_future}" if own_names else f"forecast/{future}.t5",
            f"FORECAST {caption}",
            values[-2 * horizon - 1 :],
        )


def _stochastic(inference: Inference, lags: int) -> Iterator[Entry]:
    result, size = inference.result, inference.size
    parts, raw, filtered, letter = result.stochastic, result.raw, result.filtered, "f" if result.spec.log else "c"
    for level, logs, rate, caption, name in (
        ("serie", "tserie", "rserie", "LINEARIZED SERIES", "series"),
        ("seasadjo", "seasadjt", "sarate", "STOCHASTIC SA SERIES", "adjusted"),
        ("trendo", "trendt", "trate", "STOCHASTIC TREND-CYCLE", "trend"),
        ("seasfac", "seas", "", "STOCHASTIC SEASONAL", "seasonal"),
        ("cyclefac", "cycle", "", "STOCHASTIC TRANSITORY", "transitory"),
        ("irregfac", "irreg", "", "STOCHASTIC IRREGULAR", "irregular"),
    ):
        values = getattr(parts, name)[:size]
        yield f"series/{level}.t", caption, result.levels(values) if rate else result.percentages(values)
        yield f"series/{logs}.t", f"{caption} COMPONENT", getattr(raw, name)[:size]
        if rate:
            yield f"series/{rate}.t", f"{caption}: GROWTH", result.percentages(np.diff(values)) - 100 * result.spec.log
    yield from (
        ("series/differ.t", "DIFFERENCED SERIES", filtered.differenced),
        ("series/resid.t", "EXTENDED RESIDUALS", filtered.residuals),
    )
    effects = zip(EFFECT_STEMS, EFFECT_CAPTIONS, (*result.effects[:5], *result.effects.regression), strict=False)
    for stem, caption, effect in (("pread", "PREADJUSTMENT", result.effects.total), *effects):
        if effect.any():
            yield f"series/{stem}{letter}.t", caption, result.percentages(effect[:size])
    for stem, caption, values in (
        ("dauto", "DIFFERENCED SERIES", filtered.centred),
        ("autores", "RESIDUALS", filtered.residuals),
        ("autosres", "SQD RESIDUALS", (filtered.residuals / (filtered.deviation or 1.0)) ** 2),
    ):
        yield f"acf/{stem}.t2", f"ACF OF {caption}", Correlogram.of(centred(values), lags).correlations
    horizons = np.arange(-min(result.spec.horizon, size - 1), result.spec.horizon + 1.0)
    bands: dict[Name, tuple[str, str]] = {
        "trend": ("fort", "fortc"),
        "seasonal": ("forsf", "forsc"),
        "transitory": ("forcf", "forcc"),
    }
    for component, (level, logs) in bands.items():
        if component in result.analysis:
            values, margin = (
                parts.named(component)[-len(horizons) :],
                1.96 * result.analysis.total_se(component, horizons),
            )
            band = np.concatenate((values - margin, values + margin, values))
            yield f"forecast/{logs}.t5", f"FORECAST: {UPPER_NAMES[component]} COMPONENT", band
            yield (
                f"forecast/{level}.t5",
                f"FORECAST: {UPPER_NAMES[component]}",
                result.levels(band) if component == "trend" else result.percentages(band),
            )


def model_arrays(inference: ModelInference, with_estimates: bool) -> Iterator[Entry]:
    analysis, canonical = inference.analysis, inference.analysis.canonical
    spectrum = spectra.model_spectrum(canonical.ar, canonical.ma, FREQUENCIES) / (2 * np.pi)
    yield "spectra/spect.t3", "SPECTRUM MODEL SERIES", spectrum
    for name, (acf, spectral, filtering, psi) in STEMS.items():
        if name in analysis:
            moments, caption, gain = (
                inference.stationary(name),
                UPPER_NAMES[name],
                spectra.filter_gain(analysis[name], FREQUENCIES),
            )
            yield f"acf/acft{acf}.t2", f"THEOR. COMP.: ACF OF {caption} (ST)", moments.component[1:]
            yield f"acf/acfr{acf}.t2", f"THEOR. EST.: ACF OF {caption} (ST)", moments.estimator[1:]
            if with_estimates:
                yield f"acf/acfe{acf}.t2", f"ESTIMATE: ACF OF {caption} (ST)", moments.estimate[1:]
            yield (
                f"spectra/spect{spectral}.t3",
                f"SPECTRUM MODEL {caption}",
                spectra.component_spectrum(canonical[name], FREQUENCIES) / (2 * np.pi),
            )
            yield f"spectra/specte{spectral}.t3", f"SPECTRUM MODEL: {caption} ESTIMATOR", gain**2 * spectrum
            yield f"filters/filt{filtering}.t4", f"{caption} FILTER (T.D.)", analysis[name].filter_weights(61)
            yield f"filters/filtf{filtering}.t4f", f"SQUARED GAIN OF {caption} FILTER", gain**2
            yield (
                f"filters/psi{psi}.t4",
                f"PSI-WEIGHTS(B,F) {caption}",
                analysis[name].weights.between(-2 * inference.period, 2 * inference.period + 1),
            )


def series_arrays(job: Job, inference: Inference) -> Iterator[Entry]:
    yield from _finals(inference.result, bool(job.iteration))
    if not job.iteration:
        yield from _stochastic(inference, job.settings["m"])
        if job.settings["out"] < 2:
            yield from model_arrays(inference, True)


def graphs(job: Job, entries: Iterator[Entry]) -> dict[str, str]:
    if job.settings["pg"] or job.settings["out"] == 3:
        return {}
    return {name: graph_array(job.title, caption, values, job.series.frequency) for name, caption, values in entries}
