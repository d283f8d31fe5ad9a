"""From a spectrum's numerator back to a moving average."""

import numpy as np

from tramoseats.arima.polynomials import ONE, from_inverse_roots
from tramoseats.spec.series import Array

AT_THE_EDGE = 1e-7


def _cosine_roots(half: Array) -> list[complex]:
    """The values of cos ω at which c0 + 2 Σ ck cos kω vanishes: the eigenvalues of the colleague matrix."""
    degree = len(half) - 1
    matrix = (np.eye(degree, k=1) + np.eye(degree, k=-1)) / 2
    matrix[0, 1:2] = 1.0
    weights = np.concatenate(([half[0] / 2], half[1:-1])) / half[-1]
    matrix[-1] -= weights if degree == 1 else weights / 2
    return [complex(root) for root in np.linalg.eigvals(matrix)]


def factorize(spectrum: Array) -> tuple[Array, float]:
    """The polynomial with no inverse root outside the unit circle, and the variance, that give this numerator."""
    half = spectrum[len(spectrum) // 2 :]
    significant = np.flatnonzero(np.abs(half) > 1e-14 * abs(half[0]))
    if len(significant) == 0 or significant[-1] == 0:
        return ONE, max(float(half[0]), 0.0)
    roots, zeros = [], []
    for cosine in _cosine_roots(half[: significant[-1] + 1]):
        if cosine.imag == 0 and abs(abs(cosine.real) - 1) < AT_THE_EDGE:
            roots.append(complex(round(cosine.real)))
        elif cosine.imag == 0 and abs(cosine.real) < 1:
            zeros.append(cosine.real)
        else:
            offset = (cosine * cosine - 1) ** 0.5
            roots.append(1 / max(cosine + offset, cosine - offset, key=abs))
    # Inside the interval a spectrum only touches zero, so its roots there are double ones that rounding has parted.
    zeros.sort()
    if len(zeros) % 2:
        roots.append(complex(np.sign(zeros.pop(0 if -zeros[0] > zeros[-1] else -1))))
    for low, high in zip(zeros[::2], zeros[1::2], strict=True):
        root = complex((low + high) / 2, (1 - (low + high) ** 2 / 4) ** 0.5)
        roots += [root, root.conjugate()]
    ma = np.array((1.0, *from_inverse_roots(roots)))
    return ma, max(float(half[0] / (ma @ ma)), 0.0)
