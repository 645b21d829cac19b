"""A database that holds a copy: its names, its tables and views, and the interface for sending changes."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, ClassVar

import sqlalchemy as sa

from impact_ops.warehouse.store.copies.changes import Change, Entry
from impact_ops.warehouse.store.copies.layout import MANIFEST, Kind, Layout

STANDARD_TYPES: dict[Kind, str] = {
    "key": "TEXT",
    "text": "TEXT",
    "time": "TIMESTAMP",
    "number": "DOUBLE PRECISION",
    "integer": "BIGINT",
    "boolean": "BOOLEAN",
}


class Target(ABC):
    """One schema of a database. No statement holds a campaign's name or any other value: these travel in files."""

    dialect: ClassVar[str]  # as SQLGlot calls it
    types: ClassVar[dict[Kind, str]] = STANDARD_TYPES
    utc_now: ClassVar[str]
    schema_word: ClassVar[str] = "SCHEMA"

    def __init__(self, connection: sa.Connection, schema: str | None) -> None:
        self.connection, self.schema = connection, schema

    @abstractmethod
    def load(self, table: str, layout: Layout, file: Path) -> None:
        """Appends a Parquet file to the table, by the database's means for loading in bulk."""

    @abstractmethod
    def commit(self, changes: Sequence[tuple[Change, Path | None]], manifest: Path) -> None:
        """Applies the changes, each with the file of its rows, and the manifest's new entries, all or none."""

    def file_layout(self, layout: Layout) -> Layout:
        return layout

    def file_rows(self, change: Change, rows: Sequence[Any]) -> Sequence[Any]:
        return rows

    def quote(self, name: str) -> str:
        return self.connection.dialect.identifier_preparer.quote(name)

    def name(self, table: str | None = None) -> str:
        """Returns the table's full name in SQL, or without a table the schema's."""
        parts = [*(self.schema.split(".") if self.schema else ()), *([table] if table else ())]
        return ".".join(map(self.quote, parts))

    def names(self, layout: Layout) -> str:
        return ", ".join(map(self.quote, layout.columns))

    def execute(self, statement: str) -> None:
        self.connection.exec_driver_sql(statement).close()

    def select(self, query: str) -> tuple[list[str], Sequence[Any]]:
        """Returns the query's column names and rows."""
        with self.connection.exec_driver_sql(query) as result:
            return list(result.keys()), result.all()

    def columns_of(self, table: str) -> set[str] | None:
        """Returns the table's columns, or None if it cannot be read."""
        with self.optional():
            return set(map(str.lower, self.select(f"SELECT * FROM {self.name(table)} WHERE 1 = 0")[0]))
        return None

    @contextmanager
    def optional(self) -> Iterator[None]:
        """Ignores that the block's statement is refused. A lasting fault shows at the next one that matters."""
        with suppress(Exception), self.connection.begin():  # some drivers' errors are not of the DB-API
            yield

    def read_manifest(self) -> list[Entry]:
        """Returns the entries, oldest first."""
        with self.connection.begin():
            rows = self.select(f"SELECT {self.names(MANIFEST)} FROM {self.name(MANIFEST.name)}")[1]
            return sorted((Entry(*row) for row in rows), key=lambda entry: entry.entry)

    def count_rows(self, tables: Iterable[str], views: Iterable[str]) -> dict[str, int]:
        """Returns each table's number of rows. It raises if a table or a view is missing."""
        counts = [f"SELECT '{name}', COUNT(*) FROM {self.name(name)}" for name in tables]
        counts += [f"SELECT '{name}', COUNT(*) FROM {self.name(name)} WHERE 1 = 0" for name in views]
        with self.connection.begin():
            return {name: int(count) for name, count in self.select(" UNION ALL ".join(counts))[1]}

    def create_manifest(self) -> None:
        if self.schema:
            with self.optional():  # where it exists, the user may lack the right even to ask
                self.execute(f"CREATE {self.schema_word} IF NOT EXISTS {self.name()}")
        self.create_table(MANIFEST)

    def create_tables(self, layouts: Sequence[Layout]) -> None:
        for layout in layouts:
            self.create_table(layout)

    def create_table(self, layout: Layout) -> None:
        """Makes the table, or adds the columns that it lacks."""
        present, table = self.columns_of(layout.name), self.name(layout.name)
        with self.connection.begin():
            if present is None:
                self.execute(f"CREATE TABLE IF NOT EXISTS {table} {self.definition(layout)}")
                return
            for name, kind in layout.columns.items():
                if name not in present:
                    self.execute(f"ALTER TABLE {table} ADD COLUMN {self.quote(name)} {self.types[kind]}")

    def definition(self, layout: Layout) -> str:
        """Returns what follows a table's name in CREATE TABLE."""
        return f"({', '.join(f'{self.quote(name)} {self.types[kind]}' for name, kind in layout.columns.items())})"

    def create_views(self, views: Mapping[str, str]) -> None:
        for name, statement in views.items():
            with self.connection.begin():
                self.create_view(name, self.translate(statement))

    def create_view(self, name: str, query: str) -> None:
        self.execute(f"CREATE OR REPLACE VIEW {self.name(name)} AS {query}")

    def translate(self, statement: str) -> str:
        """Returns the query of a file in sql/ as this database needs it, on this schema's tables."""
        from impact_ops.warehouse.store.copies.translation import translate

        return translate(statement, self.dialect, self.quote, self.name, self.utc_now)
