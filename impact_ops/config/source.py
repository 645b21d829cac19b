"""A source: where a metric lies in the warehouse, and how to read its rows."""

from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import Field, field_validator, model_validator

from impact_ops.config.dates import Order
from impact_ops.config.exclusions import Exclude
from impact_ops.models.settings.analysis import Better, Margin, Trust
from impact_ops.models.settings.base import Settings

Name = Annotated[str, Field(min_length=1)]


class Checks(Settings):
    """The limits of the data checks."""

    min_history: Annotated[int, Field(ge=3)] = 14
    """The fewest periods with a value before the start."""
    max_missing: Annotated[float, Field(ge=0, lt=1)] = 0.25
    """The largest share of the response that may be unknown."""
    max_delay: Annotated[int, Field(ge=0)] = 1
    """The most periods by which the response may be late."""
    hold_incomplete: bool = True
    """Whether a newest period that looks half loaded waits until a later one arrives."""


class Source(Settings):
    """A table or a SELECT. With `series` its layout is long; without, each numeric column is a series."""

    table: Name | None = None
    """`name`, `schema.name` or `database.schema.name`."""
    sql: Name | None = None
    """One SELECT, in place of `table`."""
    time: Name
    """The column of dates, timestamps, or dates as text."""
    series: Name | None = None
    """The column that names the market, in a long table."""
    value: Name | None = None
    """The column of the metric, in a long table."""
    cost: Name | None = None
    """The column of spend. A wide table has one for all series."""
    denominator: Name | None = None
    """A column that makes the metric a rate: the ratio of the two sums."""
    missing: Literal["unknown", "zero"] = "unknown"
    """What an absent row or a NULL means. After the last row it always means that the data are late."""
    frequency: Literal["hourly", "daily", "weekdays", "weekly", "monthly", "quarterly"] | None = None
    """The length of a period. The default is to recognise it."""
    timezone: str = "UTC"
    """Whose clock the days follow. Times with an offset are converted to it, and times without one are taken to be in
    it."""
    date_order: Order | None = None
    """How to read text such as `03/04/2026`. The default is to recognise it."""
    settle: Annotated[int, Field(ge=0, le=1000)] = 0
    """How many of the newest periods are not final yet. A run without `--as-of` leaves them out."""
    recheck_days: Annotated[int, Field(ge=0, le=36_500)] = 14
    """How long a finished campaign is watched for restated data."""
    aggregate: Literal["sum", "mean", "min", "max"] | None = None
    """Combines a series' rows within a period. Summed weeks begin on Monday."""
    checks: Checks = Checks()
    """The limits of the data checks."""
    exclude: Exclude = ()
    """Periods that say nothing about any campaign."""
    zeros: Trust = "suspect"
    """`suspect` takes a sudden collapse to zero for a fault of the feed. With `real` it counts."""
    jumps: Trust = "suspect"
    """`suspect` takes a doubled load or a change of unit for a fault of the feed. With `real` it counts."""
    markets: Name | None = None
    """Sources with the same name here share their markets, so that a campaign on one takes controls from all. By
    default all sources do."""
    better: Better = "higher"
    """`lower` for churn or refunds. It changes words and colours, never the sign of `lift` and `drop`."""
    unit: Annotated[str, Field(min_length=1, max_length=40)] | None = None
    """What the value counts, such as `orders`."""
    currency: Annotated[str, Field(min_length=1, max_length=40)] | None = None
    """The currency of the spend, such as `EUR`."""
    margin: Margin | None = None
    """The profit on one unit of value. It gives the return at which a campaign pays for itself."""

    @field_validator("timezone")
    @classmethod
    def _is_a_zone(cls, name: str) -> str:
        try:
            ZoneInfo(name)
        except (KeyError, ValueError, OSError):
            raise ValueError(f"{name!r} is not a time zone. Use a name such as Europe/Berlin.") from None
        return name

    @model_validator(mode="after")
    def _has_one_layout(self) -> Self:
        if (self.table is None) == (self.sql is None):
            raise ValueError("give either table or sql.")
        if (self.series is None) != (self.value is None):
            raise ValueError("a long table needs both series and value, a wide one neither. Add or remove one.")
        columns = [name for name in (self.time, self.series, self.value, self.cost) if name]
        if len(set(columns)) < len(columns):
            raise ValueError("time, series, value and cost must be different columns.")
        if self.denominator and not self.series:
            raise ValueError("denominator needs a long table, with series and value.")
        if self.denominator and self.denominator in (self.time, self.series, self.value):
            raise ValueError("denominator must be another column than time, series and value.")
        return self
