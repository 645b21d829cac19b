"""One operator for each step of the pipeline. XCom carries the run's id and campaigns' ids, and nothing else."""

import hashlib
import socket
from collections.abc import Sequence
from functools import partial
from typing import Any

from airflow.sdk import Context, conf
from airflow.sdk.exceptions import AirflowFailException, AirflowSkipException

from impact_ops.airflow import batches, journal, lineage
from impact_ops.airflow.hooks import connect
from impact_ops.airflow.project_operator import ProjectOperator, failure_text
from impact_ops.config import Project
from impact_ops.errors import InputError

LABEL_TEMPLATE = "{{ impact_label }}"  # a variable's value is not rendered again, so an id stays text
_SQLITE_HOST = "sqlite_host"  # the XCom in which `plan` says where it wrote jobs to a SQLite file


class Plan(ProjectOperator):
    """Starts a run of the given campaigns, or of all."""

    template_fields = ("as_of",)
    reports_outage = True

    def __init__(self, *, campaigns: Sequence[str] | None = None, as_of: Any = None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.campaigns = campaigns
        self.as_of = as_of

    def work(self, project: Project, context: Context) -> str:
        journal.record("plan")
        run = context["dag_run"]
        # The same on every try, so that a retry replaces the half-planned run and does not abandon it.
        key = repr((self.dag_id, self.task_id, run.run_id, run.run_after.timestamp()))
        run_id = hashlib.sha256(key.encode()).hexdigest()[:32]
        # run_after is the one time that scheduled, backfilled, manual and asset-triggered runs all have.
        self.start(project, context["params"], now=run.run_after, run_id=run_id, connect=connect)
        if _sqlite_jobs(project, run_id):
            context["ti"].xcom_push(_SQLITE_HOST, socket.gethostname())
        journal.record("planned", run_id)
        return run_id

    def start(self, project: Project, params: dict[str, Any], **run: Any) -> None:
        from impact_ops.pipeline import plan

        plan(project, as_of=self.as_of, campaigns=self.campaigns, **run)


class PlanFromParams(Plan):
    """Takes the date and the campaigns from the DAG run's parameters, which pass through no template."""

    def start(self, project: Project, params: dict[str, Any], **run: Any) -> None:
        from impact_ops.pipeline import plan

        plan(project, as_of=params["as_of"], campaigns=params["campaigns"], **run)


class PlanHistory(Plan):
    """Starts a run of one campaign as of each day of a range."""

    reports_outage = False

    def start(self, project: Project, params: dict[str, Any], **run: Any) -> None:
        from impact_ops.pipeline import plan_history

        plan_history(project, params["campaign"], params["first"], params["last"], **run)


class _Step(ProjectOperator):
    """A task after `plan`. Most run even if the task before failed, so each checks that a run was planned."""

    def __init__(self, *, plan_task: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.plan_task = plan_task

    def planned_run(self, project: Project, context: Context) -> str:
        """Returns the run's id. It refuses a SQLite file that is not the one that `plan` wrote to."""
        run_id = context["ti"].xcom_pull(task_ids=self.plan_task, map_indexes=-1)
        if not run_id:
            raise AirflowSkipException("No run was planned.")
        if _sqlite_jobs(project, run_id) == 0 and (
            host := context["ti"].xcom_pull(task_ids=self.plan_task, key=_SQLITE_HOST, map_indexes=-1)
        ):
            raise InputError(
                f"The run was planned in a SQLite file on {host}, and the file on {socket.gethostname()} does not "
                "know it. Workers on several machines need one results database: name a PostgreSQL one in "
                "results.database."
            )
        return run_id


class _Sharing(_Step):
    """Returns the batches that the next tasks are mapped over."""

    def __init__(self, *, max_fit_tasks: int | None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.max_fit_tasks = max_fit_tasks

    @property
    def most_mapped(self) -> int:
        return conf.getint("core", "max_map_length", fallback=1024)


class _Batch(_Step):
    """Works on some of the run's campaigns."""

    def __init__(self, *, batch: list[str], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.batch = batch

    def execute(self, context: Context) -> None:
        context["impact_label"] = batches.label(self.batch)  # type: ignore[typeddict-unknown-key]
        super().execute(context)


class Split(_Sharing):
    """Shares the campaigns out by source, and a large source's among several batches."""

    def work(self, project: Project, context: Context) -> list[list[str]]:
        from impact_ops.pipeline.pull import split

        run_id = self.planned_run(project, context)
        workers = self.max_fit_tasks or batches.DEFAULT_FIT_TASKS
        return split(project, run_id, workers, self.most_mapped, connect=connect)


class Pull(_Batch):
    """Reads the source, and stages each campaign's rows."""

    def work(self, project: Project, context: Context) -> None:
        from impact_ops.pipeline import pull

        journal.record("pull")
        pull(project, self.planned_run(project, context), campaigns=self.batch, connect=connect)


class Validate(_Batch):
    """Checks a whole batch in one task, as Great Expectations is slow to import."""

    def work(self, project: Project, context: Context) -> None:
        from impact_ops.pipeline import validate

        run_id = self.planned_run(project, context)
        journal.record("validate")
        validate(project, run_id, campaigns=self.batch, connect=connect)


class Collect(_Sharing):
    """Shares out the campaigns that passed their checks and have changed."""

    def work(self, project: Project, context: Context) -> list[list[str]]:
        from impact_ops.pipeline.batching import for_fitting
        from impact_ops.pipeline.validate import slow_fits, validated

        run_id = self.planned_run(project, context)
        waiting = validated(project, run_id, connect=connect)
        count = self.max_fit_tasks or batches.default_fit_tasks(
            len(waiting), slow_fits(project, run_id, connect=connect)
        )
        return for_fitting(waiting, min(count, self.most_mapped))


class Fit(_Batch):
    """Fits and publishes a batch. A crash stops no other campaign, and a retry takes up only what crashed."""

    def work(self, project: Project, context: Context) -> None:
        from impact_ops.pipeline.fit import fit_batch

        run_id, announce = self.planned_run(project, context), partial(journal.record, "fit")
        outcomes = fit_batch(project, run_id, self.batch, connect=connect, announce=announce)
        refusals = [f"{one.campaign_id}: {one.message}" for one in outcomes if one.failed]
        if refusals:
            raise AirflowFailException("\n".join(refusals))


class Notify(_Step):
    """Closes the run, delivers its alerts, and updates the copy and the outlet assets."""

    reports_outage = True

    def get_openlineage_facets_on_complete(self, task_instance: Any) -> Any:
        return lineage.of_project(self.config)

    def work(self, project: Project, context: Context) -> None:
        from impact_ops.pipeline import notify

        run_id = self.planned_run(project, context)
        journal.record("notify")
        report = notify(project, run_id, connect=connect)
        self.log_report(report)
        fitted = sum(outcome.fitted for outcome in report.outcomes)
        figures: dict[str, Any] = {"run_id": run_id, "fitted": fitted, "failed": len(report.failed)}
        for asset in self.outlets:
            context["outlet_events"][asset].extra = figures | ({"copy_is_behind": True} if report.copy_problem else {})


class Conclude(_Step):
    """Fails the DAG run if a campaign failed. It stands apart from `notify`, whose outlets must fire regardless."""

    def work(self, project: Project, context: Context) -> None:
        from impact_ops.pipeline import run_report

        report = run_report(project, self.planned_run(project, context), connect=connect)
        if not report.succeeded:
            raise AirflowFailException(failure_text(report))


def _sqlite_jobs(project: Project, run_id: str) -> int | None:
    """Returns how many jobs the run has, or None if the results database is not a SQLite file."""
    from impact_ops.warehouse.store import job_queries
    from impact_ops.warehouse.store.database import open_store

    store = open_store(project, connect)
    if store.engine.dialect.name != "sqlite":
        return None
    with store.reading() as connection:
        return job_queries.count(connection, run_id)
