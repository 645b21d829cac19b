"""How the copy in `results.publish_to` stands. The table has one row, from the first try at a copy on."""

import uuid
from typing import Any

import sqlalchemy as sa

from impact_ops.warehouse.store.tables import metadata
from impact_ops.warehouse.times import Time

copy_state = sa.Table(
    "impact_copy_state",
    metadata,
    sa.Column("store_id", sa.String(32), primary_key=True),  # by which a copy knows the store that it mirrors
    sa.Column("copied_at", Time),
    sa.Column("run_id", sa.String(250)),  # of the last try
    sa.Column("failures", sa.Integer, nullable=False),  # runs in a row whose copy failed
    sa.Column("last_error", sa.Text),
    sa.Column("alerted", sa.Boolean, nullable=False),
    info={"private": True},
)


def read(connection: sa.Connection) -> sa.Row[Any] | None:
    return connection.execute(copy_state.select()).first()


def read_or_create(connection: sa.Connection) -> sa.Row[Any]:
    if read(connection) is None:
        connection.execute(copy_state.insert().values(store_id=uuid.uuid4().hex, failures=0, alerted=False))
    return connection.execute(copy_state.select()).one()


def update(connection: sa.Connection, **values: Any) -> None:
    connection.execute(copy_state.update().values(values))
