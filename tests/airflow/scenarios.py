"""Runs DAGs for real and writes down what became of their tasks. One process serves all, as Airflow starts slowly."""

import json
import sys
from pathlib import Path

from airflow.providers.standard.operators.empty import EmptyOperator
from airflow.sdk import DAG

from impact_ops.airflow import ImpactOperator, history_dag, impact_tasks, monitoring_dag
from impact_ops.airflow.hooks import connect

ROOT = Path(__file__).parent


def config(name):
    return ROOT / name / "impact.yml"


mixed = monitoring_dag(config("mixed"), dag_id="mixed", max_fit_tasks=2, default_args={"retries": 1})
empty = monitoring_dag(config("empty"), dag_id="empty")
history = history_dag(config("history"), dag_id="history")
# Each task's results database is gone when it ends, as if the next ran on a machine with a file of its own.
elsewhere = monitoring_dag(
    config("elsewhere"),
    dag_id="elsewhere",
    default_args={"post_execute": lambda *_: [file.unlink() for file in ROOT.glob("elsewhere/results.db*")]},
)
with DAG("own", default_args={"retries": 1}) as own:
    day = "2025-03-{{ 5 + 5 }}"
    loaded = EmptyOperator(task_id="loaded")
    loaded >> impact_tasks(config("own"), campaigns=["{{ 7 * 7 }}"], as_of=day)
    loaded >> ImpactOperator(task_id="one", config=config("own"), campaigns=["{{ 6 * 6 }}"], as_of=day)
    loaded >> ImpactOperator(task_id="refused", config=config("own"), campaigns=["refused"])


def outcome(dag, **params):
    run = dag.test(logical_date=None, run_conf=params)
    tasks = {
        task.task_id + (f"[{task.rendered_map_index}]" if task.map_index >= 0 else ""): [task.state, task.try_number]
        for task in run.get_task_instances()
    }
    return {"state": run.state, "tasks": tasks}


if __name__ == "__main__":
    outcomes = {
        "mixed": outcome(mixed),
        "empty": outcome(empty),
        "wrong": outcome(empty, campaigns=["absent"]),
        "history": outcome(history, campaign="up", first="2025-03-14"),
        "own": outcome(own),
        "elsewhere": outcome(elsewhere),
        "postgres": dict(connect("postgres").query),
    }
    Path(sys.argv[1]).write_text(json.dumps(outcomes))
