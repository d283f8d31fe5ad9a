"""Tests for seasonality in the time domain."""

from enum import IntEnum

import numpy as np

from tramoseats.arima.polynomials import difference, differencing
from tramoseats.diagnostics.residuals import Test, centred, chi_square, ratio
from tramoseats.kernels.distributions import f_tail
from tramoseats.kernels.moments import friedman_statistic, portmanteau
from tramoseats.spec.series import Array

LEVEL = 0.01  # of the original's tests, unless they say otherwise
NO_EVIDENCE = Test(0.0, 1.0)
SEASONAL_LAGS = 2


class Evidence(IntEnum):
    """The verdict of several tests together."""

    NONE = 0
    WEAK = 1  # one test finds seasonality
    STRONG = 2  # more do


def seasonal_ljung_box(values: Array, frequency: int) -> Test:
    """Q over the first two seasonal lags, each counted only if its autocorrelation is positive."""
    if frequency == 1:
        return NO_EVIDENCE
    return chi_square(portmanteau(values, frequency, SEASONAL_LAGS, True), SEASONAL_LAGS)


def qs(values: Array, frequency: int) -> Test:
    """Pierce's (1978) statistic, which is zero unless the first seasonal autocorrelation is positive."""
    first_is_positive = portmanteau(values, frequency, 1, True) > 0
    return seasonal_ljung_box(values, frequency) if first_is_positive else NO_EVIDENCE


def friedman(values: Array, frequency: int, correct_ties: bool = False) -> Test:
    """Whether the periods rank alike in every year (Friedman 1937), with years counted back from the last value."""
    return chi_square(friedman_statistic(values, frequency, correct_ties), frequency - 1)


def analysis_of_variance(values: Array, frequency: int) -> Test:
    """One-way, by period of the year: F is the mean square between periods over that within them."""
    freedom_between = frequency - 1
    freedom_within = len(values) - frequency
    if freedom_between <= 0 or freedom_within <= 0:
        return NO_EVIDENCE
    deviations = centred(values)
    periods = np.arange(len(values)) % frequency
    between = float((np.bincount(periods, deviations) ** 2 / np.bincount(periods)).sum())
    within = float(deviations @ deviations) - between
    statistic = ratio(between / freedom_between, within / freedom_within)
    return Test(statistic, f_tail(statistic, freedom_between, freedom_within))


def detrended(values: Array, differences: int = 1) -> Array:
    """After one or two regular differences, whichever is nearer to the number given, and less the mean."""
    regular = max(1, min(2, differences))
    return centred(difference(values, differencing(regular, 0, 1)))


def evidence(*verdicts: bool) -> Evidence:
    return Evidence(min(verdicts.count(True), Evidence.STRONG))


def seasonality_evidence(values: Array, differences: int, frequency: int) -> Evidence:
    """Of QS and Friedman's test on a series whose model has so many differences, regular and seasonal."""
    stationary = detrended(values, differences)
    return evidence(qs(stationary, frequency).p_value < LEVEL, friedman(stationary, frequency).p_value < LEVEL)
