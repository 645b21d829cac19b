"""Random-effects meta-analysis: the mean of several experiments' returns, and how far the true returns differ.

Each estimate is normal about its experiment's true return, and those are normal about the mean. Two or three
experiments say little about the spread, so it is integrated out under a weakly informative prior, not estimated and
then taken as known (Friede, Röver, Wandel and Neuenschwander, 2017).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr, stdtrit

# The spread's prior is half a Student's t, whose scale is this share of the typical return. A larger share covers
# channels whose returns differ more, and widens the intervals of the others.
_PRIOR_SPREAD, _PRIOR_FREEDOM = 0.5, 4
_GRID = 400


@dataclass(frozen=True)
class Pooled:
    """One experiment says nothing of the spread, which is then None, as are the bounds of the next one's return."""

    mean: float
    lower: float
    upper: float
    spread: float | None = None  # the standard deviation of the true returns
    next_lower: float | None = None
    next_upper: float | None = None


def pool(estimates: Sequence[float], standard_errors: Sequence[float], alpha: float = 0.05) -> Pooled:
    """Returns the pooled mean of independent estimates, with its interval and the prediction interval."""
    y = np.asarray(estimates, float)
    variances = np.maximum(np.asarray(standard_errors, float), 1e-9 * (np.abs(y).max() or 1)) ** 2
    if len(y) == 1:
        return Pooled(float(y[0]), *_bounds(np.ones(1), y, variances, alpha))
    typical = np.sqrt(np.average(np.maximum(y**2, variances), weights=1 / (variances + np.median(variances))))
    scale = _PRIOR_SPREAD * typical
    # The grid is even in the logarithm, so that it resolves a spread far below the prior's scale as well as above.
    largest = max(scale * stdtrit(_PRIOR_FREEDOM, 0.9999), 10 * np.ptp(y))
    spreads = np.geomspace(1e-3 * min(np.sqrt(variances.min()), scale), largest, _GRID)
    weights = 1 / (variances + spreads[:, None] ** 2)
    precision = weights.sum(axis=1)
    means = weights @ y / precision
    log_likelihood = (np.log(weights) - weights * (y - means[:, None]) ** 2).sum(axis=1) / 2 - np.log(precision) / 2
    log_prior = np.log(spreads) - (_PRIOR_FREEDOM + 1) / 2 * np.log1p((spreads / scale) ** 2 / _PRIOR_FREEDOM)
    mass = np.exp(log_likelihood + log_prior - np.max(log_likelihood + log_prior))
    mass /= mass.sum()
    return Pooled(
        float(mass @ means),
        *_bounds(mass, means, 1 / precision, alpha),
        float(np.interp(0.5, np.cumsum(mass) - mass / 2, spreads)),
        *_bounds(mass, means, 1 / precision + spreads**2, alpha),
    )


def _bounds(mass: np.ndarray, means: np.ndarray, variances: np.ndarray, alpha: float) -> tuple[float, float]:
    """Returns the central interval of a mixture of normal distributions."""
    sds = np.sqrt(variances)

    def quantile(share: float) -> float:
        low, high = np.min(means - 9 * sds), np.max(means + 9 * sds)
        return float(brentq(lambda at: mass @ ndtr((at - means) / sds) - share, low, high, xtol=1e-9 * sds.min()))

    return quantile(alpha / 2), quantile(1 - alpha / 2)
