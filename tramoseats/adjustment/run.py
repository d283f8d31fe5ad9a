"""Both programs in one process, with nothing rounded between them."""

from typing import NamedTuple

from tramoseats.parameters.job import Job
from tramoseats.parameters.specification import followed_by_seats
from tramoseats.seats.decompose import check_frequency, decompose
from tramoseats.seats.result import Decomposition
from tramoseats.spec.both import Spec
from tramoseats.spec.model import ModelSpec
from tramoseats.spec.series import Series
from tramoseats.tramo.handover import hand_over, linearized_series
from tramoseats.tramo.preadjust import preadjust
from tramoseats.tramo.result import Preadjustment


class Adjustment(NamedTuple):
    title: str
    tramo: Preadjustment
    seats: Decomposition
    notes: tuple[str, ...] = ()  # warnings about the parameters

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.notes + self.tramo.warnings + self.seats.warnings


def run_both(title: str, series: Series, spec: Spec, notes: tuple[str, ...] = ()) -> Adjustment:
    check_frequency(series.frequency)
    tramo = preadjust(series, spec.tramo)
    if spec.tramo.identification and spec.tramo.identification.stops_after_differencing:
        notes += ("An adjustment cannot stop after the differencing, so it goes on with the given ARMA orders.",)
    has_mean = tramo.mean is not None
    model = ModelSpec(tramo.model.orders, has_mean) if spec.reestimate else tramo.model.as_given(has_mean)
    seats = decompose(linearized_series(tramo), spec.seats._replace(log=tramo.log, model=model), hand_over(tramo))
    return Adjustment(title, tramo, seats, notes)


def run_job(job: Job) -> Adjustment:
    job = job.with_regeff_for_every_column()
    spec = followed_by_seats(job.tramo_spec(), job.settings, job.series.frequency)
    return run_both(job.title, job.series, spec, tuple(job.warnings()))
