"""Runs all the checks on campaigns' rows."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, TypeVar

import numpy as np
import pandas as pd

from impact_ops.config.source import Source
from impact_ops.models.data.exclusions import Exclusion, describe, left_out
from impact_ops.models.data.frequency import label
from impact_ops.models.settings.analysis import Valuation
from impact_ops.quality import check_messages, suites
from impact_ops.quality.completeness import sign_of_partial_load
from impact_ops.quality.feed_faults import find_feed_faults
from impact_ops.quality.finer_rows import awaits_last_days
from impact_ops.quality.series_table import SeriesTable, cell_keys
from impact_ops.warehouse.sources.extract import Extract
from impact_ops.warehouse.store.snapshots import Snapshot

Severity = Literal["error", "warning"]
_Owner = TypeVar("_Owner")
_GROUP_CAMPAIGNS = 200  # Larger groups spread the fixed cost of a validation over more campaigns, and take more memory.
_GROUP_CELLS = 1_000_000


@dataclass(frozen=True)
class Check:
    """A row of impact_checks. A failed error refuses the campaign; a failed warning is only recorded."""

    check: str
    severity: Severity
    passed: bool
    message: str
    spans: Sequence[tuple[str, str]] = ()  # the stretches of a fault that call for an alert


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
    of_rows = suites.check_rows(list(map(_checked_columns, extracts)), unique=source.aggregate is None)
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


def _checked_columns(extract: Extract) -> suites.Rows:
    rows = extract.rows
    # A denominator that is out of range fails as its value would.
    is_wild = np.abs(rows["denominator"].to_numpy()) > suites.LARGEST_VALUE
    return {
        "key": cell_keys(extract),
        "value": np.where(is_wild, np.inf, rows["value"].to_numpy()),
        "cost": rows["cost"].to_numpy(),
        "unreadable": np.where(rows["unreadable"].notna().to_numpy(), 1.0, np.nan),
    }


def _review_periods(
    extract: Extract, table: SeriesTable, source: Source, passes: suites.Passes, checks: list[Check]
) -> Review:
    """Returns the review of a campaign whose rows passed, after adding the checks on its periods to `checks`."""
    texts = check_messages.PeriodMessages(extract, table, source.checks)
    if np.isnan(table.response).all():
        passes = {"history": False}
    if not passes["history"]:
        passes.pop("variation", None)  # it would only say the same again
    checks += _checks(passes, "error", lambda check: getattr(texts, check)())
    if not all(passes.values()):
        return Review(checks)

    load = _complete_load(extract, table, source)
    stop = table.stop - (not load.passed)
    while table.absent[stop - 1, : table.treated].any():
        stop -= 1
    checks += [load, *_checks(_warnings(extract, table, stop), "warning", lambda check: getattr(texts, check)())]
    if stop <= extract.start:
        return Review(checks)
    faults = find_feed_faults(extract, table, source, stop)
    exclusions = [*_known_exclusions(extract), *faults.exclusions]
    own = left_out(exclusions, extract.times[extract.start : stop], extract.treated)
    is_usable = (~own.all(axis=1) & ~table.absent[extract.start : stop, : table.treated].any(axis=1)).any()
    # With nothing left of the campaign, a fault refuses it. Otherwise the estimate stands on the rest.
    severity: Severity = "error" if faults.spans and not is_usable else "warning"
    message = faults.message or check_messages.PASSED["feed_faults"]
    checks.append(Check("feed_faults", severity, faults.message is None, message, faults.spans))
    if not is_usable:
        during = [one for one in exclusions if one.ends_at >= extract.times[extract.start]]
        return Review([*checks, Check("left_out", "warning", False, f"Left out: {describe(during)}.")])
    # A last period that is later than a feed may be is a gap. Waiting on would leave the campaign open for good.
    is_over = extract.overdue > source.checks.max_delay
    return Review(checks, _snapshot(extract, table, source, exclusions, len(extract.times) if is_over else stop))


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
    if sign is None and may_wait and awaits_last_days(extract, table):
        sign = "its last day has no rows yet"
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
        "response_gaps": not table.absent[table.first : stop, : table.treated].any(),
        "control_gaps": not table.absent[table.first : stop, table.treated :].any(),
        "untreated_controls": not extract.affected,
        "known_exclusions": not extract.unknown_series,
        "live_feed": bool(np.isnan(during).all() or np.nan_to_num(during).any()),
    }


def _known_exclusions(extract: Extract) -> list[Exclusion]:
    times = extract.times
    return [Exclusion(series, times[first], times[last], reason) for series, first, last, reason in extract.left_out]


def _snapshot(extract: Extract, table: SeriesTable, source: Source, exclusions: list[Exclusion], stop: int) -> Snapshot:
    times = extract.times[table.first : stop]

    names, treated, controls = pd.Index(extract.names), slice(table.treated), slice(table.treated, None)

    def frame(values: np.ndarray, series: slice = slice(None)) -> pd.DataFrame:
        return pd.DataFrame(values[table.first : stop, series], times, names[series])

    controls_spend = not np.isnan(table.costs[table.first : stop, controls]).all()
    return Snapshot(
        frame(table.values),
        frame(table.costs, treated),
        pre_end=extract.times[extract.pre_end],
        start=extract.times[extract.start],
        end=extract.end,
        groups=extract.groups,
        control_costs=frame(table.costs, controls) if controls_spend else None,
        denominators=None if table.denominators is None else frame(table.denominators),
        exclusions=tuple(
            replace(one, ends_at=min(one.ends_at, times[-1])) for one in exclusions if one.starts_at <= times[-1]
        ),
        cooldown=extract.cooldown,
        overlaps=extract.overlaps,
        valuation=Valuation(better=source.better, margin=source.margin),
    )
