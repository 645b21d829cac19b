"""Fit: estimates one campaign from its snapshot, and publishes the result."""

import time
from collections.abc import Callable, Sequence
from itertools import groupby
from operator import attrgetter

from impact_ops.config import Project
from impact_ops.pipeline.estimating import estimate
from impact_ops.pipeline.outcomes import Outcome, read_outcomes
from impact_ops.pipeline.publish import Publisher
from impact_ops.warehouse.connections import Connect
from impact_ops.warehouse.store import jobs, snapshots
from impact_ops.warehouse.store.database import open_store


def fit(project: Project, run_id: str, campaign_id: str, *, connect: Connect | None = None) -> tuple[Outcome, ...]:
    """Fits and publishes one campaign, in one transaction for each `as_of`; only a history run has several.

    A crash raises StepError. A retry takes up only what is not yet published.
    """
    return fit_batch(project, run_id, [campaign_id], connect=connect)


def fit_batch(
    project: Project,
    run_id: str,
    campaigns: Sequence[str],
    *,
    connect: Connect | None = None,
    announce: Callable[[str], None] = lambda campaign_id: None,
) -> tuple[Outcome, ...]:
    """Fits and publishes each campaign as `fit` does. After a crash it goes on, and raises StepError at the end."""
    store = open_store(project, connect)
    publisher = Publisher(store)
    with store.reading() as connection:
        waiting = jobs.of_batch(connection, run_id, "validated", campaigns)
    publisher.reuse(waiting, "model")  # another run may have fitted some since they were validated
    for campaign_id, own in groupby(waiting, attrgetter("campaign_id")):
        announce(campaign_id)
        for job in own:
            with publisher.guarding([job], "model"):
                if parquet := publisher.begin_fit(job):
                    began, snapshot = time.perf_counter(), snapshots.from_parquet(parquet)
                    result = estimate(snapshot, job.campaign)
                    publisher.publish(job, result, snapshot.treated, time.perf_counter() - began)
    publisher.raise_crashes()
    return read_outcomes(store, run_id, campaigns)
