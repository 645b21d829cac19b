"""Compares the cells of one experiment, from joint draws: they share their controls, and so part of their error."""

from collections.abc import Mapping
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from impact_ops.models.inference.coupling import coupled_orders, error_correlation
from impact_ops.models.inference.intervals import band


class Cell(NamedTuple):
    totals: pd.DataFrame  # as Estimate.totals
    errors: pd.Series  # of its predictions before the start, by time
    size: float  # its counterfactual total


def contrasts(cells: Mapping[str, Cell], alpha: float, seed: int) -> list[dict[str, Any]]:
    """Returns a row of impact_contrasts for each ordered pair of cells.

    `difference` is that of their relative effects. `marginal_roas` is the extra effect over the extra spend of one cell
    against the other, each per unit of its size, and is absent unless their spend clearly differs.
    """
    errors = pd.DataFrame({name: cell.errors for name, cell in cells.items()}).sort_index()
    correlation = error_correlation(list(errors.to_numpy(float).T))
    effects = [cell.totals["relative_effect"].to_numpy() for cell in cells.values()]
    orders = coupled_orders(effects, correlation, np.random.default_rng([seed, 9]))
    joint = {name: cell.totals.iloc[order] for (name, cell), order in zip(cells.items(), orders, strict=True)}

    def apart(column: str, first: str, second: str, per_size: bool = True) -> np.ndarray:
        own, other = (
            joint[name][column].to_numpy() / (cells[name].size if per_size else 1) for name in (first, second)
        )
        return own - other

    rows = []
    for first, second in permutations(cells, 2):
        row: dict[str, Any] = {"cell": first, "versus": second}
        if cells[first].size > 0 and cells[second].size > 0:
            difference = apart("relative_effect", first, second, per_size=False)
            row |= _summary("difference", float(np.median(difference)), difference, alpha)
            if all("effect" in joint[name] for name in (first, second)):
                extra, gained = apart("incremental_cost", first, second), apart("effect", first, second)
                lower, _, upper = band(extra, alpha)
                if lower * upper > 0:
                    row |= _summary("marginal_roas", gained.mean() / extra.mean(), gained / extra, alpha)
        rows.append(row)
    return rows


def _summary(name: str, estimate: float, draws: np.ndarray, alpha: float) -> dict[str, float]:
    lower, _, upper = band(draws, alpha)
    return {name: float(estimate), f"{name}_lower": float(lower), f"{name}_upper": float(upper)}
