"""Tests for seasonality in the time domain."""

import numpy as np

from tramoseats.arima.polynomials import difference, differencing
from tramoseats.diagnostics.residuals import Test, centred, chi_square, ratio
from tramoseats.kernels.distributions import f_tail
from tramoseats.kernels.moments import friedman_statistic, portmanteau
from tramoseats.spec.series import Array

LEVEL = 0.01
NO_EVIDENCE = Test(0.0, 1.0)


def seasonal_ljung_box(values: Array, frequency: int) -> Test:
    """Over the first two seasonal lags, each counted only if its autocorrelation is positive."""
    return chi_square(portmanteau(values, frequency, 2, True), 2) if frequency > 1 else NO_EVIDENCE


def qs(values: Array, frequency: int) -> Test:
    """Pierce's (1978) statistic, which is zero unless the first seasonal autocorrelation is positive."""
    return seasonal_ljung_box(values, frequency) if portmanteau(values, frequency, 1, True) else NO_EVIDENCE


def friedman(values: Array, frequency: int, correct_ties: bool = False) -> Test:
    return chi_square(friedman_statistic(values, frequency, correct_ties), frequency - 1)


def analysis_of_variance(values: Array, frequency: int) -> Test:
    """One-way, by period of the year."""
    freedom = len(values) - frequency
    if frequency == 1 or freedom <= 0:
        return NO_EVIDENCE
    deviations, periods = centred(values), np.arange(len(values)) % frequency
    between = float((np.bincount(periods, deviations) ** 2 / np.bincount(periods)).sum())
    statistic = ratio(between * freedom, (float(deviations @ deviations) - between) * (frequency - 1))
    return Test(statistic, f_tail(statistic, frequency - 1, freedom))


def detrended(values: Array, differences: int = 1) -> Array:
    """After one or two regular differences, whichever is nearer to the number given, and less the mean."""
    return centred(difference(values, differencing(max(1, min(2, differences)), 0, 1)))


def evidence(*verdicts: bool) -> int:
    """0 for no seasonality, 1 for a single test's word, 2 for more."""
    return min(sum(verdicts), 2)


def seasonality_evidence(values: Array, differences: int, frequency: int) -> int:
    stationary = detrended(values, differences)
    return evidence(qs(stationary, frequency).p_value < LEVEL, friedman(stationary, frequency).p_value < LEVEL)
