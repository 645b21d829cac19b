"""Finds a table or a SELECT in the warehouse, and its columns. Names reach SQL only once the database has them."""

import re
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa
from sqlalchemy.exc import DBAPIError

from impact_ops.config.names import spelling
from impact_ops.errors import InputError, suggestion
from impact_ops.warehouse.connections import is_database_error

_MONEY = 790  # PostgreSQL's number for that type, whose values arrive as text in the server's currency format
_NAME_PART = re.compile(r'"((?:[^"]|"")+)"(?:\.|$)|([^.]*)(?:\.|$)')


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
    """Returns the schema, which may begin with a database and a dot, or None; and the table. Quotes are dropped."""
    if re.fullmatch(r"`[^`]+`(\.`[^`]+`)*", name):
        name = name.replace("`", "")
    found = [match for match in _NAME_PART.finditer(name) if match[0]]
    *schema, table = [match[1].replace('""', '"') if match[1] else match[2] for match in found] or [""]
    return ".".join(schema) or None, table


def schema_in_sql(connection: sa.Connection, schema: str | None) -> str | None:
    """Returns the schema such that SQLAlchemy writes a database before it as a name of its own."""
    # BigQuery's dialect and Snowflake's see to that themselves.
    if schema is None or "." not in schema or connection.dialect.name in ("bigquery", "snowflake"):
        return schema
    return sa.quoted_name(".".join(map(connection.dialect.identifier_preparer.quote, schema.split("."))), False)


def open_table(connection: sa.Connection, name: str, place: str) -> Relation:
    schema, table = split_name(name)
    if connection.dialect.name == "bigquery":
        schema = schema or connection.engine.url.database
    try:
        return _probe(connection, f"the table {name!r}", sa.table(table, schema=schema_in_sql(connection, schema)))
    except Exception as error:
        if not _is_refusal(error):
            raise
        connection.rollback()
        known = _tables(connection, schema)
        found = spelling(table, known)
        if found == table:  # it is there, so the fault is another: rights, or a lock
            raise
    if found:
        return _probe(connection, f"the table {name!r}", sa.table(found, schema=schema_in_sql(connection, schema)))
    others = [other for other in known if not other.startswith("impact_")]
    raise InputError(
        f"{place}: the warehouse has no table {name!r}. {suggestion(table, others) + ' ' if others else ''}"
        f"To create it from a file, run `impact-ops load FILE --table {name}`."
    )


def open_query(connection: sa.Connection, sql: str, place: str) -> Relation:
    # A colon would be read as a parameter, and a closing comment would swallow the bracket.
    statement = sa.text(_without_ending(sql).replace(":", r"\:") + "\n")
    try:
        return _probe(connection, f"the query of {place}", statement.columns().subquery("source_rows"))
    except Exception as error:
        if not _is_refusal(error):
            raise
        reason = str(getattr(error, "orig", error)).strip().partition("\n")[0]
        raise InputError(f"{place}.sql: the database refused it: {reason}. Make it one SELECT that runs.") from None


def _without_ending(sql: str) -> str:
    """Returns the query without a closing semicolon and the comments that follow it."""
    if ";" not in sql:
        return sql.strip()
    from sqlglot import Dialect, TokenType
    from sqlglot.errors import TokenError

    # The second reading takes a backslash for an escape, and # for a comment.
    for dialect in ("postgres", "mysql"):
        try:
            tokens = Dialect.get_or_raise(dialect).tokenize(sql)
        except TokenError:
            continue
        ends = [token.start for token in tokens if token.token_type == TokenType.SEMICOLON]
        if ends and all(token.token_type == TokenType.SEMICOLON for token in tokens if token.start > ends[0]):
            return sql[: ends[0]].strip()
    return sql.strip().rstrip(";")


def _is_refusal(error: Exception) -> bool:
    """Returns whether the database answered, and refused the query. An outage is worth a retry, and this is not."""
    if isinstance(error, DBAPIError):
        return not error.connection_invalidated
    # ClickHouse's driver raises past SQLAlchemy, and calls an outage OperationalError.
    return is_database_error(error) and type(error).__name__ in ("DatabaseError", "ProgrammingError")


def _probe(connection: sa.Connection, title: str, rows: sa.FromClause) -> Relation:
    """Returns the relation, with the column names from a query that selects no rows."""
    with connection.execute(sa.select(sa.text("*")).select_from(rows).where(sa.false())) as result:
        names = tuple(result.keys())
        described = result.cursor.description if connection.dialect.name == "postgresql" else ()
        money = {column[0] for column in described if column[1] == _MONEY}
    if not names:  # BigQuery's driver can take an error for an empty answer
        raise DBAPIError(None, None, LookupError("it gave no columns"))
    if money:
        columns = [sa.cast(sa.column(one), sa.Numeric).label(one) if one in money else sa.column(one) for one in names]
        rows = sa.select(*columns).select_from(rows).subquery("in_numbers")
    return Relation(title, rows, names)


def _tables(connection: sa.Connection, schema: str | None) -> list[str]:
    inspector = sa.inspect(connection)
    try:
        return [*inspector.get_table_names(schema), *inspector.get_view_names(schema)]
    except Exception as error:
        if schema is None or not is_database_error(error):
            raise
        return []  # nor is there such a schema
