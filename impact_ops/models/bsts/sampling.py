"""Runs the chains: a search for the posterior, a tuning of the proposals, and the draws that are kept."""

import itertools
import math
import os
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy

import numpy as np

from impact_ops.kernels import sampler
from impact_ops.kernels.parameters import NORMAL
from impact_ops.kernels.proposals import Proposal
from impact_ops.kernels.regression import FIXED, SLAB, Coefficients
from impact_ops.kernels.sampler import KEEP, SEARCH, TUNE, Chain, Draws, Target
from impact_ops.models.bsts.proposal_tuning import fit_proposal, standard_deviations
from impact_ops.models.data.screening import forward_select
from impact_ops.models.inference.convergence import Convergence, diagnose

# With more columns than this, each pass of the filter updates a random subset. Wider passes mix better, and cost more.
_WIDEST_PASS = 24
# The chance that a costly pass updates a holiday's coefficient. A lower one is faster, and mixes worse.
_RARE_UPDATE_PROBABILITY = 0.2
# The most draws from one pass of the filter. More are cheaper, and more correlated.
_MOST_PER_ROUND = 48
# Runs allowed until the chains agree. More rescue more fits, and make a hopeless one slower.
_MOST_ATTEMPTS = 4
# Work is counted in vector operations, of which a billion take about a second. Below this much per chain, threads cost
# more than they save.
_WORK_FOR_THREADS = 3e7
# Above this work per pass, some effective sample size is given up for speed.
_COSTLY_PASS = 1.5e6
# Above this work, chains that disagree are reported instead of run again.
_MOST_WORK_TO_RETRY = 2e9


def generator(seed: int, *purpose: int) -> np.random.Generator:
    """Returns a random stream for one purpose, so that no stream depends on how much another has been used."""
    return np.random.Generator(np.random.SFC64([seed, *purpose]))


class Chains:
    """Markov chains on one posterior. Their numbers do not depend on how many threads run them."""

    def __init__(self, target: Target, count: int, seed: int) -> None:
        self.target = target
        self._size = len(target.parameters.family)
        self._rngs = [generator(seed, 0, number) for number in range(count)]
        screened = _screened_columns(target)
        self._set_update_probabilities(screened.astype(float))
        if self._work_per_pass() > _COSTLY_PASS:
            target.regression.update_probability[_rare_events(target)] = _RARE_UPDATE_PROBABILITY
        self._chains = [_first_state(target, screened, rng) for rng in self._rngs]
        self._work = [sampler.allocate_workspace(target) for _ in range(count)]
        self._proposal = Proposal(np.zeros(self._size), np.eye(self._size), *np.zeros((2, self._size)))
        # With so few parameters nearly every proposal is good.
        self.is_easy = self._size <= 3 and len(target.regression.role) <= _WIDEST_PASS

    def search(self) -> Draws:
        """Returns early warm-up draws, made by a grid search along one parameter at a time."""
        rounds = max(5 * self._size, 2 * len(self.target.regression.role) // _WIDEST_PASS)
        draws = _later(self._advance(SEARCH, rounds, 1), 0.5)
        self._learn(draws, independent=0)
        return draws

    def tune(self, length: float = 1.0) -> Draws:
        """Returns warm-up draws, and fits the proposal to them. `length` scales the number of rounds."""
        rounds = length * (6 + self._size + self._size**2 / 2) * max(4 / len(self._chains), 1.0)
        rounds = math.ceil(max(rounds, length * len(self.target.regression.role) / 20))
        draws = _later(self._advance(TUNE, 4 * rounds, 4), 0.85)
        self._learn(draws, independent=rounds * len(self._chains))
        return draws

    def keep(self, per_chain: int) -> tuple[Draws, Convergence]:
        """Returns draws (chains, per_chain, ·) from the posterior, and their convergence diagnostics.

        One pass of the filter yields several nearly free draws, the more the fewer parameters there are. Where the
        chains then disagree, their draws serve as more warm-up, and are made again with more passes.
        """
        count, states = per_chain * len(self._chains), self.target.system.loading.shape[1]
        usual = min(8 + 2 * states, 24) if self.is_easy else 4 if self._size <= 9 else 2
        usual *= min(max(self._work_per_pass() / _COSTLY_PASS, 1.0), 4.0 if self._size <= 3 else 2.0)
        per_round = min(max(round(usual * (count / 2000) ** 0.5), 1), _MOST_PER_ROUND)
        for attempt in itertools.count(1):
            draws = self._advance(KEEP, per_chain, per_round)
            convergence = diagnose(np.moveaxis(draws.point, 2, 0))
            too_slow = attempt * count / per_round * self._work_per_pass() > _MOST_WORK_TO_RETRY
            if convergence.converged or attempt == _MOST_ATTEMPTS or too_slow:
                break
            self._learn(draws, independent=count / per_round / 2)
            self._advance(TUNE, 10, 1)
            per_round = max(per_round // attempt, 1)
        return draws, convergence

    def refit(self, periods: int, count: int, rng: np.random.Generator) -> Draws:
        """Returns draws (count, ·) given only the first periods, from one chain that starts where the first
        one stands.
        """
        regression = self.target.regression
        shorter = regression._replace(response=regression.response[:periods], columns=regression.columns[:periods])
        target, chain = self.target._replace(regression=shorter), deepcopy(self._chains[0])
        work = self._work[0]._replace(block=self._work[0].block._replace(columns=self._work[0].block.columns[:periods]))
        wider = self._proposal._replace(factor=self._proposal.factor * (len(regression.response) / periods) ** 0.5)
        draws = sampler.allocate_draws(target, count)
        sampler.advance(
            target, chain, wider, TUNE, 1, work, rng, Draws(*(part[: 3 if self.is_easy else 5] for part in draws))
        )
        sampler.advance(target, chain, wider, KEEP, 40 if self.is_easy else 20, work, rng, draws)
        return draws

    def _advance(self, phase: int, count: int, per_round: int) -> Draws:
        chains = len(self._chains)
        flat = sampler.allocate_draws(self.target, chains * count)
        draws = Draws(*(part.reshape(chains, count, part.shape[1]) for part in flat))

        def advance(number: int) -> None:
            chain, work, rng = self._chains[number], self._work[number], self._rngs[number]
            out = Draws(*(part[number] for part in draws))
            sampler.advance(self.target, chain, self._proposal, phase, per_round, work, rng, out)

        work = count / per_round * self._work_per_pass()
        threads = min(chains, _free_cores()) if work > _WORK_FOR_THREADS else 1
        if threads > 1:
            with ThreadPoolExecutor(threads) as pool:
                list(pool.map(advance, range(chains)))
        else:
            for number in range(chains):
                advance(number)
        return draws

    def _work_per_pass(self) -> float:
        periods, states = self.target.system.loading.shape
        return float(periods * (states + self.target.regression.update_probability.sum() + 4) ** 2)

    def _learn(self, draws: Draws, independent: float) -> None:
        """Fits the proposal, the step size and the columns' update probabilities to the draws."""
        is_sd = standard_deviations(self.target)
        self._proposal = fit_proposal(draws.point.reshape(-1, self._size), is_sd, independent)
        step = np.mean([chain.step[0] for chain in self._chains])
        for chain in self._chains:
            chain.step[0] = step
        regression = self.target.regression
        if len(regression.role) > _WIDEST_PASS:
            used = (draws.coefficients != 0).mean(axis=(0, 1))
            size = np.abs(draws.coefficients.mean(axis=(0, 1))) / (draws.coefficients.std(axis=(0, 1)) + 1e-300)
            self._set_update_probabilities(np.where(regression.role == SLAB, 4 * used, (size / 1.5) ** 2))

    def _set_update_probabilities(self, importance: np.ndarray) -> None:
        """Sets each column's chance of being updated in a pass. Important columns are updated most often."""
        regression = self.target.regression
        rotating = regression.role != FIXED
        if rotating.sum() > _WIDEST_PASS:
            share = np.minimum(importance[rotating], 1.0)
            share *= min(1.0, _WIDEST_PASS / max(share.sum(), 1.0))
            regression.update_probability[rotating] = np.clip(share, _WIDEST_PASS / 2 / rotating.sum(), 1.0)


def _later(draws: Draws, share: float) -> Draws:
    """Returns the last `share` of each chain's draws."""
    return Draws(*(part[:, int(part.shape[1] * (1 - share)) :] for part in draws))


def _free_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _rare_events(target: Target) -> np.ndarray:
    """Returns a mask of the columns that are nearly always zero, such as holidays. They need few updates."""
    regression = target.regression
    share = (regression.columns[~np.isnan(regression.response)] != 0).mean(axis=0)
    return (regression.role == FIXED) & (share > 0) & (share < 0.02)


def _screened_columns(target: Target) -> np.ndarray:
    """Returns a mask of the columns that forward selection picks among many. The chains start with them included."""
    regression = target.regression
    screened = np.zeros(len(regression.role), bool)
    if len(screened) > _WIDEST_PASS:
        seen = ~np.isnan(regression.response)
        changes = np.diff(regression.response[seen]), np.diff(regression.columns[seen], axis=0)
        screened[forward_select(*changes, most=_WIDEST_PASS // 2)] = True
    return screened


def _first_state(target: Target, screened: np.ndarray, rng: np.random.Generator) -> Chain:
    """Returns a chain's starting point, dispersed about the priors' centres so that R-hat can detect poor mixing."""
    parameters, regression = target.parameters, target.regression
    low, high = parameters.bounds.T
    centre = np.where(parameters.family == NORMAL, parameters.settings[:, 0], parameters.settings[:, 0] * 0.7)
    share = np.clip((centre - low) / (high - low), 1e-9, 0.8)
    share = np.where(parameters.family == NORMAL, np.maximum(share, 0.2), share)
    point = np.log(share / (1 - share)) + 0.7 * rng.standard_normal(len(share))
    few = len(screened) <= _WIDEST_PASS
    included = (regression.inclusion >= 1) | screened | (few & (rng.random(len(screened)) < regression.inclusion))
    coefficients = Coefficients(np.zeros(len(included)), included, np.ones(len(included)))
    return Chain(point, coefficients, np.full(len(point), 0.5), np.full(1, 0.8))
