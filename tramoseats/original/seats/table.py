"""table-s.out"""

import numpy as np

from tramoseats.original.blocks import dated_rows, quoted, selected_columns
from tramoseats.parameters.job import Job
from tramoseats.seats.cycle import BusinessCycle
from tramoseats.seats.result import Decomposition
from tramoseats.spec.regression import Allocation


def table(job: Job, result: Decomposition, cycle: BusinessCycle | None) -> str:
    size, count = len(result.series), len(result.original)
    final, effects, levels, percent = result.final, result.effects, result.levels, result.percentages
    residuals, known = np.zeros(count), result.filtered.residuals[-size:]
    residuals[size - len(known) : size] = known
    # The original's table corrects the cycle's bias over one year of forecasts, its report over all of them.
    cyclical, long_term = (
        cycle.in_levels(result.series.frequency) if cycle else (percent(np.zeros(count)), levels(final.trend))
    )
    columns = {
        "xo": ("Series", result.original),
        "p": ("TrendCycle", levels(final.trend)),
        "n": ("SAser (rec *)", levels(final.adjusted)),
        "ca": ("Calendar Adjusted", result.calendar_adjusted),
        "nall": ("SAser AllSeas", levels(result.unbenchmarked)),
        "s": ("Seasonal (*)", percent(final.seasonal)),
        "cal": ("Calendar", percent(effects.calendar)),
        "u": ("Irregular", percent(final.irregular)),
        "c": ("Transitory", percent(final.transitory)),
        "pa": ("Preadjust", percent(effects.total)),
        "cy": ("Cycle", cyclical),
        "ltp": ("LONG TERM TREND", long_term),
        "er": ("E-Resid", residuals),
        "rg0": ("Sep. REG Comp.", percent(effects.regression[Allocation.SEPARATE])),
        "rgsa": ("REG Comp. in SA", percent(effects.regression[Allocation.ADJUSTED])),
        "stp": ("Stoch TrendCycle", levels(result.stochastic.trend)),
        "stn": ("Stoch. SASeries", levels(result.stochastic.adjusted)),
    }
    codes = selected_columns("TABTABLES", job.settings["tabtables"], list(columns), list(columns))
    chosen = [column for code, column in columns.items() if code in codes]
    heading = "  DATE " + "".join(f"{name:>20}" for name, _ in chosen)
    return f" {quoted(job.title)}\n{heading}\n{dated_rows(result.series, [values[:count] for _, values in chosen], 4)}"
