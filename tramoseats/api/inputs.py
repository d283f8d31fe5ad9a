"""Series as Python users hold them."""

import sys
from numbers import Integral
from typing import Any

import numpy as np

from tramoseats.base.errors import InputError
from tramoseats.spec.series import Array, Date, Series, frequency_of_months


def is_pandas(value: object, kind: str) -> bool:
    """Without importing it."""
    return "pandas" in sys.modules and isinstance(value, getattr(sys.modules["pandas"], kind))


def as_array(values: Any, what: str) -> Array:
    try:
        array = np.array(
            values.to_numpy(float, na_value=np.nan) if is_pandas(values, "Series") else values, dtype=float
        )
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be numbers, with NaN where one is missing ({error})") from None
    if array.ndim != 1 or np.isinf(array).any():
        raise InputError(f"{what} must be one sequence of finite numbers; for several series use adjust_many")
    return array


def _calendar_of(index: Any) -> tuple[Date, int]:
    months = np.asarray(index.year * 12 + index.month - 1)
    frequency = frequency_of_months(months.tolist())
    if (np.diff(months) != 12 // frequency).any():
        raise InputError("the index must rise by one period at a time; sort it, and put NaN where a value is missing")
    return Date(int(months[0]) // 12, int(months[0]) % 12 * frequency // 12 + 1), frequency


def as_series(values: Any, start: tuple[int, int] | None, frequency: int | None) -> Series:
    if isinstance(values, InputError):  # which `read_table` has put in a series' place
        raise values
    if isinstance(values, Series):
        if (start and tuple(start) != values.start) or frequency not in (None, values.frequency):
            raise InputError(
                f"the series has start={tuple(values.start)} and frequency={values.frequency}; leave those arguments out"
            )
        return Series(as_array(values.values, "the values"), values.start, values.frequency)
    array = as_array(values, "the values")
    if is_pandas(values, "Series") and hasattr(values.index, "month"):
        own = _calendar_of(values.index)
        if (start and tuple(start) != own[0]) or frequency not in (None, own[1]):
            raise InputError(f"the index says start={tuple(own[0])} and frequency={own[1]}; leave those arguments out")
        return Series(array, *own)
    if start is None:
        raise InputError("give start=(year, period), or a pandas Series with dates")
    frequency = 12 if frequency is None else frequency
    whole = (
        isinstance(start, tuple | list)
        and len(start) == 2
        and all(isinstance(each, Integral) for each in (*start, frequency))
    )
    if not (whole and 1 <= start[1] <= frequency and 0 <= start[0] < 10**7):
        raise InputError(f"start must be (year, period) with a period from 1 to the frequency, {frequency}")
    return Series(array, Date(*map(int, start)), int(frequency))


def continued_index(values: Any, frequency: int, count: int) -> Any:
    """A pandas Series' index and so many more periods; None for anything else."""
    if not is_pandas(values, "Series"):
        return None
    import pandas as pd

    index, months = values.index, 12 // frequency
    if isinstance(index, pd.PeriodIndex):
        step = index.asi8[-1] - index.asi8[-2]
        return index.append(
            pd.PeriodIndex.from_ordinals(index.asi8[-1] + step * np.arange(1, count + 1), freq=index.freqstr or "M")
        )
    if isinstance(index, pd.DatetimeIndex):
        offset = pd.offsets.MonthEnd(months) if index.is_month_end.all() else pd.DateOffset(months=months)
        return index.append(pd.date_range(index[-1], periods=count + 1, freq=offset)[1:])
    return index.append(pd.RangeIndex(len(index), len(index) + count))
