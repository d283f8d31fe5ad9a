"""SEATS on one series of a deck or of a seats.itr."""

from collections.abc import Iterator
from dataclasses import replace

from tramoseats.errors import InputError
from tramoseats.legacy.blocks import banner, closing_warnings
from tramoseats.legacy.deck import Job
from tramoseats.legacy.output import Rows, SeriesOutput, summary
from tramoseats.legacy.seats_output import batch_summary, components, cycle, errors, estimation, filters, models
from tramoseats.legacy.seats_output.graphs import graphs, model_arrays, series_arrays
from tramoseats.legacy.seats_output.growth import rates_of_growth
from tramoseats.legacy.seats_output.matrices import matrices
from tramoseats.legacy.seats_output.table import table
from tramoseats.legacy.specification import seats_spec
from tramoseats.seats.cycle import BusinessCycle, business_cycle
from tramoseats.seats.decompose import analyse_model, decompose
from tramoseats.seats.inference import Inference, ModelInference
from tramoseats.spec.seats import SeatsSpec
from tramoseats.version import VERSION

OPENING = f"""{banner("Seats")}      Its signal extraction follows Burman (1980) and Hillmer and Tiao (1982),
      with the inference of Maravall (1995).

                VERSION: {VERSION} (layout of Revision: 942)
"""
SUMMARIZED = {
    "sgeneral.m": "Decomposition : General",
    "sparami.m": "Decomposition : Standard Errors",
    "sparamii.m": "Decomposition : Properties",
}


def _sections(job: Job, inference: Inference, business: BusinessCycle | None) -> Iterator[str]:
    """OUT=1 leaves out the tables that only explain, and OUT=2 all but the models."""
    result, analysis, lags = inference.result, inference.analysis, job.settings["m"]
    full, reduced = job.settings["out"] <= 0, job.settings["out"] <= 1
    yield OPENING + estimation.given(job, result)
    if full:
        yield estimation.differenced(result, lags)
    yield estimation.fitted(result)
    if reduced:
        yield estimation.residuals(result, lags, job.settings["sek"]) + models.polynomials(job.title, analysis)
    yield models.component_models(analysis)
    if full:
        yield (
            models.estimator_models(analysis)
            + filters.psi_weights(inference)
            + filters.deterministic_list(result.handover)
        )
        yield (
            filters.filter_weights(inference)
            + filters.autocorrelations(inference, True)
            + filters.moment_tests(inference)
        )
        yield filters.concurrent_filters(inference)
    if reduced:
        yield (
            filters.residual_seasonality(inference)
            + errors.error_analysis(inference)
            + errors.recent_and_future(inference)
        )
        yield errors.means_and_bias(inference) + errors.significance(inference)
        yield components.stochastic(result) + components.stochastic_forecasts(inference) + components.final(inference)
    yield components.quality(inference)
    if reduced:
        yield rates_of_growth(inference) + cycle.business_cycle(result, business)


def _without_series(job: Job, spec: SeatsSpec) -> SeriesOutput:
    if job.settings["init"] != 2:
        raise InputError("NOSERIE=1 needs the model's coefficients; give them, with INIT=2")
    analysis, changes = analyse_model(spec, job.series.frequency)
    inference, warnings = ModelInference(analysis), job.warnings() + list(changes)
    report = (
        OPENING
        + models.polynomials(job.title, analysis)
        + models.component_models(analysis)
        + models.estimator_models(analysis)
    )
    report += (
        filters.psi_weights(inference) + filters.filter_weights(inference) + filters.autocorrelations(inference, False)
    )
    report += filters.concurrent_filters(inference) + errors.error_analysis(inference) + closing_warnings(warnings)
    return SeriesOutput(
        report * (job.settings["out"] < 3), {}, graphs(job, model_arrays(inference, False)), {}, warnings
    )


def run_seats(job: Job) -> SeriesOutput:
    if job.error:
        raise InputError(job.error)
    spec, warnings, out = seats_spec(job.settings, job.series.frequency), job.warnings(), job.settings["out"]
    if job.settings["noserie"]:
        return _without_series(job, spec)
    if spec.log and (job.series.values <= 0).any():
        spec, position = replace(spec, log=False), int((job.series.values <= 0).argmax())
        warnings.append(
            f"Observation {position + 1} is not positive, so logs cannot be taken: the series is decomposed in levels."
        )
    result = decompose(job.series, spec, job.handover)
    inference, business, final, shared = (
        Inference(result),
        business_cycle(result),
        result.final.first(len(job.series)),
        {},
    )
    warnings += result.warnings
    if out < 3:
        shared = matrices(job, inference) | {"table-s.out": Rows("", table(job, result, business))}
        if not job.iteration:
            shared["summarys.txt"] = summary(job, {title: shared[name] for name, title in SUMMARIZED.items()})
    return SeriesOutput(
        "".join(_sections(job, inference, business)) + closing_warnings(warnings) if out < 3 else "",
        shared,
        graphs(job, series_arrays(job, inference)),
        {
            "TREND": result.levels(final.trend),
            "SA SERIES": result.levels(final.adjusted),
            "CYCLE": result.percentages(final.transitory),
        },
        warnings,
        facts=batch_summary.facts(inference, business is not None) if job.summarized else None,
    )
