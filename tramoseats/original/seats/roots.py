"""The tables of roots. The original lists them in the reverse of the order in which its search finds them."""

import cmath
import math
from collections.abc import Callable

import numpy as np

from tramoseats.arima.polynomials import inverse_roots
from tramoseats.kernels.root_order import first_found
from tramoseats.spec.series import Array

NEARLY_REAL = 1e-7


def _as_found(roots: list[complex], searched: Callable[[complex], complex]) -> list[complex]:
    """`roots` has one of each complex pair. The search is for their `searched` images, and solves the last two directly."""
    left = [(root, searched(root)) for root in roots]
    left += [(root, image.conjugate()) for root, image in left if root.imag]
    found: list[complex] = []
    scale = 1.0
    while len(left) > 2:
        images = np.array([image for _, image in left])
        while abs(images).min() >= scale:
            scale *= 2
        root = left[first_found(images.real / scale, images.imag / scale)][0]
        left = [pair for pair in left if pair[0] is not root]
        found.append(root)
    last = [root for root, _ in sorted(left, key=lambda pair: -abs(pair[1]))]
    return last[: 1 if last and last[0].imag else 2] + found[::-1]


def _upper_roots(polynomial: Array) -> list[complex]:
    roots = [root for root in inverse_roots(polynomial[1:].tolist()) if root.imag >= -NEARLY_REAL]
    return [complex(root.real, root.imag if root.imag > NEARLY_REAL else 0.0) for root in roots]


def polynomial_roots(polynomial: Array) -> list[complex]:
    """The real inverse roots and one of each complex pair."""
    return _as_found(_upper_roots(polynomial), lambda root: root)


def component_roots(polynomial: Array) -> list[complex]:
    """A component's are found as roots of its spectrum, and sorted: complex, real, then on the unit circle."""
    found = _as_found(_upper_roots(polynomial), lambda root: root + 1 / (root or 1e-30))
    return sorted(found, key=lambda root: (bool(root.imag) and abs(root) > 1 - 1e-6, not root.imag))


def root_rows(roots: list[complex], first_width: int, decimals: int) -> str:
    text = ""
    for root in roots:
        angle = math.degrees(cmath.phase(root))
        period = f"{360 / angle:12.{decimals}f}" if root.imag else "     2.0 " if angle else "      -  "
        cells = zip((root.real, root.imag, abs(root), angle), (first_width, 15, 16, 15), strict=True)
        text += "".join([f"{value:{width}.{decimals}f}" for value, width in cells]) + period + "\n"
    return text


def ma_roots(title: str, roots: list[complex]) -> str:
    heads = "    REAL PART    IMAGINARY PART     MODULUS        ARGUMENT    PERIOD"
    return f"\n\n     MA ROOTS {title}\n     {'-' * 57}\n{heads}\n{root_rows(roots, 13, 3)}"
