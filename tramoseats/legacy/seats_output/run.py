"""SEATS on one series of a deck or of a seats.itr."""

from tramoseats.errors import InputError
from tramoseats.legacy.deck import Job
from tramoseats.legacy.output import Rows, SeriesOutput
from tramoseats.legacy.seats_output.table import table
from tramoseats.legacy.specification import seats_spec
from tramoseats.seats.cycle import business_cycle
from tramoseats.seats.decompose import decompose


def run_seats(job: Job) -> SeriesOutput:
    if job.error:
        raise InputError(job.error)
    result = decompose(job.series, seats_spec(job.settings, job.series.frequency), job.handover)
    return SeriesOutput(
        "", {"table-s.out": Rows("", table(job, result, business_cycle(result)))}, {}, {}, list(result.warnings)
    )
