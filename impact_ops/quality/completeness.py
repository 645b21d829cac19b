"""Tells a period whose load is only half done from a real drop.

A half-done load mends itself by the next morning and a drop does not. So the newest period waits if it looks cut
short while the one before it did not: a real collapse is reported one period later, and a false one never.
"""

from collections.abc import Sequence

import numpy as np

from impact_ops.quality.series_table import SeriesTable

# A series with a row in each of this many periods is expected to have one now. Fewer would hold periods back for
# sporadic series; more would overlook new series.
_REGULAR_PERIODS = 28
# For each side: the share of its total whose rows may be absent, and the share of its usual total that is too low.
# Stricter limits catch more partial loads, but delay more real drops. A missing treated row biases the effect
# directly, so the treated series may lack far less than the controls.
_TREATED_LIMITS = (0.01, 0.6)
_CONTROL_LIMITS = (0.1, 0.7)
# A total must also fall below this share of the lowest comparable period. A higher share catches more partial loads,
# but holds back more of a noisy series' ordinary lows.
_BELOW_LOWEST = 0.8


def sign_of_partial_load(table: SeriesTable, like_periods: Sequence[int]) -> str | None:
    """Returns why the table's last period looks incomplete, or None if it does not.

    `like_periods` holds the lags of comparable periods, such as the same weekday in earlier weeks.
    """
    last = table.stop - 1
    sides = (
        ("treated series", slice(None, table.treated), *_TREATED_LIMITS),
        ("controls", slice(table.treated, None), *_CONTROL_LIMITS),
    )
    for side, columns, most_absent, lowest in sides:
        counted = np.arange(table.values.shape[1])[columns][~table.left_out[last, columns]]
        values, reported = table.values[: last + 1, counted], table.reported[: last + 1, counted]
        if (absent := _absent_share(values, reported)) > most_absent:
            return f"rows are absent for {absent:.0%} of the usual total of the {side}"
        totals = np.nansum(values, axis=1)
        share = _share_of_usual(totals, last, like_periods)
        if share < lowest and _share_of_usual(totals, last - 1, like_periods) >= max(lowest, 1.5 * share):
            return f"the total of the {side} is {share:.0%} of the usual"
    return None


def _absent_share(values: np.ndarray, reported: np.ndarray) -> float:
    """Returns the share of the recent total that belongs to regular series with no row in the last period."""
    recent = slice(-1 - _REGULAR_PERIODS, -1)
    sizes = np.nansum(np.abs(values[recent]), axis=0)
    absent = reported[recent].all(axis=0) & ~reported[-1]
    return float(sizes[absent].sum() / sizes.sum()) if sizes.sum() else 0.0


def _share_of_usual(totals: np.ndarray, period: int, like_periods: Sequence[int]) -> float:
    """Returns the period's total over the median of comparable periods, or 1 if it is not unusually low."""
    alike = totals[[period - back for back in like_periods if back <= period]]
    alike = alike[alike != 0]
    if len(alike) < 2 or alike.min() < 0 or totals[period] >= _BELOW_LOWEST * alike.min():
        return 1.0
    return float(totals[period] / np.median(alike))
