import numpy as np
import pytest

from tramoseats.kernels import roots
from tramoseats.kernels.root_order import first_found


@pytest.mark.parametrize("degree", [1, 2, 3, 5])
def test_roots_give_back_their_polynomial(rng, degree):
    for _ in range(50):
        coefficients = tuple(rng.standard_normal(degree))
        found = roots.inverse_roots(coefficients)
        assert np.poly(found)[1:] == pytest.approx(coefficients, abs=1e-9)
        assert roots.from_inverse_roots(found) == pytest.approx(coefficients, abs=1e-9)


@pytest.mark.parametrize("truth", [[0, 0], [0, 0, 0], [0.5, 0.5], [1, 1, 1], [1e-12, 1]], ids=str)
def test_zero_repeated_and_tiny_roots_are_found(truth):
    found = sorted(abs(root) for root in roots.inverse_roots(tuple(np.poly(truth)[1:])))
    assert found == pytest.approx(truth, rel=1e-4, abs=1e-40)


def test_each_factor_must_have_its_roots_inside():
    assert roots.factors_inside((-1.2, 0.4, 0.99), (2, 0, 1), 1.0)
    assert not roots.factors_inside((-1.2, 0.4, 0.99), (2, 0, 1), 0.99)
    assert [roots.factors_inside((-1.2, 0.4), (2,), radius) for radius in (0.63, 0.64)] == [False, True]
    assert not roots.factors_inside((-1.2, 0.4, 0.99), (1, 2), 1.0)
    assert not roots.factors_inside((-1.2, 0.4, -1.0), (2, 1), 1.0)


@pytest.mark.parametrize(("found", "first"), [([3, 0.5, -2], 1), ([1 - 1j, 1 + 1j], 1), ([-1.1, 4 + 1j, 4 - 1j], 0)])
def test_newtons_search_reaches_a_near_root_and_the_upper_one_of_a_pair(found, first):
    assert first_found(found, 1.0) == first_found([8 * root for root in found], 8.0) == first
