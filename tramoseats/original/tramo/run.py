"""TRAMO on one series of a deck."""

from collections.abc import Iterator

from tramoseats.base.errors import InputError
from tramoseats.decks import itr
from tramoseats.original.blocks import closing_warnings
from tramoseats.original.output import Rows, SeriesOutput, summary
from tramoseats.original.terror import run_terror
from tramoseats.original.tramo import automatic, batch_summary, effects, estimates, tests
from tramoseats.original.tramo.echo import opening
from tramoseats.original.tramo.graphs import graphs
from tramoseats.original.tramo.matrices import matrices
from tramoseats.original.tramo.table import table
from tramoseats.parameters.job import Job
from tramoseats.tramo.assessment import Assessment
from tramoseats.tramo.handover import hand_over, linearized_series
from tramoseats.tramo.preadjust import preadjust

SUMMARIZED = {
    "tfit.m": "Model Fit",
    "ttest.m": "Diagnostics",
    "tarmapar.m": "ARMA Parameters",
    "tdeterm.m": "Deterministic Effect (total)",
    "tcalend.m": "Calendar Effect",
    "toutlier.m": "Outliers",
    "tregvar.m": "Regression Variables",
}


def _sections(job: Job, assessment: Assessment) -> Iterator[str]:
    settings, result = job.settings, assessment.result
    lags, detailed = job.printed_lags, settings["out"] <= 0
    yield opening(job, result)
    yield automatic.choices(result, settings["out"] == -1)
    if detailed:
        yield estimates.differenced_series(assessment, lags)
    yield estimates.arma_estimates(assessment, settings["iroot"] > 0)
    yield estimates.regression_estimates(result)
    yield estimates.interpolated_values(result)
    if detailed:
        yield estimates.white_noise(assessment, lags)
        yield tests.stability(assessment)
        yield tests.out_of_sample(assessment)
    yield tests.residual_tests(assessment, lags)
    if settings["igrbar"]:
        yield tests.bar_graphs(assessment, lags)
    if detailed:
        yield tests.spectral_diagnostics(assessment)
    yield tests.verdicts(assessment)
    yield effects.linear_series(assessment)
    yield effects.forecasts(result)
    yield effects.trading_days(result)


def _shared(job: Job, assessment: Assessment) -> dict[str, Rows]:
    rows, shared = matrices(job, assessment), {"table-t.out": Rows("", table(job, assessment.result))}
    if abs(job.settings["out"]) == 2:
        shared["table.out"] = rows["tfit.m"]
    if not job.iteration:
        shared["summaryt.txt"] = summary(job, {title: rows[name] for name, title in SUMMARIZED.items()})
    return shared | rows if job.settings["nmatrix"] else shared


def run_tramo(job: Job) -> SeriesOutput:
    if job.error:
        raise InputError(job.error)
    if job.settings["terror"]:
        return run_terror(job)
    settings, out = job.settings, job.settings["out"]
    result = preadjust(job.series, job.tramo_spec())
    assessment, warnings = Assessment(result), job.warnings() + list(result.warnings)
    linear, block = linearized_series(result), ""
    if settings["seats"]:
        block = itr.block(
            job.title,
            linear,
            result.model,
            result.log,
            result.mean is not None,
            hand_over(result),
            settings,
            job.iteration,
        )
    return SeriesOutput(
        "".join(_sections(job, assessment)) + closing_warnings(warnings) if out < 2 else "",
        _shared(job, assessment) if out < 3 else {},
        graphs(job, assessment) if not settings["pg"] and out < 3 else {},
        {"SERIES": result.extended_levels[: len(linear)], "LINEARIZED SERIES": linear.values},
        warnings,
        block,
        batch_summary.facts(assessment) if job.summarized else None,
    )
