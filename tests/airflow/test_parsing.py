"""What a DAG processor sees. Airflow is imported only in a child process, with a home of its own."""

import json
import subprocess

import pytest

from impact_ops.airflow.local.home import PYTHON, Home, shipped_dags
from tests.cli.workspace import Workspace, campaign

PARSE = """
import json, runpy, sys

opened = []
sys.addaudithook(lambda event, _: event in ("socket.connect", "sqlite3.connect") and opened.append(event))
monitoring, history = (runpy.run_path(f"{sys.argv[1]}/impact_{name}.py")["dag"] for name in ("monitoring", "history"))
print(json.dumps({
    "opened": opened,
    "modules": list(sys.modules),
    "triggers": [asset.name for asset in monitoring.schedule],
    "outlets": {task.task_id: [asset.name for asset in task.outlets] for task in monitoring.tasks if task.outlets},
    "history_schedule": history.schedule,
    "active_runs": [monitoring.max_active_runs, history.max_active_runs],
    "guarded": [bool(task.retries and task.execution_timeout) for task in monitoring.tasks + history.tasks],
}))
"""

pytestmark = pytest.mark.xdist_group("parsing")


@pytest.fixture(scope="module")
def parsed(tmp_path_factory):
    workspace = Workspace(tmp_path_factory.mktemp("parsing"))
    workspace.write(campaign("up"), schedule={"assets": ["daily_sales"]}, warehouse="${NOT_SET_WHILE_PARSING}")
    command = [*PYTHON, "-c", PARSE, shipped_dags()]
    child = subprocess.run(command, env=Home(workspace.config).environment(), capture_output=True, text=True)
    assert child.returncode == 0, child.stderr
    return json.loads(child.stdout.splitlines()[-1])


def test_parsing_is_light_and_opens_no_connection(parsed):
    assert not {"numba", "pandas", "great_expectations"} & set(parsed["modules"])
    assert parsed["opened"] == []


def test_assets_start_a_run_and_follow_from_it(parsed):
    assert parsed["triggers"] == ["daily_sales"]
    assert parsed["outlets"] == {"notify": ["impact_results"]}
    assert parsed["history_schedule"] is None


def test_one_active_run_with_retries_and_time_outs(parsed):
    assert parsed["active_runs"] == [1, 1]
    assert parsed["guarded"] == [True] * 16
