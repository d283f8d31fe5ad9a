"""`adjust` and `adjust_many`."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, get_args

import numpy as np

from tramoseats.adjustment.run import run_both
from tramoseats.api.inputs import as_array, as_series, continued_index, is_pandas
from tramoseats.api.result import Result
from tramoseats.base.errors import InputError, TramoSeatsError
from tramoseats.parameters.keywords import keyword_spec
from tramoseats.spec.regression import Allocation, Outlier, OutlierKind, PresetOutlier, Regressor, UserVariable
from tramoseats.system.batch import Failure, in_order, on_executor

if TYPE_CHECKING:
    from concurrent.futures import Executor


def _regressors(
    variables: Mapping[str, Any], regeff: int, outliers: Iterable[tuple[int, OutlierKind]]
) -> tuple[Regressor, ...]:
    if regeff not in list(Allocation):
        raise InputError(f"regeff={regeff} is not possible; use a value from 0 to 7")
    found: list[Regressor] = []
    for name, values in variables.items():
        array = as_array(values, f"the regressor {name}")
        if np.isnan(array).any():
            raise InputError(f"the regressor {name} has missing values; interpolate them first")
        found.append(UserVariable(str(name), array, Allocation(regeff)))
    for position, kind in outliers:
        if kind not in get_args(OutlierKind):
            raise InputError(f"{kind!r} is no kind of outlier; use one of {', '.join(get_args(OutlierKind))}")
        found.append(PresetOutlier(Outlier(position - 1, kind)))
    return tuple(found)


def adjust(
    values: Any,
    start: tuple[int, int] | None = None,
    frequency: int | None = None,
    *,
    regressors: Mapping[str, Any] | None = None,
    regeff: int = 0,
    outliers: Iterable[tuple[int, OutlierKind]] = (),
    **parameters: Any,
) -> Result:
    """Seasonally adjust one series, NaN where missing. One from pandas or `read_table` brings its own dates.

    Parameters are the namelist's names in lower case, with release 942's defaults and `rsa=4` unless a model is given.
    `regressors` maps names to values that cover the forecasts too; `outliers` are (position from 1, kind) pairs.
    """
    series = as_series(values, start, frequency or parameters.get("mq"))
    if parameters.get("mq", series.frequency) != series.frequency:
        raise InputError(f"mq={parameters['mq']} contradicts the frequency, {series.frequency}")
    if unsupported := parameters.keys() & {"firstobs", "lastobs", "ireg", "noserie"}:
        raise InputError(f"{min(unsupported)} is for decks; slice the values, or pass regressors= and outliers=")
    spec, warnings = keyword_spec(parameters, series.frequency, len(series))
    if regressors is not None or outliers:
        given = _regressors({} if regressors is None else regressors, regeff, outliers)
        spec = spec._replace(tramo=spec.tramo._replace(regressors=given))
    adjustment = run_both(str(getattr(values, "name", None) or "series"), series, spec, warnings)
    return Result(adjustment, continued_index(values, series.frequency, spec.seats.horizon))


def _adjust_one(arguments: dict[str, Any], values: Any) -> Result:
    if is_pandas(values, "Series") and values.notna().any():
        values = values.loc[values.first_valid_index() : values.last_valid_index()]
    return adjust(values, **arguments)


def adjust_many(many: Any, *, executor: "Executor | None" = None, **arguments: Any) -> Any:
    """`adjust` on each series of a DataFrame or mapping (giving a dict) or of an iterable (giving a list).

    A series that fails gets its `TramoSeatsError` in place of a result. pandas columns lose their empty ends.
    """
    named = isinstance(many, Mapping) or is_pandas(many, "DataFrame")
    items, work = (values for _, values in many.items()) if named else many, partial(_adjust_one, arguments)
    pairs = on_executor(work, items, executor) if executor else in_order(work, items, 1)
    results = [TramoSeatsError(result.message) if isinstance(result, Failure) else result for _, result in pairs]
    return dict(zip(many.keys(), results, strict=True)) if named else results
