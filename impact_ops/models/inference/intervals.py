"""Intervals and tail probabilities from draws, by one rule, so that the two never disagree."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import chdtri

from impact_ops.errors import InputError

# Errors on real panels have about the tails of Student's t with this many degrees of freedom. Fewer widen the
# intervals at a small alpha, and narrow them at a large one.
TAIL_FREEDOM = 8
_FITS_IN_CACHE = 16_000  # values


class Band(NamedTuple):
    lower: np.ndarray
    median: np.ndarray
    upper: np.ndarray


def tail_rank(draws: int, alpha: float) -> int:
    """Returns the rank, counted from either end, of the draws that bound the 1 − alpha interval."""
    rank = math.ceil(round(alpha * (draws + 1) / 2, 9)) - 1
    if rank < 1:
        raise InputError(f"{draws} draws are too few for alpha = {alpha:g}. Ask for at least {math.ceil(20 / alpha)}.")
    return rank


def band(draws: np.ndarray, alpha: float) -> Band:
    """Returns the central 1 − alpha interval and the median, along the last axis."""
    count = draws.shape[-1]
    rank = tail_rank(count, alpha)
    rows, middle, step = draws.reshape(-1, count), count // 2, max(_FITS_IN_CACHE // count, 1)
    bounds = np.empty((3, len(rows)))
    for first in range(0, len(rows), step):
        # Three partitions, each about one place, take half as long as a sort.
        ordered = np.partition(rows[first : first + step], middle)
        bounds[1, first : first + step] = ordered[:, middle]
        ordered[:, :middle].partition(rank - 1)
        ordered[:, middle:].partition(count - rank - middle)
        bounds[::2, first : first + step] = ordered[:, rank - 1], ordered[:, count - rank]
    return Band(*bounds.reshape(3, *draws.shape[:-1]))


@lru_cache(maxsize=8)
def tail_factors(count: int) -> np.ndarray:
    """Returns a factor for each draw that turns normal errors into Student's t: quantiles in a fixed shuffle."""
    squares = chdtri(TAIL_FREEDOM, (np.arange(count) + 0.5) / count)
    return np.random.default_rng(0).permutation(np.sqrt(TAIL_FREEDOM / squares))


def two_sided_p_value(effects: np.ndarray) -> float:
    """Returns the p-value of no effect. It is never 0, and is below alpha exactly when `band` leaves out zero."""
    beyond = min(np.count_nonzero(effects <= 0), np.count_nonzero(effects >= 0))
    return min(2 * (int(beyond) + 1) / (len(effects) + 1), 1.0)
