"""Controls whose coefficients follow random walks."""

from impact_ops.errors import InputError
from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.bsts.priors import about, inverse_gamma, sd_prior

MOST_DYNAMIC = 40


def add(blueprint: Blueprint) -> None:
    inputs = blueprint.inputs
    if len(inputs.dynamic) > MOST_DYNAMIC:
        raise InputError(
            f"{len(inputs.dynamic)} controls are dynamic; the limit is {MOST_DYNAMIC}. "
            "Name a few in dynamic_controls, and leave the rest static."
        )
    default = (
        inverse_gamma(0.01, 1) if inputs.like_r else about(0.1 * inputs.roughness / max(len(inputs.dynamic), 1) ** 0.5)
    )
    for control in inputs.dynamic:
        unit = inputs.scale.unit / inputs.prepared.units[control]
        prior = sd_prior(inputs.model.priors.coefficient_sd, unit, default)
        shock = blueprint.variance(f"sigma_coefficient[{inputs.names[control]}]", prior, unit)
        blueprint.move(blueprint.state("regression", 1.0, blueprint.one, control=control), shock)
    if inputs.dynamic:
        blueprint.words.append(f"{len(inputs.dynamic)} dynamic controls")
