"""A regression on a complete series, to which regressors are added and from which they are removed."""

from __future__ import annotations

from collections.abc import Sequence

from tramoseats.spec.model import Orders
from tramoseats.spec.tramo import EstimationSpec

from .cython import compiled

if not compiled:
    from tramoseats.kernels.arrays import Index, Matrix, Vector
    from tramoseats.kernels.filters import add_differenced
    from tramoseats.kernels.least_squares import t_ratios
    from tramoseats.kernels.objective import Objective
    from tramoseats.kernels.outlier_scan import Scan
    from tramoseats.kernels.rissanen import HannanRissanen
    from tramoseats.kernels.scratch import scratch_matrix, scratch_vector


class Stepwise(Objective):
    """All its ARMA coefficients are free. After a change of regressors, `move_to` some before reading a result.

    Hannan and Rissanen's long autoregression has at most `longest` lags.
    """

    def __init__(
        self, data: Matrix, orders: Orders, period: Index, spec: EstimationSpec, differences: Vector, longest: Index
    ) -> None:
        Objective.__init__(self, data, orders, period, spec)
        if len(differences) == 0:
            raise ValueError("the differences need their leading 1")
        self.orders = orders
        self.differences = differences
        self.corrects_variance = spec.corrected_variance
        self.regressions = HannanRissanen(self.noise[0], period, orders, longest)

    def copy_row(self, row: Index, target: Matrix, target_row: Index) -> None:
        for t in range(self.length):
            target[target_row, t] = self.data[row, t]

    def add(self, values: Vector) -> None:
        """As the last regressor. It is given undifferenced, and may go on beyond the sample."""
        if len(values) < self.length + len(self.differences) - 1 or self.count + 1 >= self.length:
            raise ValueError("a regressor needs a value at each date, and an observation to spare")
        data: Matrix = scratch_matrix(self.count + 2, self.length)
        for row in range(self.count):
            self.copy_row(row, data, row)
        add_differenced(self.differences, values, data[self.count])
        self.copy_row(self.count, data, self.count + 1)
        self.take(data)

    def remove(self, later: Index) -> None:
        """The regressor that has so many later ones."""
        if not 0 <= later < self.count:
            raise ValueError("the regressor to be removed must exist")
        removed = self.count - 1 - later
        data: Matrix = scratch_matrix(self.count, self.length)
        for row in range(self.count):
            self.copy_row(row if row < removed else row + 1, data, row)
        self.take(data)

    def by_regressions(self, size: float) -> tuple[float, ...] | None:
        """Hannan and Rissanen's estimate from the last fit's noise, less the newest regressor at this size."""
        if self.count == 0:
            raise ValueError("a regressor must have been added")
        noise: Vector = scratch_vector(self.length)
        for t in range(self.length):
            noise[t] = self.noise[0, t] - size * self.data[self.count - 1, t]
        self.regressions.take_series(noise)
        return self.regressions.fit(self.orders)

    def variance(self) -> float:
        """Of the residuals."""
        if self.corrects_variance:
            return self.sum_of_squares / (self.length - self.count - len(self.coefficients))
        return self.sum_of_squares / self.length

    def t_values(self) -> list[float]:
        return t_ratios(self.estimates(), self.unscaled_variances(), self.variance())

    def last_is_collinear(self) -> bool:
        return bool(self.count > 0 and self.diagonal[self.count - 1] == 0.0)

    def scan(self, scan: Scan, coefficients: Sequence[float]) -> None:
        """Give it this fit."""
        scan.take(coefficients, self.noise[0])
