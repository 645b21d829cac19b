"""What the end of one job writes: its attempt, estimate and checks, the campaign's state, and the alerts."""

import datetime as dt
import hashlib
import json
from collections.abc import Sequence
from copy import deepcopy
from functools import cache, partial
from importlib.metadata import version
from typing import Any, Literal

import sqlalchemy as sa

from impact_ops.alerts import outbox, rules
from impact_ops.config import Project
from impact_ops.config.moments import first_instant, last_instant
from impact_ops.models.inference.result import Estimate
from impact_ops.pipeline.verdicts import judge
from impact_ops.warehouse.store import campaign_states, cell_draws, jobs, results
from impact_ops.warehouse.store.database import Store
from impact_ops.warehouse.store.jobs import Job
from impact_ops.warehouse.times import utc_now


class JobTransaction:
    """The writes of one job.

    `campaign` is its row of impact_campaigns, which is written back at the end. `is_current` says whether the job may
    change the campaign's present status and raise alerts. Most rows go to `pending`; call `settle` once it is written.
    """

    def __init__(
        self, store: Store, connection: sa.Connection, job: Job, campaign: dict[str, Any], pending: results.PendingRows
    ) -> None:
        self.connection, self._job, self._project = connection, job, store.project
        self.campaign, self._pending = campaign, pending
        self._has_succeeded = False
        self._stored: results.Stored | None = None  # the job's estimate
        self._original = self.campaign | {"alerted": deepcopy(self.campaign["alerted"])}
        self._provenance = _provenance(job)
        self._as_of = job.as_of or first_instant(job.moment or job.clock.date())
        self._raise = partial(outbox.add, connection, store.project.alerts, self.campaign, self._as_of)
        if not job.history and _is_another_campaign(job, self.campaign):
            self.campaign |= {"alerted": {}, "as_of": None, "job_id": None, "unchanged_since": None}
        newest = self.campaign["as_of"]
        # A backfill must leave the campaign's present state alone, as must a run that a later one has superseded.
        superseded = newest is not None and self._as_of <= newest and job.id < (self.campaign["job_id"] or 0)
        self.is_current = not (job.history or superseded or self._is_backfill(newest))
        self._is_redundant = superseded and self._as_of == newest
        is_first = self.campaign["job_id"] is None and self.campaign["status"] in (None, "ok")
        if self.is_current and is_first and _is_long_over(store.project, job):
            rules.keep_quiet(self.campaign["alerted"])

    @property
    def has_changed(self) -> bool:
        return self.campaign["status"] is not None and self.campaign != self._original

    def estimate(self, result: Estimate, treated: Sequence[str], seconds: float) -> None:
        if self._is_redundant:
            self._succeed(seconds)
            return
        job, campaign_id = self._job, self._job.campaign_id
        facts = {**self._provenance, "method": job.campaign.method, "settings": job.settings}
        if newest := self.campaign["as_of"] and results.read_estimate(
            self.connection, campaign_id, self.campaign["as_of"]
        ):
            rules.recall_figures(self.campaign["alerted"], newest)
        self._stored = results.estimate_row(campaign_id, self._as_of, result, facts)
        self._pending.estimates.append((self._stored, result))
        if self._becomes_newest(result.summary.finished):
            self._pending.details[campaign_id] = result
            if job.campaign.part and job.campaign.part.cell and not job.campaign.part.guards:
                cell_draws.save(self.connection, campaign_id, result.totals)
            self.campaign |= {"as_of": self._as_of, "unchanged_since": None, "treated": ", ".join(treated)}
        self._succeed(seconds)

    def reuse(self) -> None:
        """Ends the job as `ok` without a fit, if the stored estimate is up to date."""
        if self._is_redundant:
            self._succeed(None)
            return
        stored = results.read_estimate(self.connection, self._job.campaign_id, self._as_of)
        if stored is None or any(stored[key] != value for key, value in self._provenance.items()):
            return
        if self._becomes_newest(stored["finished"]) and self.campaign["as_of"] != self._as_of:
            return  # impact_points holds only the newest estimate, so this one must be fitted again
        self._stored = stored
        self._succeed(None)

    def settle(self) -> None:
        """Settles the verdict and the alerts of a job that has succeeded, if its estimate is the newest."""
        if self._has_succeeded and self.campaign["as_of"] == self._as_of:
            judge(self._project, self.connection, self.campaign, self._stored, may_alert=self.is_current)
            if self._stored and self._stored["finished"] and self.is_current:
                campaign_states.note_final(self._project, self._job.campaign, self.campaign, self._job.horizon)

    def crash(self, message: str) -> None:
        self.attempt("error", message, crashed=True)

    def attempt(self, status: str, message: str | None, seconds: float | None = None, crashed: bool = False) -> None:
        """Writes the job's row of impact_runs and its checks, and updates the campaign's status."""
        job = self._job
        outcome = {"status": status, "message": message, "attempted_at": utc_now()}
        key = {"run_id": job.run_id, "campaign_id": job.campaign_id, "as_of": self._as_of}
        attempt_id = results.write_attempt(
            self.connection, **key, **outcome, **self._provenance, fitted=seconds is not None, seconds=seconds
        )
        jobs.note_attempt(self.connection, job, attempt_id, message if crashed else None)
        if job.checks and not (crashed or self._is_redundant):
            self._pending.checks.append((job.campaign_id, self._as_of, job.checks))
        if self.is_current or self.campaign["status"] is None:
            self.campaign |= outcome | _description(self._project, job) | {"state": "active"}
            if status in ("ok", "not_started") or self.campaign["stale_after"] is None:
                self.campaign["stale_after"] = utc_now() + dt.timedelta(hours=self._project.results.stale_hours)

    def alert_failure(self, kind: Literal["data", "error"], causes: Sequence[str], message: str) -> None:
        if self.is_current:
            for check in self._job.checks or ():
                rules.note_faults(self.campaign["alerted"], check.get("spans", ()))
            rules.after_failure(self.campaign["alerted"], self._job.campaign_id, kind, causes, message, self._raise)

    def _is_backfill(self, newest: dt.datetime | None) -> bool:
        """Returns whether the job reruns a date before `newest`, the `as_of` of the campaign's newest estimate.

        An earlier `as_of` alone does not prove it: the data may have shrunk, or the campaign's end been moved earlier.
        """
        job = self._job
        if newest is None or (job.as_of and job.as_of >= newest):
            return False
        if max(self._as_of, job.horizon) < newest:
            return True
        # A past morning's run that is cleared or backfilled has a clock after `newest`, but before its successor's.
        newest_job = None if job.requested else jobs.read(self.connection, self.campaign["job_id"])
        return newest_job is not None and job.clock < min(newest_job.clock, newest_job.horizon)

    def _becomes_newest(self, finished: bool) -> bool:
        """Returns whether this becomes the newest estimate. An earlier one does only if the end was moved earlier."""
        newest = self.campaign["as_of"]
        return newest is None or self._as_of >= newest or (finished and self.is_current)

    def _succeed(self, seconds: float | None) -> None:
        """Records an `ok` attempt, and raises the alerts about faults in its data."""
        self._has_succeeded = True
        warnings = [check["message"] for check in self._job.checks or () if not check["passed"]]
        self.attempt("ok", " ".join(warnings) or None, seconds)
        if self.is_current:
            self.campaign["alerted"].pop("trouble", None)
            self.campaign["job_id"] = self._job.id
            for check in self._job.checks or ():
                if spans := check.get("spans"):
                    rules.after_faults(
                        self.campaign["alerted"], self._job.campaign_id, spans, check["message"], self._raise
                    )


def _provenance(job: Job) -> dict[str, Any]:
    """Returns the columns that determine an estimate: the hashes of input and settings, the seed and the version."""
    if job.settings is None:
        return {"version": _version()}
    # Defaults are filled in, so that spelling one out in the project file does not change the hash.
    settings = json.dumps(job.campaign.model_dump(mode="json"), sort_keys=True)
    return {
        "input_hash": job.input_hash,
        "settings_hash": hashlib.sha256(settings.encode()).hexdigest(),
        "seed": job.campaign.seed,
        "version": _version(),
    }


def _description(project: Project, job: Job) -> dict[str, Any]:
    """Returns what the settings say of the campaign, as columns of impact_campaigns."""
    if job.settings is None:
        return {}
    campaign, source = job.campaign, project.sources.get(job.campaign.source)
    return {
        "source": campaign.source,
        "starts_at": first_instant(campaign.start),
        "ends_at": first_instant(campaign.end) if campaign.end else None,
        "experiment_id": campaign.experiment_id,
        "cell": campaign.part and campaign.part.cell,
        "guardrail_of": campaign.part and campaign.part.guards,
        "channel": campaign.channel,
        "owner": campaign.owner,
        "labels": ", ".join(campaign.labels) or None,
        **(source.model_dump(include={"unit", "currency", "better", "margin"}) if source else {}),
    }


def _is_another_campaign(job: Job, row: dict[str, Any]) -> bool:
    """Returns whether the id has been reused: the job's dates have no day in common with the stored estimate's."""
    if job.settings is None or row["as_of"] is None or row["starts_at"] is None or job.id < (row["job_id"] or 0):
        return False
    start, end = first_instant(job.campaign.start), job.campaign.end
    return start != row["starts_at"] and (start > row["as_of"] or bool(end and last_instant(end) < row["starts_at"]))


def _is_long_over(project: Project, job: Job) -> bool:
    """Returns whether the campaign and its cooldown ended more than `recheck_days` before this run."""
    if job.settings is None or job.campaign.end is None or job.campaign.source not in project.sources:
        return False
    ended = max(first_instant(job.campaign.end), job.as_of or dt.datetime.min)
    return (job.horizon.date() - ended.date()).days > project.sources[job.campaign.source].recheck_days


@cache
def _version() -> str:
    return version("impact-ops")
