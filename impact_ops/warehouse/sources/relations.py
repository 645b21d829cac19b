"""Finds a table or a SELECT in the warehouse, and its columns. Names reach SQL only once the database has them."""

from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa
from sqlalchemy.exc import DBAPIError

from impact_ops.config.names import spelling
from impact_ops.errors import InputError, suggestion


@dataclass(frozen=True)
class Relation:
    """A table or a subquery, with its column names.

    Its columns have no types, so values arrive as the driver gives them, and no reflection is needed.
    """

    title: str
    rows: sa.FromClause
    names: tuple[str, ...]

    def name(self, wanted: str) -> str:
        """Returns the database's spelling of a column's name."""
        if found := spelling(wanted, self.names):
            return found
        raise InputError(f"There is no column {wanted!r} in {self.title}. {suggestion(wanted, self.names)}")

    def column(self, wanted: str) -> sa.ColumnClause[Any]:
        return sa.column(self.name(wanted))

    def select(self, *columns: Any) -> sa.Select[Any]:
        return sa.select(*columns).select_from(self.rows)


def split_name(name: str) -> tuple[str | None, str]:
    """Returns the schema, or None, and the table."""
    schema, _, table = name.rpartition(".")
    return schema or None, table


def open_table(connection: sa.Connection, name: str, place: str) -> Relation:
    schema, table = split_name(name)
    try:
        return _probe(connection, f"the table {name!r}", sa.table(table, schema=schema))
    except DBAPIError as error:
        if error.connection_invalidated:
            raise
        connection.rollback()
        known = _tables(connection, schema)
        found = spelling(table, known)
        if found == table:  # it is there, so the fault is another: rights, or a lock
            raise
    if found:
        return _probe(connection, f"the table {name!r}", sa.table(found, schema=schema))
    others = [other for other in known if not other.startswith("impact_")]
    raise InputError(
        f"{place}: the warehouse has no table {name!r}. {suggestion(table, others) + ' ' if others else ''}"
        f"To create it from a file, run `impact-ops load FILE --table {name}`."
    )


def open_query(connection: sa.Connection, sql: str, place: str) -> Relation:
    # A colon would be read as a parameter, and a closing comment would swallow the bracket.
    statement = sa.text(sql.strip().rstrip(";").replace(":", r"\:") + "\n")
    try:
        return _probe(connection, f"the query of {place}", statement.columns().subquery("source_rows"))
    except DBAPIError as error:
        if error.connection_invalidated:
            raise
        reason = str(error.orig).strip().partition("\n")[0]
        raise InputError(f"{place}.sql: the database refused it: {reason}. Make it one SELECT that runs.") from None


def _probe(connection: sa.Connection, title: str, rows: sa.FromClause) -> Relation:
    """Returns the relation, with the column names from a query that selects no rows."""
    with connection.execute(sa.select(sa.text("*")).select_from(rows).where(sa.false())) as result:
        return Relation(title, rows, tuple(result.keys()))


def _tables(connection: sa.Connection, schema: str | None) -> list[str]:
    inspector = sa.inspect(connection)
    try:
        return [*inspector.get_table_names(schema), *inspector.get_view_names(schema)]
    except DBAPIError:
        if schema is None:
            raise
        return []  # nor is there such a schema
