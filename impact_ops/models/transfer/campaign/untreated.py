"""What each unit would have had without the campaign.

    y_it = usual_it + β_0t + β_1t · usual_it + v_it

The parameters come from the pre-period, and β_t from the untreated units up to period t. It is filtered and not
smoothed, so that no period's figure, and with it no signal, depends on later data.
"""

from dataclasses import replace

import numpy as np

from impact_ops.kernels.panel.filtering import run_filter
from impact_ops.kernels.panel.system import in_every_lane, workspace
from impact_ops.models.settings.transfer import Dynamics
from impact_ops.models.transfer.campaign.units import UnitPanel, known_mean
from impact_ops.models.transfer.collapse import collapse
from impact_ops.models.transfer.design_matrix import Column, Design, root_mean_square
from impact_ops.models.transfer.likelihood import Likelihood, sparse_system, states_for
from impact_ops.models.transfer.reweighting import outlier_weights
from impact_ops.models.transfer.search import maximise, starting_points
from impact_ops.models.transfer.states import States

# Starting points of the search for the mode. More miss it less often, and cost time.
_STARTS = 2
# Rounds of robust reweighting. More come closer to convergence, and each costs a pass of the filter.
_REWEIGHTINGS = 4


def untreated_values(panel: UnitPanel, robust: bool, rng: np.random.Generator) -> np.ndarray:
    """Returns each unit's expected value without treatment (periods so far, units)."""
    design, seen, training = _design(panel), ~np.isnan(panel.values), panel.training
    weights = seen * panel.precision / panel.precision.mean()
    rows = collapse(design, weights[:training], np.zeros(seen.shape, bool))
    early = replace(design, matrix=design.matrix[:training], response=design.response[:training])
    likelihood = Likelihood(early, rows, states_for(early, rows, by_arm=False))
    point = maximise(likelihood, starting_points(likelihood, _STARTS, rng), with_prior=True)

    weights[:, panel.treated] = 0
    fitted = _filtered(design, weights, likelihood.states, point, training)
    for _ in range(_REWEIGHTINGS * robust):
        distances = np.where(weights > 0, np.abs(design.response - fitted) * np.sqrt(weights), np.nan)
        robust_weights = np.array([outlier_weights(period) for period in distances])
        fitted = _filtered(design, weights * robust_weights, likelihood.states, point, training)
    expected = panel.usual[: len(seen)] + design.scale * fitted
    return expected + known_mean((panel.values - expected)[panel.reference])


def _design(panel: UnitPanel) -> Design:
    usual, deviations = panel.usual[: len(panel.values)], np.nan_to_num(panel.deviations)
    size, scale = (root_mean_square(part[: panel.training]) for part in (usual, deviations))
    columns = Column("intercept", Dynamics(), 1.0), Column("usual", Dynamics(), size)
    matrix = np.stack([np.ones(usual.shape), usual / size], axis=1)
    return Design(columns, matrix, matrix[:, :0], deviations / scale, 0.0, scale)


def _filtered(design: Design, weights: np.ndarray, states: States, point: np.ndarray, training: int) -> np.ndarray:
    """Returns the fitted deviations (periods, units) from the filtered coefficients, at the parameters `point`."""
    rows, [lanes] = collapse(design, weights, np.zeros(weights.shape, bool)), states.lanes(point[None])
    # Both coefficients are zero at the end of the pre-period by construction, which tells how far off they begin.
    # With a vague start, one or two controls could not tell them apart.
    opening = np.zeros((len(weights), len(states.column)))
    opening[0] = lanes.step[:, 0] * training
    system = sparse_system(rows.loading, rows.arm, rows.active, states, opening)
    work = workspace(system, for_smoothing=False)
    run_filter(system, lanes, in_every_lane(rows.value[rows.active]), work)
    return design.response - design.residuals(work.filtered[:, 0].reshape(opening.shape))
