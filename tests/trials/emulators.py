"""Emulators of Snowflake and BigQuery, each run from an environment of its own that `make warehouses` names."""

import os
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
import sqlalchemy as sa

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
