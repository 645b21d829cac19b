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
    max_missing: Annotated[float, Field(ge=0, lt=1)] = 0.25
    max_delay: Annotated[int, Field(ge=0)] = 1
    hold_incomplete: bool = True


class Source(Settings):
    """A table or a SELECT. With `series` its layout is long; without, each numeric column is a series."""

    table: Name | None = None
    sql: Name | None = None
    time: Name
    series: Name | None = None
    value: Name | None = None
    cost: Name | None = None
    denominator: Name | None = None
    missing: Literal["unknown", "zero"] = "unknown"
    frequency: Literal["hourly", "daily", "weekdays", "weekly", "monthly", "quarterly"] | None = None
    timezone: str = "UTC"
    date_order: Order | None = None
    settle: Annotated[int, Field(ge=0, le=1000)] = 0
    recheck_days: Annotated[int, Field(ge=0, le=36_500)] = 14
    aggregate: Literal["sum", "mean", "min", "max"] | None = None
    checks: Checks = Checks()
    exclude: Exclude = ()
    zeros: Trust = "suspect"
    jumps: Trust = "suspect"
    markets: Name | None = None
    better: Better = "higher"
    unit: Annotated[str, Field(min_length=1, max_length=40)] | None = None
    currency: Annotated[str, Field(min_length=1, max_length=40)] | None = None
    margin: Margin | None = None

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
