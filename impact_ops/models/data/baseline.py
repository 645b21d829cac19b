"""What each series usually has in each period, estimated so that faults in the data do not move it."""

import numpy as np

# The level is a running median over blocks of this many periods. Longer blocks resist longer faults, and follow a
# trend more slowly.
_DAILY_BLOCK, _OTHER_BLOCK = 28, 8
# A value further than this factor from the level says nothing about it. A wider band follows faster growth, and takes
# more faults for growth.
_PLAUSIBLE_CHANGE = 4.0
_CYCLES = 26  # the most recent ones, from which the seasonal profile is taken
_FEWEST_CYCLES = 3
_LEAST_PROFILE = 0.05  # a phase with less than this share of the level, such as a closed Sunday, has no baseline


def known_median(values: np.ndarray) -> np.ndarray:
    """Returns the median along the first axis without the NaNs, or NaN. It is several times faster than nanmedian."""
    if not len(values):
        return np.full(values.shape[1:], np.nan)
    ordered = np.sort(values, axis=0)
    if not np.isnan(ordered[-1]).any():
        return (ordered[(len(values) - 1) // 2] + ordered[len(values) // 2]) / 2
    count = (~np.isnan(values)).sum(axis=0)[None]
    middle = [np.take_along_axis(ordered, np.maximum(place, 0), axis=0)[0] for place in ((count - 1) // 2, count // 2)]
    return (middle[0] + middle[1]) / 2


def baseline(values: np.ndarray, training: int, season: int) -> np.ndarray:
    """Returns level × seasonal profile for `values` (periods, series), or NaN where a series usually has nothing.

    The level is anchored at the end of the pre-period. From there it is followed backward through the history, and
    forward through the later periods, each block of which takes its level from the block before it.
    """
    profile = _profile(values[:training], season)[np.arange(len(values)) % season]
    adjusted = np.where(values > 0, values, np.nan) / profile
    block = _DAILY_BLOCK if season in (5, 6, 7) else max(season, _OTHER_BLOCK)
    anchor = known_median(adjusted[max(training - 2 * block, 0) : training])
    if np.isnan(anchor).any():
        anchor = np.where(np.isnan(anchor), known_median(adjusted[:training]), anchor)
    levels, level = np.empty(values.shape), anchor
    for stop in range(training, 0, -block):
        rows = slice(max(stop - block, 0), stop)
        levels[rows] = level = _followed(level, adjusted[rows])
    level = levels[training - 1]
    for first in range(training, len(values), block):
        levels[first : first + block] = level
        level = _followed(level, adjusted[first : first + block])
    return levels * profile


def _followed(level: np.ndarray, block: np.ndarray) -> np.ndarray:
    """Returns the block's median, or the old level for a series with too few plausible values in it."""
    plausible = (block > level / _PLAUSIBLE_CHANGE) & (block < level * _PLAUSIBLE_CHANGE)
    return np.where(4 * plausible.sum(axis=0) > len(block), known_median(np.where(plausible, block, np.nan)), level)


def _profile(history: np.ndarray, season: int) -> np.ndarray:
    """Returns each phase's typical share of its cycle's mean, with shape (season, series)."""
    count = min(len(history) // season, _CYCLES)
    if season == 1 or count < _FEWEST_CYCLES:
        return np.ones((season, history.shape[1]))
    first = len(history) - count * season
    cycles = history[first:].reshape(count, season, -1)
    means = np.nansum(cycles, axis=1, keepdims=True) / np.maximum((~np.isnan(cycles)).sum(axis=1, keepdims=True), 1)
    profile = np.roll(known_median(cycles / np.where(means > 0, means, np.nan)), first, axis=0)
    # A series that was left out for all those cycles has no profile of its own.
    return np.where(np.isnan(profile), 1.0, np.where(profile < _LEAST_PROFILE, np.nan, profile))
