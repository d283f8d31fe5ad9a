"""X-11 after TRAMO: it decomposes the linearised series and its forecasts, and the effects go back as after SEATS."""

from dataclasses import dataclass

import numpy as np

from tramoseats.base.errors import ModelError
from tramoseats.parameters.options import Options
from tramoseats.seats.components import Components, final_components
from tramoseats.seats.decompose import negative_levels
from tramoseats.seats.deterministic import Deterministic, deterministic_effects
from tramoseats.spec.seats import SeatsSpec
from tramoseats.spec.series import Array
from tramoseats.spec.x11 import ModeName, SigmaLimits, X11Spec
from tramoseats.tramo.handover import hand_over
from tramoseats.tramo.result import Preadjustment
from tramoseats.x11.decompose import decompose
from tramoseats.x11.result import X11Decomposition


@dataclass(frozen=True, eq=False)
class AfterTramo:
    """Like SEATS's decomposition, it covers the sample and the forecasts."""

    x11: X11Decomposition  # of the linearised series
    effects: Deterministic
    original: Array  # in levels
    final: Components  # in logs if the model is
    warnings: tuple[str, ...]


def _mode(asked: ModeName | None, log: bool) -> ModeName:
    """The effects go back as the model took them out, so the mode must combine as the model does."""
    if not log:
        return "additive"
    if asked == "log-additive":
        return "log-additive"
    return "multiplicative"


def x11_spec(options: Options, log: bool) -> X11Spec:
    return X11Spec(
        mode=_mode(options.mode, log),
        seasonal_filter=options.seasonal_filter,
        trend_filter=options.trend_filter,
        sigma_limits=options.sigma_limits or SigmaLimits(),
    )


def _stochastic(x11: X11Decomposition, log: bool) -> Components:
    def term(values: Array) -> Array:
        return np.log(values) if log else values

    if log and x11.tables["d10"].min() <= 0:
        raise ModelError("X-11's seasonal factors are not all positive; use the log-additive mode")
    return Components(
        series=term(x11.series.values),
        trend=term(x11.tables["d12"]),
        seasonal=term(x11.tables["d10"]),
        transitory=np.zeros(len(x11.series)),
        irregular=term(x11.tables["d13"]),
        adjusted=term(x11.tables["d11"]),
    )


def _warnings(x11: X11Decomposition, options: Options, log: bool) -> list[str]:
    warnings = list(x11.warnings)
    if options.mode not in (None, x11.spec.mode):
        warnings.append(f"The model is in {'logs' if log else 'levels'}, so X-11's mode is {x11.spec.mode}.")
    if x11.seasonality.identifiable == "not present":
        warnings.append("X-11 finds no identifiable seasonality, but removes its seasonal factors all the same.")
    return warnings


def after_tramo(tramo: Preadjustment, spec: SeatsSpec, options: Options) -> AfterTramo:
    """Of SEATS's specification it takes the horizon, and whether seasonal regression effects are centred."""
    size = len(tramo.series)
    count = size + spec.horizon
    effects = deterministic_effects(tramo.series, hand_over(tramo), spec)
    linearized = tramo.to_levels(tramo.linearized[:count] + effects.centre)
    x11 = decompose(tramo.series.with_values(linearized), x11_spec(options, tramo.log), forecasts=spec.horizon)
    final = final_components(_stochastic(x11, tramo.log), effects, tramo.extended[:count], size, trading_day=False)
    original = tramo.extended_levels[:count]
    warnings = _warnings(x11, options, tramo.log)
    if not tramo.log:
        warnings += negative_levels(tramo.series, original, final)
    return AfterTramo(x11=x11, effects=effects, original=original, final=final, warnings=tuple(warnings))
