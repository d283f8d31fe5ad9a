"""Exact finite-sample forecasts of a regression with ARIMA errors (Kohn and Ansley 1985)."""

from typing import NamedTuple

import numpy as np

from tramoseats.arima.fit import Fit
from tramoseats.kernels.filters import differenced_rows
from tramoseats.kernels.likelihood import prediction_errors
from tramoseats.spec.series import Array


class Prediction(NamedTuple):
    values: Array
    noise_variance: Array  # both variances are in units of the innovations'
    regression_variance: Array


def predict(fit: Fit, regressors: list[Array], past: Array, horizon: int) -> Prediction:
    """Continue `past`. The regressors are the fit's, undifferenced, and cover the horizon."""
    model = fit.model
    rows = np.zeros((len(regressors) + 1, len(past) + horizon))
    for row, regressor in zip(rows, regressors, strict=False):
        row[:] = regressor[: len(row)]
    rows[-1, : len(past)] = past
    differenced = differenced_rows(rows, model.differences)
    errors, variance = prediction_errors(model.ar, model.ma, model.full_ar, differenced, differenced.shape[1] - horizon)
    # The series was continued with zeros, so its error is its own prediction, negated.
    surprises, own_prediction = errors[:-1], -errors[-1]
    spread = (surprises * (fit.unscaled_covariance @ surprises)).sum(axis=0)
    return Prediction(own_prediction + fit.coefficients @ surprises, variance, spread)
