"""Which periods of which series a campaign must leave out before any look at their values."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from impact_ops.config.campaign import Campaign
from impact_ops.config.exclusions import ExcludedPeriod
from impact_ops.config.moments import first_instant, last_instant
from impact_ops.models.data.study import LATER_START
from impact_ops.warehouse.sources.extract import LeftOut
from impact_ops.warehouse.sources.periods import Calendar
from impact_ops.warehouse.sources.selection import Selector
from impact_ops.warehouse.sources.window import Window
from impact_ops.warehouse.treatments import TreatedPeriod

_NO_END = dt.datetime(2199, 1, 1)


class KnownEvents:
    """The ledger and the exclusions in terms of one source's series and periods."""

    def __init__(self, calendar: Calendar, selector: Selector, ledger: Sequence[TreatedPeriod]) -> None:
        self._calendar, self._selector, self._touched = calendar, selector, cache(calendar.touched)
        self._by_series = defaultdict(list)
        for period in ledger:
            for name in selector.matching((period.series,)):
                self._by_series[name].append(period)

    def treatments(
        self, campaign: Campaign, window: Window, treated: Sequence[str], controls: Sequence[str]
    ) -> tuple[list[LeftOut], dict[str, list[str]]]:
        """Returns what other campaigns treated; and, by campaign, the series that it treats together with this one."""
        left_out, overlaps = [], defaultdict(list)
        for name, is_own in (*((name, True) for name in treated), *((name, False) for name in controls)):
            for other in self._by_series.get(name, ()):
                if other.experiment_id == campaign.experiment_id and not other.id_reused:
                    continue
                first, last = self._touched(other.starts_at, other.last_instant or _NO_END)
                if is_own and not other.is_listed and other.starts_at == _own_start(campaign, name, self._selector):
                    continue  # it is this campaign under an earlier id
                if is_own and first <= window.due and last >= window.start:
                    overlaps[other.experiment_id].append(name)
                last = min(last, window.start - 1) if is_own else last
                left_out += _within(window, [name], first, last, f"treated by {other.campaign_id}")
        return left_out, dict(overlaps)

    def later_starts(self, campaign: Campaign, window: Window, treated: Sequence[str]) -> Iterator[LeftOut]:
        for name, start in campaign.starts.items():
            own = self._selector.matching((name,)).intersection(treated)
            yield from _within(window, own, window.start, self._calendar.ceiling(first_instant(start)) - 1, LATER_START)

    def exclusions(
        self, entries: Iterable[ExcludedPeriod], window: Window, names: Sequence[str]
    ) -> tuple[list[LeftOut], list[str]]:
        """Returns what the entries leave out, and the names in those within the window that are no series."""
        left_out, unknown = [], []
        for entry in entries:
            first, last = self._touched(first_instant(entry.start), last_instant(entry.end or entry.start))
            if first <= window.due and last >= window.first:
                series = sorted(self._selector.matching(entry.series).intersection(names)) if entry.series else [None]
                left_out += _within(window, series, first, last, entry.reason)
                unknown += [name for name in entry.series if not self._selector.matching((name,))]
        return left_out, unknown


def _own_start(campaign: Campaign, name: str, selector: Selector) -> dt.datetime:
    later = (start for written, start in campaign.starts.items() if name in selector.matching((written,)))
    return first_instant(next(later, campaign.start))


def _within(window: Window, series: Iterable[str | None], first: int, last: int, reason: str) -> list[LeftOut]:
    """Returns the part that lies in the window, with its periods counted from the window's first."""
    first, last = max(first, window.first) - window.first, min(last, window.due) - window.first
    return [LeftOut(name, first, last, reason) for name in series] if first <= last else []
