"""A long table as arrays of periods by units, with the periods still to come."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

from impact_ops.errors import InputError, listing, suggestion
from impact_ops.models.data.frames import as_numbers, as_times, require_column
from impact_ops.models.data.frequency import Frequency, infer_frequency, label
from impact_ops.models.data.grid import MOST_CELLS
from impact_ops.models.findings import Finding

_MOST_LEVELS = 50
# A text column is numeric if more than this share of it is. A lower share catches more typing errors, and misreads more
# factors.
_MOSTLY = 0.9


@dataclass(frozen=True, eq=False)
class Variable:
    """A numeric column, or a factor with an indicator for each level after the first."""

    name: Hashable
    values: np.ndarray  # (periods, units); for a factor, the level's number
    levels: tuple[Hashable, ...] = ()

    @property
    def labels(self) -> list[str]:
        return [f"{self.name}[{level}]" for level in self.levels[1:]] if self.levels else [str(self.name)]

    def encode(self, values: np.ndarray) -> list[np.ndarray]:
        """Returns the regressors: the values themselves, or an indicator for each level of a factor after the first."""
        return [values == number for number in range(1, len(self.levels))] if self.levels else [values]

    def number(self, given: Any) -> float:
        """Returns the number that encodes a value which a user gave."""
        if self.levels:
            if given not in self.levels:
                raise InputError(f"{self.name!r} has no level {given!r}. {suggestion(given, self.levels)}")
            return self.levels.index(given)
        if not isinstance(given, int | float | np.number | np.bool_) or not np.isfinite(given):
            raise InputError(f"{self.name!r} is {given!r}. Give a number.")
        return float(given)


@dataclass(frozen=True, eq=False)
class Panel:
    """Arrays are (periods, units). Only `response` has NaN: the others keep a unit's last known value."""

    times: pd.Index
    past: int  # periods up to the last response
    units: pd.Index
    response: np.ndarray
    dose: np.ndarray  # the amount of treatment; 0 if untreated
    weights: np.ndarray
    covariates: tuple[Variable, ...] = ()
    modifiers: tuple[Variable, ...] = ()  # the variables on which the effect depends
    cost: np.ndarray | None = None
    traits: pd.DataFrame = field(default_factory=pd.DataFrame)  # by unit, the columns that never change within one
    findings: tuple[Finding, ...] = ()

    @property
    def seen(self) -> np.ndarray:
        return ~np.isnan(self.response)

    @property
    def treated(self) -> np.ndarray:
        return self.dose > 0

    def trait(self, name: Hashable) -> pd.Series:
        if not isinstance(name, Hashable) or name not in self.traits:
            raise InputError(f"{name!r} is not a column with one value for each unit. {suggestion(name, self.traits)}")
        return self.traits[name]


@dataclass(frozen=True)
class Roles:
    """Which column is what."""

    time: Hashable
    unit: Hashable
    response: Hashable
    treatment: Hashable
    covariates: tuple[Hashable, ...]
    modifiers: tuple[Hashable, ...]
    weights: Hashable | None
    cost: Hashable | None

    def check(self, frame: pd.DataFrame) -> None:
        single = {role: getattr(self, role) for role in ("time", "unit", "response", "treatment")}
        optional = [(role, getattr(self, role)) for role in ("weights", "cost") if getattr(self, role) is not None]
        listed = [("covariate", name) for name in self.covariates] + [("modifier", name) for name in self.modifiers]
        for role, name in (*single.items(), *optional, *listed):
            require_column(frame, name, role)
        if len(set(single.values())) < len(single):
            raise InputError("time, unit, response and treatment must be four different columns.")
        for role, name in listed:
            if name in (self.response, self.treatment):
                raise InputError(f"{name!r} is the response or the treatment, so it cannot be a {role}. Take it out.")


def as_names(given: Iterable[Hashable] | None) -> tuple[Hashable, ...]:
    if given is None:
        return ()
    return (given,) if isinstance(given, str) or not isinstance(given, Iterable) else tuple(given)


def lay_out_panel(frame: pd.DataFrame, roles: Roles, horizon: int) -> Panel:
    """Returns the frame as a panel. Rows after the last response give the future's treatment and covariates."""
    if not isinstance(frame, pd.DataFrame) or frame.empty:
        raise InputError("There are no rows to analyse. Give a pandas DataFrame with one row per unit and time.")
    roles.check(frame)
    grid = _Grid(frame, roles, horizon)
    response = grid.numbers(roles.response)
    given = ~np.isnan(response)
    dose = grid.numbers(roles.treatment)
    weights = np.ones(grid.shape) if roles.weights is None else grid.numbers(roles.weights)
    grid.require(dose < 0, f"The treatment {roles.treatment!r} is negative", "Use 0 for untreated, and 1 or a dose.")
    grid.require(weights <= 0, f"The weight {roles.weights!r} is not positive", "Correct it, or drop the row.")
    variables = {name: grid.variable(name) for name in dict.fromkeys((*roles.covariates, *roles.modifiers))}
    needed = {roles.treatment: dose, **{name: variable.values for name, variable in variables.items()}}
    findings = []
    for name, values in [*needed.items(), (roles.weights, weights)]:
        unknown = np.isnan(values)
        if (never := unknown.all(axis=0)).any():
            raise InputError(f"{name!r} has no value for {listing(grid.units[never])}. Fill it in or drop those units.")
        if (lost := unknown & given).any():
            response[lost] = np.nan
            message = f"{name!r} is empty in {lost.sum()} rows ({grid.places(lost)}), which count as missing."
            findings.append(Finding("incomplete_rows", "note", message, float(lost.sum()), str(name)))
        _fill_forward_and_back(values)
    cost = None
    if roles.cost is not None:
        cost = grid.numbers(roles.cost)
        cost[: grid.past] = np.nan_to_num(cost[: grid.past])
        _fill_forward_and_back(cost)
    covariates, modifiers = (tuple(map(variables.__getitem__, names)) for names in (roles.covariates, roles.modifiers))
    arrays = response, dose, weights
    return Panel(
        grid.times, grid.past, grid.units, *arrays, covariates, modifiers, cost, grid.traits(), tuple(findings)
    )


def _holds_numbers(column: pd.Series) -> bool:
    """Returns whether the column is mostly numbers, perhaps as text. One mistyped cell must not make it a factor."""
    if is_numeric_dtype(column) or column.dtype.kind in "mM":
        return is_numeric_dtype(column)
    return bool(pd.to_numeric(column.dropna().astype(object), errors="coerce").notna().mean() > _MOSTLY)


def _fill_forward_and_back(values: np.ndarray) -> None:
    """Fills each gap with the value before it, or failing that with the one after."""
    for periods, offset in ((range(1, len(values)), -1), (range(len(values) - 2, -1, -1), 1)):
        for period in periods:
            np.copyto(values[period], values[period + offset], where=np.isnan(values[period]))


class _Grid:
    """Where each row of the frame belongs."""

    def __init__(self, frame: pd.DataFrame, roles: Roles, horizon: int) -> None:
        self._frame = frame.set_axis(as_times(pd.Index(frame[roles.time]), f"The column {roles.time!r}"))
        self._unit, units = pd.factorize(frame[roles.unit], sort=True)
        if self._unit.min() < 0:
            raise InputError(f"{roles.unit!r} is empty in {(self._unit < 0).sum()} rows. Fill it in or drop them.")
        self.units = pd.Index(units, name="unit")
        has_response = ~np.isnan(as_numbers(self._frame[[roles.response]])[:, 0])
        if not has_response.any():
            raise InputError(f"The response {roles.response!r} has no values. Check the column.")
        codes, given = pd.factorize(self._frame.index, sort=True)
        frequency = infer_frequency(given) if len(given) > 1 else Frequency("row" if given.dtype.kind == "i" else "day")
        positions = frequency.positions(given, given[0])
        if len(np.unique(positions)) < len(given) or len(given) < 0.05 * positions[-1]:
            raise InputError(f"The times are irregular ({listing(map(label, given), 4)}). Aggregate to days or weeks.")
        period = positions[codes]
        self.past = int(period[has_response].max()) + 1
        self.shape = max(self.past + horizon, int(positions[-1]) + 1), len(units)
        if self.shape[0] * self.shape[1] > MOST_CELLS:
            raise InputError(
                f"{self.shape[0]:,} periods of {len(units):,} units exceed the limit of {MOST_CELLS:,} values. "
                "Aggregate to longer periods, or shorten the horizon."
            )
        absent = frequency.labels(given[0], self.shape[0]).delete(positions)
        self.times = (given.append(absent).sort_values() if len(absent) else given).rename("time")
        self._cell = period * len(units) + self._unit
        counts = np.bincount(self._cell, minlength=self.shape[0] * self.shape[1]).reshape(self.shape)
        self.require(counts > 1, "There is more than one row", "Sum or drop the extra rows.")

    def numbers(self, name: Hashable) -> np.ndarray:
        return self._to_grid(as_numbers(self._frame[[name]])[:, 0])

    def variable(self, name: Hashable) -> Variable:
        column = self._frame[name]
        if column.dtype != "category" and _holds_numbers(column):
            return Variable(name, self.numbers(name))
        codes, levels = pd.factorize(column, sort=True)
        if not 2 <= len(levels) <= _MOST_LEVELS:
            raise InputError(
                f"{name!r} is not numeric and has {len(levels):,} different values ({listing(levels, 3)}); a factor "
                f"needs 2 to {_MOST_LEVELS}. Convert it to numbers, merge levels, or leave it out."
            )
        return Variable(name, self._to_grid(np.where(codes < 0, np.nan, codes)), tuple(levels))

    def traits(self) -> pd.DataFrame:
        """Returns, by unit, the columns that are constant within every unit."""
        sample = np.empty(len(self.units), np.int64)
        sample[self._unit] = np.arange(len(self._unit))
        same, traits = sample[self._unit], {}
        for name, column in self._frame.items():
            values = column.array
            try:
                if values[:100].equals(values.take(same[:100])) and values.equals(values.take(same)):
                    traits[name] = values.take(sample)
            except (TypeError, ValueError):  # a column of lists or the like, which is no trait
                continue
        return pd.DataFrame(traits, index=self.units)

    def require(self, wrong: np.ndarray, problem: str, remedy: str) -> None:
        if wrong.any():
            raise InputError(f"{problem} for {self.places(wrong)}. {remedy}")

    def places(self, chosen: np.ndarray) -> str:
        cells = np.argwhere(chosen)
        named = ", ".join(f"unit {self.units[unit]} at {label(self.times[period])}" for period, unit in cells[:3])
        return named + (f" and {len(cells) - 3:,} more" if len(cells) > 3 else "")

    def _to_grid(self, values: np.ndarray) -> np.ndarray:
        grid = np.full(self.shape, np.nan)
        grid.ravel()[self._cell] = values
        return grid
