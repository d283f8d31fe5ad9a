"""Compiled kernels check no index, so each entry must refuse the sizes that would lead it out of an array."""

import numpy as np
import pytest

from tramoseats.kernels import canonical, extraction, filters, least_squares, linear, moments
from tramoseats.kernels.marquardt import Marquardt
from tramoseats.kernels.numerals import numerals
from tramoseats.kernels.objective import Objective
from tramoseats.kernels.rissanen import HannanRissanen
from tramoseats.kernels.root_order import first_found
from tramoseats.kernels.stepwise import Stepwise
from tramoseats.spec.model import Orders
from tramoseats.spec.tramo import EstimationSpec

EMPTY, ONE, TWO, THREE, MANY = (np.ones(size) for size in (0, 1, 2, 3, 60))
OBJECTIVE = Objective(np.ones((1, 60)), Orders(), 12, EstimationSpec(), 0)
REGRESSIONS = HannanRissanen(MANY, 12, Orders(), 50)
FILTER = extraction.TwoSidedFilter(ONE, np.array([1, 0.5]), MANY)
STEPWISE = Stepwise(np.ones((1, 60)), Orders(), 12, EstimationSpec(), TWO, 50)
CALLS = [
    (canonical.spectral_minimum, TWO, THREE),
    (canonical.spectral_minimum, THREE, EMPTY),
    (canonical.canonical_fractions, TWO, [ONE], [1]),
    (canonical.canonical_fractions, ONE, [THREE, ONE], [1]),
    (canonical.canonical_fractions, ONE, [np.ones(7), ONE], [1, 1]),
    (canonical.canonical_fractions, ONE, [ONE], [0]),
    (canonical.canonical_fractions, EMPTY, [ONE], [1]),
    (extraction.extended_residuals, ONE, EMPTY, MANY, 1, 0, 12),
    (extraction.extended_residuals, THREE, ONE, ONE, 1, 0, 12),
    (extraction.estimation_residuals, MANY, Orders(), 12, False, (0.1,)),
    (extraction.estimation_residuals, THREE, Orders(q=0, bp=1), 12, False, (0.1, 0.1)),
    (extraction.sums_of_first_squares, TWO, TWO, 2),
    (extraction.recursive_forecasts, THREE, ONE, 0.0, ONE, MANY, 5),
    (extraction.recursive_forecasts, ONE, THREE, 0.0, MANY, ONE, 5),
    (extraction.TwoSidedFilter, THREE, TWO, ONE),
    (extraction.TwoSidedFilter, THREE, EMPTY, MANY),
    (FILTER.apply, THREE, 2, 1, 5),
    (FILTER.apply, THREE, 0, -1, 5),
    (FILTER.apply, THREE, 0, 1, 58),
    (filters.multiply, EMPTY, THREE),
    (filters.added, 3, THREE, TWO),
    (filters.combined, THREE, [1.0], [TWO]),
    (filters.combined, THREE, [], [THREE]),
    (filters.multiplicative, (0.5,) * 9, (0.5,), -3),
    (filters.differenced_rows, np.ones((1, 5)), EMPTY, 5),
    (filters.differenced_rows, [MANY, THREE], TWO, 5),
    (filters.difference, MANY, EMPTY),
    (filters.squared_gain, EMPTY),
    (extraction.likelihood_residuals, EMPTY, MANY, 60),
    (extraction.likelihood_residuals, TWO, MANY, 0),
    (least_squares.damped_step, np.ones((2, 5)), np.ones((1, 4)), TWO, TWO, 1.0),
    (least_squares.damped_step, np.ones((2, 5)), np.ones((1, 5)), TWO, ONE, 1.0),
    (least_squares.ordinary_residuals, np.ones((5, 3))),
    (least_squares.ordinary_residuals, np.ones((0, 3))),
    (least_squares.inverse_triangle, np.ones((4, 2))),
    (least_squares.t_ratios, [1.0], [], 1.0),
    (least_squares.autoregression, THREE, 3),
    (least_squares.autoregression, THREE, -1),
    (linear.split_two_sided, THREE, -1, TWO, TWO),
    (linear.split_two_sided, THREE, 1, EMPTY, TWO),
    (linear.solve_toeplitz_band, EMPTY, THREE),
    (moments.reciprocal_decibels, np.ones((2, 3)), np.ones((2, 3)), TWO, 0.0),
    (moments.portmanteau, MANY, -1, 2, False),
    (moments.friedman_statistic, MANY, 0, False),
    (numerals, ONE, [129], 2, False, str),
    (numerals, ONE, [], 2, False, str),
    (numerals, ONE, [9], 21, False, str),
    (numerals, ONE, [9], 0, True, str),
    (numerals, TWO, [9], 2, False, str, 1, ["a"]),
    (numerals, ONE, [9], 2, False, str, 1, ["é"]),
    (first_found, [], 1.0),
    (canonical.cosine_values, TWO, ONE),
    (Marquardt, OBJECTIVE, ONE, ONE),
    (Marquardt, OBJECTIVE, TWO, ONE),
    (STEPWISE.add, MANY),
    (STEPWISE.remove, 0),
    (STEPWISE.by_regressions, 1.0),
    (HannanRissanen, EMPTY, 12, Orders(), 50),
    (HannanRissanen, MANY, 0, Orders(), 50),
    (REGRESSIONS.fit, Orders(q=2)),
    (REGRESSIONS.residual_variance, Orders(q=0, bq=2)),
    (REGRESSIONS.residual_variance, Orders(p=-1)),
]


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call[0].__name__)
def test_wrong_sizes_are_refused(call):
    kernel, *arguments = call
    with pytest.raises(ValueError, match=r"need|must|empty|has "):
        kernel(*arguments)
