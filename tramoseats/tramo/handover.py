"""From TRAMO's results to what SEATS needs of them."""

import numpy as np

from tramoseats.diagnostics.residuals import default_lags, ljung_box
from tramoseats.diagnostics.seasonality import seasonality_evidence
from tramoseats.spec.handover import Handover
from tramoseats.spec.series import Array, Series
from tramoseats.tramo.result import Effect, Preadjustment


def linearized_series(result: Preadjustment) -> Series:
    """In levels, over the sample."""
    return result.series.with_values(result.to_levels(result.linearized[: len(result.series)]))


def hand_over(result: Preadjustment) -> Handover:
    def combined(effects: list[Effect]) -> Array | None:
        if not effects:
            return None
        return result.to_levels(result.total(effects))

    def outliers(*kinds: str) -> Array | None:
        return combined(result.outliers_of(*kinds))

    users = result.effects_of("user", "fixed_seasonal")
    regression = {
        allocation: result.to_levels(result.total([effect for effect in users if effect.allocation == allocation]))
        for allocation in sorted({effect.allocation for effect in users})
    }
    orders = result.model.orders
    frequency = result.series.frequency
    lags = result.spec.ljung_box_lags or default_lags(frequency)
    linearized = result.linearized[: len(result.series)]
    if result.interpolations:  # each has the model's own seasonality, so it is no evidence of any
        linearized = np.where(np.isnan(result.series.values), np.nan, linearized)
    return Handover(
        original=result.extended_levels,
        forecast_se=result.forecast.levels_se,
        level_shifts=outliers("LS"),
        transitory_outliers=outliers("AO", "TC", "IO"),
        seasonal_outliers=outliers("SO"),
        easter=combined(result.effects_of("easter")),
        trading_day=combined(result.effects_of("trading_day", "month_length")),
        regression=regression,
        ljung_box=ljung_box(result.dated_residuals, lags, 0).statistic,
        mean_t=result.mean.t if result.mean else 0.0,
        seasonality=seasonality_evidence(linearized, orders.d + orders.bd, frequency),
        interpolation_se=result.interpolation_errors if result.interpolations else None,
    )
