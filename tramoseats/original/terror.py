"""TERROR: the last observation of a series against its forecast from those before."""

import math

from tramoseats.base.errors import InputError
from tramoseats.original.blocks import date_name, quoted
from tramoseats.original.output import Rows, SeriesOutput
from tramoseats.parameters.job import Job
from tramoseats.parameters.keywords import both_programs
from tramoseats.tramo.preadjust import preadjust

LIST = "list.out"
LIMITS = ((5.0, 6.0), (4.0, 5.0), (3.0, 4.0))  # by SENS
HEADING = f"      n  {'TITLE':42}    DATE       NEW VALUE        FORECAST         t  ERROR\n"


def run_terror(job: Job) -> SeriesOutput:
    """Only a suspect series gets a row in list.out."""
    if job.error:
        raise InputError(job.error)
    settings = both_programs(job.settings.given, job.settings.release).with_values(seats=0, nback=-1)
    result = preadjust(job.series, job._replace(settings=settings).tramo_spec())
    assert result.holdout is not None
    miss = float(result.holdout.actual[0] - result.holdout.forecasts[0])
    if math.isnan(miss):
        raise InputError("the last observation is missing, so there is nothing to check")
    t = miss / max(math.sqrt(result.fit.variance), 1e-9 * abs(result.holdout.forecasts[0]), 1e-100)
    usual = LIMITS[settings["sens"] if settings["sens"] < len(LIMITS) else 1]
    possible, likely, row = settings["k1"] or usual[0], settings["k2"] or usual[1], ""
    if abs(t) > possible:
        row = f"{job.number:7}  {quoted(job.title[:40]):42}{date_name(job.series, len(job.series) - 1)} {job.series.values[-1]:15.8g}"
        row += f" {result.to_levels(result.holdout.forecasts)[0]:15.8g} {t:9.4g}  {'LIKELY' if abs(t) > likely else 'POSSIBLE'}\n"
    return SeriesOutput("", {LIST: Rows(HEADING, row)}, {}, {}, job.warnings() + list(result.warnings))
