"""What `adjust` returns."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from tramoseats.adjustment import facts
from tramoseats.adjustment.run import Adjustment
from tramoseats.arima.model import Arima
from tramoseats.base.errors import needs_extra
from tramoseats.spec.series import Array
from tramoseats.tramo.result import Decision


def _component(name: str, doc: str) -> property:
    def over_sample(self: "Result") -> Any:
        return self._dated(facts.component(self._adjustment, name)[: len(self._adjustment.tramo.series)], name)

    return property(over_sample, doc=doc)


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """Components are numpy arrays, or pandas Series if a Series was given. In logs, seasonal and irregular are factors."""

    _adjustment: Adjustment
    _index: Any = None  # pandas's, over the sample and the forecasts

    adjusted = _component("adjusted", "The seasonally and calendar adjusted series.")
    trend = _component("trend", "The trend-cycle, level shifts included.")
    seasonal = _component("seasonal", "With the calendar effects.")
    irregular = _component("irregular", "With the transitory component and the transitory outliers.")
    calendar_adjusted = _component("calendar_adjusted", "The series less its calendar effects.")
    linearized = _component("linearized", "The series less all regression effects, gaps interpolated.")
    adjusted_se = _component("adjusted_se", "The standard error of `adjusted`.")

    def _dated(self, values: NDArray[Any], name: str, first: int = 0) -> Any:
        if self._index is None:
            return values.copy()
        import pandas as pd

        first += self._adjustment.tramo.dropped
        return pd.Series(values, self._index[first : first + len(values)], name=name, copy=True)

    def _future(self, values: Array, name: str) -> Any:
        return self._dated(values[: self._adjustment.seats.spec.horizon], name, len(self._adjustment.tramo.series))

    @property
    def interpolated(self) -> Any:
        """True where the series was missing, so that every component rests on an interpolation."""
        return self._dated(facts.interpolated(self._adjustment), "interpolated")

    @property
    def forecast(self) -> Any:
        return self._future(self._adjustment.tramo.forecast.levels, "forecast")

    @property
    def forecast_se(self) -> Any:
        return self._future(self._adjustment.tramo.forecast.levels_se, "forecast_se")

    @property
    def log(self) -> bool:
        return self._adjustment.tramo.log

    @property
    def model(self) -> Arima:
        """TRAMO's. If SEATS decomposed another, `warnings` gives both."""
        return self._adjustment.tramo.model

    @property
    def outliers(self) -> list[facts.Outlier]:
        return facts.outliers(self._adjustment)

    @property
    def decisions(self) -> tuple[Decision, ...]:
        return self._adjustment.tramo.decisions

    @property
    def diagnostics(self) -> dict[str, float | str]:
        return facts.diagnostics(self._adjustment)

    @property
    def warnings(self) -> list[str]:
        return list(self._adjustment.warnings)

    def summary(self) -> str:
        items = [
            (name, f"{value:.4g}" if isinstance(value, float) else value)
            for name, value in facts.summary_row(self._adjustment).items()
        ]
        items.append(("interpolated", ", ".join(facts.interpolated_spans(self._adjustment))))
        return "\n".join(f"{name.replace('_', ' '):24}{value}" for name, value in items if value)

    def to_frame(self) -> Any:
        """A pandas DataFrame of the series and its components over the sample, and `kind` if any value was missing."""
        with needs_extra("pandas"):
            import pandas as pd
        series = self._adjustment.tramo.series
        columns = {
            name: self._dated(facts.component(self._adjustment, name)[: len(series)], name) for name in facts.COMPONENTS
        }
        if self._adjustment.tramo.interpolations:
            columns["kind"] = facts.kinds(self._adjustment)[: len(series)]
        return pd.DataFrame(columns, [series.label(i) for i in range(len(series))] if self._index is None else None)

    def plot(self) -> Any:
        """A matplotlib Figure of the series, its adjusted series, trend, outliers and forecasts."""
        with needs_extra("plot"):
            from matplotlib import pyplot

            from tramoseats.report.plots import OVERVIEW_SIZE, overview
        return overview(self._adjustment, pyplot.figure(figsize=OVERVIEW_SIZE, layout="constrained"))

    def __repr__(self) -> str:
        series, scale = self._adjustment.tramo.series, "logs" if self.log else "levels"
        span = f"{series.label(0)} to {series.label(len(series) - 1)}"
        return f"<Result {span}: {self.model} in {scale}, {len(self.outliers)} outlier(s), {len(self.warnings)} warning(s)>"
