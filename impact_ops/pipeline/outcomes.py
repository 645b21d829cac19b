"""How a run went, and where each campaign stands."""

from dataclasses import dataclass
from typing import Any, Literal

from impact_ops.alerts.outbox import delivery_summary
from impact_ops.config import Project
from impact_ops.warehouse.connections import Connect
from impact_ops.warehouse.store import jobs
from impact_ops.warehouse.store.database import Store, open_store
from impact_ops.warehouse.store.results import read_latest
from impact_ops.warehouse.times import time_text


@dataclass(frozen=True)
class Outcome:
    """The last attempt at one campaign and `as_of`."""

    campaign_id: str
    as_of: str
    status: Literal["ok", "not_started", "invalid_data", "error"]
    message: str | None
    fitted: bool  # False also where the stored estimate was still up to date

    @property
    def failed(self) -> bool:
        return self.status in ("invalid_data", "error")


@dataclass(frozen=True)
class RunReport:
    """The outcomes of a run and of its alerts.

    `dataclasses.asdict` makes it JSON. An alert that could not be delivered waits, and does not fail the run.
    """

    run_id: str
    outcomes: tuple[Outcome, ...]
    delivered: int = 0
    delivery_problems: tuple[str, ...] = ()

    @property
    def failed(self) -> tuple[Outcome, ...]:
        return tuple(outcome for outcome in self.outcomes if outcome.failed)


def run_report(project: Project, run_id: str, *, connect: Connect | None = None) -> RunReport:
    """Returns the report of a run, from any process. It has no outcomes if the run was never planned."""
    store = open_store(project, connect)
    with store.reading() as connection:
        delivered, problems = delivery_summary(connection, run_id, project.alerts)
    return RunReport(run_id, read_outcomes(store, run_id), delivered, problems)


def read_outcomes(store: Store, run_id: str, campaign_id: str | None = None) -> tuple[Outcome, ...]:
    with store.reading() as connection:
        attempts = jobs.last_attempts(connection, run_id, campaign_id)
    return tuple(
        Outcome(row.campaign_id, time_text(row.as_of), row.status, row.message, row.fitted) for row in attempts
    )


def latest(project: Project, *, connect: Connect | None = None) -> list[dict[str, Any]]:
    """Returns the rows of impact_latest, by campaign: `status`, `message` and the columns of impact_estimates.

    Times are ISO text. The estimate's columns are None for a campaign that has none yet.
    """
    store = open_store(project, connect)
    with store.reading() as connection:
        return read_latest(connection, store.schema)
