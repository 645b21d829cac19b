"""The data dictionary, from the tables' definitions and the views' SQL."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from impact_ops.warehouse.store import migrations, tables
from impact_ops.warehouse.times import Time
from reference.markup import code, described, table

_VIEWS = Path(__file__).parents[1] / "sql" / "views"
_TYPES = {
    Time: "time",
    sa.Double: "number",
    sa.Integer: "integer",
    sa.Boolean: "boolean",
    sa.String: "text",
    sa.JSON: "json",
}
_INTRODUCTION = """# Tables

For a dashboard, start from the view `impact_latest`, and from the queries in the repository's `sql/queries`. The tables
are created and upgraded on first use. A campaign's rows are published in one transaction, and a run for an earlier
`as_of` changes no newer row. A table's key is in bold.

| type | meaning |
| --- | --- |
| interval | Three numbers: the estimate, and its bounds with `_lower` and `_upper` added to the name. |
| number | A double, which is never NaN or infinite. Shares and changes are fractions: 0.12 is 12%. |
| time | A timestamp without a zone. Days are the source's dates. Shorter periods and clock times are in UTC. |

SQLite holds times as ISO text, with a bare date for midnight, and booleans as 0 or 1."""


def blocks() -> Iterator[str]:
    yield _INTRODUCTION
    columns = _columns_by_relation()
    for path in sorted(_VIEWS.glob("*.sql")):
        yield f"## {path.stem}"
        yield " ".join(re.findall(r"(?m)^-- (.*)", path.read_text("utf-8")))
        own = [tables.campaigns.c[name] for name in columns.pop(path.stem) if name in tables.campaigns.c]
        yield _columns(own, with_keys=False)
    for name, one in tables.metadata.tables.items():
        if "doc" in one.info:
            del columns[name]
            yield from (f"## {name}", one.info["doc"], _columns(one.c))
    yield "## The pipeline's own tables"
    yield f"Do not build on {', '.join(map(code, sorted(columns)))}. They hold work in progress."


def _columns_by_relation() -> dict[str, list[str]]:
    """Returns the names of the columns in a database that the migrations have made."""
    with sa.create_engine("sqlite://", poolclass=sa.NullPool).begin() as connection:
        migrations.upgrade(connection, None)
        database = sa.inspect(connection)
        names = [*database.get_table_names(), *database.get_view_names()]
        return {name: [column["name"] for column in database.get_columns(name)] for name in names}


def _columns(columns: Iterable[sa.Column[Any]], with_keys: bool = True) -> str:
    by_name = {column.name: column for column in columns}
    rows = []
    for name, column in by_name.items():
        if re.sub("_(lower|upper)$", "", name) in by_name.keys() - {name}:
            continue
        kind = next(word for kind, word in _TYPES.items() if isinstance(column.type, kind))
        shown = f"**{code(name)}**" if with_keys and column.primary_key else code(name)
        rows.append([shown, "interval" if f"{name}_lower" in by_name else kind, described(column.doc, name)])
    return table(["column", "type", "meaning"], rows)
