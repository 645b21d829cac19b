"""The regression's columns, on a scale near one.

    y_it = (1, covariates_it) · β_t + dose_it (1, modifiers_it) · μ_t + v_it

Columns are scaled but not centred: each coefficient moves on its own, so centring would change the model.
"""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from impact_ops.errors import InputError, suggestion
from impact_ops.models.settings.transfer import Dynamics, TransferModel
from impact_ops.models.transfer.panel import Panel, Variable

_MOST_VALUES = 200_000_000


@dataclass(frozen=True)
class Column:
    name: str  # the columns of all units for one term share it, and with it their parameters
    dynamics: Dynamics
    scale: float
    is_effect: bool = False
    unit: int | None = None


@dataclass(frozen=True, eq=False)
class Design:
    """The columns are those of the untreated part, then each unit's own, then the effect's."""

    columns: tuple[Column, ...]
    matrix: np.ndarray  # (periods, columns, units)
    exposure: np.ndarray  # (periods, effect columns, units): the effect's columns for a dose of one
    response: np.ndarray  # (periods, units), standardised; 0 where missing
    centre: float
    scale: float

    @property
    def effects(self) -> slice:
        return slice(len(self.columns) - self.exposure.shape[1], None)

    @property
    def has_unit_states(self) -> bool:
        return any(column.unit is not None for column in self.columns)

    def residuals(self, coefficients: np.ndarray) -> np.ndarray:
        """Returns the residuals (periods, units), for `coefficients` (periods, columns)."""
        return self.response - (coefficients[:, None] @ self.matrix)[:, 0]


def build_design(panel: Panel, model: TransferModel) -> Design:
    seen = panel.seen
    untreated = _terms("intercept", "", panel.covariates, seen.shape)
    modifying = _terms("effect", "effect:", panel.modifiers, seen.shape)
    _check_names(model, untreated, modifying)
    own = [term for term in untreated if term[0] in model.unit_specific]
    count = len(untreated) + len(own) * len(panel.units) + len(modifying)
    if count * seen.size > _MOST_VALUES:
        raise InputError(f"{count:,} coefficients are too many for a panel of this size. Use fewer terms or periods.")
    matrix = np.zeros((len(seen), count, len(panel.units)))
    exposure = np.empty((len(seen), len(modifying), len(panel.units)))
    columns: list[Column] = []
    for term, name, values in untreated:
        scale = root_mean_square(values[seen])
        np.divide(values, scale, out=matrix[:, len(columns)])
        columns.append(Column(name, model.terms.get(term, model.baseline), scale))
    for place, (term, name, _) in enumerate(untreated):
        if term in model.unit_specific:
            # A shared season and drift are there already; a unit only departs from them.
            dynamics = Dynamics(kind=columns[place].dynamics.kind)
            for unit in range(len(panel.units)):
                matrix[:, len(columns), unit] = matrix[:, place, unit]
                columns.append(Column(f"unit:{name}", dynamics, columns[place].scale, unit=unit))
    for place, (term, name, values) in enumerate(modifying):
        scale = root_mean_square((values * panel.dose)[seen & panel.treated])
        np.divide(values, scale, out=exposure[:, place])
        np.multiply(exposure[:, place], panel.dose, out=matrix[:, len(columns)])
        columns.append(Column(name, model.effect_dynamics(term), scale, is_effect=True))
    observed = panel.response[seen]
    centre = float(observed.mean())
    scale = root_mean_square(observed - centre)
    return Design(tuple(columns), matrix, exposure, np.where(seen, (panel.response - centre) / scale, 0), centre, scale)


_Term = tuple[str, str, np.ndarray]  # the term, one of its columns, and that column's values


def _terms(constant: str, prefix: str, variables: tuple[Variable, ...], shape: tuple[int, ...]) -> list[_Term]:
    terms = [(constant, constant, np.broadcast_to(1.0, shape))]
    for variable in variables:
        encoded = zip(variable.labels, variable.encode(variable.values), strict=True)
        terms += [(f"{prefix}{variable.name}", prefix + name, values) for name, values in encoded]
    return terms


def _check_names(model: TransferModel, untreated: list[_Term], modifying: list[_Term]) -> None:
    for name, count in Counter(name for _, name, _ in untreated + modifying).items():
        if count > 1:
            raise InputError(f"The model would have the term {name!r} twice. List the column once, or rename it.")
    for key, terms in (("terms", untreated + modifying), ("unit_specific", untreated)):
        known = dict.fromkeys(term for term, _, _ in terms)
        for name in getattr(model, key):
            if name not in known:
                raise InputError(f"model.{key}: there is no such term as {name!r}. {suggestion(name, known)}")


def root_mean_square(values: np.ndarray) -> float:
    """Returns the root mean square without overflow, or 1 if all the values are zero."""
    largest = float(np.abs(values).max(initial=0))
    return largest * float(np.sqrt(np.mean((values / largest) ** 2))) if largest else 1.0
