"""Inverse roots of 1 + c1 B + c2 B² + ...: stable ones lie inside the unit circle."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .cython import compiled

if not compiled:
    from math import fabs, sqrt

    from tramoseats.kernels.arrays import Index, Vector

MOST_NEWTON_STEPS = 500


def is_stable(coefficients: Vector, first: Index, degree: Index, work: Vector) -> bool:
    """The Schur-Cohn test of coefficients[first : first + degree]: every partial autocorrelation is within ±1.

    Durbin's recursion, run backwards, finds them. `work` needs `degree` entries.
    """
    for i in range(degree):
        work[i] = coefficients[first + i]
    for last in range(degree - 1, -1, -1):
        reflection = work[last]
        if not fabs(reflection) < 1.0:
            return False
        shrink = 1.0 - reflection * reflection
        for i in range((last + 1) // 2):
            low, high = work[i], work[last - 1 - i]
            work[i] = (low - reflection * high) / shrink
            work[last - 1 - i] = (high - reflection * low) / shrink
    return True


def real_cubic_root(a: float, b: float, c: float) -> float:
    """Of z³ + a z² + b z + c, by Newton's method from outside the roots, where it converges monotonically."""
    inflection = -a / 3.0
    at_inflection = ((inflection + a) * inflection + b) * inflection + c
    side = -1.0 if at_inflection > 0.0 else 1.0
    root = side * (1.0 + max(fabs(a), fabs(b), fabs(c)))  # Cauchy's bound
    for _ in range(MOST_NEWTON_STEPS):
        slope = (3.0 * root + 2.0 * a) * root + b
        if slope <= 0.0:
            break
        nearer = root - (((root + a) * root + b) * root + c) / slope
        if not side * nearer < side * root:
            break
        root = nearer
    return root


def quadratic_roots(a: float, b: float) -> list[complex]:
    """Of z² + a z + b. The smaller real root is b over the larger, since the usual formula would cancel digits."""
    discriminant = a * a - 4.0 * b
    half_gap = sqrt(fabs(discriminant)) / 2.0
    if discriminant < 0.0:
        return [complex(-a / 2.0, -half_gap), complex(-a / 2.0, half_gap)]
    larger = -a / 2.0 - (half_gap if a > 0.0 else -half_gap)
    smaller = b / larger if larger != 0.0 else 0.0
    return [complex(smaller), complex(larger)]


def inverse_roots(coefficients: Sequence[float]) -> list[complex]:
    """Of the polynomial with these coefficients after its leading 1. Low degrees avoid numpy's slow general method."""
    if len(coefficients) <= 1:
        return [complex(-coefficient) for coefficient in coefficients]
    if len(coefficients) == 2:
        return quadratic_roots(coefficients[0], coefficients[1])
    if len(coefficients) == 3:
        real = real_cubic_root(coefficients[0], coefficients[1], coefficients[2])
        # Divide z - real out of the cubic.
        linear = coefficients[0] + real
        constant = coefficients[1] + real * linear
        return [complex(real), *quadratic_roots(linear, constant)]
    return [complex(root) for root in np.roots([1.0, *coefficients])]


def factors_inside(coefficients: tuple[float, ...], degrees: tuple[int, ...], radius: float) -> bool:
    """Whether the factors of these degrees, one after another, have all their inverse roots inside this circle."""
    first: Index = 0
    degree: Index
    for degree in degrees:
        if degree == 1:  # the usual case, whose root is minus its coefficient
            if not fabs(coefficients[first]) < radius:
                return False
        elif degree > 1:
            for root in inverse_roots(coefficients[first : first + degree]):
                if not abs(root) < radius:
                    return False
        first += degree
    return True


def from_inverse_roots(roots: Sequence[complex]) -> tuple[float, ...]:
    """The coefficients of Π (1 - root B) after the leading 1."""
    product = [complex(1.0)]
    for root in roots:
        product = [own - root * lower for own, lower in zip([*product, 0.0], [0.0, *product], strict=True)]
    return tuple([term.real for term in product[1:]])


def reflect_into(coefficients: Vector, first: Index, degree: Index) -> None:
    """Replace each inverse root outside the unit circle by its reciprocal."""
    roots = inverse_roots([coefficients[first + i] for i in range(degree)])
    reflected = from_inverse_roots([1.0 / root if abs(root) > 1.0 else root for root in roots])
    for i in range(degree):
        coefficients[first + i] = reflected[i]
