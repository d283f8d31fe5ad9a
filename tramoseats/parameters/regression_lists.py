"""From the $REG lists to regressors."""

from typing import NamedTuple

import numpy as np

from tramoseats.base.errors import InputError
from tramoseats.parameters.table import RegSettings
from tramoseats.spec.regression import (
    Allocation,
    FixedSeasonality,
    Intervention,
    Outlier,
    PresetOutlier,
    Ramp,
    Regressor,
    UserVariable,
)
from tramoseats.spec.series import Array, Date, Series

MISSING = -99999.0


class RegressionList(NamedTuple):
    """Its data as they were read: a column for each variable, or pairs of positions, or outliers."""

    settings: RegSettings
    name: str = ""
    table: Array = np.empty((0, 0))
    outliers: tuple[Outlier, ...] = ()
    file: str = ""

    @property
    def count(self) -> int:  # type: ignore[override]
        """What it adds to IREG."""
        return 1 if self.settings["iuser"] in (0, 1, 4) else int(self.settings["nser"])


def aligned_table(source: RegressionList, series: Series, skipped: int) -> Array:
    """From the first observation used."""
    if source.settings["nyear"] is not None:
        skipped = -series.position(Date(source.settings["nyear"], source.settings["nperiod"]))
    if skipped < 0:
        raise InputError("a regressor starts after the series does (NYEAR, NPERIOD); extend it, or shorten the series")
    if (source.table == MISSING).any():
        raise InputError("a regressor has missing values; interpolate them first")
    return source.table[skipped:]


def regressors(
    lists: tuple[RegressionList, ...], series: Series, skipped: int, first_column_only: bool
) -> list[Regressor]:
    """`skipped` observations come before `series`. Release 942 gives REGEFF only to a file's first column."""
    found: list[Regressor] = []
    for source in lists:
        settings, allocation = source.settings, Allocation(source.settings["regeff"])
        fixed = iter(settings["initreg"] or ())
        names = (
            f"Reg {number}" for number in range(1 + sum(not isinstance(each, PresetOutlier) for each in found), 10**6)
        )
        pairs = [(int(one), int(other)) for one, other in source.table] if settings["iuser"] in (0, 3) else []
        match settings["iuser"]:
            case 0:
                runs = tuple(
                    (max(first - 1 - skipped, 0), max(count + min(first - 1 - skipped, 0), 0)) for first, count in pairs
                )
                filters = settings["delta"], settings["deltas"], bool(settings["id1ds"])
                found.append(Intervention(next(names), runs, *filters, allocation, next(fixed, None)))
            case 1 | -1:
                for index, column in enumerate(aligned_table(source, series, skipped).T):
                    own = Allocation.SEPARATE if index and first_column_only else allocation
                    for lag in range(settings["lags"] + 1):
                        values = np.concatenate((np.repeat(column[:1], lag), column))
                        found.append(
                            UserVariable(next(names), values, own, next(fixed, None), bool(settings["predreg"]))
                        )
            case 2:
                moved = [
                    PresetOutlier(Outlier(position - skipped, kind), next(fixed, None))
                    for position, kind in source.outliers
                ]
                found += [preset for preset in moved if preset.outlier.position >= 0 or not skipped]
            case 3:
                own = allocation if "regeff" in settings.given else Allocation.TREND
                found += [
                    Ramp(next(names), first - 1 - skipped, last - 1 - skipped, own, next(fixed, None))
                    for first, last in pairs
                ]
            case 4:
                found.append(FixedSeasonality())
    return found
