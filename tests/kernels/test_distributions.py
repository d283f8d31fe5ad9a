import math

import pytest
from scipy import stats

from tramoseats.kernels import distributions

VALUES = [1e-4, 0.01, 0.7, 1, 3, 11, 24.7, 90, 310, 5000]
FREEDOMS = [1, 2, 11, 22.5, 300, 5000]


def near(truth):
    return pytest.approx(truth, rel=1e-8, abs=1e-290)


@pytest.mark.parametrize("freedom", FREEDOMS)
def test_tails_are_scipys(freedom):
    for value in VALUES:
        assert distributions.chi_square_tail(value, freedom) == near(stats.chi2.sf(value, freedom))
        assert distributions.student_two_sided(-value, freedom) == near(2 * stats.t.sf(value, freedom))
        for numerator in (1, 6, 140):
            assert distributions.f_tail(value, numerator, freedom) == near(stats.f.sf(value, numerator, freedom))


def test_the_normal_tail_is_two_sided():
    for value in (0, -0.3, 1.96, -8):
        assert distributions.normal_two_sided(value) == near(2 * stats.norm.sf(abs(value)))


def test_quantiles_are_scipys():
    for freedom in FREEDOMS:
        for tail in (0.9, 0.05, 1e-6):
            assert distributions.chi_square_quantile(tail, freedom) == near(stats.chi2.isf(tail, freedom))


@pytest.mark.parametrize(
    ("value", "freedom", "tail"), [(0, 3, 1), (-1, 3, 1), (math.nan, 3, 1), (5, 0, 1), (math.inf, 3, 0)]
)
def test_a_statistic_that_says_nothing_has_the_tail_1_and_an_infinite_one_0(value, freedom, tail):
    assert distributions.chi_square_tail(value, freedom) == tail
    assert distributions.f_tail(value, 2, freedom) == tail
