"""`design_experiment`, and its table of designs."""

import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

import pandas as pd

from impact_ops.errors import InputError
from impact_ops.models.design.history import History
from impact_ops.models.design.limits import Limits
from impact_ops.models.design.power import planned_settings
from impact_ops.models.design.proposal import Design, Proposal, propose
from impact_ops.models.design.settings import DesignSettings
from impact_ops.models.settings.analysis import DataSettings
from impact_ops.models.settings.bsts import Model


def design_experiment(
    frame: pd.DataFrame,
    duration: int = 28,
    max_share: float = 0.2,
    include: Iterable[Hashable] = (),
    exclude: Iterable[Hashable] = (),
    cells: int = 1,
    cost_per_outcome: float | None = None,
    power: float = 0.8,
    alpha: float = 0.05,
    top: int = 10,
    seed: int = 0,
    *,
    budget: float | None = None,
    buffer: Iterable[Hashable] = (),
    neighbours: Mapping[Hashable, Iterable[Hashable]] | None = None,
    direction: str = "both",
    min_effect: float | None = None,
    cooldown: int = 0,
    method: str = "bsts",
    model: Model | Mapping[str, Any] | None = None,
    denominator: Mapping[Hashable, Hashable] | None = None,
    exclude_periods: Any = None,
    zeros: str = "suspect",
    jumps: str = "suspect",
    sets: int = 100_000,
    details: bool = False,
    progress: Callable[[str], object] | None = None,
) -> pd.DataFrame:
    """Returns the best sets of markets to treat in a test that starts after the frame's last row, the best first.

    Columns: `treated`, a tuple of names; `share`, theirs of the total; `smallest_lift`, as in `plan_campaign`, but
    with errors as large as searched sets had in periods that the search did not see; and `budget`, the spend that
    causes that lift (NaN without `cost_per_outcome`). Some arguments add a column, as they say below.

    Where the history is too short for a search, it warns and returns stratified random sets.

    Args:
        frame: The history, with one column per market and a date or integer index.
        duration: The test's length in periods, without the cooldown.
        max_share: The largest share of the total that may be treated, in all cells together.
        include: Markets that must be treated.
        exclude: Markets that must not be treated. They remain controls.
        cells: The number of treated groups, which are of like size. Over one adds `cells`, a tuple of tuples of names.
            `smallest_lift` is then that of the least sensitive cell.
        cost_per_outcome: The spend that you expect one more unit of the metric to cost. For revenue, it is 1 over the
            expected return.
        power: The chance of a signal that `smallest_lift` has.
        top: The most designs to return.
        budget: The most that a design may need. It adds `power`, the chance of a signal if all of it is spent.
        buffer: Markets that are neither treated nor controls. It adds `buffer`, as does `neighbours`.
        neighbours: For a market, those that share its ads. If one of a pair is treated, the other is no control.
        direction: With "drop", as in a go-dark test, the lift is a fall and the budget is spend to withhold. It adds
            `at_risk`, the outcomes that this fall would lose.
        denominator: For a rate, each market's column of denominators.
        exclude_periods: Periods to leave out, as `exclude` in `estimate_impact`.
        sets: How many sets to search. With 0 the sets are drawn at random, evenly from the quartiles of size.
        details: Adds `imbalance`, the largest standardised difference from the whole market in size, growth or swings.
        progress: Is called with each step, in words.
        alpha, seed, min_effect, cooldown, method, model, zeros, jumps: As in `estimate_impact`.

    Raises:
        InputError: The data cannot be used, or a limit cannot be met. The message names the one that is to blame.
    """
    sizes = {"duration": duration, "cooldown": cooldown, "max_share": max_share, "cells": cells, "top": top}
    money = {"cost_per_outcome": cost_per_outcome, "budget": budget}
    asked = DesignSettings.parse({**sizes, **money, "power": power, "sets": sets})
    settings = planned_settings(
        model, alpha=alpha, direction=direction, min_effect=min_effect, method=method, seed=seed
    )
    for name, given in (("neighbours", neighbours), ("denominator", denominator)):
        if given is not None and not isinstance(given, Mapping):
            raise InputError(f"{name} must be a mapping, with markets as its keys.")
    beside = {market: _listed(others) for market, others in (neighbours or {}).items()}
    limits = Limits(_listed(include), _listed(exclude), _listed(buffer), beside)
    reading = DataSettings.parse({"zeros": zeros, "jumps": jumps, "as_given": settings.model.preset == "r"})
    history = History(frame, denominator, _listed(exclude_periods), reading)
    proposal = propose(history, limits, asked, settings, progress or (lambda doing: None))
    for message in proposal.warnings:
        warnings.warn(message, stacklevel=2)
    table = pd.DataFrame(design_rows(proposal)).astype({"budget": float})
    return table if details else table.drop(columns="imbalance")


def design_rows(proposal: Proposal) -> list[dict[str, Any]]:
    """Returns a row for each design, with the columns that its settings call for."""
    has_buffer = bool(proposal.limits.buffer or proposal.limits.neighbours)

    def row(design: Design) -> dict[str, Any]:
        always = {name: getattr(design, name) for name in ("treated", "share", "smallest_lift", "budget")}
        return {
            **always,
            **({"cells": design.cells} if proposal.asked.cells > 1 else {}),
            **({"buffer": design.buffer} if has_buffer else {}),
            **({"power": design.power(design.expected_lift)} if proposal.asked.budget else {}),
            **({"at_risk": design.at_risk} if proposal.settings.direction == "drop" else {}),
            "imbalance": design.imbalance,
        }

    return list(map(row, proposal.designs))


def _listed(given: Any) -> list[Any]:
    is_one = isinstance(given, str | Mapping) or not isinstance(given, Iterable)
    return [] if given is None else [given] if is_one else list(given)
