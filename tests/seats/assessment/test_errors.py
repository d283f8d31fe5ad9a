"""The errors and the filters against the exact finite-sample solution."""

import numpy as np
import pytest
from scipy.signal import freqz, lfilter
from seats.assessment.cases import AIRLINE, SIZE, WITH_TRANSITORY, dense, simulated

from tramoseats.seats.assessment.filters import SPECTRUM_FREQUENCIES

LAST, MIDDLE = SIZE - 1, SIZE // 2
CASES = pytest.mark.parametrize(
    ("model", "name"),
    [(AIRLINE, "trend"), (AIRLINE, "adjusted"), (WITH_TRANSITORY, "seasonal"), (WITH_TRANSITORY, "transitory")],
)


@CASES
def test_the_final_error_is_that_in_the_middle_of_a_long_series(model, name):
    found, (covariances, _) = simulated(model), dense(model, name)
    final = found.errors[name].final
    assert final.variance == pytest.approx(covariances[MIDDLE, MIDDLE], rel=1e-5)
    assert final.variance * final.correlations == pytest.approx(covariances[MIDDLE, MIDDLE + 1 : MIDDLE + 5], abs=1e-6)
    assert found.errors[name].final_se == pytest.approx(found.analysis.deviation * final.variance**0.5)


@CASES
def test_revisions_are_what_the_error_exceeds_the_final_one_by(model, name):
    found, (covariances, _) = simulated(model), dense(model, name)
    errors, deviation = found.errors[name], found.analysis.deviation
    excess = np.diag(covariances)[::-1] - covariances[MIDDLE, MIDDLE]
    assert [errors.revision_variance_after(periods) for periods in range(9)] == pytest.approx(excess[:9], abs=1e-6)
    assert errors.revision.variance == pytest.approx(excess[0], rel=1e-5)
    assert errors.total.variance == pytest.approx(covariances[LAST, LAST], rel=1e-5)
    assert errors.total_se == pytest.approx(deviation * covariances[LAST, LAST] ** 0.5, rel=1e-5)
    assert errors.revision_se == pytest.approx(deviation * excess[0] ** 0.5, rel=1e-5)
    assert errors.convergence(2) == pytest.approx(100 * (1 - (excess[8] / excess[0]) ** 0.5), abs=0.01)


@CASES
def test_recent_estimates_and_forecasts_have_the_exact_values_and_errors(model, name):
    found, (covariances, weights) = simulated(model), dense(model, name, ahead=8)
    recent, future = found.estimates.recent(name), found.estimates.forecasts(name)
    variances = found.analysis.deviation**2 * np.diag(covariances)
    expected = weights[:, :SIZE] @ found.result.series.values
    assert np.append(recent.values, future.values) == pytest.approx(expected[-17:], abs=1e-3)
    assert np.append(recent.total_se, future.total_se) ** 2 == pytest.approx(variances[-17:], rel=1e-4)
    revisions = np.append(recent.revision_se, future.revision_se) ** 2
    assert revisions == pytest.approx(variances[-17:] - variances[MIDDLE], abs=1e-4)


def test_the_revisions_autocorrelations_are_those_of_the_weights_on_future_innovations():
    found = simulated()
    weights = found.filters.psi_weights(-300, -1).components["adjusted"]
    products = np.correlate(weights, weights, "full")[300:304]
    errors = found.errors["adjusted"]
    assert errors.revision.correlations == pytest.approx(products / (weights @ weights))
    final = errors.final.variance * errors.final.correlations
    assert errors.total.correlations * errors.total.variance == pytest.approx(final + products)


def test_the_gain_from_concurrent_adjustment():
    covariances, _ = dense(AIRLINE, "seasonal", ahead=8)
    revisions = np.diag(covariances)[LAST : LAST + 5] - covariances[MIDDLE, MIDDLE]
    updating = simulated().seasonal_updating
    assert updating.revision_variances == pytest.approx(revisions, rel=1e-5)
    assert updating.concurrent_gain == pytest.approx(100 * (1 - (revisions[0] / revisions[:4].mean()) ** 0.5), rel=1e-4)


@CASES
def test_the_filters_are_the_middle_and_the_last_row_of_the_exact_one(model, name):
    filters, (_, weights) = simulated(model).filters, dense(model, name)
    assert filters.symmetric_weights[name] == pytest.approx(weights[MIDDLE, MIDDLE : MIDDLE + 61], abs=1e-5)
    assert filters.concurrent_weights(name) == pytest.approx(weights[LAST, ::-1][:61], abs=1e-6)


@CASES
def test_psi_weights_are_the_filter_applied_to_the_series_response_to_one_innovation(model, name):
    filters, (_, weights) = simulated(model).filters, dense(model, name)
    response = lfilter(model.ma, model.full_ar, np.arange(SIZE) == MIDDLE)
    psi = filters.psi_weights(-8, 8)
    assert psi.components[name] == pytest.approx((weights @ response)[MIDDLE - 8 : MIDDLE + 9], abs=1e-5)
    assert psi.series == pytest.approx(response[MIDDLE - 8 : MIDDLE + 9])
    contribution = filters.contribution((name,), 4)
    assert contribution == pytest.approx((weights[MIDDLE, MIDDLE + 4], (weights @ response)[MIDDLE - 4]), abs=1e-5)


def test_contributions_add_up():
    filters, names = simulated(WITH_TRANSITORY).filters, ("trend", "seasonal", "transitory", "irregular")
    assert filters.contribution(names, 0) == pytest.approx((1, 1))
    assert filters.contribution(names, 1) == pytest.approx((0, 0), abs=1e-9)


def test_gains_and_delays_are_those_of_the_exact_weights():
    filters, (_, weights) = simulated().filters, dense(AIRLINE, "trend")
    frequencies = 2 * np.pi / np.array([40.0, 8.0])
    _, response = freqz(weights[LAST, ::-1], worN=frequencies)
    assert filters.concurrent_response("trend", frequencies).gain == pytest.approx(abs(response), rel=1e-5)
    assert filters.delays("trend", np.array([10, 2])) == pytest.approx(-np.angle(response) / frequencies, rel=1e-4)
    _, symmetric = freqz(weights[MIDDLE], worN=SPECTRUM_FREQUENCIES)
    assert filters.spectra("trend").gain == pytest.approx(abs(symmetric), abs=1e-5)


def test_a_frequency_that_the_filter_removes_has_no_delay():
    assert simulated().filters.concurrent_response("adjusted", np.array([np.pi / 2])).delay == 0


def test_the_components_spectra_add_up_to_the_series():
    found, usable = simulated(WITH_TRANSITORY), slice(5, 140)  # between the poles
    _, response = freqz(WITH_TRANSITORY.ma, WITH_TRANSITORY.full_ar, worN=SPECTRUM_FREQUENCIES[usable])
    whole = abs(response) ** 2 / (2 * np.pi)
    spectra = [found.filters.spectra(name) for name in found.analysis.canonical.parts]
    assert found.filters.series_spectrum[usable] == pytest.approx(whole)
    assert sum(each.component for each in spectra)[usable] == pytest.approx(whole)
    assert spectra[0].estimator[usable] == pytest.approx(spectra[0].component[usable] ** 2 / whole)


@CASES
def test_an_estimators_equations_give_its_weights(model, name):
    found = simulated(model)
    estimator, impulse = found.estimator_models[name], np.arange(9) == 0
    psi = found.filters.psi_weights(-9, 8).components[name]
    concurrent = estimator.concurrent.scale * lfilter(estimator.concurrent.polynomial, found.models[name].ar, impulse)
    revision = estimator.revision.scale * lfilter(estimator.revision.polynomial, model.ma, impulse)
    assert np.append(revision[::-1], concurrent) == pytest.approx(psi)
    assert estimator.concurrent.polynomial[0] == estimator.revision.polynomial[0] == 1


def test_pseudo_innovations_are_the_estimate_run_through_its_components_model():
    found = simulated()
    model = found.models["seasonal"]
    from_estimate = lfilter(model.ar, 1, found.estimates.raw("seasonal"))
    from_innovations = lfilter(model.ma, 1, found.estimates.pseudo_innovations("seasonal"))
    assert from_innovations[-150:] == pytest.approx(from_estimate[-150:], abs=1e-6)
