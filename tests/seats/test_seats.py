import numpy as np
import pytest
from scipy import linalg
from statsmodels.tsa.statespace.sarimax import SARIMAX
from support import example_jobs, simulate

from tramoseats.arima.model import Arima
from tramoseats.arima.polynomials import difference, from_inverse_roots, inverse_roots
from tramoseats.base.errors import ModelError
from tramoseats.parameters.specification import seats_spec
from tramoseats.seats.canonical import canonical_decomposition
from tramoseats.seats.decompose import analyse_model, decompose
from tramoseats.spec.seats import ModelChanges, RootAllocation, SeatsSpec
from tramoseats.spec.series import Date, Series


def admissible_models(count):
    rng = np.random.default_rng(4)
    while count:
        period = int(rng.choice([1, 2, 3, 4, 6, 12]))
        phi, theta = (from_inverse_roots(list(rng.uniform(-0.9, 0.9, rng.integers(4)))) for _ in range(2))
        bphi, btheta = (tuple(rng.uniform(-0.95, 0.3, rng.integers(2) * (period > 1))) for _ in range(2))
        model = Arima.of(
            period,
            int(rng.integers(3)),
            int(rng.integers(2)) * (period > 1),
            phi=phi,
            bphi=bphi,
            theta=theta,
            btheta=btheta,
        )
        if canonical_decomposition(model, RootAllocation()).admissible:
            count -= 1
            yield model


def spectrum(ma, ar, frequencies):
    waves = np.exp(1j * frequencies)
    return abs(np.polyval(ma[::-1], waves) / np.polyval(ar[::-1], waves)) ** 2


@pytest.mark.parametrize("model", list(admissible_models(60)), ids=str)
def test_spectra_and_components_add_up(model):
    frequencies = np.array([0.3, 0.8, 1.3, 1.9, 2.4, 2.9])
    parts = canonical_decomposition(model, RootAllocation()).parts.values()
    total = sum(part.variance * spectrum(part.ma, part.ar, frequencies) for part in parts)
    assert total == pytest.approx(spectrum(model.ma, model.full_ar, frequencies), rel=1e-4)
    values = simulate(model, 91, np.random.default_rng(5))
    result = decompose(Series(values, Date(2000, model.period), model.period), SeatsSpec(model=model.as_given(True)))
    final, scale = result.final, abs(values).max()
    assert (final.trend + final.seasonal + final.transitory + final.irregular)[:91] == pytest.approx(
        values, abs=1e-9 * scale
    )
    # The irregular is computed as a remainder, so it is only small if the other components are right.
    assert final.irregular.std() < 1.5 * max(result.analysis.deviation, 1.0)


def test_the_irregular_is_its_finite_sample_expectation():
    model = Arima.of(12, 1, 1, theta=(-0.4,), btheta=(-0.95,))
    values = simulate(model, 100, np.random.default_rng(6))
    result = decompose(Series(values, Date(2000, 1), 12), SeatsSpec(model=model.as_given(False)))
    differences = np.array([difference(row, model.differences) for row in np.eye(100)])
    covariance = linalg.toeplitz(np.pad(np.correlate(model.ma, model.ma, "full")[13:], (0, 73)))
    expected = (
        result.analysis.canonical.irregular_variance * differences @ np.linalg.solve(covariance, values @ differences)
    )
    assert result.final.irregular[:100] == pytest.approx(expected, abs=1e-7)


def test_a_model_that_is_not_admissible_fails_or_is_replaced():
    model = Arima.of(12, 1, 1, theta=(-0.3,), btheta=(0.6,))
    series = Series(simulate(model, 120, np.random.default_rng(7)), Date(2000, 1), 12)
    with pytest.raises(ModelError, match="NOADMISS"):
        decompose(series, SeatsSpec(model=model.as_given(False), changes=ModelChanges("fail")))
    for policy in ("approximate", "add_noise"):
        result = decompose(series, SeatsSpec(model=model.as_given(False), changes=ModelChanges(policy)))
        assert result.approximated
        assert "BTH 0.600" in result.warnings[0]


def decomposed(number):
    return [decompose(job.series, seats_spec(job.settings, job.series.frequency)) for job in example_jobs(number)]


def test_example_10_sends_its_root_to_the_cycle():
    analysis, _ = analyse_model(seats_spec(example_jobs(10)[0].settings, 12), 12)
    assert analysis.canonical["transitory"].ar == pytest.approx([1, 0, 0, -0.5])


def test_example_11_has_only_trend_and_irregular():
    assert list(decomposed(11)[0].analysis.canonical.parts) == ["trend", "irregular"]


def test_example_12_has_a_cycle_at_the_likelihoods_maximum():
    """The manual's cycle of four years is not where the exact likelihood peaks."""
    (result,) = decomposed(12)
    truth = SARIMAX(result.filtered.centred, order=(2, 0, 1)).fit(disp=False)
    assert -result.analysis.canonical["transitory"].ar[1:] == pytest.approx(truth.params[:2], abs=0.01)
    assert inverse_roots(result.model.phi)[0].imag


def test_example_13_allocates_its_roots_and_keeps_annual_means():
    (result,) = decomposed(13)
    canonical = result.analysis.canonical
    assert -canonical["trend"].stationary_ar[1] == pytest.approx(0.64, abs=0.03)
    root = inverse_roots(tuple(canonical["seasonal"].stationary_ar[1:]))[1]
    assert (abs(root), np.degrees(np.angle(root))) == pytest.approx((0.75, 129), rel=0.03)
    adjusted = np.exp(result.final.adjusted[:252])
    assert adjusted.reshape(-1, 12).mean(1) == pytest.approx(result.series.values.reshape(-1, 12).mean(1))


@pytest.mark.parametrize("number", [17, 18])
def test_examples_17_and_18_give_nearly_the_same_adjusted_series_twice(number):
    one, other = (result.final.adjusted[: len(result.series)] for result in decomposed(number))
    assert abs(one - other).max() < 0.003


def test_example_19_direct_and_indirect_adjustment_nearly_agree():
    exports, imports, ratio = (result.final.adjusted[:155] for result in decomposed(19))
    assert np.sqrt(np.mean((exports - imports - ratio) ** 2)) < 0.025
