"""The statistics by which a fitted model is assessed, each computed on first use. Several are the original's own."""

import math
from typing import NamedTuple

import numpy as np

from tramoseats.arima.estimation import estimate
from tramoseats.arima.polynomials import ONE, difference, multiplicative
from tramoseats.base.lazy import lazy
from tramoseats.diagnostics import seasonality
from tramoseats.diagnostics.residuals import (
    Correlogram,
    Moments,
    Runs,
    Test,
    centred,
    default_lags,
    ljung_box,
    longest_lag,
    ratio,
    runs_about_median,
)
from tramoseats.diagnostics.seasonality import LEVEL
from tramoseats.diagnostics.spectra import Peaks, spectral_peaks
from tramoseats.diagnostics.stability import Stability, stability
from tramoseats.kernels.distributions import f_tail, student_two_sided
from tramoseats.kernels.extraction import recursive_forecasts
from tramoseats.kernels.filters import expansion
from tramoseats.kernels.least_squares import ordinary_residuals
from tramoseats.spec.model import ModelSpec
from tramoseats.spec.series import Array
from tramoseats.tramo.result import Preadjustment

INFORMATION_TERMS = 1000


class OutOfSample(NamedTuple):
    withheld: int
    freedom: int
    mean_p_value: float
    mean_square: float
    in_sample_mean_square: float
    variance_ratio: Test


class SeasonalityTests(NamedTuple):
    qs: Test
    friedman: Test
    variance: Test | None
    peaks: Peaks

    @property
    def verdicts(self) -> list[bool | None]:
        """None for a test that was not made."""
        tests = [None if test is None else test.p_value < LEVEL for test in self[:3]]
        return [*tests, None if self.peaks.seasonal is None else self.peaks.has_seasonality]

    @property
    def evidence(self) -> int:
        return seasonality.evidence(*map(bool, self.verdicts[: 4 if self.variance else 2]))


class Assessment:
    def __init__(self, result: Preadjustment) -> None:
        self.result, self.fit, self.residuals = result, result.fit, result.residuals
        self.frequency = result.series.frequency
        self.lags = result.spec.ljung_box_lags or min(default_lags(self.frequency), longest_lag(len(result.series)))

    @lazy
    def arma_covariance(self) -> Array:
        """Zero for fixed coefficients. Each weight sequence is shifted by the other coefficient's lag, unlike the textbook's."""
        model, weights, lags = self.fit.model, [], []
        for factor, step, sign in zip(model.factors, (1, model.period) * 2, (-1, -1, 1, 1), strict=True):
            weights += [sign * expansion(ONE, multiplicative((), factor, step), INFORMATION_TERMS)] * len(factor)
            lags += [step * order for order in range(1, len(factor) + 1)]
        fixed = self.result.spec.model.fixed if self.fit.estimated < len(lags) else ()
        free = [i for i in range(len(lags)) if self.fit.estimated and not (len(fixed) == len(lags) and fixed[i])]
        information, covariance = np.zeros((len(free), len(free))), np.zeros((len(lags), len(lags)))
        for row, i in enumerate(free):
            for column, j in enumerate(free):
                start = max(lags[i], lags[j])
                count = INFORMATION_TERMS - start
                information[row, column] = weights[i][start - lags[j] :][:count] @ weights[j][start - lags[i] :][:count]
        covariance[np.ix_(free, free)] = np.linalg.pinv(information * self.fit.observations)
        return covariance

    @lazy
    def arma_errors(self) -> list[float]:
        return [math.sqrt(abs(variance)) for variance in self.arma_covariance.diagonal()]

    @property
    def aic(self) -> float:
        count = self.fit.observations
        return count * (1 + math.log(max(2 * math.pi * self.fit.objective / count, 1e-300))) + 2 * (
            count - self.fit.degrees_of_freedom
        )

    @lazy
    def ordinary_noise(self) -> Array:
        return ordinary_residuals(self.fit.data)

    @property
    def ordinary_mean(self) -> float:
        return float(np.linalg.lstsq(self.fit.data[:-1].T, self.fit.differenced, rcond=None)[0][self.fit.gaps])

    @lazy
    def moments(self) -> Moments:
        return Moments.of(self.residuals)

    @property
    def durbin_watson(self) -> float:
        return ratio((np.diff(self.residuals) ** 2).sum(), self.fit.shortened_sum_of_squares)

    @lazy
    def ljung_box(self) -> Test:
        return ljung_box(self.residuals, self.lags, self.fit.estimated)

    @lazy
    def squares(self) -> Array:
        return centred((self.residuals / (math.sqrt(self.fit.variance) or 1.0)) ** 2)

    @lazy
    def mcleod_li(self) -> Test:
        return ljung_box(self.squares, self.lags, 0)

    @lazy
    def runs(self) -> Runs:
        return runs_about_median(self.residuals)

    @lazy
    def stability(self) -> tuple[Stability, Stability]:
        """Over the whole period and over the last ten years."""
        return stability(self.residuals), stability(self.residuals[-10 * self.frequency :])

    @lazy
    def out_of_sample(self) -> OutOfSample | None:
        """The model is estimated afresh without the last year and a half. None if too little is left."""
        result, model, has_mean = self.result, self.fit.model, self.result.mean is not None
        differenced = difference(result.linearized[: len(result.series)], model.differences)
        withheld = max(6, 3 * self.frequency // 2)
        count = len(differenced) - withheld
        if count < max(len(model.ar), len(model.ma), withheld, model.orders.coefficient_count + 4):
            return None
        spec = ModelSpec(model.orders) if self.fit.estimated else model.as_given(has_mean)
        fit = estimate(
            np.array([*[np.ones(count)] * has_mean, differenced[:count]]), spec, model.period, result.spec.estimation
        )
        values = differenced - fit.coefficients.sum()
        errors = np.concatenate((np.zeros(len(model.ma)), fit.innovations))
        for t in range(count, len(values)):
            errors = np.append(
                errors, values[t] - recursive_forecasts(fit.model.ar, fit.model.ma, 0.0, values[:t], errors, 1)
            )
        errors, inside = errors[-withheld:], fit.sum_of_squares / (count - has_mean)
        outside = float(errors @ errors) / withheld
        p_value = student_two_sided(ratio(errors.mean(), math.sqrt(inside / withheld)), count - 1)
        statistic = ratio(outside, inside)
        return OutOfSample(
            withheld, count - has_mean, p_value, outside, inside, Test(statistic, f_tail(statistic, withheld, count))
        )

    @lazy
    def series_peaks(self) -> Peaks:
        return spectral_peaks(np.diff(self.result.interpolated), self.frequency)

    @lazy
    def linearized_seasonality(self) -> SeasonalityTests:
        values, orders, frequency = (
            self.result.linearized[: len(self.result.series)],
            self.fit.model.orders,
            self.frequency,
        )
        stationary = seasonality.detrended(values, orders.d + orders.bd)
        peaks = spectral_peaks(np.diff(values), frequency)
        return SeasonalityTests(
            seasonality.qs(stationary, frequency), seasonality.friedman(stationary, frequency), None, peaks
        )

    @lazy
    def residual_seasonality(self) -> SeasonalityTests:
        values, frequency = self.residuals, self.frequency
        return SeasonalityTests(
            seasonality.qs(values, frequency),
            seasonality.friedman(values, frequency),
            seasonality.analysis_of_variance(values, frequency),
            spectral_peaks(values, frequency, strong_only=True),
        )

    def correlogram(self, lags: int) -> Correlogram:
        return Correlogram.of(self.residuals, lags)
