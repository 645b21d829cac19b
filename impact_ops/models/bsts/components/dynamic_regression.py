"""Controls whose coefficients follow random walks."""

from impact_ops.errors import InputError
from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.bsts.priors import inverse_gamma, log_normal_around, sd_prior

MOST_DYNAMIC = 40


def add(blueprint: Blueprint) -> None:
    inputs = blueprint.inputs
    if len(inputs.dynamic) > MOST_DYNAMIC:
        raise InputError(
            f"{len(inputs.dynamic)} controls are dynamic; the limit is {MOST_DYNAMIC}. "
            "Name a few in dynamic_controls, and leave the rest static."
        )
    default = (
        inverse_gamma(0.01, 1)
        if inputs.like_r
        else log_normal_around(0.1 * inputs.noise_level / max(len(inputs.dynamic), 1) ** 0.5)
    )
    for control in inputs.dynamic:
        unit = inputs.scale.unit / inputs.prepared.units[control]
        prior = sd_prior(inputs.model.priors.coefficient_sd, unit, default)
        shock = blueprint.variance(f"sigma_coefficient[{inputs.names[control]}]", prior, unit)
        blueprint.move(blueprint.state("regression", 1.0, blueprint.one, control=control), shock)
    if inputs.dynamic:
        blueprint.description.append(f"{len(inputs.dynamic)} dynamic controls")
