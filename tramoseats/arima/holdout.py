"""One-step errors of the last observations of a series with gaps, under a model estimated without them."""

import numpy as np

from tramoseats.arima.estimation import estimate
from tramoseats.arima.fit import Fit
from tramoseats.arima.gaps import Gaps, filled, gaps_under
from tramoseats.arima.polynomials import difference, differencing
from tramoseats.spec.model import ModelSpec, Orders
from tramoseats.spec.series import Array
from tramoseats.spec.tramo import EstimationSpec

SPARE_OBSERVATIONS = 4  # beyond the number of ARMA coefficients


def _regression(values: Array, model: ModelSpec, period: int) -> tuple[Array, Gaps]:
    """Differenced rows: the initial gaps, the mean if there is one, and the series."""
    differences = differencing(model.orders.d, model.orders.bd, period)
    gaps = gaps_under(differences, np.flatnonzero(np.isnan(values)), len(values))
    series = difference(filled(values), differences)
    means = [np.ones(len(series))] if model.mean else []
    return np.vstack((gaps.rows, *means, series)), gaps


def _least_observations(orders: Orders, period: int, withheld: int) -> int:
    """After differencing: as many as are withheld, and more than the model has lags."""
    lags = max(orders.p + orders.bp * period, orders.q + orders.bq * period)
    return max(withheld, lags + 1, orders.coefficient_count + SPARE_OBSERVATIONS)


def refit_without_last(
    values: Array, model: ModelSpec, period: int, spec: EstimationSpec, withheld: int
) -> tuple[Fit, Array] | None:
    """The fit without the last `withheld` observed values, and their standardised one-step errors.

    `values` has NaN where missing. None if too little is left, or if it cannot predict every withheld value.
    """
    observed = np.flatnonzero(~np.isnan(values))
    lost = model.orders.d + model.orders.bd * period
    if len(observed) - withheld - lost < _least_observations(model.orders, period, withheld):
        return None
    data, gaps = _regression(values[: observed[-withheld]], model, period)
    whole_data, whole_gaps = _regression(values, model, period)
    if not np.array_equal(gaps.initial, whole_gaps.initial):
        return None
    fit = estimate(data, model, period, spec, gaps)
    noise = whole_data[-1] - fit.coefficients @ whole_data[:-1]
    errors = whole_gaps.filter(fit.model.ar, fit.model.ma).whitened(noise[np.newaxis])
    return fit, errors[0, -withheld:]
