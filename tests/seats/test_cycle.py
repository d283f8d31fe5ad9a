import numpy as np
import pytest
from seats_cases import AIRLINE, difference_matrix, handed, simulated, under
from statsmodels.tsa.filters.hp_filter import hpfilter

from tramoseats.arima.model import Arima
from tramoseats.seats.cycle import business_cycle
from tramoseats.spec.regression import Allocation
from tramoseats.spec.seats import Cycle

QUARTERLY = Arima.of(4, 1, 1, theta=(-0.4,), btheta=(-0.6,))
SERIES = simulated(QUARTERLY, 100)


def cycle_of(**options):
    return business_cycle(under(QUARTERLY, SERIES, horizon=8, cycle=Cycle(**options)))


@pytest.mark.parametrize("source", ["trend", "adjusted", "series"])
def test_the_filter_is_hodrick_and_prescotts(source):
    result = under(QUARTERLY, SERIES, cycle=Cycle(source, smoothing=1600))
    cycle, long_term = business_cycle(result).in_levels(0)
    expected_cycle, expected_long_term = hpfilter(getattr(result.final, source), 1600)
    assert cycle == pytest.approx(expected_cycle, abs=1e-7)
    assert long_term == pytest.approx(expected_long_term)


def test_period_and_lambda_give_each_other():
    assert business_cycle(under(AIRLINE, simulated())).smoothing == pytest.approx(133107.938)
    assert cycle_of(smoothing=1600).period == pytest.approx(39.6968, abs=1e-4)
    assert cycle_of(period=20).gain(np.array([2 * np.pi / 20])) == pytest.approx(0.5)


@pytest.mark.parametrize(("size", "forced", "found"), [(48, False, True), (47, False, False), (47, True, True)])
def test_by_default_only_long_series_have_a_cycle(size, forced, found):
    result = under(QUARTERLY, SERIES.span(0, size), cycle=Cycle(only_if_long=not forced))
    assert (business_cycle(result) is not None) == found


def test_the_filters_model_is_the_published_one():
    eta, variance = cycle_of(smoothing=1600).filter_model
    assert eta == pytest.approx([1, -1.77709, 0.79944], abs=1e-5)
    assert variance == pytest.approx(2001.4, abs=0.1)


def test_in_logs_the_long_term_trend_has_the_trends_total():
    result = under(QUARTERLY, SERIES.with_values(np.exp(SERIES.values / 20)), log=True)
    factors, long_term = business_cycle(result).in_levels(4)
    assert factors * long_term / 100 == pytest.approx(np.exp(result.stochastic.trend))
    assert long_term[:104].sum() == pytest.approx(np.exp(result.stochastic.trend[:104]).sum())


def test_level_shifts_are_filtered_and_cyclical_regression_is_not():
    shift, ramp, wave = np.repeat([0.0, 5.0], 50), np.arange(100.0) ** 2 / 500, np.sin(np.arange(100.0))
    regression = {Allocation.TREND: ramp, Allocation.CYCLE: wave}
    handover = handed(SERIES.values + shift + ramp + wave, level_shifts=shift, regression=regression)
    result = under(QUARTERLY, SERIES, handover=handover, horizon=0, cycle=Cycle(smoothing=1600))
    expected, _ = hpfilter(result.final.trend - wave, 1600)
    assert business_cycle(result).cycle == pytest.approx(expected + wave, abs=1e-7)


def test_the_summary_of_the_spectrum():
    cycle, points = cycle_of(smoothing=1600), np.arange(1, 301) / 300
    waves = np.exp(1j * np.pi * points)
    penalty = 1600 * abs(1 - waves) ** 4
    density = penalty / (1 + penalty) * abs(np.polyval(cycle.source.ma, waves) / (1 - waves) ** 2) ** 2
    median = points[density.cumsum() <= density.sum() / 2][-1]
    assert cycle.spectrum_summary() == pytest.approx(
        (points[density.argmax()], np.average(points, weights=density), median)
    )


def test_revision_errors_of_a_random_walk_by_dense_algebra():
    """The revision is the symmetric filter's response to the innovations that are still to come."""
    walk = Arima.of(1, 1)
    result = under(walk, simulated(walk, 41), horizon=2, cycle=Cycle("series", smoothing=7))
    second = difference_matrix([1, -2, 1], 201)
    long_term = np.linalg.inv(np.eye(201) + 7 * second.T @ second)[100]
    for errors, weights in zip(
        business_cycle(result).revision_errors(), (np.eye(201)[100] - long_term, long_term), strict=True
    ):
        responses = np.cumsum(weights[::-1])
        # For an odd length the original counts one observation more than there is.
        expected = [np.linalg.norm(responses[: 100 + horizon - 1]) for horizon in (-1, 0, 1, 2)]
        assert errors[-4:] == pytest.approx(result.analysis.deviation * np.array(expected))
