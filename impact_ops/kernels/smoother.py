"""The simulation smoother of Durbin and Koopman (2002): draws of the whole path of the states."""

import numpy as np
from numpy.random import Generator

from impact_ops.kernels.compiler import kernel, routine
from impact_ops.kernels.kalman import Filtered
from impact_ops.kernels.lanes import LANES, Vector, load, root, splat, store
from impact_ops.kernels.system import System


@kernel
def draw_states(
    system: System, values: np.ndarray, response: np.ndarray, filtered: Filtered, rng: Generator
) -> np.ndarray:
    """Returns a draw of the states' path (periods, d, LANES) given each lane of `response` (periods, LANES).

    `filtered` must hold the gains of all periods, for the same values and gaps. A path is simulated from the prior, and
    corrected by the smoothed mean given the real response less the simulated one.
    """
    periods, states = len(response), system.loading.shape[1]
    paths, innovations = np.empty((periods * states, LANES)), np.empty((periods, LANES))
    shocks = np.zeros((periods * len(system.shock), LANES))
    state, adjoint = np.zeros((states, LANES)), np.zeros((states, LANES))
    _simulate_and_filter(system, values, response, filtered, rng, state, paths, innovations)
    _smooth_backward(system, values, filtered, innovations, adjoint, shocks)
    for i in range(states):
        store(state, i, load(values, system.initial_variance[i]) * load(adjoint, i))
    for t in range(periods):
        for i in range(states):
            store(paths, t * states + i, load(paths, t * states + i) + load(state, i))
        for move in range(len(system.shock)):
            target = system.target[t, move]
            if target >= 0:
                _move(system, values, move, target, state)
                store(state, target, load(state, target) + load(shocks, t * len(system.shock) + move))
    return paths.reshape(periods, states, LANES)


@kernel
def smoothed_noise(system: System, values: np.ndarray, filtered: Filtered, periods: int) -> np.ndarray:
    """Returns the smoothed observation noise (periods, LANES). `filtered` must hold all periods of the
    response alone.
    """
    smoothing_errors = filtered.innovations[:periods].copy()
    adjoint, shocks = np.zeros((system.loading.shape[1], LANES)), np.zeros((periods * len(system.shock), LANES))
    _smooth_backward(system, values, filtered, smoothing_errors, adjoint, shocks)
    for t in range(periods):
        store(smoothing_errors, t, load(smoothing_errors, t) * load(values, system.noise) * system.noise_scale[t])
    return smoothing_errors


@routine
def _move(system: System, values: np.ndarray, move: int, target: int, state: np.ndarray) -> None:
    if system.span[move] < system.span[move + 1]:
        total = splat(0.0)
        for e in range(system.span[move], system.span[move + 1]):
            total += load(values, system.weight[e]) * load(state, system.source[e])
        store(state, target, total)


@routine
def _normal(variance: Vector, scratch: np.ndarray, rng: Generator) -> Vector:
    for lane in range(LANES):
        scratch[0, lane] = rng.standard_normal()
    return root(variance) * load(scratch, 0)


@kernel
def _simulate_and_filter(
    system: System,
    values: np.ndarray,
    response: np.ndarray,
    filtered: Filtered,
    rng: Generator,
    state: np.ndarray,
    paths: np.ndarray,
    innovations: np.ndarray,
) -> None:
    """Fills `paths` with a draw from the prior, and `innovations` with those of the real less the simulated
    response.
    """
    states, scratch = len(state), np.zeros((1, LANES))
    mean = np.zeros((states, LANES))
    for i in range(states):
        store(state, i, system.initial_mean[i] + _normal(load(values, system.initial_variance[i]), scratch, rng))
    for t in range(len(response)):
        innovation = load(response, t) - _normal(load(values, system.noise) * system.noise_scale[t], scratch, rng)
        for i in range(states):
            store(paths, t * states + i, load(state, i))
            innovation -= system.loading[t, i] * (load(state, i) + load(mean, i))
        innovation = innovation * load(filtered.precisions, t) if filtered.precisions[t, 0] > 0.0 else splat(0.0)
        store(innovations, t, innovation)
        for i in range(states):
            store(mean, i, load(mean, i) + load(filtered.gains, t * states + i) * innovation)
        for move in range(len(system.shock)):
            target = system.target[t, move]
            if target >= 0:
                _move(system, values, move, target, mean)
                _move(system, values, move, target, state)
                store(state, target, load(state, target) + _normal(load(values, system.shock[move]), scratch, rng))


@routine
def _smooth_backward(
    system: System,
    values: np.ndarray,
    filtered: Filtered,
    innovations: np.ndarray,
    adjoint: np.ndarray,
    shocks: np.ndarray,
) -> None:
    """Runs the disturbance smoother, which fills `shocks` and leaves the first period's r in `adjoint`.

    Each innovation is replaced by the smoothing error u, which is the smoothed noise over the noise's variance.
    """
    states, moves = len(adjoint), len(system.shock)
    for t in range(len(innovations) - 1, -1, -1):
        for move in range(moves - 1, -1, -1):
            target = system.target[t, move]
            if target < 0:
                continue
            target_adjoint = load(adjoint, target)
            store(shocks, t * moves + move, load(values, system.shock[move]) * target_adjoint)
            if system.span[move] < system.span[move + 1]:
                store(adjoint, target, splat(0.0))
            for e in range(system.span[move], system.span[move + 1]):
                source = system.source[e]
                store(adjoint, source, load(adjoint, source) + load(values, system.weight[e]) * target_adjoint)
        smoothing_error = load(innovations, t)
        for i in range(states):
            smoothing_error -= load(filtered.gains, t * states + i) * load(adjoint, i)
        smoothing_error *= load(filtered.precisions, t)
        store(innovations, t, smoothing_error)
        for i in range(states):
            store(adjoint, i, load(adjoint, i) + system.loading[t, i] * smoothing_error)
