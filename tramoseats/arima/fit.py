"""A regression with ARIMA errors, and its estimates."""

import math
from dataclasses import dataclass

import numpy as np

from tramoseats.arima.model import Arima
from tramoseats.base.lazy import lazy
from tramoseats.kernels.least_squares import inverse_triangle, standard_errors
from tramoseats.kernels.likelihood import whitened
from tramoseats.spec.series import Array


@dataclass(frozen=True, eq=False)
class Fit:
    """Generalised least squares under `model`. Regression columns run gaps, mean, others."""

    model: Arima
    data: Array  # differenced: one row for each of the k regressors, then the series
    gaps: int  # the first rows, which stand for missing values
    estimated: int  # the number of ARMA coefficients that were not fixed
    coefficients: Array
    triangle: Array  # R of the QR factorisation of the whitened regressors
    rotated: Array  # the whitened series after the k reflections; all but its first k entries are residuals
    sum_of_squares: float
    determinant_factor: float  # geometric mean of the Cholesky factor's diagonal (RADETN)
    iterations: int = 0
    converged: bool = True
    corrected_variance: bool = True

    @property
    def differenced(self) -> Array:
        series: Array = self.data[-1]
        return series

    @property
    def observations(self) -> int:
        """After differencing, gaps left out."""
        return len(self.rotated) - self.gaps

    @property
    def degrees_of_freedom(self) -> int:
        return len(self.rotated) - len(self.coefficients) - self.estimated

    @property
    def variance_divisor(self) -> int:
        return max(self.degrees_of_freedom, 1) if self.corrected_variance else self.observations

    @property
    def variance(self) -> float:
        return self.sum_of_squares / self.variance_divisor

    @property
    def bic(self) -> float:
        count = self.observations
        return math.log(max(self.sum_of_squares / count, 1e-300)) + (1 - self.degrees_of_freedom / count) * math.log(
            count
        )

    @property
    def objective(self) -> float:
        return self.sum_of_squares * self.determinant_factor**2

    @property
    def residuals(self) -> Array:
        """Uncorrelated, and fewer than the observations by the number of regressors."""
        return self.rotated[len(self.coefficients) :]

    @lazy
    def noise(self) -> Array:
        """The differenced series less its regression effects."""
        return self.differenced - self.coefficients.dot(self.data[:-1]) if len(self.coefficients) else self.differenced

    @lazy
    def innovations(self) -> Array:
        """`noise` whitened: one standardised innovation for each differenced observation."""
        return whitened(self.model.ar, self.model.ma, self.noise[np.newaxis]).ravel()

    @property
    def shortened_sum_of_squares(self) -> float:
        """With regressors, the original leaves out as many last innovations as differencing loses observations."""
        kept = len(self.rotated) - len(self.model.differences) + 1
        if not len(self.coefficients) or kept <= 0:
            return self.sum_of_squares
        return float(self.innovations[:kept] @ self.innovations[:kept])

    @lazy
    def unscaled_covariance(self) -> Array:
        """Of the regression coefficients, for unit variance."""
        inverse = inverse_triangle(self.triangle)
        return inverse @ inverse.T

    @lazy
    def standard_errors(self) -> Array:
        return standard_errors(self.triangle, self.variance)

    @lazy
    def t_values(self) -> list[float]:
        """Of the regression coefficients. In a perfect fit, any but a zero coefficient is beyond doubt."""
        pairs = zip(self.coefficients.tolist(), self.standard_errors.tolist(), strict=True)
        return [value / error if error else math.copysign(math.inf, value) if value else 0.0 for value, error in pairs]
