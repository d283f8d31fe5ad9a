import numpy as np
import pytest
from statsmodels.tsa.ar_model import AutoReg
from tramo.automatic.stand_ins import SPEC, draw

from tramoseats.arima.model import Arima
from tramoseats.spec.model import Orders
from tramoseats.tramo.automatic import orders
from tramoseats.tramo.problem import Journal


def model(digits):
    return Orders(*map(int, digits.replace(" ", "")))


def choose(values, period, seasonal, **spec):
    return orders.choose_arma_orders(values, model("000 000"), period, seasonal, SPEC._replace(**spec), Journal())


@pytest.mark.parametrize(
    "truth",
    [
        Arima.of(12, theta=(-0.5,), btheta=(-0.6,)),
        Arima.of(12, phi=(0.7, 0.5), bphi=(-0.5,)),
        Arima.of(4, phi=(-0.8,), theta=(0.5,)),
        Arima.of(1, theta=(0.5, 0.0, 0.4)),
    ],
    ids=str,
)
def test_the_true_orders_of_a_long_series_are_found(truth):
    assert choose(draw(truth, 2000), truth.period, seasonal=truth.period == 12) == truth.orders


def test_the_orders_stay_within_inic_and_below_the_seasonal_lag():
    values = draw(Arima.of(1, phi=(0, 0, -0.7)), 500)
    assert choose(values, 12, True).p == 3
    assert choose(values, 12, True, max_regular_order=2).p <= 2
    assert [orders.largest_regular_order(period, 3) for period in (1, 2, 3, 4, 12)] == [3, 1, 2, 3, 3]


def test_white_noise_is_not_chosen_and_a_short_series_has_no_choice():
    values = draw(Arima.of(1), 300)
    assert choose(values, 12, True).coefficient_count == choose(values, 12, False).coefficient_count == 1
    assert choose(values[:30], 12, True) is None


@pytest.mark.parametrize(("observations", "order"), [(42, 0), (43, 1), (48, 1), (49, 2), (54, 2), (55, 3)])
def test_the_regular_order_falls_until_the_regressions_have_room(observations, order):
    """(k,1,k)(0,1,1) needs 2(k + 12) long lags, k + 12 lost rows and 3k + 1 coefficients."""
    assert orders.affordable_regular_order(observations, Orders(), 12, True, 3) == order


def test_the_bic_is_the_log_variance_and_a_penalty():
    values = draw(Arima.of(1, phi=(-0.5,)), 200)
    fit = AutoReg(values, 1, trend="n").fit()
    variance = (fit.resid @ fit.resid + values[0] ** 2 * (1 - fit.params[0] ** 2)) / 200
    scores = orders.Scores(values, 1, model("100 000"))
    assert scores.ranked([model("000 000"), model("100 000")]) == [model("100 000"), model("000 000")]
    assert scores.bic[model("100 000")] == pytest.approx(np.log(variance) + np.log(200) / 200)


@pytest.mark.parametrize(
    ("holder", "challenger", "second", "margin"),
    [
        ("110 011", "011 011", False, 0.01),  # better balanced
        ("210 110", "210 011", False, 0.01),
        ("310 011", "210 011", False, 0.0075),  # a shorter AR part
        ("311 111", "112 011", False, 0.0025),  # balanced in both parts
        ("011 110", "112 110", False, 0.0025),  # larger, and balanced
        ("013 011", "012 011", False, 0.0025),  # smaller
        ("020 011", "120 011", True, 0.0025),  # a first coefficient
        ("210 010", "210 011", False, 0.0025),  # seasonally larger, and balanced
        ("210 111", "210 110", False, 0.0025),  # seasonally smaller
        ("020 011", "120 011", False, None),
        ("011 011", "110 011", True, None),
        ("110 011", "010 011", True, None),
        ("210 011", "210 010", True, None),
        ("210 011", "210 111", True, None),
        ("011 011", "012 011", True, None),
    ],
)
def test_the_margin_of_each_merit(holder, challenger, second, margin):
    assert orders.margin(model(holder), model(challenger), second) == margin


@pytest.mark.parametrize(("spread", "share"), [(0.0029, 1 / 16), (0.0031, 1 / 4), (0.029, 1 / 4), (0.031, 1)])
def test_margins_shrink_where_the_finalists_are_close(spread, share):
    finalists = [model("110 011"), model("011 011"), model("313 111")]
    for excess, winner in ((0.0099 * share, 1), (0.0101 * share, 0)):
        bic = dict(zip(finalists, [-5, -5 + excess, -5 + spread], strict=True))
        assert orders.pick(finalists, bic) == finalists[winner]


@pytest.mark.parametrize(("third", "winner"), [(0.0099, 2), (0.0101, 1)])
def test_a_displacement_uses_up_the_margins(third, winner):
    finalists = [model("110 110"), model("011 110"), model("011 011"), model("313 111")]
    bic = dict(zip(finalists, [-5, -5 + 0.004, -5 + third, -4], strict=True))
    assert orders.pick(finalists, bic) == finalists[winner]
