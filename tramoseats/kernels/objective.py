"""The likelihood of a regression with ARMA errors, as a sum of squares with the regression concentrated out."""

from __future__ import annotations

import cython
import numpy as np

from tramoseats.base.errors import ModelError
from tramoseats.kernels.likelihood import NOT_STATIONARY
from tramoseats.spec.model import Orders
from tramoseats.spec.series import Array

if not cython.compiled:
    from math import exp, fabs, log
    from math import inf as INFINITY

    from tramoseats.kernels.arrays import Index, Matrix, Vector
    from tramoseats.kernels.filters import expand_into
    from tramoseats.kernels.least_squares import back_substitute, eliminate, reflect, row_product
    from tramoseats.kernels.likelihood import Predictor


class Objective:
    """The first `gaps` regressors stand for missing values, and correct the determinant (Gómez, Maravall, Peña 1999)."""

    def __init__(self, data: Matrix, orders: Orders, period: Index, gaps: Index, method: str) -> None:
        self.p, _, self.q, self.bp, _, self.bq = orders
        self.data, self.period, self.gaps = data, period, gaps
        self.count: Index = data.shape[0] - 1
        self.length: Index = data.shape[1]
        self.determinant = method == "exact"
        self.exact_values: Index = 0 if method == "conditional" else self.length
        # On a short series an allocation costs as much as a filter, so the arrays are cut from two.
        ar: Index = self.p + self.bp * period + 1
        ma: Index = self.q + self.bq * period + 1
        vectors: Matrix = np.empty((4, max(ar, ma, self.count + 1)))
        rows: Matrix = np.empty((self.count + 2, self.length))
        self.predictor = Predictor(max(ar, ma) - 1, self.length)
        self.predictor.take(vectors[0, :ar], vectors[1, :ma], self.length)
        self.white, self.noise = rows[1:], rows[:1]
        self.diagonal, self.beta = vectors[2], vectors[3]
        self.factor = self.sum_of_squares = 1.0

    def set_model(self, coefficients: Vector) -> bool:
        expand_into(coefficients, 0, self.p, self.bp, self.period, self.predictor.ar)
        expand_into(coefficients, self.p + self.bp, self.q, self.bq, self.period, self.predictor.ma)
        return self.predictor.prepare(self.exact_values)

    def evaluate(self, coefficients: Vector) -> float:
        """Infinite if the model is not stationary."""
        if not self.set_model(coefficients):
            return INFINITY
        for row in range(self.count + 1):
            self.predictor.whiten(self.data, row, self.white, row)
            if self.exact_values == 0:
                for t in range(min(len(self.predictor.ar) - 1, self.length // 2)):
                    self.white[row, t] = 0.0
        log_root = self.predictor.log_determinant / 2.0
        for row in range(self.count):
            self.diagonal[row] = eliminate(self.white, row)
            if row < self.gaps and self.diagonal[row] != 0.0:
                log_root += log(fabs(self.diagonal[row]))
        self.factor = exp(log_root / (self.length - self.gaps)) if self.determinant else 1.0
        self.sum_of_squares = row_product(self.white, self.count, self.white, self.count, self.count)
        return self.sum_of_squares * self.factor * self.factor

    def copy_residuals(self, out: Matrix, row: Index) -> None:
        """Those of the last evaluation, from column `count` on."""
        for t in range(self.count, self.length):
            out[row, t] = self.white[self.count, t] * self.factor

    def hold_regression(self) -> None:
        back_substitute(self.white, self.diagonal, self.beta)
        for t in range(self.length):
            self.noise[0, t] = self.data[self.count, t]
        for row in range(self.count):
            weight = self.beta[row]
            for t in range(self.length):
                self.noise[0, t] -= weight * self.data[row, t]

    def held_residuals(self, coefficients: Vector, out: Matrix, row: Index) -> bool:
        """Residuals nearby, with the held regression and its rotation: the same gradient from one filtered row."""
        if not self.set_model(coefficients):
            return False
        self.predictor.whiten(self.noise, 0, out, row)
        for j in range(self.count):
            reflect(self.white, j, self.diagonal[j], out, row)
        factor = exp(self.predictor.log_determinant / 2.0 / self.length) if self.determinant else 1.0
        for t in range(self.count, self.length):
            out[row, t] *= factor
        return True

    def solve(self, coefficients: Vector) -> tuple[Array, Array, Array, float, float]:
        """The regression's coefficients, R, the rotated series, its sum of squares and the determinant factor."""
        if not self.evaluate(coefficients) < INFINITY:
            raise ModelError(NOT_STATIONARY)
        beta, triangle, rotated = np.empty(self.count), np.zeros((self.count, self.count)), np.empty(self.length)
        back_substitute(self.white, self.diagonal, beta)
        upper: Matrix = triangle
        series: Vector = rotated
        for j in range(self.count):
            upper[j, j] = self.diagonal[j]
            for i in range(j):
                upper[i, j] = self.white[j, i]
        for t in range(self.length):
            series[t] = self.white[self.count, t]
        return beta, triangle, rotated, self.sum_of_squares, self.factor
