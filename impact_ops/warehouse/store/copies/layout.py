"""What a copy holds: the store's public tables and views, and the manifest that says which rows have been sent."""

from dataclasses import dataclass
from typing import Any, Literal

import pyarrow as pa
import sqlalchemy as sa

from impact_ops.warehouse.store import tables
from impact_ops.warehouse.store.migrations import sql_folder
from impact_ops.warehouse.times import Time

Kind = Literal["key", "text", "time", "number", "integer", "boolean"]

_ARROW_TYPES = {
    "key": pa.string(),
    "text": pa.string(),
    "time": pa.timestamp("us"),
    "number": pa.float64(),
    "integer": pa.int64(),
    "boolean": pa.bool_(),
}
_KINDS: dict[Any, Kind] = {
    Time: "time",
    sa.Boolean: "boolean",
    sa.Integer: "integer",
    sa.Float: "number",
    sa.String: "text",
    sa.JSON: "text",
}


@dataclass(frozen=True)
class Layout:
    """A table of the copy.

    Its rows are compared and replaced by partition: all those with one value of `key`, or all if there is no key.
    Where a partition grows along the time column `order`, new rows are appended to it instead.
    """

    name: str
    columns: dict[str, Kind]
    key: str | None = None
    order: str | None = None

    @property
    def arrow_schema(self) -> pa.Schema:
        return pa.schema([(name, _ARROW_TYPES[kind]) for name, kind in self.columns.items()])


MANIFEST = Layout(
    "impact_manifest",
    {
        "table_name": "key",
        "partition_key": "key",
        "entry": "integer",  # counts up over all copies
        "generation": "integer",  # the entry that last replaced the partition
        "row_count": "integer",
        "digest": "text",
        "newest": "text",  # the partition's last value of `order`
    },
    key="partition_key",
)


def public_tables() -> list[Layout]:
    private = (tables.jobs, tables.snapshots)
    return [
        _layout(table) for table in tables.metadata.sorted_tables if not (table in private or table.info.get("private"))
    ]


def public_views() -> dict[str, str]:
    """Returns each view's CREATE VIEW statement, in the order in which the store runs them."""
    return {path.stem: path.read_text("utf-8") for path in sorted((sql_folder() / "views").glob("*.sql"))}


def _layout(table: sa.Table) -> Layout:
    required = [column.name for column in table.c if not column.nullable]
    key = next((name for name in ("campaign_id", "experiment_id") if name in required), None)
    grows_along = ("as_of",) if "as_of" in table.primary_key.columns else ("attempted_at", "created_at")
    order = next((name for name in grows_along if name in required), None)
    columns = {column.name: "key" if column.name == key else _kind(column.type) for column in table.c}
    return Layout(table.name, columns, key, order)  # type: ignore[arg-type]


def _kind(sql_type: sa.types.TypeEngine[Any]) -> Kind:
    return next(kind for base, kind in _KINDS.items() if isinstance(sql_type, base))
