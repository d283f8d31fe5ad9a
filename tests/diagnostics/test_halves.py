import numpy as np
import pytest
from scipy import stats

from tramoseats.diagnostics.stability import stability


def halves(means=(0.0, 0.0), variance_ratio=1.0):
    """Of 59 and 61 values, the first of variance 1."""
    rng = np.random.default_rng(3)
    first, second = (stats.zscore(rng.standard_normal(size)) for size in (59, 61))
    return stability(np.concatenate((first + means[0], second * variance_ratio**0.5 + means[1])))


def test_ten_years_are_split_into_59_and_61():
    test = halves(means=(0.1, 0.3), variance_ratio=1.5)
    assert (test.first.count, test.second.count) == (59, 61)
    assert test.variance == pytest.approx((1.5, 2 * stats.f.sf(1.5, 61, 59)))
    t = 0.2 / np.sqrt((59 + 61 * 1.5) / 120 * (1 / 59 + 1 / 61))
    assert test.mean == pytest.approx((t, 2 * stats.norm.sf(t)))


def test_unequal_variances_are_not_pooled():
    expected = stats.ttest_ind_from_stats(0.3, 2, 61, 0.1, 1, 59, equal_var=False).statistic
    assert halves(means=(0.1, 0.3), variance_ratio=4).mean.statistic == pytest.approx(expected)


@pytest.mark.parametrize(
    ("probability", "rejected"), [(0.0049, True), (0.0051, False), (0.9949, False), (0.9951, True)]
)
def test_the_variance_is_tested_on_both_sides_at_one_per_cent(probability, rejected):
    test = halves(variance_ratio=stats.f.ppf(probability, 61, 59))
    assert test.variance_rejected == test.rejected == rejected


@pytest.mark.parametrize(("t", "rejected"), [(2.57, False), (2.58, True)])
def test_means_that_pass_for_zero_are_not_compared(t, rejected):
    assert halves(means=(-t / np.sqrt(59), 0.3)).mean_rejected == rejected


@pytest.mark.parametrize(("t", "rejected"), [(1.95, False), (1.97, True)])
def test_other_means_are_compared_at_five_per_cent(t, rejected):
    test = halves(means=(1, 1 + t * np.sqrt(1 / 59 + 1 / 61)))
    assert test.mean_rejected == test.rejected == rejected


def test_a_constant_has_equal_variances_and_means():
    test = stability(np.zeros(120))
    assert (test.variance.statistic, test.rejected) == (1, False)
