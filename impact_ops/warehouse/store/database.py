"""The results database: its transactions and locks."""

import fcntl
import hashlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import sqlalchemy as sa

from impact_ops.config import Project
from impact_ops.errors import InputError
from impact_ops.warehouse.connections import STORE_DIALECTS, Connect, StepError, explaining, results_engine, writing
from impact_ops.warehouse.store import copy_state, migrations  # noqa: F401 (copy_state declares a table)

# A worker whose machine vanishes closes no connection, and would hold its lock for hours.
_LOCK = sa.text(
    "SELECT set_config('idle_in_transaction_session_timeout', :patience, true), "
    "pg_advisory_xact_lock(CAST(:key AS bigint))"
)


class StoreError(StepError):
    """The results database is down, full or read-only."""


@dataclass(frozen=True)
class Store:
    """A project's results database. Within `reading` and `writing`, a database error is raised as StoreError."""

    project: Project
    engine: sa.Engine
    schema: str | None

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        """Yields a connection on which all queries see the same state."""
        with explaining(self.project, "The results could not be read", StoreError), self.engine.connect() as connection:
            if connection.dialect.name == "postgresql":
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection.execution_options(schema_translate_map={None: self.schema})

    @contextmanager
    def writing(self, lock: str | Sequence[str] = (), *, is_durable: bool = True) -> Iterator[sa.Connection]:
        """Yields a connection in one transaction. Those that name the same `lock` take turns; in SQLite all do.

        One that is not durable commits without waiting for PostgreSQL's disk, so a crash of that server may undo it.
        """
        is_postgresql = self.engine.dialect.name == "postgresql"
        # Under a stricter default, whoever waited for a lock would not see what its holder wrote.
        options = {"isolation_level": "READ COMMITTED"} if is_postgresql else {}
        with (
            explaining(self.project, "The results could not be written", StoreError),
            writing(self.engine, **options) as connection,
        ):
            if lock and is_postgresql:
                # Everyone takes several locks in the same order, so that no two wait for each other.
                keys = sorted(map(_key, [lock] if isinstance(lock, str) else lock))
                connection.execute(_LOCK, [{"key": key, "patience": "5min"} for key in keys])
            if is_postgresql and not is_durable:
                connection.exec_driver_sql("SET LOCAL synchronous_commit = off")
            yield connection.execution_options(schema_translate_map={None: self.schema})

    @contextmanager
    def exclusively(self, lock: str) -> Iterator[None]:
        """Holds a lock through long work outside the store. It blocks no writer, and ends with its process."""
        if self.engine.dialect.name == "sqlite":
            with open(f"{self.engine.url.database}-{lock}.lock", "w") as file:
                fcntl.flock(file, fcntl.LOCK_EX)
                yield
            return
        with self.writing() as connection:
            connection.execute(_LOCK, {"key": _key(f"{lock} {self.schema}"), "patience": "2h"})
            yield


def open_store(project: Project, connect: Connect | None = None) -> Store:
    """Returns the project's results database, with its tables made or brought up to date."""
    engine = results_engine(project, connect)
    require_fit_for_results(engine)
    store = Store(project, engine, None if engine.dialect.name == "sqlite" else project.results.schema_name)
    with store.reading() as connection:
        current = migrations.is_current(connection, store.schema)
    if not current:
        with store.writing(lock="migrations") as connection:
            migrations.upgrade(connection, store.schema)
    return store


def require_fit_for_results(engine: sa.Engine) -> None:
    if engine.dialect.name not in STORE_DIALECTS:
        raise InputError(
            f"Results are kept in SQLite or PostgreSQL, not in {engine.dialect.name}. Name one of those in "
            "results.database, or leave it out. To have the tables there too, name it in results.publish_to."
        )


def _key(lock: str) -> int:
    return int.from_bytes(hashlib.sha256(f"impact-ops {lock}".encode()).digest()[:8], signed=True)
