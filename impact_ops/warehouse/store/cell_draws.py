"""Keeps each cell's draws until all the cells of its experiment are fitted, and stores their contrasts."""

import datetime as dt
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
import sqlalchemy as sa

from impact_ops.warehouse.parquet import pack, unpack
from impact_ops.warehouse.store.results import as_stored
from impact_ops.warehouse.store.tables import campaigns, cell_draws, contrasts, history

_MOST_DRAWS = 4000
_OF_A_CELL = cell_draws.c.campaign_id == campaigns.c.campaign_id


def save(connection: sa.Connection, campaign_id: str, totals: pd.DataFrame) -> None:
    thinned = totals.iloc[:: -(-len(totals) // _MOST_DRAWS)]
    parquet = pack({str(name): column.to_numpy() for name, column in thinned.items()}, {})
    connection.execute(cell_draws.delete().filter_by(campaign_id=campaign_id))
    connection.execute(cell_draws.insert(), {"campaign_id": campaign_id, "is_compared": False, "parquet": parquet})


def uncompared_experiments(connection: sa.Connection) -> Sequence[str]:
    query = sa.select(campaigns.c.experiment_id).join(cell_draws, _OF_A_CELL).where(~cell_draws.c.is_compared)
    return connection.scalars(query.distinct()).all()


def load(connection: sa.Connection, experiment_id: str) -> list[tuple[sa.RowMapping, pd.DataFrame, pd.Series]]:
    """Returns each cell's row of impact_campaigns, its draws, and its prediction errors before the start."""
    query = sa.select(campaigns, cell_draws.c.parquet).join(cell_draws, _OF_A_CELL)
    query = query.where(campaigns.c.experiment_id == experiment_id, campaigns.c.state != "removed")
    found = []
    for row in connection.execute(query.order_by(campaigns.c.campaign_id)).mappings().all():
        errors = sa.select(history.c.time, history.c.observed - history.c.fitted).filter_by(
            campaign_id=row["campaign_id"]
        )
        by_time = pd.Series({time: error for time, error in connection.execute(errors)}, dtype=float)
        found.append((row, unpack(row["parquet"])[0].to_pandas(), by_time))
    return found


def write_contrasts(
    connection: sa.Connection, experiment_id: str, as_of: dt.datetime | None, rows: Sequence[Mapping[str, Any]]
) -> None:
    """Replaces the experiment's contrasts as of that time, and marks its cells as compared."""
    key = {"experiment_id": experiment_id, "as_of": as_of}
    if rows:
        connection.execute(contrasts.delete().filter_by(**key))
        connection.execute(contrasts.insert(), [as_stored(contrasts, {**row, **key}) for row in rows])
    cells = sa.select(campaigns.c.campaign_id).filter_by(experiment_id=experiment_id)
    connection.execute(cell_draws.update().where(cell_draws.c.campaign_id.in_(cells)).values(is_compared=True))
