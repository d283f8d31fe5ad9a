import numpy as np
import pytest
from scipy import linalg
from seats_cases import AIRLINE, difference_matrix, handed, simulated, under
from statsmodels.tsa.arima_process import arma2ma, arma_acovf

from tramoseats.arima.model import Arima
from tramoseats.seats.filtering import Filtered, plain_mean
from tramoseats.spec.seats import SeatsSpec

SIZE = 70
MODELS = [
    AIRLINE,
    Arima.of(12, 1, 1, theta=(-0.4,), btheta=(-0.95,)),
    Arima.of(4, 1, 1, phi=(0.3, 0.2)),
    Arima.of(4, 1, 0, phi=(-0.6,), bphi=(-0.5,)),
    Arima.of(12, 1, 0, theta=(-0.6,), btheta=(0.2,)),
    Arima.of(1, 2, theta=(-1.2, 0.4)),
]


def precision(component, size):
    """Of a component's values, whose first ones are diffuse."""
    differences = difference_matrix(component.differences, size)
    covariances = arma_acovf(component.stationary_ar, component.ma, len(differences), component.variance)
    return differences.T @ np.linalg.solve(linalg.toeplitz(covariances), differences)


def signal_weights(canonical, name, size):
    """McElroy's (2008) matrix of the finite-sample estimator, and the covariances of its errors."""
    signal, noise = precision(canonical[name], size), precision(canonical.rest(name), size)
    errors = np.linalg.inv(signal + noise)
    return errors @ noise, errors


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_components_are_their_finite_sample_expectations(model):
    series = simulated(model, SIZE)
    result = under(model, series)
    for name in result.analysis.canonical.parts:
        weights, _ = signal_weights(result.analysis.canonical, name, SIZE)
        assert result.final.named(name)[:SIZE] == pytest.approx(weights @ series.values, abs=1e-5), name


def test_roots_that_nearly_cancel_the_differences_cost_no_digits():
    model = Arima.of(12, 2, 1, theta=(-0.01, -0.9899), btheta=(-0.99,))
    series = simulated(Arima.of(12, 2, 1, theta=(-0.5,), btheta=(-0.6,)), SIZE)
    result = under(model, series)
    differences = difference_matrix(result.model.differences, SIZE)
    covariance = linalg.toeplitz(arma_acovf([1], result.filtered.ma, len(differences)))
    irregular = differences.T @ np.linalg.solve(covariance, differences @ series.values)
    expected = result.analysis.canonical.irregular_variance * irregular
    assert result.final.irregular[:SIZE] == pytest.approx(expected, abs=1e-4 * abs(expected).max())


@pytest.mark.parametrize(
    ("d", "bd", "drift"), [(1, 1, [0.01, 0.5, 9]), (0, 1, [0.5, 9]), (1, 0, [0.5, 9]), (0, 0, [9])]
)
def test_the_mean_goes_to_the_trend(d, bd, drift):
    model = Arima.of(4, d, bd, phi=(-0.3,), btheta=(-0.5,) * bd)
    series = simulated(model, SIZE)
    added = np.polyval(drift, np.arange(SIZE + 24))
    plain, drifting = (under(model, each, True) for each in (series, series.with_values(series.values + added[:SIZE])))
    assert drifting.final.trend - plain.final.trend == pytest.approx(added)
    assert drifting.final.seasonal == pytest.approx(plain.final.seasonal, abs=1e-8)


def test_forecasts_of_components_are_the_estimates_once_the_series_follows_its_forecasts():
    series = simulated()
    early = under(AIRLINE, series)
    late = under(AIRLINE, series.with_values(early.final.series))
    assert early.final.trend == pytest.approx(late.final.trend[:144])
    assert early.final.seasonal == pytest.approx(late.final.seasonal[:144])


def test_residuals_forecasts_and_their_errors_by_dense_algebra():
    model = Arima.of(4, 1, 0, phi=(-0.5,), theta=(0.3,), btheta=(-0.4,))
    values = simulated(model, SIZE).values + 0.3 * np.arange(SIZE)
    filtered = Filtered(values, model, True, SeatsSpec())
    mean = np.diff(values).mean()
    whitened = np.convolve(np.diff(values) - mean, model.ar, "valid")
    residuals = np.linalg.pinv(difference_matrix(model.ma, len(whitened) + 5)) @ whitened
    assert filtered.residuals == pytest.approx(residuals, abs=1e-7)
    assert filtered.variance == pytest.approx(residuals @ residuals / (len(whitened) - 4))
    change = mean + 0.5 * (values[-1] - values[-2] - mean) + model.ma[1:] @ residuals[:-6:-1]
    assert filtered.forecasts(1) == pytest.approx([values[-1] + change])
    psi = arma2ma(model.full_ar, model.ma, 6)
    assert filtered.forecast_errors(6) == pytest.approx(filtered.deviation * np.sqrt(np.cumsum(psi**2)))
    assert filtered.backcasts(3)[::-1] == pytest.approx(
        Filtered(values[::-1].copy(), model, True, SeatsSpec()).forecasts(3)
    )


@pytest.mark.parametrize(("count", "whole_years", "mean"), [(10, False, 4.5), (10, True, 3.5), (3, True, 1)])
def test_the_plain_mean(count, whole_years, mean):
    assert plain_mean(np.arange(float(count)), 4, whole_years) == mean


def test_standard_errors_in_levels_and_in_logs():
    series = simulated(size=200)
    result = under(AIRLINE, series)
    _, errors = signal_weights(result.analysis.canonical, "adjusted", 200)
    expected = result.analysis.deviation * np.sqrt(errors.diagonal())
    assert result.standard_errors("adjusted", result.final.adjusted) == pytest.approx(expected, rel=0.005)
    logs = under(AIRLINE, series.with_values(np.exp(series.values / 10)), log=True)
    in_logs = np.exp(logs.raw.adjusted[:200]) * np.sqrt(np.exp((expected / 10) ** 2) - 1)
    assert logs.standard_errors("adjusted", logs.raw.adjusted) == pytest.approx(in_logs, rel=0.005)
    assert logs.forecast_se == pytest.approx(logs.original[200:] * result.forecast_se / 10)


@pytest.mark.parametrize("name", ["adjusted", "trend"])
def test_a_gaps_error_passes_through_the_filter(name):
    series = simulated(size=200)
    interpolation_se = np.zeros(200)
    interpolation_se[100] = 0.8
    result = under(AIRLINE, series, handover=handed(series.values, interpolation_se=interpolation_se), horizon=0)
    weights, errors = signal_weights(result.analysis.canonical, name, 200)
    expected = np.sqrt(result.analysis.deviation**2 * errors.diagonal() + (0.8 * weights[:, 100]) ** 2)
    assert result.standard_errors(name, result.final.named(name)) == pytest.approx(expected, rel=0.005)
