"""The $REG lists and their data."""

import re
from pathlib import Path
from typing import get_args

from tramoseats.base.errors import InputError
from tramoseats.decks.cards import Cards
from tramoseats.decks.namelist import NUMBER
from tramoseats.parameters.regression_lists import RegressionList
from tramoseats.parameters.releases import Release
from tramoseats.parameters.settings import Settings
from tramoseats.parameters.table import RegSettings
from tramoseats.spec.regression import (
    Outlier,
    OutlierKind,
)
from tramoseats.system.files import locate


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
