"""Static regression on the controls' common movement, from which each coefficient departs only as the data demand."""

import numpy as np

from impact_ops.kernels.regression import FIXED, SHRUNK
from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.bsts.inputs import Inputs
from impact_ops.models.bsts.priors import about
from impact_ops.models.data.scale import growth

_MOST_DEPARTURES = 10
_DEPARTURE = 0.2  # the prior size of all departures together, in standardised coefficients
_ELASTICITY_SD = 0.2


def add(blueprint: Blueprint) -> None:
    inputs = blueprint.inputs
    static = inputs.static
    if inputs.model.shrinkage != "pooled" or not static:
        return
    chosen = np.zeros((len(inputs.names), len(static)))
    chosen[static, np.arange(len(static))] = 1.0
    common = chosen @ inputs.pool.weights[static] / inputs.pool.weights[static].sum()
    early = inputs.controls[: inputs.training]
    proportional = _proportional_slope(inputs, common)
    if proportional is None:
        blueprint.control_column(common, 1 / max(float(np.var(early @ common)), 0.01), FIXED)
    else:
        blueprint.prior_weights = common * proportional
        blueprint.control_column(common, (_ELASTICITY_SD * proportional) ** 2, FIXED)
    standouts = [place for place, control in enumerate(static) if control in inputs.pool.standouts]
    for place in standouts:
        blueprint.control_column(chosen[:, place], 1.0, FIXED)
    if len(static) > 1:
        departures = chosen - common[:, None]
        if len(static) > _MOST_DEPARTURES:
            departures = departures @ _main_directions(early @ departures)
        blueprint.shared = blueprint.variance("tau", about(_DEPARTURE / len(static) ** 0.5), 1.0)
        for mixture in departures.T:
            blueprint.control_column(mixture, 1.0, SHRUNK)
    blueprint.words.append(f"{len(static)} control" + "s, pooled" * (len(static) > 1))


def _proportional_slope(inputs: Inputs, common: np.ndarray) -> float | None:
    """The coefficient with which 1% more in every control means 1% more response, unless the data speak against it.

    A calm pre-period says little about the coefficient, and a storm in the campaign would then count as effect.
    """
    scale, prepared = inputs.scale, inputs.prepared
    if not scale.nonnegative or inputs.dynamic or inputs.pool.standouts or not prepared.growth.all():
        return None
    slope = growth(scale.centre, scale.transform) / scale.unit / (common @ prepared.growth)
    seen = ~np.isnan(inputs.response)
    y, x = np.diff(inputs.response[seen]), np.diff(inputs.controls[: inputs.training][seen] @ common)
    fitted = x @ y / max(x @ x, 1e-300)
    doubt = 1.5 * np.mean((y - fitted * x) ** 2) / max(x @ x, 1e-300)
    return float(slope) if abs(fitted - slope) < 2 * np.sqrt((0.3 * slope) ** 2 + doubt) else None


def _main_directions(table: np.ndarray) -> np.ndarray:
    """The leading principal axes (columns, ·), from whichever of the two products is smaller."""
    if table.shape[1] <= len(table):
        return np.linalg.eigh(table.T @ table)[1][:, -_MOST_DEPARTURES:]
    return np.linalg.qr(table.T @ np.linalg.eigh(table @ table.T)[1][:, -_MOST_DEPARTURES:])[0]
