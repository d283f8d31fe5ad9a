"""SEATS on one series of a deck or of a seats.itr."""

from collections.abc import Iterable, Iterator

from tramoseats.base.errors import InputError
from tramoseats.base.version import VERSION
from tramoseats.original.blocks import banner, closing_warnings
from tramoseats.original.output import Rows, SeriesOutput, summary
from tramoseats.original.seats import batch_summary, components, cycle, errors, estimation, filters, models
from tramoseats.original.seats.common import Tables
from tramoseats.original.seats.graphs import estimation_arrays, graphs, model_arrays, series_arrays
from tramoseats.original.seats.growth import rates_of_growth
from tramoseats.original.seats.matrices import matrices
from tramoseats.original.seats.moments import moments
from tramoseats.original.seats.table import table
from tramoseats.parameters.job import Job
from tramoseats.parameters.specification import seats_spec
from tramoseats.seats.cycle import BusinessCycle, business_cycle
from tramoseats.seats.decompose import analyse_model, decompose, estimate
from tramoseats.seats.inference import Inference, ModelInference
from tramoseats.seats.result import Estimated
from tramoseats.spec.seats import SeatsSpec

OPENING = f"""{banner("Seats")}      Its signal extraction follows Burman (1980) and Hillmer and Tiao (1982),
      with the inference of Maravall (1995).

                VERSION: {VERSION} (layout of Revision: 942)
"""
SUMMARIZED = {
    "sgeneral.m": "Decomposition : General",
    "sparami.m": "Decomposition : Standard Errors",
    "sparamii.m": "Decomposition : Properties",
}


def _estimation(job: Job, tables: Tables) -> Iterator[str]:
    """OUT=1 leaves out the tables that only explain, and OUT=2 all but the models."""
    settings = job.settings
    yield OPENING + estimation.given(job, tables)
    if settings["out"] <= 0:
        yield estimation.differenced(tables, settings["m"])
    yield estimation.fitted(tables.result)
    if settings["out"] <= 1:
        yield estimation.residuals(tables, settings["m"], settings["sek"])


def _filters(job: Job, inference: ModelInference) -> Iterator[str]:
    with_series = inference if isinstance(inference, Inference) else None
    yield models.estimator_models(inference.analysis)
    yield filters.psi_weights(inference, job.settings["psieinic"], job.settings["psiefin"])
    yield filters.deterministic_list(job.handover)
    yield filters.filter_weights(inference) + filters.autocorrelations(inference, with_series is not None)
    if with_series:
        yield filters.moment_tests(with_series)
    yield filters.concurrent_filters(inference)
    if job.settings["printphtrf"]:
        yield filters.transfer_functions(inference)


def _sections(job: Job, inference: Inference, business: BusinessCycle | None) -> Iterator[str]:
    result, settings, reduced = inference.result, job.settings, job.settings["out"] <= 1
    tables = _tables(job, result)
    yield from _estimation(job, tables)
    if reduced:
        yield models.polynomials(job.title, inference.analysis)
    yield models.component_models(inference.analysis)
    if settings["out"] <= 0:
        yield from _filters(job, inference)
    if reduced:
        yield filters.residual_seasonality(inference)
        yield errors.error_analysis(inference) + errors.recent_and_future(inference)
        yield errors.means_and_bias(inference) + errors.significance(inference)
        yield components.stochastic(result, tables) + components.stochastic_forecasts(inference)
        yield components.final(inference, tables)
    yield components.quality(inference)
    if reduced:
        yield rates_of_growth(inference, bool(settings.given.get("nannua")))
        yield cycle.business_cycle(result, business, settings["ndec1"])


def _tables(job: Job, result: Estimated) -> Tables:
    return Tables(result, job.settings["ndec"], job.settings["ndec1"])


def _report(job: Job, sections: Iterable[str], warnings: list[str]) -> str:
    return "".join(sections) + closing_warnings(warnings) if job.settings["out"] < 3 else ""


def _without_series(job: Job, spec: SeatsSpec) -> SeriesOutput:
    if job.settings["init"] != 2:
        raise InputError("NOSERIE=1 needs the model's coefficients; give them, with INIT=2")
    analysis, changes = analyse_model(spec, job.series.frequency)
    inference, warnings = ModelInference(analysis), job.warnings() + list(changes)
    sections = (
        OPENING + models.polynomials(job.title, analysis) + models.component_models(analysis),
        *_filters(job, inference),
        errors.error_analysis(inference),
    )
    arrays = graphs(job, model_arrays(inference, job.settings))
    return SeriesOutput(_report(job, sections, warnings), {}, arrays, {}, warnings)


def _without_decomposition(job: Job, spec: SeatsSpec, warnings: list[str]) -> SeriesOutput:
    result = estimate(job.series, spec._replace(horizon=job.settings["l"]), job.handover)
    sections, warnings = (
        (*_estimation(job, _tables(job, result)), estimation.forecasts(result)),
        [*warnings, *result.warnings],
    )
    arrays = graphs(job, () if job.iteration else estimation_arrays(result, job.settings["m"]))
    return SeriesOutput(_report(job, sections, warnings), {}, arrays, {}, warnings)


def _shared(job: Job, inference: Inference, business: BusinessCycle | None) -> dict[str, Rows]:
    if job.settings["out"] == 3:
        return {}
    rows, shared = matrices(job, inference), {"table-s.out": Rows("", table(job, inference.result, business))}
    if not job.iteration:
        shared["summarys.txt"] = summary(job, {title: rows[name] for name, title in SUMMARIZED.items()})
    return shared | rows | moments(job, inference) if job.settings["nmatrix"] else shared


def run_seats(job: Job) -> SeriesOutput:
    if job.error:
        raise InputError(job.error)
    spec, warnings = seats_spec(job.settings, job.series.frequency), job.warnings()
    if job.settings["noserie"]:
        return _without_series(job, spec)
    if spec.log and (job.series.values <= 0).any():
        spec, position = spec._replace(log=False), int((job.series.values <= 0).argmax())
        warnings.append(
            f"Observation {position + 1} is not positive, so logs cannot be taken: the series is decomposed in levels."
        )
    if job.settings["l"] >= 0:
        return _without_decomposition(job, spec, warnings)
    result = decompose(job.series, spec, job.handover)
    inference, business, final = Inference(result), business_cycle(result), result.final.first(len(job.series))
    warnings += result.warnings
    return SeriesOutput(
        _report(job, _sections(job, inference, business), warnings),
        _shared(job, inference, business),
        graphs(job, series_arrays(job, inference)),
        {
            "TREND": result.levels(final.trend),
            "SA SERIES": result.levels(final.adjusted),
            "CYCLE": result.percentages(final.transitory),
        },
        warnings,
        facts=batch_summary.facts(inference, business is not None) if job.summarized else None,
    )
