"""One morning on PostgreSQL, Redis and two Celery workers. It is slow to start, so all the tests share it."""

import json
import shutil
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import psutil
import pytest
import sqlalchemy as sa
import yaml

from docker.local import WORKERS, Cluster, missing_program, running_cluster
from impact_ops import pipeline
from impact_ops.airflow.local.home import shipped_dags
from impact_ops.airflow.local.stack import free_ports
from impact_ops.config import load_project
from tests import experiment
from tests.cli.workspace import SOURCE, campaign, wide_sales
from tests.servers import absent

pytestmark = pytest.mark.xdist_group("cluster")

ODD_NAME = "{{ 7 * 7 }}'; %s <b>"
WRONG_PASSWORD, WEBHOOK_TOKEN = "n0tTheRightOne", "T0kenOfTheWebhook123456"
NUMBERS = {
    "impact_estimates": "SELECT campaign_id, verdict, counterfactual, cumulative_effect, cumulative_effect_lower, "
    "cumulative_effect_upper, relative_effect, roas, p_value, input_hash FROM impact_estimates",
    "impact_points": "SELECT campaign_id, counterfactual, effect_lower, effect_upper, signal FROM impact_points",
}


@dataclass
class Morning:
    cluster: Cluster
    direct: dict  # NUMBERS on SQLite, without Airflow
    celery: dict
    runs: dict  # by DAG
    tasks: list  # of impact_monitoring
    asset_events: list
    backfill: dict  # what the tables hold before and after it
    checks: dict
    listening: set
    processes: list
    dumps: str  # of both databases


def write_project(folder):
    """Returns the files to load, by table."""
    shutil.copytree(shipped_dags(), folder / "dags")
    shutil.copy(Path(__file__).with_name("cluster_dags.py"), folder / "dags")
    files = {"sales": folder / "sales.csv"}
    wide_sales().reset_index().melt("date", var_name="market", value_name="sales").to_csv(files["sales"], index=False)
    project = {
        "warehouse": "${IMPACT_DATABASE_URL}",
        "schedule": {"assets": ["daily_sales"]},
        "sources": {"sales": SOURCE},
        "campaigns": [campaign(ODD_NAME), campaign("down", "b"), campaign("flat", "c"), campaign("refused", "zz")],
        "alerts": [{"url": "${WEBHOOK_URL}"}],
    }
    project["sources"]["births"] = experiment.SOURCE
    project["campaigns"].append(experiment.campaign())
    files["births"] = folder / "births.csv"
    experiment.rows().to_csv(files["births"], index=False)
    (folder / "impact.yml").write_text(yaml.safe_dump(project))
    (folder / "locked_out.yml").write_text("warehouse: {conn_id: locked}")
    return files


def filled(folder, files, url):
    project = load_project(folder / "impact.yml").model_copy(update={"warehouse": url, "alerts": ()})
    for table, file in files.items():
        pipeline.load(project, file, table)
    return project


def read(url, sql):
    with sa.create_engine(url, poolclass=sa.NullPool).connect() as connection:
        return pd.read_sql(sql, connection)


def numbers(url):
    frames = {table: read(url, sql) for table, sql in NUMBERS.items()}
    return {table: frame.sort_values(list(frame), ignore_index=True) for table, frame in frames.items()}


def present(url):
    return {
        "estimates": read(url, "SELECT campaign_id, CAST(as_of AS date) FROM impact_estimates").to_numpy().tolist(),
        "latest": read(url, "SELECT campaign_id, as_of, cumulative_effect FROM impact_latest ORDER BY 1").to_csv(),
        "alerts": len(read(url, "SELECT 1 FROM impact_alerts")),
    }


def ended(stack, dag_id):
    def runs():
        return [run for run in stack.api(f"dags/{dag_id}/dagRuns")["dag_runs"] if run["end_date"]]

    stack.wait_until(runs, f"{dag_id} had not ended", 600)
    return runs()


def work(cluster, stack):
    url, seen = cluster.database_url, {}
    stack.wait_until(lambda: stack.api("dags")["total_entries"] == 5, "The DAGs were not parsed", 300)
    [loaded] = stack.api("assets?name_pattern=daily_sales")["assets"]
    stack.api("assets/events", {"asset_id": loaded["id"]})
    seen["runs"] = {name: ended(stack, name) for name in ("impact_monitoring", "refresh_dashboards")}
    seen["tasks"] = stack.api("dags/impact_monitoring/dagRuns/~/taskInstances")["task_instances"]
    seen["asset_events"] = stack.api("assets/events?source_dag_id=impact_monitoring")["asset_events"]
    seen["celery"], before = numbers(url), present(url)

    stack.api("backfills", {"dag_id": "daily", "from_date": "2025-03-11T00:00Z", "to_date": "2025-03-11T23:00Z"})
    seen["runs"] |= {"locked_out": [stack.run("locked_out", 600)], "daily": ended(stack, "daily")}
    seen["backfill"] = {"before": before, "after": present(url)}

    seen["checks"] = {
        name: cluster.output(name, "check", name.removesuffix("-2")) for name in ("api-server", "worker-2")
    }
    return seen


@pytest.fixture(scope="module")
def morning(tmp_path_factory):
    if problem := missing_program():
        absent(problem)
    root = tmp_path_factory.mktemp("cluster")
    folder, sqlite = root / "project", f"sqlite:///{root}/direct.db"
    files = write_project(folder)
    pipeline.run(filled(folder, files, sqlite))

    others = set(psutil.Process().children(recursive=True))
    unanswered = f"json://127.0.0.1:{free_ports(1)[0]}/{WEBHOOK_TOKEN}"
    with running_cluster(root / "stack", folder, WEBHOOK_URL=unanswered, IMPACT_OPS_MAX_FIT_TASKS="2") as cluster:
        port = cluster.environment["POSTGRES_PORT"]
        cluster.environment["AIRFLOW_CONN_LOCKED"] = f"postgres://impact:{WRONG_PASSWORD}@127.0.0.1:{port}/impact"
        filled(folder, files, cluster.database_url)
        with cluster.airflow() as stack:
            seen = work(cluster, stack)
            processes = list(set(psutil.Process().children(recursive=True)) - others)
            owned = {process.pid for process in processes}
            listening = {s.laddr.ip for s in psutil.net_connections() if s.status == "LISTEN" and s.pid in owned}
        dump = 'PGPASSWORD=$POSTGRES_PASSWORD pg_dumpall -h 127.0.0.1 -p "$POSTGRES_PORT" -U postgres --data-only'
        dumps = cluster.output("client", "bash", "-c", dump)
    return Morning(cluster, numbers(sqlite), listening=listening, processes=processes, dumps=dumps, **seen)


@pytest.mark.parametrize("table", NUMBERS)
def test_celery_on_postgresql_gives_the_numbers_of_a_direct_run_on_sqlite(morning, table):
    assert set(morning.celery[table]["campaign_id"]) >= {ODD_NAME, "down", "flat"}
    pd.testing.assert_frame_equal(morning.celery[table], morning.direct[table], check_exact=True)


def test_the_geo_experiment_is_among_them(morning):
    geo = morning.celery["impact_estimates"].set_index("campaign_id").loc["geo_test"]
    assert geo["verdict"] == "lift"
    assert geo["cumulative_effect_lower"] < experiment.true_effect() < geo["cumulative_effect_upper"]


def test_campaigns_share_tasks_and_the_refused_one_fails_alone(morning):
    states = sorted((task["task_id"], task["state"]) for task in morning.tasks)
    assert [step for step, state in states if state != "success"] == ["conclude"]
    assert states.count(("fit", "success")) == 2


def test_both_workers_work_each_in_its_own_folder(morning):
    for worker in WORKERS:
        assert list((morning.cluster.folder / worker).glob("logs/dag_id=impact_monitoring/*/task_id=fit"))


def test_a_name_stays_text_in_a_tasks_label(morning):
    assert f"{ODD_NAME} and 1 more" in {task["rendered_map_index"] for task in morning.tasks}


def test_an_asset_starts_the_run_and_its_outlet_starts_the_next(morning):
    [run], [next_run] = morning.runs["impact_monitoring"], morning.runs["refresh_dashboards"]
    assert (run["run_type"], run["logical_date"]) == ("asset_triggered", None)
    assert (next_run["run_type"], next_run["state"]) == ("asset_triggered", "success")
    [event] = morning.asset_events
    assert (event["extra"]["fitted"], event["extra"]["failed"]) == (len(morning.celery["impact_estimates"]), 1)


def test_a_backfill_adds_the_day_before_its_run_and_leaves_the_present_alone(morning):
    before, after = morning.backfill["before"], morning.backfill["after"]
    assert [run["run_type"] for run in morning.runs["daily"]] == ["backfill"]
    added = {(name, str(day)) for name, day in after["estimates"] if [name, day] not in before["estimates"]}
    assert added == {(name, "2025-03-10") for name in (ODD_NAME, "down", "flat")}
    assert (after["latest"], after["alerts"]) == (before["latest"], before["alerts"])


def test_no_secret_reaches_a_log_or_a_table_even_when_it_is_refused(morning):
    logs = "".join(path.read_text() for path in morning.cluster.folder.rglob("*.log"))
    assert morning.runs["locked_out"][0]["state"] == "failed"
    assert "password authentication failed" in logs and "An alert waits for the next run" in logs
    assert "COPY public.xcom" in morning.dumps and "COPY public.impact_alerts" in morning.dumps
    secrets = dict(line.split("=", 1) for line in (morning.cluster.folder / ".env").read_text().splitlines()[1:])
    secrets |= {"refused password": WRONG_PASSWORD, "webhook": WEBHOOK_TOKEN}
    assert [name for name, secret in secrets.items() if secret in logs or secret in morning.dumps] == []


def test_the_health_checks_pass(morning):
    assert json.loads(morning.checks["api-server"]) == {"status": "healthy"}
    assert "celery@worker-2: OK" in morning.checks["worker-2"]


def test_it_listens_on_loopback_and_leaves_no_process(morning):
    assert morning.listening == {"127.0.0.1"}
    assert len(morning.processes) > 7
    assert not [one for one in morning.processes if one.is_running() and one.status() != psutil.STATUS_ZOMBIE]
