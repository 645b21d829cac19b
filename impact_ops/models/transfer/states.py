"""From each column's dynamics to states, and from unknown parameters to the kernels' lanes.

A point holds the parameters without bounds: logarithms of standard deviations, and logits of persistences. Their
priors are wide: half-Cauchy for the size of a state's steps (Gelman 2006), and otherwise normal.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from impact_ops.errors import InputError
from impact_ops.kernels.panel.system import LaneParameters, in_batches
from impact_ops.models.transfer.design_matrix import Column

MOST_STATES = 160
# The bound on an AR coefficient lets an effect grow by two thirds in a hundred periods. A higher one follows faster
# growth, and lets forecasts explode.
_HIGHEST_PERSISTENCE = 1.005
# The mean and sd of that coefficient's logit, which span 0.3 to above 1. A higher mean forecasts lasting effects, and
# misses fading ones.
_PERSISTENCE_PRIOR = 3.0, 2.0
# The prior sd of a log sd, which allows a factor of 50. A wider one relies less on the guess, and mixes more slowly.
_SD_PRIOR_WIDTH = 2.0
# The prior sd of the log ratio of the arms' noise. A wider one lets them differ more, and is noisier with few treated
# units.
_ARM_PRIOR_WIDTH = 0.5
# A season up to this long gets all its harmonics. A higher limit fits sharper shapes, with more states.
_WHOLE_SEASON = 12
# The harmonics of a longer season. More fit sharper shapes, with more states.
_USUAL_HARMONICS = 3
_STEPS = ("step_sd", "slope_sd", "season_sd")
# A state is expected to move by this many sds of the noise over all periods. More follows change faster, and smooths
# less.
_PRIOR_DRIFT = 3.0
# This stands for the index of a quantity that is not estimated.
_FIXED = -1


class Parameter(NamedTuple):
    name: str
    mean: float
    sd: float
    scale: float  # of the column, for a standard deviation
    is_step: bool = False


class _State(NamedTuple):
    """One state, θ[i] ← persistence · θ[i] + coupling · θ[partner] + step. Fields that end in `_at` index a point."""

    column: int
    loads: bool  # whether it is part of its column's coefficient
    partner: int
    coupling: float = 0.0
    persistence: float = 1.0
    persistence_at: int = _FIXED  # in the point
    step_at: int = _FIXED
    first_at: int = _FIXED  # of the first value's standard deviation, where that is learnt and not vague


@dataclass(frozen=True, eq=False)
class States:
    """The first parameter is the noise; where the arms differ, the second is the treated arm's ratio to it."""

    parameters: tuple[Parameter, ...]
    by_arm: bool
    column: np.ndarray  # (states,) as are the rest
    loads: np.ndarray
    partner: np.ndarray
    coupling: np.ndarray
    persistence: np.ndarray
    persistence_at: np.ndarray
    step_at: np.ndarray
    first_at: np.ndarray

    @property
    def is_vague(self) -> np.ndarray:
        return self.first_at == _FIXED

    @property
    def readout(self) -> np.ndarray:
        """(columns, states): a coefficient is the sum of its level and its harmonics."""
        return ((np.arange(self.column.max() + 1)[:, None] == self.column) & self.loads).astype(float)

    def noise_sd(self, points: np.ndarray) -> np.ndarray:
        """Returns the noise's sd (arms, count), for `points` (count, parameters)."""
        return np.exp([points[:, 0], points[:, 0] + points[:, 1] if self.by_arm else points[:, 0]])

    def lanes(self, points: np.ndarray) -> list[LaneParameters]:
        """Returns the kernels' parameters for `points` (count, parameters), in batches of eight."""
        free = _HIGHEST_PERSISTENCE * expit(points.T[self.persistence_at])
        persistence = np.where(self.persistence_at[:, None] == _FIXED, self.persistence[:, None], free)
        step = np.exp(2 * points.T[self.step_at]) * (self.step_at != _FIXED)[:, None]
        first = np.where(self.is_vague[:, None], 1.0, np.exp(2 * points.T[self.first_at]))
        return list(map(LaneParameters, *map(in_batches, (persistence, step, first, self.noise_sd(points) ** 2))))

    def named(self, points: np.ndarray, response_scale: float) -> dict[str, np.ndarray]:
        """Returns each parameter in the data's own units."""
        named = {
            parameter.name: _HIGHEST_PERSISTENCE * expit(points[:, place])
            if place in self.persistence_at
            else np.exp(points[:, place]) * response_scale / parameter.scale
            for place, parameter in enumerate(self.parameters)
        }
        return named | ({self.parameters[1].name: self.noise_sd(points)[1] * response_scale} if self.by_arm else {})


def build_states(columns: tuple[Column, ...], noise: float, periods: int, *, by_arm: bool) -> States:
    """Returns the states and parameters of the columns. `noise` is a first estimate of the noise's sd."""
    parameters = {"noise_sd": Parameter("noise_sd", math.log(noise), _SD_PRIOR_WIDTH, 1.0)}
    if by_arm:
        parameters["treated_noise_sd"] = Parameter("treated_noise_sd", 0.0, _ARM_PRIOR_WIDTH, 1.0)

    def place_of(column: Column, part: str, mean: float, sd: float = _SD_PRIOR_WIDTH) -> int:
        name = f"{column.name}.{part}"
        parameters.setdefault(name, Parameter(name, mean, sd, column.scale, part in _STEPS))
        return list(parameters).index(name)

    step, states = math.log(_PRIOR_DRIFT * noise / math.sqrt(periods)), list[_State]()
    for number, column in enumerate(columns):
        kind, level = column.dynamics.kind, len(states)
        sloped = kind == "trend" or column.dynamics.drift
        step_at = _FIXED if kind == "constant" else place_of(column, "step_sd", step)
        persistence_at = place_of(column, "persistence", *_PERSISTENCE_PRIOR) if kind == "ar" else _FIXED
        states.append(_State(number, True, level + sloped, float(sloped), 1.0, persistence_at, step_at))
        if kind == "trend":
            states.append(
                _State(number, False, level + 1, step_at=place_of(column, "slope_sd", step - math.log(periods)))
            )
        elif sloped:  # a drift's size is learnt, so that one which the data do not show costs little
            states.append(
                _State(number, False, level + 1, first_at=place_of(column, "drift_sd", math.log(noise / periods)))
            )
        for angle in _angles(column):
            step_at, first = _FIXED if kind == "constant" else place_of(column, "season_sd", step), len(states)
            if math.isclose(angle, math.pi):
                states.append(_State(number, True, first, 0.0, -1.0, step_at=step_at))
            else:
                states.append(_State(number, True, first + 1, math.sin(angle), math.cos(angle), step_at=step_at))
                states.append(_State(number, False, first, -math.sin(angle), math.cos(angle), step_at=step_at))
    if len(states) > MOST_STATES:
        raise InputError(
            f"The model has {len(states):,} states; the limit is {MOST_STATES}. Use fewer terms or harmonics, or "
            "replace unit-specific terms by a pre-period covariate."
        )
    return States(tuple(parameters.values()), by_arm, *map(np.array, zip(*states, strict=True)))


def _angles(column: Column) -> list[float]:
    season = column.dynamics.season
    if season is None:
        return []
    count = column.dynamics.harmonics or (int(season / 2) if season <= _WHOLE_SEASON else _USUAL_HARMONICS)
    return [2 * math.pi * harmonic / season for harmonic in range(1, count + 1)]
