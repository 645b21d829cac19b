"""A campaign: which series were treated, when, and what is asked about them."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, PlainSerializer, PlainValidator, field_validator, model_validator

from impact_ops.config.dates import one_date
from impact_ops.errors import InputError, suggestion
from impact_ops.models.method import require_method
from impact_ops.models.settings.analysis import AnalysisSettings
from impact_ops.models.settings.base import Settings
from impact_ops.models.settings.bsts import Model
from impact_ops.models.settings.transfer import CampaignTransfer

MAX_ID_LENGTH = 200
_UNSTORABLE = re.compile(r"[\0\ud800-\udfff]")  # a driver would refuse the query, which other campaigns share


def parse_moment(given: Any) -> dt.date:
    """Returns a date, which stands for its whole day, or a time in the source's timezone. Either is a "moment"."""
    if isinstance(given, str):
        given = one_date(given)
    if not isinstance(given, dt.date) or not 1700 < given.year < 2200:
        raise InputError(f"{str(given)!r} is not a date. Write it as 2026-03-02, or 2026-03-02 14:00.")
    if isinstance(given, dt.datetime) and given.tzinfo:
        raise InputError(f"{given} has a UTC offset. Leave it out: times are in the source's timezone.")
    return given


def first_instant(moment: dt.date) -> dt.datetime:
    return moment if isinstance(moment, dt.datetime) else dt.datetime.combine(moment, dt.time.min)


def last_instant(moment: dt.date) -> dt.datetime:
    return moment if isinstance(moment, dt.datetime) else dt.datetime.combine(moment, dt.time.max)


def series_name(value: object) -> str:
    """Returns a series' id as text, so that 7, 7.0 and "7" are one series."""
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


@dataclass(frozen=True)
class Where:
    """The series whose rows hold one of `values` in `column`."""

    column: str
    values: tuple[str, ...]


def _names(given: Any) -> tuple[str, ...]:
    items = given if isinstance(given, list | tuple) else [given]
    if not all(isinstance(item, str | int | float) for item in items):
        raise ValueError("must be a list of names, such as [boston, denver].")
    names = tuple(dict.fromkeys(map(series_name, items)))
    if _UNSTORABLE.search("".join(names)):
        raise ValueError("holds a character that no database can store. Remove it.")
    return names


def _selection(given: Any) -> tuple[str, ...] | Where:
    if not isinstance(given, Mapping):
        return _names(given)
    if set(given) != {"where"} or not isinstance(given["where"], Mapping) or len(given["where"]) != 1:
        raise ValueError("to choose series by a column's value, write {where: {column_name: value}}.")
    [(column, values)] = given["where"].items()
    return Where(str(column), _names(values))


def _serialised(selection: Any) -> Any:
    return {"where": {selection.column: selection.values}} if isinstance(selection, Where) else selection


Moment = Annotated[dt.date, PlainValidator(parse_moment), PlainSerializer(lambda moment: moment.isoformat())]
Selection = Annotated[tuple[str, ...] | Where, PlainValidator(_selection), PlainSerializer(_serialised)]
Controls = Annotated[
    Literal["auto"] | tuple[str, ...] | Where,
    PlainValidator(lambda given: given if given == "auto" else _selection(given)),
    PlainSerializer(_serialised),
]


class Treatment(Settings):
    """The part of a campaign that other campaigns must know of, to keep its series out of their controls."""

    source: str
    treated: Selection
    start: Moment
    end: Moment | None = None


class Campaign(AnalysisSettings, Treatment):
    id: Annotated[str, Field(min_length=1, max_length=MAX_ID_LENGTH, coerce_numbers_to_str=True)]
    controls: Controls = "auto"
    pre_start: Moment | None = None
    pre_end: Moment | None = None
    cost: Annotated[float, Field(gt=0)] | None = None
    method: Annotated[str, AfterValidator(require_method)] = "bsts"

    @field_validator("id")
    @classmethod
    def _is_one_line(cls, given: str) -> str:
        if not given.isprintable():
            raise ValueError("holds a line break or a control character. Remove it.")
        return given

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        start = first_instant(self.start)
        if not self.treated:
            raise ValueError("treated is empty. Name at least one series.")
        if self.method != "bsts" and self.model != Model():
            raise ValueError("model is for method: bsts. Remove it; the settings of this method go under transfer.")
        if self.method != "transfer" and self.transfer != CampaignTransfer():
            raise ValueError("transfer is for method: transfer. Add that, or remove the block.")
        if self.end and last_instant(self.end) < start:
            raise ValueError(f"end ({self.end}) is before start ({self.start}). Correct one of them.")
        for key, moment in (("pre_start", self.pre_start), ("pre_end", self.pre_end)):
            if moment and last_instant(moment) >= start:
                raise ValueError(f"{key} ({moment}) must be before start ({self.start}). Move it back.")
        if self.pre_start and self.pre_end and last_instant(self.pre_end) < first_instant(self.pre_start):
            raise ValueError(f"pre_end ({self.pre_end}) is before pre_start ({self.pre_start}). Correct one of them.")
        return self

    def settings(self) -> dict[str, Any]:
        """Returns the keys that were set, as JSON values that `parse` turns back into this campaign."""
        return self.model_dump(mode="json", exclude_unset=True, by_alias=True)


@dataclass(frozen=True)
class BadCampaign:
    """An entry that cannot be run. Its treatment, if that much is readable, still counts against other campaigns."""

    id: str
    problem: str
    treatment: Treatment | None = None


def parse_campaigns(entries: Sequence[Any], sources: Collection[str], place: str) -> list[Campaign | BadCampaign]:
    """Returns a Campaign or a BadCampaign for each id, so that a bad entry spoils no other.

    `place` names the list in messages.
    """
    parsed = [_parse(entry, f"{place}[{index}]", sources) for index, entry in enumerate(entries)]
    counts = Counter(campaign.id for campaign in parsed)
    unique = {campaign.id: campaign for campaign in parsed}
    for name, campaign in unique.items():
        if counts[name] > 1:
            problem = f"{place}: {counts[name]} campaigns have the id {name!r}. Give each its own."
            unique[name] = BadCampaign(name, problem, treatment_of(campaign))
    return list(unique.values())


def treatment_of(campaign: Campaign | BadCampaign) -> Treatment | None:
    return campaign.treatment if isinstance(campaign, BadCampaign) else campaign


def _parse(entry: Any, place: str, sources: Collection[str]) -> Campaign | BadCampaign:
    if not isinstance(entry, Mapping):
        return BadCampaign(place, f"{place}: a campaign needs the keys id, source, treated and start.")
    try:
        campaign = Campaign.parse(entry, place)
        if campaign.source not in sources:
            hint = suggestion(campaign.source, sources)
            raise InputError(f"{place}.source: there is no source {campaign.source!r}. {hint}")
        return campaign
    except InputError as error:
        name = str(entry.get("id", ""))
        treatment = None
        with suppress(InputError):
            treatment = Treatment.parse({key: entry[key] for key in Treatment.model_fields if key in entry})
        return BadCampaign(
            name if 0 < len(name) <= MAX_ID_LENGTH and name.isprintable() else place, str(error), treatment
        )
