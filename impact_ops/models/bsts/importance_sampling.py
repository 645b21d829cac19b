"""Adaptive multiple importance sampling (Cornuet, Marin, Mira and Robert, 2012), for models with few parameters.

A pass of the filter gives a Markov chain one move, and gives this sampler eight independent particles. Each stage fits
the proposal to the particles so far, and all of them are weighed against the mixture of the proposals.
"""

from functools import cache

import numpy as np

from impact_ops.kernels import sampler
from impact_ops.kernels.importance import Particles, allocate_particles, draw_given, evaluate
from impact_ops.kernels.lanes import LANES
from impact_ops.kernels.parameters import LOG_NORMAL, NORMAL
from impact_ops.kernels.proposals import Proposal
from impact_ops.kernels.regression import FIXED, SHRUNK, Coefficients
from impact_ops.kernels.sampler import Draws, Target
from impact_ops.models.bsts.proposal_tuning import fit_proposal, standard_deviations

# Beyond these sizes too few particles carry weight, or they take too much memory, and Markov chains do better.
_MOST_PARAMETERS, _MOST_STATES_AND_COLUMNS = 9, 64
# Particles in a stage of the warm-up. More fit the proposal better, and cost time.
_STAGE = 12 * LANES
# A warm-up stage flattens its weights until this many particles count. More move the proposal safely, and slowly.
_FEWEST_TO_FIT = 20
# Sampling stops at this effective sample size, or at this share of the draws. More steady the bounds, and cost time.
_FEWEST_EFFECTIVE, _EFFECTIVE_SHARE = 120, 0.06
_MOST_EFFECTIVE, _MOST_STAGES = 1000, 12
_NEARLY = 0.7  # of the wanted size, beyond which another fit of the proposal would not repay its time
_DEGREES_OF_FREEDOM = 8
# The quadratic is fitted to this share of the particles, in effect. A larger one is steadier, and heeds the tails more.
_SHARE_FOR_QUADRATIC = 0.35
# The proposal that the moments give counts as this many particles in that fit. More move it less.
_QUADRATIC_RIDGE = 3.0


def suits(target: Target) -> bool:
    role = target.regression.role
    is_small = len(role) + target.system.loading.shape[1] <= _MOST_STATES_AND_COLUMNS
    return is_small and len(target.parameters.family) <= _MOST_PARAMETERS and bool(np.isin(role, (FIXED, SHRUNK)).all())


class ImportanceSampler:
    def __init__(self, target: Target, rng: np.random.Generator) -> None:
        self._target, self._rng, self._work = target, rng, sampler.allocate_workspace(target)
        columns = len(target.regression.role)
        self._current = Coefficients(np.zeros(columns), np.ones(columns, bool), np.ones(columns))
        self._proposal, self._is_sd = _like_the_prior(target), standard_deviations(target)

    def tune(self, most_stages: int) -> Draws:
        """Returns a few warm-up draws, after moving the proposal until its weights need no flattening."""
        for _ in range(most_stages):
            points, particles = self._propose(_STAGE)
            log_weights = _log_posterior(particles) - _log_density(self._proposal, points)
            if self._learn(points, log_weights, _log_posterior(particles)):
                break
        return self._draws(particles, _resampled(_flattened(log_weights)[0], 4 * LANES, self._rng))

    def keep(self, count: int) -> tuple[Draws, float] | None:
        """Returns draws (count, ·) and their effective sample size, or None if the weights stay too uneven.

        The draws from one particle lie side by side, so their autocorrelation shows that size too.
        """
        wanted = min(max(_FEWEST_EFFECTIVE, _EFFECTIVE_SHARE * count), _MOST_EFFECTIVE)
        stages: list[tuple[Proposal, np.ndarray, Particles]] = []
        size = LANES * round(wanted / LANES)
        for _ in range(_MOST_STAGES):
            stages.append((self._proposal, *self._propose(size)))
            points = np.vstack([own for _, own, _ in stages])
            mixture = [_log_density(proposal, points) + np.log(len(own)) for proposal, own, _ in stages]
            log_posterior = np.concatenate([_log_posterior(own) for _, _, own in stages])
            log_weights = log_posterior - np.logaddexp.reduce(mixture)
            weights = _normalised(log_weights)
            if (effective := float(1 / (weights @ weights))) >= wanted:
                particles = Particles(*map(np.concatenate, zip(*(own for _, _, own in stages), strict=True)))
                groups = self._rng.permutation(len(points) // LANES)
                order = (LANES * groups[:, None] + np.arange(LANES)).ravel()
                return self._draws(particles, order[_resampled(weights[order], count, self._rng)]), effective
            if effective < _NEARLY * wanted:
                self._learn(points, log_weights, log_posterior)
            lacking = len(points) * (wanted / effective - 1)
            size = LANES * round(np.clip(lacking, _STAGE / 2, 1.5 * wanted) / LANES)
        return None

    def _propose(self, count: int) -> tuple[np.ndarray, Particles]:
        proposal, rng = self._proposal, self._rng
        half = rng.standard_normal((count // 2, len(proposal.mean)))
        half *= np.sqrt(_DEGREES_OF_FREEDOM / rng.chisquare(_DEGREES_OF_FREEDOM, (count // 2, 1)))
        points = proposal.mean + np.vstack([half, -half]) @ proposal.factor.T
        points -= _curvature_shift(proposal, points)
        particles = allocate_particles(points, self._work)
        evaluate(self._target, self._current, self._work, rng, particles)
        return points, particles

    def _learn(self, points: np.ndarray, log_weights: np.ndarray, log_posterior: np.ndarray) -> bool:
        """Fits the proposal to the particles. Returns whether their weights were even enough as they stood."""
        weights, power = _flattened(log_weights)
        chosen = _resampled(weights, min(2 * len(points), 2 * _STAGE), self._rng)
        by_moments = fit_proposal(points[chosen], self._is_sd, 1 / (weights @ weights), inflation=0.0)
        self._proposal = _refined(by_moments, points, log_weights, log_posterior)
        return power == 1

    def _draws(self, particles: Particles, chosen: np.ndarray) -> Draws:
        draws = sampler.allocate_draws(self._target, len(chosen))
        draw_given(particles, chosen, self._current, self._work, self._rng, draws)
        return draws


def _refined(proposal: Proposal, points: np.ndarray, log_weights: np.ndarray, log_posterior: np.ndarray) -> Proposal:
    """Returns the proposal moved to a quadratic that is fitted to the log posterior by weighted least squares.

    The densities themselves say much more about the shape than the moments of a few weighty particles do.
    """
    whitened, size, counted = _whitened(proposal, points), points.shape[1], _SHARE_FOR_QUADRATIC * len(points)
    weights, (rows, columns) = counted * _flattened(log_weights, counted)[0], _pairs(size)
    terms = np.column_stack([np.ones(len(points)), whitened, whitened[:, rows] * whitened[:, columns]])
    misfit = np.maximum(log_posterior - log_posterior.max(), -1e3) + 0.5 * (whitened**2).sum(axis=1)
    ridge = np.diag([0.0] + [_QUADRATIC_RIDGE] * (terms.shape[1] - 1))
    solution = np.linalg.solve((terms.T * weights) @ terms + ridge, (weights * misfit) @ terms)
    curvature = np.zeros((size, size))
    curvature[rows, columns] = solution[size + 1 :]
    # One fit may be far off, so it moves the spread and the mean only so far.
    precisions, axes = np.linalg.eigh(np.eye(size) - curvature - curvature.T)
    covariance = axes / np.clip(precisions, 0.5, 9.0) @ axes.T
    step = covariance @ solution[1 : size + 1]
    step /= max(float(np.linalg.norm(step)) / 3, 1.0)
    return proposal._replace(
        mean=proposal.mean + proposal.factor @ step, factor=proposal.factor @ np.linalg.cholesky(covariance)
    )


@cache
def _pairs(size: int) -> tuple[np.ndarray, ...]:
    return np.triu_indices(size)


def _like_the_prior(target: Target) -> Proposal:
    family, (first, second), (low, high) = (part.T for part in target.parameters[:3])
    share = np.clip((first - low) / (high - low), np.where(family == NORMAL, 0.2, 1e-9), 0.9)
    spread = np.where(family == LOG_NORMAL, np.minimum(second, 1.5), 1.0)
    return Proposal(np.log(share / (1 - share)), np.diag(spread), *np.zeros((2, len(share))))


def _curvature_shift(proposal: Proposal, points: np.ndarray) -> np.ndarray:
    """Returns the shift (count, k) that straightens the ridge, as `kernels.proposals` defines it."""
    if not proposal.share.any():
        return np.zeros(points.shape)
    centred = (points - proposal.centre) * (proposal.share > 0)
    shift = 0.5 * np.log(np.exp(np.clip(2 * centred, -600, 600)) @ proposal.share) - centred @ proposal.share
    return np.outer(shift, proposal.share > 0)


def _whitened(proposal: Proposal, points: np.ndarray) -> np.ndarray:
    return (points + _curvature_shift(proposal, points) - proposal.mean) @ np.linalg.inv(proposal.factor).T


def _log_density(proposal: Proposal, points: np.ndarray) -> np.ndarray:
    whitened = _whitened(proposal, points)
    distance = np.log1p(np.einsum("ij,ij->i", whitened, whitened) / _DEGREES_OF_FREEDOM)
    return -0.5 * (_DEGREES_OF_FREEDOM + points.shape[1]) * distance - np.log(np.diag(proposal.factor)).sum()


def _log_posterior(particles: Particles) -> np.ndarray:
    values = particles.log_density.ravel()
    return np.where(np.isfinite(values), values, -1e300)


def _normalised(log_weights: np.ndarray) -> np.ndarray:
    weights = np.exp(np.maximum(log_weights - log_weights.max(), -300.0))
    return weights / weights.sum()


def _flattened(log_weights: np.ndarray, enough: float = _FEWEST_TO_FIT) -> tuple[np.ndarray, float]:
    """Returns the weights raised to the largest power, up to 1, at which `enough` of them count; and that power."""
    for power in (*(0.7**step for step in range(24)), 0.0):
        weights = _normalised(power * log_weights)
        if enough * (weights @ weights) <= 1:
            break
    return weights, power


def _resampled(weights: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """Returns `count` places in rising order, by systematic resampling."""
    return np.minimum(np.searchsorted(np.cumsum(weights), (np.arange(count) + rng.random()) / count), len(weights) - 1)
