"""Static regression with a horseshoe prior: most coefficients near zero, and a few left alone."""

import numpy as np

from impact_ops.kernels.regression import HORSESHOE
from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.bsts.priors import half_t


def add(blueprint: Blueprint) -> None:
    inputs = blueprint.inputs
    static = inputs.static
    if inputs.model.shrinkage != "horseshoe" or not static:
        return
    # The global scale at which the expected number of controls escape shrinkage (Piironen and Vehtari 2017).
    expected = min(inputs.model.priors.expected_size or 3.0, 0.75 * len(static))
    scale = expected / (len(static) - expected) * 0.5 / inputs.training**0.5
    blueprint.shared = blueprint.variance("tau", half_t(scale), 1.0)
    for control in static:
        mixture = np.zeros(len(inputs.names))
        mixture[control] = 1.0
        blueprint.control_column(mixture, 1.0, HORSESHOE)
    blueprint.description.append(f"horseshoe on {len(static)} controls")
