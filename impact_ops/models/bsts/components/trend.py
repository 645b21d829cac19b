"""The trend: a local level, with a slope that wanders (linear) or reverts to a long-run value (semilocal)."""

from impact_ops.kernels.parameters import COMPLEMENT, NORMAL, PLAIN
from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.bsts.inputs import Inputs
from impact_ops.models.bsts.persistence import SLOPE_PERSISTENCE
from impact_ops.models.bsts.priors import Prior, inverse_gamma, persistence, sd_prior
from impact_ops.models.settings.bsts import NormalPrior

_DESCRIPTIONS = {"level": "local level", "linear": "local linear trend", "semilocal": "semi-local trend"}
# `auto` adds a slope if it explains this share of the variance of long changes. A lower share follows more trends, and
# widens more intervals.
_SLOPE_SHARE_THAT_MATTERS = 0.1


def add(blueprint: Blueprint) -> None:
    inputs = blueprint.inputs
    priors, scale, trend = inputs.model.priors, inputs.scale, inputs.model.trend or _default_trend(inputs)
    blueprint.description.insert(0, _DESCRIPTIONS[trend])
    if priors.initial_level is not None:
        mean, sd = (priors.initial_level.mean - scale.centre) / scale.unit, priors.initial_level.sd / scale.unit
    else:
        mean, sd = (inputs.response[0], 1.0) if inputs.like_r else (0.0, 5.0)
    level = blueprint.state("trend", 1.0, blueprint.value(sd**2), mean)
    default = inverse_gamma(0.01, 32, 1.0) if inputs.like_r else inputs.prior_of(inputs.persistence.level)
    shock = blueprint.variance("sigma_level", sd_prior(priors.level_sd, scale.unit, default))
    if trend == "level":
        blueprint.move(level, shock)
        return

    default = inverse_gamma(0.01, 0.01, 1.0) if inputs.like_r else inputs.prior_of(inputs.persistence.slope)
    # A slope that could cross the whole range of the data in the pre-period is not ruled out.
    typical = 1.0 if inputs.like_r else max(3 * default.first, 3 / inputs.training)
    slope = _slope_state(blueprint, priors.initial_slope, typical)
    blueprint.move(level, shock, [(blueprint.one, level), (blueprint.one, slope)])
    shock = blueprint.variance("sigma_slope", sd_prior(priors.slope_sd, scale.unit, default))
    if trend == "linear":
        blueprint.move(slope, shock)
        return

    long_run = _slope_state(blueprint, priors.long_run_slope, typical)
    default = (
        Prior(NORMAL, 0.0, 1.0, -0.999, 0.999) if inputs.like_r else Prior(NORMAL, SLOPE_PERSISTENCE, 0.07, 0.0, 0.999)
    )
    rho = blueprint.parameter("rho", persistence(priors.slope_persistence, default))
    kept, restored = blueprint.value(1.0, (rho, PLAIN)), blueprint.value(1.0, (rho, COMPLEMENT))
    blueprint.move(slope, shock, [(kept, slope), (restored, long_run)])


def _default_trend(inputs: Inputs) -> str:
    priors = inputs.model.priors
    if priors.slope_sd or priors.initial_slope or priors.long_run_slope or priors.slope_persistence:
        return "semilocal"
    return "level" if inputs.like_r or inputs.persistence.slope_share < _SLOPE_SHARE_THAT_MATTERS else "semilocal"


def _slope_state(blueprint: Blueprint, given: NormalPrior | None, default_sd: float) -> int:
    unit = blueprint.inputs.scale.unit
    mean, sd = (0.0, default_sd) if given is None else (given.mean / unit, given.sd / unit)
    return blueprint.state("trend", 0.0, blueprint.value(sd**2), mean)
