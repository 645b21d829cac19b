"""Works out which series of a source some campaigns treat, and until when."""

import datetime as dt
from collections.abc import Mapping

import pandas as pd
import sqlalchemy as sa

from impact_ops.config.campaign import Treatment
from impact_ops.config.moments import first_instant, last_instant
from impact_ops.config.names import folded
from impact_ops.config.series import Where, is_open_ended
from impact_ops.config.source import Source
from impact_ops.warehouse.sources.periods import Calendar
from impact_ops.warehouse.sources.reader import SourceReader
from impact_ops.warehouse.sources.selection import Selector

Dates = dict[str, tuple[dt.datetime, dt.datetime | None]]
"""By series, when its treatment starts and ends."""

_LOOKBACK = dt.timedelta(days=366)  # a series without a row since then is not one that a pattern or a filter means
_FAR_FUTURE = dt.datetime(2199, 1, 1)


def needs_source(treatment: Treatment) -> bool:
    return is_open_ended(treatment.treated) or treatment.cooldown > 0


def as_written(treatment: Treatment) -> Dates:
    """Returns what can be said without the source: the names and patterns as they stand, without the cooldown."""
    names = () if isinstance(treatment.treated, Where) else treatment.treated
    return _dates(treatment, names, first_instant(treatment.end) if treatment.end else None)


def from_source(
    connection: sa.Connection, name: str, source: Source, treatments: Mapping[str, Treatment]
) -> dict[str, Dates]:
    """Returns the dates of each campaign's series, from one look at the source for all of them."""
    reader = SourceReader(connection, name, source)
    since = min(first_instant(one.start) for one in treatments.values()) - _LOOKBACK
    until = max(last_instant(one.end) if one.end else _FAR_FUTURE for one in treatments.values())
    filters = {one.treated for one in treatments.values() if isinstance(one.treated, Where)}
    is_needed = any(is_open_ended(one.treated) for one in treatments.values())
    selector = Selector(
        name, reader.series((since, until)) if is_needed else (), reader.members(filters, (since, until))
    )
    calendar = None
    if any(one.cooldown for one in treatments.values()):
        calendar = Calendar.of(source, reader.earliest, reader.recent_times(until))
    found = {}
    for campaign_id, one in treatments.items():
        ends_at = first_instant(one.end) if one.end else None
        if calendar and one.end and one.cooldown:
            last = calendar.floor(last_instant(one.end)) + one.cooldown
            tick = pd.Timedelta(seconds=1) if calendar.is_subdaily else pd.Timedelta(days=1)
            ends_at = (calendar.close(last) - tick).tz_localize(None).to_pydatetime()
        names = sorted(selector.matching(one.treated)) if is_open_ended(one.treated) else list(as_written(one))
        found[campaign_id] = _dates(one, names, ends_at)
    return found


def _dates(treatment: Treatment, names: tuple[str, ...] | list[str], ends_at: dt.datetime | None) -> Dates:
    starts = {folded(name): moment for name, moment in treatment.starts.items()}
    return {name: (first_instant(starts.get(folded(name), treatment.start)), ends_at) for name in names}
