"""Seasons with an effect for each phase, such as each day of the week."""

import numpy as np

from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.bsts.inputs import Inputs
from impact_ops.models.bsts.priors import about, inverse_gamma, sd_prior
from impact_ops.models.settings.bsts import Season


def add(blueprint: Blueprint) -> None:
    for season in blueprint.inputs.model.seasons or ():
        if season.harmonics is None:
            rows = np.arange(blueprint.inputs.periods)
            count = rows // season.duration
            ends = (rows + 1) % season.duration == 0
            name = f"season_{season.period:g}" + (f"x{season.duration}" if season.duration > 1 else "")
            (_add_summing_to_zero if blueprint.inputs.like_r else _add_walking)(blueprint, season, name, count, ends)
            blueprint.words.append(f"season of {season.period:g}" + f" × {season.duration}" * (season.duration > 1))


def _add_summing_to_zero(blueprint: Blueprint, season: Season, name: str, count: np.ndarray, ends: np.ndarray) -> None:
    """The paper's form: a new effect is minus the sum of the last period − 1. It takes the oldest one's place."""
    size, unit = int(season.period) - 1, blueprint.inputs.scale.unit
    initial = blueprint.value((season.initial_sd / unit) ** 2 if season.initial_sd else 1.0)
    states = [blueprint.state(name, count % size == slot, initial) for slot in range(size)]
    prior = sd_prior(season.drift_sd, unit, inverse_gamma(0.01, 0.01, 1.0))
    shock = blueprint.zero if season.drift is False else blueprint.variance(f"sigma_{name}", prior)
    minus_one = blueprint.value(-1.0)
    blueprint.move(np.where(ends, states[0] + (count + 1) % size, -1), shock, [(minus_one, state) for state in states])


def _add_walking(blueprint: Blueprint, season: Season, name: str, count: np.ndarray, ends: np.ndarray) -> None:
    """Each phase's effect takes one step of a random walk per cycle, and all are shrunk by a size that is learnt."""
    inputs, size = blueprint.inputs, int(season.period)
    unit = inputs.scale.unit
    if season.initial_sd:
        initial = blueprint.value((season.initial_sd / unit) ** 2)
    else:
        initial = blueprint.variance(f"size_{name}", about(_typical_effect(inputs)))
    states = [blueprint.state(name, count % size == phase, initial) for phase in range(size)]
    if season.drift is not False:
        shock = blueprint.variance(f"sigma_{name}", sd_prior(season.drift_sd, unit, about(0.1 * inputs.roughness)))
        blueprint.move(np.where(ends, states[0] + count % size, -1), shock)


def _typical_effect(inputs: Inputs) -> float:
    """Controls of the same kind bring most of a season along. Without them, it can be most of the variation."""
    return max(0.5 * inputs.roughness, 0.1 if inputs.names else 0.3)
