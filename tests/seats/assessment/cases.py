"""Decompositions with known models, and their finite-sample theory by dense algebra (McElroy 2008)."""

from functools import cache

import numpy as np
from scipy.linalg import convolution_matrix, toeplitz
from statsmodels.tsa.arima_process import arma_acovf
from support import simulate

from tramoseats.arima.model import Arima
from tramoseats.seats.assessment import Assessment
from tramoseats.seats.decompose import decompose
from tramoseats.spec.seats import SeatsSpec
from tramoseats.spec.series import Date, Series

AIRLINE = Arima.of(4, 1, 1, theta=(-0.3,), btheta=(-0.5,))
WITH_TRANSITORY = Arima.of(4, 1, 1, phi=(0.3,), theta=(-0.2,), btheta=(-0.4,))
SIZE = 202  # long enough for the filters to converge in the middle; it ends in a third quarter
START = Date(1970, 2)


def assess(values, model, log=False, mean=False, start=START, **options):
    spec = SeatsSpec(log=log, model=model.as_given(mean), horizon=max(2 * model.period, 8), **options)
    return Assessment(decompose(Series(np.asarray(values, float), start, model.period), spec))


@cache
def simulated(model=AIRLINE, log=False, size=SIZE):
    values = simulate(model, size, np.random.default_rng(5))
    return assess(np.exp(5 + values / 30) if log else 3 * values, model, log)


def precision(component, size):
    """Of a component's values, with nothing known of the first of them."""
    differences = convolution_matrix(component.differences, size, "valid")
    covariances = arma_acovf(component.stationary_ar, component.ma, len(differences), component.variance)
    return differences.T @ np.linalg.solve(toeplitz(covariances), differences)


@cache
def dense(model, name, ahead=0, known=0):
    """The error covariances and the filter of a component's estimator, over SIZE + ahead periods.

    The first SIZE + known of them are observed.
    """
    canonical = simulated(model).analysis.canonical
    observed = SIZE + known
    of_rest = np.zeros((SIZE + ahead, SIZE + ahead))
    of_rest[:observed, :observed] = precision(canonical.rest(name), observed)
    errors = np.linalg.inv(precision(canonical[name], SIZE + ahead) + of_rest)
    return errors, errors @ of_rest


def change_variance(covariances, end, span):
    start = end - span
    return covariances[end, end] + covariances[start, start] - 2 * covariances[end, start]
