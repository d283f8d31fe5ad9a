"""Benchmarking to annual totals by Cholette's (1984) form of Denton's method."""

import numpy as np

from tramoseats.spec.seats import Benchmark
from tramoseats.spec.series import Array, Series


def benchmarked(values: Array, target: Array, series: Series, spec: Benchmark) -> Array:
    """`values` with the target's totals over the sample's whole years, and their movements changed as little as possible."""
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    period, count = series.frequency, len(values)
    years = series.whole_years(len(series), 1 + spec.from_mid_year * (period // 2))
    covered = np.arange(years.start, years.stop)
    scale = (np.abs(values / (np.abs(values).mean() or 1.0)) + 1e-12) ** spec.power
    sums = sparse.csr_array(
        (np.ones(len(covered)), ((covered - years.start) // period, covered)), (len(covered) // period, count)
    )
    diagonal = np.concatenate(([np.sqrt(1 - spec.persistence**2)], np.ones(count - 1)))
    changes = sparse.diags_array([diagonal, np.full(count - 1, -spec.persistence)], offsets=[0, -1])
    constraints = sums @ sparse.diags_array(scale)
    system = sparse.block_array([[changes.T @ changes, constraints.T], [constraints, None]], format="csc")
    solution = spsolve(system, np.concatenate((np.zeros(count), sums @ (target - values))))
    result: Array = values + scale * solution[:count]
    return result
