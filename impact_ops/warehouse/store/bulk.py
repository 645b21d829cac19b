"""Inserts many rows at once. Bound one by one, a campaign's few hundred rows would cost a third of its fit."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import sqlalchemy as sa
from pydantic_core import to_json

from impact_ops.warehouse.times import Time, time_text


def insert_columns(connection: sa.Connection, table: sa.Table, columns: Mapping[str, Sequence[Any]]) -> None:
    """Inserts rows that are given by column. Values must be None, text, times, or finite Python numbers."""
    cells = [
        [time and time_text(time) for time in values] if isinstance(table.c[name].type, Time) else values
        for name, values in columns.items()
    ]
    if not (rows := list(zip(*cells, strict=True))):
        return
    if connection.dialect.name == "sqlite":
        names = ", ".join(map(connection.dialect.identifier_preparer.quote, columns))
        connection.exec_driver_sql(f"INSERT INTO {table.name} ({names}) VALUES ({', '.join('?' * len(columns))})", rows)
    else:
        # The standard library takes several times as long to write numbers.
        keys = list(map(str, columns))  # Pydantic is slow on SQLAlchemy's subclass of str.
        records = to_json([dict(zip(keys, row, strict=True)) for row in rows]).decode()
        connection.execute(_from_json(table, *columns), {"records": records})


@cache
def _from_json(table: sa.Table, *names: str) -> sa.Insert:
    """Returns a PostgreSQL INSERT that takes all its rows from one JSON parameter."""
    records = sa.func.json_to_recordset(sa.cast(sa.bindparam("records", type_=sa.Text), sa.JSON))
    typed = records.table_valued(*(sa.column(name, table.c[name].type) for name in names))
    return table.insert().from_select(names, sa.select(typed.render_derived(with_types=True)))
