"""Questions about a run that are answered without loading all its jobs."""

from collections.abc import Sequence
from typing import Any

import sqlalchemy as sa

from impact_ops.warehouse.store.jobs import Job, State
from impact_ops.warehouse.store.tables import jobs

_MISCONFIGURED = [{"check": "settings"}]  # what `checks` holds in a finished job whose own settings were refused


def count(connection: sa.Connection, run_id: str) -> int:
    """Returns the number of the run's jobs, without the one that may stand for `campaigns_table` and is removed."""
    query = sa.select(sa.func.count()).where(jobs.c.run_id == run_id, jobs.c.campaign_id != "campaigns_table")
    return connection.execute(query).scalar_one()


def sources(connection: sa.Connection, run_id: str, state: State) -> dict[str, str | None]:
    """Returns the source of each campaign with a job in `state`, in the order of the plan. None: it has no settings."""
    query = sa.select(jobs.c.campaign_id, jobs.c.settings["source"].as_string())
    rows = connection.execute(query.where(jobs.c.run_id == run_id, jobs.c.state == state).order_by(jobs.c.id))
    return {campaign_id: source for campaign_id, source in rows}


def models(connection: sa.Connection, run_id: str) -> Sequence[Any]:
    """Returns the method and the `model` block of each validated job, or None for one that is not set."""
    query = sa.select(jobs.c.settings["method"].as_string(), jobs.c.settings["model"])
    return connection.execute(query.where(jobs.c.run_id == run_id, jobs.c.state == "validated")).all()


def extract_sizes(connection: sa.Connection, run_id: str) -> dict[int, int]:
    """Returns the bytes of each pulled job's staged rows, by the job's id."""
    query = sa.select(jobs.c.id, sa.func.length(jobs.c.extract)).where(
        jobs.c.run_id == run_id, jobs.c.state == "pulled"
    )
    return {job_id: size for job_id, size in connection.execute(query)}


def extracts(connection: sa.Connection, work: Sequence[Job]) -> dict[int, bytes | None]:
    """Returns the jobs' staged rows, by id. A job that another try has dealt with has none."""
    query = sa.select(jobs.c.id, jobs.c.extract).where(jobs.c.id.in_([job.id for job in work]))
    return {job_id: extract for job_id, extract in connection.execute(query)}


def note_misconfigured(connection: sa.Connection, job: Job) -> None:
    connection.execute(jobs.update().where(jobs.c.id == job.id, jobs.c.state == "done").values(checks=_MISCONFIGURED))


def misconfigured(connection: sa.Connection, run_id: str) -> list[str]:
    """Returns the campaigns whose settings could not be read at all, or did not fit their source."""
    query = sa.select(jobs.c.campaign_id, jobs.c.settings["source"].as_string(), jobs.c.checks)
    rows = connection.execute(query.where(jobs.c.run_id == run_id, jobs.c.state == "done"))
    return sorted({name for name, source, checks in rows if source is None or checks == _MISCONFIGURED})
