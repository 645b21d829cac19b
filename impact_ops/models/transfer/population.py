"""Expected effects, which are read off the coefficients. Draws are (periods, draws), in the response's units."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from impact_ops.errors import InputError, listing, suggestion
from impact_ops.models.transfer.panel import Panel
from impact_ops.models.transfer.posterior import Posterior


def weighted_effect(posterior: Posterior, shares: np.ndarray) -> np.ndarray:
    """Returns the sum over units of `shares`, (units,) or (periods, units), times the effect of a dose of one."""
    return _apply_contrast(posterior, (posterior.design.exposure @ shares[..., None])[:, :, 0])


def unit_effect(posterior: Posterior, unit: Mapping[Hashable, Any] | Hashable) -> np.ndarray:
    """Returns the effect on one of the panel's units, or on a new one whose modifiers a mapping gives."""
    panel, design = posterior.panel, posterior.design
    if not isinstance(unit, Mapping):
        if not isinstance(unit, Hashable) or unit not in panel.units:
            raise InputError(f"There is no unit {unit!r}. {suggestion(unit, panel.units)}")
        return _apply_contrast(posterior, design.exposure[:, :, panel.units.get_loc(unit)])
    known = [variable.name for variable in (*panel.modifiers, *panel.covariates)]
    if unknown := [name for name in unit if name not in known]:
        raise InputError(f"unit: {unknown[0]!r} is not a modifier. {suggestion(unknown[0], known)}")
    if absent := [variable.name for variable in panel.modifiers if variable.name not in unit]:
        raise InputError(f"unit: the effect also depends on {listing(map(repr, absent))}. Give a value for each.")
    values = [part for one in panel.modifiers for part in one.encode(np.array(one.number(unit[one.name])))]
    contrast = np.array([1.0, *values]) / [column.scale for column in design.columns[design.effects]]
    return _apply_contrast(posterior, np.tile(contrast, (len(panel.times), 1)))


def group_shares(panel: Panel, group: Any, argument: str) -> np.ndarray:
    """Returns equal shares for the units that have all of the group's values."""
    if not isinstance(group, Mapping) or not group:
        raise InputError(f"{argument} must name a column and its value, such as {argument}={{'region': 'north'}}.")
    chosen = np.ones(len(panel.units), bool)
    for name, value in group.items():
        trait = panel.trait(name)
        matches = trait.isin(value if isinstance(value, list | tuple | set) else [value]).to_numpy()
        if not matches.any():
            raise InputError(f"{argument}: no unit has {value!r} in {name!r}. {suggestion(value, trait.unique())}")
        chosen &= matches
    if not chosen.any():
        raise InputError(f"{argument}: no unit has all of {dict(group)}. Choose a wider group.")
    return chosen / chosen.sum()


def summed_effects(posterior: Posterior, shares: np.ndarray) -> np.ndarray:
    """Returns (units, draws) the sum over periods of `shares` (periods, units) times each unit's effect."""
    design = posterior.design
    contrasts = (design.exposure * shares[:, None]).reshape(-1, shares.shape[1])
    return design.scale * contrasts.T @ posterior.coefficients[:, design.effects].reshape(len(contrasts), -1)


def _apply_contrast(posterior: Posterior, contrast: np.ndarray) -> np.ndarray:
    design = posterior.design
    return (design.scale * contrast[:, None] @ posterior.coefficients[:, design.effects])[:, 0]
