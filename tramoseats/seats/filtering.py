"""The residuals of a series under a model, and its components by the exact Wiener-Kolmogorov filter."""

import math

import numpy as np

from tramoseats.arima.model import Arima
from tramoseats.arima.polynomials import difference, differencing, multiply
from tramoseats.base.lazy import lazy
from tramoseats.diagnostics.residuals import Test, centred, default_lags, ljung_box
from tramoseats.kernels.extraction import divided_by_leads, extended_residuals, recursive_forecasts
from tramoseats.kernels.filters import expansion
from tramoseats.kernels.linear import split_two_sided
from tramoseats.seats.canonical import Canonical, Name, trimmed
from tramoseats.spec.seats import SeatsSpec
from tramoseats.spec.series import Array

Errors = tuple[float | None, ...]  # None for a coefficient that SEATS did not estimate


def plain_mean(differenced: Array, period: int, whole_years: bool) -> float:
    count = len(differenced) - whole_years * (len(differenced) % period) or len(differenced)
    return float(differenced[:count].sum()) / count


class Filtered:
    """A transformed series under a model. `ma` replaces the model's own polynomial if noise has been added to it."""

    def __init__(
        self,
        values: Array,
        model: Arima,
        has_mean: bool,
        spec: SeatsSpec,
        ma: Array | None = None,
        coefficient_errors: Errors | None = None,
    ) -> None:
        self.coefficient_errors = coefficient_errors or (None,) * len(model.coefficients)
        self.values, self.model, self.has_mean, self._spec = values, model, has_mean, spec
        self.ma = trimmed(model.ma) if ma is None else ma
        self.differenced = difference(values, model.differences)
        self.mean = plain_mean(self.differenced, model.period, spec.estimation.mean_of_whole_years) if has_mean else 0.0
        self.centred = self.differenced - self.mean
        self._parity = (-1) ** (model.orders.d + model.orders.bd)

    def _residuals(self, centred_values: Array) -> Array:
        model = self.model
        return extended_residuals(self.ma, difference(centred_values, model.ar), model.orders.q, model.period)

    @lazy
    def residuals(self) -> Array:
        """The last of them belongs to the last observation."""
        return self._residuals(self.centred)

    @lazy
    def reversed_residuals(self) -> Array:
        """Those of the series read backwards."""
        return self._residuals(self._parity * self.centred[::-1])

    @lazy
    def variance(self) -> float:
        freedom = len(self.residuals) - len(self.ma) + 1 - self.model.orders.coefficient_count - self.has_mean
        return float(self.residuals @ self.residuals) / max(freedom, 1)

    @property
    def deviation(self) -> float:
        return math.sqrt(self.variance)

    @property
    def mean_error(self) -> float | None:
        """The large-sample standard error of the plain average, if SEATS estimated the model."""
        if not self.has_mean or all(error is None for error in self.coefficient_errors):
            return None
        return self.deviation * abs(float(self.ma.sum() / self.model.ar.sum())) / math.sqrt(len(self.differenced))

    @property
    def lags(self) -> int:
        return self._spec.ljung_box_lags or default_lags(self.model.period)

    @lazy
    def ljung_box(self) -> Test:
        return ljung_box(centred(self.residuals), self.lags, self.model.orders.coefficient_count)

    @property
    def constant(self) -> float:
        return self.mean * float(self.model.ar.sum())

    def forecasts(self, count: int) -> Array:
        return recursive_forecasts(self.model.full_ar, self.ma, self.constant, self.values, self.residuals, count)

    def forecast_errors(self, count: int) -> Array:
        errors: Array = self.deviation * np.sqrt((expansion(self.ma, self.model.full_ar, count) ** 2).cumsum())
        return errors

    def backcasts(self, count: int) -> Array:
        """In order of time."""
        constant, values = self._parity * self.constant, self.values[::-1].copy()
        return recursive_forecasts(self.model.full_ar, self.ma, constant, values, self.reversed_residuals, count)[::-1]


def extract(filtered: Filtered, canonical: Canonical, horizon: int) -> tuple[Array, dict[Name, Array]]:
    """The series, and each of its components but the irregular, over the sample and the horizon.

    The mean ends up in the trend, which a stationary series is given for that purpose.
    """
    ar, ma = canonical.ar, canonical.ma
    margin, count = 2 * (len(ar) + len(ma)), len(filtered.values) + horizon
    extended = np.concatenate((filtered.backcasts(margin), filtered.values, filtered.forecasts(horizon + margin)))
    # The trend's filter passes a constant unchanged; taking it out first saves digits.
    level = filtered.mean if len(filtered.model.differences) == 1 else float(filtered.values[-1])
    drifting = filtered.mean != 0 and len(filtered.model.differences) > 1
    annihilator = multiply(ar, differencing(1, 0, 1)) if drifting else ar
    from_leads = divided_by_leads(annihilator, ma, extended - level)
    from_lags = divided_by_leads(annihilator, ma, extended[::-1] - level)[::-1]
    signals = {name: part for name, part in canonical.parts.items() if name != "irregular"}
    components: dict[Name, Array] = {}
    for name, part in signals.items():
        numerator = multiply(part.numerator, *[other.denominator for other in signals.values() if other is not part])
        past, future = split_two_sided(numerator, len(numerator) // 2, ma, ma)
        components[name] = np.convolve(from_lags[margin - len(past) + 1 : margin + count], past, "valid")
        if len(future):
            components[name] += np.correlate(from_leads[margin + 1 : margin + count + len(future)], future, "valid")
    components["trend"] = components.get("trend", np.zeros(count)) + level
    return extended[margin : margin + count], components
