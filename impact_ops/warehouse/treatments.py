"""A row of the ledger of treatments, which the store keeps and the sources are read by."""

import datetime as dt
from dataclasses import dataclass


@dataclass(frozen=True)
class TreatedPeriod:
    """One series under one campaign. The times are on the source's clock, and an end at midnight includes that day."""

    campaign_id: str
    series: str
    starts_at: dt.datetime
    ends_at: dt.datetime | None  # with the cooldown
    experiment_id: str
    source: str
    markets: str | None
    id_reused: bool = False
    is_listed: bool = True  # its campaign is still in the project

    @property
    def last_instant(self) -> dt.datetime | None:
        ends_at = self.ends_at
        return dt.datetime.combine(ends_at, dt.time.max) if ends_at and ends_at.time() == dt.time.min else ends_at
