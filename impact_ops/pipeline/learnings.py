"""Keeps impact_learnings up to date: by channel and source, the finished experiments' returns, pooled."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

import sqlalchemy as sa

from impact_ops.warehouse.store import tables
from impact_ops.warehouse.store.database import Store
from impact_ops.warehouse.store.measured_returns import MeasuredReturn, read_returns

_Z = NormalDist().inv_cdf(0.975)


@dataclass(frozen=True)
class Experiment:
    """One line of a forest plot. Its bounds are at 95%, as those of impact_learnings are, whatever its own alpha."""

    experiment_id: str
    campaign_ids: tuple[str, ...]  # its cells, or its own id
    starts_at: dt.datetime
    ends_at: dt.datetime
    as_of: dt.datetime
    incremental_cost: float  # the spend that was added or withheld, as a positive amount
    roas: float
    roas_lower: float
    roas_upper: float
    standard_error: float


def experiments_by_channel(connection: sa.Connection) -> dict[tuple[str, str], list[Experiment]]:
    """Returns the experiments behind each row of impact_learnings, oldest first. The key is (channel, source)."""
    groups: dict[tuple[str, str], dict[str, list[MeasuredReturn]]] = defaultdict(lambda: defaultdict(list))
    for one in read_returns(connection)[0]:
        groups[one.channel, one.source][one.experiment_id].append(one)
    return {key: [_combined(cells) for cells in groups[key].values()] for key in sorted(groups)}


def update_learnings(store: Store) -> None:
    """Rewrites impact_learnings if an experiment has finished, changed or been cancelled since it was last written."""
    with store.reading() as connection:
        if _is_current(connection, _rows(connection)):
            return
    with store.writing(lock="learnings") as connection:
        connection.execute(tables.learnings.delete())
        if rows := _rows(connection):
            connection.execute(tables.learnings.insert(), rows)


def _combined(cells: Sequence[MeasuredReturn]) -> Experiment:
    """Returns the experiment's return on all its cells' spend.

    Cells share their controls and their weeks, so their errors are taken to move together, and do not average out.
    """
    spend = sum(abs(cell.incremental_cost) for cell in cells)
    roas = lower = upper = 0.0
    for cell in cells:
        weight, stretch = abs(cell.incremental_cost) / spend, _Z / NormalDist().inv_cdf(1 - cell.alpha / 2)
        roas += weight * cell.roas
        lower += weight * (cell.roas + stretch * (cell.roas_lower - cell.roas))
        upper += weight * (cell.roas + stretch * (cell.roas_upper - cell.roas))
    first, ids, as_of = cells[0], tuple(cell.campaign_id for cell in cells), max(cell.as_of for cell in cells)
    error = (upper - lower) / (2 * _Z)
    return Experiment(first.experiment_id, ids, first.starts_at, first.ends_at, as_of, spend, roas, lower, upper, error)


def _rows(connection: sa.Connection) -> list[dict[str, Any]]:
    rows = []
    for (channel, source), experiments in experiments_by_channel(connection).items():
        first = experiments[0]
        figures: tuple[float | None, ...] = first.roas, first.roas_lower, first.roas_upper, None, None, None
        if len(experiments) > 1:
            from impact_ops.models.inference.meta_analysis import pool

            pooled = pool([one.roas for one in experiments], [one.standard_error for one in experiments])
            figures = pooled.mean, pooled.lower, pooled.upper, pooled.spread, pooled.next_lower, pooled.next_upper
        names = ("roas", "roas_lower", "roas_upper", "spread", "next_roas_lower", "next_roas_upper")
        rows.append(
            {
                "channel": channel,
                "source": source,
                "experiments": len(experiments),
                **dict(zip(names, figures, strict=True)),
                "incremental_cost": sum(one.incremental_cost for one in experiments),
                "as_of": max(one.as_of for one in experiments),
            }
        )
    return rows


def _is_current(connection: sa.Connection, rows: Sequence[Mapping[str, Any]]) -> bool:
    stored = {(row["channel"], row["source"]): row for row in connection.execute(tables.learnings.select()).mappings()}
    return set(stored) == {(row["channel"], row["source"]) for row in rows} and all(
        _same(value, stored[row["channel"], row["source"]][name]) for row in rows for name, value in row.items()
    )


def _same(new: Any, old: Any) -> bool:
    return math.isclose(new, old) if isinstance(new, float) and old is not None else new == old
