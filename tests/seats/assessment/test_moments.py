import numpy as np
import pytest
from scipy.signal import fftconvolve, freqz, lfilter
from seats.assessment.cases import AIRLINE, SIZE, WITH_TRANSITORY, simulated
from statsmodels.tsa.stattools import acf

from tramoseats.arima.model import Arima
from tramoseats.seats.assessment.moments import Comparison, CrossCorrelation

FREQUENCIES = np.pi * (np.arange(2000) + 0.5) / 2000


def response(numerator, denominator=1):
    return freqz(numerator, denominator, worN=FREQUENCIES)[1]


def transfer(found, name):
    """From the series' innovations to the differenced estimator."""
    part, series = found.models[name], response(found.result.model.ma, found.result.model.full_ar)
    spectrum = part.variance * abs(response(part.ma, part.ar)) ** 2
    return response(part.differences) * spectrum / series.conj()


def integrated(spectrum):
    return np.array([np.mean(spectrum * np.cos(lag * FREQUENCIES)) for lag in range(5)])


@pytest.mark.parametrize("name", ["trend", "adjusted", "seasonal", "transitory", "irregular"])
def test_theoretical_moments_are_the_integrals_of_the_spectra(name):
    found = simulated(WITH_TRANSITORY)
    part, moments = found.models[name], found.model_moments[name]
    for ours, spectrum in (
        (moments.component, part.variance * abs(response(part.ma, part.stationary_ar)) ** 2),
        (moments.estimator, abs(transfer(found, name)) ** 2),
    ):
        covariances = integrated(spectrum)
        assert ours.variance == pytest.approx(covariances[0], rel=1e-5)
        assert ours.correlations == pytest.approx(covariances[1:] / covariances[0], abs=1e-5)


def test_cross_correlations_are_the_integrals_of_the_cross_spectra():
    found = simulated(WITH_TRANSITORY)
    assert len(found.cross_correlations) == 6
    for (one, other), crossed in found.cross_correlations.items():
        first, second = transfer(found, one), transfer(found, other)
        expected = np.vdot(first, second).real / np.linalg.norm(first) / np.linalg.norm(second)
        assert crossed.estimator == pytest.approx(expected, abs=1e-5)


def test_the_estimates_moments_are_those_of_its_differences():
    found = simulated()
    trend = np.diff(found.result.raw.trend[:SIZE], 2)
    moments = found.estimate_moments["trend"]
    assert moments.estimate.variance == pytest.approx(trend.var() / found.analysis.deviation**2)
    assert moments.estimate.correlations == pytest.approx(acf(trend, nlags=4)[1:])
    assert moments.correlation_test(4)[:3] == pytest.approx(
        (moments.model.estimator.correlations[3], acf(trend, nlags=4)[4], moments.errors.correlations[3])
    )
    expected = np.corrcoef(trend, found.result.raw.irregular[2:SIZE])[0, 1]
    assert found.cross_correlations["trend", "irregular"].estimate == pytest.approx(expected)


def standardized(samples):
    deviations = samples - samples.mean(axis=1, keepdims=True)
    return deviations / np.linalg.norm(deviations, axis=1, keepdims=True)


@pytest.mark.parametrize(
    ("model", "name", "other"), [(AIRLINE, "trend", "seasonal"), (WITH_TRANSITORY, "transitory", "irregular")]
)
def test_standard_errors_are_those_of_simulated_estimators(model, name, other):
    found, innovations = simulated(model), np.random.default_rng(1).standard_normal((3000, SIZE + 80))
    psi = found.filters.psi_weights(-60, 40).components

    def draws(component):
        weights = lfilter(found.models[component].differences, 1, psi[component])[20:]
        return fftconvolve(innovations, weights[np.newaxis], "valid", axes=1)

    errors, own = found.estimate_moments[name].errors, standardized(draws(name))
    assert errors.variance == pytest.approx(draws(name).var(axis=1).std(), rel=0.05)
    correlations = [(own[:, lag:] * own[:, :-lag]).sum(axis=1).std() for lag in range(1, 5)]
    assert errors.correlations == pytest.approx(correlations, rel=0.06)
    crossed = (own * standardized(draws(other))).sum(axis=1).std()
    assert found.cross_correlations[name, other].error == pytest.approx(crossed, rel=0.06)


def test_a_vanishing_components_estimator_counts_as_white_noise():
    vanishing, small = (
        simulated(Arima.of(4, 1, 1, theta=(-0.3,), btheta=(btheta,)), size=60) for btheta in (-0.9995, -0.99)
    )
    assert not vanishing.model_moments["seasonal"].estimator.correlations.any()
    assert small.model_moments["seasonal"].estimator.correlations.all()


@pytest.mark.parametrize(
    ("estimate", "error", "t", "passes"),
    [(0.759, 0.1, 2.59, True), (0.761, 0.1, 2.61, False), (0.239, 0.1, -2.61, False), (0.6, 0.01, 2.0, True)],
)
def test_a_moment_fails_beyond_2_6_errors_of_at_least_0_05(estimate, error, t, passes):
    comparison = Comparison(estimator=0.5, estimate=estimate, error=error)
    assert (comparison.t, comparison.passes) == (pytest.approx(t), passes)


def test_only_the_trends_variance_is_tested_without_that_floor():
    for name, moments in simulated().estimate_moments.items():
        difference = moments.estimate.variance - moments.model.estimator.variance
        error = moments.errors.variance if name == "trend" else max(moments.errors.variance, 0.05)
        assert moments.variance_test.t == pytest.approx(difference / error)


@pytest.mark.parametrize(
    ("correlation", "mild", "substantial"),
    [(0.24, False, False), (-0.26, True, False), (0.49, True, False), (-0.51, False, True)],
)
def test_the_strength_of_a_cross_correlation(correlation, mild, substantial):
    crossed = CrossCorrelation(estimator=correlation, estimate=0.0, error=0.1)
    assert (crossed.is_mild, crossed.is_substantial) == (mild, substantial)
