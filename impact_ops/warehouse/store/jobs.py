"""The work of a run, one job for each campaign and `as_of`: planned -> pulled -> validated -> done."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Literal
from zoneinfo import ZoneInfo

import sqlalchemy as sa

from impact_ops.config.campaign import BadCampaign, Campaign
from impact_ops.config.moments import last_instant, parse_moment
from impact_ops.warehouse.store.tables import estimates, jobs, runs, snapshots
from impact_ops.warehouse.times import stored_time, utc_now

State = Literal["planned", "pulled", "validated", "done"]


@dataclass(frozen=True)
class Job:
    """A row of impact_jobs.

    It carries its campaign's settings, so that an edit during the run cannot mix two versions of them.
    """

    id: int
    run_id: str
    campaign_id: str
    state: State
    history: bool
    requested: str | None
    clock: dt.datetime
    settings: dict[str, Any] | None
    as_of: dt.datetime | None
    input_hash: str | None
    checks: list[dict[str, Any]] | None
    crash: str | None
    starts: int
    clock_zone: str | None

    @cached_property
    def campaign(self) -> Campaign:
        return Campaign.parse(self.settings)

    @property
    def moment(self) -> dt.date | None:
        """The `as_of` that was asked for."""
        return parse_moment(self.requested) if self.requested else None

    @property
    def horizon(self) -> dt.datetime:
        """How far the run may look, whatever the campaign's end."""
        if self.moment is None:
            return self.clock
        instant = last_instant(self.moment)
        return stored_time(instant.replace(tzinfo=ZoneInfo(self.clock_zone))) if self.clock_zone else instant


_IDS_PER_QUERY = 5000  # More ids mean fewer queries, but databases limit a query's parameters.
_JOBS = sa.select(*(jobs.c[field.name] for field in fields(Job))).order_by(jobs.c.id)
# These run for every campaign, and building a statement takes longer than running it.
_STATES = sa.select(jobs.c.id, jobs.c.state).where(jobs.c.id.in_(sa.bindparam("jobs")))
_UPDATE = jobs.update().where(jobs.c.id == sa.bindparam("job"))
_UPDATE_IF_UNCHANGED = _UPDATE.where(jobs.c.state == sa.bindparam("was"))


def clear_run(connection: sa.Connection, run_id: str) -> None:
    connection.execute(jobs.delete().where(jobs.c.run_id == run_id))


def add(
    connection: sa.Connection,
    run_id: str,
    work: Sequence[tuple[Campaign | BadCampaign, dt.date | None]],
    clock: dt.datetime,
    history: bool,
) -> None:
    shared = {"run_id": run_id, "state": "planned", "history": history, "clock": clock, "planned_at": utc_now()}
    rows = [
        {
            **shared,
            "starts": 0,
            "campaign_id": campaign.id,
            "requested": moment.isoformat() if moment else None,
            "settings": campaign.settings() if isinstance(campaign, Campaign) else None,
        }
        for campaign, moment in work
    ]
    if rows:
        connection.execute(jobs.insert(), rows)


def waiting(
    connection: sa.Connection, run_id: str, state: State | None = None, campaign_id: str | None = None
) -> list[Job]:
    """Returns the run's jobs in `state`, or else all that are not done."""
    query = _JOBS.where(*_of(run_id, campaign_id), jobs.c.state == state if state else jobs.c.state != "done")
    return [Job(*row) for row in connection.execute(query)]


def of_batch(connection: sa.Connection, run_id: str, state: State, campaigns: Sequence[str] | None) -> list[Job]:
    """Returns the jobs in `state` of these campaigns, or of all if none is named."""
    return [Job(*row) for row in _rows(connection, _JOBS.where(jobs.c.state == state), run_id, campaigns)]


def snapshot_sizes(connection: sa.Connection, run_id: str, campaigns: Sequence[str]) -> dict[int, int]:
    """Returns the bytes of the snapshot of each of these campaigns' jobs, by the job's id."""
    query = sa.select(jobs.c.id, sa.func.length(snapshots.c.parquet)).where(jobs.c.input_hash == snapshots.c.input_hash)
    return dict(_rows(connection, query, run_id, campaigns))


def already_estimated(connection: sa.Connection, work: Sequence[Job]) -> list[Job]:
    """Returns those of one run's jobs whose campaign has an estimate for the same `as_of`, which may be up to date."""
    if not work:
        return []
    same = sa.and_(estimates.c.campaign_id == jobs.c.campaign_id, estimates.c.as_of == jobs.c.as_of)
    query = sa.select(jobs.c.id).join(estimates, same)
    found = {row.id for row in _rows(connection, query, work[0].run_id, [job.campaign_id for job in work])}
    return [job for job in work if job.id in found]


def read(connection: sa.Connection, job_id: int | None) -> Job | None:
    """Returns the job, or None if it was pruned or its run was planned afresh."""
    row = connection.execute(_JOBS.where(jobs.c.id == job_id)).first()
    return Job(*row) if row else None


def unchanged(connection: sa.Connection, work: Sequence[Job]) -> list[Job]:
    """Returns the jobs that no other try at the same task has moved on, and whose run was not planned afresh."""
    states = {job_id: state for job_id, state in connection.execute(_STATES, {"jobs": [job.id for job in work]})}
    return [job for job in work if states.get(job.id) == job.state]


def advance(connection: sa.Connection, job: Job, state: State, extract: bytes | None = None, **values: Any) -> Job:
    """Moves the job to `state`, stores `values` in its row, and returns the updated job."""
    values |= {"state": state, "crash": None}
    connection.execute(
        jobs.update().where(jobs.c.id == job.id, jobs.c.state == job.state).values(extract=extract, **values)
    )
    return replace(job, **values)


def advance_all(connection: sa.Connection, moves: Sequence[tuple[Job, dict[str, Any]]], state: State) -> None:
    """Moves each job as `advance` does, in one round trip. All the dictionaries of values have the same keys."""
    rows = [
        {"extract": None, **values, "state": state, "crash": None, "job": job.id, "was": job.state}
        for job, values in moves
    ]
    if rows:
        connection.execute(_UPDATE_IF_UNCHANGED, rows)


def note_attempt(connection: sa.Connection, job: Job, attempt_id: int, crash: str | None) -> None:
    """Links the job to its newest attempt.

    A crash leaves the job where it is, for a retry; any other attempt ends it.
    """
    values = (
        {"crash": crash, "starts": 0} if crash else {"state": "done", "crash": None, "extract": None, "checks": None}
    )
    connection.execute(_UPDATE, {"job": job.id, "attempt_id": attempt_id, **values})


def note_starts(connection: sa.Connection, work: Sequence[Job]) -> list[Job]:
    """Counts a start of the fit of each job that still waits for one, and returns those jobs."""
    waits = jobs.update().where(jobs.c.id.in_([job.id for job in work]), jobs.c.state == "validated")
    counted = set(connection.scalars(waits.values(starts=jobs.c.starts + 1).returning(jobs.c.id)))
    return [job for job in work if job.id in counted]


def remove(connection: sa.Connection, job: Job) -> None:
    connection.execute(jobs.delete().where(jobs.c.id == job.id))


def is_history(connection: sa.Connection, run_id: str) -> bool:
    return bool(connection.scalar(sa.select(jobs.c.history).where(jobs.c.run_id == run_id).limit(1)))


def last_attempts(connection: sa.Connection, run_id: str, campaigns: Sequence[str] | None = None) -> list[Any]:
    query = sa.select(runs).join(jobs, jobs.c.attempt_id == runs.c.attempt_id)
    return _rows(connection, query.order_by(jobs.c.id), run_id, campaigns)


def prune(connection: sa.Connection, days: int, attempt_days: int) -> None:
    now = utc_now()
    connection.execute(jobs.delete().where(jobs.c.planned_at < now - dt.timedelta(days=days)))
    connection.execute(runs.delete().where(runs.c.attempted_at < now - dt.timedelta(days=attempt_days)))


def _rows(connection: sa.Connection, query: sa.Select[Any], run_id: str, campaigns: Sequence[str] | None) -> list[Any]:
    """Returns the query's rows for the run's jobs of these campaigns, or of all if none is named."""
    query, names = query.where(jobs.c.run_id == run_id), list(dict.fromkeys(campaigns or ()))
    parts = [names[at : at + _IDS_PER_QUERY] for at in range(0, len(names), _IDS_PER_QUERY)]
    queries = [query.where(jobs.c.campaign_id.in_(some)) for some in parts] or [query]
    return [row for one in queries for row in connection.execute(one)]


def _of(run_id: str, campaign_id: str | None) -> list[sa.ColumnElement[bool]]:
    return [jobs.c.run_id == run_id, *([] if campaign_id is None else [jobs.c.campaign_id == campaign_id])]
