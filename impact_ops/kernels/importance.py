"""The posterior density of many parameter values, and draws of the coefficients and the last state given each.

This needs normal priors on all coefficients, so that they integrate out together with the states.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from impact_ops.kernels import regression as static
from impact_ops.kernels.compiler import kernel, routine
from impact_ops.kernels.kalman import whiten
from impact_ops.kernels.lanes import LANES, load, store
from impact_ops.kernels.parameters import constrain, derive_values
from impact_ops.kernels.regression import Coefficients
from impact_ops.kernels.sampler import Draws, Target, Workspace, draw_state
from impact_ops.kernels.triangle import factorise


class Particles(NamedTuple):
    """Parameter values in groups of LANES, with what the filter found for each. All are (groups, ·, LANES)."""

    points: np.ndarray  # on the unbounded scale
    natural: np.ndarray
    log_density: np.ndarray  # (groups, 1, LANES) of the posterior, up to a constant
    factor: np.ndarray  # of the regression
    table: np.ndarray
    covariance: np.ndarray  # the factor of the last state's


def allocate_particles(points: np.ndarray, work: Workspace) -> Particles:
    """Returns room for `points` (count, k), whose count is a multiple of LANES."""
    grouped = np.ascontiguousarray(points.reshape(-1, LANES, points.shape[1]).transpose(0, 2, 1))
    rows = (points.shape[1], 1, len(work.block.factor), len(work.filtered.table), len(work.filtered.covariance))
    return Particles(grouped, *(np.empty((len(grouped), count, LANES)) for count in rows))


@kernel
def evaluate(target: Target, current: Coefficients, work: Workspace, rng: Generator, out: Particles) -> None:
    """Fills `out` from its points, with one pass of the filter for each group."""
    system, parameters, regression = target
    candidates, filtered, block, _ = work
    width = static.choose_columns(regression, current, block, rng)
    for group in range(len(out.points)):
        for lane in range(LANES):
            out.log_density[group, 0, lane] = constrain(parameters, out.points[group], out.natural[group], lane)
        derive_values(parameters, out.natural[group], candidates.values)
        whiten(system, candidates.values, block.columns, width, filtered)
        factorise(filtered.covariance, system.loading.shape[1])
        static.integrate(regression, current, filtered.gram, candidates.values, system.noise, width, block)
        for lane in range(LANES):
            out.log_density[group, 0, lane] += filtered.log_precision[0, lane] + block.log_marginal[0, lane]
        _copy(block.factor, out.factor[group])
        _copy(filtered.table, out.table[group])
        _copy(filtered.covariance, out.covariance[group])


@kernel
def draw_given(
    particles: Particles, chosen: np.ndarray, current: Coefficients, work: Workspace, rng: Generator, out: Draws
) -> None:
    """Fills `out` with a draw for each of the `chosen` particles. `work` is as `evaluate` left it."""
    filtered, block, size, loaded = work.filtered, work.block, len(current.value), -1
    for draw in range(len(chosen)):
        group, lane = chosen[draw] // LANES, chosen[draw] % LANES
        if group != loaded:
            _copy(particles.factor[group], block.factor)
            _copy(particles.table[group], filtered.table)
            _copy(particles.covariance[group], filtered.covariance)
            loaded = group
        static.draw_coefficients(current, lane, size, size + 1, block, rng)
        draw_state(filtered, current, block, lane, size, size + 1, rng, out.state, draw)
        for i in range(out.point.shape[1]):
            out.point[draw, i] = particles.points[group, i, lane]
            out.parameters[draw, i] = particles.natural[group, i, lane]
        for j in range(size):
            out.coefficients[draw, j] = current.value[j]


@routine
def _copy(source: np.ndarray, destination: np.ndarray) -> None:
    for row in range(len(source)):
        store(destination, row, load(source, row))
