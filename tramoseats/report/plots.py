"""The pictures of an adjustment."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tramoseats.adjustment.facts import component
from tramoseats.adjustment.model_facts import interpolated, outliers
from tramoseats.adjustment.run import Adjustment
from tramoseats.diagnostics.residuals import Correlogram
from tramoseats.diagnostics.spectra import LAST, autoregressive_decibels, yule_walker
from tramoseats.spec.series import Array

OVERVIEW_SIZE = (10, 4.2)
GREY, BLUE, ORANGE = "#9aa5b1", "#1f5fa8", "#d9730d"
DARK_GREY, RED = "#52606d", "#b3261e"
NORMAL_95 = 1.96  # standard errors on either side of a 95% interval


def _axes(figure: Figure) -> Axes:
    axes = figure.subplots()
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", alpha=0.25)
    return axes


def overview(adjustment: Adjustment, figure: Figure) -> Figure:
    axes, series, values = _axes(figure), adjustment.tramo.series, component(adjustment, "series")
    size, adjusted = len(series), component(adjustment, "adjusted")
    times = series.start.year + (series.start.period - 1 + np.arange(len(values))) / series.frequency
    margin = NORMAL_95 * adjustment.tramo.forecast.levels_se[: len(values) - size]
    axes.fill_between(
        times[size:],
        values[size:] - margin,
        values[size:] + margin,
        color=GREY,
        alpha=0.35,
        lw=0,
        label="Forecast, 95%",
    )
    axes.plot(times, values, color=GREY, lw=1, label="Series")
    axes.plot(times[:size], adjusted[:size], color=BLUE, lw=1.6, label="Adjusted")
    axes.plot(times, component(adjustment, "trend"), color=ORANGE, lw=1.3, label="Trend")
    if (missing := np.flatnonzero(interpolated(adjustment.tramo))).size:
        axes.plot(times[missing], values[missing], "x", color=DARK_GREY, ms=4, label="Interpolated")
    axes.axvline(times[size - 1], color=GREY, lw=0.8, ls=":")
    for outlier in outliers(adjustment.tramo):
        point = times[outlier.position - 1], adjusted[outlier.position - 1]
        axes.plot(*point, "o", mfc="none", color=RED)
        axes.annotate(outlier.kind, point, (0, 10), textcoords="offset points", ha="center", color=RED, fontsize=8)
    axes.legend(frameon=False, ncols=5, loc="lower left", bbox_to_anchor=(0, 1))
    return figure


def seasonal_by_period(adjustment: Adjustment, figure: Figure) -> Figure:
    axes, series = _axes(figure), adjustment.tramo.series
    decomposition = adjustment.decomposition
    seasonal = decomposition.final.seasonal[: len(series)] - decomposition.effects.calendar[: len(series)]
    if adjustment.tramo.log:
        seasonal = 100 * np.exp(seasonal)
    for period in range(1, series.frequency + 1):
        values = seasonal[(period - series.start.period) % series.frequency :: series.frequency]
        axes.plot(np.linspace(period - 0.4, period + 0.4, len(values)), values, color=BLUE)
        axes.hlines(values.mean(), period - 0.4, period + 0.4, color=GREY)
    periods = range(1, series.frequency + 1)
    axes.set_xticks(periods, list("JFMAMJJASOND") if series.frequency == 12 else [str(period) for period in periods])
    axes.set(
        xlabel="Period of the year", ylabel="Per cent of the level" if adjustment.tramo.log else "Added to the level"
    )
    return figure


def residual_correlogram(adjustment: Adjustment, figure: Figure) -> Figure:
    axes, tramo = _axes(figure), adjustment.tramo
    sample = Correlogram.of(tramo.dated_residuals, max(3 * tramo.series.frequency, 12))
    limit = NORMAL_95 / np.sqrt(sample.count)  # for white noise
    axes.axhspan(-limit, limit, color=GREY, alpha=0.25, lw=0)
    axes.bar(np.arange(len(sample.correlations)) + 1, sample.correlations, color=BLUE, width=0.6)
    axes.set(xlabel="Lag")
    return figure


def spectra(adjustment: Adjustment, figure: Figure) -> Figure:
    axes, series, final = _axes(figure), adjustment.tramo.series, adjustment.decomposition.final
    for label, values, colour in (("Series", final.series, GREY), ("Adjusted", final.adjusted, BLUE)):
        changes = np.diff(values[: len(series)])
        decibels = autoregressive_decibels(yule_walker(changes, min(30, len(changes) // 3)))
        level = 10 * np.log10((changes.var() or 1.0) / np.mean(10 ** (decibels / 10)))
        axes.plot(np.linspace(0, series.frequency / 2, LAST + 1), decibels + level, color=colour, label=label)
    axes.set(xlabel="Cycles a year", ylabel="dB")
    axes.legend(frameon=False, ncols=2, loc="lower left", bbox_to_anchor=(0, 1))
    return figure


def overlay(arrays: list[tuple[str, Array]], over_frequencies: bool, top: float | None) -> Figure:
    """Each array has one row, or three: the two limits of a band, and its centre."""
    axes = _axes(figure := Figure(OVERVIEW_SIZE, layout="constrained"))
    for label, runs in arrays:
        places = np.arange(1.0, runs.shape[1] + 1) * (np.pi / runs.shape[1] if over_frequencies else 1.0)
        (line,) = axes.plot(places, runs[-1], label=label.replace("$", r"\$"))
        if len(runs) == 3:
            axes.fill_between(places, runs[0], runs[1], color=line.get_color(), alpha=0.2, lw=0)
    if over_frequencies:
        axes.set(xlabel="Radians", ylim=(0, top))
    axes.legend(frameon=False)
    return figure
