"""Fits the sampler's proposal distribution to warm-up draws."""

import numpy as np

from impact_ops.kernels.parameters import SQUARE
from impact_ops.kernels.proposals import Proposal
from impact_ops.kernels.sampler import Target

# A variance with less than this share of the sum is no part of the ridge. A lower limit follows noise in the draws.
_SMALLEST_SHARE = 0.03
# The proposal is widened by this much per parameter. A wide one wastes proposals, and a narrow one misses the tails.
_INFLATION = 0.03


def standard_deviations(target: Target) -> np.ndarray:
    """Returns a mask of the parameters that are the sd of the noise or of a shock."""
    system, parameters, _ = target
    variances = [system.noise, *system.shock]
    squared = parameters.factor_parameter[variances][parameters.factor_form[variances] == SQUARE]
    return np.isin(np.arange(len(parameters.family)), squared)


def fit_proposal(points: np.ndarray, is_sd: np.ndarray, independent: float, inflation: float = _INFLATION) -> Proposal:
    """Returns the proposal for `points` (draws, k), whose effective sample size is about `independent`.

    Correlations are shrunk the more, the smaller that size is. `is_sd` (k,) marks the standard deviations.
    """
    size, centre = points.shape[1], points.mean(axis=0)
    share = _ridge(points - centre, is_sd) if independent else np.zeros(size)
    if share.any():
        curvature_shift = 0.5 * np.log(np.exp(2 * (points - centre)) @ share) - (points - centre) @ share
        points = points + np.outer(curvature_shift, share > 0)
    mean = points.mean(axis=0)
    covariance = (points - mean).T @ (points - mean) / len(points)
    correlation_weight = independent / (independent + size)
    covariance = correlation_weight * covariance + np.diag((1 - correlation_weight) * np.diag(covariance) + 1e-4)
    return Proposal(mean, (1 + inflation * min(size, 7)) * np.linalg.cholesky(covariance), centre, share)


def _ridge(centred: np.ndarray, is_sd: np.ndarray) -> np.ndarray:
    """Returns each parameter's share (k,) in the weighted sum of variances that varies least between draws."""
    share, members = np.zeros(len(is_sd)), np.flatnonzero(is_sd)
    while len(members) > 1:
        squares = np.exp(2 * centred[:, members])
        weights = np.linalg.lstsq(squares, np.ones(len(squares)), rcond=None)[0]
        parts = weights * squares.mean(axis=0)
        if parts.min() >= _SMALLEST_SHARE:
            share[members] = weights / weights.sum()
            break
        members = np.delete(members, parts.argmin())
    return share
