"""The canonical decomposition of a pseudo-spectrum. A symmetric polynomial runs from its most negative power up."""

from __future__ import annotations

from collections.abc import Sequence

from tramoseats.spec.series import Array

from .cython import compiled

if not compiled:
    from math import cos, pi
    from math import inf as INFINITY

    from tramoseats.kernels.arrays import Flag, Index, Matrix, Readable, Vector
    from tramoseats.kernels.filters import gain_of, product_of, symmetric_sum
    from tramoseats.kernels.linear import solve_augmented
    from tramoseats.kernels.scratch import as_array, scratch_matrix, scratch_vector

POLE = 1e-11  # a denominator below this share of its central coefficient counts as zero
GOLDEN_SHARE = 0.3819660112501051  # (3 - √5) / 2
GOLDEN_STEPS = 36
GRID_STEPS_PER_TERM = 8
EXTRA_GRID_STEPS = 16


def cosine_sum(symmetric: Vector, x: float) -> float:
    """c₀ + 2 Σ c_k cos kω at x = cos ω, by Clenshaw's (1955) rule: b_k = c_k - b_(k+2) + 2x b_(k+1)."""
    centre = len(symmetric) // 2
    latest: float = 0.0
    before: float = 0.0
    for i in range(centre):
        latest, before = symmetric[i] - before + 2.0 * x * latest, latest
    total: float = symmetric[centre] + 2.0 * (x * latest - before)
    return total


def spectral_ratio(numerator: Vector, denominator: Vector, x: float) -> float:
    """Of two symmetric polynomials at the frequency whose cosine is x. Infinite at a pole."""
    divisor = cosine_sum(denominator, x)
    if divisor <= POLE * denominator[len(denominator) // 2]:
        return INFINITY
    return cosine_sum(numerator, x) / divisor


def golden_minimum(numerator: Vector, denominator: Vector, low: float, high: float) -> float:
    """The least ratio between two cosines, by golden-section search (Kiefer 1953)."""
    best = low + GOLDEN_SHARE * (high - low)
    least = spectral_ratio(numerator, denominator, best)
    for _ in range(GOLDEN_STEPS):
        farther_end = high if high - best > best - low else low
        probe = best + GOLDEN_SHARE * (farther_end - best)
        value = spectral_ratio(numerator, denominator, probe)
        if value < least:
            least = value
            best, probe = probe, best
        if probe > best:
            high = probe
        else:
            low = probe
    return least


def spectral_minimum(numerator: Vector, denominator: Vector) -> float:
    """The least ratio of two symmetric polynomials over [0, π]: every dip of a grid that could hold it is searched."""
    if len(numerator) % 2 == 0 or len(denominator) % 2 == 0:
        raise ValueError("a symmetric polynomial has an odd number of coefficients")
    if len(numerator) == len(denominator) == 1:
        return spectral_ratio(numerator, denominator, 0.0)
    steps = GRID_STEPS_PER_TERM * max(len(numerator), len(denominator)) + EXTRA_GRID_STEPS
    cosines: Vector = scratch_vector(steps + 1)
    ratios: Vector = scratch_vector(steps + 1)
    lowest: float = INFINITY
    for j in range(steps + 1):
        cosines[j] = -cos(pi * j / steps)
        ratios[j] = spectral_ratio(numerator, denominator, cosines[j])
        lowest = min(lowest, ratios[j])
    for j in range(steps + 1):
        left = max(j - 1, 0)
        right = min(j + 1, steps)
        is_dip: Flag = ratios[j] <= min(ratios[left], ratios[right])
        rise = max(ratios[left], ratios[right]) - ratios[j]
        if is_dip and ratios[j] - 2.0 * rise <= lowest:
            lowest = min(lowest, golden_minimum(numerator, denominator, cosines[left], cosines[right]))
    return lowest


def cofactor(denominators: Sequence[Array], part: Index) -> Vector:
    """The product of all the other denominators."""
    product: Vector = scratch_vector(1)
    product[0] = 1.0
    for other in range(len(denominators)):
        if other != part:
            product = product_of(product, denominators[other])
    return product


def partial_fractions(target: Vector, denominators: Sequence[Array], terms: Sequence[int]) -> Vector:
    """The distinct terms of one numerator after another, such that the fractions add up to target / Π denominators.

    Equating the coefficients of each power of B in Σ numerator × cofactor = target gives an equation, and each term
    B^k + F^k of each numerator is an unknown (Burman 1980).
    """
    size: Index = sum(terms)
    if len(target) // 2 >= size:
        raise ValueError("the numerators together must have as many distinct terms as the spectrum's")
    system: Matrix = scratch_matrix(size, size + 1)
    for lag in range(len(target) // 2 + 1):
        system[lag, size] = target[len(target) // 2 + lag]
    column: Index = 0
    for part in range(len(terms)):
        others: Vector = cofactor(denominators, part)
        middle = len(others) // 2
        count: Index = terms[part]
        if len(others) % 2 == 0 or middle + count > size:
            raise ValueError("the denominators must be symmetric, and within the numerators' number of terms")
        for term in range(count):
            for i in range(len(others)):
                power = i - middle
                if power + term >= 0:
                    system[power + term, column] += others[i]
                if term > 0 and power - term >= 0:
                    system[power - term, column] += others[i]
            column += 1
    return solve_augmented(system)


def canonical_fractions(ma: Vector, denominators: list[Array], terms: list[int]) -> tuple[list[Array], list[float]]:
    """The partial fractions of |ma|² / Π denominators, each less its minimum: their numerators, and the minima.

    `terms` has the number of distinct terms in each numerator.
    """
    if len(denominators) != len(terms) or min(terms, default=0) < 1:
        raise ValueError("each denominator needs its number of terms")
    solution: Vector = partial_fractions(gain_of(ma), denominators, terms)
    numerators = []
    minima = []
    first: Index = 0
    for part in range(len(terms)):
        count: Index = terms[part]
        numerator: Vector = scratch_vector(2 * count - 1)
        for term in range(count):
            numerator[count - 1 - term] = numerator[count - 1 + term] = solution[first + term]
        first += count
        denominator: Vector = denominators[part]
        minimum = spectral_minimum(numerator, denominator)
        numerators.append(as_array(symmetric_sum(numerator, denominator, -minimum)))
        minima.append(minimum)
    return numerators, minima


def cosine_values(symmetric: Vector, frequencies: Readable) -> Array:
    """c(0) + 2 Σ c(k) cos kω, the value of a symmetric polynomial on the unit circle, at many frequencies at once."""
    if len(symmetric) % 2 == 0:
        raise ValueError("a symmetric polynomial has an odd number of coefficients")
    count = len(frequencies)
    twice_cosines: Vector = scratch_vector(count)
    latest: Vector = scratch_vector(count)
    before: Vector = scratch_vector(count)
    for j in range(count):
        twice_cosines[j] = 2.0 * cos(frequencies[j])
    centre = len(symmetric) // 2
    for i in range(centre):
        for j in range(count):
            latest[j], before[j] = twice_cosines[j] * latest[j] - before[j] + symmetric[i], latest[j]
    for j in range(count):
        latest[j] = symmetric[centre] + twice_cosines[j] * latest[j] - 2.0 * before[j]
    return as_array(latest)
