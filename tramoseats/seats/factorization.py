"""From a spectrum's numerator back to a moving average, through its roots in cos ω."""

import cmath
import math

import numpy as np

from tramoseats.arima.polynomials import ONE, from_inverse_roots
from tramoseats.spec.series import Array

AT_THE_EDGE = 1e-7  # a cosine this near ±1 is taken for it
ROUNDING_NOISE = 1e-10  # of the central coefficient; a top one below it would add a spurious root and spoil the rest


def _cosine_roots(half: Array) -> list[complex]:
    """The values of cos ω at which c0 + 2 Σ ck cos kω vanishes: the eigenvalues of the colleague matrix (Good 1961)."""
    degree = len(half) - 1
    if degree == 1:
        return [complex(-half[0] / (2 * half[1]))]
    # The rows say x T0 = T1 and x Tk = (Tk-1 + Tk+1)/2, for Chebyshev's Tk = cos kω. The equation gives the last Tk.
    matrix = (np.eye(degree, k=1) + np.eye(degree, k=-1)) / 2
    matrix[0, 1] = 1.0
    lower_terms = np.concatenate(([half[0] / 2], half[1:-1])) / half[-1]
    matrix[-1] -= lower_terms / 2
    return [complex(root) for root in np.linalg.eigvals(matrix)]


def root_inside(cosine: complex) -> complex:
    """Of the two reciprocal z with (z + 1/z)/2 = cosine."""
    offset = cmath.sqrt(cosine * cosine - 1)
    return 1 / max(cosine + offset, cosine - offset, key=abs)


def _unit_roots(cosines: list[float]) -> list[complex]:
    """Between -1 and 1 a spectrum only touches zero, so its roots there are double ones that rounding has parted.

    One that is left over belongs to the nearer end.
    """
    cosines = sorted(cosines)
    roots: list[complex] = []
    if len(cosines) % 2:
        outermost = max(cosines, key=abs)
        cosines.remove(outermost)
        roots.append(math.copysign(1.0, outermost))
    for low, high in zip(cosines[::2], cosines[1::2], strict=True):
        cosine = (low + high) / 2
        root = complex(cosine, math.sqrt(1 - cosine**2))
        roots += [root, root.conjugate()]
    return roots


def factorize(spectrum: Array) -> tuple[Array, float]:
    """θ with no inverse root outside the unit circle, and V, such that V θ(B) θ(F) is this symmetric polynomial."""
    half = spectrum[len(spectrum) // 2 :]
    significant = np.flatnonzero(np.abs(half) > ROUNDING_NOISE * abs(half[0]))
    degree = significant[-1] if significant.size else 0
    if degree == 0:
        return ONE, max(float(half[0]), 0.0)
    roots: list[complex] = []
    zeros: list[float] = []
    for cosine in _cosine_roots(half[: degree + 1]):
        if cosine.imag == 0 and abs(abs(cosine.real) - 1) < AT_THE_EDGE:
            roots.append(complex(round(cosine.real)))
        elif cosine.imag == 0 and abs(cosine.real) < 1:
            zeros.append(cosine.real)
        else:
            roots.append(root_inside(cosine))
    ma = np.array((1.0, *from_inverse_roots(roots + _unit_roots(zeros))))
    return ma, max(float(half[0] / (ma @ ma)), 0.0)
