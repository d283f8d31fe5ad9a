"""SEATS from end to end."""

import numpy as np

from tramoseats.arima.model import Arima
from tramoseats.base.errors import InputError, ModelError
from tramoseats.seats import bias
from tramoseats.seats.approximation import known_repair
from tramoseats.seats.benchmark import benchmarked
from tramoseats.seats.canonical import canonical_decomposition
from tramoseats.seats.changes import ModelSearch, not_admissible, off_the_unit_circle
from tramoseats.seats.components import Components, final_components, stochastic_components
from tramoseats.seats.deterministic import Deterministic, deterministic_effects
from tramoseats.seats.filtering import Filtered
from tramoseats.seats.result import Decomposition, Estimated, ModelAnalysis
from tramoseats.spec.handover import Handover
from tramoseats.spec.regression import Allocation
from tramoseats.spec.seats import SeatsSpec
from tramoseats.spec.series import USUAL_FREQUENCIES, Array, Series


def check_frequency(frequency: int) -> None:
    if frequency not in USUAL_FREQUENCIES:
        raise InputError(f"SEATS decomposes series with 1, 2, 3, 4, 6 or 12 observations a year, not {frequency}")


def transformed(series: Series, log: bool) -> Array:
    check_frequency(series.frequency)
    unusable = ~(series.values > 0) if log else np.isnan(series.values)
    if unusable.any():
        position = int(unusable.argmax())
        if np.isnan(series.values[position]):
            raise InputError(f"observation {position + 1} is missing; run TRAMO first, which interpolates it")
        raise InputError(f"observation {position + 1} is {series.values[position]:g}, so logs cannot be taken")
    return np.log(series.values) if log else series.values


def _fitted(series: Series, spec: SeatsSpec, handover: Handover | None) -> tuple[ModelSearch, Deterministic]:
    values, effects = transformed(series, spec.log), deterministic_effects(series, handover, spec)
    search = ModelSearch(values + effects.centre, series.frequency, spec.model.mean or effects.centre != 0, spec)
    if not spec.changes.only_if_not_admissible:
        if handover and spec.model.fully_fixed:
            search.mend_poor_fit(handover)
        if spec.changes.try_alternatives:
            search.try_alternatives()
    return search, effects


def estimate(series: Series, spec: SeatsSpec, handover: Handover | None = None) -> Estimated:
    """The model and the forecasts, without a decomposition."""
    search, effects = _fitted(series, spec, handover)
    extended = np.concatenate((search.current.values, search.current.forecasts(spec.horizon)))
    original = handover.original[: len(series)] if handover else series.values
    changes = tuple(search.changes)
    return Estimated(
        series, spec, handover, search.current, changes, effects, extended, original, tuple(map(str, changes))
    )


def _check_digits(raw: Components, filtered: Filtered) -> None:
    """Many differences that the MA part nearly cancels leave the filters no correct digit."""
    values = filtered.values
    if (
        not np.abs(raw.irregular).max()
        <= 10 * np.ptp(values) + 1e-6 * (np.abs(values).max() + 1e-100) + 10 * filtered.deviation
    ):
        raise ModelError(f"the model {filtered.model} has too many differences to be decomposed; lower D or BD")


def _without_bias(raw: Components, series: Series, spec: SeatsSpec, warnings: list[str]) -> tuple[Components, bool]:
    """Also returns whether it was corrected year by year."""
    if not spec.log:
        return raw, False
    overall, annual = bias.corrected_overall(raw, series), spec.annual_bias
    if spec.bias_limit is not None and not annual:
        printed = overall.first(len(series) + spec.horizon)
        annual = bias.annual_bias(np.exp(printed.adjusted), np.exp(printed.series), series) > spec.bias_limit
    corrected = bias.corrected_annually(raw, series) if annual else None
    if annual and corrected is None:
        warnings.append(
            "Matching the annual averages would make a level negative, so only the overall bias is corrected."
        )
    return corrected or overall, corrected is not None


def _with_benchmark(final: Components, effects: Deterministic, series: Series, spec: SeatsSpec) -> Components:
    """What the adjusted series gains, the irregular gains and the seasonal loses."""
    if spec.benchmark is None:
        return final
    count = len(final.series)
    target = final.series - effects.regression[Allocation.SEPARATE, :count]
    if spec.benchmark.calendar_adjusted:
        target = target - effects.calendar[:count]
    if spec.log:
        levels = benchmarked(np.exp(final.adjusted), np.exp(target), series, spec.benchmark)
        if levels.min() <= 0:
            raise ModelError(
                "benchmarking makes the adjusted series negative; spread the totals in proportion (BLAMDA=1)"
            )
        change = np.log(levels) - final.adjusted
    else:
        change = benchmarked(final.adjusted, target, series, spec.benchmark) - final.adjusted
    return final._replace(
        adjusted=final.adjusted + change, seasonal=final.seasonal - change, irregular=final.irregular + change
    )


def decompose(series: Series, spec: SeatsSpec, handover: Handover | None = None) -> Decomposition:
    size, period, horizon = len(series), series.frequency, spec.horizon
    search, effects = _fitted(series, spec, handover)
    if not spec.changes.only_if_not_admissible:
        search.simplify_stationary_factors()
        search.smooth()
    canonical, filtered = search.make_admissible(), search.current
    warnings = [str(change) for change in search.changes]
    known = handover.original[: len(effects.easter)] if handover else series.values
    whole = np.log(known) if spec.log else known
    total = effects.total
    # The original takes TRAMO's forecasts net of the effects as they were before centring.
    tramo_forecasts = (whole - total[: len(whole)])[size:] - effects.centre if handover else None
    annual = spec.log and (spec.annual_bias or spec.bias_limit is not None)
    raw = stochastic_components(
        filtered, canonical, horizon, horizon + (3 * period if annual else period // 2), tramo_forecasts
    )
    _check_digits(raw, filtered)
    stochastic, annual = _without_bias(raw, series, spec, warnings)
    count = size + horizon
    raw, stochastic = raw.first(count), stochastic.first(count)
    beyond = raw.series[len(whole) :] + total[len(whole) : count]
    final = final_components(stochastic, effects, np.concatenate((whole[:count], beyond)), size, canonical.trading_day)
    return Decomposition(
        series,
        spec,
        handover,
        filtered,
        tuple(search.changes),
        effects,
        raw.series,
        np.concatenate((known[:count], np.exp(beyond) if spec.log else beyond)),
        tuple(warnings),
        ModelAnalysis(filtered.model, canonical, filtered.deviation),
        raw,
        stochastic,
        _with_benchmark(final, effects, series, spec),
        final.adjusted,
        annual,
    )


def analyse_model(spec: SeatsSpec, period: int) -> tuple[ModelAnalysis, tuple[str, ...]]:
    """Without a series nothing can be estimated, so a model that is not admissible is repaired or given noise."""
    check_frequency(period)
    given = Arima(spec.model.orders, period, spec.model.coefficients)
    model = off_the_unit_circle(given, spec.estimation.root_bound)
    canonical, note = canonical_decomposition(model, spec.allocation), ""
    if not canonical.admissible:
        if spec.changes.non_admissible == "fail":
            raise not_admissible(model, canonical)
        repair = known_repair(model)
        if repair and (repaired := canonical_decomposition(repair.model, spec.allocation)).admissible:
            model, canonical = repair.model, repaired
        else:
            canonical, note = canonical.with_noise(), " plus white noise"
    changed = model != given or note
    return ModelAnalysis(model, canonical), (f"SEATS replaced the model {given} by {model}{note}.",) if changed else ()
