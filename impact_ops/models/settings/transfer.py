"""Causal Transfer's settings."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from impact_ops.models.settings.base import Settings


class Dynamics(Settings):
    """How a coefficient moves. `trend` is a local linear trend, and `season` the length of a cycle in periods."""

    kind: Literal["constant", "random_walk", "ar", "trend"] = "random_walk"
    drift: bool = False
    season: Annotated[float, Field(ge=2, le=100_000)] | None = None
    harmonics: Annotated[int, Field(ge=1, le=50)] | None = None

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        if self.drift and self.kind == "trend":
            raise ValueError("a trend has a drift of its own. Remove drift.")
        if self.harmonics is not None and (self.season is None or self.harmonics > self.season / 2):
            raise ValueError(
                "harmonics needs a season of at least twice as many periods. Give one, or fewer harmonics."
            )
        return self


def _kind(given: Any) -> Any:
    """Returns a bare name as the block `{kind: name}`."""
    return {"kind": given} if isinstance(given, str) else given


Motion = Annotated[Dynamics, BeforeValidator(_kind)]


class _Shared(Settings):
    effect: Motion | None = None
    robust: bool = False


class TransferModel(_Shared):
    """The `model` of `estimate_transfer`. Terms are "intercept", a covariate, "effect" and "effect:" + a modifier."""

    baseline: Motion = Dynamics()
    terms: dict[str, Motion] = Field(default_factory=dict)
    unit_specific: Annotated[tuple[str, ...], BeforeValidator(lambda n: [n] if isinstance(n, str) else n)] = ()
    variances: Literal["shared", "arm", "unit"] = "arm"
    noise_correlation: Annotated[float, Field(ge=0, le=1)] = 1.0
    inference: Literal["bayes", "ml"] = "bayes"
    starts: Annotated[int, Field(ge=1, le=100)] = 3
    propensity: bool = False
    bootstrap: bool = False

    def effect_dynamics(self, term: str) -> Dynamics:
        """Returns an effect term's dynamics. The default is an AR(1), with a drift for the main effect so that it can
        last.
        """
        return self.terms.get(term) or self.effect or Dynamics(kind="ar", drift=term == "effect")


class CampaignTransfer(_Shared):
    """A campaign's `transfer:` block."""

    group: Annotated[str, Field(min_length=1)] | None = None
    horizon: Annotated[int, Field(ge=0, le=1000)] = 28
    reference_periods: Annotated[int, Field(ge=2, le=10_000)] | None = None


class TransferSettings(Settings):
    horizon: Annotated[int, Field(ge=0, le=100_000)]
    alpha: Annotated[float, Field(ge=0.001, le=0.5)]
    draws: Annotated[int, Field(ge=100, le=1_000_000)]
    seed: Annotated[int, Field(ge=0, lt=2**63)]
