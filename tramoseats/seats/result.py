"""What SEATS finds."""

from dataclasses import dataclass

import numpy as np

from tramoseats.arima.model import Arima
from tramoseats.handover import Handover
from tramoseats.kernels.filters import expansion
from tramoseats.lazy import lazy
from tramoseats.seats.canonical import Canonical, Name
from tramoseats.seats.changes import NOT_ADMISSIBLE, Change
from tramoseats.seats.components import Components
from tramoseats.seats.deterministic import Deterministic
from tramoseats.seats.estimators import Estimator, table_horizons
from tramoseats.seats.filtering import Filtered
from tramoseats.series import Array, Series
from tramoseats.spec.seats import SeatsSpec


class ModelAnalysis:
    """A decomposed model, with or without a series."""

    def __init__(self, model: Arima, canonical: Canonical, deviation: float = 1.0) -> None:
        self.model, self.canonical, self.deviation = model, canonical, deviation
        self._estimators: dict[Name, Estimator] = {}

    def __getitem__(self, name: Name) -> Estimator:
        if name not in self._estimators:
            self._estimators[name] = Estimator(self.canonical[name], self.canonical.rest(name), self.canonical.ma)
        return self._estimators[name]

    def __contains__(self, name: Name) -> bool:
        return name == "adjusted" or name in self.canonical.parts

    def total_se(self, name: Name, horizons: Array) -> Array:
        return self.deviation * np.sqrt(self[name].total_variance(horizons))

    def revision_se(self, name: Name, horizons: Array) -> Array:
        return self.deviation * np.sqrt(self[name].revision_variance(horizons))


@dataclass(frozen=True, eq=False)
class Decomposition:
    """Components cover the sample and `spec.horizon` forecasts, in logs if `spec.log`."""

    series: Series  # linearised, in levels
    spec: SeatsSpec
    handover: Handover | None
    filtered: Filtered
    analysis: ModelAnalysis
    changes: tuple[Change, ...]
    effects: Deterministic
    raw: Components  # the stochastic ones as the filters give them
    stochastic: Components  # corrected for the bias of logs
    final: Components
    original: Array  # `final.series` in levels, exactly as it was given
    unbenchmarked: Array  # `final.adjusted` before any benchmarking
    annual_bias: bool
    warnings: tuple[str, ...]

    @property
    def model(self) -> Arima:
        return self.analysis.model

    @property
    def approximated(self) -> bool:
        return any(change.reason == NOT_ADMISSIBLE for change in self.changes)

    def levels(self, values: Array) -> Array:
        return np.exp(values) if self.spec.log else values

    def percentages(self, values: Array) -> Array:
        """Factors times 100 in logs; otherwise the values themselves."""
        return 100 * np.exp(values) if self.spec.log else values

    @lazy
    def _sample_horizons(self) -> Array:
        return table_horizons(len(self.series), (len(self.series) + 1) // 2)

    def standard_errors(self, name: Name, estimates: Array) -> Array:
        """In levels, of these estimates of a component over the sample."""
        errors = self.analysis.total_se(name, self._sample_horizons)
        if not self.spec.log:
            return errors
        return np.exp(estimates[: len(errors)]) * np.sqrt(np.expm1(errors * errors))

    @property
    def forecast_se(self) -> Array:
        """Of the series in levels, by SEATS's own model."""
        canonical = self.analysis.canonical
        errors: Array = self.analysis.deviation * np.sqrt(
            (expansion(canonical.ma, canonical.ar, self.spec.horizon) ** 2).cumsum()
        )
        return errors * self.original[len(self.series) :] if self.spec.log else errors

    @property
    def preadjustment(self) -> Array:
        """Over the sample: what separates the series from the one decomposed, free of the effects' rounding."""
        return self.final.series[: len(self.series)] - self.filtered.values

    @property
    def calendar_adjusted(self) -> Array:
        calendar = self.effects.calendar[: len(self.original)]
        return self.original / np.exp(calendar) if self.spec.log else self.original - calendar
