"""Compiled kernels check no index, so each entry must refuse the sizes that would lead it out of an array."""

import numpy as np
import pytest

from tramoseats.kernels import extraction, filters, least_squares, linear, moments
from tramoseats.kernels.marquardt import Marquardt
from tramoseats.kernels.numerals import numerals
from tramoseats.kernels.objective import Objective
from tramoseats.kernels.rissanen import HannanRissanen
from tramoseats.kernels.root_order import first_found
from tramoseats.spec.model import Orders
from tramoseats.spec.tramo import EstimationSpec

EMPTY, ONE, TWO, THREE, MANY = (np.ones(size) for size in (0, 1, 2, 3, 60))
OBJECTIVE = Objective(np.ones((1, 60)), Orders(), 12, EstimationSpec(), 0)
REGRESSIONS = HannanRissanen(MANY, 12, Orders(), 50)
CALLS = [
    (extraction.spectral_minimum, TWO, THREE),
    (extraction.spectral_minimum, THREE, EMPTY),
    (extraction.extended_residuals, EMPTY, np.ones((1, 60)), 0, 12),
    (extraction.recursive_forecasts, THREE, ONE, 0.0, ONE, MANY, 5),
    (extraction.recursive_forecasts, ONE, THREE, 0.0, MANY, ONE, 5),
    (extraction.divided_by_leads, THREE, TWO, ONE),
    (extraction.divided_by_leads, THREE, EMPTY, MANY),
    (extraction.two_sided_sums, THREE, MANY, TWO, MANY, 1, 5),
    (extraction.two_sided_sums, EMPTY, MANY, TWO, MANY, -1, 5),
    (extraction.two_sided_sums, TWO, THREE, TWO, MANY, 1, 3),
    (extraction.two_sided_sums, TWO, MANY, TWO, MANY, 1, 58),
    (filters.convolved, EMPTY, THREE),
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
    (least_squares.inverse_triangle, np.ones((3, 2))),
    (least_squares.standard_errors, np.ones((3, 2)), 1.0),
    (least_squares.autoregression, THREE, 3),
    (least_squares.autoregression, THREE, -1),
    (linear.partial_fractions, THREE, [ONE], [1]),
    (linear.partial_fractions, ONE, [THREE], [1]),
    (linear.partial_fractions, ONE, [ONE], [1, 1]),
    (linear.split_two_sided, THREE, -1, TWO, TWO),
    (linear.split_two_sided, THREE, 1, EMPTY, TWO),
    (linear.solve_toeplitz_band, EMPTY, THREE),
    (moments.portmanteau, MANY, -1, 2, False),
    (moments.friedman_statistic, MANY, 0, False),
    (numerals, ONE, [129], 2, False, str),
    (numerals, ONE, [], 2, False, str),
    (numerals, ONE, [9], 21, False, str),
    (numerals, ONE, [9], 0, True, str),
    (first_found, THREE, TWO),
    (first_found, EMPTY, EMPTY),
    (Marquardt, OBJECTIVE, ONE, ONE),
    (Marquardt, OBJECTIVE, TWO, ONE),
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
