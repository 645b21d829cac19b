"""Draws of the parameters from their posterior, with the states integrated out: a Metropolis chain in each lane."""

from typing import NamedTuple

import numpy as np

from impact_ops.kernels.lanes import LANES
from impact_ops.models.inference.convergence import Convergence, diagnose
from impact_ops.models.transfer.likelihood import Likelihood
from impact_ops.models.transfer.search import covariance_at

# The sweeps in each round of warm-up. More fit the proposal better, and cost time.
_WARMUP_ROUNDS = (25, 35)
# Rounds of this many sweeps follow until the chains agree. Shorter ones stop sooner, on noisier diagnostics.
_ROUND = 80
# More rounds rescue more fits, and make a hopeless one slower.
_MOST_ROUNDS = 12
# Of the independence proposal. Fewer reach the tails better, and are rejected more often.
_DEGREES_OF_FREEDOM = 10
# A random-walk step follows once in this many sweeps. More frequent ones free stuck chains sooner, and cost time.
_SWEEPS_PER_STEP = 4
# The old proposal counts as this many draws per parameter. More adapt it more steadily, and more slowly.
_ROWS_PER_PARAMETER = 3


class _Proposal(NamedTuple):
    """A split t distribution, with a scale for each side of each margin, since a small variance's posterior
    is skewed.
    """

    centre: np.ndarray
    below: np.ndarray
    above: np.ndarray
    correlation: np.ndarray

    def scales(self, offsets: np.ndarray) -> np.ndarray:
        return np.where(offsets < 0, self.below, self.above)

    def normals(self, count: int, rng: np.random.Generator) -> np.ndarray:
        return rng.standard_normal((count, len(self.centre))) @ np.linalg.cholesky(self.correlation).T

    def draw(self, count: int, rng: np.random.Generator) -> np.ndarray:
        offsets = self.normals(count, rng) * np.sqrt(
            _DEGREES_OF_FREEDOM / rng.chisquare(_DEGREES_OF_FREEDOM, (count, 1))
        )
        return self.centre + offsets * self.scales(offsets)

    def log_density(self, points: np.ndarray) -> np.ndarray:
        scales = self.scales(points - self.centre)
        offsets = (points - self.centre) / scales
        squares = (offsets.T * np.linalg.solve(self.correlation, offsets.T)).sum(axis=0)
        return -(_DEGREES_OF_FREEDOM + len(self.centre)) / 2 * np.log1p(squares / _DEGREES_OF_FREEDOM) - np.log(
            scales
        ).sum(axis=1)

    def adapted(self, sample: np.ndarray) -> "_Proposal":
        """Returns the proposal moved toward the moments of `sample` (draws, parameters)."""
        distinct = len(np.unique(sample[:, 0]))
        sample_weight = distinct / (distinct + _ROWS_PER_PARAMETER * len(self.centre))
        centre = np.median(sample, axis=0)
        offsets = sample - centre
        below, above = (np.sqrt(2 * np.mean(side(offsets, 0) ** 2, axis=0)) for side in (np.minimum, np.maximum))
        below, above = (
            np.sqrt(sample_weight * new**2 + (1 - sample_weight) * old**2)
            for new, old in ((below, self.below), (above, self.above))
        )
        offsets /= np.where(offsets < 0, below, above)
        blend = sample_weight**2 * offsets.T @ offsets / len(sample) + (1 - sample_weight**2) * self.correlation
        return _Proposal(sample_weight * centre + (1 - sample_weight) * self.centre, below, above, _correlation(blend))


def _correlation(covariance: np.ndarray) -> np.ndarray:
    return covariance / np.sqrt(np.outer(np.diag(covariance), np.diag(covariance)))


class _Chains:
    """Eight chains. Each sweep is an independence Metropolis step, and some add a random-walk step to free a stuck
    chain.
    """

    def __init__(self, likelihood: Likelihood, mode: np.ndarray, rng: np.random.Generator) -> None:
        self._density, self._rng = likelihood.log_posterior, rng
        covariance = covariance_at(likelihood, mode)
        sd = np.sqrt(np.diag(covariance))
        self.proposal = _Proposal(mode, sd, sd, _correlation(covariance))
        self._points = np.tile(mode, (LANES, 1))
        self._log_densities = self._density(self._points)

    def run(self, sweeps: int) -> np.ndarray:
        """Returns the chains' next points (sweeps, chains, parameters)."""
        rng, proposal, shape = self._rng, self.proposal, (sweeps, *self._points.shape)
        jumps = proposal.draw(sweeps * LANES, rng)
        log_densities, log_proposals = (
            log_density(jumps).reshape(sweeps, LANES) for log_density in (self._density, proposal.log_density)
        )
        stride = (proposal.below + proposal.above) / np.sqrt(shape[2])
        draws_so_far, current_log_proposal = np.empty(shape), proposal.log_density(self._points)
        for sweep, jump in enumerate(jumps.reshape(shape)):
            accepted = self._metropolis_step(jump, log_densities[sweep], current_log_proposal - log_proposals[sweep])
            current_log_proposal[accepted] = log_proposals[sweep, accepted]
            if sweep % _SWEEPS_PER_STEP == 0:
                stepped = self._points + stride * proposal.normals(LANES, rng)
                self._metropolis_step(stepped, self._density(stepped), 0.0)
                current_log_proposal = proposal.log_density(self._points)
            draws_so_far[sweep] = self._points
        return draws_so_far

    def _metropolis_step(
        self, points: np.ndarray, log_densities: np.ndarray, correction: np.ndarray | float
    ) -> np.ndarray:
        accepted = log_densities + correction + self._rng.exponential(size=LANES) > self._log_densities
        self._points[accepted], self._log_densities[accepted] = points[accepted], log_densities[accepted]
        return accepted


def sample(
    likelihood: Likelihood, mode: np.ndarray, draws: int, rng: np.random.Generator
) -> tuple[np.ndarray, Convergence]:
    """Returns points (draws, parameters) and their convergence diagnostics. A point may occur more than once."""
    chains = _Chains(likelihood, mode, rng)
    for sweeps in _WARMUP_ROUNDS:
        chains.proposal = chains.proposal.adapted(chains.run(sweeps).reshape(-1, len(mode)))
    draws_so_far = np.empty((0, LANES, len(mode)))
    for _ in range(_MOST_ROUNDS):
        draws_so_far = np.concatenate([draws_so_far, chains.run(_ROUND)])
        convergence, points = diagnose(draws_so_far.T), draws_so_far.reshape(-1, len(mode))
        if convergence.converged:
            break
        chains.proposal = chains.proposal.adapted(points)
    return points[np.resize(rng.permutation(len(points)), draws)], convergence
