"""Publish: ends a job. Its attempt, estimate, checks and alerts are written in one transaction."""

import datetime as dt
import hashlib
import json
import logging
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from copy import deepcopy
from functools import cache, partial
from importlib.metadata import version
from typing import Any, Literal

import sqlalchemy as sa

from impact_ops.alerts import outbox, rules
from impact_ops.config.campaign import first_instant
from impact_ops.errors import InputError
from impact_ops.models.inference.result import Estimate
from impact_ops.pipeline.verdicts import judge
from impact_ops.warehouse.connections import StepError, describe
from impact_ops.warehouse.store import campaign_states, jobs, results
from impact_ops.warehouse.store.database import Store
from impact_ops.warehouse.store.jobs import Job
from impact_ops.warehouse.times import utc_now

_log = logging.getLogger(__name__)
_VANISHED = "The task stopped before it finished: it was killed, timed out or never ran. See its log."
_MOST_STARTS = 2
_LONGEST_MESSAGE = 4000
_KILLS_ITS_WORKER = "Its fit twice ended without a trace: the worker was killed, timed out or ran out of memory."


class Publisher:
    """Also keeps one campaign's failure from the others: see `guarding`."""

    def __init__(self, store: Store) -> None:
        self.store, self.project = store, store.project
        self._crashes: list[str] = []

    def waiting(self, run_id: str, state: jobs.State | None = None, campaign_id: str | None = None) -> list[Job]:
        with self.store.reading() as connection:
            return jobs.waiting(connection, run_id, state, campaign_id)

    @contextmanager
    def guarding(self, work: Sequence[Job], cause: str) -> Iterator[None]:
        """Within the block, bad input refuses these jobs, and a crash is recorded and kept for `raise_crashes`."""
        try:
            yield
        except InputError as error:
            for job in work:
                self.refuse(job, [cause], self.project.redact(str(error)))
        except Exception as error:
            kind = "" if isinstance(error, StepError) else f"{type(error).__name__}: "
            message = _storable(f"{kind}{describe(self.project, error)}.")
            # Only the frames: the exception's own text may quote a URL.
            _log.info("%s\n%s", message, "".join(traceback.format_tb(error.__traceback__)))
            self._crashes.append(message)
            for job in work:
                with suppress(StepError), self._entry(job) as entry:  # the store itself may be what failed
                    if entry:
                        entry.crash(message)

    def raise_crashes(self) -> None:
        if self._crashes:
            raise StepError(" ".join(dict.fromkeys(self._crashes)))

    def publish(self, job: Job, result: Estimate, seconds: float) -> None:
        with self._entry(job) as entry:
            if entry:
                entry.estimate(result, seconds)

    def reuse(self, job: Job) -> None:
        """Ends the job without a fit, if its estimate is stored from this same input, settings and version."""
        with self._entry(job) as entry:
            if entry:
                entry.reuse()

    def begin_fit(self, job: Job) -> bool:
        """False if no fit is needed, or if this one keeps killing its worker and with it the rest of its batch."""
        with self._entry(job) as entry:
            if entry is None or entry.reuse():
                return False
            if job.starts < _MOST_STARTS:
                jobs.note_start(entry.connection, job)
                return True
            entry.crash(_KILLS_ITS_WORKER)
        self._crashes.append(_KILLS_ITS_WORKER)
        return False

    def refuse(self, job: Job, causes: Sequence[str], message: str) -> None:
        message = _storable(message)
        with self._entry(job) as entry:
            if entry:
                entry.attempt("invalid_data", message)
                entry.alert_failure("data", causes, message)

    def not_started(self, job: Job, message: str | None = None) -> None:
        with self._entry(job) as entry:
            if entry:
                entry.attempt("not_started", message or f"Its first period, from {job.campaign.start}, is not in yet.")
                if entry.is_current:
                    entry.campaign["alerted"].pop("trouble", None)

    def give_up(self, job: Job) -> None:
        """Only now does a crash alert, so that one which a retry mends disturbs nobody."""
        with self._entry(job) as entry:
            if entry:
                if job.crash:
                    jobs.advance(entry.connection, job, "done")
                else:
                    entry.attempt("error", _VANISHED)
                entry.alert_failure("error", ["crash"], job.crash or _VANISHED)

    @contextmanager
    def _entry(self, job: Job) -> Iterator["_Entry | None"]:
        """None if another try has already dealt with the job."""
        with self.store.writing(lock=f"campaign {job.campaign_id}") as connection:
            entry = _Entry(self.store, connection, job) if jobs.is_unchanged(connection, job) else None
            yield entry
            if entry and entry.has_news:
                results.write_campaign(connection, entry.campaign)


class _Entry:
    """One job's transaction. `campaign` is its row of impact_campaigns, which is written back at the end."""

    def __init__(self, store: Store, connection: sa.Connection, job: Job) -> None:
        self.connection, self._job, self._project = connection, job, store.project
        self.campaign = results.read_campaign(connection, job.campaign_id)
        self._as_read = deepcopy(self.campaign)
        self._as_of = job.as_of or first_instant(job.moment or job.clock.date())
        self._raise = partial(outbox.add, connection, store.project.alerts, job.campaign_id, self._as_of)
        newest = self.campaign["as_of"]
        # A run that looks back must leave the campaign's present state alone, as must one that a later run overtook.
        overtaken = newest is not None and self._as_of <= newest and job.id < (self.campaign["job_id"] or 0)
        self.is_current = not (job.history or overtaken or self._looks_back(newest))
        self._is_redundant = overtaken and self._as_of == newest

    @property
    def has_news(self) -> bool:
        return self.campaign["status"] is not None and self.campaign != self._as_read

    def estimate(self, result: Estimate, seconds: float) -> None:
        if self._is_redundant:
            self._succeed(seconds)
            return
        job, campaign_id = self._job, self._job.campaign_id
        facts = {**_provenance(job), "method": job.campaign.method, "settings": job.settings}
        results.write_estimate(self.connection, campaign_id, self._as_of, result, facts)
        if self._takes_the_lead(result.summary.finished):
            results.write_details(self.connection, campaign_id, result)
            self.campaign |= {"as_of": self._as_of, "unchanged_since": None}
        self._succeed(seconds, result.summary.finished)

    def reuse(self) -> bool:
        if self._is_redundant:
            self._succeed(None)
            return True
        stored = results.read_estimate(self.connection, self._job.campaign_id, self._as_of)
        if stored is None or any(stored[key] != value for key, value in _provenance(self._job).items()):
            return False
        if self._takes_the_lead(stored["finished"]) and self.campaign["as_of"] != self._as_of:
            return False  # its points are not kept
        self._succeed(None, stored["finished"])
        return True

    def crash(self, message: str) -> None:
        self.attempt("error", message, crashed=True)

    def attempt(self, status: str, message: str | None, seconds: float | None = None, crashed: bool = False) -> None:
        job = self._job
        outcome = {"status": status, "message": message, "attempted_at": utc_now()}
        key = {"run_id": job.run_id, "campaign_id": job.campaign_id, "as_of": self._as_of}
        attempt_id = results.write_attempt(
            self.connection, **key, **outcome, **_provenance(job), fitted=seconds is not None, seconds=seconds
        )
        jobs.note_attempt(self.connection, job, attempt_id, message if crashed else None)
        if job.checks and not (crashed or self._is_redundant):
            results.write_checks(self.connection, job.campaign_id, self._as_of, job.checks)
        if self.is_current or self.campaign["status"] is None:
            self.campaign |= outcome | _description(job) | {"state": "active"}
            if status in ("ok", "not_started") or self.campaign["stale_after"] is None:
                self.campaign["stale_after"] = utc_now() + dt.timedelta(hours=self._project.results.stale_hours)

    def alert_failure(self, kind: Literal["data", "error"], causes: Sequence[str], message: str) -> None:
        if self.is_current:
            rules.after_failure(self.campaign["alerted"], self._job.campaign_id, kind, causes, message, self._raise)

    def _looks_back(self, newest: dt.datetime | None) -> bool:
        """An earlier `as_of` alone does not say so: the data may have shrunk, or the end been moved up."""
        job = self._job
        if newest is None or (job.as_of and job.as_of >= newest):
            return False
        if max(self._as_of, job.horizon) < newest:
            return True
        # A past morning's run that is cleared or backfilled has a clock after `newest`, but before its successor's.
        leader = None if job.requested else jobs.read(self.connection, self.campaign["job_id"])
        return leader is not None and job.clock < min(leader.clock, leader.horizon)

    def _takes_the_lead(self, finished: bool) -> bool:
        """Whether this becomes the newest estimate. An earlier one does only if the campaign's end was moved up."""
        newest = self.campaign["as_of"]
        return newest is None or self._as_of >= newest or (finished and self.is_current)

    def _succeed(self, seconds: float | None, finished: bool = False) -> None:
        warnings = [check["message"] for check in self._job.checks or () if not check["passed"]]
        self.attempt("ok", " ".join(warnings) or None, seconds)
        if self.is_current:
            self.campaign["alerted"].pop("trouble", None)
            self.campaign["job_id"] = self._job.id
        if self.campaign["as_of"] == self._as_of:
            judge(self._project, self.connection, self.campaign, may_alert=self.is_current)
            if finished and self.is_current:
                campaign_states.note_final(self._project, self._job.campaign, self.campaign, self._job.horizon)


def _storable(message: str) -> str:
    """It may quote anything that a row of campaigns_table holds, and a refusal that fails would stop the run."""
    return message[:_LONGEST_MESSAGE].encode(errors="backslashreplace").decode().replace("\0", "\\0")


def _provenance(job: Job) -> dict[str, Any]:
    if job.settings is None:
        return {"version": _version()}
    # With the defaults filled in, so that writing one out changes nothing.
    settings = json.dumps(job.campaign.model_dump(mode="json"), sort_keys=True)
    return {
        "input_hash": job.input_hash,
        "settings_hash": hashlib.sha256(settings.encode()).hexdigest(),
        "seed": job.campaign.seed,
        "version": _version(),
    }


def _description(job: Job) -> dict[str, str | dt.datetime | None]:
    if job.settings is None:
        return {}
    campaign = job.campaign
    ends_at = first_instant(campaign.end) if campaign.end else None
    return {"source": campaign.source, "starts_at": first_instant(campaign.start), "ends_at": ends_at}


@cache
def _version() -> str:
    return version("impact-ops")
