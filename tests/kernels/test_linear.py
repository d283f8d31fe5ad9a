import numpy as np
import pytest
from scipy import linalg

from tramoseats.kernels import linear


@pytest.mark.parametrize(("size", "past_degree"), [(1, 0), (4, 0), (4, 3), (9, 4)])
def test_a_two_sided_filter_is_the_sum_of_its_halves(rng, size, past_degree):
    numerator, past, future = rng.standard_normal(size), np.array([1, -0.5, 0.2, 0.1]), np.array([1, 0.4, 0.3])
    backward, forward = linear.split_two_sided(numerator, past_degree, past, future)
    value = np.polynomial.polynomial.polyval
    for b in np.exp(1j * np.array([0.3, 1.1, 2.9])):
        whole = b**past_degree * value(1 / b, numerator) / value(b, past) / value(1 / b, future)
        assert value(b, backward) / value(b, past) + value(1 / b, forward) / b / value(1 / b, future) == pytest.approx(
            whole
        )


@pytest.mark.parametrize("size", [1, 2, 25])
def test_a_band_is_solved_as_the_dense_matrix(rng, size):
    band, right = np.array([6.5, -4.0, 1.0]), rng.standard_normal(size)
    dense = linalg.toeplitz(np.r_[band, np.zeros(size)][:size])
    assert linear.solve_toeplitz_band(band, right) == pytest.approx(np.linalg.solve(dense, right))
