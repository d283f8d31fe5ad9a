import numpy as np
import pytest
from seats_cases import handed, pair, simulated, under

from tramoseats.arima.model import Arima
from tramoseats.seats.allocation import allocate
from tramoseats.spec.seats import RootAllocation


def homes(model, **rule):
    allocated = allocate(model, RootAllocation(**rule))
    return [name for name in ("trend", "seasonal", "transitory") if len(getattr(allocated, name).stationary) > 1]


@pytest.mark.parametrize(
    ("period", "bd", "root", "home"),
    [
        (12, 1, 0.5, "trend"),
        (12, 1, 0.49, "transitory"),
        (12, 1, -0.5, "seasonal"),
        (12, 1, -0.49, "transitory"),
        (12, 0, -0.9, "seasonal"),
        (12, 0, -0.89, "transitory"),
        (3, 1, -0.95, "transitory"),
        (1, 0, -0.95, "transitory"),
    ],
)
def test_real_roots(period, bd, root, home):
    assert homes(Arima.of(period, 1, bd, phi=(-root,))) == [home]


@pytest.mark.parametrize(
    ("period", "modulus", "degrees", "rule", "home"),
    [
        (12, 0.51, 14.9, {}, "trend"),
        (12, 0.51, 15.1, {}, "transitory"),
        (12, 0.49, 10, {}, "transitory"),
        (4, 0.7, 44, {}, "trend"),
        (1, 0.7, 44, {}, "transitory"),
        (12, 0.51, 61.9, {}, "seasonal"),
        (12, 0.51, 57.9, {}, "transitory"),
        (12, 0.49, 60, {}, "transitory"),
        (12, 0.49, 60, {"modulus": 0.4}, "seasonal"),
        (12, 0.7, 92.9, {"seasonal_degrees": 3}, "seasonal"),
        (12, 0.7, 122.4, {"seasonal_degrees": 3}, "seasonal"),
        (12, 0.7, 122.6, {"seasonal_degrees": 3}, "transitory"),
        (12, 0.7, 123.1, {"seasonal_degrees": 3.2}, "seasonal"),
    ],
)
def test_complex_roots(period, modulus, degrees, rule, home):
    assert homes(Arima.of(period, 1, int(period > 1), phi=pair(modulus, degrees)), **rule) == [home]


def test_a_seasonal_factor_is_split_between_trend_and_seasonal():
    allocated = allocate(Arima.of(4, 1, 1, bphi=(-(0.8**4),)), RootAllocation())
    assert allocated.trend.whole == pytest.approx(np.poly([0.8, 1, 1]))
    assert allocated.seasonal.whole == pytest.approx(np.poly([-0.8, 0.8j, -0.8j, -1, 1j, -1j]))


@pytest.mark.parametrize(
    ("bd", "bphi", "found", "expected"),
    [
        (0, 0.5, True, ["transitory"]),
        (0, -0.19, False, ["transitory"]),
        (0, -0.21, False, ["trend", "seasonal"]),
        (0, -0.19, True, ["trend", "seasonal"]),
        (1, -0.19, False, ["trend", "seasonal"]),
    ],
)
def test_which_seasonal_factors_are_seasonal(bd, bphi, found, expected):
    assert homes(Arima.of(12, 1, bd, bphi=(bphi,)), seasonality_found=found) == expected


@pytest.mark.parametrize(("evidence", "adjusted"), [(0, False), (1, True)])
def test_tramos_tests_decide_on_a_weak_factor(evidence, adjusted):
    model = Arima.of(4, 1, 0, bphi=(-0.15,), theta=(-0.5,))
    series = simulated(model)
    result = under(model, series, handover=handed(series.values, seasonality=evidence), horizon=0)
    assert ("seasonal" in result.analysis) == adjusted


@pytest.mark.parametrize(
    ("degrees", "asked", "found"), [(127.3, True, True), (127.4, True, False), (125, False, False)]
)
def test_trading_day_roots(degrees, asked, found):
    allocated = allocate(Arima.of(12, 1, 1, phi=pair(0.7, degrees)), RootAllocation(trading_day=asked))
    assert allocated.trading_day == found
    assert allocated.transitory.stationary[1:] == pytest.approx(pair(0.7, degrees))
