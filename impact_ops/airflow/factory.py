"""Wires the steps together: plan -> split -> pull -> validate -> collect -> fit -> notify -> conclude."""

import datetime as dt
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from airflow.sdk import DAG, Asset, Param, TaskGroup

from impact_ops.airflow import tasks
from impact_ops.airflow.batches import fit_task_limit
from impact_ops.config import Assets, load_project

_RESULTS_ASSET = "impact_results"
# More retries and a longer timeout outlast more outages, and delay the alert about a real failure.
_TASK_DEFAULTS = {"retries": 2, "execution_timeout": dt.timedelta(hours=2)}
_DAG_DEFAULTS = {
    "start_date": dt.datetime(2000, 1, 1, tzinfo=dt.UTC),  # early, so that any backfill is allowed
    "catchup": False,
    "max_active_runs": 1,
    "dagrun_timeout": dt.timedelta(hours=20),  # a stuck run must not hold back tomorrow's
    "tags": ["impact-ops"],
}


def monitoring_dag(
    config: str | Path,
    *,
    dag_id: str = "impact_monitoring",
    outlets: Sequence[str | Asset] = (_RESULTS_ASSET,),
    max_fit_tasks: int | None = None,
    **dag_arguments: Any,
) -> DAG:
    """Returns the DAG that estimates every campaign on the project's schedule. Other arguments go to Airflow's DAG."""
    schedule = load_project(config).schedule
    arguments = {
        "schedule": _assets(schedule.assets) if isinstance(schedule, Assets) else schedule,
        "description": "Estimates what each campaign caused, publishes the results and sends the alerts.",
        "params": {
            "as_of": _optional("string", "The last period to include, as 2026-03-02. Empty: the last complete one."),
            "campaigns": _optional("array", "Campaign ids, one a line. Empty: all.", items={"type": "string"}),
        },
    }
    with _dag(dag_id, arguments | dag_arguments) as dag:
        _add_downstream_tasks(tasks.PlanFromParams(task_id="plan", config=config), outlets, max_fit_tasks)
    return dag


def history_dag(config: str | Path, *, dag_id: str = "impact_history", **dag_arguments: Any) -> DAG:
    """Returns the DAG, triggered by hand, that fills in one campaign's past estimates and alerts nobody."""
    arguments = {
        "schedule": None,
        "description": "Estimates one campaign as of each day of a range.",
        "params": {
            "campaign": Param(type="string", minLength=1, description="The campaign's id."),
            "first": _optional("string", "The first as_of, as 2026-03-02. Empty: the campaign's start."),
            "last": _optional("string", "The last as_of. Empty: the campaign's end, or yesterday."),
        },
    }
    with _dag(dag_id, arguments | dag_arguments) as dag:
        _add_downstream_tasks(tasks.PlanHistory(task_id="plan", config=config), (), 1)
    return dag


def impact_tasks(
    config: str | Path,
    *,
    group_id: str = "impact",
    campaigns: Sequence[str] | None = None,
    as_of: str | dt.date | None = None,
    outlets: Sequence[str | Asset] = (),
    max_fit_tasks: int | None = None,
    **group_arguments: Any,
) -> TaskGroup:
    """Returns the monitoring DAG's tasks as a group of the current DAG. `as_of` is templated; `campaigns` is not."""
    with TaskGroup(group_id, **group_arguments) as group:
        plan = tasks.Plan(task_id="plan", config=config, campaigns=campaigns, as_of=as_of)
        _add_downstream_tasks(plan, outlets, max_fit_tasks)
    return group


def _dag(dag_id: str, arguments: dict[str, Any]) -> DAG:
    default_args = _TASK_DEFAULTS | arguments.get("default_args", {})
    return DAG(dag_id, **{**_DAG_DEFAULTS, **arguments, "default_args": default_args})


def _add_downstream_tasks(plan: tasks.Plan, outlets: Sequence[str | Asset], max_fit_tasks: int | None) -> None:
    shared: dict[str, Any] = {"config": plan.config, "plan_task": plan.task_id}
    # all_done: a source or a fit that failed holds up no other campaign.
    all_done = shared | {"trigger_rule": "all_done"}
    label, limit = tasks.LABEL_TEMPLATE, fit_task_limit(max_fit_tasks)
    split = tasks.Split(task_id="split", max_fit_tasks=limit, **shared)
    pull = tasks.Pull.partial(task_id="pull", map_index_template=label, **shared).expand(batch=split.output)
    validate = tasks.Validate.partial(task_id="validate", map_index_template=label, **all_done)
    collect = tasks.Collect(task_id="collect", max_fit_tasks=limit, **all_done)
    fit = tasks.Fit.partial(task_id="fit", map_index_template=label, **shared)
    notify = tasks.Notify(task_id="notify", outlets=_assets(outlets), **all_done)
    conclude = tasks.Conclude(task_id="conclude", **shared)
    plan >> split
    pull >> validate.expand(batch=split.output) >> collect
    fit.expand(batch=collect.output) >> notify >> conclude
    plan >> conclude  # without this edge, a failed plan would leave only skipped tasks, and a green run


def _assets(names: Sequence[str | Asset]) -> list[Asset]:
    return [Asset(name) if isinstance(name, str) else name for name in names]


def _optional(kind: str, description: str, **schema: Any) -> Param:
    return Param(None, type=["null", kind], description=description, **schema)
