"""Whole paths of the states given all the data: the simulation smoother of Durbin and Koopman (2002)."""

import numpy as np

from impact_ops.kernels.compiler import kernel, routine
from impact_ops.kernels.lanes import load, root, splat, store
from impact_ops.kernels.panel.filtering import run_filter
from impact_ops.kernels.panel.system import LaneParameters, PanelSystem, Workspace, advance, step_variance


@routine
def _subtract_simulation(
    system: PanelSystem, parameters: LaneParameters, values: np.ndarray, paths: np.ndarray, work: Workspace
) -> None:
    """Scales the standard normals in `paths` to disturbances, and subtracts the simulated signal from `values`."""
    states, current = len(system.partner), work.mean
    for i in range(states):
        store(current, i, splat(0.0))
    for period in range(len(system.first_row) - 1):
        advance(system, parameters, current, work.scratch)
        for i in range(states):
            step = load(paths, period * states + i) * root(step_variance(system, parameters, period, i))
            store(paths, period * states + i, step)
            store(current, i, load(current, i) + step)
        for row in range(system.first_row[period], system.first_row[period + 1]):
            value = load(values, row)
            for at in range(system.first_entry[row], system.first_entry[row + 1]):
                value -= system.loading[at] * load(current, system.state[at])
            store(values, row, value)


@routine
def _add_smoothed_steps(system: PanelSystem, parameters: LaneParameters, paths: np.ndarray, work: Workspace) -> None:
    """Adds the smoothed disturbances to `paths`. Each is its variance times r, the backward recursion's `score`."""
    states, score = len(system.partner), work.mean
    for i in range(states):
        store(score, i, splat(0.0))
    for period in range(len(system.first_row) - 2, -1, -1):
        for row in range(system.first_row[period + 1] - 1, system.first_row[period] - 1, -1):
            smoothing_error = load(work.error, row)
            for i in range(states):
                smoothing_error -= load(work.unscaled_gain, row * states + i) * load(score, i)
            # The noise's variance is that of the row's arm: untreated or treated.
            smoothing_error /= load(work.signal_variance, row) + load(parameters.noise, system.arm[row])
            for at in range(system.first_entry[row], system.first_entry[row + 1]):
                store(score, system.state[at], load(score, system.state[at]) + system.loading[at] * smoothing_error)
        # r ← Tᵀ r, where T[i, i] = persistence[i] and T[i, partner[i]] = coupling[i].
        for i in range(states):
            own, place = load(score, i), period * states + i
            store(paths, place, load(paths, place) + step_variance(system, parameters, period, i) * own)
            store(work.scratch, i, own)
            store(score, i, load(parameters.persistence, i) * own)
        for i in range(states):
            other = system.partner[i]
            store(score, other, load(score, other) + system.coupling[i] * load(work.scratch, i))


@kernel
def smooth(
    system: PanelSystem, parameters: LaneParameters, values: np.ndarray, paths: np.ndarray, work: Workspace
) -> None:
    """Overwrites `paths`, a lane array (periods × states,), with the states; `values` is used up.

    Given zeros in `paths` and the data in `values`, the result is the posterior mean. Given standard normals, and the
    data less a draw of their noise, it is a draw from the posterior.
    """
    _subtract_simulation(system, parameters, values, paths, work)
    run_filter(system, parameters, values, work)
    _add_smoothed_steps(system, parameters, paths, work)
    states, current = len(system.partner), work.mean
    for i in range(states):
        store(current, i, splat(0.0))
    for period in range(len(system.first_row) - 1):
        advance(system, parameters, current, work.scratch)
        for i in range(states):
            state = load(current, i) + load(paths, period * states + i)
            store(current, i, state)
            store(paths, period * states + i, state)
