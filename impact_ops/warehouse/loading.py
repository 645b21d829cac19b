"""Writes a frame to a table of the warehouse, whole or not at all."""

import datetime as dt
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from decimal import Decimal
from typing import Any, Literal

import pandas as pd
import pyarrow as pa
import sqlalchemy as sa

from impact_ops.config.names import spelling
from impact_ops.errors import InputError, listing
from impact_ops.warehouse.bulk_loading import append_rows, bigquery_load
from impact_ops.warehouse.connections import writing
from impact_ops.warehouse.sources.relations import schema_in_sql, split_name
from impact_ops.warehouse.store.copies.layout import MANIFEST, public_views
from impact_ops.warehouse.store.migrations import VERSION_TABLE
from impact_ops.warehouse.store.tables import metadata

IfExists = Literal["refuse", "append", "replace"]
SqlType = sa.types.TypeEngine[Any]

_ROWS_PER_INSERT = 20_000  # Larger inserts are faster, and take more memory.
_IN_BULK = ("sqlite", "postgresql", "duckdb", "mysql", "mariadb", "redshift")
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
    rows: pd.DataFrame | Iterable[pd.DataFrame],
    name: str,
    if_exists: IfExists,
    progress: Callable[[int], None] = lambda written: None,
) -> None:
    """Writes a frame, or several with the same columns and types, of which only one is in memory at a time."""
    schema, table_name = split_name(name)
    if not table_name.strip() or table_name.casefold() in _reserved_names():
        raise InputError(f"{name!r} cannot be loaded into: it is empty or a result table's name. Choose another.")
    dialect, written = engine.dialect.name, 0
    if dialect == "clickhousedb":
        raise InputError("ClickHouse could not undo a load that fails midway. Load the file with its own client.")
    with writing(engine) as connection, ExitStack() as stack:
        present = _present_columns(connection, name)
        if present is not None and if_exists == "refuse":
            raise InputError(f"The table {name!r} exists. Add --append or --replace, or choose another name.")
        for at, frame in enumerate([rows] if isinstance(rows, pd.DataFrame) else rows):
            prepared = {str(column): _prepared(values, dialect) for column, values in frame.items()}
            if present is not None and if_exists == "append":
                prepared = _conformed(prepared, present, name, dialect)
            columns = [sa.Column(column, kind) for column, (kind, _) in prepared.items()]
            table = sa.Table(table_name, sa.MetaData(), *columns, schema=schema_in_sql(connection, schema))
            if at == 0 and dialect == "bigquery":
                stage = stack.enter_context(bigquery_load(connection, table, replace=if_exists != "append"))
            elif at == 0 and present is None:
                table.create(connection)
            elif at == 0 and present is not None and if_exists == "replace":
                _empty(connection, table, present)
            cells = pa.table({column: pa.array(values, from_pandas=True) for column, (_, values) in prepared.items()})
            for batch in cells.to_batches(_ROWS_PER_INSERT):
                progress(written)
                if dialect in _IN_BULK:
                    append_rows(connection, connection.dialect.identifier_preparer.format_table(table), batch)
                elif dialect == "bigquery":
                    stage(batch)
                else:
                    connection.execute(table.insert(), batch.to_pylist())
                written += len(batch)


def _reserved_names() -> set[str]:
    return {*metadata.tables, VERSION_TABLE, *public_views(), MANIFEST.name}


def text_columns(engine: sa.Engine, name: str) -> list[str]:
    """Returns the table's non-empty text columns. A file's values for these must stay text too, as 007 does."""
    schema, table_name = split_name(name)
    with engine.connect() as connection:
        texts = [column for column, kind in (_present_columns(connection, name) or {}).items() if _kind(kind) == "text"]
        table = sa.table(table_name, *map(sa.column, texts), schema=schema_in_sql(connection, schema))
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
            kind, values = held, values if values.dtype == "str" else values.astype(object).map(str, na_action="ignore")
        elif not _can_hold(held, kind, values.dropna(), dialect):
            raise InputError(
                f"The column {column!r} of {name!r} is {held}, which cannot hold all the file's {_kind(kind)} as they "
                "are. Mend the file or that column's type, or load all the rows with --replace."
            )
        elif _kind(held) == "whole numbers" and dialect != "sqlite":  # COPY takes neither 1e+15 nor true for one
            values = values.astype("Int64")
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
    if values.dtype == pd.ArrowDtype(pa.timestamp("s")):  # a block of a file whose times are not all midnight
        return (
            (sa.Text(), values.astype(pd.ArrowDtype(pa.string()))) if dialect == "sqlite" else (sa.DateTime(), values)
        )
    kind = pd.api.types.infer_dtype(values)
    if kind == "date":
        return sa.Date(), values
    if kind == "datetime64":
        zoned = values.dt.tz is not None
        if not zoned and (values.dropna() == values.dropna().dt.normalize()).all():
            return sa.Date(), values.astype(pd.ArrowDtype(pa.date32()))
        if dialect == "sqlite":  # its DateTime would drop the offset
            return sa.Text(), values.map(lambda time: time.isoformat(" "), na_action="ignore")
        return sa.DateTime(timezone=zoned), values.dt.as_unit("us")
    if kind in ("floating", "mixed-integer-float", "decimal"):
        return sa.Double(), values.astype(float)
    if kind in ("integer", "boolean"):
        return sa.BigInteger() if kind == "integer" else sa.Boolean(), values
    return sa.Text(), values if values.dtype == "str" else values.astype(object).map(str, na_action="ignore")
