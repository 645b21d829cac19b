"""What a user can say about a file whose content leaves it open."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from impact_ops.config.dates import Order
from impact_ops.models.settings.base import Settings

_SEPARATOR_NAMES = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "pipe": "|", "space": " "}


class Hints(Settings):
    """Each is a flag of the same name."""

    encoding: str | None = None
    separator: str | None = None
    decimal: Literal["point", "comma"] | None = None
    date_order: Order | None = None
    sheet: str | None = None
    header_row: Annotated[int, Field(ge=1)] | None = None
    text: tuple[str, ...] = ()

    @field_validator("separator")
    @classmethod
    def _is_one_character(cls, given: str) -> str:
        separator = _SEPARATOR_NAMES.get(given.casefold(), given)
        if len(separator) != 1 or separator in '"\r\n':
            raise ValueError(f"{given!r} cannot separate cells. Give one character, or comma, semicolon, tab or pipe.")
        return separator

    @field_validator("decimal", mode="before")
    @classmethod
    def _may_be_the_mark_itself(cls, given: str) -> str:
        return {".": "point", ",": "comma"}.get(given, given)
