"""Makes a study from a user's frame, which has a column for each series."""

import numbers
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from impact_ops.errors import InputError, listing, suggestion
from impact_ops.models.data.exclusions import EXCLUDED, Exclusion, fault_exclusions, left_out
from impact_ops.models.data.faults import find_faults
from impact_ops.models.data.frames import as_time, require_column
from impact_ops.models.data.grid import MOST_CONTROLS, Grid, on_grid
from impact_ops.models.data.same_subject import named_alike
from impact_ops.models.data.study import Spend, Study, make_study
from impact_ops.models.findings import Finding
from impact_ops.models.settings.analysis import DataSettings

_EXCLUSION_KEYS = ("start", "end", "series", "reason")


def lay_out(
    frame: pd.DataFrame,
    response: Hashable | list[Hashable],
    start: Any,
    end: Any = None,
    controls: Iterable[Hashable] | None = None,
    pre_start: Any = None,
    pre_end: Any = None,
    cost: Hashable | list[Hashable] | float | None = None,
    *,
    control_cost: Hashable | Iterable[Hashable] | None = None,
    denominator: Hashable | Mapping[Hashable, Hashable] | None = None,
    exclude: Any = None,
    settings: DataSettings | None = None,
) -> Study:
    """Returns the frame as a study. With no `start`, all rows are the pre-period of a campaign yet to begin."""
    if not isinstance(frame, pd.DataFrame) or frame.empty:
        raise InputError("There are no rows to analyse. Give a pandas DataFrame with one column per series.")
    settings = settings or DataSettings()
    treated = list(dict.fromkeys(_listed(response, frame)))
    if not treated:
        raise InputError("response is empty. Name at least one column.")
    is_amount = cost is None or (isinstance(cost, numbers.Number) and cost not in frame.columns)
    own_costs = [] if is_amount else _listed(cost, frame)
    costs = [*own_costs, *_listed(control_cost, frame)]
    if control_cost is not None and is_amount:
        raise InputError("control_cost needs the treated series' spend by period too. Give its column as cost.")
    if not is_amount and len(own_costs) not in (1, len(treated)):
        raise InputError(f"cost has {len(own_costs)} columns. Give one in all, or one for each series of the response.")
    below = _denominators(denominator, treated)
    for role, listed in (("response", treated), ("cost", costs), ("denominator", list(below.values()))):
        for name in listed:
            require_column(frame, name, role)
    names = (*treated, *_control_names(frame, treated, controls, [*costs, *below.values()]))
    strangers = [*(name for name in below if name not in names), *(name for name in treated if name not in below)]
    if below and strangers:
        raise InputError(f"denominator must name the response, and may name controls. Check {strangers[0]!r}.")

    table, cooldown, is_flow = frame[[*names, *costs, *below.values()]], settings.cooldown, settings.is_flow
    grid, columns = on_grid(table, start, end, pre_start, pre_end, cooldown=cooldown, is_flow=is_flow)
    if controls is None and (alike := named_alike(treated, names[len(treated) :])):
        message = (
            f"The controls {listing(map(repr, alike))} seem to be metrics of the same thing as the response. If the "
            "campaign moves them, they hide its effect. List the controls, or give controls=[]."
        )
        grid = replace(grid, findings=(*grid.findings, Finding("related_controls", "warning", message)))
    values, spent, given = np.split(columns, [len(names), len(names) + len(costs)], axis=1)
    denominators = np.ones(values.shape) if below else None
    if denominators is not None:
        denominators[:, [names.index(name) for name in below]] = given
    exclusions = list(_exclusions(exclude, grid, names))
    if not settings.as_given:
        known = np.where(left_out(exclusions, grid.times, names), np.nan, values)
        place = (len(treated), grid.training, grid.start, grid.frequency.season, grid.frequency.days or 1)
        faults = find_faults(known, denominators, *place, settings.zeros == "suspect", settings.jumps == "suspect")
        exclusions += fault_exclusions(faults, grid.times, names)
    spend = _by_period(spent, len(own_costs)) if costs else _amount(cost, grid, start, end)
    by_length = is_flow and not settings.as_given
    return make_study(
        treated[0] if len(treated) == 1 else listing(treated, most=3),
        grid,
        names,
        values,
        treated=len(treated),
        denominators=denominators,
        exclusions=exclusions,
        spend=spend,
        by_length=by_length,
    )


def _listed(given: Any, frame: pd.DataFrame) -> list[Hashable]:
    is_one = isinstance(given, str) or not isinstance(given, Iterable) or (isinstance(given, tuple) and given in frame)
    return [] if given is None else [given] if is_one else list(given)


def _denominators(denominator: Any, treated: list[Hashable]) -> Mapping[Hashable, Hashable]:
    """Returns the column by which each series is divided."""
    if denominator is None or isinstance(denominator, Mapping):
        return denominator or {}
    if len(treated) > 1:
        raise InputError(f"The response has {len(treated)} series, and each needs its own denominator. Map each to it.")
    return {treated[0]: denominator}


def _control_names(
    frame: pd.DataFrame, treated: list[Hashable], controls: Iterable[Hashable] | None, taken: list[Any]
) -> tuple[Hashable, ...]:
    if controls is None:
        controls = [name for name in frame.columns if name not in treated and name not in taken]
    names = tuple(dict.fromkeys([controls] if isinstance(controls, str) else controls))
    if len(names) > MOST_CONTROLS:
        raise InputError(f"There are {len(names):,} controls; the limit is {MOST_CONTROLS:,}. List fewer, or sum some.")
    for name in names:
        require_column(frame, name, "control")
    if both := [name for name in treated if name in names]:
        raise InputError(f"{both[0]!r} is the response, so it cannot be a control too. Take it out of the controls.")
    return names


def _exclusions(exclude: Any, grid: Grid, names: tuple[Hashable, ...]) -> Iterator[Exclusion]:
    """Yields the periods that each entry touches. An entry is a date, or a mapping as in the project file."""
    is_one = isinstance(exclude, str | Mapping) or not isinstance(exclude, Iterable)
    for given in [] if exclude is None else [exclude] if is_one else exclude:
        entry = given if isinstance(given, Mapping) else {"start": given}
        for key in entry:
            if key not in _EXCLUSION_KEYS:
                raise InputError(f"exclude: unknown key {key!r}. {suggestion(key, _EXCLUSION_KEYS)}")
        if entry.get("start") is None:
            raise InputError("exclude: start is required. Add it.")
        first = as_time(entry["start"], grid.times, "exclude's start")
        until = entry["start"] if entry.get("end") is None else entry["end"]
        last = as_time(until, grid.times, "exclude's end", inclusive_end=True)
        if last < first:
            raise InputError(
                f"exclude: the end, {until}, lies before the start, {entry['start']}. Correct one of them."
            )
        rows = grid.frequency.positions(pd.Index([first, last]), grid.times[0])
        series = entry.get("series")
        for name in series if isinstance(series, list | tuple | set) else [series]:
            if name is not None and name not in names:
                raise InputError(f"exclude: {name!r} is neither the response nor a control. {suggestion(name, names)}")
            if len(times := grid.times[max(rows[0], 0) : max(rows[1] + 1, 0)]):
                yield Exclusion(name, times[0], times[-1], str(entry.get("reason") or EXCLUDED))


def _by_period(spent: np.ndarray, treated: int) -> Spend:
    """Returns the spend whose first `treated` columns are the response's. If one alone is filled, it is that of all."""
    own = spent[:, :treated]
    is_filled = ~np.isnan(own).all(axis=0)
    return Spend(treated=own[:, is_filled] if is_filled.sum() == 1 else own, controls=spent[:, treated:])


def _amount(cost: Any, grid: Grid, start: Any, end: Any) -> Spend | None:
    if cost is None:
        return None
    if not np.isfinite(float(cost)):
        raise InputError(f"The cost is {cost}. Give the amount spent so far, or the name of a column.")
    return Spend(float(cost), grid.share_in_whole_periods(start, end))
