"""Which root of a polynomial the damped Newton search of Grant and Hitchins (1971) reaches first."""

from __future__ import annotations

from collections.abc import Sequence

from .cython import compiled

if not compiled:
    from math import hypot
    from math import inf as INFINITY

    from tramoseats.kernels.arrays import Index, Vector
    from tramoseats.kernels.scratch import scratch_vector

START_X, START_Y = 0.001, 0.1
MOST_STEPS = 200
MOST_HALVINGS = 40
ARRIVED = 1e-12  # a squared distance from a root
LEAST_SLOPE = 1e-100
LEAST_DESCENT = 2e-4  # the share by which a whole step must lower |f|²


def _squared_value(real: Vector, imaginary: Vector, x: float, y: float) -> float:
    """|f(z)|² at z = x + iy, for f(z) = Π (z - root)."""
    product = 1.0
    for i in range(len(real)):
        product *= (x - real[i]) ** 2 + (y - imaginary[i]) ** 2
    return product


def first_found(roots: Sequence[complex], scale: float) -> Index:
    """Its index among these roots, which the search sees divided by `scale`.

    Newton's step is -f/f' = -1 / Σ 1/(z - root), shortened to a length of 1.
    """
    if len(roots) == 0:
        raise ValueError("at least one root is needed")
    real: Vector = scratch_vector(len(roots))
    imaginary: Vector = scratch_vector(len(roots))
    for i in range(len(real)):
        real[i] = roots[i].real / scale
        imaginary[i] = roots[i].imag / scale
    x, y = START_X, START_Y
    nearest: Index = 0
    for _ in range(MOST_STEPS):
        slope_x = slope_y = 0.0
        least: float = INFINITY
        for i in range(len(real)):
            squared_distance = (x - real[i]) ** 2 + (y - imaginary[i]) ** 2
            if squared_distance < ARRIVED:
                return i
            if squared_distance < least:
                nearest = i
                least = squared_distance
            slope_x += (x - real[i]) / squared_distance
            slope_y += (y - imaginary[i]) / squared_distance
        slope = hypot(slope_x, slope_y) + LEAST_SLOPE
        share = min(slope, 1.0)
        value = _squared_value(real, imaginary, x, y)
        new_x, new_y = x, y
        for _ in range(MOST_HALVINGS):
            new_x = x - share * slope_x / slope**2
            new_y = y - share * slope_y / slope**2
            if _squared_value(real, imaginary, new_x, new_y) <= value * (1.0 - LEAST_DESCENT * share):
                break
            share /= 2.0
        x, y = new_x, new_y
    return nearest
