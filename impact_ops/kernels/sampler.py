"""One Markov chain over the parameters and the regression, with the states integrated out.

A round filters the data once, for the current parameters and seven proposals. It then makes several Gibbs draws
that need only the Gram matrices: which columns are in, which of the eight lanes holds, the coefficients, and the
state from which a forecast starts.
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
from impact_ops.kernels.proposals import Reference
from impact_ops.kernels.regression import Coefficients, Regression, Visit
from impact_ops.kernels.system import System
from impact_ops.kernels.triangle import factorise, row_start
from impact_ops.kernels.variable_selection import Swept

SEARCH, TUNE, KEEP = range(3)  # the phases of a chain; only KEEP leaves the posterior invariant
_MOST_SWEEPS = 6  # over the columns' inclusion or scales, in one round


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


class Pool(NamedTuple):
    """The eight candidates of a round."""

    points: np.ndarray  # lanes (k)
    white: np.ndarray  # lanes (k)
    natural: np.ndarray  # lanes (k)
    values: np.ndarray  # lanes (v)
    log_weight: np.ndarray  # (LANES,) all but the regression's share
    chance: np.ndarray  # (LANES,)


class Workspace(NamedTuple):
    pool: Pool
    filtered: Filtered
    visit: Visit
    swept: Swept


def allocate_workspace(target: Target) -> Workspace:
    size, values = len(target.parameters.family), len(target.parameters.constant)
    periods, columns = target.regression.columns.shape
    return Workspace(
        Pool._make([*map(lane_array, (size, size, size, values)), np.zeros(LANES), np.zeros(LANES)]),
        allocate_filtered(target.system.loading.shape[1], columns + 1),
        static.allocate_visit(periods, columns),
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
    reference: Reference,
    phase: int,
    per_round: int,
    work: Workspace,
    rng: Generator,
    out: Draws,
) -> None:
    """Fills `out`, with `per_round` draws from each pass of the filter."""
    system, parameters, regression = target
    pool, filtered, visit, _ = work
    size, width = len(chain.point), 0
    rotating = len(regression.visit) > 0 and regression.visit.min() < 1.0
    for first in range(0, len(out.point), per_round):
        axis = first // per_round % size
        for i in range(size):
            pool.points[i, 0] = chain.point[i]
        if phase == SEARCH:
            proposals.propose_along(axis, chain.spacing[axis], pool.points, pool.log_weight)
        else:
            proposals.propose_around(reference, chain.step[0], pool.points, pool.white, pool.log_weight, rng)
        for lane in range(LANES):
            pool.log_weight[lane] += constrain(parameters, pool.points, pool.natural, lane)
        derive_values(parameters, pool.natural, pool.values)

        if rotating or first == 0:
            width = static.choose_columns(regression, chain.coefficients, visit, rng)
        static.weigh_held(regression, chain.coefficients, pool.values, width, visit)
        whiten(system, pool.values, visit.columns, width, filtered)
        factorise(filtered.covariance, system.loading.shape[1])
        _draw_from_pool(target, chain, work, width, rng, out, first, min(first + per_round, len(out.point)))

        if phase == SEARCH:
            chain.spacing[axis] = proposals.tuned_spacing(chain.spacing[axis], pool.chance)
        elif phase == TUNE:
            chain.step[0] = proposals.tuned_step(chain.step[0], pool.chance[0])


@routine
def _draw_from_pool(
    target: Target, chain: Chain, work: Workspace, width: int, rng: Generator, out: Draws, first: int, last: int
) -> None:
    regression, now, noise = target.regression, chain.coefficients, target.system.noise
    pool, filtered, visit, swept = work
    free = variable_selection.prepare_prior(regression, now, width, visit, swept)
    lane, swept_lane, size, changed = 0, -1, 0, True
    for draw in range(first, last):
        is_sweep = (draw - first) * _MOST_SWEEPS % (last - first) < _MOST_SWEEPS
        if free and is_sweep:
            variance, shared = pool.values[noise, lane], pool.values[regression.shared, lane]
            if lane != swept_lane:
                variable_selection.prepare_posterior(
                    regression, now, filtered.gram, lane, variance, shared, width, visit, swept
                )
                swept_lane = lane
            changed |= variable_selection.reselect(now, variance, width, free, visit, swept, rng)
        if changed:
            size = static.integrate(regression, now, filtered.gram, pool.values, noise, width, visit)
            _weigh_lanes(pool, filtered, visit)
        lane = _pick(pool.chance, rng.random())
        static.draw_coefficients(now, lane, size, width, visit, rng)
        shared = pool.values[regression.shared, lane]
        changed = is_sweep and static.draw_local_scales(regression, now, shared, width, visit, rng)
        if changed:
            swept_lane = -1
        _draw_state(filtered, now, visit, lane, size, width, rng, out.state, draw)
        for i in range(len(chain.point)):
            out.point[draw, i] = chain.point[i] = pool.points[i, lane]
            out.parameters[draw, i] = pool.natural[i, lane]
        for j in range(len(now.value)):
            out.coefficients[draw, j] = now.value[j]


@routine
def _weigh_lanes(pool: Pool, filtered: Filtered, visit: Visit) -> None:
    best, total = -math.inf, 0.0
    for lane in range(LANES):
        weight = pool.log_weight[lane] + filtered.log_precision[0, lane]
        weight += visit.log_marginal[0, lane] + visit.log_held[lane]
        pool.chance[lane] = weight if math.isfinite(weight) else -1e300
        best = max(best, pool.chance[lane])
    for lane in range(LANES):
        pool.chance[lane] = math.exp(pool.chance[lane] - best)
        total += pool.chance[lane]
    for lane in range(LANES):
        pool.chance[lane] /= total


@routine
def _pick(chance: np.ndarray, uniform: float) -> int:
    for lane in range(1, LANES):
        uniform -= chance[lane]
        if uniform < 0.0:
            return lane
    return 0


@routine
def _draw_state(
    filtered: Filtered,
    now: Coefficients,
    visit: Visit,
    lane: int,
    size: int,
    width: int,
    rng: Generator,
    states: np.ndarray,
    draw: int,
) -> None:
    """The filter is linear, so the state's mean is the response's less the columns' times their coefficients."""
    stride = stride_of(states.shape[1], width)
    for i in range(states.shape[1]):
        states[draw, i] = rng.standard_normal()
    for i in range(states.shape[1] - 1, -1, -1):
        row = row_start(i)
        total = filtered.table[i * stride + width - 1, lane] + states[draw, i] / filtered.covariance[row + i, lane]
        for j in range(i):
            total += filtered.covariance[row + j, lane] * states[draw, j]
        for a in range(size):
            total -= filtered.table[i * stride + visit.active[a], lane] * now.value[visit.chosen[visit.active[a]]]
        states[draw, i] = total
