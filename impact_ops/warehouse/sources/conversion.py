"""Turns what a driver returns into times and numbers."""

import datetime as dt
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from impact_ops.config.dates import readings
from impact_ops.errors import InputError


def parse_time(cell: Any) -> dt.datetime | None:
    """Returns a date, a timestamp or ISO text as a datetime, and None for any other cell."""
    if isinstance(cell, str) and cell[4:5] == cell[7:8] == "-":
        try:
            cell = dt.datetime.fromisoformat(cell.strip())
        except ValueError:
            cell = readings(cell).get("ymd")
    if not isinstance(cell, dt.date) or not 1700 < cell.year < 2200:
        return None
    return cell if isinstance(cell, dt.datetime) else dt.datetime.combine(cell, dt.time.min)


def to_times(cells: Sequence[Any], zone: str, repeated: np.ndarray | None = None) -> pd.DatetimeIndex:
    """Returns the cells as times in `zone`, with NaT for those that are no valid time there.

    When the clocks go back an hour comes twice: `repeated` marks the cells that mean its second occurrence.
    """
    parsed = [parse_time(cell) for cell in cells]
    known = [(cell, time) for cell, time in zip(cells, parsed, strict=True) if time]
    # Text that is always midnight names days, whichever offset it was written with.
    are_days = all(time.time() == dt.time.min and (isinstance(cell, str) or not time.tzinfo) for cell, time in known)
    if are_days or not any(time.tzinfo for _, time in known):
        naive = pd.DatetimeIndex([time and time.replace(tzinfo=None) for time in parsed]).as_unit("us")
        first = np.ones(len(naive), bool) if repeated is None else ~repeated
        return naive.tz_localize(zone, ambiguous=first, nonexistent="shift_forward" if are_days else "NaT")
    if not all(time.tzinfo for _, time in known):
        plain = next(cell for cell, time in known if not time.tzinfo)
        raise InputError(f"Some times have a UTC offset and others, such as {plain!r}, have none. Write all one way.")
    return pd.to_datetime(parsed, utc=True).as_unit("us").tz_convert(zone)


def to_numbers(cells: Sequence[Any]) -> tuple[np.ndarray, dict[int, str]]:
    """Returns the numbers, with NaN where there is none, and by position the text of cells that cannot be read."""
    with suppress(TypeError, ValueError):
        return np.array(cells, dtype=float).reshape(len(cells)), {}
    numbers, unreadable = np.full(len(cells), np.nan), {}
    for position, cell in enumerate(cells):
        try:
            numbers[position] = float(cell)
        except (TypeError, ValueError):
            if cell is not None and str(cell).strip():
                unreadable[position] = str(cell)[:40]
    return numbers, unreadable
