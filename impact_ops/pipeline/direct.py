"""A whole run without Airflow: in this process, or with the batches shared among several."""

import datetime as dt
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from functools import partial
from typing import Any

from impact_ops.alerts.delivery import send_directly
from impact_ops.alerts.operations import store_failure
from impact_ops.config import Project
from impact_ops.pipeline import batching
from impact_ops.pipeline.fit import fit_batch
from impact_ops.pipeline.notify import notify
from impact_ops.pipeline.outcomes import RunReport
from impact_ops.pipeline.plan import plan, plan_history
from impact_ops.pipeline.pull import pull, split
from impact_ops.pipeline.validate import validate, validated
from impact_ops.pipeline.workers import Workers
from impact_ops.warehouse.connections import Connect, StepError
from impact_ops.warehouse.store.database import StoreError

Progress = Callable[[str, str | None], None]
"""Called as each step begins, with its name (plan, pull, validate, fit, notify) and, for fit, the campaign's id."""

_TRIES = 2  # More tries outlast longer outages, and repeat a certain crash more often.
_FEWEST_APART = 30  # Fewer campaigns than this take less time than starting processes for them.
_FITS_PER_BATCH = 10  # Larger batches save messages between processes, and leave one busy for longer at the end.


def run(
    project: Project,
    *,
    as_of: str | dt.date | None = None,
    campaigns: Sequence[str] | None = None,
    now: dt.datetime | None = None,
    progress: Progress | None = None,
    connect: Connect | None = None,
    processes: int = 1,
    will_retry: bool = False,
) -> RunReport:
    """Runs all the steps, trying a crashed one once more. The other arguments are those of `plan`.

    processes: how many may share a large run. Above 1, `connect` must be picklable, and a script needs the usual
        `if __name__ == "__main__"`.
    will_retry: the caller tries again after a StepError, so a results database that is down is not yet reported.
    """
    start = partial(plan, project, as_of=as_of, campaigns=campaigns, now=now, connect=connect)
    try:
        return _run(project, start, progress, connect, processes)
    except StoreError as error:
        if not will_retry:
            report_outage(project, error)
        raise


def run_history(
    project: Project,
    campaign: str,
    first: str | dt.date | None = None,
    last: str | dt.date | None = None,
    *,
    progress: Progress | None = None,
    connect: Connect | None = None,
) -> RunReport:
    """Fills in one campaign's estimates, and alerts nobody. The arguments are those of `plan_history`."""
    return _run(project, partial(plan_history, project, campaign, first, last, connect=connect), progress, connect, 1)


def report_outage(project: Project, error: StoreError) -> None:
    """Tells the destinations directly that the results database is down, since the outbox lies in it."""
    send_directly(project, store_failure(str(error)))


def _run(
    project: Project, start: Callable[[], str], progress: Progress | None, connect: Connect | None, processes: int
) -> RunReport:
    announce = progress or (lambda step, campaign_id: None)
    announce("plan", None)
    run_id = start()
    announce("pull", None)
    batches = _retried(partial(split, project, run_id, processes, connect=connect)) or [[]]
    with closing(Workers(processes)) as workers:
        is_large = len(batches) > 1 and sum(map(len, batches)) >= _FEWEST_APART
        workers.run(partial(_read, pull, project, run_id, connect), batches, is_large)
        announce("validate", None)
        workers.run(partial(_read, validate, project, run_id, connect), batches, is_large)
        waiting = _retried(partial(validated, project, run_id, connect=connect)) or []
        is_large = processes > 1 and len(waiting) >= _FEWEST_APART
        batches = batching.for_fitting(waiting, max(len(waiting) // _FITS_PER_BATCH, 1) if is_large else len(waiting))
        workers.run(partial(_fit, project, run_id, connect), batches, is_large, lambda some: announce("fit", some[0]))
    announce("notify", None)
    return notify(project, run_id, connect=connect)


def _read(step: Callable[..., Any], project: Project, run_id: str, connect: Connect | None, batch: list[str]) -> None:
    _retried(partial(step, project, run_id, campaigns=batch, connect=connect))


def _fit(project: Project, run_id: str, connect: Connect | None, batch: list[str]) -> None:
    _retried(partial(fit_batch, project, run_id, batch, connect=connect))


def _retried(step: Callable[[], Any]) -> Any:
    """Returns the step's result, or None if it crashed on every try."""
    for _ in range(_TRIES):
        with suppress(StepError):  # already recorded, and reported by notify
            return step()
    return None
