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
    """The largest chance of any false lift or drop in a whole campaign, the final verdict included."""
    direction: Literal["both", "lift", "drop"] = "both"
    """Which effects raise a signal while the campaign runs. The final verdict names either kind."""
    min_effect: Annotated[float, Field(gt=0, lt=1)] | None = None
    """The smallest relative effect that is worth a signal, as a fraction."""
    metric: Literal["flow", "stock"] = "flow"
    """A `flow`, such as sales, is summed over time. A `stock`, such as subscribers, is averaged."""
    draws: Annotated[int, Field(ge=100, le=1_000_000)] = 2000
    """The number of simulated counterfactuals. More steady the bounds, and take longer."""
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 0
    """The seed of the random numbers. The same data and seed give the same result."""
    method: str = "bsts"
    """How the counterfactual is estimated: `bsts`, `synthetic` or `transfer`."""
    model: Model = Model()
    """The settings of `method: bsts`."""
    transfer: CampaignTransfer = CampaignTransfer()
    """The settings of `method: transfer`."""


class Valuation(Settings):
    """What an effect is worth: which direction is good, and the profit on one unit of it."""

    better: Better = "higher"
    """Whether `higher` or `lower` values are good."""
    margin: Margin | None = None
    """The profit on one unit of the response."""


class DataSettings(Settings):
    """How a frame's values are to be read."""

    cooldown: Cooldown = 0
    """The periods after the end whose effect still counts."""
    zeros: Trust = "suspect"
    """Whether values that look like an outage are `suspect` or `real`."""
    jumps: Trust = "suspect"
    """Whether values that look like a doubled load or a change of unit are `suspect` or `real`."""
    is_flow: bool = True
    """Whether the values add up over time."""
    as_given: bool = False
    """Whether nothing is left out or adjusted, as in R."""
