"""Writes a frame to a table of the warehouse, whole or not at all."""

import datetime as dt
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from typing import Any, Literal

import pandas as pd
import sqlalchemy as sa

from impact_ops.config.names import spelling
from impact_ops.errors import InputError, listing
from impact_ops.warehouse.connections import writing
from impact_ops.warehouse.sources.relations import split_name
from impact_ops.warehouse.store.migrations import VERSION_TABLE
from impact_ops.warehouse.store.tables import metadata

IfExists = Literal["refuse", "append", "replace"]
SqlType = sa.types.TypeEngine[Any]

_ROWS_PER_INSERT = 20_000  # Larger inserts are faster, and take more memory.
_VIEWS = ("impact_latest", "impact_stale")
_TRANSACTIONAL_DDL = ("sqlite", "postgresql", "duckdb", "mssql")
_KINDS = {
    str: "text",
    bool: "true or false",
    int: "whole numbers",
    float: "numbers",
    Decimal: "numbers",
    dt.date: "dates",
    dt.datetime: "times",
}
_WIDER = {("whole numbers", "numbers"), ("dates", "times"), ("true or false", "whole numbers")}


def write_table(
    engine: sa.Engine,
    frame: pd.DataFrame,
    name: str,
    if_exists: IfExists,
    progress: Callable[[int], None] = lambda written: None,
) -> None:
    schema, table_name = split_name(name)
    if not table_name.strip() or table_name.casefold() in (*metadata.tables, VERSION_TABLE, *_VIEWS):
        raise InputError(f"{name!r} cannot be loaded into: it is empty or a result table's name. Choose another.")
    dialect = engine.dialect.name
    prepared = {str(column): _prepared(values, dialect) for column, values in frame.items()}
    with writing(engine) as connection:
        present = _present_columns(connection, name)
        if present is not None and if_exists == "refuse":
            raise InputError(f"The table {name!r} exists. Add --append or --replace, or choose another name.")
        if present is not None and if_exists == "append":
            prepared = _conformed(prepared, present, name, dialect)
        columns = [sa.Column(column, kind) for column, (kind, _) in prepared.items()]
        table = sa.Table(table_name, sa.MetaData(), *columns, schema=schema)
        if present is None:
            table.create(connection)
        elif if_exists == "replace":
            _empty(connection, table, present)
        rows = pd.DataFrame({column: values for column, (_, values) in prepared.items()})
        for first in range(0, len(rows), _ROWS_PER_INSERT):
            progress(first)
            part = rows.iloc[first : first + _ROWS_PER_INSERT].astype(object)
            cells = part.where(part.notna(), None).to_numpy().tolist()
            connection.execute(table.insert(), [dict(zip(prepared, row, strict=True)) for row in cells])


def text_columns(engine: sa.Engine, name: str) -> list[str]:
    """Returns the table's non-empty text columns. A file's values for these must stay text too, as 007 does."""
    schema, table_name = split_name(name)
    with engine.connect() as connection:
        texts = [column for column, kind in (_present_columns(connection, name) or {}).items() if _kind(kind) == "text"]
        table = sa.table(table_name, *map(sa.column, texts), schema=schema)
        return [
            one.name for one in table.c if connection.execute(sa.select(one).where(one.is_not(None)).limit(1)).all()
        ]


def _present_columns(connection: sa.Connection, name: str) -> dict[str, SqlType] | None:
    """Returns the table's column types by name, or None if there is no such table."""
    schema, table = split_name(name)
    inspector = sa.inspect(connection)
    if not inspector.has_table(table, schema):
        return None
    return {column["name"]: column["type"] for column in inspector.get_columns(table, schema)}


def _empty(connection: sa.Connection, table: sa.Table, present: dict[str, SqlType]) -> None:
    """Empties the table, or recreates it if its columns differ. Emptying keeps its indexes, grants and views."""
    dialect = connection.dialect.name
    if {name: _kind(kind) for name, kind in present.items()} == {one.name: _kind(one.type) for one in table.c} and all(
        _decimals(kind) is None for kind in present.values()
    ):
        connection.execute(table.delete())
    elif dialect in _TRANSACTIONAL_DDL:
        table.drop(connection)
        table.create(connection)
    else:
        raise InputError(
            f"The file's columns or their types differ from those of {table.name!r}, and {dialect} could not bring "
            "that table back if the load failed. Load under another name, or drop the table first."
        )


def _conformed(
    prepared: dict[str, tuple[SqlType, pd.Series]], present: dict[str, SqlType], name: str, dialect: str
) -> dict[str, tuple[SqlType, pd.Series]]:
    """Returns the file's columns under the existing table's names.

    It refuses values that the table cannot hold exactly, since a database would round them silently.
    """
    names = {spelling(column, present): column for column in prepared}
    if set(names) != set(present):
        raise InputError(
            f"The table {name!r} has the columns {listing(present, 12)}, and the file {listing(prepared, 12)}. "
            "Make them the same, or replace the table."
        )
    conformed = {}
    for column, held in present.items():
        kind, values = prepared[names[column]]
        if values.isna().all():
            kind = held
        elif _kind(held) == "text":
            kind, values = held, values.astype(object).map(str, na_action="ignore")
        elif not _can_hold(held, kind, values.dropna(), dialect):
            raise InputError(
                f"The column {column!r} of {name!r} is {held}, which cannot hold all the file's {_kind(kind)} as they "
                "are. Mend the file or that column's type, or load all the rows with --replace."
            )
        conformed[column] = kind, values
    return conformed


def _can_hold(held: SqlType, given: SqlType, values: pd.Series, dialect: str) -> bool:
    """Returns whether a column of type `held` can store `values`, of type `given`, without loss."""
    kinds = _kind(given), _kind(held)
    if kinds[0] == "numbers" and kinds[1] in ("numbers", "whole numbers"):
        decimals = 0 if kinds[1] == "whole numbers" else _decimals(held)
        return dialect == "sqlite" or decimals is None or bool((values.round(decimals) == values).all())
    if dialect == "sqlite" and kinds == ("text", "times"):  # which is how it keeps them
        return bool(values.str.match(r"\d{4}-\d\d-\d\d ").all())
    if kinds == ("times", "times"):
        return getattr(given, "timezone", False) == getattr(held, "timezone", False)
    return kinds[1] in (None, kinds[0]) or kinds in _WIDER


def _kind(kind: SqlType) -> str | None:
    with suppress(NotImplementedError):  # how SQLAlchemy says that a type has no Python counterpart
        return _KINDS.get(kind.python_type)
    return None


def _decimals(kind: SqlType) -> int | None:
    return getattr(kind, "scale", None)


def _prepared(values: pd.Series, dialect: str) -> tuple[SqlType, pd.Series]:
    """Returns a column's SQL type, and its values converted to that type."""
    if isinstance(values.dtype, pd.CategoricalDtype):
        values = values.astype(object)
    kind = pd.api.types.infer_dtype(values)
    if kind == "date":
        return sa.Date(), values
    if kind == "datetime64":
        zoned = values.dt.tz is not None
        if not zoned and (values.dropna() == values.dropna().dt.normalize()).all():
            return sa.Date(), values.dt.date
        if dialect == "sqlite":  # its DateTime would drop the offset
            return sa.Text(), values.map(lambda time: time.isoformat(" "), na_action="ignore")
        return sa.DateTime(timezone=zoned), values
    if kind in ("floating", "mixed-integer-float", "decimal"):
        return sa.Double(), values.astype(float)
    if kind in ("integer", "boolean"):
        return sa.BigInteger() if kind == "integer" else sa.Boolean(), values
    return sa.Text(), values.map(str, na_action="ignore")
