"""What an estimate left out, as the report lists it and as the charts shade it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from impact_ops.errors import listing
from impact_ops.models.data.faults import runs
from impact_ops.report.prose import day_of
from impact_ops.report.report_data import ReportData

_MOST_REASONS = 2  # More reasons in a chart's tip say more, and cover more of the chart.


class Span(NamedTuple):
    """Periods in which some series do not count, all for one reason."""

    is_treated: bool
    last: np.generic
    first: np.generic
    series: str
    reason: str


class Shade(NamedTuple):
    """A stretch of a chart, by the places of its first and last period."""

    first: int
    last: int
    is_treated: bool
    text: str


def spans(data: ReportData) -> list[Span]:
    """Returns the exclusions with like ones joined: the treated series' first, and then the newest."""
    treated, alike = {None, *data.result.treated}, defaultdict(list)
    for row in data.exclusions:
        name = row["series"] if row["series"] is None else str(row["series"])
        alike[name in treated, row["ends_at"], row["starts_at"], row["reason"]].append(name)
    return [
        Span(is_treated, last, first, _series(names, is_treated), reason)
        for (is_treated, last, first, reason), names in sorted(alike.items(), reverse=True)
    ]


def listed(data: ReportData) -> list[tuple[str, str, str]]:
    """Returns the series, dates and reason of each span."""
    return [
        (one.series, day_of(one.first) + ("" if one.first == one.last else f" to {day_of(one.last)}"), one.reason)
        for one in spans(data)
    ]


def shades(left_out: Sequence[Span], times: np.ndarray) -> Iterator[Shade]:
    """Yields the stretches of `times` that lack a treated series, and then those that lack a control."""
    for is_treated in (True, False):
        own = [one for one in left_out if one.is_treated == is_treated]
        inside = np.array([(one.first <= times) & (times <= one.last) for one in own], bool).reshape(-1, len(times))
        for first, stop in runs(np.asarray(inside.any(axis=0))):
            reasons = [
                f"{own[at].series}: {own[at].reason}" for at in np.flatnonzero(inside[:, first:stop].any(axis=1))
            ]
            yield Shade(int(first), int(stop) - 1, is_treated, f"Left out {listing(reasons, _MOST_REASONS)}")


def _series(names: list[str | None], is_treated: bool) -> str:
    role = "" if is_treated else f" (control{'s' if len(names) > 1 else ''})"
    return "all series" if None in names else listing(names) + role
