"""A state-space model with any number of observations in each period.

    y_r = z_r · θ_t + v_r,                  v_r ~ N(0, noise[arm[r]]), for each row r of period t
    θ_t[i] = a_i θ_t−1[i] + b_i θ_t−1[partner[i]] + w_t[i],    w_t[i] ~ N(0, step[i] + opening[t, i] · first[i])

θ is zero before the first period, so `opening` carries the prior. Two terms a state are enough for random walks,
autoregressions, drifts, trends and the rotating pairs of a season.
"""

from typing import NamedTuple

import numpy as np

from impact_ops.kernels.compiler import routine
from impact_ops.kernels.lanes import LANES, Vector, lane_array, load, store
from impact_ops.kernels.triangle import triangle_size


class PanelSystem(NamedTuple):
    """What all lanes share. The loadings z are a sparse matrix (rows, states), stored row by row."""

    first_row: np.ndarray  # (periods + 1,)
    first_entry: np.ndarray  # (rows + 1,)
    state: np.ndarray  # (entries,)
    loading: np.ndarray  # (entries,)
    arm: np.ndarray  # (rows,) which noise variance each row has: 0 if untreated, 1 if treated
    partner: np.ndarray  # (states,) the other state in each one's transition
    coupling: np.ndarray  # (states,) b
    opening: np.ndarray  # (periods, states) the prior variance, in the period in which a state begins


class LaneParameters(NamedTuple):
    """What differs by lane. Each is a lane array."""

    persistence: np.ndarray  # (states,) a
    step: np.ndarray  # (states,) variances
    first: np.ndarray  # (states,) factors on the opening variances
    noise: np.ndarray  # (arms,) variances


class Workspace(NamedTuple):
    """Lane arrays that the kernels write. Each row is predicted from all the rows before it."""

    error: np.ndarray  # (rows,) the innovation: y less its prediction
    signal_variance: np.ndarray  # (rows,) the variance of z · θ at that point
    unscaled_gain: np.ndarray  # (rows × states,) P z; or (states,), if no smoother follows
    filtered: np.ndarray  # (periods × states,) the mean given the rows up to each period's last
    mean: np.ndarray  # (states,)
    covariance: np.ndarray  # a triangle
    scratch: np.ndarray  # a triangle
    deviance: np.ndarray  # (1,) −2 log-likelihood, without the rows' log 2π


def workspace(system: PanelSystem, *, for_smoothing: bool) -> Workspace:
    rows, states = len(system.arm), len(system.partner)
    gains, triangle = states * (rows if for_smoothing else 1), triangle_size(states)
    filtered = states * (len(system.first_row) - 1)
    return Workspace(*map(lane_array, (rows, rows, gains, filtered, states, triangle, triangle, 1)))


def in_every_lane(values: np.ndarray) -> np.ndarray:
    return np.repeat(np.asarray(values, dtype=float)[:, None], LANES, axis=1)


def in_batches(values: np.ndarray) -> np.ndarray:
    """Returns `values` (rows, count) as lane arrays (batches, rows, LANES). The last column fills any spare lanes."""
    if spare := -values.shape[1] % LANES:
        values = np.hstack([values, values[:, [-1] * spare]])
    return np.ascontiguousarray(values.reshape(len(values), -1, LANES).transpose(1, 0, 2))


@routine
def step_variance(system: PanelSystem, lanes: LaneParameters, period: int, state: int) -> Vector:
    return load(lanes.step, state) + system.opening[period, state] * load(lanes.first, state)


@routine
def advance(system: PanelSystem, lanes: LaneParameters, vector: np.ndarray, scratch: np.ndarray) -> None:
    """Multiplies a vector of states by the transition matrix."""
    for i in range(len(system.partner)):
        store(scratch, i, load(vector, i))
    for i in range(len(system.partner)):
        moved = load(lanes.persistence, i) * load(scratch, i) + system.coupling[i] * load(scratch, system.partner[i])
        store(vector, i, moved)
