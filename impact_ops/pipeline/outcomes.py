"""How a run went, and where each campaign stands."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import sqlalchemy as sa

from impact_ops.alerts.outbox import delivery_summary
from impact_ops.config import Project
from impact_ops.warehouse.connections import Connect, has_copy
from impact_ops.warehouse.sources.campaigns_table import TABLE_ID
from impact_ops.warehouse.store import copy_state, job_queries, jobs, tables
from impact_ops.warehouse.store.database import Store, open_store
from impact_ops.warehouse.store.results import read_latest
from impact_ops.warehouse.times import time_text, utc_now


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
    copy_problem: str | None = None  # why the copy in `results.publish_to` is behind
    copy_is_overdue: bool = False  # that has lasted, or no retry can mend it
    heartbeat_problem: str | None = None  # known only to the report that `notify` returns
    tolerated: tuple[str, ...] = ()  # campaigns with wrong settings, under `on_bad_settings: warn`

    @property
    def succeeded(self) -> bool:
        return not self.copy_is_overdue and {outcome.campaign_id for outcome in self.failed}.issubset(self.tolerated)

    @property
    def failed(self) -> tuple[Outcome, ...]:
        return tuple(outcome for outcome in self.outcomes if outcome.failed)


def run_report(project: Project, run_id: str, *, connect: Connect | None = None) -> RunReport:
    """Returns the report of a run, from any process. It has no outcomes if the run was never planned."""
    store = open_store(project, connect)
    with store.reading() as connection:
        delivered, problems = delivery_summary(connection, run_id, project.alerts)
        copy = copy_state.read(connection)
        tolerated = job_queries.misconfigured(connection, run_id) if project.on_bad_settings == "warn" else []
    # The table's own failure is recorded like a campaign without settings.
    tolerated = [name for name in tolerated if name != TABLE_ID]
    report = RunReport(run_id, read_outcomes(store, run_id), delivered, problems, tolerated=tuple(tolerated))
    if copy and copy.failures and has_copy(project, connect):
        return replace(report, copy_problem=f"{copy.last_error}.", copy_is_overdue=copy.alerted)
    return report


def read_outcomes(store: Store, run_id: str, campaigns: Sequence[str] | None = None) -> tuple[Outcome, ...]:
    with store.reading() as connection:
        attempts = jobs.last_attempts(connection, run_id, campaigns)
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


def staleness(project: Project, *, connect: Connect | None = None) -> tuple[dict[str, str], str | None]:
    """Returns, by id, since when each campaign of impact_stale is overdue; and why the copy is behind, if it is."""
    campaigns = tables.campaigns.c
    query = sa.select(campaigns.campaign_id, campaigns.stale_after).where(campaigns.state == "active")
    with open_store(project, connect).reading() as connection:
        rows = connection.execute(query.where(campaigns.stale_after < utc_now())).all()
        copy = copy_state.read(connection)
    problem = f"{copy.last_error}." if copy and copy.failures and has_copy(project, connect) else None
    return {name: time_text(since) for name, since in rows}, problem
