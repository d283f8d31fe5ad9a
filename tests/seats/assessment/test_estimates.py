"""The estimates in levels, the bias of logs, and the business cycle."""

import pickle

import numpy as np
import pytest
from scipy.signal import freqz
from seats.assessment.cases import AIRLINE, SIZE, assess, simulated

from tramoseats.arima.model import Arima
from tramoseats.seats.assessment.bias import Bias


def test_a_forecasts_error_in_levels_spans_its_90_per_cent_interval():
    found = simulated(log=True)
    logs, errors = found.result.stochastic.trend[SIZE:], found.estimates.forecasts("trend").total_se
    forecast = found.estimates.level_forecasts("trend")
    assert forecast.values == pytest.approx(np.exp(logs))
    assert 2 * 1.645 * forecast.errors == pytest.approx(np.exp(logs + 1.645 * errors) - np.exp(logs - 1.645 * errors))
    series = found.estimates.series_level_forecasts
    assert series.values == pytest.approx(found.estimates.original_forecasts.values)
    assert series.errors[0] == pytest.approx(found.analysis.deviation * series.values[0], rel=1e-3)
    in_levels = simulated().estimates
    assert in_levels.level_forecasts("trend").errors == pytest.approx(in_levels.forecasts("trend").total_se)


@pytest.mark.parametrize("log", [False, True])
def test_revision_errors_cover_five_years_and_the_forecasts(log):
    found = simulated(log=log)
    errors = found.estimates.revision_errors("adjusted")
    scale = np.exp(found.result.stochastic.adjusted) if log else np.ones(SIZE + 8)
    assert len(errors.recent) == 20
    assert errors.recent[-9:] == pytest.approx(found.estimates.recent("adjusted").revision_se * scale[SIZE - 9 : SIZE])
    assert errors.forecasts == pytest.approx(found.estimates.forecasts("adjusted").revision_se * scale[SIZE:])


def test_a_band_has_the_last_observation_in_its_middle():
    estimates = simulated().estimates
    band, recent, future = estimates.band("seasonal"), estimates.recent("seasonal"), estimates.forecasts("seasonal")
    assert band.values == pytest.approx(np.append(recent.values, future.values))
    assert band.upper - band.lower == pytest.approx(2 * 1.96 * np.append(recent.total_se, future.total_se))


def test_sample_means_and_recent_values_leave_out_the_forecasts():
    found = simulated()
    values = found.result.series.values
    assert found.estimates.sample_means(found.result.raw.series) == pytest.approx((values.mean(), values[-12:].mean()))
    assert found.estimates.recent_series == pytest.approx(values[-9:])


def test_the_bias_compares_the_averages_of_calendar_years():
    found = simulated(log=True)
    parts, averages = found.result.stochastic, found.bias.averages
    series, adjusted, trend = (
        np.exp(values[3:207]).reshape(-1, 4).mean(axis=1) for values in (parts.series, parts.adjusted, parts.trend)
    )
    assert averages.first_year == 1971
    assert averages.trend.by_year == pytest.approx(trend)
    assert averages.adjusted.overall == pytest.approx(adjusted.sum() / 50)
    assert found.bias.adjusted == pytest.approx(100 * abs(adjusted - series).mean() / adjusted.mean())
    assert found.bias.trend == pytest.approx(100 * abs(trend - series).mean() / trend.mean())
    assert simulated().bias == Bias(adjusted=0, trend=0, averages=None)


@pytest.mark.parametrize(
    ("adjusted", "trend", "advice", "large"),
    [
        (0.99, 1.99, False, False),
        (1.01, 0, True, False),
        (0, 2.01, True, False),
        (1.99, 0, True, False),
        (2.01, 0, True, True),
    ],
)
def test_the_limits_of_the_bias(adjusted, trend, advice, large):
    bias = Bias(adjusted=adjusted, trend=trend)
    assert (bias.calls_for_benchmarking, bias.is_large) == (advice, large)


def spectrum(ar_factors, ma_factors, variance, frequencies):
    def squared_gain(factors):
        return np.prod([abs(freqz(factor, worN=frequencies)[1]) ** 2 for factor in factors], axis=0)

    return variance * squared_gain(ma_factors) / squared_gain(ar_factors)


@pytest.mark.parametrize("d", [0, 1, 2])
def test_the_cycles_models_share_the_trends_spectrum_as_the_hodrick_prescott_filter_does(d):
    found = simulated(Arima.of(4, d, 1, theta=(-0.3,), btheta=(-0.5,)), size=60)
    cycle, trend, frequencies = found.cycle, found.models["trend"], np.array([0.05, 0.2, 1.0])
    whole = spectrum([trend.ar], [trend.ma], trend.variance, frequencies)
    low_pass = 1 / (1 + 4 * cycle.business_cycle.smoothing * (1 - np.cos(frequencies)) ** 2)
    for model, share in ((cycle.long_term_model, low_pass), (cycle.cycle_model, 1 - low_pass)):
        assert spectrum(model.ar_factors, model.ma_factors, model.variance, frequencies) == pytest.approx(share * whole)
        assert model.deviation == pytest.approx(found.analysis.deviation * model.variance**0.5)


def test_the_cycles_mode_is_the_peak_of_its_spectrum():
    cycle, years = simulated().cycle, np.linspace(5, 40, 500)
    model = cycle.cycle_model
    peak = years[spectrum(model.ar_factors, model.ma_factors, 1, 2 * np.pi / (4 * years)).argmax()]
    assert cycle.spectrum.mode.years == pytest.approx(peak, rel=0.06)
    assert cycle.parts.cycle.component + cycle.parts.long_term.component == pytest.approx(
        simulated().result.final.trend
    )
    assert simulated(size=40).cycle is None


def test_an_assessment_computes_on_first_use_and_can_be_pickled():
    found = assess(simulated().result.series.values, AIRLINE)
    assert not {"growth", "quality", "models", "cycle"} & set(vars(found))
    assert found.growth is found.growth
    figures = found.quality, found.cross_correlations, found.cycle.spectrum, found.fit.residuals.correlation
    copy = pickle.loads(pickle.dumps(found))
    assert (copy.quality, copy.cross_correlations, copy.cycle.spectrum, copy.fit.residuals.correlation) == figures


def test_forecasts_lie_whole_periods_ahead():
    assert simulated().estimates.future_horizons.tolist() == list(range(1, 9))
