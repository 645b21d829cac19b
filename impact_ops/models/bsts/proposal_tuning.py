"""Learns from warm-up draws where the sampler should propose."""

import numpy as np

from impact_ops.kernels.proposals import Reference

_SMALLEST_SHARE = 0.03
_INFLATION = 0.03  # per parameter; a reference that is too narrow costs more than one that is too wide


def learn_reference(points: np.ndarray, is_sd: np.ndarray, independent: float) -> Reference:
    """`points` (draws, k) are worth about `independent` draws; with none, only their spreads are trusted."""
    size, centre = points.shape[1], points.mean(axis=0)
    share = _ridge(points - centre, is_sd) if independent else np.zeros(size)
    if share.any():
        bend = 0.5 * np.log(np.exp(2 * (points - centre)) @ share) - (points - centre) @ share
        points = points + np.outer(bend, share > 0)
    mean = points.mean(axis=0)
    covariance = (points - mean).T @ (points - mean) / len(points)
    trust = independent / (independent + size)
    covariance = trust * covariance + np.diag((1 - trust) * np.diag(covariance) + 1e-4)
    return Reference(mean, (1 + _INFLATION * min(size, 7)) * np.linalg.cholesky(covariance), centre, share)


def _ridge(centred: np.ndarray, is_sd: np.ndarray) -> np.ndarray:
    """The shares of the weighted sum of variances that varies least between draws."""
    share, members = np.zeros(len(is_sd)), np.flatnonzero(is_sd)
    while len(members) > 1:
        squares = np.exp(2 * centred[:, members])
        weights = np.linalg.lstsq(squares, np.ones(len(squares)), rcond=None)[0]
        if (weights * squares.mean(axis=0)).min() >= _SMALLEST_SHARE:
            share[members] = weights / weights.sum()
            break
        members = np.delete(members, (weights * squares.mean(axis=0)).argmin())
    return share
