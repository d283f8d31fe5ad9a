"""Ordinary least squares on differenced rows: one for each regressor, and a last one for the series."""

import numpy as np

from tramoseats.arima.gaps import Gaps
from tramoseats.kernels.least_squares import ordinary_residuals
from tramoseats.spec.series import Array


def ordinary_coefficients(data: Array, gaps: Gaps | None) -> Array:
    rows = gaps.observed_part(data) if gaps else data
    coefficients: Array = np.linalg.lstsq(rows[:-1].T, rows[-1], rcond=None)[0]
    return coefficients


def ordinary_noise(data: Array, gaps: Gaps | None) -> Array:
    """The series less the regression. Gaps take the values that make its sum of squares least."""
    if gaps is None:
        return ordinary_residuals(data) if len(data) > 1 else data[0].copy()
    return gaps.completed(data[-1] - ordinary_coefficients(data, gaps) @ data[:-1], gaps.filter())
