"""Fit: estimates one campaign from its snapshot, and publishes the result."""

import time

from impact_ops.config import Project
from impact_ops.pipeline.estimating import estimate
from impact_ops.pipeline.outcomes import Outcome, read_outcomes
from impact_ops.pipeline.publish import Publisher
from impact_ops.warehouse.connections import Connect
from impact_ops.warehouse.store import snapshots
from impact_ops.warehouse.store.database import open_store


def fit(project: Project, run_id: str, campaign_id: str, *, connect: Connect | None = None) -> tuple[Outcome, ...]:
    """Fits and publishes one campaign, in one transaction for each `as_of`; only a history run has several.

    A crash raises StepError. A retry takes up only what is not yet published.
    """
    store = open_store(project, connect)
    publisher = Publisher(store)
    for job in publisher.waiting(run_id, "validated", campaign_id):
        with publisher.guarding([job], "model"):
            if publisher.begin_fit(job):
                began = time.perf_counter()
                with store.reading() as connection:
                    snapshot = snapshots.load(connection, job.input_hash)
                result = estimate(snapshot, job.campaign)
                publisher.publish(job, result, snapshot.treated, time.perf_counter() - began)
    publisher.raise_crashes()
    return read_outcomes(store, run_id, campaign_id)
