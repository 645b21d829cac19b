"""A whole run in this process."""

import datetime as dt
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import TypeVar

from impact_ops.config import Project
from impact_ops.pipeline.fit import fit
from impact_ops.pipeline.notify import notify
from impact_ops.pipeline.outcomes import RunReport
from impact_ops.pipeline.plan import plan, plan_history
from impact_ops.pipeline.pull import pull
from impact_ops.pipeline.validate import validate
from impact_ops.warehouse.connections import Connect, StepError

Progress = Callable[[str, str | None], None]
"""Called as each step begins, with its name (plan, pull, validate, fit, notify) and, for fit, the campaign's id."""

_TRIES = 2  # More tries outlast longer outages, and repeat a certain crash more often.
_Result = TypeVar("_Result")


def run(
    project: Project,
    *,
    as_of: str | dt.date | None = None,
    campaigns: Sequence[str] | None = None,
    now: dt.datetime | None = None,
    progress: Progress | None = None,
    connect: Connect | None = None,
) -> RunReport:
    """Runs all the steps, trying a crashed one once more. The arguments are those of `plan`."""
    start = partial(plan, project, as_of=as_of, campaigns=campaigns, now=now, connect=connect)
    return _run(project, start, progress, connect)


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
    return _run(project, partial(plan_history, project, campaign, first, last, connect=connect), progress, connect)


def _run(project: Project, start: Callable[[], str], progress: Progress | None, connect: Connect | None) -> RunReport:
    announce = progress or (lambda step, campaign_id: None)
    announce("plan", None)
    run_id = start()
    announce("pull", None)
    _retried(partial(pull, project, run_id, connect=connect))
    announce("validate", None)
    for campaign_id in _retried(partial(validate, project, run_id, connect=connect)) or ():
        announce("fit", campaign_id)
        _retried(partial(fit, project, run_id, campaign_id, connect=connect))
    announce("notify", None)
    return notify(project, run_id, connect=connect)


def _retried(step: Callable[[], _Result]) -> _Result | None:
    """Returns the step's result, or None if it crashed on every try."""
    for _ in range(_TRIES):
        with suppress(StepError):  # already recorded, and reported by notify
            return step()
    return None
