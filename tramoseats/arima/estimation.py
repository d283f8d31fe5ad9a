"""Maximum likelihood and least squares for a regression with ARIMA errors (Gómez and Maravall 1994).

`data` is differenced, with a row for each regressor and a last row for the series. Its first `gaps` rows are the
additive outliers that stand for missing values.
"""

import numpy as np

from tramoseats.arima.fit import Fit
from tramoseats.arima.model import Arima
from tramoseats.arima.polynomials import bounded, inverse_roots
from tramoseats.arima.starting import starting_model
from tramoseats.kernels.marquardt import Marquardt
from tramoseats.kernels.objective import Objective
from tramoseats.spec.model import ModelSpec
from tramoseats.spec.series import Array
from tramoseats.spec.tramo import EstimationSpec

AR_BOUND = 0.99


class Estimator:
    """One regression and the orders of its noise, ready to be fitted in several ways."""

    def __init__(self, data: Array, model: ModelSpec, period: int, spec: EstimationSpec, gaps: int = 0) -> None:
        self._data, self._model, self._period, self._spec, self._gaps = data, model, period, spec, gaps
        self._fixed = model.fixed or (False,) * model.orders.coefficient_count
        self._objective = Objective(data, model.orders, period, gaps if spec.gap_determinant else 0, spec.method)
        self._search: Marquardt | None = None

    def at(self, model: Arima, iterations: int = 0, converged: bool = True) -> Fit:
        """Generalised least squares with these ARMA coefficients."""
        solution = self._objective.solve(np.array(model.coefficients, dtype=float))
        estimated = len(self._fixed) - sum(self._fixed)
        return Fit(
            model, self._data, self._gaps, estimated, *solution, iterations, converged, self._spec.corrected_variance
        )

    def converge(self, start: Arima, tolerance: float) -> Fit:
        """The nearest maximum, whatever the series' units."""
        return self.at(*self._iterate(start, tolerance, 0.0))

    def retrace(self, start: Arima, unit: float = 1.0) -> Fit:
        """The original's iteration, which stops short of the maximum. Its rules take the objective in `unit`s."""
        model, iterations, converged = self._iterate(self.admit(start), self._spec.tolerance, unit)
        return self.at(self._within_bounds(model, self._spec.ma_bound), iterations, converged)

    def admit(self, start: Arima) -> Arima:
        """With the AR roots inside their bound, as a user's coefficients may not be."""
        return self._within_bounds(start, np.inf)

    def bound(self, fit: Fit) -> Fit:
        model = self._within_bounds(fit.model, self._spec.ma_bound)
        return self.at(model, fit.iterations, fit.converged)

    def arma_t_values(self, fit: Fit) -> list[float]:
        """From the Gauss-Newton information of the last iteration."""
        values = fit.model.coefficients
        search = self._search if len(values) > 1 else None
        variances = (
            (search.inverse_information() * fit.objective).tolist() if search else [1 - value**2 for value in values]
        )
        freedom = max(fit.degrees_of_freedom, 1)
        return [
            value * (freedom / variance) ** 0.5 if variance > 0 else np.inf
            for value, variance in zip(values, variances, strict=True)
        ]

    def _iterate(self, start: Arima, tolerance: float, unit: float) -> tuple[Arima, int, bool]:
        if all(self._fixed):
            return start, 0, True
        point = np.array(start.coefficients, dtype=float)
        self._search = Marquardt(self._objective, point, np.array([0.0 if fixed else 1.0 for fixed in self._fixed]))
        iterations, converged = self._search.run(tolerance, self._spec.max_iterations, unit)
        return Arima(self._model.orders, self._period, tuple(point.tolist())), iterations, converged

    def _within_bounds(self, model: Arima, ma_bound: float) -> Arima:
        """A factor with a fixed coefficient is left alone, unless it is autoregressive and not stationary."""
        coefficients: tuple[float, ...] = ()
        for index, factor in enumerate(model.factors):
            autoregressive = index < 2
            if any(self._fixed[len(coefficients) :][: len(factor)]):
                explosive = autoregressive and any(abs(root) >= 1 for root in inverse_roots(factor))
                coefficients += bounded(factor, AR_BOUND) if explosive else factor
            else:
                coefficients += bounded(factor, AR_BOUND if autoregressive else ma_bound)
        return Arima(model.orders, model.period, coefficients)


def estimate(data: Array, model: ModelSpec, period: int, spec: EstimationSpec, gaps: int = 0) -> Fit:
    """The original's estimate: Hannan-Rissanen starting values, its iteration, then the bounds on the roots."""
    return Estimator(data, model, period, spec, gaps).retrace(starting_model(data, model, period, data.shape[1]))
