"""The multivariate filter and smoother against the dense joint Gaussian."""

import numpy as np
import pytest
from scipy.sparse import csr_array

from impact_ops.kernels.lanes import LANES
from impact_ops.kernels.panel.filtering import run_filter
from impact_ops.kernels.panel.smoothing import smooth
from impact_ops.kernels.panel.system import LaneParameters, PanelSystem, in_every_lane, workspace
from impact_ops.models.settings.transfer import TransferModel
from impact_ops.models.transfer.collapse import collapse
from impact_ops.models.transfer.design_matrix import build_design
from impact_ops.models.transfer.likelihood import Likelihood, states_for
from impact_ops.models.transfer.panel import Roles, lay_out_panel
from tests.kernels.panel.dense import joint_gaussian
from tests.models.transfer.panels import dosed, simulated


class Case:
    """Five states, with a slope and a rotating pair. Some periods have no rows, and one state opens late."""

    def __init__(self):
        random, counts = np.random.default_rng(1), np.array([3, 1, 0, 4, 2, 5, 0, 0])
        self.period, rows = np.repeat(np.arange(len(counts)), counts), counts.sum()
        self.loadings = random.normal(size=(rows, 5)) * (random.random((rows, 5)) < 0.7)
        self.values, sparse, opening = random.normal(size=rows), csr_array(self.loadings), np.zeros((len(counts), 5))
        opening[0, :4], opening[3, 4] = 4.0, 9.0
        self.system = PanelSystem(
            np.r_[0, counts.cumsum()],
            sparse.indptr.astype(np.int64),
            sparse.indices.astype(np.int64),
            sparse.data,
            random.integers(0, 2, rows),
            np.array([1, 1, 3, 2, 4]),
            np.array([1, 0, 0.6, -0.6, 0]),
            opening,
        )
        self.lanes = LaneParameters(*(random.uniform(0.2, 1, (size, LANES)) for size in (5, 5, 5, 2)))

    def dense(self, lane, last_period=np.inf):
        system, kept = self.system, self.period <= last_period
        persistence, step, first, noise = (part[:, lane] for part in self.lanes)
        transition = np.diag(persistence)
        transition[np.arange(5), system.partner] += system.coupling
        rows = (part[kept] for part in (self.period, self.loadings, noise[system.arm], self.values))
        return joint_gaussian(transition, step + system.opening * first, *rows)

    def smoothed(self, values, normals):
        smooth(self.system, self.lanes, values, normals, workspace(self.system, for_smoothing=True))
        return normals


def test_the_filter_gives_the_dense_likelihood_and_means():
    case = Case()
    work = workspace(case.system, for_smoothing=False)
    run_filter(case.system, case.lanes, in_every_lane(case.values), work)
    for lane in range(LANES):
        height = -(work.deviance[0, lane] + len(case.values) * np.log(2 * np.pi)) / 2
        assert height == pytest.approx(case.dense(lane)[0], abs=1e-9)
        means = [case.dense(lane, period)[1][period] for period in range(8)]
        np.testing.assert_allclose(work.filtered[:, lane], np.ravel(means), atol=1e-9)


def test_the_smoother_gives_the_dense_mean_and_covariance():
    case = Case()
    size, rows = case.system.opening.size, len(case.values)
    mean = case.smoothed(in_every_lane(case.values), np.zeros((size, LANES)))
    # A draw is linear in its normals, so feeding them one at a time gives a root of its covariance exactly.
    noise_sd, root = np.sqrt(case.lanes.noise[case.system.arm]), []
    for normals in np.eye(size + rows):
        values = in_every_lane(case.values) - noise_sd * normals[size:, None]
        root.append(case.smoothed(values, in_every_lane(normals[:size])) - mean)
    for lane, factor in enumerate(np.array(root).T):
        _, expected, covariance = case.dense(lane)
        np.testing.assert_allclose(mean[:, lane], expected.ravel(), atol=1e-9)
        np.testing.assert_allclose(factor @ factor.T, covariance, atol=1e-9)


@pytest.mark.parametrize(
    "model",
    [{}, {"baseline": "trend", "effect": {"kind": "random_walk", "season": 4}}, {"unit_specific": ["intercept"]}],
    ids=["default", "trend and season", "unit-specific"],
)
def test_collapsing_the_units_changes_nothing(model):
    """With weights, doses, staggered starts, missing rows and a horizon."""
    frame, random = simulated(periods=8, units=9), np.random.default_rng(2)
    frame = dosed(frame, (frame["unit"] % 2) * (frame["t"] >= 1 + frame["unit"] // 3) * random.uniform(1, 2, 72))
    frame = frame.assign(w=random.uniform(0.5, 2, 72)).query("t != 5").sample(frac=0.9, random_state=0)
    panel = lay_out_panel(frame, Roles("t", "unit", "y", "treated", ("x", "z"), ("x",), "w", None), horizon=2)
    design = build_design(panel, TransferModel.parse(model))
    rows = collapse(design, (panel.weights * panel.seen)[: panel.past], panel.treated)
    likelihood = Likelihood(design, rows, states := states_for(design, rows, by_arm=True))
    point = likelihood.prior_mean + random.normal(0, 0.3, len(likelihood.prior_mean))

    persistence, step, first, noise = (part[:, 0] for part in states.lanes(point[None])[0])
    transition = np.diag(persistence)
    transition[np.arange(len(step)), states.partner] += states.coupling
    period, unit = np.nonzero(panel.seen)
    height, mean, _ = joint_gaussian(
        transition,
        step + likelihood.opening * first,
        period,
        design.matrix[period, :, unit] @ states.readout,
        noise[panel.treated[period, unit].astype(int)] / panel.weights[period, unit],
        design.response[period, unit],
    )
    height -= len(period) * np.log(design.scale)
    assert likelihood.log_likelihood(point[None])[0] == pytest.approx(height, abs=1e-4)
    np.testing.assert_allclose(likelihood.mean(point), mean @ states.readout.T, atol=1e-5)
