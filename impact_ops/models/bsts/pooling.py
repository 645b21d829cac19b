"""What the controls do together: their common movement, and how far each strays from it.

Markets share most of their ups and downs. An average of many is a steadier guide than any one, and a market that
suddenly leaves the others has news of its own, which says nothing about the treated one.
"""

from dataclasses import dataclass

import numpy as np

from impact_ops.models.data.screening import stand_out, typical_size, without_season

_FEWEST_TO_COMPARE = 4
_MOST_STANDOUTS = 10
_LONE_JUMP = 3.0  # typical strays


@dataclass(frozen=True, eq=False)
class Pool:
    values: np.ndarray  # (periods, p) the controls, with lone jumps cut back
    weights: np.ndarray  # (p,) of the common movement
    standouts: list[int]  # controls that say much more about the response than the common movement does
    strays: np.ndarray  # (training, ·) what its season and the other controls leave of each control
    rest: np.ndarray  # (training,) what its season and the controls leave of the response
    surprises: np.ndarray  # rough one-step errors of the response
    roughness: float  # the typical size of its noise


def pool(response: np.ndarray, controls: np.ndarray, season: int, robust: bool) -> Pool:
    """`response` covers the pre-period and `controls` all periods; both are standardised."""
    training, count, seen = len(response), controls.shape[1], ~np.isnan(response)
    can_compare = robust and count >= _FEWEST_TO_COMPARE
    values = controls - _lone_jumps(controls, training, season) if can_compare else controls.copy()
    weights, strays = _weigh(values[:training], season)

    table = np.column_stack([response, values[:training] @ weights, controls[:training]])
    table = without_season(np.where(seen[:, None], table, np.nan), season)[seen]
    standouts = _standouts(np.diff(table, axis=0)) if count else []
    values[:, standouts] = controls[:, standouts]
    own, guides = table[:, 0], table[:, [1, *(2 + control for control in standouts)]]
    # Slopes from changes are too flat, as the guides are noisy, and would leave the common drift in the rest.
    rest = np.interp(np.arange(training), np.flatnonzero(seen), own - guides @ _least_squares(own, guides))
    steady = own - guides @ _least_squares(_half_differenced(own), _half_differenced(guides))
    share_left = max(1 - season / len(own), 0.25)  # by fitting the season
    roughness = float(typical_size(np.diff(steady)) / np.sqrt(2 * share_left))
    return Pool(values, weights, standouts, strays, rest, _half_differenced(steady), roughness)


def _half_differenced(values: np.ndarray) -> np.ndarray:
    """Between levels and changes, so that neither drift nor noise alone decides a fit."""
    return values[1:] - 0.7 * values[:-1]


def _least_squares(series: np.ndarray, guides: np.ndarray) -> np.ndarray:
    return np.linalg.lstsq(guides, series, rcond=None)[0]


def _lone_jumps(controls: np.ndarray, training: int, season: int) -> np.ndarray:
    """By how much each control is too far from where its season and the median of all put it."""
    usual = np.stack([np.median(controls[phase:training:season], axis=0) for phase in range(season)])
    adjusted = controls - usual[np.arange(len(controls)) % season]
    common = np.median(adjusted / (typical_size(adjusted[:training]) + 1e-9), axis=1)
    early = common[:training]
    strays = adjusted - np.outer(common, early @ adjusted[:training] / max(early @ early, 1e-300))
    spread = typical_size(strays[:training])
    limit = _LONE_JUMP * spread * np.sqrt(training / max(training - season, 1)) + 1e-9
    # A control that wanders off by small steps has no usual distance to be held to.
    is_tethered = typical_size(np.diff(strays[:training], axis=0)) > 0.6 * spread
    return is_tethered * (strays - np.clip(strays, -limit, limit))


def _weigh(early: np.ndarray, season: int) -> tuple[np.ndarray, np.ndarray]:
    """Weights as in a one-factor model, loading over own variance; and each control's strays."""
    count = early.shape[1]
    weights = np.full(count, 1 / max(count, 1))
    if count < 2:
        return weights, early[:, :0]
    adjusted = without_season(early, season)
    for _ in range(2 if count > 2 else 1):
        others = ((early @ weights)[:, None] - early * weights) / (1 - weights)
        guide = without_season(others, season)
        variance = np.mean((adjusted - np.clip(_slopes(adjusted, guide), 0, 3) * guide) ** 2, axis=0) + 1e-12
        if count > 2:
            weights = (np.abs(_slopes(early, others)) + 0.05) / (variance + 0.03 * np.median(variance))
            weights /= weights.sum()
    strays = adjusted - _slopes(adjusted, guide) * guide
    return weights, strays[:, : count if count > 2 else 1]


def _slopes(series: np.ndarray, guides: np.ndarray) -> np.ndarray:
    return (series * guides).sum(axis=0) / ((guides**2).sum(axis=0) + 1e-300)


def _standouts(changes: np.ndarray) -> list[int]:
    """`changes` has the response, the common movement and then the controls."""
    own, common = changes[:, 0], changes[:, 1]
    # Wild periods are capped, or one of them could make a control stand out.
    rest = np.abs(own - _slopes(own, common) * common)
    calm = changes * np.minimum(1.0, 2 * typical_size(rest) / np.maximum(rest, 1e-300))[:, None]
    return stand_out(calm[:, 0], calm[:, 2:], _MOST_STANDOUTS, given=calm[:, 1])
