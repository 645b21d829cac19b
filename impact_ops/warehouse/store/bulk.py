"""Inserts many rows at once. Binding them one by one is several times slower."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import sqlalchemy as sa
from pydantic_core import to_json

from impact_ops.warehouse.times import Time, time_text


def insert_rows(connection: sa.Connection, table: sa.Table, rows: Sequence[Mapping[str, Any]]) -> None:
    """Inserts rows that all have the same keys. Values must be None, text, times, or finite Python numbers."""
    if not rows:
        return
    names = list(map(str, rows[0]))  # Pydantic is slow on SQLAlchemy's subclass of str.
    times = {name for name in names if isinstance(table.c[name].type, Time)}
    records = [
        {name: time_text(row[name]) if name in times and row[name] else row[name] for name in names} for row in rows
    ]
    if connection.dialect.name == "sqlite":
        columns = ", ".join(map(connection.dialect.identifier_preparer.quote, names))
        statement = f"INSERT INTO {table.name} ({columns}) VALUES ({', '.join('?' * len(names))})"
        connection.exec_driver_sql(statement, [tuple(record.values()) for record in records])
    else:
        # The standard library takes several times as long to write numbers.
        connection.execute(_from_json(table, *names), {"records": to_json(records).decode()})


@cache
def _from_json(table: sa.Table, *names: str) -> sa.Insert:
    """Returns a PostgreSQL INSERT that takes all its rows from one JSON parameter."""
    records = sa.func.json_to_recordset(sa.cast(sa.bindparam("records", type_=sa.Text), sa.JSON))
    typed = records.table_valued(*(sa.column(name, table.c[name].type) for name in names))
    return table.insert().from_select(names, sa.select(typed.render_derived(with_types=True)))
