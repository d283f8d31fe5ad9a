import numpy as np
import pytest

from tramoseats.arima.model import Arima
from tramoseats.arima.polynomials import (
    ONE,
    add_symmetric,
    bounded,
    difference,
    differencing,
    has_roots_inside,
    inverse_roots,
    multiply,
    reflected,
    squared_gain,
)


def with_roots(*roots):
    return tuple(np.poly(roots)[1:])


def test_inverse_roots_are_numpys():
    rng = np.random.default_rng(3)
    for degree in [1, 2, 3] * 50:
        coefficients = rng.standard_normal(degree)
        assert with_roots(*inverse_roots(tuple(coefficients))) == pytest.approx(coefficients, abs=1e-9)


def test_differencing_is_numpys():
    values = np.random.default_rng(1).standard_normal(20)
    assert difference(values, differencing(2, 1, 4)) == pytest.approx(np.diff(values[4:] - values[:-4], 2))


def test_only_the_roots_beyond_a_limit_move():
    assert bounded(with_roots(0.95, -0.5), 0.9) == pytest.approx(with_roots(0.9, -0.5))
    assert bounded(with_roots(1.5j, -1.5j), 0.9) == pytest.approx(with_roots(0.9j, -0.9j))
    assert (bounded((0.95,), 0.9), bounded((-0.95,), 0.9), bounded((0.85,), 0.9)) == ((0.9,), (-0.9,), (0.85,))
    assert reflected(with_roots(1.1, -0.9)) == pytest.approx(with_roots(1 / 1.1, -0.9))
    assert has_roots_inside(with_roots(0.99, -0.5))
    assert not has_roots_inside(with_roots(1.01, -0.5))


def test_products_and_sums():
    one, other = np.array([1.0, -0.5]), np.array([1.0, 0.2, 0.3])
    assert multiply(ONE, one, ONE, other) == pytest.approx(np.convolve(one, other))
    assert squared_gain(one) == pytest.approx([-0.5, 1.25, -0.5])
    for pair in ((one, other), (other, one)):
        assert add_symmetric(*map(squared_gain, pair)) == pytest.approx([0.3, -0.24, 2.38, -0.24, 0.3])


def test_a_model_keeps_its_factors_apart():
    model = Arima.of(2, 1, 0, phi=(0.1, 0.2), bphi=(0.3,), theta=(0.4,), btheta=(0.5,))
    assert model.factors == ((0.1, 0.2), (0.3,), (0.4,), (0.5,))
    assert model.full_ar == pytest.approx(np.convolve(np.convolve([1, 0.1, 0.2], [1, 0, 0.3]), [1, -1]))
    assert model.ma == pytest.approx([1, 0.4, 0.5, 0.2])
    assert str(model) == "(2,1,1)(1,0,1) [PHI 0.100 0.200, BPHI 0.300, TH 0.400, BTH 0.500]"


def test_a_stabilised_model_has_no_root_on_or_outside_the_unit_circle():
    model = Arima.of(4, phi=(-2.0,), btheta=(-1.0,))
    assert not model.stable
    assert model.stabilized().coefficients == pytest.approx((-0.5, -0.9999))
