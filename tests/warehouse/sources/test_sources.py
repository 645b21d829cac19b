"""Each database as a source, with its own column types, for a user who may only read it."""

import subprocess
import sys
from contextlib import contextmanager

import pandas as pd
import pytest
import sqlalchemy as sa

from impact_ops.config.source import Source
from impact_ops.warehouse.connections import reading_sources
from impact_ops.warehouse.loading import write_table
from impact_ops.warehouse.sources.reader import SourceReader
from tests import servers


@pytest.fixture(scope="module")
def mariadb():
    with servers.MariaDB() as server:
        yield server


@pytest.fixture(params=["postgresql", "mariadb", "duckdb"])
def owner(request, site, sales, tmp_path):
    """An engine that may write to the site's warehouse. Its `expected` is the snapshot that SQLite gives."""
    site.load(sales)
    expected = site.snapshot()
    if request.param == "duckdb":
        url = reader = sa.make_url(f"duckdb:///{tmp_path}/sales.duckdb")
    else:
        server = request.getfixturevalue(request.param)
        url = server.new_database()
        reader = server.reader(url)
    site.settings |= {"warehouse": servers.text(reader), "results": {"database": "sqlite:///results.db"}}
    engine = sa.create_engine(url, poolclass=sa.NullPool)
    engine.expected = expected
    write_table(engine, sales, "sales", "replace")
    return engine


@contextmanager
def another_reader(path):
    """While it has the file open, DuckDB lets nobody open it for writing."""
    script = "import duckdb, sys; held = duckdb.connect(sys.argv[1], read_only=True); print(flush=True); input()"
    with subprocess.Popen([sys.executable, "-c", script, path], stdin=-1, stdout=-1) as process:
        assert process.stdout.readline()
        yield
        process.communicate(b"\n")


def test_a_campaign_runs_with_the_right_to_read_and_no_other(site, owner):
    [outcome] = site.run().outcomes
    assert (outcome.status, outcome.fitted) == ("ok", True)
    assert site.column("SELECT input_hash FROM impact_latest") == [owner.expected.digest()]
    with reading_sources(site.project) as connection, pytest.raises(sa.exc.DBAPIError, match=r"read-only|denied"):
        connection.exec_driver_sql("DELETE FROM sales")
    site.source["table"] = "sale"
    assert "no table 'sale'. Did you mean 'sales'?" in site.refusal()


def test_native_types_and_any_layout_give_the_same_input(site, owner, sales):
    stamp, zoned = ("DATETIME", None) if owner.dialect.name == "mysql" else ("TIMESTAMP", "AT TIME ZONE 'Asia/Tokyo'")
    write_table(owner, sales.pivot(index="date", columns="geo", values="sales").reset_index(), "wide", "replace")
    query = "SELECT {} AS date, geo, CAST(sales AS DECIMAL(12, 2)) AS sales FROM sales WHERE geo NOT LIKE '%:x'"
    long = site.source | {"table": None}
    sources = [{"table": "wide", "time": "date"}, long | {"sql": query.format(f"CAST(date AS {stamp})")}]
    if zoned:
        sources.append(long | {"sql": query.format(f"CAST(date AS TIMESTAMP) {zoned}"), "timezone": "Asia/Tokyo"})
    for source in sources:
        site.settings["sources"]["sales"] = source
        assert site.snapshot().digest() == owner.expected.digest(), source


def test_awkward_names_and_choices_by_a_column(site, owner, sales):
    name = "o'hare\\\"; DROP TABLE sales; -- %s :x ? {{ é }}"
    frame = sales.assign(test=sales["geo"] == "reno", arm=sales["geo"].map(len)).replace({"boston": name})
    write_table(owner, frame.rename(columns={"geo": 'the "geo` %', "sales": "select"}), "my table;", "replace")
    site.source |= {"table": "my table;", "series": 'the "geo` %', "value": "select"}
    for treated, controls, expected in [
        ([name], ["de*"], ["boston", "denver"]),
        ({"where": {"test": True}}, {"where": {"arm": 5}}, ["reno", "miami"]),
    ]:
        site.campaign |= {"treated": treated, "controls": controls}
        values = site.snapshot().values.rename(columns={name: "boston"})
        pd.testing.assert_frame_equal(values, owner.expected.values[expected])


@pytest.mark.parametrize("owner", ["duckdb"], indirect=True)
def test_a_duckdb_file_is_shared_with_other_readers(site, owner):
    with another_reader(owner.url.database):
        assert site.snapshot().digest() == owner.expected.digest()


@pytest.mark.parametrize("ending", [";", "; -- that's all", ";\n/* a; b */\n;", " -- no; semicolon"])
def test_a_query_may_end_as_people_write_it(site, sales, ending):
    site.load(sales)
    expected = site.snapshot().digest()
    site.source |= {"table": None, "sql": f"SELECT * FROM sales WHERE geo <> 'a; -- b'{ending}"}
    assert site.snapshot().digest() == expected


def test_a_table_may_be_named_with_its_database(site, owner):
    place = {"postgresql": f"{owner.url.database}.public", "duckdb": "sales.main"}
    site.source["table"] = f"{place.get(owner.dialect.name, owner.url.database)}.sales"
    assert site.snapshot().digest() == owner.expected.digest()


@servers.on_postgresql
def test_money_is_read_as_a_number(site, sales):
    site.load(sales.assign(sales=(sales["sales"] * 10).round(2)))
    expected = site.snapshot().digest()
    site.execute("ALTER TABLE sales ALTER sales TYPE money USING sales::numeric")
    assert site.snapshot().digest() == expected


@servers.on_postgresql
def test_redshift_is_asked_for_at_most_a_thousand_rows_at_a_time(site, sales, monkeypatch):
    site.load(sales)
    sizes = []
    with reading_sources(site.project) as connection:
        sa.event.listen(connection, "before_execute", lambda _, query, *__: sizes.append(query._execution_options))
        reader = SourceReader(connection, "sales", Source.parse(site.source))
        monkeypatch.setattr(connection.dialect, "name", "redshift")
        assert "boston" in reader.read(["boston"], (pd.Timestamp("2026-01-01"), pd.Timestamp("2026-03-16")))
    assert sizes[-1]["yield_per"] == 1000
