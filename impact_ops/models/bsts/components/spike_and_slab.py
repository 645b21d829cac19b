"""Static regression in which each control is in or out, with Zellner's prior on those that are in."""

import numpy as np

from impact_ops.kernels.regression import SLAB
from impact_ops.models.bsts.blueprint import Blueprint

# The prior number of controls in the model. More fit better, and overfit sooner.
_EXPECTED_SIZE = 3.0
# The weight of Zellner's prior, in observations. A larger one shrinks coefficients more, and admits controls more
# easily.
_SLAB_WEIGHT = 0.01
# The weight of the diagonal in that prior's precision. More copes with collinear controls, and heeds their correlation
# less.
_DIAGONAL_SHRINKAGE = 0.5


def add(blueprint: Blueprint) -> None:
    inputs = blueprint.inputs
    priors, static = inputs.model.priors, inputs.static
    if inputs.model.shrinkage != "spike_slab" or not static:
        return
    design = inputs.controls[: None if inputs.slab_reads_campaign else inputs.training, static]
    # R counts an intercept among the candidates, although the level does its work.
    default = min((priors.expected_size or _EXPECTED_SIZE) / (len(static) + inputs.like_r), 1.0)
    for control in static:
        mixture = np.zeros(len(inputs.names))
        mixture[control] = 1.0
        blueprint.control_column(mixture, 1.0, SLAB, priors.inclusion.get(str(inputs.names[control]), default))
    if inputs.like_r:
        design = np.column_stack([design, np.ones(len(design))])
        blueprint.column("regression", np.ones(inputs.periods), 1.0, SLAB, default)
    products = design.T @ design / len(design)
    shrinkage = priors.diagonal_shrinkage or _DIAGONAL_SHRINKAGE
    blueprint.slab = (priors.slab_weight or _SLAB_WEIGHT) * (
        (1 - shrinkage) * products + np.diag(shrinkage * products.diagonal())
    )
    blueprint.description.append(f"spike and slab on {len(static)} controls")
