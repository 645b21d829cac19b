"""How much of a sum is due to the length of its period: of a month, or of a retail period of four or five weeks."""

import numpy as np

from impact_ops.models.data.baseline import known_median
from impact_ops.models.data.grid import Grid

# The history needed to tell whether sums follow their periods' lengths. A fifth week shows sooner than a 31st day.
_FEWEST_MONTHS, _FEWEST_RETAIL_PERIODS = 24, 6


def exposure_of(grid: Grid, values: np.ndarray, treated: int) -> np.ndarray:
    """Returns each period's length over the mean length, or ones unless most series rise and fall with it."""
    frequency, history = grid.frequency, values[: grid.training]
    lengths, ones = frequency.lengths(grid.times), np.ones(len(values))
    if len(history) < (_FEWEST_RETAIL_PERIODS if frequency.retail else _FEWEST_MONTHS) or (values < 0).any():
        return ones
    if not frequency.retail:
        return lengths if np.ptp(lengths) and _follows(history, lengths) else ones
    week, year = 7 / (frequency.days or 1), frequency.retail.periods_per_year
    # A row may bear its period's last day, and then has the length of the step before it. Only the values tell.
    before = np.r_[week * frequency.retail.pattern[-1], lengths[:-1]]
    if _follows(history, before) > _follows(history, lengths):
        return before
    # Periods of one length show nothing until their first 53rd week, which a sum will then hold.
    if _follows(history, lengths) or not np.ptp(lengths[: len(history)]):
        return _with_53rd_week(lengths, values[:, treated:], week, year)
    # The history's last row seemed to hold the first 53rd week, and does not. So the next row does.
    return ones if np.ptp(before[: len(history)]) else before


def _follows(history: np.ndarray, lengths: np.ndarray) -> float:
    """Returns the series' typical elasticity to the lengths, or 0 unless most, and the first, depend on them."""
    # Second differences take out the trend and most of a smooth season, and leave the calendar's zigzag.
    zigzag = np.diff(np.log(lengths[: len(history)]), 2)
    changes = np.diff(np.log(np.where(history > 0, history, np.nan)), 2, axis=0)
    slopes = zigzag @ np.nan_to_num(changes) / np.maximum(zigzag**2 @ ~np.isnan(changes), 1e-300)
    return float(np.median(slopes)) if np.median(slopes) > 0.5 and slopes[0] > 0.25 else 0.0


def _with_53rd_week(lengths: np.ndarray, controls: np.ndarray, week: float, year: int) -> np.ndarray:
    """Returns `lengths` with a week more in the last period if the controls (periods, series) show one.

    No later row tells that period's length. Its growth over the year before is compared with that of the period before.
    """
    if len(lengths) < year + 2 or not controls.shape[1]:
        return lengths
    rates = np.where(controls > 0, controls, np.nan) / lengths[:, None]
    growth = known_median((rates[-1] / rates[-1 - year] / (rates[-2] / rates[-2 - year]))[:, None])[0]
    return np.r_[lengths[:-1], lengths[-1] + week * (growth > np.sqrt(1 + week / lengths[-1]))]
