import zipfile

import pytest
import sqlalchemy as sa
import yaml

from impact_ops.report.superset.bundle import bundle
from impact_ops.warehouse.store.migrations import sql_folder
from tests import servers
from tests.cli.workspace import START, wide_sales
from tests.report.unlike import publish_to_duckdb

pytestmark = pytest.mark.xdist_group("report")


def unpacked(path):
    with zipfile.ZipFile(path) as archive:
        return {name.removeprefix("impact_ops/"): yaml.safe_load(archive.read(name)) for name in archive.namelist()}


def test_report_writes_the_campaigns_asked_for(cli, workspace, portfolio):
    assert cli("report", "-c", portfolio.path).code == 0
    assert (workspace.folder / "report.html").read_text("utf-8").count("<article") == 7
    assert cli("report", "-c", portfolio.path, "--campaign", "tv", "-o", "tv.html").code == 0
    assert (workspace.folder / "tv.html").read_text("utf-8").count("<article") == 1


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["report", "--campaign", "price_rize"], "Did you mean 'price_rise'?"),
        (["report", "-o", "warehouse.db"], "must end in .html"),
        (["report", "-o", "nowhere/report.html"], "There is no folder nowhere"),
        (["report", "-o", "."], "is a folder"),
        (["dashboard", "-o", "impact.yml"], "must end in .zip"),
        (["dashboard", "--url", "db.example.com"], "no SQLAlchemy URL"),
        (["dashboard", "--url", "oracle://db.example.com/a"], "neither kept in nor copied to oracle"),
    ],
)
def test_a_wrong_call_writes_nothing(cli, workspace, portfolio, arguments, expected):
    answer = cli(*arguments, "-c", portfolio.path)
    assert answer.code == 2 and expected in answer.err
    assert not list(workspace.folder.iterdir())


def test_before_any_run_the_message_points_to_run(cli, workspace):
    workspace.write()
    answer = cli("report")
    assert answer.code == 2 and "impact-ops run" in answer.err


def test_analyze_reports_what_it_prints(cli, workspace):
    wide_sales().to_csv("sales.csv")
    answer = cli("analyze", "sales.csv", "--response", "a", "--start", START, "--format", "json", "--report", "a.html")
    assert f"<b>{answer.json['relative_effect']:+.1%}</b>" in (workspace.folder / "a.html").read_text("utf-8")


def test_the_report_reads_a_schema_in_postgresql(cli, workspace, site, sales, scaled, postgresql):
    site.settings |= {"warehouse": servers.text(postgresql.new_database()), "results": {"schema": "My results"}}
    site.load(scaled(sales, 1.2))
    site.run()
    assert cli("report", "-c", site.path).code == 0
    [effect] = site.column('SELECT cumulative_effect FROM "My results".impact_latest')
    assert f"<b>{effect:,.0f}</b>" in (workspace.folder / "report.html").read_text("utf-8")


def test_every_chart_of_the_dashboard_finds_its_columns_and_rows(cli, workspace, portfolio, unlike):
    assert cli("dashboard", "-c", portfolio.path).code == 0
    files = unpacked(workspace.folder / "dashboard.zip")
    assert files["databases/results.yaml"]["sqlalchemy_uri"] == f"sqlite:///{portfolio.path.parent}/warehouse.db"
    queries = {file["uuid"]: file["sql"] for name, file in files.items() if name.startswith("datasets/")}
    charts = [file for name, file in files.items() if name.startswith("charts/")]
    assert {chart["dataset_uuid"] for chart in charts} == set(queries)
    assert len(queries) == len(list((sql_folder() / "queries").iterdir()))
    assert len({chart["uuid"] for chart in charts}) == len(charts)
    for chart in charts:
        settings = chart["params"]
        cells = [cell for key in ("metrics", "all_columns", "groupby", "columns") for cell in settings.get(key, ())]
        cells += [settings.get("metric"), settings.get("x_axis")]
        cells = [cell["sqlExpression"] if isinstance(cell, dict) else cell for cell in cells]
        query = f"SELECT {', '.join(filter(None, cells))} FROM ({queries[chart['dataset_uuid']]})"
        rows = [*portfolio.rows(query), *unlike.rows(query)]
        assert any(cell is not None for row in rows for cell in row.values()), chart["slice_name"]


@pytest.mark.parametrize(
    "url",
    [
        "postgresql+psycopg://viewer:hunter2@db.example.com/shop?sslmode=require",
        "postgresql://viewer@db.example.com/shop?password=hunter2&sslpassword=hunter2&sslmode=require",
    ],
)
def test_the_bundle_holds_no_password(tmp_path, url):
    (tmp_path / "a.zip").write_bytes(bundle(url, "impact"))
    files = unpacked(tmp_path / "a.zip")
    assert "hunter2" not in str(files)
    asking = "postgresql://viewer:XXXXXXXXXX@db.example.com/shop?sslmode=require"
    assert files["databases/results.yaml"]["sqlalchemy_uri"] == asking
    assert files["datasets/results/overview.yaml"]["schema"] == "impact"


def test_the_dashboard_reads_the_copy_in_another_warehouse(cli, workspace, own_unlike):
    publish_to_duckdb(own_unlike)
    assert cli("dashboard", "-c", own_unlike.path).code == 0
    files = unpacked(workspace.folder / "dashboard.zip")
    with sa.create_engine(files["databases/results.yaml"]["sqlalchemy_uri"], poolclass=sa.NullPool).connect() as copy:
        assert copy.dialect.name == "duckdb"
        for path in (sql_folder() / "queries").iterdir():
            dataset = files[f"datasets/results/{path.stem}.yaml"]
            rows = copy.exec_driver_sql(dataset["sql"]).mappings().all()
            assert len(rows) == len(own_unlike.rows(path.read_text("utf-8"))), path.name
            for column in dataset["columns"]:
                cells = [row[column["column_name"]] for row in rows]
                assert column["type"] != "TEXT" or not any(type(cell) in (int, float) for cell in cells), column


@pytest.mark.parametrize(
    ("url", "schema", "address", "table"),
    [
        ("mariadb+pymysql://me@db/shop", "my results", "mysql://me@db/shop", "`my results`.impact_runs"),
        (
            "snowflake://me@account/shop?role=bi&token=x",
            "impact",
            "snowflake://me@account/shop?role=bi",
            "impact.impact_runs",
        ),
        (
            "bigquery://my-shop?credentials_base64=x",
            "my-shop.impact",
            "bigquery://my-shop",
            "`my-shop`.impact.impact_runs",
        ),
    ],
)
def test_other_warehouses_get_supersets_driver_and_full_names(tmp_path, url, schema, address, table):
    (tmp_path / "a.zip").write_bytes(bundle(url, schema))
    files = unpacked(tmp_path / "a.zip")
    assert files["databases/results.yaml"]["sqlalchemy_uri"] == address
    assert files["datasets/results/runs.yaml"]["sql"].endswith(f"FROM {table}")
