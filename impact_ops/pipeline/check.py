"""A dry run: the project file, connections, queries and data checks, with no fit and no write."""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from functools import partial
from typing import Literal

import sqlalchemy as sa

from impact_ops.alerts.heartbeat import heartbeat_url
from impact_ops.alerts.services import Service
from impact_ops.config import Project
from impact_ops.config.campaign import BadCampaign, Campaign
from impact_ops.config.moments import parse_moment
from impact_ops.errors import InputError
from impact_ops.models.data.frequency import label
from impact_ops.pipeline.ledger_update import preview_ledger, sharing_markets
from impact_ops.pipeline.plan import choose
from impact_ops.quality.review import Review, in_groups, review
from impact_ops.warehouse.connections import (
    Connect,
    StepError,
    copy_engine,
    copy_schema,
    explaining,
    has_copy,
    reading_sources,
    results_engine,
)
from impact_ops.warehouse.sources.campaigns_table import all_campaigns
from impact_ops.warehouse.sources.exclusions_table import read_exclusions
from impact_ops.warehouse.sources.extract import Extract
from impact_ops.warehouse.sources.extraction import SourcePull
from impact_ops.warehouse.sources.window import Request
from impact_ops.warehouse.store.copies.sync import open_target
from impact_ops.warehouse.store.database import require_fit_for_results
from impact_ops.warehouse.times import utc_now


@dataclass(frozen=True)
class Diagnosis:
    """What was found about one database, destination, source or campaign."""

    kind: Literal["database", "destination", "source", "campaign"]
    name: str
    status: Literal["ok", "warning", "error"]
    message: str


def check(
    project: Project,
    *,
    as_of: str | dt.date | None = None,
    campaigns: Sequence[str] | None = None,
    connect: Connect | None = None,
) -> list[Diagnosis]:
    """Returns a diagnosis of each database, destination, source and campaign.

    Nothing is sent. A cause that spoils many campaigns is reported once.
    """
    moment = parse_moment(as_of) if as_of else None
    found = list(_databases(project, connect))
    reachable = found[0].status == "ok"
    found += _destinations(project)
    if not reachable:
        return found
    known = project.campaigns
    try:
        known = all_campaigns(project, connect)
    except (InputError, StepError) as error:
        found.append(Diagnosis("source", "campaigns_table", "error", str(error)))
    chosen, ledger = choose(known, campaigns), preview_ledger(project, known, connect)
    found += [
        Diagnosis("campaign", one.id, "ok", "It gets no estimate, since its status is not live.")
        for one in chosen
        if not one.is_live
    ]
    chosen = [one for one in chosen if one.is_live]
    found += [Diagnosis("campaign", bad.id, "error", bad.problem) for bad in chosen if isinstance(bad, BadCampaign)]
    for name, source in project.sources.items():
        requests = [
            Request.of(campaign, source, moment, utc_now())
            for campaign in chosen
            if isinstance(campaign, Campaign) and campaign.source == name
        ]
        try:
            with explaining(project, "The query failed"), reading_sources(project, connect) as connection:
                others, excluded = sharing_markets(project, name, ledger), read_exclusions(connection, project, name)
                reading = SourcePull(connection, name, source, requests, others, excluded)
        except InputError as error:
            found.append(Diagnosis("source", name, "error", project.redact(str(error))))
            continue
        found.append(Diagnosis("source", name, "ok", f"Readable, with data from {label(reading.earliest)} on."))
        found += _campaigns(reading, requests)
    return found


def _databases(project: Project, connect: Connect | None) -> Iterator[Diagnosis]:
    def reach(name: str, opener: Callable[[], AbstractContextManager[sa.Connection]]) -> Diagnosis:
        try:
            with explaining(project, "There is no connection"), opener() as connection:
                if name == "results":
                    require_fit_for_results(connection.engine)
                elif name == "publish_to":
                    open_target(connection, copy_schema(project))
                return Diagnosis("database", name, "ok", f"Connected to {connection.dialect.name}.")
        except InputError as error:
            return Diagnosis("database", name, "error", project.redact(str(error)))

    warehouse = reach("warehouse", lambda: reading_sources(project, connect))
    yield warehouse
    if project.results.database:
        yield reach("results", lambda: results_engine(project, connect).connect())
    with suppress(InputError):  # a URL that is wrong has been reported above
        if warehouse.status == "ok" and has_copy(project, connect):
            yield reach("publish_to", lambda: copy_engine(project, connect).connect())


def _destinations(project: Project) -> Iterator[Diagnosis]:
    tries: list[tuple[str, Callable[[], object]]] = [(one.key, partial(Service, one)) for one in project.alerts]
    if project.heartbeat:
        tries.append(("heartbeat", partial(heartbeat_url, project.heartbeat)))
    for name, parse in tries:
        try:
            parse()
            yield Diagnosis("destination", name, "ok", "The URL is well formed. Nothing was sent.")
        except InputError as error:
            yield Diagnosis("destination", name, "error", str(error))


def _campaigns(reading: SourcePull, requests: Sequence[Request]) -> list[Diagnosis]:
    """Returns a diagnosis of each requested campaign, from the data checks on its rows."""
    found = {}

    def started() -> Iterator[tuple[str, Extract]]:
        for request in requests:
            name = request.campaign.id
            try:
                extract = reading.extract(request)
            except InputError as error:
                found[name] = Diagnosis("campaign", name, "error", str(error))
                continue
            if extract.started:
                yield name, extract
            else:
                found[name] = Diagnosis(
                    "campaign", name, "ok", f"Starts on {request.campaign.start}, {_sizes(extract)}"
                )

    for group in in_groups(started()):
        for (name, extract), one in zip(group, review([extract for _, extract in group], reading.source), strict=True):
            found[name] = _reviewed(name, extract, one)
    return [found[request.campaign.id] for request in requests]


def _reviewed(name: str, extract: Extract, found: Review) -> Diagnosis:
    if found.failed("error"):
        return Diagnosis("campaign", name, "error", found.explanation("error"))
    state = f"Ready as of {label(found.snapshot.as_of)}" if found.snapshot else "Waiting for its first period"
    message = f"{state}, {_sizes(extract)} {found.explanation('warning')}".strip()
    return Diagnosis("campaign", name, "warning" if found.failed("warning") else "ok", message)


def _sizes(extract: Extract) -> str:
    return f"with {len(extract.treated)} treated series and {len(extract.controls)} controls."
