"""Values on the calendar, NaN where there is none. The tests that need dates accept them, and use only the rest."""

import numpy as np

from tramoseats.kernels import moments
from tramoseats.spec.series import Array

has_gaps = moments.has_nan


def observed(values: Array) -> Array:
    """Closed up, for the tests that need no dates."""
    return values[~np.isnan(values)] if has_gaps(values) else values


def zero_filled(values: Array) -> Array:
    """A gap then adds nothing to a sum of products."""
    if has_gaps(values):
        return np.where(np.isnan(values), 0.0, values)
    return np.array(values, float)


def centred(values: Array) -> Array:
    """Less the mean of those observed."""
    if not has_gaps(values):
        return moments.centred(values)
    known = observed(values)
    return values - float(known.sum()) / max(len(known), 1)


def observed_pairs(values: Array, lags: int) -> Array:
    """How many pairs of observed values lie each lag apart, from lag 1."""
    known = ~np.isnan(values)
    return np.array([np.count_nonzero(known[lag:] & known[:-lag]) for lag in range(1, lags + 1)], dtype=float)
