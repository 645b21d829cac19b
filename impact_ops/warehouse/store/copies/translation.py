"""Rewrites the views and queries in sql/, which suit SQLite and PostgreSQL, for another database."""

from collections.abc import Callable

import sqlglot
from sqlglot import exp


def translate(
    statement: str, dialect: str, quote: Callable[[str], str], qualify: Callable[[str], str], utc_now: str = "NULL"
) -> str:
    """Returns the statement's SELECT in SQLGlot's `dialect`.

    `quote` and `qualify` write a column's and a table's name, and `utc_now` stands for CURRENT_TIMESTAMP.
    """
    query = sqlglot.parse_one(statement, read="postgres").find(exp.Query)
    assert query is not None
    for select in query.find_all(exp.Select):
        # Unless it has an alias, ClickHouse calls a joined table's column `e.as_of`.
        named = [one.as_(one.name) if one.args.get("table") and not one.is_star else one for one in select.selects]
        select.set("expressions", named)
    for identifier in query.find_all(exp.Identifier):
        identifier.set("quoted", quote(identifier.name) != identifier.name)
    for table in list(query.find_all(exp.Table)):
        if table.name.startswith("impact_"):
            table.set("this", exp.var(qualify(table.name)))
    for clock in list(query.find_all(exp.CurrentTimestamp)):
        clock.replace(exp.var(utc_now))
    return query.sql(dialect, comments=False)
