"""Missing values as additive outliers on tentative values (Gómez, Maravall and Peña 1999)."""

from typing import NamedTuple

import numpy as np

from tramoseats.kernels.filters import differenced_rows
from tramoseats.kernels.least_squares import dependent_rows
from tramoseats.spec.series import Array


class Gaps(NamedTuple):
    """The missing values of a series under one differencing."""

    estimated: list[int]  # positions, each with a regressor; any others keep their tentative values
    rows: Array  # those regressors, differenced
    # Changes of the missing values that differencing wipes out, so that the data say nothing of them; a row each.
    free_directions: Array


def filled(values: Array) -> Array:
    """Each run of missing values replaced by the average of its two neighbours."""
    missing = np.isnan(values)
    if not missing.any():
        return values
    observed = np.flatnonzero(~missing)
    after = np.searchsorted(observed, np.arange(len(values)))
    neighbours = values[observed[np.maximum(after - 1, 0)]] + values[observed[np.minimum(after, len(observed) - 1)]]
    return np.where(missing, neighbours / 2, values)


def impulses(positions: list[int], length: int) -> Array:
    rows = np.zeros((len(positions), length))
    rows[range(len(positions)), positions] = 1.0
    return rows


def gaps_under(differences: Array, positions: list[int], length: int) -> Gaps:
    rows = differenced_rows(impulses(positions, length), differences)
    dependent = dependent_rows(rows)
    kept = [index for index in range(len(positions)) if index not in dependent]
    estimated = [positions[index] for index in kept]
    free = impulses([positions[index] for index in dependent], length)
    if dependent:
        free[:, estimated] = -np.linalg.lstsq(rows[kept].T, rows[dependent].T, rcond=None)[0].T
    return Gaps(estimated, rows[kept], np.where(np.abs(free) > 1e-7, free, 0.0))
