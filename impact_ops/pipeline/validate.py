"""Validate: checks each campaign's rows, and keeps what passed as a snapshot."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from itertools import groupby

from impact_ops.config import Project
from impact_ops.pipeline.publish import Publisher
from impact_ops.quality.review import Review, in_groups, review
from impact_ops.warehouse.connections import Connect
from impact_ops.warehouse.sources.extract import Extract
from impact_ops.warehouse.store import job_queries, jobs, snapshots
from impact_ops.warehouse.store.database import open_store
from impact_ops.warehouse.times import stored_time


def validate(
    project: Project, run_id: str, *, campaigns: Sequence[str] | None = None, connect: Connect | None = None
) -> list[str]:
    """Checks these campaigns, or all the run's, and returns the ids of those to fit.

    Left out are the refused ones, and those whose stored estimate has this same input, settings and version.
    """
    publisher = Publisher(open_store(project, connect))
    with publisher.store.reading() as connection:
        pulled = job_queries.of_batch(connection, run_id, "pulled", campaigns)
    for group in _groups(publisher, pulled):
        name, together = group[0][0].campaign.source, None
        with suppress(Exception):  # then each is reviewed alone, and the crash falls to the one that causes it
            together = review([extract for _, extract in group], project.sources[name])
        for at, (job, extract) in enumerate(group):
            with publisher.guarding([job], "data"):
                _record(publisher, job, together[at] if together else review([extract], project.sources[name])[0])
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


def _groups(publisher: Publisher, work: list[jobs.Job]) -> Iterator[list[tuple[jobs.Job, Extract]]]:
    """Yields jobs with their extracts, in batches of one source that can be checked together."""
    for _, alike in groupby(sorted(work, key=_source), _source):
        yield from in_groups((job, extract) for job in alike if (extract := _extract(publisher, job)))


def _extract(publisher: Publisher, job: jobs.Job) -> Extract | None:
    """Returns the job's staged rows, or None if they cannot be read or another try has dealt with the job."""
    with publisher.guarding([job], "data"), publisher.store.reading() as connection:
        if parquet := jobs.read_extract(connection, job):
            return Extract.from_parquet(parquet)
    return None


def _source(job: jobs.Job) -> str:
    return job.campaign.source


def _record(publisher: Publisher, job: jobs.Job, found: Review) -> None:
    """Refuses the job, marks it as not started, or saves its snapshot, according to its checks."""
    job = replace(job, checks=[asdict(check) for check in found.checks])
    if errors := found.failed("error"):
        publisher.refuse(job, [check.check for check in errors], found.explanation("error"))
    elif found.snapshot is None:
        publisher.not_started(job, f"None of its periods is in yet. {found.explanation('warning')}")
    else:
        as_of = stored_time(found.snapshot.as_of)
        with publisher.store.writing(lock="snapshots") as connection:
            input_hash = snapshots.save(connection, found.snapshot)
            job = jobs.advance(connection, job, "validated", as_of=as_of, input_hash=input_hash, checks=job.checks)
        publisher.reuse(job)
