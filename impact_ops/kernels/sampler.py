"""One Markov chain over the parameters and the regression, with the states integrated out.

A round filters the data once for eight candidates, one in each SIMD lane: the current parameters and seven proposals.
It then makes several Gibbs draws that need only the Gram matrices: which columns are included, which candidate is
accepted, the coefficients, and the state from which a forecast starts. Shapes use k parameters, v derived values, p
columns and d states.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from impact_ops.kernels import proposals, variable_selection
from impact_ops.kernels import regression as static
from impact_ops.kernels.compiler import kernel, routine
from impact_ops.kernels.kalman import Filtered, allocate_filtered, stride_of, whiten
from impact_ops.kernels.lanes import LANES, lane_array
from impact_ops.kernels.parameters import Parameters, constrain, derive_values
from impact_ops.kernels.proposals import Proposal
from impact_ops.kernels.regression import Coefficients, ColumnBlock, Regression
from impact_ops.kernels.system import System
from impact_ops.kernels.triangle import factorise, row_start
from impact_ops.kernels.variable_selection import Swept

SEARCH, TUNE, KEEP = range(3)  # the phases of a chain; only KEEP leaves the posterior invariant
# The most Gibbs sweeps over the columns' inclusion or scales in one round. More mix better, and cost time.
_MOST_SWEEPS = 6


class Target(NamedTuple):
    """The posterior to sample. The system may have more periods than the regression; they are not read."""

    system: System
    parameters: Parameters
    regression: Regression


class Chain(NamedTuple):
    point: np.ndarray  # (k,) unbounded
    coefficients: Coefficients
    spacing: np.ndarray  # (k,) of the search grid
    step: np.ndarray  # (1,) of the proposals


class Draws(NamedTuple):
    point: np.ndarray  # (draws, k) unbounded
    parameters: np.ndarray  # (draws, k)
    coefficients: np.ndarray  # (draws, p)
    state: np.ndarray  # (draws, d) in the period after the last


class Candidates(NamedTuple):
    """The eight candidates of a round."""

    points: np.ndarray  # lanes (k) the parameters on the unbounded scale
    whitened: np.ndarray  # lanes (k) the same, standardised by the proposal
    natural: np.ndarray  # lanes (k) the parameters on their own scale
    values: np.ndarray  # lanes (v) the variances and transition coefficients
    log_weight: np.ndarray  # (LANES,) the log prior less the log proposal density
    probability: np.ndarray  # (LANES,)


class Workspace(NamedTuple):
    candidates: Candidates
    filtered: Filtered
    block: ColumnBlock
    swept: Swept


def allocate_workspace(target: Target) -> Workspace:
    size, values = len(target.parameters.family), len(target.parameters.constant)
    periods, columns = target.regression.columns.shape
    return Workspace(
        Candidates._make([*map(lane_array, (size, size, size, values)), np.zeros(LANES), np.zeros(LANES)]),
        allocate_filtered(target.system.loading.shape[1], columns + 1),
        static.allocate_column_block(periods, columns),
        variable_selection.allocate_swept(columns),
    )


def allocate_draws(target: Target, count: int) -> Draws:
    size = len(target.parameters.family)
    widths = (size, size, len(target.regression.role), target.system.loading.shape[1])
    return Draws(*(np.empty((count, width)) for width in widths))


@kernel
def advance(
    target: Target,
    chain: Chain,
    proposal: Proposal,
    phase: int,
    per_round: int,
    work: Workspace,
    rng: Generator,
    out: Draws,
) -> None:
    """Fills `out`, with `per_round` draws from each pass of the filter."""
    system, parameters, regression = target
    candidates, filtered, block, _ = work
    size, width = len(chain.point), 0
    rotating = len(regression.update_probability) > 0 and regression.update_probability.min() < 1.0
    for first in range(0, len(out.point), per_round):
        axis = first // per_round % size
        for i in range(size):
            candidates.points[i, 0] = chain.point[i]
        if phase == SEARCH:
            proposals.propose_along(axis, chain.spacing[axis], candidates.points, candidates.log_weight)
        else:
            proposals.propose_around(
                proposal, chain.step[0], candidates.points, candidates.whitened, candidates.log_weight, rng
            )
        for lane in range(LANES):
            candidates.log_weight[lane] += constrain(parameters, candidates.points, candidates.natural, lane)
        derive_values(parameters, candidates.natural, candidates.values)

        if rotating or first == 0:
            width = static.choose_columns(regression, chain.coefficients, block, rng)
        static.held_log_prior(regression, chain.coefficients, candidates.values, width, block)
        whiten(system, candidates.values, block.columns, width, filtered)
        factorise(filtered.covariance, system.loading.shape[1])
        _draw_from_candidates(target, chain, work, width, rng, out, first, min(first + per_round, len(out.point)))

        if phase == SEARCH:
            chain.spacing[axis] = proposals.tuned_spacing(chain.spacing[axis], candidates.probability)
        elif phase == TUNE:
            chain.step[0] = proposals.tuned_step(chain.step[0], candidates.probability[0])


@routine
def _draw_from_candidates(
    target: Target, chain: Chain, work: Workspace, width: int, rng: Generator, out: Draws, first: int, last: int
) -> None:
    """Makes the draws from `first` up to `last` of `out`, all from one pass of the filter."""
    regression, current, noise = target.regression, chain.coefficients, target.system.noise
    candidates, filtered, block, swept = work
    free = variable_selection.prepare_prior(regression, current, width, block, swept)
    lane, swept_lane, size, changed = 0, -1, 0, True
    for draw in range(first, last):
        is_sweep = (draw - first) * _MOST_SWEEPS % (last - first) < _MOST_SWEEPS
        if free and is_sweep:
            variance, shared = candidates.values[noise, lane], candidates.values[regression.shared, lane]
            if lane != swept_lane:
                variable_selection.prepare_posterior(
                    regression, current, filtered.gram, lane, variance, shared, width, block, swept
                )
                swept_lane = lane
            changed |= variable_selection.reselect(current, variance, width, free, block, swept, rng)
        if changed:
            size = static.integrate(regression, current, filtered.gram, candidates.values, noise, width, block)
            _weigh_lanes(candidates, filtered, block)
        lane = _pick(candidates.probability, rng.random())
        static.draw_coefficients(current, lane, size, width, block, rng)
        shared = candidates.values[regression.shared, lane]
        changed = is_sweep and static.draw_local_scales(regression, current, shared, width, block, rng)
        if changed:
            swept_lane = -1
        draw_state(filtered, current, block, lane, size, width, rng, out.state, draw)
        for i in range(len(chain.point)):
            out.point[draw, i] = chain.point[i] = candidates.points[i, lane]
            out.parameters[draw, i] = candidates.natural[i, lane]
        for j in range(len(current.value)):
            out.coefficients[draw, j] = current.value[j]


@routine
def _weigh_lanes(candidates: Candidates, filtered: Filtered, block: ColumnBlock) -> None:
    """Sets each candidate's probability in proportion to its posterior density over its proposal density."""
    best, total = -math.inf, 0.0
    for lane in range(LANES):
        weight = candidates.log_weight[lane] + filtered.log_precision[0, lane]
        weight += block.log_marginal[0, lane] + block.log_held[lane]
        candidates.probability[lane] = weight if math.isfinite(weight) else -1e300
        best = max(best, candidates.probability[lane])
    for lane in range(LANES):
        candidates.probability[lane] = math.exp(candidates.probability[lane] - best)
        total += candidates.probability[lane]
    for lane in range(LANES):
        candidates.probability[lane] /= total


@routine
def _pick(probability: np.ndarray, uniform: float) -> int:
    for lane in range(1, LANES):
        uniform -= probability[lane]
        if uniform < 0.0:
            return lane
    return 0


@routine
def draw_state(
    filtered: Filtered,
    current: Coefficients,
    block: ColumnBlock,
    lane: int,
    size: int,
    width: int,
    rng: Generator,
    states: np.ndarray,
    draw: int,
) -> None:
    """Draws the state after the last period into `states[draw]`.

    The filter is linear, so the state's mean is that for the response, less those for the columns times their
    coefficients.
    """
    stride = stride_of(states.shape[1], width)
    for i in range(states.shape[1]):
        states[draw, i] = rng.standard_normal()
    for i in range(states.shape[1] - 1, -1, -1):
        row = row_start(i)
        total = filtered.table[i * stride + width - 1, lane] + states[draw, i] / filtered.covariance[row + i, lane]
        for j in range(i):
            total += filtered.covariance[row + j, lane] * states[draw, j]
        for a in range(size):
            total -= filtered.table[i * stride + block.active[a], lane] * current.value[block.chosen[block.active[a]]]
        states[draw, i] = total
