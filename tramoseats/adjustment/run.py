"""TRAMO and then SEATS or X-11 in one process, with nothing rounded between them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from tramoseats.base.lazy import lazy
from tramoseats.parameters.job import Job
from tramoseats.parameters.seats_specification import seats_spec
from tramoseats.seats import decompose as seats
from tramoseats.seats.result import Decomposition
from tramoseats.spec.model import ModelSpec
from tramoseats.spec.seats import SeatsSpec
from tramoseats.tramo.assessment import Assessment
from tramoseats.tramo.handover import hand_over, linearized_series
from tramoseats.tramo.preadjust import preadjust
from tramoseats.tramo.result import Preadjustment

if TYPE_CHECKING:
    from tramoseats.adjustment.x11 import AfterTramo
    from tramoseats.seats.assessment import Assessment as SeatsAssessment
    from tramoseats.x11.result import X11Decomposition


@dataclass(frozen=True, eq=False)
class Preadjusted:
    """A job after TRAMO."""

    job: Job  # as it was run
    tramo: Preadjustment

    @property
    def title(self) -> str:
        return self.job.title

    @lazy
    def tramo_assessment(self) -> Assessment:
        return Assessment(self.tramo)

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.job.warnings(), *self.tramo.warnings)


@dataclass(frozen=True, eq=False)
class Adjustment(Preadjusted):
    decomposition: "Decomposition | AfterTramo"

    @property
    def seats(self) -> Decomposition | None:
        if isinstance(self.decomposition, Decomposition):
            return self.decomposition
        return None

    @property
    def x11(self) -> "X11Decomposition | None":
        if isinstance(self.decomposition, Decomposition):
            return None
        return self.decomposition.x11

    @property
    def method_name(self) -> str:
        return "SEATS" if self.seats else "X-11"

    @lazy
    def seats_assessment(self) -> "SeatsAssessment | None":
        from tramoseats.seats.assessment import Assessment

        return Assessment(self.seats) if self.seats else None

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*super().warnings, *self.decomposition.warnings)


def _seats_spec(job: Job, tramo: Preadjustment) -> SeatsSpec:
    """With TRAMO's transformation and model. Under SEATS=1 it takes only the orders."""
    has_mean = tramo.mean is not None
    if job.settings.seats == 1:
        model = ModelSpec(tramo.model.orders, has_mean)
    else:
        model = tramo.model.as_given(has_mean)
    return seats_spec(job.settings, job.series.frequency)._replace(log=tramo.log, model=model)


def by_x11(job: Job, tramo: Preadjustment) -> Adjustment:
    from tramoseats.adjustment.x11 import after_tramo

    return Adjustment(job, tramo, after_tramo(tramo, _seats_spec(job, tramo), job.options))


def run_tramo(job: Job) -> Preadjusted:
    job = job.with_regeff_for_every_column()
    if job.settings.stops_after_differencing:
        job = job.with_notes("Only the command tramo stops after the differencing; the given ARMA orders follow here.")
    return Preadjusted(job, preadjust(job.series, job.tramo_spec()))


def run_job(job: Job) -> Adjustment:
    """If both methods are asked for, this is SEATS's; `by_x11` gives the other from the same preadjustment."""
    if job.options.method == "x11":
        preadjusted = run_tramo(job)
        return by_x11(preadjusted.job, preadjusted.tramo)
    seats.check_frequency(job.series.frequency)
    preadjusted = run_tramo(job)
    tramo = preadjusted.tramo
    decomposition = seats.decompose(linearized_series(tramo), _seats_spec(job, tramo), hand_over(tramo))
    return Adjustment(preadjusted.job, tramo, decomposition)
