import numpy as np
import pytest
from scipy import optimize

from tramoseats.base.errors import ModelError
from tramoseats.kernels import canonical


def gain(polynomial):
    return np.correlate(polynomial, polynomial, "full").astype(float)


@pytest.mark.parametrize("denominator", [[1], [1, -2, 1], [1] * 4, [1] * 12, [1, -0.5, 0.7]], ids=str)
def test_the_spectral_minimum_is_that_of_a_fine_search(rng, denominator):
    grid = np.linspace(0, np.pi, 4001)
    for degree in (0, 2, 5, 11):
        numerator = rng.standard_normal(degree + 1)

        def ratio(frequency, numerator=numerator):
            z = np.exp(1j * frequency)
            return abs(np.polyval(numerator, z)) ** 2 / np.maximum(abs(np.polyval(denominator, z)) ** 2, 1e-30)

        best = grid[ratio(grid).argmin()]
        truth = optimize.minimize_scalar(ratio, bounds=(best - 1e-3, best + 1e-3), options={"xatol": 1e-12}).fun
        assert canonical.spectral_minimum(gain(numerator), gain(denominator)) == pytest.approx(
            truth, rel=1e-8, abs=1e-11
        )


def on_circle(symmetric, frequencies):
    lags = np.arange(len(symmetric)) - len(symmetric) // 2
    return np.cos(np.outer(frequencies, lags)) @ symmetric


def test_the_fractions_touch_zero_and_with_their_minima_add_up_to_the_spectrum():
    ma, denominators = np.array([1, -0.4, 0, 0, -0.6, 0.24]), [gain([1, -2, 1]), gain([1] * 4), gain([1])]
    numerators, minima = canonical.canonical_fractions(ma, denominators, [2, 3, 1])
    grid = np.linspace(0.01, np.pi - 1e-4, 2000)
    below = [on_circle(each, grid) for each in denominators]
    fractions = np.array([on_circle(each, grid) for each in numerators]) / below
    assert fractions.min(axis=1) == pytest.approx([0, 0, 0], abs=1e-5)
    assert fractions.sum(axis=0) + sum(minima) == pytest.approx(on_circle(gain(ma), grid) / np.prod(below, axis=0))


def test_a_shared_root_is_a_fault_of_the_model():
    with pytest.raises(ModelError, match="share a root"):
        canonical.canonical_fractions(np.array([1, 0.5]), [gain([1, -1]), gain([1, -1])], [1, 1])
