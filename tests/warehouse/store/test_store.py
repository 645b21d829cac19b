from dataclasses import fields

import pytest
import sqlalchemy as sa

from impact_ops import InputError, pipeline
from impact_ops.models.inference.result import Summary
from impact_ops.warehouse.store import tables
from impact_ops.warehouse.store.bulk import insert_rows
from impact_ops.warehouse.store.database import open_store
from impact_ops.warehouse.store.migrations import sql_folder
from tests import servers
from tests.servers import on_both_stores, on_postgresql


@on_both_stores
def test_every_field_of_a_summary_is_stored_and_shown(site):
    site.campaign["start"] = "2100-01-01"
    site.run()
    [row] = pipeline.latest(site.project)
    assert {field.name for field in fields(Summary)} <= set(row) & set(tables.estimates.c.keys())


@on_both_stores
def test_rows_come_back_to_the_last_digit_and_letter(site):
    columns = {
        "campaign_id": ["o'hare\"; -- %s :x ?"] * 4,
        "control": ["\\u0000 \\", "{{ é 🎈 }}", "null", ""],
        "coefficient": [0.1 + 0.2, 5e-324, -1.7976931348623157e308, None],
    }
    with open_store(site.project).writing() as connection:
        insert_rows(
            connection,
            tables.controls,
            [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)],
        )
        stored = connection.execute(sa.select(tables.controls.c[tuple(columns)])).all()
    assert set(stored) == set(zip(*columns.values(), strict=True))


@on_both_stores
def test_results_can_live_in_another_database(site, sales, tmp_path):
    site.settings["results"] = {"database": site.settings.get("warehouse", "sqlite:///results.db")}
    site.settings["warehouse"] = "sqlite:///sources.db"
    site.load(sales)
    before = (tmp_path / "sources.db").read_bytes()
    assert not site.run().failed
    assert site.column("SELECT campaign_id FROM impact_latest") == ["tv"]
    assert (tmp_path / "sources.db").read_bytes() == before


@on_postgresql
def test_results_can_live_in_a_schema_of_any_name(site, sales):
    site.settings["results"] = {"schema": 'Our "impact"; 100%'}
    site.load(sales)
    assert not site.run().failed
    assert [row["as_of"] for row in pipeline.latest(site.project)] == ["2026-03-15"]
    schemas = site.column("SELECT DISTINCT table_schema FROM information_schema.tables WHERE table_name ~ '^impact_'")
    assert schemas == ['Our "impact"; 100%']


@on_both_stores
def test_old_snapshots_jobs_and_attempts_go_and_estimates_stay(site, sales):
    site.load(sales)
    site.run("2026-03-14")
    for table, column in (("snapshots", "used_at"), ("jobs", "planned_at"), ("runs", "attempted_at")):
        site.execute(f"UPDATE impact_{table} SET {column} = '2020-01-01'")
    site.run("2026-03-15")
    for table in ("snapshots", "jobs", "runs"):
        assert site.rows(f"SELECT input_hash FROM impact_{table}") == site.rows("SELECT input_hash FROM impact_latest")
    assert site.column("SELECT extract FROM impact_jobs") == [None]
    assert len(site.rows("SELECT * FROM impact_estimates")) == 2


@on_postgresql
@pytest.mark.parametrize(
    ("default", "setting", "options", "expected"),
    [
        ("default_transaction_isolation%3Dserializable", "transaction_isolation", {"lock": "tv"}, "read committed"),
        ("synchronous_commit%3Don", "synchronous_commit", {"is_durable": False}, "off"),
    ],
)
def test_a_transactions_settings_end_with_it(site, default, setting, options, expected):
    site.settings["warehouse"] += f"?options=-c%20{default}"
    store, show = open_store(site.project), sa.text(f"SHOW {setting}")
    with store.writing(**options) as connection:
        assert connection.scalar(show) == expected
    with store.engine.connect() as connection:
        assert connection.scalar(show) == default.partition("%3D")[2]


@on_postgresql
def test_postgresql_does_not_compress_the_files_again(site):
    open_store(site.project)
    query = "SELECT attname FROM pg_attribute WHERE attrelid::regclass::text ~ '^impact_' AND attstorage = 'e'"
    assert sorted(site.column(query)) == ["extract", "parquet"]


def whole_scans(step):
    """The tables that grow with each campaign's days, and that a step of a query's plan reads from end to end."""
    table = step.get("Relation Name")
    is_whole = table not in (None, "impact_campaigns") and not {"Index Cond", "Recheck Cond"} & set(step)
    return [table] * is_whole + [name for inner in step.get("Plans", ()) for name in whole_scans(inner)]


@on_postgresql
def test_an_index_finds_one_campaigns_rows_in_every_dashboard_query(site):
    with open_store(site.project).reading() as connection:

        def scans(query):
            narrowed = f"SELECT * FROM ({query.strip().rstrip(';')}) AS chart WHERE campaign_id = 'tv'"
            return whole_scans(connection.scalar(sa.text(f"EXPLAIN (FORMAT JSON) {narrowed}"))[0]["Plan"])

        connection.exec_driver_sql("SET LOCAL enable_seqscan = off")  # one is then planned only if no index serves
        assert scans("SELECT message AS campaign_id FROM impact_checks") == ["impact_checks"]
        by_channel = ("forest", "learnings")
        by_campaign = [path for path in (sql_folder() / "queries").glob("*.sql") if path.stem not in by_channel]
        assert [path.name for path in by_campaign if scans(path.read_text())] == []


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("postgres ql://me:hunter2@127.0.0.1/db", "no SQLAlchemy URL"),
        ("nosuchdb://me:hunter2@127.0.0.1/db", "driver is missing"),
        ("${NO_SUCH_VARIABLE}", "NO_SUCH_VARIABLE is not set"),
        ("sqlite://", "in memory"),
        ("sqlite:///absent/warehouse.db", "there is no folder"),
    ],
)
def test_a_wrong_url_is_explained_without_its_password(site, url, expected):
    site.settings["warehouse"] = url
    with pytest.raises(InputError, match=expected) as raised:
        site.run()
    assert "hunter2" not in str(raised.value)


@pytest.mark.parametrize("password", ["hunter2", "hunter2@/%:#?"])
def test_a_refused_password_reaches_no_log_table_or_alert(site, postgresql, receiver, caplog, monkeypatch, password):
    caplog.set_level("DEBUG")
    monkeypatch.setenv("PASSWORD", password)
    site.settings |= {
        "warehouse": servers.text(postgresql.admin).replace(servers.PASSWORD, "${PASSWORD}"),
        "results": {"database": "sqlite:///results.db"},
        "alerts": [{"url": receiver.url}],
    }
    report = site.run()
    assert "password authentication failed" in receiver.messages[0]["message"]
    stored = [site.rows(f"SELECT * FROM {name}") for name in tables.metadata.tables]
    assert "hunter2" not in f"{report} {pipeline.check(site.project)} {caplog.text} {stored} {receiver.messages}"
