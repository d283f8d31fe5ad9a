"""Components that add up, or that multiply."""

from typing import NamedTuple

import numpy as np

from tramoseats.spec.series import Array
from tramoseats.spec.x11 import ModeName

LARGEST_RATIO = 999.99  # of two sizes; it stands for a denominator of zero


class Composition(NamedTuple):
    neutral: float  # the value of a component that has no effect
    combine: np.ufunc
    remove: np.ufunc

    def changes(self, values: Array, lag: int = 1) -> Array:
        """Without their signs: |x(t) − x(t − lag)|, over x(t − lag) if the components multiply."""
        changes: Array = np.abs(values[lag:] - values[:-lag])
        if self == MULTIPLICATIVE:
            changes /= values[:-lag]
        return changes

    def mean_change(self, values: Array, lag: int = 1) -> float:
        return float(self.changes(values, lag).sum()) / (len(values) - lag)


ADDITIVE = Composition(neutral=0.0, combine=np.add, remove=np.subtract)
MULTIPLICATIVE = Composition(neutral=1.0, combine=np.multiply, remove=np.divide)


def filtering_composition(mode: ModeName) -> Composition:
    """The log-additive mode filters the logs, which add up."""
    return MULTIPLICATIVE if mode == "multiplicative" else ADDITIVE


def ratio(numerator: float, denominator: float) -> float:
    if denominator == 0:
        return LARGEST_RATIO
    return min(numerator / denominator, LARGEST_RATIO)
