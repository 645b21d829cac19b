"""Seasons with an effect for each phase, such as each day of the week."""

import numpy as np

from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.bsts.inputs import Inputs
from impact_ops.models.bsts.priors import inverse_gamma, log_normal_around, sd_prior
from impact_ops.models.settings.bsts import Season


def add(blueprint: Blueprint) -> None:
    for season in blueprint.inputs.model.seasons or ():
        if season.harmonics is None:
            rows = np.arange(blueprint.inputs.periods)
            season_number = rows // season.duration
            ends = (rows + 1) % season.duration == 0
            name = f"season_{season.period:g}" + (f"x{season.duration}" if season.duration > 1 else "")
            (_add_summing_to_zero if blueprint.inputs.like_r else _add_random_walks)(
                blueprint, season, name, season_number, ends
            )
            blueprint.description.append(
                f"season of {season.period:g}" + f" × {season.duration}" * (season.duration > 1)
            )


def _add_summing_to_zero(
    blueprint: Blueprint, season: Season, name: str, season_number: np.ndarray, ends: np.ndarray
) -> None:
    """Adds the dummy seasonal of Brodersen et al. (2015): a new effect is minus the sum of the last period − 1.

    The new effect overwrites the oldest state. `ends` marks the rows after which the season changes.
    """
    size, unit = int(season.period) - 1, blueprint.inputs.scale.unit
    initial = blueprint.value((season.initial_sd / unit) ** 2 if season.initial_sd else 1.0)
    states = [blueprint.state(name, season_number % size == slot, initial) for slot in range(size)]
    prior = sd_prior(season.drift_sd, unit, inverse_gamma(0.01, 0.01, 1.0))
    shock = blueprint.zero if season.drift is False else blueprint.variance(f"sigma_{name}", prior)
    minus_one = blueprint.value(-1.0)
    blueprint.move(
        np.where(ends, states[0] + (season_number + 1) % size, -1), shock, [(minus_one, state) for state in states]
    )


def _add_random_walks(
    blueprint: Blueprint, season: Season, name: str, season_number: np.ndarray, ends: np.ndarray
) -> None:
    """Adds a state for each phase, which takes one random-walk step per cycle. Their initial sd is a parameter."""
    inputs, size = blueprint.inputs, int(season.period)
    unit = inputs.scale.unit
    if season.initial_sd:
        initial = blueprint.value((season.initial_sd / unit) ** 2)
    else:
        initial = blueprint.variance(f"size_{name}", log_normal_around(_typical_effect(inputs)))
    states = [blueprint.state(name, season_number % size == phase, initial) for phase in range(size)]
    if season.drift is not False:
        shock = blueprint.variance(
            f"sigma_{name}", sd_prior(season.drift_sd, unit, log_normal_around(0.1 * inputs.noise_level))
        )
        blueprint.move(np.where(ends, states[0] + season_number % size, -1), shock)


def _typical_effect(inputs: Inputs) -> float:
    """Returns the prior size of a seasonal effect. It is smaller with controls, which explain most of a season."""
    return max(0.5 * inputs.noise_level, 0.1 if inputs.names else 0.3)
