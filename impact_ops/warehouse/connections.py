"""Engines for the project's databases."""

import atexit
import os
import sqlite3
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from sqlalchemy.exc import ArgumentError, DBAPIError, NoSuchModuleError, SQLAlchemyError

from impact_ops.config.project import NamedConnection, Project
from impact_ops.config.secrets import expand, redact
from impact_ops.errors import InputError

Connect = Callable[[str], str | sa.URL | sa.Engine]
"""Turns the name in `{conn_id: ...}` into a SQLAlchemy URL or engine."""

STORE_DIALECTS = ("sqlite", "postgresql")  # Jobs, locks and the outbox need their transactions.
_OTHER_SCHEMES = ("bigquery", "clickhouse", "databricks", "duckdb", "mariadb", "mysql", "redshift", "snowflake")
# These raise errors of their own, as when they sign in, which SQLAlchemy passes on unwrapped.
_DRIVERS = (*_OTHER_SCHEMES, "_duckdb", "google", "MySQLdb", "psycopg", "pymysql", "sqlalchemy_")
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
    """Returns the store's engine: `results.database`, else the warehouse, else a SQLite file beside the project."""
    if project.results.database is not None:
        return _engine(project.results.database, "results.database", project.folder, connect)
    if _warehouse_can_be_store(project, connect):
        return warehouse_engine(project, connect)
    url = sa.URL.create("sqlite", database=f"{project.path.stem}-results.db")
    return _engine(url, "results.database", project.folder, connect)


def has_copy(project: Project, connect: Connect | None = None) -> bool:
    """Returns whether the results are to be copied somewhere, without opening that database."""
    results = project.results
    if results.publish_to is None:
        return results.database is None and not _warehouse_can_be_store(project, connect)
    store, target = results.database or project.warehouse, _copy_database(project)
    if store != target or (results.database is None and not _warehouse_can_be_store(project, connect)):
        return True
    is_file = results_engine(project, connect).dialect.name == "sqlite"
    return not is_file and results.publish_schema not in (None, results.schema_name)


def copy_engine(project: Project, connect: Connect | None = None) -> sa.Engine:
    database = _copy_database(project)
    place = "warehouse" if database == project.warehouse else "results.publish_to"
    return _engine(database, place, project.folder, connect)


def copy_schema(project: Project) -> str | None:
    """Returns `publish_schema`. Without a `results.database`, `schema` also speaks of the warehouse."""
    results = project.results
    return results.publish_schema or (None if results.database else results.schema_name)


@contextmanager
def reading_sources(project: Project, connect: Connect | None = None) -> Iterator[sa.Connection]:
    """Yields a connection to the warehouse, which is read-only on PostgreSQL and DuckDB.

    A driver's own errors leave the block as SQLAlchemy's.
    """
    engine = warehouse_engine(project, connect)
    if engine.dialect.name == "duckdb" and Path(engine.url.database or "").is_file():
        # It then needs no right to write the file, and locks no other reader out.
        engine = sa.create_engine(engine.url, connect_args={"read_only": True}, **_DUCKDB_OPTIONS)
    try:
        with engine.connect() as connection:
            is_postgresql = engine.dialect.name == "postgresql"
            yield connection.execution_options(postgresql_readonly=True) if is_postgresql else connection
    except Exception as error:
        if isinstance(error, SQLAlchemyError) or not is_database_error(error):
            raise
        raise DBAPIError(None, None, error) from None


@contextmanager
def writing(engine: sa.Engine, **options: Any) -> Iterator[sa.Connection]:
    """Yields a connection in a transaction that may write. `options` are SQLAlchemy's execution options."""
    with engine.connect() as connection, connection.execution_options(impact_writes=True, **options).begin():
        yield connection


@contextmanager
def explaining(project: Project, prefix: str, kind: type[Exception] = InputError) -> Iterator[None]:
    """Turns a database's error into one line that begins with `prefix` and holds no secret."""
    try:
        yield
    except Exception as error:
        if not is_database_error(error):
            raise
        raise kind(
            f"{prefix}: {describe(project, error)}. Check that the database is up, and its address and rights."
        ) from None


def is_database_error(error: BaseException) -> bool:
    """Returns whether SQLAlchemy or a driver raised the error, rather than this package."""
    if isinstance(error, InputError | StepError):
        return False
    modules = [frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_tb(error.__traceback__)]
    return isinstance(error, SQLAlchemyError) or any(
        module.startswith(_DRIVERS) for module in (type(error).__module__, *modules)
    )


def describe(project: Project, error: BaseException) -> str:
    """Returns an error's message without the statement, its values or any secret."""
    words = " ".join(str(getattr(error, "orig", None) or error).split())
    urls = [url.render_as_string(hide_password=False) for _, url in list(_engines)]
    return redact(project.redact(words), urls)[:600].rstrip(".?")


def _copy_database(project: Project) -> str | NamedConnection:
    named = project.results.publish_to
    return project.warehouse if named is None or named == "warehouse" else named


def _warehouse_can_be_store(project: Project, connect: Connect | None) -> bool:
    # The scheme alone spares each task the import of a cloud's driver, and its search for credentials.
    if isinstance(project.warehouse, str) and expand(project.warehouse, "warehouse").startswith(_OTHER_SCHEMES):
        return False
    return warehouse_engine(project, connect).dialect.name in STORE_DIALECTS


def _engine(database: str | sa.URL | NamedConnection, place: str, folder: Path, connect: Connect | None) -> sa.Engine:
    """Returns the cached engine for a URL or a named connection. `place` is its project key, for messages."""
    if not isinstance(database, NamedConnection):
        given: str | sa.URL | sa.Engine = expand(database, place) if isinstance(database, str) else database
    elif connect:
        given = connect(database.conn_id)
    else:
        raise InputError(f"{place}: {database.conn_id!r} is an Airflow connection. Run through Airflow, or give a URL.")
    if isinstance(given, sa.Engine) and given.dialect.name != "sqlite":
        _keep(given.url, given)
        return given
    try:
        url = sa.make_url(given.url if isinstance(given, sa.Engine) else given)
    except (ArgumentError, ValueError):
        raise InputError(f"{place}: this is no SQLAlchemy URL. Write it as postgresql://user@host/database.") from None
    try:
        url = _with_absolute_path(with_driver(url), place, folder)
        engine = _engines.get((os.getpid(), url)) or _keep(url, _create(url))
    except InputError:
        raise
    except (NoSuchModuleError, ImportError) as error:
        raise InputError(f"{place}: its driver is missing ({error}). Install it, or mend the URL's scheme.") from None
    except Exception as error:  # BigQuery's driver looks for its credentials already here
        reason = redact(" ".join(str(error).split()), [url.render_as_string(hide_password=False)])[:600].rstrip(".")
        if isinstance(error, ArgumentError | ValueError | FileNotFoundError):
            raise InputError(f"{place}: its driver refused it: {reason}. Mend the URL.") from None
        raise SQLAlchemyError(reason) from None
    if url.get_backend_name() == "sqlite" and not Path(url.database or "").exists():
        engine.dispose()  # pooled connections would go on writing to a deleted file
    return engine


def with_driver(url: sa.URL) -> sa.URL:
    """Returns the URL with the driver of this package's extra, if it names none and that one is installed."""
    drivers = {
        "postgresql": ("psycopg", "postgresql+psycopg"),
        "mysql": ("pymysql", "mysql+pymysql"),
        "clickhouse": ("clickhouse_connect", "clickhousedb"),
    }
    # Another package may serve the bare scheme, and URLs that work with it must go on working.
    others = {"mysql": "MySQLdb", "clickhouse": "clickhouse_sqlalchemy"}
    if url.drivername not in drivers or (url.drivername in others and find_spec(others[url.drivername])):
        return url
    module, scheme = drivers[url.drivername]
    return url.set(drivername=scheme) if find_spec(module) else url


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
    if url.get_backend_name() == "databricks":  # its connector reports usage unless told not to
        return sa.create_engine(url, hide_parameters=True, pool_pre_ping=True, connect_args={"enable_telemetry": False})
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
