"""Reads the history for a power analysis: the data that a campaign starting after the last row would train on."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from impact_ops.config import Project
from impact_ops.config.campaign import BadCampaign, Campaign
from impact_ops.config.moments import first_instant, parse_moment
from impact_ops.config.source import Source
from impact_ops.errors import InputError
from impact_ops.models.data.exclusions import EXCLUDED, exclusions_of
from impact_ops.models.design.history import History
from impact_ops.models.settings.analysis import DataSettings
from impact_ops.pipeline.ledger_update import preview_ledger, sharing_markets
from impact_ops.quality.finer_rows import faults_within_periods
from impact_ops.quality.review import review
from impact_ops.quality.series_table import SeriesTable
from impact_ops.warehouse.connections import Connect, explaining, reading_sources
from impact_ops.warehouse.sources.exclusions_table import read_exclusions
from impact_ops.warehouse.sources.extract import Extract
from impact_ops.warehouse.sources.extraction import SourcePull
from impact_ops.warehouse.sources.reader import SourceReader
from impact_ops.warehouse.sources.window import Request
from impact_ops.warehouse.times import utc_now

_RESPONSE_CHECKS = ("history", "gaps", "variation")


def read_history(
    project: Project,
    campaign: Campaign,
    known: Sequence[Campaign | BadCampaign],
    as_of: str | None = None,
    connect: Connect | None = None,
) -> tuple[History, list[str]]:
    """Returns the history of the treated series and the controls, and the names of the treated. Nothing is written.

    A campaign that treats nothing gets every series. Periods that are treated or excluded are left out.
    """
    source = project.sources[campaign.source]
    request = Request.of(campaign, source, parse_moment(as_of) if as_of else None, utc_now(), history=True)
    others = sharing_markets(project, campaign.source, preview_ledger(project, known, connect))
    with explaining(project, "The query failed"), reading_sources(project, connect) as connection:
        until = min(request.until, first_instant(campaign.start))
        times = SourceReader(connection, campaign.source, source).recent_times(until).dropna().tz_localize(None)
        if not (times < until).any():
            raise InputError(f"The source {campaign.source!r} has no rows before {until:%Y-%m-%d}. Load earlier data.")
        # History is counted back from the start, which must therefore follow the data closely, not by months.
        last = times[times < until].max().date()
        start = min(campaign.start, last + dt.timedelta(days=1), key=first_instant)
        excluded = read_exclusions(connection, project, campaign.source)
        moved = replace(request, campaign=campaign.model_copy(update={"start": start, "starts": {}}), as_of=last)
        extract = SourcePull(connection, campaign.source, source, [moved], others, excluded).extract(moved)
    treated = extract.treated
    if not extract.names:
        raise InputError(f"The source {campaign.source!r} has no series with any history. Load earlier data.")
    if not treated:
        extract = replace(extract, treated=extract.names, controls=[])
    [found] = review([extract], source)
    ignored = ("freshness", *(() if treated else _RESPONSE_CHECKS))
    if errors := [check for check in found.failed("error") if check.check not in ignored]:
        raise InputError(" ".join(check.message for check in errors))
    stop = extract.pre_end + 1 if request.started else len(extract.times)
    return _as_history(extract, source, campaign, stop), treated


def series_names(project: Project, source: str, connect: Connect | None = None) -> list[str]:
    with explaining(project, "The query failed"), reading_sources(project, connect) as connection:
        reader = SourceReader(connection, source, project.sources[source])
        return reader.series((reader.earliest.tz_localize(None), utc_now()))


def _as_history(extract: Extract, source: Source, campaign: Campaign, stop: int) -> History:
    """Returns the periods before `stop`, with the faults that only the source's own rows show among the exclusions."""
    table, times, names = SeriesTable.of(extract, source), extract.times, extract.names
    stop = int(np.flatnonzero(~np.isnan(table.values[:stop]).all(axis=1)).max(initial=-1)) + 1
    frame, below = pd.DataFrame(table.values, times, names), None
    if table.denominators is not None:
        columns = pd.DataFrame(table.denominators, times, names).add_suffix(" (denominator)")
        frame, below = pd.concat([frame, columns], axis=1), dict(zip(frame, columns, strict=True))
    faults = faults_within_periods(extract, table, source, stop) > 0
    left_out = exclusions_of(faults | table.left_out[:stop], times, names, EXCLUDED)
    entries = [{"series": one.series, "start": one.starts_at, "end": one.ends_at} for one in left_out]
    reading = {"is_flow": campaign.metric == "flow", "as_given": campaign.model.preset == "r"}
    return History(frame.iloc[:stop], below, entries, DataSettings(zeros=source.zeros, jumps=source.jumps, **reading))
