"""A dry run: the project file, connections, queries and data checks, with no fit and no write."""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Literal

import sqlalchemy as sa

from impact_ops.alerts.delivery import open_service
from impact_ops.config import Project
from impact_ops.config.campaign import BadCampaign, Campaign
from impact_ops.config.moments import parse_moment
from impact_ops.errors import InputError
from impact_ops.models.data.frequency import label
from impact_ops.pipeline.ledger_update import preview_ledger, sharing_markets
from impact_ops.pipeline.plan import choose
from impact_ops.quality.review import Review, in_groups, review
from impact_ops.warehouse.connections import Connect, StepError, explaining, reading_sources, results_engine
from impact_ops.warehouse.sources.campaigns_table import all_campaigns
from impact_ops.warehouse.sources.exclusions_table import read_exclusions
from impact_ops.warehouse.sources.extract import Extract
from impact_ops.warehouse.sources.extraction import SourcePull
from impact_ops.warehouse.sources.window import Request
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
        Diagnosis("campaign", one.id, "ok", "Its status says that it is not run.") for one in chosen if not one.is_live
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
    openers: dict[str, Callable[[], AbstractContextManager[sa.Connection]]] = {
        "warehouse": lambda: reading_sources(project, connect)
    }
    if project.results.database:
        openers["results"] = lambda: results_engine(project, connect).connect()
    for name, opener in openers.items():
        try:
            with explaining(project, "There is no connection"), opener() as connection:
                if name == list(openers)[-1]:
                    require_fit_for_results(connection.engine)
                yield Diagnosis("database", name, "ok", f"Connected to {connection.dialect.name}.")
        except InputError as error:
            yield Diagnosis("database", name, "error", str(error))


def _destinations(project: Project) -> Iterator[Diagnosis]:
    for destination in project.alerts:
        try:
            open_service(destination)
            yield Diagnosis("destination", destination.key, "ok", "The URL is well formed. Nothing was sent.")
        except InputError as error:
            yield Diagnosis("destination", destination.key, "error", str(error))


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
