"""Marquardt's (1963) iteration on the ARMA coefficients, with the constants that retrace the original's path."""

from __future__ import annotations

import cython
import numpy as np

from tramoseats.spec.series import Array

if not cython.compiled:
    from math import fabs, sqrt
    from math import inf as INFINITY

    from tramoseats.kernels.arrays import Flag, Index, Matrix, Vector
    from tramoseats.kernels.least_squares import row_product, solve_normal_equations
    from tramoseats.kernels.objective import Objective
    from tramoseats.kernels.roots import is_stable, reflect_into


class Marquardt:
    """Moves the entries of `point` at which `free` is 1."""

    def __init__(self, objective: Objective, point: Vector, free: Vector) -> None:
        self.objective, self.point, self.free = objective, point, free
        self.size: Index = len(point)
        square: Matrix = np.zeros((2 * self.size + 4, self.size))
        self.trial, self.step, self.work = square[0], square[1], square[2]
        # A row of derivatives for each coefficient, then the residuals; and the rows' cross products.
        self.slopes = np.zeros((self.size + 1, objective.length))
        self.curvature, self.damped = square[3 + self.size :], square[3 : 3 + self.size]
        self.held = False

    def linearize(self) -> None:
        """Forward differences at `point`, where the objective was last evaluated."""
        objective, size = self.objective, self.size
        objective.copy_residuals(self.slopes, size)
        if self.held:
            objective.hold_regression()
        for j in range(size):
            if not self.free[j]:
                continue
            value = self.point[j]
            change = sqrt(1.19e-7) * max(fabs(value), 0.1) * (-1.0 if value < 0.0 else 1.0)
            found: Flag = False
            for _ in range(2):  # backwards, if forwards leaves the stationary region
                self.point[j] = value + change
                if self.held:
                    found = objective.held_residuals(self.point, self.slopes, j)
                else:
                    found = objective.evaluate(self.point) < INFINITY
                    objective.copy_residuals(self.slopes, j)
                if found:
                    break
                change = -change
            self.point[j] = value
            scale = 1.0 / change if found else 0.0
            for t in range(objective.count, objective.length):
                self.slopes[j, t] = (self.slopes[j, t] - self.slopes[size, t]) * scale
        for i in range(size + 1):
            for j in range(min(i + 1, size)):
                self.curvature[i, j] = row_product(self.slopes, i, self.slopes, j, objective.count)

    def solve(self, damping: float) -> bool:
        for i in range(self.size):
            self.step[i] = -self.curvature[self.size, i]
            for j in range(i + 1):
                self.damped[i, j] = self.curvature[i, j]
            self.damped[i, i] += damping if self.free[i] else 1.0
        return solve_normal_equations(self.damped, self.size, self.step)

    def stabilize(self, first: Index, degree: Index) -> bool:
        """Reflect a factor of the trial point if it needs it. False if that would move a fixed coefficient."""
        if is_stable(self.trial, first, degree, self.work):
            return True
        free = 0.0
        for j in range(first, first + degree):
            free += self.free[j]
        if free == degree:
            reflect_into(self.trial, first, degree)
        return free == degree or free == 0.0

    def try_step(self) -> float:
        objective = self.objective
        for j in range(self.size):
            self.trial[j] = self.point[j] + self.step[j]
        ar = objective.p + objective.bp
        if (
            self.stabilize(0, objective.p)
            and self.stabilize(objective.p, objective.bp)
            and self.stabilize(ar, objective.q)
            and self.stabilize(ar + objective.q, objective.bq)
        ):
            return objective.evaluate(self.trial)
        return INFINITY

    def run(self, tolerance: float, limit: Index, unit: float) -> tuple[int, bool]:
        """The iterations made, and whether they converged.

        With a `unit` (of the objective) this is the original's iteration, which depends on the series' units and may
        end on a worse point. With none it is free of units, never ends worse, and takes cheaper derivatives.
        """
        objective = self.objective
        retrace: Flag = unit > 0.0
        self.held = not retrace and objective.gaps == 0 and objective.exact_values > 0
        current = objective.evaluate(self.point)
        if not 0.0 < current < INFINITY:
            return 0, current == 0.0
        least_damping = 0.001 * unit if retrace else 0.01 * current
        damping = 0.0
        self.linearize()
        for iteration in range(1, limit + 1):
            if not self.solve(damping):
                damping = max(4.0 * damping, least_damping, 1e-6 * current)
                continue
            reached = self.try_step()
            largest: float = 0.0
            predicted: float = 0.0
            for j in range(self.size):
                largest = max(largest, fabs(self.step[j]) / (1.0 + fabs(self.point[j])))
                predicted += self.step[j] * (damping * self.step[j] - self.curvature[self.size, j])
            done: Flag = fabs(current - reached) <= tolerance * (unit + current) or largest <= sqrt(tolerance)
            if reached < current or (done and retrace and reached < INFINITY):
                for j in range(self.size):
                    self.point[j] = self.trial[j]
            if done:
                return iteration, True
            gain = current - reached
            if not gain >= 0.25 * predicted:
                damping = 4.0 * damping if damping else least_damping
            elif gain > 0.75 * predicted:
                damping /= 2.0
            if gain > 0.0:
                current = reached
                self.linearize()
        return limit, False

    def inverse_information(self) -> Array:
        """The diagonal of (J'J)⁻¹ at the last linearisation; infinite if J is singular."""
        result = np.empty(self.size)
        for j in range(self.size):
            for i in range(self.size):
                self.curvature[self.size, i] = -1.0 if i == j else 0.0
            result[j] = self.step[j] if self.solve(0.0) else INFINITY
        return result
