"""Reads a source once for all its campaigns, and cuts out each one's rows."""

import datetime as dt
from collections.abc import Mapping, Sequence
from contextlib import suppress

import numpy as np
import pandas as pd
import sqlalchemy as sa

from impact_ops.config.campaign import Treatment, Where, first_instant
from impact_ops.config.source import Source
from impact_ops.errors import InputError
from impact_ops.models.data.frequency import label
from impact_ops.models.data.grid import MOST_CELLS, MOST_CONTROLS
from impact_ops.warehouse.sources.conversion import to_times
from impact_ops.warehouse.sources.extract import Extract
from impact_ops.warehouse.sources.groups import Groups
from impact_ops.warehouse.sources.periods import Calendar
from impact_ops.warehouse.sources.reader import SourceReader, Span
from impact_ops.warehouse.sources.rows import SeriesRows
from impact_ops.warehouse.sources.selection import Choice, Selector
from impact_ops.warehouse.sources.window import Request, Window

_NO_PERIOD = np.iinfo(np.int64).min
# For this long after it has settled, a period may still be loading. A longer time catches slower loads, and holds back
# more real drops.
_LOADING_DAYS = 3
_NO_ROWS = SeriesRows(np.empty(0, np.int32), np.empty(0), np.empty(0), np.empty(0, np.int32))


class SourcePull:
    """The rows of one source for all requested campaigns. The constructor runs every query.

    A fault of the source raises in the constructor. A fault of one campaign raises in its call of `extract`.
    """

    def __init__(
        self,
        connection: sa.Connection,
        name: str,
        source: Source,
        requests: Sequence[Request],
        treatments: Mapping[str, Treatment],
    ) -> None:
        reader = SourceReader(connection, name, source)
        self.name, self.source, self.earliest = name, source, reader.earliest
        if not requests:
            return
        until = max(request.until for request in requests)
        recent = pd.DatetimeIndex([]) if source.frequency else reader.recent_times(until)
        self._calendar = Calendar.of(source, reader.earliest, recent)
        if reader.has_offsets:
            self._require_zone()
        windows = []
        for request in requests:
            with suppress(InputError):
                windows.append((request, self._window(request)))
        if not windows:
            return
        spans = [self._span(request, window) for request, window in windows]
        span = min(since for since, _ in spans), max(until for _, until in spans)
        chosen = [other.treated for other in treatments.values()]
        chosen += [one for request in requests for one in (request.campaign.treated, request.campaign.controls)]  # type: ignore[misc]
        members = reader.members({one for one in chosen if isinstance(one, Where)}, span)
        self._selector = Selector(name, reader.series(span), members, treatments)
        wanted: set[str] = set()
        for request, window in windows:
            with suppress(InputError):
                choice = self._choose(request, window)
                wanted.update(choice.treated, choice.controls)
        grouped = {(one.campaign.transfer.group, own) for (one, _), own in zip(windows, spans, strict=True)}
        self._groups = {(column, own): Groups(reader, column, own) for column, own in grouped if column}
        self._rows = reader.read(sorted(wanted), span) if wanted else {}
        self._unreadable, self._time_cells = reader.unreadable, reader.time_cells
        self._place_in_periods()

    def extract(self, request: Request) -> Extract:
        """Returns one campaign's rows, without a further query."""
        window = self._window(request)
        choice = self._choose(request, window)
        cuts = {name: self._cut(name, window) for name in (*choice.treated, *choice.controls)}
        # A pattern also matches series that only another campaign's window holds, and these would void the sum.
        treated = [name for name in choice.treated if name in choice.listed or len(cuts[name][0])] or [*choice.treated]
        # A series that appears during the campaign must not join the controls: earlier signals would change.
        controls = [name for name in choice.controls if name in choice.listed or _has_history(*cuts[name], window)]
        parts = [cuts[name] for name in (*treated, *controls)]
        for name, (_, rows) in zip((*treated, *controls), parts, strict=True):
            self._require_times(name, rows)
        counts = [len(periods) for periods, _ in parts]
        series = np.repeat(np.arange(len(parts), dtype=np.int32), counts)
        has_cost = series < (len(treated) if self.source.series else 1)  # a wide table has one cost for all
        unreadable, codes = pd.factorize(np.concatenate([rows.unreadable for _, rows in parts]))
        texts = pd.Categorical([self._unreadable[code] or None for code in codes] or [""])
        frame = pd.DataFrame(
            {
                "period": (np.concatenate([periods for periods, _ in parts]) - window.first).astype(np.int32),
                "series": series,
                "value": np.concatenate([rows.value for _, rows in parts]),
                "cost": np.where(has_cost, np.concatenate([rows.cost for _, rows in parts]), np.nan),
                "unreadable": texts.take(unreadable),
            },
            copy=False,
        )
        column = request.campaign.transfer.group
        return Extract(
            rows=frame,
            times=self._calendar.labels(window.first, window.due),
            treated=treated,
            controls=controls,
            pre_end=window.pre_end - window.first,
            start=window.start - window.first,
            end=None if window.end is None else self._calendar.label(window.end),
            overdue=window.horizon - window.due,
            is_recent=self._is_recent(request, window),
            like_periods=self._calendar.like_periods,
            affected=choice.affected,
            groups=self._groups[column, self._span(request, window)].of([*treated, *controls]) if column else {},
        )

    def _is_recent(self, request: Request, window: Window) -> bool:
        """Returns whether the period that is due ended so lately that its load may still be running."""
        settled = self._calendar.close(window.due + self.source.settle).tz_localize(None)
        return (request.until - settled).days < max(_LOADING_DAYS, (self._calendar.frequency.days or 1) / 3)

    def _require_zone(self) -> None:
        """Refuses times with offsets whose day depends on a timezone that the source does not set.

        Midnight in Tokyo is the day before in UTC: guessing the zone would move every row.
        """
        is_settled = self._calendar.is_subdaily or self.source.aggregate or "timezone" in self.source.model_fields_set
        if not is_settled and self.earliest != self.earliest.normalize():
            raise InputError(
                f"sources.{self.name}: times such as {label(self.earliest)} UTC fall on different days in different "
                "places. Set the source's timezone to the one whose days they stand for."
            )

    def _window(self, request: Request) -> Window:
        if first_instant(request.campaign.start) <= self.earliest.tz_localize(None):
            raise InputError(
                f"The campaign starts on {request.campaign.start}, but the data of the source {self.name!r} begin on "
                f"{label(self.earliest)}, so there is no history to learn from. Correct start, or load earlier data."
            )
        # Finer rows that begin in the middle of a week or month give only a part of its total.
        place = self._calendar.ceiling if self.source.aggregate else self._calendar.floor
        begins = self.earliest if self._calendar.is_subdaily else self.earliest.tz_localize(None).normalize()
        return Window.of(request, self.source, self._calendar).since(place(begins))

    def _span(self, request: Request, window: Window) -> Span:
        """Returns the range of times to query for the window."""
        since, until = self._calendar.label(window.first), self._calendar.close(window.due)
        if self._calendar.frequency.unit == "month":  # a month's row may bear any of its days
            since = since.replace(day=1)
        return since.tz_localize(None), min(until.tz_localize(None), request.until)

    def _choose(self, request: Request, window: Window) -> Choice:
        since: dt.datetime = self._calendar.label(window.first).tz_localize(None)
        choice = self._selector.choose(request.campaign, since)
        if len(choice.controls) > MOST_CONTROLS:
            raise InputError(
                f"controls: there are {len(choice.controls):,}; the limit is {MOST_CONTROLS:,}. Name fewer of them."
            )
        periods, series = window.due + 1 - window.first, len(choice.treated) + len(choice.controls)
        if periods * series > MOST_CELLS:
            raise InputError(
                f"The campaign has {periods:,} periods of {series:,} series; the limit is {MOST_CELLS:,} values. Name "
                "fewer controls, or set a later pre_start."
            )
        return choice

    def _place_in_periods(self) -> None:
        """Finds the period of each distinct time, twice: an hour is ambiguous when the clocks go back."""
        count, self._periods = len(self._time_cells), []
        for repeated in (False, True):
            times = to_times(self._time_cells, self.source.timezone, np.full(count, repeated))
            self._is_time = ~times.isna()
            keep = self._is_time.copy()
            if self.source.frequency == "weekdays" and not self.source.aggregate:
                keep &= times.day_of_week < 5
            periods = np.full(count, _NO_PERIOD)
            periods[keep] = self._calendar.positions(times[keep])
            self._periods.append(periods)
        self._is_ambiguous = self._periods[0] != self._periods[1]

    def _cut(self, name: str, window: Window) -> tuple[np.ndarray, SeriesRows]:
        """Returns the periods and rows of one series in the window. Rows with an invalid time stay, to be reported."""
        rows = self._rows.get(name, _NO_ROWS)
        periods = self._periods[0][rows.time]
        if (twice := np.flatnonzero(self._is_ambiguous[rows.time])).size:
            again = twice[pd.Index(rows.time[twice]).duplicated()]
            periods[again] = self._periods[1][rows.time[again]]
        keep = (periods >= window.first) & (periods <= window.due) | ~self._is_time[rows.time]
        return periods[keep], SeriesRows(rows.time[keep], rows.value[keep], rows.cost[keep], rows.unreadable[keep])

    def _require_times(self, name: str, rows: SeriesRows) -> None:
        if (wrong := rows.time[~self._is_time[rows.time]]).size:
            raise InputError(
                f"The series {name!r} has a row at {str(self._time_cells[wrong[0]])[:40]!r}, which is no time in "
                f"{self.source.timezone}. Mend the row; or, if the column is in UTC, store it with its offset."
            )


def _has_history(periods: np.ndarray, rows: SeriesRows, window: Window) -> bool:
    """Returns whether the series has a number in the pre-period, which a wide table's text column has not."""
    return bool(np.any((periods <= window.pre_end) & ~np.isnan(rows.value)))
