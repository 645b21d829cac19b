"""Runs all the checks on campaigns' rows."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeVar

import numpy as np
import pandas as pd

from impact_ops.config.source import Source
from impact_ops.models.data.frequency import label
from impact_ops.quality import check_messages, suites
from impact_ops.quality.completeness import sign_of_partial_load
from impact_ops.quality.series_table import SeriesTable, cell_keys
from impact_ops.warehouse.sources.extract import Extract
from impact_ops.warehouse.store.snapshots import Snapshot

Severity = Literal["error", "warning"]
_Owner = TypeVar("_Owner")
_GROUP_CAMPAIGNS = 200
_GROUP_CELLS = 2_000_000


@dataclass(frozen=True)
class Check:
    """A row of impact_checks. A failed error refuses the campaign; a failed warning is only recorded."""

    check: str
    severity: Severity
    passed: bool
    message: str


@dataclass(frozen=True)
class Review:
    """There is no snapshot if the campaign is refused, or if none of its own periods has arrived yet."""

    checks: list[Check]
    snapshot: Snapshot | None = None

    def failed(self, severity: Severity) -> list[Check]:
        return [check for check in self.checks if check.severity == severity and not check.passed]

    def explanation(self, severity: Severity) -> str:
        return " ".join(check.message for check in self.failed(severity))


def in_groups(work: Iterable[tuple[_Owner, Extract]]) -> Iterator[list[tuple[_Owner, Extract]]]:
    """As many as are cheap to hold, and to `review`, at once."""
    group, cells = [], 0
    for owner, extract in work:
        group.append((owner, extract))
        cells += max(len(extract.rows), len(extract.times) * len(extract.names))
        if len(group) == _GROUP_CAMPAIGNS or cells >= _GROUP_CELLS:
            yield group
            group, cells = [], 0
    if group:
        yield group


def review(extracts: Sequence[Extract], source: Source) -> list[Review]:
    """A review of each extract, which depends on no other."""
    rows = [extract.rows.assign(key=cell_keys(extract)) for extract in extracts]
    of_rows = suites.check_rows(rows, unique=source.aggregate is None)
    panels = {at: SeriesTable.of(extracts[at], source) for at, passes in enumerate(of_rows) if all(passes.values())}
    profiles = [panel.profile for panel in panels.values()]
    of_periods = dict(zip(panels, suites.check_profiles(profiles, source.checks), strict=True))
    reviews = []
    for at, extract in enumerate(extracts):
        checks = _checks(of_rows[at], "error", partial(check_messages.of_rows, extract=extract))
        reviews.append(
            _periods(extract, panels[at], source, of_periods[at], checks) if at in panels else Review(checks)
        )
    return reviews


def _periods(
    extract: Extract, panel: SeriesTable, source: Source, passes: suites.Passes, checks: list[Check]
) -> Review:
    words = check_messages.PeriodMessages(extract, panel, source.checks)
    if not panel.stop:
        passes = {"history": False}
    if not passes["history"]:
        passes.pop("variation", None)  # it would only say the same again
    checks += _checks(passes, "error", lambda check: getattr(words, check)())
    if not all(passes.values()):
        return Review(checks)

    load = _complete_load(extract, panel, source)
    stop = panel.stop - (not load.passed)
    while np.isnan(panel.response[stop - 1]):
        stop -= 1
    checks += [load, *_checks(_advisories(extract, panel, stop), "warning", lambda check: getattr(words, check)())]
    if stop <= extract.start:
        return Review(checks)
    # A last period that is later than a feed may be is a gap. Waiting on would leave the campaign open for good.
    is_over = extract.overdue > source.checks.max_delay
    return Review(checks, _snapshot(extract, panel, len(extract.times) if is_over else stop))


def _checks(passes: Mapping[str, bool], severity: Severity, complain: Callable[[str], str]) -> list[Check]:
    return [
        Check(name, severity, bool(passes[name]), fine if passes[name] else complain(name))
        for name, fine in check_messages.PASSED.items()
        if name in passes
    ]


def _complete_load(extract: Extract, panel: SeriesTable, source: Source) -> Check:
    # A campaign's last period has no successor to vouch for it, so it waits only as long as a late feed may.
    may_wait = source.checks.hold_incomplete and extract.is_recent and extract.overdue <= source.checks.max_delay
    sign = sign_of_partial_load(panel, extract.like_periods) if may_wait else None
    if sign is None:
        return Check("complete_load", "warning", True, check_messages.PASSED["complete_load"])
    message = (
        f"{label(extract.times[panel.stop - 1])} looks only partly loaded: {sign}. It is left out until a later period "
        "arrives. If it is complete, set checks: {hold_incomplete: false} on the source."
    )
    return Check("complete_load", "warning", False, message)


def _advisories(extract: Extract, panel: SeriesTable, stop: int) -> dict[str, bool]:
    during = panel.response[extract.start : stop]
    return {
        "up_to_date": panel.stop == len(extract.times),
        "response_gaps": not np.isnan(panel.response[panel.first : stop]).any(),
        "control_gaps": not np.isnan(panel.values[panel.first : stop, panel.treated :]).any(),
        "untreated_controls": not extract.affected,
        "live_feed": not len(during) or bool(np.nan_to_num(during).any()),
    }


def _snapshot(extract: Extract, panel: SeriesTable, stop: int) -> Snapshot:
    kept = slice(panel.first, stop)
    return Snapshot(
        pd.DataFrame(panel.values[kept], extract.times[kept], extract.names),
        pd.DataFrame(panel.costs[kept], extract.times[kept], extract.treated),
        pre_end=extract.times[extract.pre_end],
        start=extract.times[extract.start],
        end=extract.end,
        groups=extract.groups,
    )
