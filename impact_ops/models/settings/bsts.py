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
    weight: Positive = 32
    limit: Positive | None = None


class NormalPrior(Settings):
    mean: float = 0
    sd: Positive


Sd = Annotated[SdPrior, _shorthand("guess")]


class Season(Settings):
    """`period` seasons of `duration` rows each; with `harmonics`, a smooth cycle of `period` rows."""

    period: Annotated[float, Field(ge=2, le=100_000)]
    duration: Annotated[int, Field(ge=1)] = 1
    harmonics: Annotated[int, Field(ge=1, le=50)] | None = None
    drift: bool | None = None
    drift_sd: Sd | None = None
    initial_sd: Positive | None = None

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
    subdivision: str | None = None
    name: str | None = None
    dates: tuple[datetime.date, ...] = ()
    before: Annotated[int, Field(ge=0, le=31)] = 0
    after: Annotated[int, Field(ge=0, le=31)] = 0

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if (self.country is None) == (not self.dates):
            raise ValueError("give either a country or dates.")
        return self


class Priors(Settings):
    """Priors in the units of the response, after any transform."""

    noise_sd: Sd | None = None
    level_sd: Sd | None = None
    slope_sd: Sd | None = None
    ar_sd: Sd | None = None
    coefficient_sd: Sd | None = None
    initial_level: NormalPrior | None = None
    initial_slope: NormalPrior | None = None
    long_run_slope: NormalPrior | None = None
    slope_persistence: NormalPrior | None = None
    ar_coefficient: NormalPrior | None = None
    holiday_sd: Positive | None = None
    expected_size: Positive | None = None
    expected_r2: Annotated[float, Field(gt=0, lt=1)] | None = None
    r2_weight: Positive | None = None
    inclusion: dict[str, Probability] = Field(default_factory=dict)
    slab_weight: Positive | None = None
    diagonal_shrinkage: Annotated[float, Field(gt=0, le=1)] | None = None


Lags = Annotated[tuple[Annotated[int, Field(ge=1, le=60)], ...], BeforeValidator(_listed)]


class Model(Settings):
    """The structural model: a trend, seasons, holidays, an AR term and a regression on the controls."""

    preset: Literal["auto", "r"] = "auto"
    trend: Literal["level", "linear", "semilocal"] | None = None
    seasons: Annotated[tuple[Annotated[Season, _shorthand("period")], ...], BeforeValidator(_listed)] | None = None
    holidays: Annotated[tuple[Annotated[Holiday, _shorthand("country")], ...], BeforeValidator(_listed)] = ()
    ar: bool | None = None
    regression: Literal["static", "dynamic"] = "static"
    dynamic_controls: tuple[str, ...] = ()
    shrinkage: Literal["pooled", "spike_slab", "horseshoe"] | None = None
    lags: Lags = ()
    transform: Literal["none", "log", "sqrt"] | None = None
    robust: bool | None = None
    calibrate: bool | None = None
    priors: Priors = Priors()
    chains: Annotated[int, Field(ge=1, le=64)] = 4
