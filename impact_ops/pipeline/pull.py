"""Pull: reads each source once, and stages each campaign's rows in its job."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from impact_ops.config import Project
from impact_ops.config.campaign import BadCampaign, Campaign
from impact_ops.errors import InputError
from impact_ops.pipeline import batching
from impact_ops.pipeline.ledger_update import sharing_markets, update_ledger
from impact_ops.pipeline.plan import plan_table
from impact_ops.pipeline.publish import Publisher
from impact_ops.warehouse.connections import Connect, StepError, reading_sources
from impact_ops.warehouse.sources.campaigns_table import TABLE_ID, all_campaigns, depends_on_others
from impact_ops.warehouse.sources.exclusions_table import read_exclusions
from impact_ops.warehouse.sources.extract import Extract
from impact_ops.warehouse.sources.extraction import SourcePull
from impact_ops.warehouse.sources.window import Request
from impact_ops.warehouse.store import job_queries, jobs
from impact_ops.warehouse.store.database import open_store
from impact_ops.warehouse.times import stored_time


def split(
    project: Project, run_id: str, workers: int, most: int = 1024, *, connect: Connect | None = None
) -> list[list[str]]:
    """Returns the batches in which to pull and validate: at least one, and at most `most`.

    A single empty batch stands for all campaigns. That is the answer while `campaigns_table` is yet to be read.
    """
    store = open_store(project, connect)
    with store.reading() as connection:
        sources = job_queries.sources(connection, run_id, "planned")
    if None in sources.values():
        return [[]]
    return batching.for_reading(sources, workers, most) or [[]]


def pull(
    project: Project, run_id: str, *, campaigns: Sequence[str] | None = None, connect: Connect | None = None
) -> None:
    """Reads the rows of these campaigns, or of all the run's. If a source crashes, the others are read first."""
    publisher = Publisher(open_store(project, connect))
    known, failure = _campaigns(publisher, run_id, connect)
    by_source = defaultdict(list)
    with publisher.store.reading() as connection:
        planned = jobs.of_batch(connection, run_id, "planned", campaigns)
    for job in planned:
        if _is_placeholder(job):
            continue
        with _guarding_settings(publisher, job, "settings"):
            name = job.campaign.source
            if name not in project.sources:
                raise InputError(f"The source {name!r} left the project file during the run. Run again.")
            request = Request.of(job.campaign, project.sources[name], job.moment, job.clock, job.history)
            if not request.started:
                publisher.not_started(job)
            elif failure and depends_on_others(job.campaign):
                raise type(failure)(f"Its controls depend on the other campaigns, and these are unknown. {failure}")
            else:
                by_source[name].append((job, request))
    ledger = update_ledger(publisher.store, known, connect)
    for name, work in by_source.items():
        reading = None
        with publisher.guarding([job for job, _ in work], "source"), reading_sources(project, connect) as connection:
            others, excluded = sharing_markets(project, name, ledger), read_exclusions(connection, project, name)
            reading = SourcePull(
                connection, name, project.sources[name], [request for _, request in work], others, excluded
            )
        if reading:
            _stage_extracts(publisher, reading, work)
    publisher.raise_crashes()


@contextmanager
def _guarding_settings(publisher: Publisher, job: jobs.Job, cause: str) -> Iterator[None]:
    """Guards the job, and notes a refusal as a fault of its own settings, which `on_bad_settings` may tolerate."""
    is_refused = False
    with publisher.guarding([job], cause):
        try:
            yield
        except InputError:
            is_refused = True
            raise
    if is_refused:
        with publisher.store.writing() as connection:
            job_queries.note_misconfigured(connection, job)


def _campaigns(
    publisher: Publisher, run_id: str, connect: Connect | None
) -> tuple[list[Campaign | BadCampaign], Exception | None]:
    """Returns all campaigns and None or, if `campaigns_table` is unreadable, the file's campaigns and the error."""
    placeholders = list(filter(_is_placeholder, publisher.waiting(run_id, "planned", TABLE_ID)))
    try:
        known = all_campaigns(publisher.project, connect)
    except (InputError, StepError) as error:
        if placeholders:
            with publisher.guarding(placeholders, "source"):
                raise
        return publisher.project.campaigns, error
    for job in placeholders:
        plan_table(publisher.store, job, known)
    return known, None


def _is_placeholder(job: jobs.Job) -> bool:
    """Returns whether `plan` added this job in place of the campaigns of an unreadable `campaigns_table`."""
    return job.campaign_id == TABLE_ID and job.settings is None


def _stage_extracts(publisher: Publisher, reading: SourcePull, work: list[tuple[jobs.Job, Request]]) -> None:
    """Stores each campaign's rows in its job, for `validate` to read."""
    for moves in batching.by_size(_extracts(publisher, reading, work), lambda move: len(move[1]["extract"])):
        with publisher.guarding([job for job, _ in moves], "series"), publisher.store.writing() as connection:
            jobs.advance_all(connection, moves, "pulled")


def _extracts(
    publisher: Publisher, reading: SourcePull, work: list[tuple[jobs.Job, Request]]
) -> Iterator[tuple[jobs.Job, dict[str, Any]]]:
    """Yields each job that has rows to check, with what to store in it. It ends the others."""
    periods = set()
    for job, request in work:
        values = None
        with _guarding_settings(publisher, job, "series"):
            extract = reading.extract(request)
            if not extract.started:
                publisher.not_started(job)
            elif (job.campaign_id, extract.due) in periods:  # several days of a history run in one week or month
                with publisher.store.writing() as connection:
                    jobs.remove(connection, job)
            else:
                values = {"extract": extract.to_bytes(), **_times(extract)}
                periods.add((job.campaign_id, extract.due))
        if values:
            yield job, values


def _times(extract: Extract) -> dict[str, Any]:
    """Returns the job's `as_of` as it is stored, and the timezone of a source whose times are stored in UTC."""
    return {"as_of": stored_time(extract.due), "clock_zone": extract.times.tz and str(extract.times.tz)}
