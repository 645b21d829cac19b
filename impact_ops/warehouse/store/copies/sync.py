"""Brings a copy up to date with the store, all at once or not at all."""

import hashlib
import tempfile
from collections import defaultdict
from contextlib import suppress
from dataclasses import astuple
from itertools import count
from pathlib import Path

import sqlalchemy as sa

from impact_ops.errors import InputError
from impact_ops.warehouse.store.copies import transactional, versioned
from impact_ops.warehouse.store.copies.changes import Change, Entry, changed_rows, find_change, write_parquet
from impact_ops.warehouse.store.copies.layout import MANIFEST, public_tables, public_views
from impact_ops.warehouse.store.copies.target import Target
from impact_ops.warehouse.store.database import Store
from impact_ops.warehouse.store.migrations import VERSION_TABLE

TARGETS: dict[str, type[Target]] = {
    "bigquery": transactional.BigQuery,
    "clickhousedb": versioned.ClickHouse,
    "databricks": versioned.Databricks,
    "duckdb": transactional.DuckDB,
    "mariadb": transactional.MySQL,
    "mysql": transactional.MySQL,
    "postgresql": transactional.PostgreSQL,
    "redshift": transactional.Redshift,
    "snowflake": versioned.Snowflake,
    "sqlite": transactional.SQLite,
}
_ABOUT = ""  # The `table_name` of the manifest's entries about the whole copy: its store and its layout.


def open_target(connection: sa.Connection, schema: str | None) -> Target:
    if connection.dialect.name not in TARGETS:
        raise InputError(
            f"results.publish_to: results cannot be copied to {connection.dialect.name}. Name a database of one of "
            f"these kinds: {', '.join(TARGETS)}. Or set results.database, and leave publish_to out."
        )
    return TARGETS[connection.dialect.name](connection, schema)


def sync(store: Store, store_id: str, target: Target) -> int:
    """Sends what has changed, and returns the number of rows. The caller keeps other copies out meanwhile."""
    manifest = _manifest(target, store_id)
    layouts, views = public_tables(), public_views()
    about = {"store": store_id, "layout": hashlib.sha256(repr((layouts, views)).encode()).hexdigest()}
    stale = [name for name, digest in about.items() if getattr(manifest[_ABOUT].get(name), "digest", None) != digest]
    names, counts = [layout.name for layout in layouts], None
    if not stale:
        with suppress(Exception):  # someone has dropped a table or a view
            counts = target.count_rows(names, views)
    if counts is None:
        target.create_tables(layouts)
        target.create_views(views)
        counts = target.count_rows(names, views)

    numbers = count(1 + max((one.entry for entries in manifest.values() for one in entries.values()), default=0))
    entries = [Entry(_ABOUT, name, next(numbers), 0, digest=about[name]) for name in stale]
    changes: list[tuple[Change, Path | None]] = []
    sent = 0
    with tempfile.TemporaryDirectory(prefix="impact-ops-") as folder:
        # One snapshot of the store serves all tables, and ends before anything is uploaded.
        with store.reading() as connection:
            for layout in layouts:
                copied = manifest[layout.name]
                is_whole = counts[layout.name] != sum(entry.row_count for entry in copied.values())
                change = find_change(connection, layout, copied, is_whole, numbers)
                if change.entries or is_whole:
                    file = Path(folder, f"{layout.name}.parquet")
                    chunks = (target.file_rows(change, rows) for rows in changed_rows(connection, change))
                    written = write_parquet(file, target.file_layout(layout), chunks)
                    changes.append((change, file if written else None))
                    entries += change.entries.values()
                    sent += written
        if entries or changes:
            file = Path(folder, f"{MANIFEST.name}.parquet")
            write_parquet(file, MANIFEST, [list(map(astuple, entries))] if entries else [])
            target.commit(changes, file)
    return sent


def _manifest(target: Target, store_id: str) -> dict[str, dict[str, Entry]]:
    """Returns the newest entries by table and key. It refuses a schema whose results this store did not write."""
    if target.columns_of(MANIFEST.name) is None:
        if target.columns_of(VERSION_TABLE) is not None:
            raise InputError(
                "results.publish_to: that schema is itself a results database, which a copy would overwrite. "
                "Name another in results.publish_schema."
            )
        target.create_manifest()
    manifest: dict[str, dict[str, Entry]] = defaultdict(dict)
    for entry in target.read_manifest():
        manifest[entry.table_name][entry.partition_key] = entry
    if "store" in manifest[_ABOUT] and manifest[_ABOUT]["store"].digest != store_id:
        raise InputError(
            "results.publish_to: the tables there were copied from another results database, and their history would "
            "be lost. Either that database is gone, as a SQLite file is with its container, or another project uses "
            f"the schema. Restore it, or name another results.publish_schema, or drop {MANIFEST.name} there to have "
            "the tables replaced."
        )
    return manifest
