"""Priors of single parameters, in standardised units."""

from typing import NamedTuple

from impact_ops.kernels.parameters import HALF_T, INVERSE_GAMMA, LOG_NORMAL, NORMAL
from impact_ops.models.settings.bsts import NormalPrior, SdPrior

# In standard deviations of the response. No posterior comes near either, but arithmetic needs bounds.
_SMALLEST_SD = 1e-7
_LARGEST_SD = 30.0


class Prior(NamedTuple):
    """A family of kernels.parameters with its two settings, cut to (low, high)."""

    family: int
    first: float
    second: float
    low: float
    high: float


def inverse_gamma(guess: float, weight: float, limit: float = _LARGEST_SD) -> Prior:
    return Prior(INVERSE_GAMMA, guess, weight, min(_SMALLEST_SD, 1e-3 * min(guess, limit)), limit)


def half_t(scale: float) -> Prior:
    return Prior(HALF_T, scale, 4.0, _SMALLEST_SD * min(scale, 1.0), _LARGEST_SD)


def log_normal(median: float, spread: float) -> Prior:
    return Prior(LOG_NORMAL, median, spread, _SMALLEST_SD * min(median, 1.0), _LARGEST_SD)


def log_normal_around(size: float) -> Prior:
    """Returns a log-normal prior within a factor of about five of `size`. It has no long tail to trap a chain."""
    return log_normal(size, 0.8)


def sd_prior(given: SdPrior | None, unit: float, default: Prior) -> Prior:
    """Returns the user's prior, whose numbers are `unit` times the standardised ones, or else the default."""
    if given is None:
        return default
    guess = given.guess / unit
    return inverse_gamma(guess, given.weight, given.limit / unit if given.limit else _LARGEST_SD * max(guess, 1.0))


def persistence(given: NormalPrior | None, default: Prior) -> Prior:
    """Returns the user's prior on an AR coefficient, truncated to (−1, 1), or else the default."""
    return default if given is None else Prior(NORMAL, given.mean, given.sd, -0.999, 0.999)
