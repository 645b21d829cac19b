"""The outcomes of the real DAG runs in scenarios.py. None of them has a logical date."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

from impact_ops.airflow.local.home import PYTHON, Home
from impact_ops.config import load_project
from impact_ops.pipeline import latest
from tests.cli.workspace import SOURCE, Workspace, campaign

pytestmark = pytest.mark.xdist_group("runs")

REFUSE_ONE_WRITE = """
CREATE TRIGGER refuse BEFORE INSERT ON impact_estimates WHEN NEW.campaign_id = 'crashes'
BEGIN SELECT RAISE(ABORT, 'disk on fire'); END
"""


@pytest.fixture(scope="module")
def spaces(tmp_path_factory):
    root = tmp_path_factory.mktemp("runs")
    spaces = {name: Workspace(root / name) for name in ("mixed", "empty", "history", "own", "elsewhere")}
    for space in spaces.values():
        space.folder.mkdir()
    spaces["mixed"].write(
        campaign("crashes"),
        campaign("alone", "b"),
        campaign("neighbour", "c"),
        campaign("refused", source="absent"),
        sources={"sales": SOURCE, "absent": SOURCE | {"table": "absent"}},
    )
    latest(load_project(spaces["mixed"].config))  # makes the result tables
    spaces["mixed"].query(REFUSE_ONE_WRITE)
    spaces["empty"].write()
    spaces["history"].write(campaign("up"))
    spaces["elsewhere"].write(campaign("up"), results={"database": "sqlite:///results.db"})
    spaces["own"].write(
        campaign("{{ 7 * 7 }}"), campaign("{{ 6 * 6 }}", "b"), campaign("refused", "zz"), warehouse={"conn_id": "shop"}
    )
    return spaces


@pytest.fixture(scope="module")
def runs(spaces):
    root = spaces["own"].folder.parent
    script = shutil.copy(Path(__file__).with_name("scenarios.py"), root)
    home = Home(spaces["own"].config)
    home.prepare()
    environment = home.environment(core__dags_folder=root, core__default_task_retry_delay=0)
    environment["AIRFLOW_CONN_SHOP"] = json.dumps(
        {"conn_type": "generic", "host": "warehouse.db", "extra": {"sqlalchemy_scheme": "sqlite"}}
    )
    environment["AIRFLOW_CONN_POSTGRES"] = "postgres://me@127.0.0.1/shop?sslmode=require&search_path=sales&cursor=dict"
    child = subprocess.run(
        [*PYTHON, script, root / "runs.json"], env=environment, capture_output=True, text=True, timeout=600
    )
    assert child.returncode == 0, child.stdout[-3000:] + child.stderr[-3000:]
    return json.loads((root / "runs.json").read_text())


def test_the_run_fails_after_the_other_campaigns_are_published(runs, spaces):
    assert runs["mixed"]["state"] == "failed"
    assert dict(spaces["mixed"].query("SELECT campaign_id, status FROM impact_latest")) == {
        "crashes": "error",
        "alone": "ok",
        "neighbour": "ok",
        "refused": "invalid_data",
    }


def test_only_the_crash_is_retried(runs, spaces):
    assert runs["mixed"]["tasks"] == {
        "plan": ["success", 1],
        "split": ["success", 1],
        "pull[crashes and 2 more]": ["success", 1],
        "pull[refused]": ["success", 1],
        "validate[crashes and 2 more]": ["success", 1],
        "validate[refused]": ["success", 1],
        "collect": ["success", 1],
        "fit[crashes and 1 more]": ["failed", 2],
        "fit[alone]": ["success", 1],
        "notify": ["success", 1],
        "conclude": ["failed", 1],
    }
    assert spaces["mixed"].query("SELECT count(*) FROM impact_runs WHERE campaign_id = 'neighbour'") == [(1,)]


def test_a_run_without_campaigns_succeeds(runs):
    assert runs["empty"]["state"] == "success"
    assert runs["empty"]["tasks"]["conclude"] == ["success", 1]


def test_a_wrong_parameter_fails_the_run_at_once_and_updates_no_asset(runs):
    assert runs["wrong"]["state"] == "failed"
    assert runs["wrong"]["tasks"]["plan"] == ["failed", 1]
    assert runs["wrong"]["tasks"]["notify"][0] == "skipped"


def test_the_history_dag_fills_in_each_day_and_alerts_nobody(runs, spaces):
    assert runs["history"]["state"] == "success"
    days = spaces["history"].query("SELECT date(as_of) FROM impact_estimates ORDER BY 1")
    assert days == [("2025-03-14",), ("2025-03-15",), ("2025-03-16",)]
    assert spaces["history"].query("SELECT count(*) FROM impact_alerts") == [(0,)]


def test_in_a_users_dag_dates_are_templates_and_names_are_not(runs, spaces):
    assert runs["own"]["tasks"]["impact.fit[{{ 7 * 7 }}]"] == ["success", 1]
    assert runs["own"]["tasks"]["one"] == ["success", 1]
    assert runs["own"]["tasks"]["refused"] == ["failed", 1]
    published = spaces["own"].query("SELECT campaign_id, date(as_of), verdict FROM impact_estimates ORDER BY 1")
    assert published == [("{{ 6 * 6 }}", "2025-03-10", "drop"), ("{{ 7 * 7 }}", "2025-03-10", "lift")]


def test_workers_that_do_not_share_a_sqlite_file_fail_the_run_at_once(runs):
    assert runs["elsewhere"]["state"] == "failed"
    assert runs["elsewhere"]["tasks"]["split"] == ["failed", 1]


def test_a_postgres_connection_keeps_its_tls_and_its_schema(runs):
    assert runs["postgres"] == {"sslmode": "require", "options": "-c search_path=sales"}
