"""A campaign: which series were treated, when, and what is asked about them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from impact_ops.config.exclusions import Exclude
from impact_ops.config.moments import Moment, first_instant, last_instant
from impact_ops.config.series import Controls, Names, Selection, series_name
from impact_ops.models.method import require_method
from impact_ops.models.settings.analysis import AnalysisSettings, Cooldown
from impact_ops.models.settings.base import Settings
from impact_ops.models.settings.bsts import Model
from impact_ops.models.settings.transfer import CampaignTransfer

MAX_ID_LENGTH = 200
_NEVER_RAN = ("draft", "cancelled", "canceled")


def _one_line(given: str) -> str:
    if not given.isprintable():
        raise ValueError("holds a line break or a control character. Remove it.")
    return given


def _as_text(given: Any) -> Any:
    """Returns a description as one line of text, whatever its type: a table's column may hold anything."""
    return given if given is None else "".join(filter(str.isprintable, " ".join(series_name(given).split())))


def _as_labels(given: Any) -> list[str]:
    if isinstance(given, Mapping):
        given = [f"{key}={value}" for key, value in given.items()]
    return [_as_text(label) for label in (given if isinstance(given, list | tuple) else [given]) if label is not None]


Id = Annotated[str, Field(min_length=1, max_length=MAX_ID_LENGTH), AfterValidator(_one_line)]
Description = Annotated[str | None, BeforeValidator(_as_text)]
Labels = Annotated[tuple[str, ...], BeforeValidator(_as_labels)]


class Treatment(Settings):
    """The part of a campaign that other campaigns must know of: which series it treats, and when."""

    source: str
    """A key of `sources`."""
    treated: Selection = ()
    """The series that got the campaign: names, patterns such as `us_*`, or `{where: {column: value}}`. They are
    summed."""
    start: Moment
    """The first day, or a time such as `2026-03-02 14:00`."""
    end: Moment | None = None
    """The planned last day. Without it the campaign never gets a final result."""
    starts: dict[str, Moment] = Field(default_factory=dict)
    """Later starts of some treated series, such as `{denver: 2026-03-09}`."""
    cooldown: Cooldown = 0
    """Periods after `end` whose effect still counts. The final result waits for them."""
    status: Description = None
    """`draft` and `cancelled` never ran. `paused` is not estimated, but its markets count as treated. Any other value
    is live."""

    @property
    def ran(self) -> bool:
        """Whether its markets count as treated."""
        return (self.status or "").casefold() not in _NEVER_RAN

    @property
    def is_live(self) -> bool:
        """Whether runs estimate it."""
        return self.ran and (self.status or "").casefold() != "paused"


class Part(Settings):
    """Says that a campaign was derived from another: it is one of its cells, one of its further metrics, or both."""

    experiment: str
    cell: str | None = None
    guards: str | None = None  # for a further metric, the id of the campaign or cell whose guardrail it is


class Promise(Settings):
    """What the design expected, which the report sets beside the result."""

    smallest_lift: Annotated[float, Field(gt=0)]
    """The smallest lift that the design could detect, as a fraction."""
    power: Annotated[float, Field(gt=0, lt=1)] = 0.8
    """The chance of detecting that lift."""
    budget: float | None = None
    """The spend that the design needed."""


class Campaign(AnalysisSettings, Treatment):
    """One campaign of the project file or of `campaigns_table`. A mistake in it stops no other campaign."""

    id: Id
    """A name of up to 200 characters."""
    controls: Controls = "auto"
    """The same forms as `treated`, or `auto` for all other series. A control is not used while another campaign treats
    it."""
    buffer: Selection = ()
    """Series that are neither treated nor controls, such as neighbours who see the ads."""
    cells: dict[Id, Selection] = Field(default_factory=dict)
    """In place of `treated`: `{low: [reno], high: [boston]}`. Each cell gets the id `campaign:cell`."""
    also: Names = ()
    """More sources to judge the campaign on, as guardrails. Each gets the id `campaign:source`."""
    pre_start: Moment | None = None
    """The first period to learn from. The default is 8 weeks before `start` for hourly data, 2 years for daily, 3 for
    weekly, and 10 for monthly and quarterly."""
    pre_end: Moment | None = None
    """The last period to learn from. The default is the one before `start`."""
    exclude: Exclude = ()
    """Periods to leave out of this campaign alone."""
    cost: float | dict[str, float] | None = None
    """The extra spend so far, in place of the source's column. It is negative for a cut. With `cells`, give one for
    each."""
    method: Annotated[str, AfterValidator(require_method)] = "bsts"
    """`bsts`, `synthetic` or `transfer`."""
    channel: Description = None
    """Such as `tv`. Finished experiments are pooled and exported by it."""
    owner: Description = None
    """Whose campaign it is, for filters and the routing of alerts."""
    labels: Labels = ()
    """Any words or pairs, for the same uses."""
    promise: Promise | None = None
    """What its design expected. `impact-ops design --write` fills it in."""
    part: Part | None = None  # set by `parse_campaigns`, never by a user

    @property
    def experiment_id(self) -> str:
        return self.part.experiment if self.part else self.id

    @model_validator(mode="after")
    def _names_its_series(self) -> Self:
        if self.cells and not self.part:
            if self.treated:
                raise ValueError("cells stands in place of treated. Remove one of them.")
            if empty := [name for name, series in self.cells.items() if not series]:
                raise ValueError(f"the cell {empty[0]!r} is empty. Name at least one series.")
            if self.cost is not None and (not isinstance(self.cost, dict) or set(self.cost) != set(self.cells)):
                example = ", ".join(f"{name}: 5000" for name in self.cells)
                raise ValueError(f"with cells, cost needs an amount for each. Write cost: {{{example}}}.")
        elif not self.treated:
            raise ValueError("treated is required, and may not be empty. Name at least one series.")
        elif isinstance(self.cost, dict):
            raise ValueError("cost must be one amount, unless the campaign has cells.")
        if self.cost == 0:
            raise ValueError("cost is 0. Leave it out, or give the amount: a negative one for a cut.")
        return self

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        start = first_instant(self.start)
        if self.cooldown and not self.end:
            raise ValueError("cooldown follows the campaign's end. Add end, or remove cooldown.")
        for name, later in self.starts.items():
            if first_instant(later) < start or (self.end and first_instant(later) > last_instant(self.end)):
                raise ValueError(f"starts: {name!r} starts on {later}, outside the campaign's dates. Correct it.")
        if self.method != "bsts" and self.model != Model():
            raise ValueError(
                "model is for method: bsts. Remove it; the settings of method: transfer go under transfer."
            )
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

    @property
    def experiment_id(self) -> str:
        return self.id

    @property
    def is_live(self) -> bool:
        return self.treatment is None or self.treatment.is_live


def treatment_of(campaign: Campaign | BadCampaign) -> Treatment | None:
    return campaign.treatment if isinstance(campaign, BadCampaign) else campaign
