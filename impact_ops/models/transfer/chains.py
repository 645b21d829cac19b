"""Draws of the parameters from their posterior, with the states integrated out: a Metropolis chain in each lane."""

from typing import NamedTuple

import numpy as np

from impact_ops.kernels.lanes import LANES
from impact_ops.models.inference.convergence import Convergence, diagnose
from impact_ops.models.transfer.likelihood import Likelihood
from impact_ops.models.transfer.search import covariance_at

_WARMUP_ROUNDS = (25, 35)
_ROUND = 80  # sweeps; further rounds follow until the chains agree
_MOST_ROUNDS = 12
_TAIL = 10  # degrees of freedom of the proposal that jumps
_SWEEPS_PER_STEP = 4
_ROWS_PER_PARAMETER = 3  # a new sample of this size counts as much as the proposal that it came from


class _Proposal(NamedTuple):
    """A t distribution whose margins have a scale for each side: a small variance is bounded only from above."""

    centre: np.ndarray
    below: np.ndarray
    above: np.ndarray
    correlation: np.ndarray

    def scales(self, offsets: np.ndarray) -> np.ndarray:
        return np.where(offsets < 0, self.below, self.above)

    def normals(self, count: int, rng: np.random.Generator) -> np.ndarray:
        return rng.standard_normal((count, len(self.centre))) @ np.linalg.cholesky(self.correlation).T

    def draw(self, count: int, rng: np.random.Generator) -> np.ndarray:
        offsets = self.normals(count, rng) * np.sqrt(_TAIL / rng.chisquare(_TAIL, (count, 1)))
        return self.centre + offsets * self.scales(offsets)

    def height(self, points: np.ndarray) -> np.ndarray:
        scales = self.scales(points - self.centre)
        offsets = (points - self.centre) / scales
        squares = (offsets.T * np.linalg.solve(self.correlation, offsets.T)).sum(axis=0)
        return -(_TAIL + len(self.centre)) / 2 * np.log1p(squares / _TAIL) - np.log(scales).sum(axis=1)

    def adapted(self, sample: np.ndarray) -> "_Proposal":
        distinct = len(np.unique(sample[:, 0]))
        trust = distinct / (distinct + _ROWS_PER_PARAMETER * len(self.centre))
        centre = np.median(sample, axis=0)
        offsets = sample - centre
        below, above = (np.sqrt(2 * np.mean(side(offsets, 0) ** 2, axis=0)) for side in (np.minimum, np.maximum))
        below, above = (
            np.sqrt(trust * new**2 + (1 - trust) * old**2) for new, old in ((below, self.below), (above, self.above))
        )
        offsets /= np.where(offsets < 0, below, above)
        blend = trust**2 * offsets.T @ offsets / len(sample) + (1 - trust**2) * self.correlation
        return _Proposal(trust * centre + (1 - trust) * self.centre, below, above, _correlation(blend))


def _correlation(covariance: np.ndarray) -> np.ndarray:
    return covariance / np.sqrt(np.outer(np.diag(covariance), np.diag(covariance)))


class _Chains:
    """A sweep is a jump to a draw from a distribution like the posterior. Now and then a short step follows, which
    frees a chain from places where the two differ.
    """

    def __init__(self, likelihood: Likelihood, peak: np.ndarray, rng: np.random.Generator) -> None:
        self._density, self._rng = likelihood.log_posterior, rng
        covariance = covariance_at(likelihood, peak)
        sd = np.sqrt(np.diag(covariance))
        self.proposal = _Proposal(peak, sd, sd, _correlation(covariance))
        self._points = np.tile(peak, (LANES, 1))
        self._heights = self._density(self._points)

    def run(self, sweeps: int) -> np.ndarray:
        """(sweeps, chains, parameters)"""
        rng, proposal, shape = self._rng, self.proposal, (sweeps, *self._points.shape)
        jumps = proposal.draw(sweeps * LANES, rng)
        heights, likely = (height(jumps).reshape(sweeps, LANES) for height in (self._density, proposal.height))
        stride = (proposal.below + proposal.above) / np.sqrt(shape[2])
        visited, here = np.empty(shape), proposal.height(self._points)
        for sweep, jump in enumerate(jumps.reshape(shape)):
            taken = self._offer(jump, heights[sweep], here - likely[sweep])
            here[taken] = likely[sweep, taken]
            if sweep % _SWEEPS_PER_STEP == 0:
                stepped = self._points + stride * proposal.normals(LANES, rng)
                self._offer(stepped, self._density(stepped), 0.0)
                here = proposal.height(self._points)
            visited[sweep] = self._points
        return visited

    def _offer(self, points: np.ndarray, heights: np.ndarray, correction: np.ndarray | float) -> np.ndarray:
        taken = heights + correction + self._rng.exponential(size=LANES) > self._heights
        self._points[taken], self._heights[taken] = points[taken], heights[taken]
        return taken


def sample(
    likelihood: Likelihood, peak: np.ndarray, draws: int, rng: np.random.Generator
) -> tuple[np.ndarray, Convergence]:
    """(draws, parameters). Draws may share a point; each gets a path of the states of its own."""
    chains = _Chains(likelihood, peak, rng)
    for sweeps in _WARMUP_ROUNDS:
        chains.proposal = chains.proposal.adapted(chains.run(sweeps).reshape(-1, len(peak)))
    visited = np.empty((0, LANES, len(peak)))
    for _ in range(_MOST_ROUNDS):
        visited = np.concatenate([visited, chains.run(_ROUND)])
        convergence, points = diagnose(visited.T), visited.reshape(-1, len(peak))
        if convergence.converged:
            break
        chains.proposal = chains.proposal.adapted(points)
    return points[np.resize(rng.permutation(len(points)), draws)], convergence
