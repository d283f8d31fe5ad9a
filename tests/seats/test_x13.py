"""The airline series in logs, as the Fortran SEATS of X-13ARIMA-SEATS 1.1 (build 62) decomposes it."""

import numpy as np
import pytest
from seats_cases import AIRLINE, under
from support import airline

from tramoseats.arima.model import Arima
from tramoseats.spec.series import Date, Series

MONTHLY = Series(airline(), Date(1949, 1), 12)
PLACES = [0, 20, -1]


def at_places(result, name):
    return np.exp(result.final.named(name)[: len(result.series)])[PLACES]


@pytest.mark.parametrize(
    ("model", "trend", "adjusted"),
    [
        (AIRLINE, [123.72834, 146.18417, 492.78219], [123.74717, 149.37388, 490.2826]),
        (Arima.of(12, 1, 0, theta=(-0.95,), btheta=(0.4069,)), [142.03384, 157.4537, 431.05042], [112, 158, 432]),
        (
            Arima.of(12, 0, 1, phi=(-0.4,), theta=(-0.7,), btheta=(-0.6,)),
            [158.04992, 168.70793, 403.48122],
            [132.20741, 148.2814, 463.64806],
        ),
        (Arima.of(12, 1, 1, bphi=(0.2217,)), [124.03148, 146.60288, 492.38244], [125.09265, 147.87291, 490.32394]),
        (
            Arima.of(12, 1, 0, theta=(-0.3,), bphi=(-0.8,)),
            [124.18612, 146.12327, 484.26949],
            [124.40106, 147.56346, 483.61818],
        ),
        (
            Arima.of(12, 1, 1, phi=(0.3, 0.1, 0.2), theta=(-0.3,), btheta=(-0.6,)),
            [123.64766, 145.87127, 493.6344],
            [124.04796, 148.69399, 489.69239],
        ),
        (Arima.of(12, 2, 1, btheta=(-0.3,)), [125.73999, 147.44376, 486.75813], [125.77197, 147.81976, 486.86598]),
    ],
    ids=str,
)
def test_given_and_repaired_models(model, trend, adjusted):
    result = under(model, MONTHLY, log=True)
    assert at_places(result, "trend") == pytest.approx(trend, abs=2e-5)
    assert at_places(result, "adjusted") == pytest.approx(adjusted, abs=2e-5)


@pytest.mark.parametrize(
    ("first", "trend", "adjusted"),
    [
        (4, [126.18795, 157.07633, 485.19655], [123.71555, 159.13999, 482.68771]),
        (5, [127.6055, 160.80703, 485.19346], [123.36057, 161.27082, 482.68341]),
    ],
)
def test_the_annual_correction_with_incomplete_years(first, trend, adjusted):
    result = under(AIRLINE, MONTHLY.span(first, 141), log=True, annual_bias=True)
    assert at_places(result, "trend") == pytest.approx(trend, abs=2e-5)
    assert at_places(result, "adjusted") == pytest.approx(adjusted, abs=2e-5)


def test_a_quarterly_series_is_not_corrected_year_by_year():
    quarterly = Series(airline().reshape(-1, 3).sum(axis=1), Date(1949, 1), 4)
    result = under(Arima.of(4, 1, 1, theta=(-0.2,), btheta=(-0.5,)), quarterly, log=True, annual_bias=True)
    assert at_places(result, "adjusted") == pytest.approx([372.46538, 668.98227, 1477.25213], abs=2e-5)
    assert "only a monthly series" in result.warnings[0]


def test_a_transitory_whose_top_coefficient_is_rounding_noise():
    result = under(Arima.of(12, 1, 1, bphi=(0.2217,)), MONTHLY, log=True)
    assert result.analysis.canonical["transitory"].variance == pytest.approx(0.02206, abs=1e-5)


@pytest.mark.parametrize(
    ("model", "coefficients", "errors", "mean_error"),
    [
        (
            Arima.of(12, 1, 1, phi=(-0.9301, 0.2954), btheta=(-0.3566,)),
            [-0.1753, -0.5629, -0.5589],
            [0.1956, 0.1635, 0.0765],
            0.000994,
        ),
        (Arima.of(12, 1, 1, theta=(1.167, 0.8), btheta=(-0.85,)), [-0.401, -0.5574], [0.0795, 0.0768], 0.001097),
        (Arima.of(12, 0, 1, btheta=(0.6,)), [-0.3771, -0.5719], [0.082, 0.0781], 0.00112),
    ],
    ids=str,
)
def test_models_that_are_estimated_anew(model, coefficients, errors, mean_error):
    filtered = under(model, MONTHLY, log=True).filtered
    assert filtered.model.coefficients == pytest.approx(coefficients, abs=0.005)
    assert filtered.coefficient_errors == pytest.approx(errors, rel=0.02)
    assert filtered.mean_error == pytest.approx(mean_error, rel=0.02)
