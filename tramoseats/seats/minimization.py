"""Least squares within a box, by Marquardt's (1963) iteration.

scipy has one, but importing it would take longer than a whole run.
"""

from collections.abc import Callable

import numpy as np

from tramoseats.kernels.least_squares import damped_step
from tramoseats.spec.series import Array

DERIVATIVE_STEP = 1e-6
FIRST_DAMPING, LARGEST_DAMPING, DAMPING_FACTOR = 1e-2, 1e8, 4.0  # relative to the mean curvature

Residuals = Callable[[Array], Array]


def jacobian(residuals: Residuals, point: Array, at_point: Array) -> Array:
    """A row of derivatives for each coordinate, by differences towards zero, which stay inside any box about it."""
    rows = np.empty((len(point), len(at_point)))
    for index, value in enumerate(point.tolist()):
        step = -DERIVATIVE_STEP if value > 0 else DERIVATIVE_STEP
        nearby = point.copy()
        nearby[index] += step
        rows[index] = (residuals(nearby) - at_point) / step
    return rows


def minimize(residuals: Residuals, start: Array, bounds: Array, tolerance: float, max_iterations: int) -> Array:
    """The nearest minimum with |point| ≤ bounds. It stops once no coordinate moves by more than the tolerance."""
    point, current, damping = start, residuals(start), FIRST_DAMPING
    for _ in range(max_iterations):
        slopes = jacobian(residuals, point, current)
        while True:
            trial = damped_step(slopes, current[np.newaxis], point, bounds, damping)
            moved = max(map(abs, (trial - point).tolist()), default=0.0)
            if moved == 0:
                return point
            reached = residuals(trial)
            if reached.dot(reached) < current.dot(current):
                break
            damping *= DAMPING_FACTOR
            if damping > LARGEST_DAMPING:
                return point
        point, current = trial, reached
        damping /= DAMPING_FACTOR
        if moved <= tolerance:
            break
    return point
