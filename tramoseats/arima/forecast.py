"""Exact finite-sample forecasts and interpolations of a regression with ARIMA errors (Kohn and Ansley 1985).

Let ŷ be what the ARIMA model alone makes of an unknown value, and s how far the regressors there lie from what the same
model makes of them. The estimate is ŷ + s'β, and its variance the model's own plus s' Var(β) s.
"""

from typing import NamedTuple

import numpy as np

from tramoseats.arima.fit import Fit
from tramoseats.arima.gaps import Gaps, gaps_under
from tramoseats.kernels.filters import differenced_rows
from tramoseats.kernels.likelihood import prediction_errors
from tramoseats.kernels.skipping import SkippingFilter
from tramoseats.spec.series import Array


class Prediction(NamedTuple):
    """Both variances are in units of the innovations'."""

    values: Array
    noise_variance: Array  # if the coefficients and the whole past were known
    estimation_variance: Array  # what the regression and the gaps add
    inestimable: list[int]  # the indices of the values that depend on a gap that the data do not determine


def _regression_variance(fit: Fit, surprises: Array) -> Array:
    """s' Var(β) s for each column s. The initial gaps are not among the regressors."""
    if not len(surprises):
        return np.zeros(surprises.shape[1])
    covariance = fit.unscaled_covariance[fit.gaps :, fit.gaps :]
    variance: Array = (surprises * (covariance @ surprises)).sum(axis=0)
    return variance


def _smoothed(skipper: SkippingFilter, gaps: Gaps, rows: Array) -> tuple[Array, Array]:
    """By the ARIMA model alone: each differenced row's corrections at the missing dates, and their variances."""
    is_skipped = np.isin(gaps.missing, gaps.skipped)
    corrections = np.zeros((len(rows), len(gaps.missing)))
    corrections[:, is_skipped] = skipper.corrections(rows)
    variances = np.zeros(len(gaps.missing))
    variances[is_skipped] = skipper.variances()
    if len(gaps.initial):
        # The initial gaps are regressed out of each row. A change in one of them moves every other gap too.
        initial_rows = gaps.rows
        moves = np.equal.outer(gaps.initial, gaps.missing).astype(float)
        moves[:, is_skipped] = skipper.corrections(initial_rows)
        orthogonal, triangle = np.linalg.qr(skipper.whitened(initial_rows).T)
        standardized_moves = np.linalg.solve(triangle.T, moves)
        corrections -= skipper.whitened(rows) @ orthogonal @ standardized_moves
        variances += (standardized_moves**2).sum(axis=0)
    return corrections, variances


def interpolation_variances(fit: Fit) -> Array:
    """Of each missing value of the fitted series, in units of the innovations' variance."""
    assert fit.missing
    surprises, variances = _smoothed(fit.skipper, fit.missing, fit.data[fit.gaps : -1])
    return variances + _regression_variance(fit, surprises)


def _continued_rows(fit: Fit, regressors: list[Array], past: Array, horizon: int) -> Array:
    """Differenced: the regressors, then the series, which is continued with zeros."""
    continued = np.concatenate((past, np.zeros(horizon)))
    return differenced_rows([*regressors, continued], fit.model.differences, len(continued))


def predict(fit: Fit, regressors: list[Array], past: Array, missing: list[int], horizon: int) -> Prediction:
    """Continue `past`, which has tentative values at the `missing` positions.

    The regressors are the fit's mean and variables, undifferenced, and cover the horizon.
    """
    model = fit.model
    rows = _continued_rows(fit, regressors, past, horizon)
    errors, noise_variance = prediction_errors(model.ar, model.ma, model.full_ar, rows, rows.shape[1] - horizon)
    gap_variance: Array | float = 0.0
    inestimable = []
    if missing:  # then the future is one more gap
        size = len(past) + horizon
        gaps = gaps_under(model.differences, np.array([*missing, *range(len(past), size)], np.intp), size)
        corrections, variances = _smoothed(gaps.filter(model.ar, model.ma), gaps, rows)
        future = slice(len(missing), None)
        errors = -corrections[:, future]
        gap_variance = variances[future] - noise_variance
        inestimable = np.flatnonzero(~gaps.estimable[future]).tolist()
    surprises = errors[:-1]
    own_prediction = -errors[-1]  # since the series was continued with zeros
    return Prediction(
        values=own_prediction + fit.coefficients[fit.gaps :] @ surprises,
        noise_variance=noise_variance,
        estimation_variance=gap_variance + _regression_variance(fit, surprises),
        inestimable=inestimable,
    )
