"""SEATS on one series of a deck or of a seats.itr."""

from tramoseats.base.errors import InputError
from tramoseats.original.blocks import interpolation_column
from tramoseats.original.output import Rows, SeriesOutput, summary
from tramoseats.original.seats import moments, report
from tramoseats.original.seats.common import NOTHING
from tramoseats.original.seats.graphs import decomposition_arrays, fit_arrays, graphs, model_arrays
from tramoseats.original.seats.matrices import matrices, summary_rows
from tramoseats.original.seats.model_matrices import model_matrices
from tramoseats.original.seats.table import table
from tramoseats.parameters.job import Job
from tramoseats.parameters.seats_specification import seats_spec
from tramoseats.seats.assessment import Assessment, FitAssessment, ModelAssessment
from tramoseats.seats.decompose import analyse_model, decompose, estimate
from tramoseats.seats.result import Estimated, NotAdmissibleError
from tramoseats.spec.seats import SeatsSpec

FIXED_COEFFICIENTS = 2  # a value of INIT


def _model_alone(job: Job, spec: SeatsSpec, warnings: list[str]) -> SeriesOutput:
    if job.settings.init != FIXED_COEFFICIENTS:
        raise InputError("NOSERIE=1 needs the model's coefficients; give them, with INIT=2")
    analysis, changes = analyse_model(spec, job.series.frequency)
    assessment = ModelAssessment(analysis)
    warnings = [*warnings, *changes]
    return SeriesOutput(
        report=report.text(job, report.of_model(job, assessment), warnings),
        shared={},
        graphs=graphs(job, model_arrays(assessment, job.settings)),
        columns={},
        warnings=warnings,
    )


def _fit_alone(job: Job, spec: SeatsSpec, warnings: list[str]) -> SeriesOutput:
    result = estimate(job.series, spec._replace(horizon=job.settings.l), job.handover)
    fit = FitAssessment(result, job.settings.m)
    warnings = [*warnings, *result.warnings]
    return SeriesOutput(
        report=report.text(job, report.of_fit(job, fit), warnings),
        shared={},
        graphs={} if job.iteration else graphs(job, fit_arrays(fit)),
        columns={},
        warnings=warnings,
    )


def _not_admissible(job: Job, result: Estimated, warnings: list[str], error: str) -> SeriesOutput:
    """The model and its residuals are what the user needs in order to choose another."""
    warnings = [*warnings, *result.warnings]
    text = report.text(job, report.part_one(job, FitAssessment(result, job.settings.m)), warnings)
    return SeriesOutput(report=text, shared={}, graphs={}, columns={}, warnings=warnings, error=error)


def _shared(job: Job, assessment: Assessment) -> dict[str, Rows]:
    if job.settings.out == NOTHING:
        return {}
    shared = {"table-s.out": Rows("", table(job, assessment))}
    if not job.iteration:
        shared["summarys.txt"] = summary(job, summary_rows(job, assessment))
    if job.settings.nmatrix:
        shared |= matrices(job, assessment) | model_matrices(job, assessment) | moments.folder(job, assessment)
    return shared


def _facts(assessment: Assessment) -> dict[str, float]:
    from tramoseats.original.seats.batch_summary import facts  # only a long batch needs them

    return facts(assessment)


def _decomposition(job: Job, spec: SeatsSpec, warnings: list[str]) -> SeriesOutput:
    try:
        result = decompose(job.series, spec, job.handover)
    except NotAdmissibleError as error:
        if error.estimated is None:
            raise
        return _not_admissible(job, error.estimated, warnings, str(error))
    assessment = Assessment(result, job.settings.m)
    warnings = [*warnings, *result.warnings]
    final = result.final.first(len(job.series))
    return SeriesOutput(
        report=report.text(job, report.of_decomposition(job, assessment), warnings),
        shared=_shared(job, assessment),
        graphs=graphs(job, decomposition_arrays(job, assessment)),
        columns={
            "TREND": result.levels(final.trend),
            "SA SERIES": result.levels(final.adjusted),
            "CYCLE": result.percentages(final.transitory),
            **interpolation_column("INTERPOLATED", assessment.fit.interpolated, len(job.series)),
        },
        warnings=warnings,
        facts=_facts(assessment) if job.summarized else None,
    )


def run_seats(job: Job) -> SeriesOutput:
    if job.error:
        raise InputError(job.error)
    spec = seats_spec(job.settings, job.series.frequency)
    warnings = job.warnings()
    if job.settings.noserie:
        return _model_alone(job, spec, warnings)
    not_positive = job.series.values <= 0
    if spec.log and not_positive.any():
        spec = spec._replace(log=False)
        warnings.append(
            f"Observation {not_positive.argmax() + 1} is not positive, so logs cannot be taken:"
            " the series is decomposed in levels."
        )
    if job.settings.l >= 0:
        return _fit_alone(job, spec, warnings)
    return _decomposition(job, spec, warnings)
