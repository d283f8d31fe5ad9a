"""What TRAMO tells SEATS beside the linearised series and its model."""

from dataclasses import dataclass

from tramoseats.spec.regression import Allocation
from tramoseats.spec.series import Array

# TRAMO hands over this many forecasts beyond SEATS's horizon, whatever the frequency. Seasonal effects are centred
# over all of them, so the number shows in the adjusted series.
EXTRA_FORECASTS = 6


@dataclass(frozen=True, eq=False)
class Handover:
    """Arrays cover the sample and the forecasts. Effects are factors around 1 in logs, else terms; None if absent."""

    original: Array  # in levels, gaps interpolated
    forecast_se: Array | None  # in levels, forecasts only; the 1997 layout of seats.itr has none
    level_shifts: Array | None
    transitory_outliers: Array | None  # all but level shifts and seasonal outliers
    seasonal_outliers: Array | None
    easter: Array | None
    trading_day: Array | None  # with the month's length
    regression: dict[Allocation, Array]  # fixed seasonality counts as a seasonal regression effect
    ljung_box: float
    mean_t: float  # 0 without a mean
    seasonality: int  # in the linearised series: 0 none, 1 weak, 2 clear
    interpolation_se: Array | None = None  # over the sample, in logs if the model is; 0 where a value was observed

    @property
    def effects(self) -> tuple[Array | None, ...]:
        return self.level_shifts, self.transitory_outliers, self.seasonal_outliers, self.easter, self.trading_day
