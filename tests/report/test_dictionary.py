"""docs/tables.md against a database as the migrations make it."""

import re
from pathlib import Path

import sqlalchemy as sa

from impact_ops.warehouse.store import migrations, tables
from impact_ops.warehouse.times import Time

TYPES = {
    Time: "time",
    sa.Double: "number",
    sa.Integer: "integer",
    sa.Boolean: "boolean",
    sa.String: "text",
    sa.JSON: "json",
    sa.LargeBinary: "binary",
}


def documented():
    """Each column's type, by table."""
    found = {}
    for part in (Path(__file__).parents[2] / "docs" / "tables.md").read_text("utf-8").split("\n## ")[1:]:
        columns = found[part.split()[0]] = {}
        for names, kind in re.findall(r"^\| (`.*?`) \| (\w+) \| \S.* \|$", part, re.MULTILINE):
            suffixes, kind = (("", "_lower", "_upper"), "number") if kind == "interval" else (("",), kind)
            columns |= {name + suffix: kind for name in re.findall(r"\w+", names) for suffix in suffixes}
    found["impact_latest"] |= {name: kind for name, kind in found["impact_estimates"].items() if name != "settings"}
    return found


def test_it_has_every_table_view_and_column_and_no_other():
    with sa.create_engine("sqlite://", poolclass=sa.NullPool).begin() as connection:
        migrations.upgrade(connection, None)
        database = sa.inspect(connection)
        names = [*database.get_table_names(), *database.get_view_names()]
        actual = {name: {column["name"] for column in database.get_columns(name)} for name in names}
    assert {name: set(columns) for name, columns in documented().items()} == actual


def test_its_types_are_right():
    described = documented()
    for name, table in tables.metadata.tables.items():
        actual = {one.name: next(TYPES[kind] for kind in TYPES if isinstance(one.type, kind)) for one in table.c}
        assert described[name] == actual, name
