"""What `adjust` returns."""

from dataclasses import replace
from operator import index
from typing import TYPE_CHECKING, Any, Literal, get_args

from tramoseats.adjustment import facts
from tramoseats.adjustment.facts import ComponentName
from tramoseats.adjustment.history import History, history
from tramoseats.adjustment.production import Production
from tramoseats.adjustment.refresh import Policy, checked_policy
from tramoseats.adjustment.run import Adjustment
from tramoseats.adjustment.saved import SavedModel
from tramoseats.adjustment.spans import THRESHOLD, USUAL_SPANS, SlidingSpans, Spread, sliding_spans
from tramoseats.adjustment.summary import Row
from tramoseats.api.dating import Dating
from tramoseats.api.detached import detached
from tramoseats.api.tramo_result import TramoResult
from tramoseats.arima.model import Arima
from tramoseats.base.errors import InputError, needs_extra
from tramoseats.spec.series import Array

if TYPE_CHECKING:
    from tramoseats.api.x11 import X11Result
    from tramoseats.seats.assessment import Assessment
    from tramoseats.seats.assessment.models import ComponentModel

Growing = Literal["series", "adjusted", "trend", "calendar_adjusted", "linearized"]


def _whole_number(value: Any, name: str) -> int:
    try:
        return index(value)
    except TypeError:
        raise InputError(f"{name} must be a whole number, not {value!r}") from None


class Result(TramoResult):
    """A seasonal adjustment, with all that `preadjust` gives.

    Series are numpy arrays, or pandas Series if a Series was given. If `log`, seasonal and irregular are factors
    around 1. What only SEATS has is None after X-11, and the reverse.
    """

    def __init__(self, production: Production, dating: Dating) -> None:
        super().__init__(production.adjustment, dating)
        self._production = production

    @property
    def _adjustment(self) -> Adjustment:
        return self._production.adjustment

    def _component(self, name: ComponentName) -> Any:
        return self._over_sample(facts.component(self._adjustment, name), name)

    @property
    def method(self) -> Literal["seats", "x11"]:
        return "seats" if self._adjustment.seats else "x11"

    @property
    def adjusted(self) -> Any:
        """The seasonally and calendar adjusted series."""
        return self._component("adjusted")

    @property
    def trend(self) -> Any:
        """The trend-cycle, level shifts included."""
        return self._component("trend")

    @property
    def seasonal(self) -> Any:
        """With the calendar effects."""
        return self._component("seasonal")

    @property
    def irregular(self) -> Any:
        """With the transitory component and the transitory outliers."""
        return self._component("irregular")

    @property
    def calendar_adjusted(self) -> Any:
        """The series less its calendar effects."""
        return self._component("calendar_adjusted")

    @property
    def adjusted_se(self) -> Any:
        """SEATS's standard error of `adjusted`."""
        if not self._adjustment.seats:
            return None
        return self._component("adjusted_se")

    @property
    def trend_se(self) -> Any:
        """SEATS's standard error of `trend`."""
        if not self._adjustment.seats:
            return None
        return self._component("trend_se")

    @property
    def business_cycle(self) -> Any:
        """SEATS's, a factor around 1 if `log`. None for a short series, unless `hpcycle=1` asks for it."""
        parts = facts.business_cycle(self._adjustment)
        if not parts:
            return None
        return self._over_sample(parts.cycle, "business_cycle")

    @property
    def long_term_trend(self) -> Any:
        """The trend without the business cycle."""
        parts = facts.business_cycle(self._adjustment)
        if not parts:
            return None
        return self._over_sample(parts.long_term, "long_term_trend")

    def growth(self, component: Growing = "adjusted", periods: int = 1) -> Any:
        """The change on so many periods before: in per cent if `log`, otherwise in the series' units.

        `seats.growth` has the standard errors of the recent and the coming ones.
        """
        if component not in get_args(Growing):
            raise InputError(f"there is no growth of {component!r}; use one of {', '.join(get_args(Growing))}")
        if _whole_number(periods, "periods") < 1:
            raise InputError(f"periods must be 1 or more, not {periods}")
        return self._dated(facts.changes(facts.observed(self._adjustment, component), periods, self.log), component)

    @property
    def seats_model(self) -> Arima | None:
        """The model that SEATS decomposed. If it is not `model`, `warnings` says why."""
        seats = self._adjustment.seats
        return replace(seats.model) if seats else None

    @property
    def component_models(self) -> "dict[str, ComponentModel] | None":
        """Of the components that SEATS found, each with `ar`, `ma` and its innovations' `variance` over the series'."""
        assessment = self._adjustment.seats_assessment
        if assessment is None:
            return None
        return {name: detached(assessment.models[name]) for name in assessment.present}

    @property
    def seats_diagnostics(self) -> dict[str, float | bool] | None:
        """The verdicts of SEATS's report. Each flag is true if something is amiss."""
        return facts.seats_diagnostics(self._adjustment)

    @property
    def seats(self) -> "Assessment | None":
        """Every figure of SEATS's report, as `seats.growth.year_on_year` or `seats.errors["trend"]`."""
        return detached(self._adjustment.seats_assessment)

    @property
    def x11(self) -> "X11Result | None":
        """X-11's filters, tables and quality measures, for the linearised series."""
        from tramoseats.api.x11 import X11Result

        x11 = self._adjustment.x11
        return X11Result(x11, self._dating) if x11 else None

    @property
    def revisions(self) -> dict[str, float | str]:
        """Of the adjusted series since the `saved` run, in per cent of its mean size; empty without one."""
        return self._production.revisions()

    def saved_model(self) -> SavedModel:
        """For next period's `adjust(series, saved=...)`. `save_models` puts it in a file."""
        return self._production.saved_model()

    def history(self, periods: int | None = None, refresh: Policy = "coefficients") -> History[Any]:
        """Adjust the data as they stood at each of the last periods, by default those of two years.

        Each run keeps this model and estimates its coefficients anew, or does what another `refresh` policy says.
        The result has `concurrent` and `latest` adjusted values, oldest first, `revisions` and `change_revisions`.
        """
        if periods is not None:
            periods = _whole_number(periods, "periods")
        found = history(self._production, periods, checked_policy(refresh))
        first = len(self._run.tramo.series) - len(found.dates)
        return found.with_arrays(lambda name, values: self._dated(values, name, first))

    def sliding_spans(
        self,
        years: int | None = None,
        spans: int = USUAL_SPANS,
        threshold: float = THRESHOLD,
        refresh: Policy = "coefficients",
    ) -> SlidingSpans[Any]:
        """Adjust overlapping spans of so many years, and count the dates at which they differ by `threshold` per cent.

        The result has `seasonal`, `period_changes` and `year_changes`, each with its `unstable_percent`, and a `verdict`.
        """
        if years is not None:
            years = _whole_number(years, "years")
        found = sliding_spans(
            self._production, years, _whole_number(spans, "spans"), threshold, checked_policy(refresh)
        )
        first = len(self._run.tramo.series) - len(found.dates)

        def dated(spread: Spread[Array], name: str) -> Spread[Any]:
            return spread._replace(differences=self._dated(spread.differences, name, first))

        return found._replace(
            seasonal=dated(found.seasonal, "seasonal"),
            period_changes=dated(found.period_changes, "period_changes"),
            year_changes=dated(found.year_changes, "year_changes"),
        )

    def _summary_row(self) -> Row:
        return self._production.summary_row()

    def _columns(self) -> dict[str, Array]:
        names = [name for name in facts.COMPONENTS if self._adjustment.seats or name != "adjusted_se"]
        return {name: facts.component(self._adjustment, name) for name in names}

    def plot(self) -> Any:
        """A matplotlib Figure of the series, its adjusted series, trend, outliers and forecasts."""
        with needs_extra("plot"):
            from matplotlib import pyplot

            from tramoseats.report.plots import OVERVIEW_SIZE, overview
        return overview(self._adjustment, pyplot.figure(figsize=OVERVIEW_SIZE, layout="constrained"))
