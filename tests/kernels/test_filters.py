from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.signal import lfilter

from tramoseats.kernels import filters

NUMERATOR = np.array([0.5, -0.3, 0.0, 0.2])
DENOMINATOR = np.array([1.0, -0.6, 0.25])


@pytest.mark.parametrize("size", [1, 3, 40])
def test_filter_and_expansion_are_scipys(rng, size):
    values = rng.standard_normal(size)
    assert filters.rational_filter(NUMERATOR, DENOMINATOR, values) == pytest.approx(
        lfilter(NUMERATOR, DENOMINATOR, values)
    )
    assert filters.expansion(NUMERATOR, DENOMINATOR, size) == pytest.approx(
        lfilter(NUMERATOR, DENOMINATOR, np.eye(size)[0])
    )


def test_a_product_is_numpys():
    product = filters.multiply(NUMERATOR, filters.ONE, DENOMINATOR, NUMERATOR)
    assert product == pytest.approx(np.convolve(np.convolve(NUMERATOR, DENOMINATOR), NUMERATOR))
    assert filters.multiply(filters.ONE, NUMERATOR) is NUMERATOR
    assert filters.multiply().tolist() == [1]


def test_sums_take_the_first_values_of_each_term():
    assert filters.added(2, NUMERATOR, DENOMINATOR) == pytest.approx([1.5, -0.9])
    combined = filters.combined(DENOMINATOR, [2.0, -1.0], [NUMERATOR, DENOMINATOR[::-1]])
    assert combined == pytest.approx(DENOMINATOR + 2 * NUMERATOR[:3] - DENOMINATOR[::-1])


def test_scratch_arrays_start_from_zeros_in_every_block_and_on_every_thread(rng):
    sizes = [*rng.integers(1, 3000, 300), 0]

    def sums(size):
        return filters.added(size, np.ones(size), np.arange(size, dtype=float))

    with ThreadPoolExecutor(4) as threads:
        assert all(np.array_equal(found, np.arange(len(found)) + 1) for found in threads.map(sums, sizes))


@pytest.mark.parametrize("period", [1, 2, 12])
def test_regular_and_seasonal_factors_multiply_also_where_their_lags_overlap(period):
    seasonal = np.zeros(2 * period + 1)
    seasonal[::period] = [1, -0.6, 0.1]
    product = filters.multiplicative((0.4, -0.2, 0.3), (-0.6, 0.1), period)
    assert product == pytest.approx(np.convolve([1, 0.4, -0.2, 0.3], seasonal))


def test_differencing_loses_the_first_values(rng):
    rows = rng.standard_normal((3, 9))
    assert filters.differenced_rows(rows, np.array([1.0, -2.0, 1.0]), rows.shape[1]) == pytest.approx(np.diff(rows, 2))
    assert filters.differenced_rows(rows, np.ones(12), rows.shape[1]).shape == (3, 0)


def test_symmetric_polynomials_are_numpys_correlations_and_add_about_their_centres():
    polynomial = np.array([1.0, -0.5, 0.2])
    gain = filters.squared_gain(polynomial)
    assert gain == pytest.approx(np.correlate(polynomial, polynomial, "full"))
    short = np.array([1.0, 3.0, 1.0])
    assert filters.add_symmetric(gain, short) == pytest.approx(gain + np.pad(short, 1))
    assert filters.add_symmetric(short, gain) == pytest.approx(gain + np.pad(short, 1))
