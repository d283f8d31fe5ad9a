"""One period's work on a series: the user's options and last period's model in, an adjustment and its model out."""

from collections.abc import Iterator
from dataclasses import dataclass

from tramoseats.adjustment.facts import x11_diagnostics
from tramoseats.adjustment.refresh import Policy, check_fits, refreshed, revisions
from tramoseats.adjustment.run import Adjustment, by_x11, run_job
from tramoseats.adjustment.saved import SavedModel, saved_model
from tramoseats.adjustment.summary import Row, regressors_row, summary_row
from tramoseats.base.errors import InputError
from tramoseats.parameters.dated import Variables, with_regressors, without_foreign_dates
from tramoseats.parameters.job import Job
from tramoseats.parameters.keywords import seats_parameters
from tramoseats.parameters.options import X11_OPTIONS, Options
from tramoseats.spec.regression import Allocation

NO_OPTIONS = Options()


def _without_effect(job: Job, given: Options) -> Iterator[str]:
    """`job` has its options, of which `given` are the ones that no saved model brought."""
    options = job.options
    if options.method == "x11":
        for name in seats_parameters(job.settings.given):
            yield f"{name.upper()} steers SEATS, and has no effect with X-11."
    is_for_all = isinstance(given.regeff, Allocation) and given.regeff != Allocation.SEPARATE
    if is_for_all and not (options.regressors or options.interventions):
        yield "REGEFF has no effect without regressors or interventions; a ramp takes it only by name."
    if given.predreg and not options.regressors:
        yield "PREDREG has no effect without regressors."
    if not options.uses_x11:
        for name in given.given:
            if name in X11_OPTIONS:
                yield f"{name} is an option of X-11, and has no effect with SEATS."


def _over_saved(
    given: Options, saved: SavedModel, policy: Policy | None, job: Job, variables: Variables
) -> tuple[Options, list[str]]:
    """The options that the model was saved with, under those given now; and notes on what is left of them."""
    earlier, notes = without_foreign_dates(Options.of(saved.options), job.series, is_excused=lambda _: True)
    options = given.over(earlier)
    available = [name for name in options.regressors or () if name in variables]
    lacking = [name for name in earlier.regressors or () if name not in available]
    if lacking and policy != "all":
        raise InputError(
            f"its saved model needs the regressor(s) {', '.join(lacking)}; give them, or choose a model afresh with"
            " the refresh policy all"
        )
    if lacking:
        notes.append(f"The model is chosen without {', '.join(lacking)}, which the saved one had.")
    if given.regressors is None and lacking:
        options = options._replace(regressors=tuple(available))
    return options, notes


def with_options(
    job: Job, given: Options, variables: Variables, saved: SavedModel | None = None, policy: Policy | None = None
) -> Job:
    """All the variables are used, unless the options or the saved model name some."""
    has_regressors = bool(variables or job.regression.regressors)
    if given == job.options == NO_OPTIONS and not (saved or has_regressors):
        return job
    options, notes = given, list[str]()
    if saved:
        check_fits(job, saved)
        options, notes = _over_saved(given, saved, policy, job, variables)
    if options.regressors is None and variables:
        options = options._replace(regressors=tuple(variables))
    if options.uses_x11 and options.mode and "lam" not in job.settings.given:
        job = job._replace(settings=job.settings.with_values(lam=1 if options.mode == "additive" else 0))
    job = with_regressors(job, options, variables)
    return job.with_notes(*notes, *_without_effect(job, given))


@dataclass(frozen=True, eq=False)
class Production:
    given: Job  # with its options, before any refresh
    earlier: SavedModel | None
    adjustment: Adjustment

    def saved_model(self) -> SavedModel:
        return saved_model(self.given, self.adjustment, self.earlier)

    def revisions(self) -> Row:
        """Since the saved run; empty without one."""
        if not self.earlier:
            return {}
        return revisions(self.earlier, self.adjustment)

    def summary_row(self) -> Row:
        adjustment = self.adjustment
        return summary_row(adjustment) | self.revisions() | regressors_row(adjustment) | x11_diagnostics(adjustment)

    def by_x11(self) -> "Production":
        """From the same preadjustment."""
        given = self.given._replace(given_options=self.given.options._replace(method="x11"))
        return Production(given, self.earlier, by_x11(self.adjustment.job, self.adjustment.tramo))


def produce(job: Job, saved: SavedModel | None, policy: Policy | None) -> Production:
    """`policy` is None unless saved models are applied."""
    if saved and policy:
        return Production(job, saved, run_job(refreshed(job, saved, policy)))
    if policy:
        return Production(job, None, run_job(job.with_notes("It has no saved model, so one is chosen afresh.")))
    return Production(job, None, run_job(job))
