"""Which periods a run reads for a campaign."""

import datetime as dt
from dataclasses import dataclass, replace
from zoneinfo import ZoneInfo

from impact_ops.config.campaign import Campaign
from impact_ops.config.moments import first_instant, last_instant
from impact_ops.config.source import Source
from impact_ops.errors import InputError
from impact_ops.warehouse.sources.periods import Calendar

_TICK = dt.timedelta(microseconds=1)


@dataclass(frozen=True)
class Request:
    """A campaign as of a date, or else as of its last period that is complete and settled."""

    campaign: Campaign
    as_of: dt.date | None
    now: dt.datetime  # on the source's clock
    settled_only: bool

    @classmethod
    def of(
        cls, campaign: Campaign, source: Source, as_of: dt.date | None, clock: dt.datetime, history: bool = False
    ) -> "Request":
        now = clock.replace(tzinfo=dt.UTC).astimezone(ZoneInfo(source.timezone))
        return cls(campaign, as_of, now, settled_only=history or as_of is None)

    @property
    def until(self) -> dt.datetime:
        """The first instant that may not be read."""
        return last_instant(self.as_of) + _TICK if self.as_of else self.now.replace(tzinfo=None)

    @property
    def started(self) -> bool:
        return self.until > first_instant(self.campaign.start)


@dataclass(frozen=True)
class Window:
    """Positions in the source's calendar. All but `due` and `horizon` stay the same from morning to morning."""

    first: int
    pre_end: int
    start: int
    end: int | None  # of the cooldown
    horizon: int  # the last period that the run may look at
    due: int  # the same, but not past the end

    @classmethod
    def of(cls, request: Request, source: Source, calendar: Calendar) -> "Window":
        campaign, begins = request.campaign, first_instant(request.campaign.start)
        start = calendar.ceiling(begins)
        end = calendar.floor(last_instant(campaign.end)) if campaign.end else None
        if end is not None and end < start:
            raise InputError(
                f"No period of the source begins from {campaign.start} to {campaign.end}. Widen these dates, or use "
                "a source with shorter periods."
            )
        end = None if end is None else end + campaign.cooldown
        # A week or month in which the campaign starts is neither history nor campaign.
        pre_end = calendar.floor(last_instant(campaign.pre_end)) if campaign.pre_end else start - 1
        pre_end = min(pre_end, calendar.complete(begins))
        first = calendar.ceiling(first_instant(campaign.pre_start)) if campaign.pre_start else None
        limits = [calendar.complete(request.now) - source.settle] if request.settled_only else []
        if request.as_of:
            groups_rows = source.aggregate and source.frequency
            limits.append(calendar.complete(request.until) if groups_rows else calendar.floor(request.until - _TICK))
        horizon = min(limits)
        due = horizon if end is None else min(horizon, end)
        return cls(pre_end + 1 - calendar.lookback if first is None else first, pre_end, start, end, horizon, due)

    def since(self, earliest: int) -> "Window":
        """Returns this window without the periods before the data begin."""
        return replace(self, first=max(self.first, earliest))
