"""A whole analysis as one task of a user's own DAG."""

import datetime as dt
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from airflow.sdk import Context
from airflow.sdk.exceptions import AirflowFailException

from impact_ops.airflow import lineage
from impact_ops.airflow.hooks import connect
from impact_ops.airflow.project_operator import ProjectOperator, failure_text
from impact_ops.config import Project


class ImpactOperator(ProjectOperator):
    """Pulls, validates, fits, publishes and alerts, and returns the run's id in impact_runs.

    config: the project file.
    campaigns: ids; all campaigns if left out. They are never rendered as templates.
    as_of: the last period to include (templated); the last complete one if left out.

    The task fails if a campaign does, after the others are published. Refused data is not retried.
    """

    template_fields = ("as_of",)

    def __init__(
        self,
        *,
        config: str | Path,
        campaigns: Sequence[str] | None = None,
        as_of: str | dt.date | None = None,
        **kwargs: Any,
    ) -> None:
        super().__init__(config=config, **kwargs)
        self.campaigns = campaigns
        self.as_of = as_of

    def get_openlineage_facets_on_complete(self, task_instance: Any) -> Any:
        return lineage.of_project(self.config)

    def work(self, project: Project, context: Context) -> str:
        from impact_ops import pipeline

        now = context["dag_run"].run_after
        report = pipeline.run(
            project,
            as_of=self.as_of,
            campaigns=self.campaigns,
            now=now,
            connect=connect,
            will_retry=self.will_retry(context),
        )
        self.log_report(report)
        if any(outcome.status == "error" for outcome in report.failed):
            raise pipeline.StepError(failure_text(report))
        if not report.succeeded:
            raise AirflowFailException(failure_text(report))
        return report.run_id
