"""The Kalman likelihood of a weighted design, and its smoothed coefficients given the parameters."""

import math

import numpy as np

from impact_ops.kernels.lanes import LANES
from impact_ops.kernels.panel.filtering import run_filter
from impact_ops.kernels.panel.smoothing import smooth
from impact_ops.kernels.panel.system import PanelSystem, in_batches, in_every_lane, workspace
from impact_ops.models.transfer.collapse import ARMS, Rows
from impact_ops.models.transfer.design_matrix import Design
from impact_ops.models.transfer.states import States, build_states

# A state's initial variance, in variances of the response. A larger one shrinks less, and loses more digits.
_DIFFUSE_VARIANCE = 1e3
# The cap on the variance inflation factor that widens that prior. A higher one shrinks less, and loses more digits.
_LARGEST_INFLATION = 1e6
# In sds of the response. A lower floor fits exact data more closely, and makes the filter less stable.
_SMALLEST_NOISE = 1e-4
# Residual degrees of freedom needed to guess the noise from the cross-section. With fewer, differences over time do
# better.
_ENOUGH_SPARE = 5
# Parameters stay within this many prior sds. A wider range truncates less, and risks overflow.
_SEARCH_HALF_WIDTH = 5.0


def states_for(design: Design, rows: Rows, *, by_arm: bool) -> States:
    """Returns the design's states, with priors scaled by a first estimate of the noise."""
    spare = sum(int(rows.spare(arm).sum()) for arm in range(ARMS))
    if spare >= _ENOUGH_SPARE:
        variance = np.sum(rows.remainder**2) / spare
    else:
        response = np.where(rows.root_weights > 0, design.response[: len(rows.value)], np.nan)
        changes = (np.diff(response, axis=0) * rows.root_weights[1:]).ravel()
        changes = changes[~np.isnan(changes)]
        variance = np.mean(changes**2) / 2 if len(changes) else 1.0
    by_arm = by_arm and all(rows.cells(arm).any() for arm in range(ARMS))
    return build_states(design.columns, max(math.sqrt(variance), _SMALLEST_NOISE), len(rows.value), by_arm=by_arm)


def opening_variances(design: Design, rows: Rows, states: States) -> np.ndarray:
    """Returns each state's prior variance (periods, states), in the period in which it begins.

    An effect begins with the treatment, since a diffuse prior from an earlier period would have decayed by then.
    """
    gram = rows.gram
    shared = np.array([column.unit is None for column in design.columns])
    # Nearly collinear columns have large coefficients of opposite sign.
    inflation = np.ones(len(gram))
    inflation[shared] = np.diag(np.linalg.pinv(gram[np.ix_(shared, shared)], hermitian=True)) * np.diag(gram)[shared]
    variance = _DIFFUSE_VARIANCE * np.clip(inflation, 1, _LARGEST_INFLATION)
    first_use = (np.abs(rows.loading) > 1e-9).any(axis=1).argmax(axis=0)
    opening = np.zeros((len(design.response), len(gram)))
    for place, column in enumerate(design.columns):
        opening[[first_use[design.effects.start], first_use[place]] if column.is_effect else 0, place] = variance[place]
    opening = opening[:, states.column]
    return np.ascontiguousarray(np.where(states.is_vague, opening, opening > 0))


def sparse_system(
    loading: np.ndarray, arm: np.ndarray, active: np.ndarray, states: States, opening: np.ndarray
) -> PanelSystem:
    """Returns the kernels' system. Periods of `opening` beyond those of `loading` (periods, slots, columns) have no
    rows.
    """
    counts = np.pad(active.sum(axis=1), (1, len(opening) - len(active)))
    by_state = loading[active] @ states.readout
    row, state = np.nonzero(by_state)
    first_entry = np.searchsorted(row, np.arange(len(by_state) + 1))
    indexes = (np.ascontiguousarray(part, dtype=np.int64) for part in (counts.cumsum(), first_entry, state))
    first_row, first_entry, state = indexes
    return PanelSystem(
        first_row, first_entry, state, by_state[row, state], arm[active], states.partner, states.coupling, opening
    )


class Likelihood:
    """The likelihood and the smoother of one design. Methods take points (count, parameters), and run eight
    at a time.
    """

    def __init__(self, design: Design, rows: Rows, states: States) -> None:
        self.design, self.rows, self.states = design, rows, states
        self.prior_mean, self.prior_sd = np.array([(one.mean, one.sd) for one in states.parameters]).T
        self.lowest, self.highest = (
            self.prior_mean - _SEARCH_HALF_WIDTH * self.prior_sd,
            self.prior_mean + _SEARCH_HALF_WIDTH * self.prior_sd,
        )
        self.lowest[0] = max(self.lowest[0], math.log(_SMALLEST_NOISE / 2))
        self._is_step = np.array([one.is_step for one in states.parameters])
        self.opening = opening_variances(design, rows, states)
        self._whole = sparse_system(rows.loading, rows.arm, rows.active, states, self.opening)
        self._past = self._whole._replace(first_row=self._whole.first_row[: len(rows.value) + 1])
        self._values = in_every_lane(rows.value[rows.active])
        self._work = workspace(self._past, for_smoothing=False)
        self._spare = np.array([rows.spare(arm).sum() for arm in range(ARMS)], dtype=float)
        self._squares = np.array([np.sum(rows.remainder[rows.cells(arm)] ** 2) for arm in range(ARMS)])
        roots = rows.root_weights[rows.root_weights > 0]
        self._constant = np.log(roots).sum() - len(roots) * math.log(math.sqrt(2 * math.pi) * design.scale)

    def log_likelihood(self, points: np.ndarray) -> np.ndarray:
        """Returns the log-likelihood (count,) of the response in its own units."""
        noise = self.states.noise_sd(points) ** 2
        outside, inside = self._spare @ np.log(noise) + self._squares @ (1 / noise), []
        for lanes in self.states.lanes(points):
            run_filter(self._past, lanes, self._values, self._work)
            inside.append(self._work.deviance[0].copy())
        return np.fmax(self._constant - (np.concatenate(inside)[: len(points)] + outside) / 2, -1e100)

    def log_posterior(self, points: np.ndarray) -> np.ndarray:
        """Returns the log posterior (count,) up to a constant, with a steep penalty outside the parameters' bounds."""
        inside = np.minimum(np.maximum(points, self.lowest), self.highest)
        offsets = points - self.prior_mean
        # A normal prior on a step's logarithm would favour steps near zero, and so intervals that are too narrow.
        prior = -np.where(self._is_step, np.logaddexp(offsets, -offsets), (offsets / self.prior_sd) ** 2 / 2).sum(
            axis=1
        )
        return self.log_likelihood(inside) + prior - 1e6 * np.abs(points - inside).sum(axis=1)

    def mean(self, point: np.ndarray) -> np.ndarray:
        """Returns the smoothed coefficients (periods, columns)."""
        paths = np.zeros((self.opening.size, LANES))
        [lanes], work = self.states.lanes(point[None]), workspace(self._whole, for_smoothing=True)
        smooth(self._whole, lanes, self._values.copy(), paths, work)
        return paths[:, 0].reshape(self.opening.shape) @ self.states.readout.T

    def draw(self, points: np.ndarray, noise: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Returns a path of the coefficients for each point: (periods, columns, count).

        `noise` (periods, slots, count) is a draw of the rows' noise. If that is not white, the paths spread as the
        smoother's error does under such noise.
        """
        values = in_batches(self._values[:, :1] - noise[self.rows.active])
        work, readout = workspace(self._whole, for_smoothing=True), self.states.readout
        paths = rng.standard_normal((len(values), self.opening.size, LANES))
        for lanes, own, path in zip(self.states.lanes(points), values, paths, strict=True):
            smooth(self._whole, lanes, own, path, work)
        drawn = paths.transpose(1, 0, 2).reshape(*self.opening.shape, -1)[:, :, : len(points)]
        return drawn if len(readout) == readout.shape[1] else readout @ drawn
