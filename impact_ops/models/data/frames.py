"""Turns a user's index, columns and dates into times and finite numbers, or says why it cannot."""

import datetime
import numbers
import re
from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import infer_dtype, is_bool_dtype, is_integer_dtype, is_numeric_dtype

from impact_ops.errors import InputError, listing, suggestion
from impact_ops.models.data.frequency import label


def as_times(index: pd.Index, what: str = "The frame's index") -> pd.Index:
    """Returns the index as timestamps or integers."""
    if isinstance(index, pd.MultiIndex):
        raise InputError(f"{what} has several levels. Keep the dates alone, with one column per series.")
    if index.hasnans:
        raise InputError(f"{what} has {index.isna().sum()} empty times. Fill them in or drop those rows.")
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    if isinstance(index, pd.DatetimeIndex):
        return index
    if (
        is_integer_dtype(index)
        or infer_dtype(index) == "integer"
        or (is_numeric_dtype(index) and not (index % 1).any())
    ):
        return pd.Index(np.asarray(index, dtype=np.int64), name=index.name)
    if not is_numeric_dtype(index):
        for utc in (False, True):  # offsets that change with daylight saving have no common zone but UTC
            try:
                return pd.DatetimeIndex(pd.to_datetime(np.asarray(index), format="ISO8601", utc=utc), name=index.name)
            except (ValueError, TypeError):
                continue
    raise InputError(
        f"{what} holds {listing(map(repr, index[:3]))}, which are neither dates nor integers. "
        "Convert it with pandas.to_datetime, or write the dates as 2026-03-02."
    )


def as_time(given: Any, times: pd.Index, name: str, *, inclusive_end: bool = False) -> Any:
    """Returns `given` as a time that compares with `times`. A date that ends a range includes all of that day."""
    if not isinstance(times, pd.DatetimeIndex):
        if isinstance(given, numbers.Integral) or (isinstance(given, str) and given.removeprefix("-").isdecimal()):
            return int(given)
        raise InputError(
            f"{name} is {given!r}, but the rows are numbered, not dated. Give a number, or index the frame by date."
        )
    if is_year(given, times):
        named = times[times.year == int(given)]
        given = named[0] if len(named) else times[-1] + pd.DateOffset(years=int(given) - times[-1].year)
    if isinstance(given, str) and _is_ambiguous(given):
        raise InputError(
            f"{name} is {given!r}, in which either number could be the day. Write it as {label(times[-1])}."
        )
    try:
        time = pd.NaT if isinstance(given, numbers.Number) else pd.Timestamp(_start_of(given))
    except (ValueError, TypeError):
        time = pd.NaT
    if time is pd.NaT:
        raise InputError(f"{name} is {given!r}, which is not a date. Write it as {label(times[-1])}.")
    has_clock = ":" in given if isinstance(given, str) else isinstance(given, datetime.datetime)
    if inclusive_end and not has_clock and time == time.normalize():
        time += pd.Timedelta(days=1) - pd.Timedelta(seconds=1)
    if time.tz is None:
        return time.tz_localize(times.tz, ambiguous=True, nonexistent="shift_forward")
    return time.tz_localize(None) if times.tz is None else time.tz_convert(times.tz)


def is_year(given: Any, times: pd.DatetimeIndex) -> bool:
    """Returns whether `given` is a year such as 1989, and so names one of these times, which are a year apart."""
    return bool(re.fullmatch(r"(?:1[7-9]|2[01])\d\d", str(given))) and times.unique().year.is_unique


def _is_ambiguous(date: str) -> bool:
    found = re.match(r"\s*(\d\d?)[./-](\d\d?)[./-]\d\d", date)
    return found is not None and int(found[1]) != int(found[2]) and max(map(int, found.groups())) <= 12


def _start_of(given: Any) -> Any:
    return given.to_timestamp() if isinstance(given, pd.Period) else given


def require_column(frame: pd.DataFrame, name: Hashable, role: str) -> None:
    if not isinstance(name, Hashable) or name not in frame.columns:
        raise InputError(f"The {role} {name!r} is not a column. {suggestion(name, frame.columns)}")
    if not isinstance(frame.columns.get_loc(name), int):
        raise InputError(f"Several columns are called {name!r}. Rename or drop all but one.")


def as_numbers(frame: pd.DataFrame) -> np.ndarray:
    """Returns floats (rows, columns) with NaN where a value is missing. The index names the places in a message."""
    if all(isinstance(dtype, np.dtype) and dtype.kind in "fiub" for dtype in frame.dtypes):
        values = np.ascontiguousarray(frame.to_numpy(dtype=float))
    else:
        values = np.column_stack([_column_as_numbers(column) for _, column in frame.items()])
    infinite = np.isinf(values)
    if infinite.any():
        column = int(infinite.any(axis=0).argmax())
        raise InputError(
            f"{frame.columns[column]!r} is infinite at {listing(map(label, frame.index[infinite[:, column]]))}. "
            "Correct those values, or leave them empty."
        )
    return values


def _column_as_numbers(column: pd.Series) -> np.ndarray:
    if is_numeric_dtype(column) or is_bool_dtype(column):
        return column.to_numpy(dtype=float, na_value=np.nan)
    values, wrong = np.full(len(column), np.nan), []
    for row, (time, cell) in enumerate(column.items()):
        if pd.isna(cell) or (isinstance(cell, str) and not cell.strip()):
            continue
        try:
            values[row] = float(cell)
        except (ValueError, TypeError):
            wrong.append(f"{str(cell)[:30]!r} at {label(time)}")
    if wrong:
        raise InputError(
            f"{column.name!r} holds values that are not numbers: {listing(wrong, most=3)}. "
            "Correct them, or leave the column out."
        )
    return values
