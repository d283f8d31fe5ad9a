"""The likelihood of a regression with ARMA errors, with the regression and the variance concentrated out.

What is left to minimise is S |Σ|^(1/n), where S is the sum of squares of generalised least squares and Σ the errors'
covariance matrix for unit innovations. That is the sum of squares of a vector, as Marquardt's method needs: the
residuals times the determinant factor |Σ|^(1/2n) (Gómez and Maravall 1994).
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tramoseats.base.errors import ModelError
from tramoseats.kernels.likelihood import NOT_STATIONARY
from tramoseats.spec.model import Orders
from tramoseats.spec.series import Array, Positions
from tramoseats.spec.tramo import EstimationSpec

from .cython import compiled

if not compiled:
    from math import exp, fabs, log
    from math import inf as INFINITY

    from tramoseats.kernels.arrays import Flag, Index, Matrix, Vector
    from tramoseats.kernels.filters import expand_into
    from tramoseats.kernels.least_squares import back_substitute, eliminate, invert, reflect, row_product
    from tramoseats.kernels.likelihood import Predictor
    from tramoseats.kernels.scratch import as_array, scratch_matrix, scratch_vector
    from tramoseats.kernels.skipping import SkippingFilter


class Objective:
    """`data` is differenced: a row for each of `count` regressors, then the series. Each whitens to `length` values.

    The first `gaps` regressors stand for missing values; other missing values are at the `skipped` dates of the series
    before it was differenced by `differences`.
    """

    def __init__(
        self,
        data: Matrix,
        orders: Orders,
        period: Index,
        spec: EstimationSpec,
        gaps: Index = 0,
        skipped: Positions | None = None,
        differences: Array | None = None,
    ) -> None:
        self.p: Index = orders.p
        self.bp: Index = orders.bp
        self.q: Index = orders.q
        self.bq: Index = orders.bq
        if min(self.p, self.bp, self.q, self.bq) < 0 or period < 1:
            raise ValueError("a model needs orders that are not negative, and a positive period")
        self.period = period
        self.length: Index = data.shape[1]
        self.determinant = spec.method == "exact"
        self.gap_determinant = spec.gap_determinant
        self.gaps: Index = gaps if self.gap_determinant else 0  # those that correct the determinant
        self.exact_values: Index = 0 if spec.method == "conditional" else self.length
        ar_terms: Index = self.p + self.bp * period + 1
        ma_terms: Index = self.q + self.bq * period + 1
        self.ar = scratch_vector(ar_terms)
        self.ma = scratch_vector(ma_terms)
        self.coefficients = scratch_vector(self.p + self.bp + self.q + self.bq)  # of the last evaluation
        self.wanted = scratch_vector(len(self.coefficients))  # those that `solve` is given
        self.noise = scratch_matrix(1, self.length)
        self.predictor = Predictor(max(ar_terms, ma_terms) - 1, self.length)
        self.predictor.take(self.ar, self.ma, self.length)
        self.skipper: SkippingFilter | None = None
        if skipped is not None and differences is not None:
            self.skipper = SkippingFilter(self.ar, self.ma, differences, skipped, self.length + len(differences) - 1)
            self.length = self.skipper.count
        if not 0 <= gaps < data.shape[0] <= self.length:
            raise ValueError("a regression needs its series, more values than regressors, and a row for each gap")
        self.take(data)

    def take(self, data: Matrix) -> None:
        """Rows as long as the first ones, and no more of them than whitened values."""
        self.data = data
        self.count: Index = data.shape[0] - 1
        self.white = scratch_matrix(self.count + 1, self.length)
        self.diagonal = scratch_vector(self.count)  # of R
        self.beta = scratch_vector(self.count)
        self.factor = 1.0
        self.sum_of_squares = INFINITY  # until an evaluation succeeds

    def set_model(self, coefficients: Vector) -> bool:
        """False if it is not stationary."""
        expand_into(coefficients, 0, self.p, self.bp, self.period, self.ar)
        expand_into(coefficients, self.p + self.bp, self.q, self.bq, self.period, self.ma)
        if self.skipper is not None:
            if not self.skipper.prepare(self.exact_values > 0):
                return False
            if self.gap_determinant:
                return True
        return self.predictor.prepare(self.exact_values)

    def whiten(self, source: Matrix, row: Index, target: Matrix, target_row: Index) -> None:
        if self.skipper is None:
            self.predictor.whiten(source, row, target, target_row)
        else:
            self.skipper.whiten(source, row, target, target_row)

    def determinant_factor(self, gaps: Index) -> float:
        """|Σ|^(1/2n) over the n observed values.

        A regressor that stands for a missing value takes one from n, and its diagonal entry of R joins the
        determinant (Gómez, Maravall and Peña 1999). Without `gap_determinant`, Σ and n are those of a complete series.
        """
        if not self.determinant:
            return 1.0
        if self.skipper is not None and self.gap_determinant:
            log_root: float = self.skipper.log_determinant / 2.0
            observations: Index = self.length - gaps
        else:
            log_root = self.predictor.log_determinant / 2.0
            observations = self.predictor.length - gaps
        for row in range(gaps):
            if self.diagonal[row] != 0.0:
                log_root += log(fabs(self.diagonal[row]))
        return exp(log_root / observations)

    def evaluate(self, coefficients: Vector) -> float:
        """Infinite if the model is not stationary."""
        self.sum_of_squares = INFINITY
        for j in range(len(self.coefficients)):
            self.coefficients[j] = coefficients[j]
        if not self.set_model(coefficients):
            return INFINITY
        conditional: Flag = self.exact_values == 0
        for row in range(self.count + 1):
            self.whiten(self.data, row, self.white, row)
            if conditional:  # on the values that start the autoregression
                for t in range(min(len(self.ar) - 1, self.length // 2)):
                    self.white[row, t] = 0.0
        for row in range(self.count):
            self.diagonal[row] = eliminate(self.white, row)
        self.factor = self.determinant_factor(self.gaps)
        self.sum_of_squares = row_product(self.white, self.count, self.white, self.count, self.count)
        return self.sum_of_squares * self.factor * self.factor

    def copy_residuals(self, out: Matrix, row: Index) -> None:
        """Those of the last evaluation, times the factor, from column `count` on."""
        for t in range(self.count, self.length):
            out[row, t] = self.white[self.count, t] * self.factor

    def hold_regression(self) -> None:
        """Keep the series less the regression of the last evaluation."""
        back_substitute(self.white, self.diagonal, self.beta)
        for t in range(self.data.shape[1]):
            self.noise[0, t] = self.data[self.count, t]
        for row in range(self.count):
            weight = self.beta[row]
            for t in range(self.data.shape[1]):
                self.noise[0, t] -= weight * self.data[row, t]

    def held_residuals(self, coefficients: Vector, out: Matrix, row: Index) -> bool:
        """Residuals nearby, with the held regression and its rotation: the same gradient from one filtered row.

        This is Kaufman's (1975) form of variable projection. It does not hold where `gaps` correct the determinant.
        """
        if not self.set_model(coefficients):
            return False
        self.whiten(self.noise, 0, out, row)
        for j in range(self.count):
            reflect(self.white, j, self.diagonal[j], out, row)
        factor = self.determinant_factor(0)
        for t in range(self.count, self.length):
            out[row, t] *= factor
        return True

    def copy_coefficients(self, coefficients: Sequence[float], out: Vector) -> None:
        if len(coefficients) != len(self.coefficients):
            raise ValueError("the model needs a coefficient for each order")
        for j in range(len(self.coefficients)):
            out[j] = coefficients[j]

    def move_to(self, coefficients: Sequence[float]) -> None:
        """Evaluate and hold the regression there. After an iteration, that was usually the last evaluation."""
        self.copy_coefficients(coefficients, self.wanted)
        evaluated: Flag = self.sum_of_squares < INFINITY
        for j in range(len(self.coefficients)):
            if self.wanted[j] != self.coefficients[j]:
                evaluated = False
        if not (evaluated or self.evaluate(self.wanted) < INFINITY):
            raise ModelError(NOT_STATIONARY)
        self.hold_regression()

    def estimates(self) -> list[float]:
        """The coefficients of the held regression."""
        return [self.beta[row] for row in range(self.count)]

    def unscaled_variances(self) -> list[float]:
        """Theirs for unit variance: the diagonal of (R'R)⁻¹. That of a collinear regressor is 0."""
        inverse: Matrix = scratch_matrix(self.count, self.count)
        invert(self.white, self.diagonal, inverse)
        return [row_product(inverse, row, inverse, row, row) for row in range(self.count)]

    def solve(self, coefficients: Sequence[float]) -> tuple[list[float], list[float], Array, Array, float, float]:
        """Generalised least squares with these ARMA coefficients.

        The estimates and their unscaled variances; the factorisation, whose rows begin with R's columns and whose last
        row is the rotated series; the series less the regression; the sum of squares; and the determinant factor.
        """
        self.move_to(coefficients)
        factorisation = np.empty((self.count + 1, self.length))
        factored: Matrix = factorisation
        for row in range(self.count + 1):
            for t in range(self.length):
                factored[row, t] = self.white[row, t]
        for row in range(self.count):
            factored[row, row] = self.diagonal[row]
        noise = as_array(self.noise[0])
        return self.estimates(), self.unscaled_variances(), factorisation, noise, self.sum_of_squares, self.factor
