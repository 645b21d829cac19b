"""The DAG and the connections in an Airflow that has the providers. Run `make warehouses`."""

import json
import socket
import subprocess

import pytest
import sqlalchemy as sa

from impact_ops import pipeline
from impact_ops.airflow import hooks
from impact_ops.airflow.local.home import AIRFLOW, Home
from impact_ops.warehouse import connections
from impact_ops.warehouse.loading import write_table
from tests.trials import emulators

# The emulator speaks only HTTP, which the connector takes as an argument but not from a URL or a hook.
PLAIN_HTTP = """
import sqlalchemy as sa

@sa.event.listens_for(sa.Engine, "do_connect")
def plain_http(dialect, record, arguments, options):
    if dialect.name == "snowflake":
        options["protocol"] = "http"
"""


@pytest.fixture(autouse=True)
def airflow_home(tmp_path_factory, monkeypatch):
    emulators.require_isolation()
    monkeypatch.setenv("AIRFLOW_HOME", str(tmp_path_factory.getbasetemp() / "airflow"))


def connection(url, conn_type, **extra):
    fields = {"host": url.host, "port": url.port, "login": url.username, "password": url.password}
    return json.dumps({"conn_type": conn_type, **fields, "schema": url.database, "extra": extra})


def test_the_dag_copies_to_snowflake_and_emits_lineage_and_metrics(site, sales, postgresql, tmp_path, monkeypatch):
    url = postgresql.new_database()
    postgresql.execute("CREATE SCHEMA marketing", database=url.database)
    write_table(sa.create_engine(url, poolclass=sa.NullPool), sales, "marketing.sales", "refuse")
    monkeypatch.setenv("AIRFLOW_CONN_SHOP", connection(url, "postgres", search_path="marketing"))
    account = {"account": "acme", "database": "analytics", "host": "127.0.0.1", "port": emulators.SNOWFLAKE_PORT}
    fields = {"login": "analyst", "password": "hunter2", "schema": "public", "extra": account}
    monkeypatch.setenv("AIRFLOW_CONN_SNOW", json.dumps({"conn_type": "snowflake", **fields}))
    site.settings |= {"warehouse": {"conn_id": "shop"}, "results": {"publish_to": {"conn_id": "snow"}}}
    home = Home(site.project.path)
    home.prepare()
    (home.folder / "config").mkdir(exist_ok=True)
    (home.folder / "config" / "airflow_local_settings.py").write_text(PLAIN_HTTP)
    with emulators.fakesnow(tmp_path), socket.socket(type=socket.SOCK_DGRAM) as statsd:
        statsd.bind(("127.0.0.1", 0))
        statsd.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1_000_000)
        environment = home.environment(
            metrics__statsd_on=True,
            metrics__statsd_host="127.0.0.1",
            metrics__statsd_port=statsd.getsockname()[1],
            metrics__metrics_allow_list="^impact_ops",
            openlineage__transport=json.dumps({"type": "file", "log_file_path": str(tmp_path / "lineage")}),
            openlineage__execution_timeout=120,
        )
        command = [*AIRFLOW, "dags", "test", "impact_monitoring", "--conf", '{"as_of": "2026-03-15"}']
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout[-5000:] + done.stderr[-5000:]
        with connections.copy_engine(site.project, emulators.connect_to_fakesnow).connect() as copy:
            assert copy.exec_driver_sql("SELECT campaign_id, status FROM impact_latest").all() == [("tv", "ok")]
        connections._close()
        statsd.setblocking(False)
        assert statsd.recv(1000) == b"airflow.impact_ops.impact_monitoring.ok:1|g"

    events = [json.loads(path.read_text()) for path in tmp_path.glob("lineage*")]
    [event] = [one for one in events if one["job"]["name"].endswith(".notify") and one["eventType"] == "COMPLETE"]
    read, written = ({(one["namespace"], one["name"]) for one in event[side]} for side in ("inputs", "outputs"))
    assert read == {(f"postgres://127.0.0.1:{url.port}", f"{url.database}.marketing.sales")}
    assert ("snowflake://acme", "ANALYTICS.PUBLIC.IMPACT_LATEST") in written


@pytest.mark.parametrize("conn_type", ["postgres", "redshift"])
def test_a_connection_that_requires_tls_never_goes_without(site, postgresql, monkeypatch, conn_type):
    monkeypatch.setenv("AIRFLOW_CONN_SHOP", connection(postgresql.admin, conn_type, sslmode="require"))
    site.settings["warehouse"] = {"conn_id": "shop"}
    assert "SSL was required" in pipeline.check(site.project, connect=hooks.connect)[0].message


def test_redshifts_dialect_reads_a_source_from_postgresql(site, sales, postgresql, monkeypatch):
    url = postgresql.new_database()
    write_table(sa.create_engine(url, poolclass=sa.NullPool), sales, "sales", "refuse")
    monkeypatch.setenv("AIRFLOW_CONN_SHOP", connection(url, "redshift", ssl=False))
    site.settings |= {"warehouse": {"conn_id": "shop"}, "results": {"database": "sqlite:///results.db"}}
    site.source["table"] = f"{url.database}.public.sales"
    assert connections.warehouse_engine(site.project, hooks.connect).dialect.name == "redshift"
    assert [one.status for one in site.run(connect=hooks.connect).outcomes] == ["ok"]


def test_a_databricks_connection_gives_an_engine_for_its_warehouse(site, monkeypatch):
    extra = {"http_path": "/sql/1.0/warehouses/1", "catalog": "main", "schema": "marketing"}
    fields = {"conn_type": "databricks", "host": "127.0.0.1", "password": "hunter2", "extra": extra}
    monkeypatch.setenv("AIRFLOW_CONN_SHOP", json.dumps(fields))
    site.settings["warehouse"] = {"conn_id": "shop"}
    url = connections.warehouse_engine(site.project, hooks.connect).url
    assert (url.drivername, url.host, url.password, url.query) == ("databricks", "127.0.0.1", "hunter2", extra)
