"""Fit: estimates one campaign from its snapshot, and publishes the result."""

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import groupby

from impact_ops.config import Project
from impact_ops.pipeline import batching
from impact_ops.pipeline.estimating import estimate, study_of
from impact_ops.pipeline.outcomes import Outcome, read_outcomes
from impact_ops.pipeline.publish import Fitted, Publisher
from impact_ops.warehouse.connections import Connect
from impact_ops.warehouse.store import jobs, snapshots
from impact_ops.warehouse.store.database import open_store
from impact_ops.warehouse.store.jobs import Job

# This many quick fits are read, then fitted, then published together, which saves round trips and keeps the caches
# warm. More gain little, and a killed worker loses more.
_FITS_TOGETHER = 20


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
        sizes = jobs.snapshot_sizes(connection, run_id, campaigns)
    publisher.reuse(waiting, "model")  # another run may have fitted some since they were validated
    announce_once = cache(announce)  # A history run has many jobs for one campaign.
    for group in _groups(waiting, sizes):
        _fit_and_publish(publisher, group, announce_once)
    publisher.raise_crashes()
    return read_outcomes(store, run_id, campaigns)


def _groups(waiting: list[Job], sizes: Mapping[int, int]) -> Iterator[list[Job]]:
    """Yields the jobs in order, in groups that are fitted and then published. `sizes` are those of their snapshots."""
    for is_alone, alike in groupby(waiting, _goes_alone):
        yield from batching.by_size(alike, lambda job: sizes.get(job.id, 0), 1 if is_alone else _FITS_TOGETHER)


def _goes_alone(job: Job) -> bool:
    # A slow fit is too dear to lose. One whose group was killed has to show whether it was the cause.
    settings = job.settings or {}
    return job.starts > 0 or batching.is_slow(settings.get("method"), settings.get("model"))


def _fit_and_publish(publisher: Publisher, group: list[Job], announce: Callable[[str], None]) -> None:
    """Takes the whole group through each step. A job that fails at one drops out, and the others go on."""
    started: list[Job] = []
    studies, estimates = [], []
    with publisher.guarding(group, "model"):
        started, files = publisher.begin_fits(group)
    for job in started:
        with publisher.guarding([job], "model"):
            began, snapshot = time.perf_counter(), snapshots.from_parquet(files[job.input_hash])
            studies.append((job, study_of(snapshot, job.campaign), snapshot.treated, time.perf_counter() - began))
    for job, study, treated, seconds in studies:
        announce(job.campaign_id)
        with publisher.guarding([job], "model"):
            began, result = time.perf_counter(), estimate(study, job.campaign)
            estimates.append(Fitted(job, result, treated, seconds + time.perf_counter() - began))
    publisher.publish(estimates)
