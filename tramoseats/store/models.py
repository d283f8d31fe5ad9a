"""The file of saved models."""

import json
import math
import re
from itertools import chain
from operator import index
from pathlib import Path
from typing import Any, get_args

from tramoseats.adjustment.saved import SavedModel, SavedOutlier
from tramoseats.base.errors import InputError
from tramoseats.parameters.options import Options, namelist_part
from tramoseats.parameters.releases import RELEASE_942
from tramoseats.parameters.settings import Settings
from tramoseats.spec.model import Orders
from tramoseats.spec.regression import OutlierKind
from tramoseats.spec.series import Date
from tramoseats.system.files import read_lines
from tramoseats.system.guard import Kind
from tramoseats.system.writing import is_stream, link_target, write_whole

FORMAT = "tramoseats models"
PLAIN_VERSION = 1  # of a file whose models have no options, which every release reads
LATEST_VERSION = 2
NUMBER_LIST = re.compile(r"\[\n([-+.,\de\s]+)\]")  # each goes on one line


def _entry(model: SavedModel) -> dict[str, Any]:
    entry = model._asdict() | {"outliers": [each._asdict() for each in model.outliers]}
    if not model.options:
        del entry["options"]
    return entry


def _write_models(path: Path, models: dict[str, SavedModel]) -> None:
    if any(model.options for model in models.values()):
        version = LATEST_VERSION
    else:
        version = PLAIN_VERSION
    entries = {title: _entry(model) for title, model in models.items()}
    text = json.dumps({"format": FORMAT, "version": version, "models": entries}, ensure_ascii=False, indent=1)
    write_whole(path, NUMBER_LIST.sub(lambda found: f"[{' '.join(found[1].split())}]", text) + "\n", "utf-8")


def add_models(path: Path, models: dict[str, SavedModel], if_absent: dict[str, SavedModel]) -> None:
    """`models` replace the file's with the same titles, and the file's other ones stay.

    The file is read and written under a lock, so that several runs at once all keep their series.
    """
    if is_stream(path):
        _write_models(path, if_absent | models)
        return
    from filelock import FileLock

    target = link_target(path)
    with FileLock(target.with_name(f".{target.name}.lock")):
        has_contents = path.exists() and path.stat().st_size > 0
        present = read_models(path) if has_contents else {}
        _write_models(path, if_absent | present | models)


def _is_models_file(path: Path) -> bool:
    """One that is damaged, or of a later version, raises: nothing could be added to it."""
    if not any(f'"{FORMAT}"' in line for line in read_lines(path)):
        return False
    read_models(path)
    return True


SAVED_MODELS = Kind("a file of saved models", _is_models_file)


def _checked(entry: dict[str, Any]) -> SavedModel:
    """People edit these files. `index` refuses all but whole numbers."""
    outliers = [SavedOutlier(**each) for each in entry["outliers"]]
    fields: dict[str, Any] = {"options": {}, **entry, "outliers": outliers}
    model = SavedModel(**fields)
    orders = Orders(*map(index, model.orders))
    if list(map(len, model.arma)) != [orders.p, orders.bp, orders.q, orders.bq]:
        raise ValueError(f"the coefficients do not match the orders {orders}")
    for each in model.outliers:
        if each.kind not in get_args(OutlierKind) or not 1 <= index(each.period) <= index(model.frequency):
            raise ValueError(f"{each.kind} in period {each.period} of {index(each.year)} is no outlier")
    Settings(model.parameters, RELEASE_942)
    Options.of(model.options)
    if unknown := namelist_part(model.options):
        raise ValueError(f"{min(unknown)} is no option")
    figures = chain(*model.arma, model.trading_days, model.adjusted)
    if not all(map(math.isfinite, figures)):
        raise ValueError("a coefficient or an adjusted value is not a finite number")
    return model._replace(start=[*Date(*map(index, model.start))])


def read_models(path: Path) -> dict[str, SavedModel]:
    text = "\n".join(read_lines(path))
    try:
        content = json.loads(text)
        if content["format"] != FORMAT:
            raise ValueError(f"its format is {content['format']!r}")
        if int(content["version"]) in (PLAIN_VERSION, LATEST_VERSION):
            return {title: _checked(entry) for title, entry in content["models"].items()}
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise InputError(
            f"is not a file of saved models ({error}); make one with --save-models",
            str(path),
            getattr(error, "lineno", None),
        ) from None
    raise InputError(
        f"is in version {content['version']} of the format, and this program reads up to {LATEST_VERSION}; upgrade it",
        str(path),
    )
