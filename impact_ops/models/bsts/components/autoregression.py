"""An AR(1) term: departures from the trend that last a while and then fade."""

from impact_ops.kernels.parameters import COMPLEMENT_OF_SQUARE, NORMAL, PLAIN, SQUARE
from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.bsts.priors import Prior, about, persistence, sd_prior

_MOST_PERSISTENT = 0.9  # by default; what lasts longer cannot be told from the level, and is left to it


def add(blueprint: Blueprint) -> None:
    inputs = blueprint.inputs
    if not inputs.model.ar:
        return
    priors, unit = inputs.model.priors, inputs.scale.unit
    if inputs.like_r:
        default_sd, default_phi = about(0.3), Prior(NORMAL, 0.0, 1.0, -0.999, 0.999)
    else:
        default_sd, default_phi = (
            inputs.prior_of(inputs.persistence.ar),
            Prior(NORMAL, inputs.persistence.phi, 0.25, 0.0, _MOST_PERSISTENT),
        )
    # The term's own sd is sampled, not its shocks': that one hardly depends on the coefficient.
    sd = blueprint.parameter("sigma_ar", sd_prior(priors.ar_sd, unit, default_sd), unit)
    phi = blueprint.parameter("phi", persistence(priors.ar_coefficient, default_phi))
    state = blueprint.state("ar", 1.0, blueprint.value(1.0, (sd, SQUARE)))
    shock = blueprint.value(1.0, (sd, SQUARE), (phi, COMPLEMENT_OF_SQUARE))
    blueprint.move(state, shock, [(blueprint.value(1.0, (phi, PLAIN)), state)])
    blueprint.words.append("AR(1) errors")
