import numpy as np
import pytest
from seats_cases import AIRLINE, handed, simulated, under

from tramoseats.arima.model import Arima
from tramoseats.base.errors import ModelError
from tramoseats.seats.decompose import _check_digits, negative_levels
from tramoseats.seats.filtering import Filtered
from tramoseats.spec.regression import Allocation
from tramoseats.spec.seats import ModelChanges, SeatsSpec
from tramoseats.spec.series import Date, Series

SERIES = simulated()


@pytest.mark.parametrize(("d", "bd"), [(1, 0), (0, 1), (1, 1), (2, 1)])
def test_backcasts_are_the_forecasts_of_the_series_read_backwards(d, bd):
    model = Arima.of(4, d, bd, phi=(0.3,), theta=(-0.4,))
    values = simulated(model, 60).values + np.arange(60) ** (d + bd)
    forwards, backwards = (Filtered(each, model, True, SeatsSpec()) for each in (values, values[::-1].copy()))
    assert forwards.backcasts(6) == pytest.approx(backwards.forecasts(6)[::-1])


def test_each_effect_joins_the_sums_that_it_belongs_to():
    names = ("level_shifts", "transitory_outliers", "seasonal_outliers", "easter", "trading_day")
    given = {name: np.full(120, 2.0**power) for power, name in enumerate(names)}
    regression = {Allocation.CALENDAR: np.full(120, 32.0), Allocation.SEASONAL: np.full(120, 64.0)}
    handover = handed(SERIES.values + 127, regression=regression, ljung_box=1e3, **given)
    effects = under(AIRLINE, SERIES, handover=handover, centre_seasonal_regression=False).effects
    assert effects.calendar == pytest.approx(8 + 16 + 32)
    assert effects.seasonal == pytest.approx(4 + 8 + 16 + 32 + 64)
    assert effects.total == pytest.approx(127)


@pytest.mark.parametrize(("noise", "changed"), [(1e-13, False), (1e-9, True)])
@pytest.mark.parametrize("level", [1e-4, 1e4])
def test_residuals_that_are_rounding_noise_are_no_poor_fit(level, noise, changed):
    wrong = Arima.of(12, 1, 1, theta=(0.6,), btheta=(-0.1,))
    series = SERIES.with_values(level * (1 + noise * SERIES.values))
    result = under(wrong, series, handover=handed(series.values), changes=ModelChanges(ljung_box_limit=1))
    assert (result.model != wrong) == changed


@pytest.mark.parametrize("level", [0, 1e8])
def test_an_irregular_far_beyond_the_series_range_is_refused(level):
    result = under(AIRLINE, SERIES.with_values(level + SERIES.values))
    limit = 10 * (np.ptp(SERIES.values) + result.filtered.deviation) + 1e-6 * level
    _check_digits(result.raw._replace(irregular=np.array([0.999 * limit])), result.filtered)
    with pytest.raises(ModelError, match="too many differences"):
        _check_digits(result.raw._replace(irregular=np.array([-1.001 * limit])), result.filtered)


def test_negative_levels_beyond_rounding_are_listed_up_to_six():
    series = Series(np.full(12, 100.0), Date(2000, 1), 12)

    def warnings(trend):
        final = under(AIRLINE, SERIES).final._replace(adjusted=series.values, trend=np.array(trend))
        return negative_levels(series, series.values, final)

    assert warnings([-0.9e-4]) == []
    assert "the trend is negative in 2000-01." in warnings([-1.1e-4])[0]
    assert "2000-05, 2000-06." in warnings([-1] * 6)[0]
    assert "2000-06 and 2 more up to 2000-08." in warnings([-1] * 8)[0]
