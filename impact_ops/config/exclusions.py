"""Periods that a user says tell nothing about any campaign."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from impact_ops.config.moments import Moment, first_instant, last_instant
from impact_ops.config.series import Names
from impact_ops.models.settings.base import Settings


class ExcludedPeriod(Settings):
    """A period to leave out."""

    start: Moment
    """The first day to leave out. A date alone may stand for the whole entry."""
    end: Moment | None = None
    """The last day. The default is `start`."""
    series: Names = ()
    """The series to leave out. The default is all."""
    reason: Annotated[str, Field(min_length=1, max_length=500)] = "excluded"
    """What the tables and the report say of it."""

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        if self.end and last_instant(self.end) < first_instant(self.start):
            raise ValueError(f"end ({self.end}) is before start ({self.start}). Correct one of them.")
        return self


def _entries(given: Any) -> Any:
    listed = given if isinstance(given, list | tuple) else [] if given is None else [given]
    return [entry if isinstance(entry, Mapping | ExcludedPeriod) else {"start": entry} for entry in listed]


Exclude = Annotated[tuple[ExcludedPeriod, ...], BeforeValidator(_entries)]
