"""table-t.out"""

import numpy as np

from tramoseats.original.blocks import dated_rows, quoted, selected_columns
from tramoseats.parameters.job import Job
from tramoseats.parameters.regression_lists import MISSING
from tramoseats.spec.series import Array
from tramoseats.tramo.result import Effect, Preadjustment

DEFAULT_CODES = ["xo", "xi", "xl", "re", "me", "td", "ee", "ao", "tc", "ls", "reg"]


def in_percent(result: Preadjustment, effects: list[Effect]) -> Array:
    """Their total, as factors times 100 in logs."""
    return result.to_levels(result.total(effects)) * (100 if result.log else 1)


def table(job: Job, result: Preadjustment) -> str:
    size = len(result.series)
    count = size + result.spec.forecast.horizon
    residuals, original = np.zeros(count), result.extended_levels.copy()
    residuals[size - len(result.residuals) : size] = result.residuals
    original[[each.position for each in result.interpolations]] = MISSING
    columns = [
        ("xo", "Xorig", original),
        ("xi", "Xint", result.extended_levels),
        ("xl", "Xlin", result.to_levels(result.linearized)),
        ("re", "RESIDUALS", residuals),
        ("me", "Mean", in_percent(result, result.effects_of("mean"))),
        ("td", "TD", in_percent(result, result.effects_of("trading_day", "month_length"))),
        ("ee", "EE", in_percent(result, result.effects_of("easter"))),
        ("ao", "AO", in_percent(result, result.outliers_of("AO"))),
        ("tc", "TC", in_percent(result, result.outliers_of("TC"))),
        ("to", "TO", in_percent(result, result.outliers_of("AO", "TC"))),
        ("ls", "LS", in_percent(result, result.outliers_of("LS"))),
        *[("reg", kind, in_percent(result, found)) for kind in ("IO", "SO") if (found := result.outliers_of(kind))],
    ]
    for number, effect in enumerate(result.effects_of("user", "fixed_seasonal"), 1):
        columns.append(
            ("reg", f" Reg{number:2} (REFF = {effect.allocation:d})".rjust(21), in_percent(result, [effect]))
        )
    chosen = selected_columns("TABTABLET", job.settings["tabtablet"], [*DEFAULT_CODES, "to"], DEFAULT_CODES)
    columns = [column for column in columns if column[0] in chosen]
    heading = "  DATE" + "".join(f"{name:>20}" for _, name, _ in columns)[3:]
    return f"{quoted(job.title)}\n{heading}\n{dated_rows(result.series, [values[:count] for *_, values in columns], 0)}"
