"""Reads and writes the ledger of treatments. The caller holds the transaction."""

from collections.abc import Collection, Sequence
from dataclasses import asdict
from typing import Any

import sqlalchemy as sa

from impact_ops.warehouse.store.tables import campaigns, treatment_settings, treatments
from impact_ops.warehouse.treatments import TreatedPeriod


def read_periods(connection: sa.Connection) -> list[TreatedPeriod]:
    rows = connection.execute(treatments.select().order_by(*treatments.primary_key)).mappings()
    return [TreatedPeriod(**row) for row in rows]


def read_settings(connection: sa.Connection) -> dict[str, dict[str, Any]]:
    """Returns, by campaign, its row of impact_treatment_settings with the `as_of` of its newest estimate."""
    same = campaigns.c.campaign_id == treatment_settings.c.campaign_id
    query = sa.select(treatment_settings, campaigns.c.as_of).outerjoin(campaigns, same)
    return {row["campaign_id"]: dict(row) for row in connection.execute(query).mappings()}


def replace(
    connection: sa.Connection,
    ids: Collection[str],
    periods: Sequence[TreatedPeriod],
    settings: Sequence[dict[str, Any]],
) -> None:
    """Replaces all the rows of these campaigns."""
    for table, rows in ((treatments, [asdict(period) for period in periods]), (treatment_settings, settings)):
        connection.execute(
            table.delete().where(table.c.campaign_id == sa.bindparam("id")), [{"id": one} for one in ids]
        )
        if rows:
            connection.execute(table.insert(), [{column.name: row[column.name] for column in table.c} for row in rows])
