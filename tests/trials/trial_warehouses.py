"""Each cloud's real client as a source and as a destination, on what stands in for the cloud. Run `make warehouses`."""

import datetime as dt
import json

import pytest

from impact_ops import pipeline
from impact_ops.airflow import hooks
from impact_ops.warehouse import connections
from tests import servers
from tests.trials import emulators
from tests.warehouse.store.copies import contract


@pytest.fixture(autouse=True)
def airflow_home(tmp_path_factory, monkeypatch):
    emulators.require_isolation()
    monkeypatch.setenv("AIRFLOW_HOME", str(tmp_path_factory.getbasetemp() / "airflow"))


def name_connection(site, monkeypatch, **fields):
    monkeypatch.setenv("AIRFLOW_CONN_ANALYTICS", json.dumps(fields))
    site.settings["warehouse"] = {"conn_id": "analytics"}


@pytest.fixture
def snowflake(site, tmp_path, monkeypatch):
    with emulators.fakesnow(tmp_path):
        extra = {"account": "acme", "database": "analytics", "host": "127.0.0.1", "port": emulators.SNOWFLAKE_PORT}
        fields = {"login": "analyst", "password": "hunter2", "schema": "public", "extra": extra}
        name_connection(site, monkeypatch, conn_type="snowflake", **fields)
        site.settings["results"] = {"publish_schema": "impact"}
        monkeypatch.setattr(contract, "NULLS", [dt.datetime(1970, 1, 1)])  # as which fakesnow sends a NULL time
        yield contract.Copy(site, emulators.connect_to_fakesnow), "analytics.public.sales"
        connections._close()


@pytest.fixture
def bigquery(site, tmp_path, monkeypatch):
    with emulators.bqemulator(tmp_path):
        monkeypatch.setenv("BIGQUERY_EMULATOR_HOST", f"http://127.0.0.1:{emulators.BIGQUERY_PORT}")
        extra = {"project": "acme-data", "dataset": "marketing", "is_anonymous": True}
        name_connection(site, monkeypatch, conn_type="google_cloud_platform", extra=extra)
        copy = contract.Copy(site, hooks.connect)
        copy.execute(lambda target: f"CREATE SCHEMA {target.name()}")
        yield copy, "`acme-data.marketing.sales`"


@pytest.fixture
def clickhouse(site, tmp_path):
    site.settings["warehouse"] = f"clickhouse://?interface=chdb&path={tmp_path}/clickhouse"
    yield contract.Copy(site), "default.sales"
    connections._close()


@pytest.fixture
def mysql(site, monkeypatch):
    with servers.MariaDB() as server:
        url = server.new_database()
        fields = {"host": url.host, "port": url.port, "login": url.username, "schema": url.database}
        name_connection(site, monkeypatch, conn_type="mysql", extra={"cursor": "dictcursor"}, **fields)
        yield contract.Copy(site, hooks.connect), f"{url.database}.sales"
        connections._close()


@pytest.mark.parametrize("kind", ["snowflake", "bigquery", "clickhouse", "mysql"])
def test_as_source_and_destination(request, site, sales, scaled, monkeypatch, tmp_path, kind):
    site.load(scaled(sales, 1.2))
    expected = site.snapshot().digest()
    copy, full_name = request.getfixturevalue(kind)

    def load(factor):
        if kind == "clickhouse":
            columns = "date Date, geo LowCardinality(String), sales Float64"
            with copy.target() as target:
                target.execute(f"CREATE OR REPLACE TABLE sales ({columns}) ENGINE = MergeTree ORDER BY date")
                target.connection.connection.client.insert_df("sales", scaled(sales, factor))
            return
        scaled(sales, factor).to_csv(tmp_path / "sales.csv", index=False)
        pipeline.load(site.project, tmp_path / "sales.csv", "sales", if_exists="replace", connect=copy.connect)

    def check(**source):
        site.settings["sources"]["sales"] = site.source | source
        found = pipeline.check(site.project, as_of="2026-03-15", connect=copy.connect)
        return [one.message for one in found if one.status == "error"]

    load(1.2)
    assert check(table=None, sql=f"SELECT * FROM {full_name} WHERE geo <> 'a;b'; -- all of them") == []
    assert "no table 'sale'" in check(table="sale")[0]
    assert "refused it" in check(table=None, sql=f"SELECT nothing FROM {full_name}")[0]
    assert check(table=full_name) == []
    copy.run()
    assert [row["input_hash"] for row in pipeline.latest(site.project, connect=copy.connect)] == [expected]

    contract.two_campaigns(site)
    contract.follows_the_store(copy, lambda: load(1.1))
    contract.shows_no_half_campaign(copy, monkeypatch)
    contract.serves_the_dashboard(copy)
    contract.mends_itself(copy, monkeypatch)
    with copy.target() as target:
        query = f"SELECT COUNT(*) FROM {target.name('impact_alerts')} WHERE delivered_at IS NULL"
        [[waiting]] = target.select(query)[1]
    assert waiting == copy.stored()["impact_alerts"].total() > 0


@pytest.mark.parametrize("kind", ["redshift", "databricks"])
def test_as_destination_on_a_stand_in(request, site, sales, scaled, monkeypatch, tmp_path, kind):
    site.load(scaled(sales, 1.2))
    site.settings["results"] = {"publish_to": {"conn_id": "analytics"}, "publish_schema": "impact"}
    if kind == "redshift":
        url = request.getfixturevalue("postgresql").new_database()
        fields = {"host": url.host, "port": url.port, "login": url.username, "password": url.password}
        fields |= {"conn_type": "redshift", "schema": url.database, "extra": {"ssl": False}}
        monkeypatch.setenv("AIRFLOW_CONN_ANALYTICS", json.dumps(fields))
        copy = contract.Copy(site, emulators.connect_to_postgresql_as_redshift)
    else:
        monkeypatch.setenv("LAKE", str(tmp_path))
        copy = contract.Copy(site, emulators.connect_to_duckdb_as_databricks)
    contract.two_campaigns(site)
    contract.follows_the_store(copy, lambda: site.load(scaled(sales, 1.1)))
    contract.serves_the_dashboard(copy)
    contract.mends_itself(copy, monkeypatch)
