"""Copies in databases with transactions: the rows are loaded into staging tables, and moved over in one."""

import uuid
from collections.abc import Sequence
from pathlib import Path
from typing import Any, ClassVar

import pyarrow.parquet as pq
import sqlalchemy as sa

from impact_ops.errors import InputError
from impact_ops.warehouse.bulk_loading import append_rows
from impact_ops.warehouse.store.copies.changes import Change
from impact_ops.warehouse.store.copies.layout import MANIFEST, Kind, Layout
from impact_ops.warehouse.store.copies.target import STANDARD_TYPES, Target

_ROWS_PER_LOAD = 20_000  # More rows save round trips, and take more memory.


class Transactional(Target):
    def load(self, table: str, layout: Layout, file: Path) -> None:
        for batch in pq.ParquetFile(file).iter_batches(_ROWS_PER_LOAD):
            append_rows(self.connection, table, batch)

    def commit(self, changes: Sequence[tuple[Change, Path | None]], manifest: Path) -> None:
        stages: list[str] = []

        def stage(layout: Layout, file: Path) -> str:
            with self.connection.begin():
                stages.append(self.create_stage(f"impact_stage_{uuid.uuid4().hex[:12]}", layout))
                self.load(stages[-1], layout, file)
            return stages[-1]

        try:
            entries = stage(MANIFEST, manifest)
            statements = []
            for change, file in changes:
                statements += self._deletions(change, entries)
                statements += [self._insertion(change.layout, stage(change.layout, file))] if file else []
            # An entry is superseded by one with its table and key, and the tables' names hold no colon.
            place = self.concatenation("table_name", "':'", "partition_key")
            statements.append(
                f"DELETE FROM {self.name(MANIFEST.name)} WHERE {place} IN (SELECT {place} FROM {entries})"
            )
            self.transact([*statements, self._insertion(MANIFEST, entries)])
        finally:
            for name in stages:
                with self.optional():  # else it ends with the session, or expires
                    self.execute(f"DROP TABLE {name}")

    def create_stage(self, name: str, layout: Layout) -> str:
        """Makes a table that goes away by itself, and returns its name in SQL."""
        self.execute(f"CREATE TEMPORARY TABLE {name} {self.definition(layout)}")
        return name

    def transact(self, statements: Sequence[str]) -> None:
        with self.connection.begin():
            for statement in statements:
                self.execute(statement)

    def concatenation(self, *texts: str) -> str:
        return f"({' || '.join(texts)})"

    def _deletions(self, change: Change, entries: str) -> list[str]:
        layout = change.layout
        if change.is_whole or (change.replaces_any and not layout.key):
            return [f"DELETE FROM {self.name(layout.name)} WHERE 1 = 1"]
        if not (change.replaces_any and layout.key):
            return []
        replaced = f"SELECT partition_key FROM {entries} WHERE table_name = '{layout.name}' AND generation = entry"
        return [f"DELETE FROM {self.name(layout.name)} WHERE {self.quote(layout.key)} IN ({replaced})"]

    def _insertion(self, layout: Layout, stage: str) -> str:
        return f"INSERT INTO {self.name(layout.name)} ({self.names(layout)}) SELECT {self.names(layout)} FROM {stage}"


class PostgreSQL(Transactional):
    dialect = "postgres"
    utc_now = "(now() AT TIME ZONE 'UTC')"


class SQLite(Transactional):
    dialect = "sqlite"
    utc_now = "CURRENT_TIMESTAMP"

    def __init__(self, connection: sa.Connection, schema: str | None) -> None:
        super().__init__(connection.execution_options(impact_writes=True), None)

    def create_view(self, name: str, query: str) -> None:
        self.execute(f"DROP VIEW IF EXISTS {name}")
        self.execute(f"CREATE VIEW {name} AS {query}")


class DuckDB(Transactional):
    dialect = "duckdb"
    utc_now = "(now() AT TIME ZONE 'UTC')"


class MySQL(Transactional):
    dialect = "mysql"
    utc_now = "UTC_TIMESTAMP()"
    types: ClassVar[dict[Kind, str]] = STANDARD_TYPES | {"key": "VARCHAR(255)", "text": "LONGTEXT", "time": "DATETIME"}

    def definition(self, layout: Layout) -> str:
        columns = super().definition(layout)
        if layout.key:
            columns = f"{columns[:-1]}, INDEX ({self.quote(layout.key)}))"
        # The usual collation would take the campaigns `tv` and `TV` for one.
        return f"{columns} ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_bin"

    def create_stage(self, name: str, layout: Layout) -> str:
        return super().create_stage(self.name(name), layout)

    def concatenation(self, *texts: str) -> str:
        return f"CONCAT({', '.join(texts)})"


class Redshift(Transactional):
    dialect = "redshift"
    utc_now = "(GETDATE() AT TIME ZONE CURRENT_SETTING('timezone') AT TIME ZONE 'UTC')"
    # Its TEXT holds only 256 bytes.
    types: ClassVar[dict[Kind, str]] = STANDARD_TYPES | {"key": "VARCHAR(1024)", "text": "VARCHAR(65535)"}

    def create_view(self, name: str, query: str) -> None:
        # Only a late-binding view can be replaced by one with more columns, and it needs its tables' schema.
        super().create_view(name, f"{query} WITH NO SCHEMA BINDING")

    def __init__(self, connection: sa.Connection, schema: str | None) -> None:
        super().__init__(connection, schema or connection.dialect.default_schema_name)


class BigQuery(Transactional):
    dialect = "bigquery"
    utc_now = "DATETIME(CURRENT_TIMESTAMP())"
    types: ClassVar[dict[Kind, str]] = {
        "key": "STRING",
        "text": "STRING",
        "time": "DATETIME",
        "number": "FLOAT64",
        "integer": "INT64",
        "boolean": "BOOL",
    }

    def __init__(self, connection: sa.Connection, schema: str | None) -> None:
        schema = schema or connection.engine.url.database
        if not schema:
            raise InputError("results.publish_schema: BigQuery needs a dataset. Name one here, or in the URL.")
        super().__init__(connection, schema)
        self._client: Any = connection.connection.dbapi_connection._client  # type: ignore[union-attr]
        if "." not in schema:  # a view must name its tables' project
            self.schema = f"{connection.engine.url.host or self._client.project}.{schema}"

    def name(self, table: str | None = None) -> str:
        return self.quote(f"{self.schema}.{table}" if table else str(self.schema))

    def execute(self, statement: str) -> None:
        self._client.query(statement).result()

    def select(self, query: str) -> tuple[list[str], Sequence[Any]]:
        # A job raises its errors. The driver's shorter way can take them for an empty answer.
        rows = self._client.query(query).result()
        return [field.name for field in rows.schema], [row.values() for row in rows]

    def create_stage(self, name: str, layout: Layout) -> str:
        # A temporary table would need a session, so this is a real one that expires.
        expiry = "expiration_timestamp = TIMESTAMP_ADD(CURRENT_TIMESTAMP(), INTERVAL 1 DAY)"
        self.execute(f"CREATE TABLE {self.name(name)} {self.definition(layout)} OPTIONS ({expiry})")
        return self.name(name)

    def load(self, table: str, layout: Layout, file: Path) -> None:
        from google.cloud import bigquery

        fields = [bigquery.SchemaField(name, self.types[kind]) for name, kind in layout.columns.items()]
        settings = bigquery.LoadJobConfig(source_format="PARQUET", schema=fields, write_disposition="WRITE_APPEND")
        with file.open("rb") as content:
            self._client.load_table_from_file(content, table.strip("`"), job_config=settings).result()

    def transact(self, statements: Sequence[str]) -> None:
        # One script, which BigQuery undoes if any statement fails.
        self.execute(";\n".join(["BEGIN TRANSACTION", *statements, "COMMIT TRANSACTION"]))
