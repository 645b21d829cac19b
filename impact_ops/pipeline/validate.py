"""Validate: checks each campaign's rows, and keeps what passed as a snapshot."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from typing import Any

from impact_ops.config import Project
from impact_ops.pipeline import batching
from impact_ops.pipeline.publish import Publisher
from impact_ops.quality.review import in_groups, review
from impact_ops.warehouse.connections import Connect
from impact_ops.warehouse.sources.extract import Extract
from impact_ops.warehouse.store import job_queries, jobs, snapshots
from impact_ops.warehouse.store.database import open_store
from impact_ops.warehouse.store.jobs import Job
from impact_ops.warehouse.times import stored_time


def validate(
    project: Project, run_id: str, *, campaigns: Sequence[str] | None = None, connect: Connect | None = None
) -> list[str]:
    """Checks these campaigns, or all the run's, and returns the ids of those to fit.

    Left out are the refused ones, and those whose stored estimate has this same input, settings and version.
    """
    publisher = Publisher(open_store(project, connect))
    with publisher.store.reading() as connection:
        pulled = jobs.of_batch(connection, run_id, "pulled", campaigns)
        sizes = job_queries.extract_sizes(connection, run_id)
    for group in _groups(publisher, pulled, sizes):
        _check(publisher, group)
    wanted = set(campaigns or ())
    waiting = [name for name in validated(project, run_id, connect=connect) if name in wanted or not wanted]
    # A step that raises returns no ids, so one campaign's crash would keep all the others from their fit. Whoever
    # names a batch asks `validated` for the ids.
    if wanted or not waiting:
        publisher.raise_crashes()
    return waiting


def validated(project: Project, run_id: str, *, connect: Connect | None = None) -> list[str]:
    """Returns the ids of the run's campaigns that wait for their fit."""
    with open_store(project, connect).reading() as connection:
        return list(job_queries.sources(connection, run_id, "validated"))


def slow_fits(project: Project, run_id: str, *, connect: Connect | None = None) -> int:
    """Returns how many waiting fits can take seconds."""
    with open_store(project, connect).reading() as connection:
        return sum(batching.is_slow(method, model) for method, model in job_queries.models(connection, run_id))


def _groups(publisher: Publisher, work: list[Job], sizes: Mapping[int, int]) -> Iterator[list[tuple[Job, Extract]]]:
    """Yields jobs with their extracts, in batches of one source that can be checked together."""
    for _, alike in groupby(sorted(work, key=_source), _source):
        parts = batching.by_size(alike, lambda job: sizes.get(job.id) or 0)
        yield from in_groups(pair for some in parts for pair in _extracts(publisher, some))


def _extracts(publisher: Publisher, work: list[Job]) -> Iterator[tuple[Job, Extract]]:
    """Yields the jobs with their staged rows, unless these cannot be read or another try has dealt with the job."""
    staged = {}
    with publisher.guarding(work, "data"), publisher.store.reading() as connection:
        staged = job_queries.extracts(connection, work)
    for job in work:
        extract = None
        with publisher.guarding([job], "data"):
            if packed := staged.get(job.id):
                extract = Extract.from_bytes(packed)
        if extract:
            yield job, extract


def _source(job: Job) -> str:
    return job.campaign.source


def _check(publisher: Publisher, group: list[tuple[Job, Extract]]) -> None:
    """Checks and records the group together or, if that crashes, each job alone, so that only the cause fails."""
    if len(group) > 1:
        with suppress(Exception):
            return _record(publisher, group)
    for job, extract in group:
        with publisher.guarding([job], "data"):
            _record(publisher, [(job, extract)])


def _record(publisher: Publisher, group: list[tuple[Job, Extract]]) -> None:
    """Refuses each job, marks it as not started, or saves its snapshot, according to its checks."""
    source = publisher.project.sources[_source(group[0][0])]
    moves: list[tuple[Job, dict[str, Any]]] = []
    by_hash = {}
    for (job, _), found in zip(group, review([extract for _, extract in group], source), strict=True):
        job = replace(job, checks=[dict(vars(check)) for check in found.checks])
        if errors := found.failed("error"):
            publisher.refuse(job, [check.check for check in errors], found.explanation("error"))
        elif found.snapshot is None:
            publisher.not_started(job, f"None of its periods is in yet. {found.explanation('warning')}")
        else:
            input_hash, as_of = found.snapshot.digest(), stored_time(found.snapshot.as_of)
            by_hash[input_hash] = found.snapshot
            moves.append((job, {"as_of": as_of, "input_hash": input_hash, "checks": job.checks}))
    with publisher.store.reading() as connection:
        packed = snapshots.pack_new(connection, by_hash)
    with publisher.store.writing(lock="snapshots") as connection:
        snapshots.save(connection, by_hash, packed)
        jobs.advance_all(connection, moves, "validated")
    publisher.reuse([replace(job, state="validated", crash=None, **values) for job, values in moves], "data")
