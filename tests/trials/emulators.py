"""What stands in for the clouds. Each emulator runs from an environment of its own, which `make warehouses` names."""

import os
import re
import socket
import subprocess
import time
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import pytest
import sqlalchemy as sa
import sqlglot

from impact_ops.airflow import hooks

SNOWFLAKE_PORT, BIGQUERY_PORT = 9040, 9050  # Nothing else listens in the trial's network namespace.


def require_isolation():
    if [name for _, name in socket.if_nameindex()] != ["lo"]:
        pytest.exit("Run this through tests/trials/isolated.sh: the clouds' clients must not reach a network.", 1)


def fakesnow(folder):
    return _serving(folder, SNOWFLAKE_PORT, _program("FAKESNOW", "fakesnow"), "-s", "-p", str(SNOWFLAKE_PORT))


def connect_to_fakesnow(conn_id):
    """The engine of the provider's hook, which has no setting for plain HTTP."""
    engine = hooks.connect(conn_id)
    sa.event.listen(engine, "do_connect", lambda _, __, ___, options: options.update(protocol="http"))
    return engine


def bqemulator(folder):
    code = "from duckdb_extensions import import_extension; import_extension('spatial')"
    subprocess.run([_program("BQEMULATOR", "python"), "-c", code], check=True, env=os.environ | {"HOME": str(folder)})
    return _serving(folder, BIGQUERY_PORT, _program("BQEMULATOR", "bqemulator"), "start", "--project", "acme-data")


def _program(variable, name):
    return Path(os.environ[variable], "bin", name)


@contextmanager
def _serving(folder, port, *command):
    log, environment = folder / "log", os.environ | {"HOME": str(folder), "TMPDIR": str(folder)}
    with log.open("wb") as output, subprocess.Popen(command, stdout=output, stderr=output, env=environment) as process:
        try:
            for _ in range(600):
                assert process.poll() is None, log.read_text()
                with socket.socket() as client:
                    if client.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.2)
            yield
        finally:
            process.kill()


class DatabricksOnDuckDB:
    """Stands for the connector's connection and cursor. SQLGlot reads each statement as Databricks' and DuckDB runs it.

    That tries the statements' grammar and their logic, and nothing of the service.
    """

    rowcount = -1

    def __init__(self, folder, database=None):
        import duckdb

        self._folder, self._database = folder, database or duckdb.connect(folder / "lake.duckdb")

    def __getattr__(self, name):
        return getattr(self._database, name)

    def cursor(self):
        return DatabricksOnDuckDB(self._folder, self._database.cursor())

    def execute(self, statement, parameters=None, input_stream=None):
        statement = re.sub(r"/Volumes/lake/\w+/impact_files", str(self._folder), statement)
        if match := re.fullmatch(r"PUT '__input_stream__' INTO '(.+)' OVERWRITE", statement):
            Path(match[1]).write_bytes(input_stream.read())
        elif match := re.fullmatch(r"REMOVE '(.+)'", statement):
            Path(match[1]).unlink()
        elif not statement.startswith("CREATE VOLUME"):
            statement = re.sub(r"^ALTER VIEW", "CREATE OR REPLACE VIEW", statement)
            statement = re.sub(r"parquet\.`(.+)`", r"read_parquet('\1')", statement)
            statement = statement.replace("CONVERT_TIMEZONE('UTC', LOCALTIMESTAMP())", "timezone('UTC', now())")
            self._database.execute(sqlglot.transpile(statement, "databricks", "duckdb")[0])

    def commit(self):
        pass

    rollback = commit


def connect_to_duckdb_as_databricks(conn_id):
    creator = partial(DatabricksOnDuckDB, Path(os.environ["LAKE"]))
    url = "databricks://token:x@127.0.0.1?catalog=lake&schema=main&http_path=/"
    return sa.create_engine(url, creator=creator, poolclass=sa.NullPool)  # an open file would lock other processes out


def connect_to_postgresql_as_redshift(conn_id):
    """Redshift's own dialect and driver. The two things in its SQL that PostgreSQL lacks are taken out."""

    def for_postgresql(connection, cursor, statement, parameters, *_):
        if statement.startswith("CREATE OR REPLACE VIEW"):
            sqlglot.parse_one(statement, read="redshift")
        return statement.replace(" WITH NO SCHEMA BINDING", "").replace("GETDATE()", "LOCALTIMESTAMP"), parameters

    engine = sa.create_engine(hooks.connect(conn_id), poolclass=sa.NullPool)
    sa.event.listen(engine, "before_cursor_execute", for_postgresql, retval=True)
    return engine
