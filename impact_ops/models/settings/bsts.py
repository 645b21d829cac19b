"""The `model:` block as typed settings. What is left unset, the preset decides."""

import datetime
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from impact_ops.models.settings.base import Settings

Positive = Annotated[float, Field(gt=0)]
Probability = Annotated[float, Field(ge=0, le=1)]


def _shorthand(key: str) -> BeforeValidator:
    """Lets a bare value stand for a block with that one key."""
    return BeforeValidator(lambda given: {key: given} if isinstance(given, int | float | str) else given)


def _listed(given: Any) -> Any:
    """Returns a single value as a list of one."""
    return [given] if isinstance(given, int | float | str | dict) else given


class SdPrior(Settings):
    """A prior on a standard deviation σ: 1/σ² ~ Gamma(weight/2, weight·guess²/2), cut to σ ≤ limit."""

    guess: Positive
    """The likely size of the standard deviation."""
    weight: Positive = 32
    """How many observations the guess counts for."""
    limit: Positive | None = None
    """The largest size that is allowed."""


class NormalPrior(Settings):
    mean: float = 0
    """The prior mean."""
    sd: Positive
    """The prior standard deviation."""


Sd = Annotated[SdPrior, _shorthand("guess")]


class Season(Settings):
    """`period` seasons of `duration` rows each; with `harmonics`, a smooth cycle of `period` rows."""

    period: Annotated[float, Field(ge=2, le=100_000)]
    """The number of phases in a cycle, such as 7 for the days of a week."""
    duration: Annotated[int, Field(ge=1)] = 1
    """The number of rows that each phase lasts."""
    harmonics: Annotated[int, Field(ge=1, le=50)] | None = None
    """The number of sine waves in a smooth cycle. A long or fractional period needs them."""
    drift: bool | None = None
    """Whether the season may change from cycle to cycle."""
    drift_sd: Sd | None = None
    """The prior on the size of that change."""
    initial_sd: Positive | None = None
    """The prior standard deviation of each phase's first effect."""

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if self.harmonics is None and (self.period % 1 or self.period > 170):
            raise ValueError(
                f"a period of {self.period:g} is fractional or long. Write {{period: {self.period:g}, harmonics: 3}}."
            )
        if self.harmonics is not None and self.harmonics > self.period / 2:
            raise ValueError(f"a period of {self.period:g} has at most {int(self.period / 2)} harmonics.")
        if self.drift is False and self.drift_sd is not None:
            raise ValueError("drift is off, so drift_sd has no use. Remove one of them.")
        return self


class Holiday(Settings):
    """A country's public holidays, or one named event on the given dates."""

    country: str | None = None
    """The ISO code of a country whose public holidays get effects."""
    subdivision: str | None = None
    """The code of a state or province of that country."""
    name: str | None = None
    """The name of an event of your own."""
    dates: tuple[datetime.date, ...] = ()
    """The dates of that event, past and future."""
    before: Annotated[int, Field(ge=0, le=31)] = 0
    """The days before each date that get effects too."""
    after: Annotated[int, Field(ge=0, le=31)] = 0
    """The days after each date that get effects too."""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if (self.country is None) == (not self.dates):
            raise ValueError("give either a country or dates.")
        return self


class Priors(Settings):
    """Priors in the units of the response, after any transform."""

    noise_sd: Sd | None = None
    """The size of the noise."""
    level_sd: Sd | None = None
    """The size of a step of the level."""
    slope_sd: Sd | None = None
    """The size of a step of the slope."""
    ar_sd: Sd | None = None
    """The size of the AR term itself, not of its shocks."""
    coefficient_sd: Sd | None = None
    """The size of a step of a dynamic coefficient."""
    initial_level: NormalPrior | None = None
    """The level in the first period."""
    initial_slope: NormalPrior | None = None
    """The slope in the first period."""
    long_run_slope: NormalPrior | None = None
    """The slope to which a semi-local trend reverts."""
    slope_persistence: NormalPrior | None = None
    """The share of the slope's distance from that value that lasts a period, between −1 and 1."""
    ar_coefficient: NormalPrior | None = None
    """The share of the AR term that lasts a period, between −1 and 1."""
    holiday_sd: Positive | None = None
    """The prior standard deviation of each holiday's effect."""
    expected_size: Positive | None = None
    """The expected number of controls in the model, for `spike_slab` and `horseshoe`."""
    expected_r2: Annotated[float, Field(gt=0, lt=1)] | None = None
    """The share of the variance that the model is expected to explain. It sets the prior on the noise."""
    r2_weight: Positive | None = None
    """How many observations `expected_r2` counts for."""
    inclusion: dict[str, Probability] = Field(default_factory=dict)
    """The prior probability of each named control, for `spike_slab`. 1 forces it in, and 0 out."""
    slab_weight: Positive | None = None
    """How many observations Zellner's prior counts for."""
    diagonal_shrinkage: Annotated[float, Field(gt=0, le=1)] | None = None
    """The share of Zellner's prior that comes from its diagonal."""


Lags = Annotated[tuple[Annotated[int, Field(ge=1, le=60)], ...], BeforeValidator(_listed)]


class Model(Settings):
    """The structural model: a trend, seasons, holidays, an AR term and a regression on the controls."""

    preset: Literal["auto", "r"] = "auto"
    """What decides the settings that are left open: the data (`auto`), or R CausalImpact's defaults (`r`)."""
    trend: Literal["level", "linear", "semilocal"] | None = None
    """A `level` is a random walk. A `linear` trend has a slope that is one too, and a `semilocal` slope reverts."""
    seasons: Annotated[tuple[Annotated[Season, _shorthand("period")], ...], BeforeValidator(_listed)] | None = None
    """The seasons, each a period or a block. `auto` takes those that the frequency and the history allow."""
    holidays: Annotated[tuple[Annotated[Holiday, _shorthand("country")], ...], BeforeValidator(_listed)] = ()
    """The holidays and events, each a country's code or a block."""
    ar: bool | None = None
    """Whether the errors have an AR(1) term. `auto` has one."""
    regression: Literal["static", "dynamic"] = "static"
    """Whether the controls' coefficients are `static`, or `dynamic` random walks."""
    dynamic_controls: tuple[str, ...] = ()
    """The controls whose coefficients are dynamic, beside static others."""
    shrinkage: Literal["pooled", "spike_slab", "horseshoe"] | None = None
    """The prior on the static coefficients. `auto` takes `pooled`, and `r` takes `spike_slab`."""
    lags: Lags = ()
    """The lags at which each control is added again."""
    transform: Literal["none", "log", "sqrt"] | None = None
    """The scale on which the model is fitted. `auto` chooses it by one-step predictions."""
    robust: bool | None = None
    """Whether outliers are discounted. `auto` discounts them."""
    calibrate: bool | None = None
    """Whether backtests and placebos set the width of the intervals. They do under `auto`."""
    priors: Priors = Priors()
    """Priors that replace the preset's, in the units of the response after any transform."""
    chains: Annotated[int, Field(ge=1, le=64)] = 4
    """The number of Markov chains, and the first axis of the draws."""
