"""Which root of a polynomial the damped Newton search of Grant and Hitchins (1971) reaches first."""

from __future__ import annotations

import cython

if not cython.compiled:
    from math import hypot

    from tramoseats.kernels.arrays import Index, Vector


def _squared_value(real: Vector, imaginary: Vector, x: float, y: float) -> float:
    product = 1.0
    for i in range(real.shape[0]):
        product *= (x - real[i]) ** 2 + (y - imaginary[i]) ** 2
    return product


def first_found(real: Vector, imaginary: Vector) -> Index:
    """Its index among these roots. The search starts near zero, and takes steps no longer than 1."""
    x, y = 0.001, 0.1
    nearest: Index = 0
    for _ in range(200):
        slope_x, slope_y, least = 0.0, 0.0, 1e300
        for i in range(real.shape[0]):
            distance = (x - real[i]) ** 2 + (y - imaginary[i]) ** 2
            if distance < 1e-12:
                return i
            if distance < least:
                nearest, least = i, distance
            slope_x += (x - real[i]) / distance
            slope_y += (y - imaginary[i]) / distance
        slope = hypot(slope_x, slope_y) + 1e-100
        share, value = min(slope, 1.0), _squared_value(real, imaginary, x, y)
        for _ in range(40):
            new_x, new_y = x - share * slope_x / slope**2, y - share * slope_y / slope**2
            if _squared_value(real, imaginary, new_x, new_y) <= value * (1.0 - 2e-4 * share):
                break
            share /= 2.0
        x, y = new_x, new_y
    return nearest
