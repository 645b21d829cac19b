"""The settings of one analysis, whichever method makes it."""

from typing import Annotated, Literal

from pydantic import Field

from impact_ops.models.settings.base import Settings
from impact_ops.models.settings.bsts import Model
from impact_ops.models.settings.transfer import CampaignTransfer

Trust = Literal["suspect", "real"]
Better = Literal["higher", "lower"]
Margin = Annotated[float, Field(gt=0)]
Cooldown = Annotated[int, Field(ge=0, le=2000)]


class AnalysisSettings(Settings):
    """The error rate, the direction and size of effect that matter, and the method with its own block of settings."""

    alpha: Annotated[float, Field(ge=0.001, le=0.5)] = 0.05
    direction: Literal["both", "lift", "drop"] = "both"
    min_effect: Annotated[float, Field(gt=0, lt=1)] | None = None
    metric: Literal["flow", "stock"] = "flow"
    draws: Annotated[int, Field(ge=100, le=1_000_000)] = 2000
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 0
    method: str = "bsts"
    model: Model = Model()
    transfer: CampaignTransfer = CampaignTransfer()


class Valuation(Settings):
    """What an effect is worth: which direction is good, and the profit on one unit of it."""

    better: Better = "higher"
    margin: Margin | None = None


class DataSettings(Settings):
    """How a frame's values are to be read."""

    cooldown: Cooldown = 0
    zeros: Trust = "suspect"
    jumps: Trust = "suspect"
    is_flow: bool = True
    as_given: bool = False  # nothing is left out or adjusted, as in R
