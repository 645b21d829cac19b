"""Engines for the project's databases."""

import atexit
import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from sqlalchemy.exc import ArgumentError, NoSuchModuleError, SQLAlchemyError

from impact_ops.config.project import NamedConnection, Project
from impact_ops.config.secrets import expand, redact
from impact_ops.errors import InputError

Connect = Callable[[str], str | sa.URL | sa.Engine]
"""Turns the name in `{conn_id: ...}` into a SQLAlchemy URL or engine."""

_BUSY_SECONDS = 120  # The wait for SQLite's lock. Longer waits outlast more writers, and report a stuck one later.
_CONNECT_SECONDS = 30  # A longer timeout suits a database that is waking up, and reports a dead one later.
_KEPT_ENGINES = 8  # More cached engines save logins, and hold more connections open.
_DUCKDB_OPTIONS: dict[str, Any] = {"hide_parameters": True, "poolclass": sa.NullPool}  # an open file is a locked one
_engines: dict[tuple[int, sa.URL], sa.Engine] = {}  # by process too: a forked child must not share a socket


class StepError(RuntimeError):
    """A step crashed, or its database was away, and another try may succeed. The message holds no secret."""


def warehouse_engine(project: Project, connect: Connect | None = None) -> sa.Engine:
    return _engine(project.warehouse, "warehouse", project.folder, connect)


def results_engine(project: Project, connect: Connect | None = None) -> sa.Engine:
    if project.results.database is None:
        return warehouse_engine(project, connect)
    return _engine(project.results.database, "results.database", project.folder, connect)


@contextmanager
def reading_sources(project: Project, connect: Connect | None = None) -> Iterator[sa.Connection]:
    """Yields a connection to the warehouse, which is read-only on PostgreSQL and DuckDB."""
    engine = warehouse_engine(project, connect)
    if engine.dialect.name == "duckdb" and Path(engine.url.database or "").is_file():
        # It then needs no right to write the file, and locks no other reader out.
        engine = sa.create_engine(engine.url, connect_args={"read_only": True}, **_DUCKDB_OPTIONS)
    with engine.connect() as connection:
        is_postgresql = engine.dialect.name == "postgresql"
        yield connection.execution_options(postgresql_readonly=True) if is_postgresql else connection


@contextmanager
def writing(engine: sa.Engine) -> Iterator[sa.Connection]:
    """Yields a connection in a transaction that may write."""
    with engine.connect().execution_options(impact_writes=True) as connection, connection.begin():
        yield connection


@contextmanager
def explaining(project: Project, prefix: str, kind: type[Exception] = InputError) -> Iterator[None]:
    """Turns a database's error into one line that begins with `prefix` and holds no secret."""
    try:
        yield
    except SQLAlchemyError as error:
        raise kind(
            f"{prefix}: {describe(project, error)}. Check that the database is up, and its address and rights."
        ) from None


def describe(project: Project, error: BaseException) -> str:
    """Returns an error's message without the statement, its values or any secret."""
    words = " ".join(str(getattr(error, "orig", None) or error).split())
    urls = [url.render_as_string(hide_password=False) for _, url in list(_engines)]
    return redact(project.redact(words), urls)[:600].rstrip(".?")


def _engine(database: str | NamedConnection, place: str, folder: Path, connect: Connect | None) -> sa.Engine:
    """Returns the cached engine for a URL or a named connection. `place` is its project key, for messages."""
    if isinstance(database, str):
        given: str | sa.URL | sa.Engine = expand(database, place)
    elif connect:
        given = connect(database.conn_id)
    else:
        raise InputError(f"{place}: {database.conn_id!r} is an Airflow connection. Run through Airflow, or give a URL.")
    if isinstance(given, sa.Engine) and given.dialect.name != "sqlite":
        _keep(given.url, given)
        return given
    try:
        url = _with_absolute_path(sa.make_url(given.url if isinstance(given, sa.Engine) else given), place, folder)
        engine = _engines.get((os.getpid(), url)) or _keep(url, _create(url))
    except InputError:
        raise
    except (NoSuchModuleError, ImportError) as error:
        raise InputError(f"{place}: its driver is missing ({error}). Install it, or mend the URL's scheme.") from None
    except (ArgumentError, ValueError):
        raise InputError(f"{place}: this is no SQLAlchemy URL. Write it as postgresql://user@host/database.") from None
    if url.get_backend_name() == "sqlite" and not Path(url.database or "").exists():
        engine.dispose()  # pooled connections would go on writing to a deleted file
    return engine


def _with_absolute_path(url: sa.URL, place: str, folder: Path) -> sa.URL:
    """Returns the URL, with a file database's path resolved against the project's folder."""
    if url.get_backend_name() not in ("sqlite", "duckdb") or (url.database or "").startswith(("file:", "md:")):
        return url
    if not url.database or url.database == ":memory:":
        raise InputError(f"{place}: a database in memory is lost between steps. Name a file, as in sqlite:///data.db.")
    path = folder / Path(url.database).expanduser()
    if not path.parent.is_dir():
        raise InputError(f"{place}: there is no folder {path.parent}. Create it, or mend the path.")
    return url.set(database=str(path))


def _create(url: sa.URL) -> sa.Engine:
    if url.get_backend_name() == "duckdb":
        return sa.create_engine(url, **_DUCKDB_OPTIONS)
    if url.get_backend_name() != "sqlite":
        waits = url.get_driver_name().startswith("psycopg") and "connect_timeout" not in url.query
        timeout = {"connect_timeout": _CONNECT_SECONDS} if waits else {}
        return sa.create_engine(url, hide_parameters=True, pool_pre_ping=True, connect_args=timeout)
    engine = sa.create_engine(url, hide_parameters=True, connect_args={"timeout": _BUSY_SECONDS})
    sa.event.listen(engine, "connect", _take_over_transactions)
    sa.event.listen(engine, "begin", _begin)
    return engine


def _take_over_transactions(driver: sqlite3.Connection, _: Any) -> None:
    """Stops the sqlite3 driver from beginning transactions, so that `_begin` can choose their kind."""
    driver.isolation_level = None


def _begin(connection: sa.Connection) -> None:
    """Begins a SQLite transaction. One that will write takes the write lock at once."""
    if not connection.get_execution_options().get("impact_writes"):
        connection.exec_driver_sql("BEGIN")
        return
    # Switching to WAL fails at once if another writer is switching too, and then that writer's switch will do.
    with suppress(sqlite3.OperationalError):
        connection.connection.cursor().execute("PRAGMA journal_mode = WAL").close()
    # A plain BEGIN that later writes fails at once, whatever the timeout, if another writer came between.
    connection.exec_driver_sql("BEGIN IMMEDIATE")


def _keep(url: sa.URL, engine: sa.Engine) -> sa.Engine:
    _engines[os.getpid(), url] = engine
    _close(keep=_KEPT_ENGINES)
    return engine


@atexit.register
def _close(keep: int = 0) -> None:
    while len(_engines) > keep:
        key = next(iter(_engines))
        _engines.pop(key).dispose(close=key[0] == os.getpid())
