"""What all the operators share: reading the project file at run time, and telling Airflow what to retry."""

import traceback
from abc import abstractmethod
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Any

from airflow.sdk import BaseOperator, Context
from airflow.sdk.exceptions import AirflowException, AirflowFailException

from impact_ops.airflow import journal
from impact_ops.airflow.task_exit import keep_output_open
from impact_ops.config import Project, load_project
from impact_ops.errors import InputError, listing

if TYPE_CHECKING:
    from impact_ops.pipeline import RunReport


class ProjectOperator(BaseOperator):
    """Works on a project file. Subclasses import the pipeline inside `work`, which keeps DAG parsing light."""

    ui_color = "#d9ecf2"
    reports_outage = False  # whether its last try tells the destinations that the results database is down

    def __init__(self, *, config: str | Path, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.config = str(config)

    @abstractmethod
    def work(self, project: Project, context: Context) -> Any:
        """Does the task's work and returns its XCom value. InputError fails it for good; any other error is retried."""

    def execute(self, context: Context) -> Any:
        keep_output_open()
        project = Project()
        failure: Exception
        try:
            project = load_project(self.config)
            return self.work(project, context)
        except AirflowException:
            raise
        except InputError as error:
            failure = AirflowFailException(project.redact(str(error)))
            journal.record("refused", str(failure))
        except Exception as error:
            self.log.error("%s", project.redact(traceback.format_exc()))
            failure = RuntimeError(project.redact(f"{type(error).__name__}: {error}"))
            journal.record("crashed", str(failure))
            if self.reports_outage and not self.will_retry(context):
                _report_if_outage(project, error)
        # It is raised outside `except` so that it has no chained cause, which might put a password in Airflow's log.
        raise failure

    def will_retry(self, context: Context) -> bool:
        return context["ti"].try_number <= (context["ti"].max_tries or 0)

    def log_report(self, report: "RunReport") -> None:
        """Writes how the run went to the task's log, and its figures to Airflow's metrics."""
        from airflow.sdk.observability.stats import Stats

        statuses = Counter(outcome.status for outcome in report.outcomes)
        figures = {
            **{status: statuses[status] for status in ("ok", "not_started", "invalid_data", "error")},
            "fitted": sum(outcome.fitted for outcome in report.outcomes),
            "alerts_delivered": report.delivered,
            "destinations_failing": len(report.delivery_problems),
            "copy_is_behind": int(bool(report.copy_problem)),
        }
        for name, value in figures.items():
            Stats.gauge(f"impact_ops.{self.dag_id}.{name}", value)
        if report.copy_problem:
            self.log.warning("The copy in results.publish_to waits for the next run. %s", report.copy_problem)
        if report.heartbeat_problem:
            self.log.warning("%s", report.heartbeat_problem)
        for outcome in report.failed:
            self.log.error("%s as of %s: %s. %s", outcome.campaign_id, outcome.as_of, outcome.status, outcome.message)
        for problem in report.delivery_problems:
            self.log.warning("An alert waits for the next run. %s", problem)
        self.log.info(
            "%d analyses, %d failed; %d alerts delivered", len(report.outcomes), len(report.failed), report.delivered
        )


def _report_if_outage(project: Project, error: Exception) -> None:
    from impact_ops.pipeline.direct import report_outage
    from impact_ops.warehouse.store.database import StoreError

    if isinstance(error, StoreError):
        report_outage(project, error)


def failure_text(report: "RunReport") -> str:
    if not report.failed:
        return f"The results are stored, but could not be copied to results.publish_to. {report.copy_problem}"
    names = listing(dict.fromkeys(outcome.campaign_id for outcome in report.failed))
    return f"These campaigns failed or were refused: {names}. Any others are published. See impact_runs for why."
