"""An AR(1) term: departures from the trend that last a while and then fade."""

from impact_ops.kernels.parameters import COMPLEMENT_OF_SQUARE, NORMAL, PLAIN, SQUARE
from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.bsts.priors import Prior, log_normal_around, persistence, sd_prior

# The default upper bound of the AR coefficient. A higher one fits slower decay, but takes over drift that belongs to
# the level, which narrows long forecasts.
_MOST_PERSISTENT = 0.9


def add(blueprint: Blueprint) -> None:
    inputs = blueprint.inputs
    if not inputs.model.ar:
        return
    priors, unit = inputs.model.priors, inputs.scale.unit
    if inputs.like_r:
        default_sd, default_phi = log_normal_around(0.3), Prior(NORMAL, 0.0, 1.0, -0.999, 0.999)
    else:
        default_sd, default_phi = (
            inputs.prior_of(inputs.persistence.ar),
            Prior(NORMAL, inputs.persistence.phi, 0.25, 0.0, _MOST_PERSISTENT),
        )
    # The stationary sd is sampled instead of the shocks' sd, because it is nearly independent of φ in the posterior.
    sd = blueprint.parameter("sigma_ar", sd_prior(priors.ar_sd, unit, default_sd), unit)
    phi = blueprint.parameter("phi", persistence(priors.ar_coefficient, default_phi))
    state = blueprint.state("ar", 1.0, blueprint.value(1.0, (sd, SQUARE)))
    shock = blueprint.value(1.0, (sd, SQUARE), (phi, COMPLEMENT_OF_SQUARE))
    blueprint.move(state, shock, [(blueprint.value(1.0, (phi, PLAIN)), state)])
    blueprint.description.append("AR(1) errors")
