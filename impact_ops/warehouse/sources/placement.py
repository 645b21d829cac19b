"""Places the rows of a source in its periods."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from impact_ops.config.source import Source
from impact_ops.errors import InputError
from impact_ops.models.data.frequency import wall_clock
from impact_ops.warehouse.sources.conversion import to_times
from impact_ops.warehouse.sources.periods import Calendar
from impact_ops.warehouse.sources.rows import SeriesRows
from impact_ops.warehouse.sources.window import Window

_NO_PERIOD = np.iinfo(np.int64).min


class Placement:
    """The period of each distinct time in a source's rows. `days` holds each one's day, counted from 1970."""

    def __init__(self, time_cells: Sequence[Any], source: Source, calendar: Calendar) -> None:
        self._time_cells, self._source, self._calendar = time_cells, source, calendar
        # Each time is placed twice, since an hour is ambiguous when the clocks go back.
        count, self._periods = len(self._time_cells), []
        for repeated in (False, True):
            times = to_times(self._time_cells, self._source.timezone, np.full(count, repeated))
            self._is_time = ~times.isna()
            keep = self._is_time.copy()
            if self._source.frequency == "weekdays" and not self._source.aggregate:
                keep &= times.day_of_week < 5
            periods = np.full(count, _NO_PERIOD)
            periods[keep] = self._calendar.positions(times[keep])
            self._periods.append(periods)
        self._is_ambiguous = self._periods[0] != self._periods[1]
        self.days = wall_clock(times).astype("M8[D]").astype(np.int64)
        self._is_part_week = np.zeros(count, bool)
        if not self._source.aggregate:
            self._is_part_week = self._calendar.frequency.part_weeks(times, pd.DatetimeIndex([self._calendar.origin]))

    def cut(self, rows: SeriesRows, window: Window, is_flow: bool) -> tuple[np.ndarray, SeriesRows]:
        """Returns the periods and rows of one series in the window. Rows with an invalid time stay, to be reported."""
        periods = self._periods[0][rows.time]
        if (twice := np.flatnonzero(self._is_ambiguous[rows.time])).size:
            again = twice[pd.Index(rows.time[twice]).duplicated()]
            periods[again] = self._periods[1][rows.time[again]]
        keep = (periods >= window.first) & (periods <= window.due) | ~self._is_time[rows.time]
        if keep.all() and not self._is_part_week.any():
            return periods, rows  # without a copy
        periods, rows = periods[keep], rows[keep]
        parts = self._is_part_week[rows.time]
        if not parts.any():
            return periods, rows
        # The days of a week that New Year cut off are added to it. Where weeks begin anew, they belong to none.
        for part in np.flatnonzero(parts & (is_flow and not self._calendar.frequency.from_new_year)):
            for column in (rows.value, rows.cost, rows.denominator):
                column[(periods == periods[part]) & ~parts] += column[part]
        return periods[~parts], rows[~parts]

    def require_times(self, name: str, rows: SeriesRows) -> None:
        """Refuses a series with a row at a time that does not exist."""
        if (wrong := rows.time[~self._is_time[rows.time]]).size:
            raise InputError(
                f"The series {name!r} has a row at {str(self._time_cells[wrong[0]])[:40]!r}, which is no time in "
                f"{self._source.timezone}. Mend the row; or, if the column is in UTC, store it with its offset."
            )
