"""Rank-normalised split R-hat, with its folded half, and bulk effective sample size (Vehtari et al. 2021)."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

# The largest R-hat that counts as converged. A stricter limit catches more poor fits, and repeats more sound ones.
_WORST_R_HAT = 1.05
# The smallest effective sample size that counts as converged. A larger one steadies the bounds, and costs time.
_FEWEST_EFFECTIVE = 100


class Convergence(NamedTuple):
    r_hat: float
    effective_draws: float
    converged: bool

    def joined(self, other: "Convergence") -> "Convergence":
        """Returns the worse of each figure."""
        return Convergence(
            max(self.r_hat, other.r_hat),
            min(self.effective_draws, other.effective_draws),
            self.converged and other.converged,
        )


def diagnose(draws: np.ndarray) -> Convergence:
    """Returns the worst figures among the quantities in `draws` (quantities, chains, draws)."""
    moving = draws[np.ptp(draws, axis=(1, 2)) > 0]
    total = draws[0].size
    if not len(moving):
        return Convergence(1.0, float(total), True)
    half = draws.shape[2] // 2
    split = np.concatenate([moving[:, :, :half], moving[:, :, -half:]], axis=1)
    scores = np.stack([_normal_scores(quantity) for quantity in split])
    within, overall = _variances(scores)
    # Chains with one centre and different spreads show only in the distances from the median.
    distances = np.abs(split - np.median(split, axis=(1, 2), keepdims=True))
    folded_within, folded = _variances(np.stack([_normal_scores(quantity) for quantity in distances]))
    r_hat = float(np.sqrt(max((overall / within).max(), (folded / folded_within).max())))
    effective = float(_effective_draws(scores, within, overall).min())
    return Convergence(r_hat, effective, r_hat <= _WORST_R_HAT and effective >= min(_FEWEST_EFFECTIVE, total / 10))


def _variances(scores: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Returns each quantity's variance within the chains, and over all of them."""
    length, within = scores.shape[2], np.maximum(scores.var(axis=2, ddof=1).mean(axis=1), 1e-12)
    return within, within * (length - 1) / length + scores.mean(axis=2).var(axis=1, ddof=1)


@lru_cache(maxsize=4)
def _scores_of_half_ranks(count: int) -> np.ndarray:
    return ndtri((np.arange(2 * count - 1) / 2 + 5 / 8) / (count + 1 / 4))


def _normal_scores(values: np.ndarray) -> np.ndarray:
    _, place, ties = np.unique(values, return_inverse=True, return_counts=True)
    return _scores_of_half_ranks(values.size)[2 * np.cumsum(ties) - ties - 1][place].reshape(values.shape)


def _effective_draws(scores: np.ndarray, within: np.ndarray, overall: np.ndarray) -> np.ndarray:
    """Sums autocorrelations in pairs while these are positive and falling (Geyer 1992)."""
    _, chains, length = scores.shape
    padded = 1 << (2 * length - 1).bit_length()
    spectrum = np.fft.rfft(scores - scores.mean(axis=2, keepdims=True), padded)
    power = (spectrum.real**2 + spectrum.imag**2).mean(axis=1)
    covariance = np.fft.irfft(power, padded)[:, : length // 2 * 2] / length
    correlation = 1 - (within[:, None] - covariance) / overall[:, None]
    correlation[:, 0] = 1
    pairs = np.maximum(np.minimum.accumulate(correlation[:, ::2] + correlation[:, 1::2], axis=1), 0)
    return chains * length / np.maximum(2 * pairs.sum(axis=1) - 1, 1 / np.log10(chains * length))
