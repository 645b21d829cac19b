"""Parses dates that were saved as numbers or abbreviated. They can be recognised only from a whole column."""

import datetime as dt
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import pairwise

from impact_ops.config.dates import readings
from impact_ops.files.grid import Cell
from impact_ops.files.roles import names_days, names_months, names_weeks

_SPREADSHEET_EPOCH = dt.datetime(1899, 12, 30)
_SHORT_MONTH = re.compile(r"[^\W\d]{3,9}\.?[- ]\d\d")
_DASH = re.compile(r"(?<=^\d{4})[-/](?=\d\d$)")


def numbered_times(name: str, cells: Sequence[Cell]) -> dict[Cell, dt.datetime] | None:
    """Returns each cell's time, or None unless all are of one kind: 20260302, 202603, Excel's 46083 or Unix time."""
    are_weeks = names_weeks(name)
    try:
        # Under the heading week, 2026-10 is not October.
        numbers = {cell: float(_DASH.sub("", str(cell)) if are_weeks else str(cell)) for cell in cells}
    except ValueError:
        return None
    kinds: list[tuple[bool, float, float, Callable[[float], dt.datetime]]] = [
        (True, 1900_01_01, 2199_12_31, lambda number: dt.datetime.strptime(f"{number:.10g}", "%Y%m%d")),
        (are_weeks, 1900_01, 2199_53, _week),
        (names_months(name) or names_days(name), 1900_01, 2199_12, _month),
        (names_days(name) or are_weeks or names_months(name), 25_569, 73_050, _serial),  # 1970 to 2099
        (names_days(name), 6e8, 4e9, lambda number: dt.datetime.fromtimestamp(number, dt.UTC)),
        (names_days(name), 6e11, 4e12, lambda number: dt.datetime.fromtimestamp(number / 1000, dt.UTC)),
    ]
    for applies, lowest, highest, convert in kinds:
        if applies and all(lowest <= number <= highest for number in numbers.values()):
            with suppress(ValueError):
                return {cell: convert(number) for cell, number in numbers.items()}
    return None


def short_months(cells: Sequence[Cell]) -> dict[Cell, dt.datetime] | None:
    """Returns each cell's time if all are like Excel's Mar-26, for March 2026, or else None.

    They must be consecutive months or quarters, since Mar-26 could also be the 26th of March.
    """
    if len(cells) < 3 or not all(_SHORT_MONTH.fullmatch(str(cell)) for cell in cells):
        return None
    times = {cell: time for cell in cells if (time := readings(f"1 {cell}").get("dmy"))}
    steps = {12 * (later.year - time.year) + later.month - time.month for time, later in pairwise(times.values())}
    return times if len(times) == len(cells) and steps in ({1}, {-1}, {3}, {-3}) else None


def _week(number: float) -> dt.datetime:
    return dt.datetime.fromisocalendar(*divmod(int(number), 100), 1)


def _month(number: float) -> dt.datetime:
    return dt.datetime(*divmod(int(number), 100), 1)


def _serial(number: float) -> dt.datetime:
    return _SPREADSHEET_EPOCH + dt.timedelta(seconds=round(number * 86_400))
