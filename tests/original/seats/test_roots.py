import numpy as np
import pytest

from tramoseats.original.seats.roots import in_order, in_order_of_spectrum
from tramoseats.seats.assessment.models import distinct_roots


@pytest.mark.parametrize("listed", [in_order, in_order_of_spectrum])
def test_roots_are_all_listed_whatever_their_order(listed):
    for seed in range(20):
        polynomial = np.append(1.0, np.random.default_rng(seed).uniform(-0.3, 0.3, seed % 12 + 1))
        expected = np.sort_complex([root for root in np.roots(polynomial) if root.imag >= 0])
        assert np.sort_complex([root.value for root in listed(distinct_roots(polynomial))]) == pytest.approx(expected)


def test_a_components_roots_come_complex_then_real_then_on_the_unit_circle():
    roots = [1j, -1j, 0.5, 0.3 + 0.4j, 0.3 - 0.4j]
    listed = in_order_of_spectrum(distinct_roots(np.poly(roots).real))
    assert [root.value for root in listed] == pytest.approx([0.3 + 0.4j, 0.5, 1j])
