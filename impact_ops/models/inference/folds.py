"""Where in the pre-period the backtests lie. Each learns from at least a third of it, and the last ends with it."""

import numpy as np

# The length of the backtests of a campaign that has no end. It is fixed, so that a new row changes no earlier signal.
# A longer one says more about a long campaign, but fewer of them fit into the history.
LENGTH_WITHOUT_END = 28


def fold_length(training: int, campaign_length: int, fewest_periods: int) -> tuple[int, int]:
    """Returns the earliest origin and the folds' length, which is the campaign's unless the history is too short."""
    earliest = max(training // 3, fewest_periods)
    room = training - earliest
    return earliest, campaign_length if room >= 1.5 * campaign_length else room // 2


def origins(earliest: int, latest: int, length: int, most: int) -> list[int]:
    """Returns the folds' first periods, newest first. They lie at least a third of a fold apart."""
    if length < 1 or latest < earliest:
        return []
    count = min(most, (latest - earliest) // max(length // 3, 1) + 1)
    return np.linspace(latest, earliest, count).round().astype(int).tolist()
