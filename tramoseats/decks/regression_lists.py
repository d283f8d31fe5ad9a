"""The $REG lists and their data."""

import re
from pathlib import Path
from typing import NamedTuple, get_args

import numpy as np

from tramoseats.base.errors import InputError
from tramoseats.decks.cards import Cards
from tramoseats.decks.namelist import NUMBER
from tramoseats.parameters.releases import Release
from tramoseats.parameters.settings import Settings
from tramoseats.parameters.table import RegSettings
from tramoseats.spec.regression import (
    Allocation,
    FixedSeasonality,
    Intervention,
    Outlier,
    OutlierKind,
    PresetOutlier,
    Ramp,
    Regressor,
    UserVariable,
)
from tramoseats.spec.series import Array, Date, Series
from tramoseats.system.files import locate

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


def _read_file(deck: Cards, settings: RegSettings) -> RegressionList:
    name = deck.take("the name of the regressors' file").strip().strip("'\"")
    bases = (Path(), deck.path.parent, deck.path.parent.parent)
    candidates = (
        [locate(each, base) for each in (name, (name.split() or [name])[0]) for base in bases]
        if name.isprintable() and len(name) < 250
        else []
    )
    path = next((each for each in candidates if each.is_file()), None)
    if path is None:
        raise deck.error(f"the regressors' file {name!r} does not exist")
    cards, columns = Cards(path), max(settings["nser"], 1)
    named = cards.peek() and not NUMBER.match(cards.peek().strip())
    title = cards.take("").strip() if named else ""
    values = cards.numbers(settings["ilong"] * columns or None, "the regressors (ILONG times NSER)", strict=False)
    return RegressionList(
        settings, title, values[: len(values) - len(values) % columns].reshape(-1, columns), file=name
    )


def _read_outliers(deck: Cards, settings: RegSettings) -> RegressionList:
    words: list[str] = []
    while len(words) < 2 * settings["nser"] and not deck.next_namelist():
        words += re.findall(r"[^\s,'\"]+", deck.take("the outliers").upper())
    outliers = []
    for position, kind in zip(words[::2], words[1::2], strict=False):
        known = [each for each in get_args(OutlierKind) if each == kind]
        if not (re.fullmatch(r"[0-9]{1,6}", position) and known):
            raise deck.error(f"'{position} {kind}' is not an outlier; write a position and AO, TC, LS, IO or SO")
        outliers.append(Outlier(int(position) - 1, known[0]))
    if len(outliers) < settings["nser"]:
        raise deck.error(f"NSER={settings['nser']}, but only {len(outliers)} outliers follow")
    return RegressionList(settings, outliers=tuple(outliers[: settings["nser"]]))


def _read_list(deck: Cards, release: Release) -> RegressionList:
    given = deck.namelist("reg")
    try:
        settings = RegSettings(given, release)
    except InputError as error:
        raise deck.error(error.cause) from None
    match settings["iuser"]:
        case -1 | -2:
            return _read_file(deck, settings)
        case 1:
            return RegressionList(settings, table=deck.numbers(settings["ilong"], "the regressor (ILONG)")[:, None])
        case 2:
            return _read_outliers(deck, settings)
        case 4:
            return RegressionList(settings)
    pairs = deck.numbers(2 * settings["iseq" if settings["iuser"] == 0 else "nser"], "the pairs of positions")
    if not len(pairs) or pairs.min() < 1 or pairs.max() > 1e6:
        raise deck.error("an intervention needs ISEQ pairs, and ramps NSER pairs, of whole numbers from 1")
    return RegressionList(settings, table=pairs.reshape(-1, 2))


def read_lists(deck: Cards, settings: Settings) -> tuple[RegressionList, ...]:
    line, lists = deck.line, []
    while deck.next_namelist() == "reg":
        lists.append(_read_list(deck, settings.release))
    count = sum(each.count for each in lists)
    if count != settings["ireg"]:
        raise deck.error(f"IREG={settings['ireg']}, but the $REG lists define {count} variables; make them agree", line)
    return tuple(lists)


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
