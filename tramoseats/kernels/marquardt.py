"""Marquardt's (1963) iteration on the ARMA coefficients, with the constants that retrace the original's path.

With f the residuals and J their derivatives, a step solves (J'J + damping I) step = -J'f.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tramoseats.spec.series import Array

from .cython import compiled

if not compiled:
    from math import fabs, sqrt
    from math import inf as INFINITY

    from tramoseats.kernels.arrays import Flag, Index, Matrix, Vector
    from tramoseats.kernels.least_squares import row_product, solve_normal_equations
    from tramoseats.kernels.objective import Objective
    from tramoseats.kernels.roots import is_stable, reflect_into
    from tramoseats.kernels.scratch import scratch_matrix, scratch_vector

# A derivative moves x by RELATIVE_CHANGE max(|x|, LEAST_SCALE). The original has this rounding of 2⁻²³.
RELATIVE_CHANGE = sqrt(1.19e-7)
LEAST_SCALE = 0.1
# The damping rises after a step that gains a poor share of what was predicted, and falls after a good one.
POOR_GAIN, GOOD_GAIN = 0.25, 0.75
DAMPING_RISE, DAMPING_FALL = 4.0, 2.0
# It starts at 0. Its first rise is to so many units of the objective or, without a unit, to a share of it.
FIRST_DAMPING_IN_UNITS = 0.001
FIRST_DAMPING_SHARE = 0.01
SINGULAR_DAMPING_SHARE = 1e-6  # the least after equations that could not be solved


class Marquardt:
    """Moves `point` from `start`, but for the entries that are `fixed`; none is, if that is empty."""

    def __init__(self, objective: Objective, start: Sequence[float], fixed: Sequence[bool] = ()) -> None:
        size = len(objective.coefficients)
        if len(fixed) not in (0, size):
            raise ValueError("there must be a flag for each coefficient, or none")
        self.size: Index = size
        self.objective = objective
        self.slopes: Matrix = scratch_matrix(size + 1, objective.length)  # J', and f as one more row
        self.residual_row: Index = size
        self.curvature: Matrix = scratch_matrix(size, size)  # the lower triangle of J'J
        self.damped: Matrix = scratch_matrix(size, size)
        self.point: Vector = scratch_vector(size)
        self.free: Vector = scratch_vector(size)
        self.trial: Vector = scratch_vector(size)
        self.step: Vector = scratch_vector(size)
        self.scratch: Vector = scratch_vector(size)
        self.gradient: Vector = scratch_vector(size)  # J'f
        objective.copy_coefficients(start, self.point)
        for j in range(size):
            self.free[j] = 0.0 if fixed and fixed[j] else 1.0
        self.holds_regression = False

    def coefficients(self) -> tuple[float, ...]:
        """Where the point stands."""
        return tuple([self.point[j] for j in range(self.size)])

    def residuals_nearby(self, j: Index, change: float) -> bool:
        """Put into row j of `slopes` the residuals with coefficient j changed. False if that is not stationary."""
        value: float = self.point[j]
        self.point[j] = value + change
        stationary: Flag
        if self.holds_regression:
            stationary = self.objective.held_residuals(self.point, self.slopes, j)
        else:
            stationary = self.objective.evaluate(self.point) < INFINITY
            self.objective.copy_residuals(self.slopes, j)
        self.point[j] = value
        return stationary

    def differentiate(self, j: Index) -> None:
        """A difference away from zero; towards it, if that leaves the stationary region."""
        change: float = RELATIVE_CHANGE * max(fabs(self.point[j]), LEAST_SCALE)
        if self.point[j] < 0.0:
            change = -change
        scale: float = 0.0
        if self.residuals_nearby(j, change):
            scale = 1.0 / change
        elif self.residuals_nearby(j, -change):
            scale = -1.0 / change
        slopes: Matrix = self.slopes
        for t in range(self.objective.count, self.objective.length):
            slopes[j, t] = (slopes[j, t] - slopes[self.residual_row, t]) * scale

    def linearize(self) -> None:
        """J'J and J'f at `point`, where the objective was last evaluated."""
        self.objective.copy_residuals(self.slopes, self.residual_row)
        if self.holds_regression:
            self.objective.hold_regression()
        for j in range(self.size):
            if self.free[j]:
                self.differentiate(j)
        first = self.objective.count
        for i in range(self.size):
            self.gradient[i] = row_product(self.slopes, self.residual_row, self.slopes, i, first)
            for j in range(i + 1):
                self.curvature[i, j] = row_product(self.slopes, i, self.slopes, j, first)

    def solve(self, damping: float) -> bool:
        """For `step`. A fixed coefficient has no derivatives, and gets the equation step = 0. False if singular."""
        for i in range(self.size):
            self.step[i] = -self.gradient[i]
            for j in range(i + 1):
                self.damped[i, j] = self.curvature[i, j]
            self.damped[i, i] += damping if self.free[i] else 1.0
        return solve_normal_equations(self.damped, self.size, self.step)

    def stabilize(self, first: Index, degree: Index) -> bool:
        """Reflect a factor of the trial point if it needs it. False if that would move a fixed coefficient."""
        if is_stable(self.trial, first, degree, self.scratch):
            return True
        free_count: Index = 0
        for j in range(first, first + degree):
            if self.free[j]:
                free_count += 1
        if free_count == degree:
            reflect_into(self.trial, first, degree)
            return True
        return free_count == 0

    def try_step(self) -> float:
        """The objective at point + step, with its roots reflected into the unit circle. Infinite if they cannot be."""
        objective = self.objective
        for j in range(self.size):
            self.trial[j] = self.point[j] + self.step[j]
        first_ma = objective.p + objective.bp
        if (
            self.stabilize(0, objective.p)
            and self.stabilize(objective.p, objective.bp)
            and self.stabilize(first_ma, objective.q)
            and self.stabilize(first_ma + objective.q, objective.bq)
        ):
            return objective.evaluate(self.trial)
        return INFINITY

    def relative_step(self) -> float:
        """max |step| / (1 + |point|), of the step as solved and not as reflected."""
        largest: float = 0.0
        for j in range(self.size):
            largest = max(largest, fabs(self.step[j]) / (1.0 + fabs(self.point[j])))
        return largest

    def predicted_gain(self, damping: float) -> float:
        """By the linear model: step'(damping step - J'f)."""
        gain: float = 0.0
        for j in range(self.size):
            gain += self.step[j] * (damping * self.step[j] - self.gradient[j])
        return gain

    def move(self) -> None:
        for j in range(self.size):
            self.point[j] = self.trial[j]

    def run(self, tolerance: float, limit: Index, unit: float) -> tuple[int, bool]:
        """The iterations made, and whether they converged.

        With a `unit` (of the objective) this is the original's iteration, which depends on the series' units and may
        end on a worse point. With 0 it is free of units, never ends worse, and takes cheaper derivatives.
        """
        objective = self.objective
        as_original: Flag = unit > 0.0
        self.holds_regression = not as_original and objective.gaps == 0 and objective.exact_values > 0
        current = objective.evaluate(self.point)
        if self.size == 0 or not 0.0 < current < INFINITY:
            return 0, current < INFINITY
        first_damping = FIRST_DAMPING_IN_UNITS * unit if as_original else FIRST_DAMPING_SHARE * current
        damping = 0.0
        self.linearize()
        for iteration in range(1, limit + 1):
            if not self.solve(damping):
                damping = max(DAMPING_RISE * damping, first_damping, SINGULAR_DAMPING_SHARE * current)
                continue
            reached = self.try_step()
            gain = current - reached
            if fabs(gain) <= tolerance * (unit + current) or self.relative_step() <= sqrt(tolerance):
                if gain > 0.0 or (as_original and reached < INFINITY):
                    self.move()
                return iteration, True
            predicted = self.predicted_gain(damping)
            if not gain >= POOR_GAIN * predicted:
                damping = DAMPING_RISE * damping if damping > 0.0 else first_damping
            elif gain > GOOD_GAIN * predicted:
                damping /= DAMPING_FALL
            if gain > 0.0:
                self.move()
                current = reached
                self.linearize()
        return limit, False

    def inverse_information(self) -> Array:
        """The diagonal of (J'J)⁻¹ at the last linearisation; infinite if J is singular."""
        result = np.empty(self.size)
        for j in range(self.size):
            # With the gradient -e_j, the undamped step is column j of the inverse.
            for i in range(self.size):
                self.gradient[i] = -1.0 if i == j else 0.0
            result[j] = self.step[j] if self.solve(0.0) else INFINITY
        return result
