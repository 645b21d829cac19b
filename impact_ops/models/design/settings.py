"""What a design is asked for."""

from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from impact_ops.models.inference.boundary import LONGEST_PLANNED
from impact_ops.models.settings.analysis import Cooldown
from impact_ops.models.settings.base import Settings

Duration = Annotated[int, Field(ge=1, le=LONGEST_PLANNED)]
Power = Annotated[float, Field(gt=0, lt=1)]
_Amount = Annotated[float, Field(gt=0)]


class DesignSettings(Settings):
    """The fields are the arguments of `design_experiment`."""

    duration: Duration = 28
    cooldown: Cooldown = 0
    max_share: Annotated[float, Field(gt=0, lt=1)] = 0.2
    cells: Annotated[int, Field(ge=1, le=20)] = 1
    power: Power = 0.8
    cost_per_outcome: _Amount | None = None
    budget: _Amount | None = None
    top: Annotated[int, Field(ge=1, le=100)] = 10
    sets: Annotated[int, Field(ge=0, le=100_000_000)] = 100_000

    @field_validator("max_share", "power", mode="before")
    @classmethod
    def _is_no_percentage(cls, given: object) -> object:
        if isinstance(given, int | float) and 1 < given < 100:
            raise ValueError(f"this is a fraction. For {given:g}%, write {given / 100:g}.")
        return given

    @model_validator(mode="after")
    def _has_a_cost(self) -> Self:
        if self.budget and not self.cost_per_outcome:
            raise ValueError("budget needs cost_per_outcome, which says what lift the budget buys. Add it.")
        return self
