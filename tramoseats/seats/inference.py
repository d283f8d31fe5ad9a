"""What the model says about the estimates: revisions, rates of growth, and the worth of the seasonal component."""

import math
from typing import NamedTuple

import numpy as np

from tramoseats.base.lazy import lazy
from tramoseats.diagnostics import seasonality
from tramoseats.diagnostics.residuals import Test, ratio
from tramoseats.diagnostics.spectra import Peaks, spectral_peaks
from tramoseats.kernels.distributions import chi_square_tail
from tramoseats.kernels.filters import expansion, rational_filter
from tramoseats.kernels.likelihood import arma_autocovariances
from tramoseats.seats.bias import annual_bias
from tramoseats.seats.canonical import Name
from tramoseats.seats.estimators import Estimator
from tramoseats.seats.moments import CrossCorrelation, Stationary, cross_correlation
from tramoseats.seats.result import Decomposition, ModelAnalysis
from tramoseats.spec.series import Array

Z_95, Z_99 = 1.96, 2.326
LARGE_BIAS = 2.0  # per cent
PAIRS: tuple[tuple[Name, Name], ...] = (
    ("trend", "seasonal"),
    ("seasonal", "irregular"),
    ("trend", "irregular"),
    ("seasonal", "transitory"),
    ("trend", "transitory"),
    ("transitory", "irregular"),
)
LEAST_YEARS = 5  # for a test of the runs of signs
NEGLIGIBLE_WEIGHT, FURTHEST = 1e-9, 6000  # of an innovation that is still to come


class Revisions:
    """Exact sums over the weights of the innovations still to come."""

    def __init__(self, estimator: Estimator, period: int) -> None:
        self._estimator, self._period = estimator, period
        self._of_change: dict[int, Array] = {}

    @lazy
    def _future(self) -> Array:
        """As far as they weigh anything."""
        count = 700
        while (
            abs((weights := self._estimator.weights.on_future(count))[-25:]).max() > NEGLIGIBLE_WEIGHT
            and count < FURTHEST
        ):
            count *= 3
        return weights

    def autocovariances(self, count: int) -> Array:
        future = self._estimator.weights.future
        return arma_autocovariances(self._estimator.ma, future, count) if len(future) else np.zeros(count)

    def remaining(self, periods: int = 0) -> float:
        """The variance of the revision after so many more observations."""
        return float(self._future[periods:] @ self._future[periods:])

    def reduction(self, years: int) -> float:
        """Of its standard error, in per cent."""
        return 100 * (1 - math.sqrt(ratio(self.remaining(years * self._period), self.remaining())))

    def of_change(self, span: int, horizons: list[int]) -> Array:
        """The variance of the revision of a change over `span` periods, up to a year ahead."""
        if span not in self._of_change:
            weights = np.concatenate(
                (np.zeros(span + 1), self._future[::-1], self._estimator.weights.on_past(self._period))
            )
            self._of_change[span] = ((weights[span:] - weights[:-span]) ** 2).cumsum()
        return self._of_change[span][[len(self._future) + horizon for horizon in horizons]]

    @lazy
    def final_error(self) -> Array:
        """Its autocovariances up to a year."""
        return self._estimator.final_error(self._period + 1)

    def final_error_of_change(self, span: int) -> float:
        return max(2 * float(self.final_error[0] - self.final_error[span]), 0.0)


class ModelInference:
    def __init__(self, analysis: ModelAnalysis, result: Decomposition | None = None) -> None:
        self.analysis, self.period, self._result = analysis, analysis.model.period, result
        self._stationary: dict[Name, Stationary] = {}
        self.trend, self.adjusted = (Revisions(analysis[name], self.period) for name in ("trend", "adjusted"))

    def stationary(self, name: Name) -> Stationary:
        if name not in self._stationary:
            self._stationary[name] = Stationary(self.analysis, name, self._result)
        return self._stationary[name]

    def psi(self, count: int) -> Array:
        return expansion(self.analysis.canonical.ma, self.analysis.canonical.ar, count)

    def forecast_change_variance(self, span: int, horizon: int) -> float:
        """Of the series itself."""
        weights = np.concatenate((np.zeros(span), self.psi(max(horizon, 0))))
        return float(((weights[span:] - weights[:-span]) ** 2).sum())

    def concurrent_weights(self, name: Name, count: int) -> Array:
        estimator = self.analysis[name]
        return expansion(np.convolve(estimator.weights.past, estimator.rest.ar), estimator.ma, count)


class SignRuns(NamedTuple):
    years: int
    runs: int
    t: float


def _sign_runs(values: Array) -> SignRuns:
    """The original takes the signs as evenly split, and has a centre of its own."""
    count, runs = len(values), 1 + int(((values[1:] > 0) != (values[:-1] > 0)).sum())
    pairs = 2 * (count // 2) * ((count + 1) // 2)
    deviation = math.sqrt(max(ratio(pairs * (pairs - count), count * count * (count - 1)), 0.0))
    return SignRuns(count, runs, ratio(runs - (pairs + 1) / count, deviation) if count >= LEAST_YEARS else 0.0)


class Quality(NamedTuple):
    """Each is true if something is amiss."""

    weak_last_year: bool
    changing_signs: bool
    not_significant: bool
    stationary: bool
    unstable: bool
    unreliable: bool
    large_revisions: bool
    negligible: bool


class Inference(ModelInference):
    def __init__(self, result: Decomposition) -> None:
        super().__init__(result.analysis, result)
        self.result, self.size = result, len(result.series)

    @lazy
    def cross_correlations(self) -> dict[tuple[Name, Name], CrossCorrelation]:
        canonical = self.analysis.canonical
        count = self.size - max(len(canonical["seasonal"].differences) - 1, len(canonical["trend"].differences))
        present = [pair for pair in PAIRS if pair[0] in self.analysis and pair[1] in self.analysis]
        return {pair: cross_correlation(self.stationary(pair[0]), self.stationary(pair[1]), count) for pair in present}

    @lazy
    def seasonal_t(self) -> list[Array]:
        """For the central year, the last one and the next."""
        period, size, seasonal = self.period, self.size, np.abs(self.result.raw.seasonal)
        errors = self.analysis.total_se("seasonal", np.arange(1.0 - period, period + 1)) + 1e-150
        final = self.analysis.deviation * math.sqrt(self.analysis["seasonal"].final_variance) + 1e-150
        first = size // 2 - period // 2 - 1
        return [
            seasonal[first : first + period] / final,
            *np.split(seasonal[size - period : size + period] / errors, 2),
        ]

    def significant_periods(self, limit: float = Z_95) -> list[int]:
        return [int((year >= limit).sum()) for year in self.seasonal_t]

    @lazy
    def sign_runs(self) -> list[SignRuns]:
        values, first = self.result.stochastic.seasonal[: self.size], self.result.series.start.period
        return [
            _sign_runs(values[(period - first) % self.period :: self.period]) for period in range(1, self.period + 1)
        ]

    @property
    def runs_test(self) -> float:
        return sum(each.t**2 for each in self.sign_runs)

    @lazy
    def signal_to_noise(self) -> float:
        deviation = float(self.result.stochastic.seasonal[: self.size].std(ddof=1))
        return deviation if self.result.spec.log else ratio(deviation, self.result.filtered.values.std(ddof=1))

    @lazy
    def adjusted_bias(self) -> float:
        return 0.0 if self.result.annual_bias else self._bias("adjusted")

    @lazy
    def trend_bias(self) -> float:
        return self._bias("trend")

    def _bias(self, name: Name) -> float:
        stochastic = self.result.stochastic
        if not self.result.spec.log:
            return 0.0
        return annual_bias(np.exp(stochastic.named(name)), np.exp(stochastic.series), self.result.series)

    @property
    def _differences(self) -> int:
        return max(1, min(2, self.analysis.model.orders.d + self.analysis.model.orders.bd))

    @lazy
    def residual_seasonality(self) -> tuple[Test, Test]:
        return self.seasonality_in_last(self.size)

    def seasonality_in_last(self, count: int) -> tuple[Test, Test]:
        """QS and Friedman's test of the adjusted series' last values. The original pads the latter's input."""
        values = self.result.raw.adjusted[: self.size][-count:]
        padding = [np.diff(values, order)[-1:] for order in reversed(range(self._differences))]
        padded = np.concatenate((np.diff(values, self._differences), *padding))
        return seasonality.qs(seasonality.detrended(values, self._differences), self.period), seasonality.friedman(
            padded, self.period
        )

    @lazy
    def peaks(self) -> dict[Name, Peaks]:
        raw, size = self.result.raw, self.size
        series: dict[Name, Array] = {
            "adjusted": np.diff(raw.adjusted[:size]),
            "trend": np.diff(raw.trend[:size]),
            "irregular": raw.irregular[:size],
        }
        return {name: spectral_peaks(values, self.period, strong_only=True) for name, values in series.items()}

    @property
    def has_residual_seasonality(self) -> bool:
        verdicts = [test.p_value < seasonality.LEVEL for test in self.residual_seasonality]
        return seasonality.evidence(*verdicts, self.peaks["adjusted"].has_seasonality) == 2

    @lazy
    def quality(self) -> Quality:
        if "seasonal" not in self.analysis:
            return Quality(*[False] * 8)
        last_year, model, handover = self.seasonal_t[1], self.analysis.model, self.result.handover
        weak = bool((last_year >= Z_95).sum() <= (self.period == 12) and last_year.max() <= 3)
        changing = chi_square_tail(self.runs_test, self.period) > seasonality.LEVEL
        return Quality(
            weak,
            changing,
            weak and changing,
            model.orders.bd == 0 and sum(model.bphi) > -0.2,
            self.analysis.canonical["seasonal"].variance > 0.99**2,
            self.analysis["seasonal"].final_variance + self.adjusted.remaining() > 0.9**2,
            self.adjusted.remaining() > 0.9**2,
            self.signal_to_noise < (1e-3, 1e-4, 0.0)[handover.seasonality if handover else 2],
        )

    def growth(self, values: Array, span: int, horizons: Array, times: int = 1) -> Array:
        """Of a final component over `span` periods, as if it went on so many times."""
        ends = self.size - 1 + horizons.astype(int)
        return self.result.rates(times * (values[ends] - values[np.maximum(ends - span, 0)]))

    def pseudo_innovations(self, name: Name) -> Array:
        """The estimates of a component's innovations, the last of them at the last observation."""
        estimator, residuals = self.analysis[name], self.result.filtered.residuals[-self.size :]
        numerator = estimator.component.variance * np.convolve(estimator.component.ma, estimator.rest.ar)
        return rational_filter(numerator, estimator.ma, residuals[::-1].copy())[::-1]
