"""Tells a period whose load is only half done from a real drop.

A half-done load mends itself by the next morning and a drop does not. So the newest period waits if it looks cut
short while the one before it did not: a real collapse is reported one period later, and a false one never.
"""

from collections.abc import Sequence

import numpy as np

from impact_ops.quality.series_table import SeriesTable

_REGULAR_PERIODS = 28  # a series that had a row in each of these is expected to have one now
# For each side: the share of its total whose rows may be absent, and the share of its usual total that is too low.
_TREATED_LIMITS = (0.01, 0.6)
_CONTROL_LIMITS = (0.1, 0.7)
_BELOW_LOWEST = 0.8  # a noisy series has low periods of its own, so a total must fall well below those too


def sign_of_partial_load(panel: SeriesTable, like_periods: Sequence[int]) -> str | None:
    """Why the panel's last period looks incomplete, if it does."""
    last = panel.stop - 1
    sides = (
        ("treated series", slice(None, panel.treated), *_TREATED_LIMITS),
        ("controls", slice(panel.treated, None), *_CONTROL_LIMITS),
    )
    for side, columns, most_absent, lowest in sides:
        values, reported = panel.values[: last + 1, columns], panel.reported[: last + 1, columns]
        if (absent := _absent_share(values, reported)) > most_absent:
            return f"rows are absent for {absent:.0%} of the usual total of the {side}"
        totals = np.nansum(values, axis=1)
        share = _collapse(totals, last, like_periods)
        if share < lowest and _collapse(totals, last - 1, like_periods) >= max(lowest, 1.5 * share):
            return f"the total of the {side} is {share:.0%} of the usual"
    return None


def _absent_share(values: np.ndarray, reported: np.ndarray) -> float:
    recent = slice(-1 - _REGULAR_PERIODS, -1)
    sizes = np.nansum(np.abs(values[recent]), axis=0)
    absent = reported[recent].all(axis=0) & ~reported[-1]
    return float(sizes[absent].sum() / sizes.sum()) if sizes.sum() else 0.0


def _collapse(totals: np.ndarray, period: int, like_periods: Sequence[int]) -> float:
    """The period's total as a share of what is usual, or 1 if it is not out of the ordinary."""
    alike = totals[[period - back for back in like_periods if back <= period]]
    alike = alike[alike != 0]
    if len(alike) < 2 or alike.min() < 0 or totals[period] >= _BELOW_LOWEST * alike.min():
        return 1.0
    return float(totals[period] / np.median(alike))
