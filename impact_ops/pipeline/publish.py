"""Publish: ends a job. Its attempt, estimate, checks and alerts are written in one transaction."""

import logging
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import NamedTuple

from impact_ops.errors import InputError
from impact_ops.models.inference.result import Estimate
from impact_ops.pipeline.job_transaction import JobTransaction
from impact_ops.warehouse.connections import StepError, describe
from impact_ops.warehouse.store import jobs, results, snapshots
from impact_ops.warehouse.store.database import Store
from impact_ops.warehouse.store.jobs import Job

_log = logging.getLogger(__name__)
_NEVER_FINISHED = "The task stopped before it finished: it was killed, timed out or never ran. See its log."
# How often a fit may start and kill its worker. More starts survive a chance kill, but each one takes down the rest of
# the batch again.
_MOST_STARTS = 2
_LONGEST_MESSAGE = 4000  # In characters. More keeps more detail, and bloats the tables and alerts.
_KILLS_ITS_WORKER = "Its fit twice ended without a trace: the worker was killed, timed out or ran out of memory."


class Fitted(NamedTuple):
    job: Job
    result: Estimate
    treated: Sequence[str]
    seconds: float


class Publisher:
    """Records how each job ends. `guarding` keeps one campaign's failure from stopping the others."""

    def __init__(self, store: Store) -> None:
        self.store, self.project = store, store.project
        self._crashes: list[str] = []

    def waiting(self, run_id: str, state: jobs.State | None = None, campaign_id: str | None = None) -> list[Job]:
        with self.store.reading() as connection:
            return jobs.waiting(connection, run_id, state, campaign_id)

    @contextmanager
    def guarding(self, work: Sequence[Job], cause: str) -> Iterator[None]:
        """Catches the block's errors on behalf of the jobs in `work`.

        An InputError refuses the jobs, with `cause` as the alert's cause. Any other error is recorded as a crash, which
        `raise_crashes` raises later.
        """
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
                with suppress(StepError), self._transaction(job) as transaction:  # the store itself may be what failed
                    if transaction:
                        transaction.crash(message)

    def raise_crashes(self) -> None:
        if self._crashes:
            raise StepError(" ".join(dict.fromkeys(self._crashes)))

    def publish(self, fits: Sequence[Fitted]) -> None:
        """Publishes the fits together or, if that fails, each alone, so that only the cause fails."""
        # A history run has several fits of one campaign, and each has to see what the one before it wrote.
        if len({one.job.campaign_id for one in fits}) == len(fits) > 1:
            with suppress(Exception):
                return self._publish_together(fits)
        for one in fits:
            with self.guarding([one.job], "model"):
                self._publish_together([one])

    def reuse(self, work: Sequence[Job], cause: str) -> None:
        """Ends without a fit each job whose estimate is stored from this same input, settings and version."""
        with self.store.reading() as connection:
            estimated = jobs.already_estimated(connection, work)
        for job in estimated:
            with self.guarding([job], cause), self._transaction(job) as transaction:
                if transaction:
                    transaction.reuse()

    def begin_fits(self, work: Sequence[Job]) -> tuple[list[Job], dict[str | None, bytes]]:
        """Counts the start of each job's fit. Returns the jobs to fit, and their snapshots' files by hash.

        Left out is a job that has ended, and one whose fit keeps killing its worker and with it the rest of its batch.
        """
        for job in work:
            if job.starts >= _MOST_STARTS:
                with self._transaction(job) as transaction:
                    if transaction:
                        transaction.crash(_KILLS_ITS_WORKER)
                        self._crashes.append(_KILLS_ITS_WORKER)
        # The count has to outlive this worker, but not the database server.
        with self.store.writing(is_durable=False) as connection:
            started = jobs.note_starts(connection, [job for job in work if job.starts < _MOST_STARTS])
            return started, snapshots.read(connection, [job.input_hash for job in started])

    def refuse(self, job: Job, causes: Sequence[str], message: str) -> None:
        """Ends the job as `invalid_data`, and alerts unless these causes were already reported."""
        message = _storable(message)
        with self._transaction(job) as transaction:
            if transaction:
                transaction.attempt("invalid_data", message)
                transaction.alert_failure("data", causes, message)

    def not_started(self, job: Job, message: str | None = None) -> None:
        with self._transaction(job) as transaction:
            if transaction:
                transaction.attempt(
                    "not_started", message or f"Its first period, from {job.campaign.start}, is not in yet."
                )
                if transaction.is_current:
                    for state in ("trouble", "quiet"):
                        transaction.campaign["alerted"].pop(state, None)

    def give_up(self, job: Job) -> None:
        """Ends an unfinished job as an `error`. A crash alerts only now, so one that a retry mends disturbs nobody."""
        with self._transaction(job) as transaction:
            if transaction:
                if job.crash:
                    jobs.advance(transaction.connection, job, "done")
                else:
                    transaction.attempt("error", _NEVER_FINISHED)
                transaction.alert_failure("error", ["crash"], job.crash or _NEVER_FINISHED)

    def _publish_together(self, fits: Sequence[Fitted]) -> None:
        with self._transactions([one.job for one in fits]) as by_job:
            for job, result, treated, seconds in fits:
                if transaction := by_job.get(job.id):
                    transaction.estimate(result, treated, seconds)

    @contextmanager
    def _transaction(self, job: Job) -> Iterator[JobTransaction | None]:
        with self._transactions([job]) as by_job:
            yield by_job.get(job.id)

    @contextmanager
    def _transactions(self, work: Sequence[Job]) -> Iterator[dict[int, JobTransaction]]:
        """Yields by id each job's part of one transaction, under its campaign's lock.

        A job that another try has dealt with is left out.
        """
        campaigns, pending = [job.campaign_id for job in work], results.PendingRows()
        with self.store.writing(lock=[f"campaign {name}" for name in campaigns]) as connection:
            rows = results.read_campaigns(connection, campaigns)
            by_job = {
                job.id: JobTransaction(self.store, connection, job, rows[job.campaign_id], pending)
                for job in jobs.unchanged(connection, work)
            }
            yield by_job
            pending.write(connection)
            for transaction in by_job.values():
                transaction.settle()
            results.write_campaigns(connection, [one.campaign for one in by_job.values() if one.has_changed])


def _storable(message: str) -> str:
    """Returns the message cut short and escaped, so that any database accepts it.

    It may quote anything that a row of campaigns_table holds, and a failure to store it would stop the run.
    """
    return message[:_LONGEST_MESSAGE].encode(errors="backslashreplace").decode().replace("\0", "\\0")
