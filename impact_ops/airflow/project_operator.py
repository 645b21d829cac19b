"""What all the operators share: reading the project file at run time, and telling Airflow what to retry."""

import traceback
from abc import abstractmethod
from pathlib import Path
from typing import TYPE_CHECKING, Any

from airflow.sdk import BaseOperator, Context
from airflow.sdk.exceptions import AirflowException, AirflowFailException

from impact_ops.airflow import journal
from impact_ops.config import Project, load_project
from impact_ops.errors import InputError, listing

if TYPE_CHECKING:
    from impact_ops.pipeline import RunReport


class ProjectOperator(BaseOperator):
    """Works on a project file. Subclasses import the pipeline inside `work`, which keeps DAG parsing light."""

    ui_color = "#d9ecf2"

    def __init__(self, *, config: str | Path, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.config = str(config)

    @abstractmethod
    def work(self, project: Project, context: Context) -> Any:
        """Does the task's work and returns its XCom value. InputError fails it for good; any other error is retried."""

    def execute(self, context: Context) -> Any:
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
        # It is raised outside `except` so that it has no chained cause, which might put a password in Airflow's log.
        raise failure

    def log_report(self, report: "RunReport") -> None:
        for outcome in report.failed:
            self.log.error("%s as of %s: %s. %s", outcome.campaign_id, outcome.as_of, outcome.status, outcome.message)
        for problem in report.delivery_problems:
            self.log.warning("An alert waits for the next run. %s", problem)
        self.log.info(
            "%d analyses, %d failed; %d alerts delivered", len(report.outcomes), len(report.failed), report.delivered
        )


def failure_text(report: "RunReport") -> str:
    names = listing(dict.fromkeys(outcome.campaign_id for outcome in report.failed))
    return f"These campaigns failed or were refused: {names}. Any others are published. See impact_runs for why."
