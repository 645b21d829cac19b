"""Reads a source once for all its campaigns, and cuts out each one's rows."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

from impact_ops.config.moments import first_instant, last_instant
from impact_ops.config.series import Where
from impact_ops.config.source import Source
from impact_ops.errors import InputError, suggestion
from impact_ops.models.data.frequency import label
from impact_ops.models.data.grid import MOST_CELLS, MOST_CONTROLS
from impact_ops.warehouse.sources.exclusions_table import NO_EXCLUSIONS, TableExclusions
from impact_ops.warehouse.sources.extract import Extract, LeftOut, covered_cells
from impact_ops.warehouse.sources.groups import Groups
from impact_ops.warehouse.sources.left_out import KnownEvents
from impact_ops.warehouse.sources.periods import Calendar
from impact_ops.warehouse.sources.placement import Placement
from impact_ops.warehouse.sources.reader import SourceReader, Span
from impact_ops.warehouse.sources.rows import SeriesRows
from impact_ops.warehouse.sources.selection import Choice, Selector
from impact_ops.warehouse.sources.window import Request, Window
from impact_ops.warehouse.treatments import TreatedPeriod

_EPOCH = dt.date(1970, 1, 1).toordinal()
# For this long after it has settled, a period may still be loading. A longer time catches slower loads, and holds back
# more real drops.
_LOADING_DAYS = 3
_NO_ROWS = SeriesRows(np.empty(0, np.int32), np.empty(0), np.empty(0), np.empty(0), np.empty(0, np.int32))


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
        ledger: Sequence[TreatedPeriod],
        excluded: TableExclusions = NO_EXCLUSIONS,
    ) -> None:
        reader = SourceReader(connection, name, source)
        self.name, self.source, self.earliest = name, source, reader.earliest
        self._ledger, self._excluded = ledger, excluded
        self._cut_for: tuple[int, int, bool] | None = None
        self._cut: dict[str, tuple[np.ndarray, SeriesRows]] = {}
        if not requests:
            return
        until = max(request.until for request in requests)
        is_given = source.frequency and (source.frequency != "weekly" or source.aggregate)
        recent = pd.DatetimeIndex([]) if is_given else reader.recent_times(until)
        self._calendar = Calendar.of(source, reader.earliest, recent)
        if reader.has_offsets:
            self._require_zone()
        windows = []
        for request in map(self._as_guardrail, requests):
            with suppress(InputError):
                windows.append((request, self._window(request)))
        if not windows:
            return
        spans = [self._span(request, window) for request, window in windows]
        span = min(since for since, _ in spans), max(until for _, until in spans)
        campaigns = [request.campaign for request, _ in windows]
        chosen = [one for own in campaigns for one in (own.treated, own.controls, own.buffer, *own.cells.values())]
        members = reader.members({one for one in chosen if isinstance(one, Where)}, span)
        self._selector = Selector(name, reader.series(span), members)
        self._events = KnownEvents(self._calendar, self._selector, ledger)
        wanted: set[str] = set()
        for request, window in windows:
            with suppress(InputError):
                choice = self._choose(request, window)
                wanted.update(choice.treated, choice.controls)
        grouped = {(one.campaign.transfer.group, own) for (one, _), own in zip(windows, spans, strict=True)}
        self._groups = {(column, own): Groups(reader, column, own) for column, own in grouped if column}
        self._rows = reader.read(sorted(wanted), span) if wanted else {}
        self._unreadable, self._placement = reader.unreadable, Placement(reader.time_cells, source, self._calendar)

    def extract(self, request: Request) -> Extract:
        """Returns one campaign's rows, without a further query."""
        request = self._as_guardrail(request)
        campaign, window = request.campaign, self._window(request)
        choice, is_flow = self._choose(request, window), campaign.metric == "flow"
        chosen = *choice.treated, *choice.controls
        cuts = self._cuts(chosen, window, is_flow)
        # A pattern also matches series that only another campaign's window holds, and these would void the sum.
        present = [name for name in choice.treated if name in choice.listed or len(cuts[name][0])] or [*choice.treated]
        # A store that opens shortly before or during the campaign has no baseline, and would pass for a lift.
        history = {name: _history_length(*cuts[name], window) for name in present}
        fewest = min(self.source.checks.min_history, max(history.values(), default=0) / 2)
        treated = [name for name in present if name in choice.listed or history[name] >= fewest]
        # A series that appears during the campaign must not join the controls: earlier signals would change.
        controls = [name for name in choice.controls if name in choice.listed or _has_history(*cuts[name], window)]
        names = [*treated, *controls]
        for name in names:
            self._placement.require_times(name, cuts[name][1])

        by_others, overlaps = self._events.treatments(campaign, window, treated, controls)
        own, unknown = self._events.exclusions(campaign.exclude, window, names)
        if unknown and not (campaign.part and campaign.part.guards):
            raise InputError(f"exclude: there is no series {unknown[0]!r}. {suggestion(unknown[0], names)}")
        entries = [*self.source.exclude, *self._excluded.of(campaign)]
        shared, unknown = self._events.exclusions(entries, window, names)
        left_out = [*by_others, *own, *shared, *self._events.later_starts(campaign, window, treated)]
        last = window.due - window.first
        used = set(names)
        too_new = [name for name, (_, rows) in cuts.items() if name not in used and not np.isnan(rows.value).all()]
        left_out += [LeftOut(name, 0, last, "no history") for name in too_new]
        left_out += [LeftOut(name, 0, last, "buffer") for name in choice.buffer]
        column, calendar, first_day = campaign.transfer.group, self._calendar, self._day(window.first)
        sums_days = self.source.aggregate and (calendar.frequency.days or 0) >= 7 and not calendar.frequency.month_end
        return Extract(
            rows=self._rows_of(names, cuts, left_out, window),
            times=calendar.labels(window.first, window.due),
            treated=treated,
            controls=controls,
            pre_end=window.pre_end - window.first,
            start=window.start - window.first,
            end=None if window.end is None else calendar.label(window.end),
            overdue=window.horizon - window.due,
            is_recent=self._is_recent(request, window),
            like_periods=calendar.like_periods,
            affected={
                one.series: one.reason
                for one in by_others
                if one.series and one.series in choice.listed and one.series not in treated
            },
            groups=self._groups[column, self._span(request, window)].of(names) if column else {},
            cooldown=campaign.cooldown,
            left_out=left_out,
            overlaps=overlaps,
            unknown_series=unknown,
            season=calendar.frequency.season,
            period_days=calendar.frequency.days or 1,
            days=[self._day(at) - first_day for at in range(window.first, window.due + 2)] if sums_days else [],
        )

    def _cuts(self, names: Sequence[str], window: Window, is_flow: bool) -> dict[str, tuple[np.ndarray, SeriesRows]]:
        """Returns each series' periods and rows in the window. They are kept for the next campaign with that window."""
        if self._cut_for != (window.first, window.due, is_flow):
            self._cut_for, self._cut = (window.first, window.due, is_flow), {}
        for name in names:
            if name not in self._cut:
                self._cut[name] = self._placement.cut(self._rows.get(name, _NO_ROWS), window, is_flow)
        return {name: self._cut[name] for name in names}

    def _rows_of(
        self, names: list[str], cuts: dict[str, tuple[np.ndarray, SeriesRows]], left_out: list[LeftOut], window: Window
    ) -> pd.DataFrame:
        """Returns the series' rows, without those that are left out: what is wrong with them then does no harm."""
        parts = [cuts[name][1] for name in names]
        periods = (np.concatenate([cuts[name][0] for name in names]) - window.first).astype(np.int32)
        series = np.repeat(np.arange(len(parts), dtype=np.int32), [len(rows.time) for rows in parts])
        columns = {name: np.concatenate([getattr(rows, name) for rows in parts]) for name in vars(_NO_ROWS)}
        unreadable, codes = pd.factorize(columns.pop("unreadable"))
        texts = pd.Categorical([self._unreadable[code] or None for code in codes] or [""])
        if not self.source.series:  # a wide table has one cost for all
            columns["cost"] = np.where(series == 0, columns["cost"], np.nan)
        instants = columns.pop("time")
        days = (self._placement.days[instants] - self._day(window.first)).astype(np.int32)
        placed = {"period": periods, "series": series, "instant": instants, "day": days}
        frame = pd.DataFrame({**placed, **columns, "unreadable": texts.take(unreadable)}, copy=False)
        dropped = covered_cells(left_out, window.due + 1 - window.first, names)[periods, series]
        return frame[~dropped].reset_index(drop=True) if dropped.any() else frame

    def _day(self, position: int) -> int:
        """Returns the day on which a period begins, counted from 1970."""
        return self._calendar.label(position).toordinal() - _EPOCH

    def _as_guardrail(self, request: Request) -> Request:
        """Returns a further metric's request with the series and the cooldown that its main metric has in the ledger.

        Its own source may lack the column that chose the series, and may have periods of another length.
        """
        campaign = request.campaign
        if not (campaign.part and campaign.part.guards):
            return request
        by_campaign = defaultdict(list)
        for period in self._ledger:
            if period.experiment_id == campaign.experiment_id and not period.id_reused:
                by_campaign[period.campaign_id].append(period)
        update: dict[str, Any] = {}
        if main := by_campaign[campaign.part.guards]:
            if isinstance(campaign.treated, Where):
                update["treated"] = tuple(period.series for period in main)
            if campaign.end and (last := main[0].last_instant):
                update["cooldown"] = self._calendar.floor(last) - self._calendar.floor(last_instant(campaign.end))
        cells = {name: by_campaign[f"{campaign.experiment_id}:{name}"] for name in campaign.cells}
        update["cells"] = campaign.cells | {
            name: tuple(one.series for one in own) for name, own in cells.items() if own
        }
        return replace(request, campaign=campaign.model_copy(update=update))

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
        choice = self._selector.choose(request.campaign)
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


def _has_history(periods: np.ndarray, rows: SeriesRows, window: Window) -> bool:
    """Returns whether the series has a number in the pre-period, which a wide table's text column has not."""
    return bool(np.any((periods <= window.pre_end) & ~np.isnan(rows.value)))


def _history_length(periods: np.ndarray, rows: SeriesRows, window: Window) -> int:
    """Returns the length of the series' history: the periods from its first value other than zero to the start."""
    return int(window.pre_end + 1 - periods[np.nan_to_num(rows.value) != 0].min(initial=window.pre_end + 1))
