"""The Kalman filter, one observation at a time, so that no matrix is inverted (Durbin and Koopman 2012, 6.4)."""

import math

import numpy as np

from impact_ops.kernels.compiler import kernel, routine
from impact_ops.kernels.lanes import LANES, at_least, load, splat, store
from impact_ops.kernels.panel.system import LaneParameters, PanelSystem, Workspace, advance, step_variance
from impact_ops.kernels.triangle import entry, row_start

# Logarithms are slow, so one is taken of a product of this many variances: too few to overflow.
_ROWS_PER_LOGARITHM = 8


@routine
def _advance_covariance(system: PanelSystem, lanes: LaneParameters, work: Workspace, period: int) -> None:
    """Predicts the states' covariance: P ← G P G' + W."""
    before, partner, coupling = work.scratch, system.partner, system.coupling
    for place in range(len(before)):
        store(before, place, load(work.covariance, place))
    for i in range(len(partner)):
        row, own = row_start(i), load(lanes.persistence, i)
        for j in range(i + 1):
            other = load(lanes.persistence, j)
            total = own * other * load(before, row + j)
            if coupling[i] != 0 or coupling[j] != 0:
                total += coupling[j] * own * load(before, entry(i, partner[j]))
                total += coupling[i] * other * load(before, entry(partner[i], j))
                total += coupling[i] * coupling[j] * load(before, entry(partner[i], partner[j]))
            store(work.covariance, row + j, total)
        store(work.covariance, row + i, load(work.covariance, row + i) + step_variance(system, lanes, period, i))


@kernel
def run_filter(system: PanelSystem, lanes: LaneParameters, values: np.ndarray, work: Workspace) -> None:
    """Fills the workspace from `values`, a lane array (rows,)."""
    states, mean, covariance, gain = len(system.partner), work.mean, work.covariance, work.unscaled_gain
    stride = states if len(gain) > states else 0
    for i in range(states):
        store(mean, i, splat(0.0))
    for place in range(len(covariance)):
        store(covariance, place, splat(0.0))
    store(work.deviance, 0, splat(0.0))
    squares, product = splat(0.0), splat(1.0)
    for period in range(len(system.first_row) - 1):
        advance(system, lanes, mean, work.scratch)
        _advance_covariance(system, lanes, work, period)
        for row in range(system.first_row[period], system.first_row[period + 1]):
            first, stop, kept = system.first_entry[row], system.first_entry[row + 1], row * stride
            for i in range(states):
                total = splat(0.0)
                for at in range(first, stop):
                    total += system.loading[at] * load(covariance, entry(i, system.state[at]))
                store(gain, kept + i, total)
            error, state_variance = load(values, row), splat(0.0)
            for at in range(first, stop):
                error -= system.loading[at] * load(mean, system.state[at])
                state_variance += system.loading[at] * load(gain, kept + system.state[at])
            state_variance = at_least(state_variance, splat(0.0))
            variance = state_variance + load(lanes.noise, system.arm[row])
            precision = 1.0 / variance
            for i in range(states):
                share, start = load(gain, kept + i) * precision, row_start(i)
                store(mean, i, load(mean, i) + share * error)
                for j in range(i + 1):
                    store(covariance, start + j, load(covariance, start + j) - share * load(gain, kept + j))
            store(work.error, row, error)
            store(work.signal_variance, row, state_variance)
            squares += error * error * precision
            product *= variance
            if (row + 1) % _ROWS_PER_LOGARITHM == 0 or row + 1 == len(system.arm):
                store(work.scratch, 0, product)
                for lane in range(LANES):
                    work.deviance[0, lane] += math.log(work.scratch[0, lane])
                product = splat(1.0)
        for i in range(states):
            store(work.filtered, period * states + i, load(mean, i))
    store(work.deviance, 0, load(work.deviance, 0) + squares)
