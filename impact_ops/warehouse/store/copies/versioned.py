"""Copies without a transaction: ClickHouse and Databricks have none, and Snowflake's outlives a client that is killed.

Rows are only ever appended, to a table such as impact_points_versions. The public name is a view of those that the
manifest vouches for, so one INSERT into the manifest shows all of a copy's changes at once.
"""

import uuid
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, ClassVar

from impact_ops.warehouse.store.copies.changes import Change
from impact_ops.warehouse.store.copies.layout import MANIFEST, Kind, Layout, public_tables
from impact_ops.warehouse.store.copies.target import STANDARD_TYPES, Target

_ROWS_PER_LOAD = 200_000  # More rows make fewer parts for ClickHouse to merge, and take more memory.


class Versioned(Target):
    def delete(self, table: str, condition: str) -> None:
        """Deletes rows, and waits until they are gone."""
        self.execute(f"DELETE FROM {table} WHERE {condition}")

    def file_layout(self, layout: Layout) -> Layout:
        columns: dict[str, Kind] = {**layout.columns, "impact_entry": "integer", "impact_generation": "integer"}
        return replace(layout, name=f"{layout.name}_versions", columns=columns)

    def file_rows(self, change: Change, rows: Sequence[Any]) -> Sequence[Any]:
        key = change.layout.key
        at = list(change.layout.columns).index(key) if key else None
        entries = (change.entries["" if at is None else row[at]] for row in rows)
        return [(*row, entry.entry, entry.generation) for row, entry in zip(rows, entries, strict=True)]

    def create_tables(self, layouts: Sequence[Layout]) -> None:
        for layout in layouts:
            stored = self.file_layout(layout)
            self.create_table(stored)
            is_current = f"impact_generation IN ({self._generations(layout)}) "
            is_current += f"AND impact_entry <= ({self._last_entry()})"
            query = f"SELECT {self.names(layout)} FROM {self.name(stored.name)} WHERE {is_current}"
            with self.connection.begin():
                self.create_view(layout.name, query)

    def commit(self, changes: Sequence[tuple[Change, Path | None]], manifest: Path) -> None:
        entries, layouts = self.name(MANIFEST.name), {self.file_layout(one).name: one for one in public_tables()}
        counts = self.count_rows([*layouts, *(layout.name for layout in layouts.values())], ())
        with self.connection.begin():
            # Rows that an earlier copy replaced go only now, as a reader may have been using them then. Those of a
            # copy that was killed must go from every table, since this one takes the same numbers.
            for name, layout in layouts.items():
                if counts[name] > counts[layout.name]:
                    # These are two statements, since Databricks deletes by no NOT IN within an OR.
                    self.delete(self.name(name), f"impact_generation NOT IN ({self._generations(layout)})")
                    self.delete(self.name(name), f"impact_entry > ({self._last_entry()})")
            newest = f"SELECT MAX(entry) FROM {entries} GROUP BY table_name, partition_key"
            self.delete(entries, f"entry NOT IN ({newest})")
            for change, file in changes:
                if file:
                    stored = self.file_layout(change.layout)
                    self.load(self.name(stored.name), stored, file)
            self.load(entries, MANIFEST, manifest)

    def _generations(self, layout: Layout) -> str:
        entries = self.name(MANIFEST.name)
        return f"SELECT MAX(generation) FROM {entries} WHERE table_name = '{layout.name}' GROUP BY partition_key"

    def _last_entry(self) -> str:
        return f"SELECT COALESCE(MAX(entry), 0) FROM {self.name(MANIFEST.name)}"


class Snowflake(Versioned):
    dialect = "snowflake"
    utc_now = "CONVERT_TIMEZONE('UTC', CURRENT_TIMESTAMP())::TIMESTAMP_NTZ"
    types: ClassVar[dict[Kind, str]] = STANDARD_TYPES | {"time": "TIMESTAMP_NTZ", "number": "DOUBLE"}

    def __init__(self, connection: Any, schema: str | None) -> None:
        # An open transaction would keep its locks for hours after a kill, and hold up the next copy.
        super().__init__(connection.execution_options(isolation_level="AUTOCOMMIT"), schema)

    def create_view(self, name: str, query: str) -> None:
        self.execute(f"CREATE OR REPLACE VIEW {self.name(name)} COPY GRANTS AS {query}")

    def load(self, table: str, layout: Layout, file: Path) -> None:
        stage = self.name(f"impact_files_{uuid.uuid4().hex[:12]}")
        self.execute(f"CREATE TEMPORARY STAGE {stage}")
        self.execute(f"PUT 'file://{file.as_posix()}' @{stage} AUTO_COMPRESS = FALSE")
        cells = ", ".join(f'$1:"{name}"::{self.types[kind]}' for name, kind in layout.columns.items())
        # Without FORCE it would skip a file that a killed copy has loaded before.
        self.execute(
            f"COPY INTO {table} ({self.names(layout)}) FROM (SELECT {cells} FROM @{stage}) "
            "FILE_FORMAT = (TYPE = PARQUET USE_LOGICAL_TYPE = TRUE) FORCE = TRUE PURGE = TRUE"
        )


class ClickHouse(Versioned):
    dialect = "clickhouse"
    utc_now = "now('UTC')"
    schema_word = "DATABASE"
    # With a column that is not Nullable, a LEFT JOIN would give 0 where nothing matches.
    types: ClassVar[dict[Kind, str]] = {
        "key": "Nullable(String)",
        "text": "Nullable(String)",
        "time": "Nullable(DateTime64(0, 'UTC'))",
        "number": "Nullable(Float64)",
        "integer": "Nullable(Int64)",
        "boolean": "Nullable(Bool)",
    }

    def __init__(self, connection: Any, schema: str | None) -> None:
        self._client = connection.connection.dbapi_connection.client
        # A mutation's subquery does not know the session's database.
        super().__init__(connection, schema or self._client.command("SELECT currentDatabase()"))

    def definition(self, layout: Layout) -> str:
        order = self.quote(layout.key) if layout.key else "tuple()"
        return f"{super().definition(layout)} ENGINE = MergeTree ORDER BY {order} SETTINGS allow_nullable_key = 1"

    def load(self, table: str, layout: Layout, file: Path) -> None:
        # An INSERT is atomic if it makes one block, so the manifest is never split.
        most = 2**40 if layout is MANIFEST else _ROWS_PER_LOAD
        settings = {"min_insert_block_size_rows": most, "min_insert_block_size_bytes": 0, "async_insert": 0}
        # A retry after a killed copy sends the same block again, which must not be taken for a duplicate.
        settings["insert_deduplicate"] = 0
        with file.open("rb") as content:
            self._client.raw_insert(table, list(layout.columns), content, settings, "Parquet")

    def delete(self, table: str, condition: str) -> None:
        if self._client.command(f"SELECT count() FROM {table} WHERE {condition}"):
            settings = "mutations_sync = 2, allow_nondeterministic_mutations = 1"
            self.execute(f"ALTER TABLE {table} DELETE WHERE {condition} SETTINGS {settings}")


class Databricks(Versioned):
    dialect = "databricks"
    utc_now = "CONVERT_TIMEZONE('UTC', LOCALTIMESTAMP())"
    types: ClassVar[dict[Kind, str]] = {
        "key": "STRING",
        "text": "STRING",
        "time": "TIMESTAMP_NTZ",
        "number": "DOUBLE",
        "integer": "BIGINT",
        "boolean": "BOOLEAN",
    }

    def __init__(self, connection: Any, schema: str | None) -> None:
        with connection.begin():
            catalog, default = connection.exec_driver_sql("SELECT current_catalog(), current_schema()").one()
        super().__init__(connection, schema if schema and "." in schema else f"{catalog}.{schema or default}")

    def definition(self, layout: Layout) -> str:
        # Without the feature, a column of times could not be added later.
        return f"{super().definition(layout)} TBLPROPERTIES ('delta.feature.timestampNtz' = 'supported')"

    def create_manifest(self) -> None:
        super().create_manifest()
        with self.connection.begin():
            self.execute(f"CREATE VOLUME IF NOT EXISTS {self.name('impact_files')}")

    def create_view(self, name: str, query: str) -> None:
        # Replacing a view would take its grants along.
        self.execute(f"CREATE VIEW IF NOT EXISTS {self.name(name)} AS {query}")
        self.execute(f"ALTER VIEW {self.name(name)} AS {query}")

    def load(self, table: str, layout: Layout, file: Path) -> None:
        path = f"/Volumes/{str(self.schema).replace('.', '/')}/impact_files/{uuid.uuid4().hex}.parquet"
        cursor: Any = self.connection.connection.cursor()
        with file.open("rb") as content:
            cursor.execute(f"PUT '__input_stream__' INTO '{path}' OVERWRITE", input_stream=content)
        try:
            self.execute(
                f"INSERT INTO {table} ({self.names(layout)}) SELECT {self.names(layout)} FROM parquet.`{path}`"
            )
        finally:
            cursor.execute(f"REMOVE '{path}'")
            cursor.close()
