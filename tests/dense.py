"""ARIMA regressions by dense linear algebra, as truth for the filters."""

import numpy as np
from scipy import linalg
from statsmodels.tsa.arima_process import arma_acovf

from tramoseats.arima.model import Arima

MODELS = [
    Arima.of(12, 1, 1, theta=(-0.4,), btheta=(-0.6,)),
    Arima.of(4, 1, 0, phi=(-0.5, 0.2), bphi=(-0.6,), theta=(0.3,)),
    Arima.of(4, 0, 1, phi=(-0.7,), theta=(0.2, 0.3, -0.1), btheta=(-0.9,)),
    Arima.of(1, 2, 0, phi=(0.4,)),
    Arima.of(4, 0, 0, phi=(-0.6,), btheta=(0.5,)),
]


def covariance(model, size):
    """Of the differenced series."""
    return linalg.toeplitz(arma_acovf(model.ar, model.ma, size + len(model.ar) + len(model.ma))[:size])


def differencing_matrix(model, size):
    return linalg.convolution_matrix(model.differences, size, "valid")


def precision(model, size):
    """Of the undifferenced series: the quadratic form of its likelihood."""
    differences = differencing_matrix(model, size)
    return differences.T @ np.linalg.solve(covariance(model, len(differences)), differences)


def observed_precision(model, size, missing):
    """The same with the missing values concentrated out; their rows and columns are zero."""
    whole = precision(model, size)
    return whole - whole[:, missing] @ np.linalg.pinv(whole[np.ix_(missing, missing)]) @ whole[missing]


def regression(model, values, regressors=()):
    """With an additive outlier for each NaN: the missing values, then the coefficients; their covariance; and S."""
    missing = np.flatnonzero(np.isnan(values))
    columns = np.array([*-np.eye(len(values))[missing], *regressors]).reshape(-1, len(values)).T
    weights, known = precision(model, len(values)), np.nan_to_num(values)
    unscaled = np.linalg.inv(columns.T @ weights @ columns)
    estimates = unscaled @ columns.T @ weights @ known
    noise = known - columns @ estimates
    return estimates, unscaled, noise @ weights @ noise
