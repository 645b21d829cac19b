"""Static regression on the controls' common factor, with a ridge prior on each control's deviation from it."""

import numpy as np

from impact_ops.kernels.regression import FIXED, SHRUNK
from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.bsts.inputs import Inputs
from impact_ops.models.bsts.priors import log_normal_around
from impact_ops.models.data.scale import growth

# With more controls, only this many principal components of their deviations are fitted. More fit finer detail, and
# cost time.
_MOST_DEVIATIONS = 5
# The prior size of all deviations together, in standardised coefficients. A larger one lets single controls count for
# more, and adds variance.
_DEVIATION_SD = 0.2
# The prior sd of the response's elasticity to the common factor, about one. A smaller one steadies the slope, and
# biases it where markets differ.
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
    selected = [place for place, control in enumerate(static) if control in inputs.pool.selected]
    for place in selected:
        blueprint.control_column(chosen[:, place], 1.0, FIXED)
    if len(static) > 1:
        deviations = chosen - common[:, None]
        if len(static) > _MOST_DEVIATIONS:
            deviations = deviations @ _principal_axes(early @ deviations)
        blueprint.shared = blueprint.variance("tau", log_normal_around(_DEVIATION_SD / len(static) ** 0.5), 1.0)
        for mixture in deviations.T:
            blueprint.control_column(mixture, 1.0, SHRUNK)
    blueprint.description.append(f"{len(static)} control" + "s, pooled" * (len(static) > 1))


def _proportional_slope(inputs: Inputs, common: np.ndarray) -> float | None:
    """Returns the common factor's coefficient at an elasticity of one, or None if that does not apply or fit.

    A calm pre-period says little about the coefficient. Without this prior mean, a large common shock during the
    campaign would count as an effect.
    """
    scale, prepared = inputs.scale, inputs.prepared
    if not scale.nonnegative or inputs.dynamic or inputs.pool.selected or not prepared.growth.all():
        return None
    slope = growth(scale.centre, scale.transform) / scale.unit / (common @ prepared.growth)
    seen = ~np.isnan(inputs.response)
    y, x = np.diff(inputs.response[seen]), np.diff(inputs.controls[: inputs.training][seen] @ common)
    fitted = x @ y / max(x @ x, 1e-300)
    slope_variance = 1.5 * np.mean((y - fitted * x) ** 2) / max(x @ x, 1e-300)
    return float(slope) if abs(fitted - slope) < 2 * np.sqrt((0.3 * slope) ** 2 + slope_variance) else None


def _principal_axes(table: np.ndarray) -> np.ndarray:
    """Returns the leading principal axes (columns, ·), from the smaller of X'X and XX'."""
    if table.shape[1] <= len(table):
        return np.linalg.eigh(table.T @ table)[1][:, -_MOST_DEVIATIONS:]
    return np.linalg.qr(table.T @ np.linalg.eigh(table @ table.T)[1][:, -_MOST_DEVIATIONS:])[0]
