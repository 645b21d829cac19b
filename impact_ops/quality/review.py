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
_GROUP_CAMPAIGNS = 200  # Larger groups spread the fixed cost of a validation over more campaigns, and take more memory.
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
    """A campaign's checks and its validated input.

    There is no snapshot if the campaign is refused, or if none of its own periods has arrived yet.
    """

    checks: list[Check]
    snapshot: Snapshot | None = None

    def failed(self, severity: Severity) -> list[Check]:
        return [check for check in self.checks if check.severity == severity and not check.passed]

    def explanation(self, severity: Severity) -> str:
        return " ".join(check.message for check in self.failed(severity))


def in_groups(work: Iterable[tuple[_Owner, Extract]]) -> Iterator[list[tuple[_Owner, Extract]]]:
    """Yields the extracts in groups that are small enough to hold in memory and `review` at once."""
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
    """Returns a review of each extract. No extract affects the review of another."""
    rows = [extract.rows.assign(key=cell_keys(extract)) for extract in extracts]
    of_rows = suites.check_rows(rows, unique=source.aggregate is None)
    tables = {at: SeriesTable.of(extracts[at], source) for at, passes in enumerate(of_rows) if all(passes.values())}
    profiles = [table.profile for table in tables.values()]
    of_periods = dict(zip(tables, suites.check_profiles(profiles, source.checks), strict=True))
    reviews = []
    for at, extract in enumerate(extracts):
        checks = _checks(of_rows[at], "error", partial(check_messages.of_rows, extract=extract))
        reviews.append(
            _review_periods(extract, tables[at], source, of_periods[at], checks) if at in tables else Review(checks)
        )
    return reviews


def _review_periods(
    extract: Extract, table: SeriesTable, source: Source, passes: suites.Passes, checks: list[Check]
) -> Review:
    """Returns the review of a campaign whose rows passed, after adding the checks on its periods to `checks`."""
    texts = check_messages.PeriodMessages(extract, table, source.checks)
    if not table.stop:
        passes = {"history": False}
    if not passes["history"]:
        passes.pop("variation", None)  # it would only say the same again
    checks += _checks(passes, "error", lambda check: getattr(texts, check)())
    if not all(passes.values()):
        return Review(checks)

    load = _complete_load(extract, table, source)
    stop = table.stop - (not load.passed)
    while np.isnan(table.response[stop - 1]):
        stop -= 1
    checks += [load, *_checks(_warnings(extract, table, stop), "warning", lambda check: getattr(texts, check)())]
    if stop <= extract.start:
        return Review(checks)
    # A last period that is later than a feed may be is a gap. Waiting on would leave the campaign open for good.
    is_over = extract.overdue > source.checks.max_delay
    return Review(checks, _snapshot(extract, table, len(extract.times) if is_over else stop))


def _checks(passes: Mapping[str, bool], severity: Severity, failure_message: Callable[[str], str]) -> list[Check]:
    return [
        Check(name, severity, bool(passes[name]), passed_message if passes[name] else failure_message(name))
        for name, passed_message in check_messages.PASSED.items()
        if name in passes
    ]


def _complete_load(extract: Extract, table: SeriesTable, source: Source) -> Check:
    """Returns the check that the newest period is fully loaded."""
    # A campaign's last period has no successor to vouch for it, so it waits only as long as a late feed may.
    may_wait = source.checks.hold_incomplete and extract.is_recent and extract.overdue <= source.checks.max_delay
    sign = sign_of_partial_load(table, extract.like_periods) if may_wait else None
    if sign is None:
        return Check("complete_load", "warning", True, check_messages.PASSED["complete_load"])
    message = (
        f"{label(extract.times[table.stop - 1])} looks only partly loaded: {sign}. It is left out until a later period "
        "arrives. If it is complete, set checks: {hold_incomplete: false} on the source."
    )
    return Check("complete_load", "warning", False, message)


def _warnings(extract: Extract, table: SeriesTable, stop: int) -> dict[str, bool]:
    """Returns whether each check that only warns has passed, over the periods before `stop`."""
    during = table.response[extract.start : stop]
    return {
        "up_to_date": table.stop == len(extract.times),
        "response_gaps": not np.isnan(table.response[table.first : stop]).any(),
        "control_gaps": not np.isnan(table.values[table.first : stop, table.treated :]).any(),
        "untreated_controls": not extract.affected,
        "live_feed": not len(during) or bool(np.nan_to_num(during).any()),
    }


def _snapshot(extract: Extract, table: SeriesTable, stop: int) -> Snapshot:
    kept = slice(table.first, stop)
    return Snapshot(
        pd.DataFrame(table.values[kept], extract.times[kept], extract.names),
        pd.DataFrame(table.costs[kept], extract.times[kept], extract.treated),
        pre_end=extract.times[extract.pre_end],
        start=extract.times[extract.start],
        end=extract.end,
        groups=extract.groups,
    )
