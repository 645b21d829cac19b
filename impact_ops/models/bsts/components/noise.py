"""The noise of each observation."""

import numpy as np

from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.bsts.inputs import Inputs
from impact_ops.models.bsts.priors import Prior, inverse_gamma, sd_prior

# The share of variance that `preset: r` expects the model to explain. A higher one expects less noise.
_R_EXPECTED_R2 = 0.8
# The weight of that expectation, in observations. A larger one steadies a short history, and overrules it more.
_R_WEIGHT = 50.0


def add(blueprint: Blueprint) -> None:
    inputs = blueprint.inputs
    prior = sd_prior(inputs.model.priors.noise_sd, inputs.scale.unit, _default(inputs))
    blueprint.noise = blueprint.variance("sigma_obs", prior)


def _default(inputs: Inputs) -> Prior:
    priors = inputs.model.priors
    from_r2 = inverse_gamma((1 - (priors.expected_r2 or _R_EXPECTED_R2)) ** 0.5, priors.r2_weight or _R_WEIGHT, 1.2)
    if priors.expected_r2 or priors.r2_weight:
        return from_r2
    if not inputs.like_r:
        floor = max(0.02 * inputs.noise_level, _rounding_error(inputs))
        prior = inputs.prior_of(inputs.persistence.noise)
        return prior._replace(first=max(prior.first, 1.5 * floor), second=max(prior.second, 0.5), low=floor)
    if not inputs.names:
        return inverse_gamma(1.0, 0.01, 1.2)
    return from_r2 if inputs.static else inverse_gamma(0.01, 32, 0.1)


def _rounding_error(inputs: Inputs) -> float:
    """Returns the sd of rounding to the response's smallest step if it takes few distinct values, and otherwise 0."""
    values = inputs.response[~np.isnan(inputs.response)]
    levels = np.unique(values)
    if len(levels) > len(values) / 2:
        return 0.0
    return float(min(np.diff(levels).min() / 12**0.5, 1.0))
