"""What the search for the ARMA orders compares in a series with many gaps: exact likelihoods.

Hannan and Rissanen's regressions need a complete series, and in an interpolated one they find much of the model that
made the interpolations. The likelihood uses the observations alone.
"""

import operator

import numpy as np

from tramoseats.arima.estimation import Estimator
from tramoseats.arima.fit import Fit
from tramoseats.arima.model import Arima
from tramoseats.arima.starting import default_model
from tramoseats.spec.model import ModelSpec, Orders
from tramoseats.tramo.automatic.fitting import maximize
from tramoseats.tramo.feasibility import has_room
from tramoseats.tramo.problem import Design, Problem

# Each candidate is a maximisation, so they are fewer than for a complete series, and rough.
MOST_REGULAR_COEFFICIENTS = 3
TOLERANCE = 1e-3
MOST_ITERATIONS = 8


class ExactVariances:
    """The regression effects and the initial gaps are estimated once, under a moving average, and held."""

    def __init__(self, problem: Problem, design: Design) -> None:
        self._problem = problem
        self._design = design
        simple = design.with_orders(p=0, q=1, bp=0, bq=design.orders.bd)
        fitted, _ = maximize(problem, simple, TOLERANCE)
        fit = fitted.fit
        assert fit.missing
        self.residuals = fit.residuals
        self._noise = fit.tentative_noise[np.newaxis]
        self._gaps = fit.missing._replace(initial=np.empty(0, np.intp))
        self._spec = fit.spec._replace(max_iterations=MOST_ITERATIONS)
        self._fits: list[Fit] = []

    def residual_variance(self, orders: Orders) -> float:
        """The least objective over the number of observations. 0 for orders that are not tried."""
        too_large = orders.p + orders.q > MOST_REGULAR_COEFFICIENTS
        if too_large or not has_room(self._problem, self._design._replace(orders=orders)):
            return 0.0
        estimator = Estimator(self._noise, ModelSpec(orders), self._problem.period, self._spec, self._gaps)
        fit = estimator.converge(self._start(orders), TOLERANCE)
        self._fits.append(fit)
        return fit.objective / len(self.residuals)

    def _start(self, orders: Orders) -> Arima:
        """The best model so far that these orders contain, with zeros for the coefficients that it lacks."""
        nested = [fit for fit in self._fits if all(map(operator.le, fit.model.orders, orders))]
        if not nested:
            return default_model(orders, self._problem.period)
        best = min(nested, key=lambda fit: fit.objective).model
        coefficients: tuple[float, ...] = ()
        for factor, degree in zip(best.factors, (orders.p, orders.bp, orders.q, orders.bq), strict=True):
            coefficients += factor + (0.0,) * (degree - len(factor))
        return Arima(orders, best.period, coefficients)
