import numpy as np
import pytest
from seats_cases import pair

from tramoseats.arima.model import Arima
from tramoseats.arima.polynomials import from_inverse_roots
from tramoseats.seats.canonical import canonical_decomposition
from tramoseats.seats.factorization import factorize
from tramoseats.spec.seats import RootAllocation

FREQUENCIES = np.array([0.3, 0.8, 1.3, 1.9, 2.4, 2.9])


def decomposed(model):
    return canonical_decomposition(model, RootAllocation())


def spectrum(ma, ar):
    waves = np.exp(1j * FREQUENCIES)
    return abs(np.polyval(ma[::-1], waves) / np.polyval(ar[::-1], waves)) ** 2


def total_spectrum(canonical):
    signals = [part for name, part in canonical.parts.items() if name != "irregular"]
    return canonical.irregular_variance + sum(part.variance * spectrum(part.ma, part.ar) for part in signals)


def admissible_models(count):
    rng = np.random.default_rng(4)
    while count:
        period = int(rng.choice([1, 2, 3, 4, 6, 12]))
        seasonal = 2 if period > 1 else 1
        phi, theta = (from_inverse_roots(list(rng.uniform(-0.9, 0.9, rng.integers(4)))) for _ in range(2))
        bphi, btheta = (tuple(rng.uniform(-0.95, 0.3, rng.integers(seasonal))) for _ in range(2))
        d, bd = int(rng.integers(3)), int(rng.integers(seasonal))
        model = Arima.of(period, d, bd, phi=phi, bphi=bphi, theta=theta, btheta=btheta)
        if decomposed(model).admissible:
            count -= 1
            yield model


def test_the_spectra_add_up_and_each_signal_has_a_zero():
    small_root = Arima.of(12, 1, 0, phi=(-0.019,), theta=(0.61, 0.107), btheta=(0.202,))
    noisy_top = Arima.of(12, 1, 1, bphi=(0.492,))
    for model in (small_root, noisy_top, *admissible_models(80)):
        canonical = decomposed(model)
        assert total_spectrum(canonical) == pytest.approx(spectrum(model.ma, model.full_ar), rel=1e-5), model
        for name in canonical.parts.keys() - {"irregular"}:
            assert abs(np.roots(canonical[name].ma)).max() == pytest.approx(1, abs=1e-3), model


@pytest.mark.parametrize("theta", [-0.7, 0.0, 0.5])
def test_an_integrated_moving_average_by_hand(theta):
    canonical = decomposed(Arima.of(1, 1, theta=(theta,)))
    assert canonical["trend"].ma == pytest.approx([1, 1])
    assert canonical["trend"].variance == pytest.approx((1 + theta) ** 2 / 4)
    assert canonical.irregular_variance == pytest.approx((1 - theta) ** 2 / 4)


@pytest.mark.parametrize(("period", "limit"), [(2, 0.1716), (4, 0.1170), (12, 0.1027)])
def test_hillmer_and_tiaos_limits_of_admissibility(period, limit):
    assert decomposed(Arima.of(period, 0, 1, btheta=(limit - 2e-4,))).admissible
    assert not decomposed(Arima.of(period, 0, 1, btheta=(limit + 2e-4,))).admissible


def test_added_noise_raises_the_spectrum_by_what_the_irregular_lacked():
    model = Arima.of(12, 1, 1, theta=(-0.3,), btheta=(0.6,))
    canonical = decomposed(model)
    noisy = canonical.with_noise()
    scale = canonical["trend"].variance / noisy["trend"].variance
    raised = spectrum(model.ma, model.full_ar) - canonical.irregular_variance
    assert scale * spectrum(noisy.ma, noisy.ar) == pytest.approx(raised, rel=1e-5)
    assert scale * noisy.irregular_variance == pytest.approx(1e-9, rel=1e-6, abs=0)


@pytest.mark.parametrize("roots", [[0.5], [-1.0], [1.0, -0.3], [-1.0, 0.2, 0.9], list(np.roots([1, *pair(1, 50)]))])
def test_factorization_recovers_a_moving_average(roots):
    ma = np.poly(roots).real
    found, variance = factorize(3 * np.correlate(ma, ma, "full"))
    assert found == pytest.approx(ma, abs=1e-6)
    assert variance == pytest.approx(3)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_unit_root_that_rounding_has_moved_inside_is_put_back(sign):
    ma, variance = factorize(np.array([sign, 2 - 1e-6, sign]))
    assert [*ma, variance] == pytest.approx([1, sign, 1], abs=1e-6)
