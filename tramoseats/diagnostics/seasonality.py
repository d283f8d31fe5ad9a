"""Tests for seasonality in the time domain."""

from enum import IntEnum

import numpy as np

from tramoseats.arima.polynomials import difference, differencing
from tramoseats.diagnostics.gaps import centred, has_gaps, observed
from tramoseats.diagnostics.residuals import Correlogram, Test, chi_square, ratio
from tramoseats.kernels.distributions import f_tail
from tramoseats.kernels.moments import friedman_statistic, portmanteau
from tramoseats.spec.series import Array

LEVEL = 0.01  # of the original's tests, unless they say otherwise
NO_EVIDENCE = Test(0.0, 1.0)
SEASONAL_LAGS = 2
NULL_EIGENVALUE = 1e-10  # relative to the largest


class Evidence(IntEnum):
    """The verdict of several tests together."""

    NONE = 0
    WEAK = 1  # one test finds seasonality
    STRONG = 2  # more do


def _positive_q(values: Array, frequency: int, years: int) -> float:
    """Q over the first seasonal lags, each counted only if its autocorrelation is positive."""
    if not has_gaps(values):
        return portmanteau(values, frequency, years, True)
    sample = Correlogram.of(values, years * frequency)
    terms = np.where(sample.correlations > 0, sample.q_terms, 0.0)
    return float(terms[frequency - 1 :: frequency].sum())


def seasonal_ljung_box(values: Array, frequency: int) -> Test:
    if frequency == 1:
        return NO_EVIDENCE
    return chi_square(_positive_q(values, frequency, SEASONAL_LAGS), SEASONAL_LAGS)


def qs(values: Array, frequency: int) -> Test:
    """Pierce's (1978) statistic, which is zero unless the first seasonal autocorrelation is positive."""
    first_is_positive = _positive_q(values, frequency, 1) > 0
    if first_is_positive:
        return seasonal_ljung_box(values, frequency)
    return NO_EVIDENCE


def _skillings_mack(values: Array, frequency: int) -> Test:
    """Friedman's test for years with gaps (Skillings and Mack 1981): A' Σ⁻ A.

    A sums each period's centred ranks, those of a year with k values times √(12 / (k + 1)). In Σ, two periods have
    minus the number of years that hold both, and each row adds up to zero.
    """
    years = values[len(values) % frequency :].reshape(-1, frequency)
    known = 1.0 - np.isnan(years)
    centred_ranks = np.nansum(np.sign(years[:, :, np.newaxis] - years[:, np.newaxis, :]), axis=2) / 2
    totals = np.sqrt(12 / (known.sum(axis=1) + 1)) @ centred_ranks
    together = known.T @ known
    covariance = np.diag(together.sum(axis=1)) - together
    solution, _, rank, _ = np.linalg.lstsq(covariance, totals, rcond=NULL_EIGENVALUE)
    if rank:
        return chi_square(float(totals @ solution), int(rank))
    return NO_EVIDENCE


def friedman(values: Array, frequency: int, correct_ties: bool = False) -> Test:
    """Whether the periods rank alike in every year (Friedman 1937), with years counted back from the last value.

    Ties share their average rank. The correction for them is made only in a series without gaps.
    """
    if has_gaps(values):
        return _skillings_mack(values, frequency)
    return chi_square(friedman_statistic(values, frequency, correct_ties), frequency - 1)


def analysis_of_variance(values: Array, frequency: int) -> Test:
    """One-way, by period of the year: F is the mean square between periods over that within them."""
    periods = np.flatnonzero(~np.isnan(values)) % frequency
    sizes = np.bincount(periods)
    groups = int(np.count_nonzero(sizes))
    freedom_between = groups - 1
    freedom_within = len(periods) - groups
    if freedom_between <= 0 or freedom_within <= 0:
        return NO_EVIDENCE
    deviations = centred(observed(values))
    between = float((np.bincount(periods, deviations) ** 2 / np.maximum(sizes, 1)).sum())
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
