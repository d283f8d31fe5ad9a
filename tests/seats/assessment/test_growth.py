import numpy as np
import pytest
from scipy.signal import lfilter
from seats.assessment.cases import AIRLINE, SIZE, assess, change_variance, dense, simulated
from support import employment

from tramoseats.arima.model import Arima
from tramoseats.spec.series import Date

LAST, MIDDLE = SIZE - 1, SIZE // 2
TABLES = {  # span and horizons, for a series that ends in a third quarter
    "period_to_period": (1, range(0, -12, -1)),
    "year_on_year": (4, range(0, -9, -1)),
    "year_to_date": (3, [0]),
    "centred": (4, [2, 1]),
    "next_period": (1, [1]),
    "next_year": (4, [4]),
    "this_year": (4, [1]),
}


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("log", [False, True])
def test_rates_and_their_errors(table, log):
    found, (span, horizons) = simulated(log=log), TABLES[table]
    growth, ends = getattr(found.growth, table), LAST + np.array(horizons)
    unit = found.analysis.deviation * (100 if log else 1)
    assert (growth.span, list(growth.horizons)) == (span, list(horizons))
    for name in ("series", "trend", "adjusted"):
        levels = found.result.levels(getattr(found.result.final, name))
        expected = 100 * (levels[ends] / levels[ends - span] - 1) if log else levels[ends] - levels[ends - span]
        assert getattr(growth, name).values == pytest.approx(expected)
    for name in ("trend", "adjusted"):
        covariances, _ = dense(AIRLINE, name, ahead=8)
        total, rates = change_variance(covariances, ends, span), getattr(growth, name)
        assert (rates.total_se / unit) ** 2 == pytest.approx(total, rel=1e-4)
        final = change_variance(covariances, MIDDLE, span)
        assert (rates.revision_se / unit) ** 2 == pytest.approx(total - final, abs=1e-5)
    psi = lfilter(np.convolve(AIRLINE.ma, [1, *[0] * (span - 1), -1]), AIRLINE.full_ar, np.arange(4) == 0)
    of_series = [unit * np.linalg.norm(psi[: max(horizon, 0)]) for horizon in horizons]
    assert growth.series.revision_se == pytest.approx(of_series)
    assert growth.series.total_se == pytest.approx(of_series)


def test_only_the_period_to_period_variances_are_in_per_cent():
    found, (covariances, _) = simulated(log=True), dense(AIRLINE, "trend")
    variance = found.analysis.deviation**2
    for errors, span, unit in (
        (found.growth.period_errors("trend"), 1, 1e4 * variance),
        (found.growth.annual_errors("trend"), 4, variance),
    ):
        assert errors.final == pytest.approx(unit * change_variance(covariances, MIDDLE, span), rel=1e-5)
        assert errors.total == pytest.approx(unit * change_variance(covariances, LAST, span), rel=1e-5)


def test_annualized_rates_compound_over_a_year():
    found = simulated(log=True)
    plain, annualized = found.growth.period_to_period.adjusted, found.growth.annualized.adjusted
    assert 1 + annualized.values / 100 == pytest.approx((1 + plain.values / 100) ** 4)
    assert annualized.revision_se == pytest.approx(4 * plain.revision_se)
    assert annualized.total_se == pytest.approx(4 * plain.total_se)
    for rates, flag in ((plain, False), (annualized, True)):
        whole = found.growth.over_the_sample(found.result.final.adjusted, annualized=flag)
        assert whole[:-13:-1] == pytest.approx(rates.values)


@pytest.mark.parametrize(("period", "size", "rows"), [(12, 60, 36), (6, 60, 18), (3, 60, 8), (2, 60, 8), (12, 30, 29)])
def test_how_far_back_the_recent_rates_go(period, size, rows):
    growth = simulated(Arima.of(period, 1, 1, theta=(-0.3,), btheta=(-0.5,)), size=size).growth
    assert len(growth.period_to_period.horizons) == rows
    assert len(growth.year_on_year.horizons) == rows - period + 1


def test_the_year_to_date_leaves_out_innovations_beyond_550():
    found = simulated(Arima.of(12, 1, 1, theta=(-0.3,), btheta=(-0.98,)), size=61)  # it ends in a February
    psi = found.filters.psi_weights(-550, -1).components["adjusted"]
    expected = found.analysis.deviation * np.linalg.norm(psi[2:] - psi[:-2])
    assert found.growth.year_to_date.adjusted.revision_se == pytest.approx([expected])
    assert found.growth.over(2, np.zeros(1)).adjusted.revision_se > 1.02 * expected


def test_a_quarterly_series_has_the_errors_that_x13_prints():
    """X-13ARIMA-SEATS 1.1, build 62, with ma=(0.3f 0.5f)."""
    found = assess(10 * employment()[:62], AIRLINE, start=Date(1964, 3))
    growth, trend, adjusted = found.growth, found.errors["trend"], found.errors["adjusted"]
    period = [growth.period_errors(name).total_se for name in ("trend", "adjusted")]
    assert period == pytest.approx([51353.06, 77382.58], rel=1e-6)
    centred = [rates.total_se[0] for rates in (growth.centred.series, growth.centred.trend, growth.centred.adjusted)]
    assert centred == pytest.approx([188618.03, 158466.70, 181197.57], rel=1e-5)
    deviations = [found.models[name].deviation for name in ("trend", "seasonal", "irregular", "adjusted")]
    assert deviations == pytest.approx([43010, 25190, 73990, 122900], rel=5e-4)
    assert [each.convergence(1) for each in (trend, adjusted)] == pytest.approx([92.5, 48.5], abs=0.05)
