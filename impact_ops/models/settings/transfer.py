"""Causal Transfer's settings."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from impact_ops.models.settings.base import Settings


class Dynamics(Settings):
    """How a coefficient moves. `trend` is a local linear trend, and `season` the length of a cycle in periods."""

    kind: Literal["constant", "random_walk", "ar", "trend"] = "random_walk"
    """A `constant`, a `random_walk`, an `ar` process, or a local linear `trend`."""
    drift: bool = False
    """Whether a constant is added in every period."""
    season: Annotated[float, Field(ge=2, le=100_000)] | None = None
    """The length of a cycle, in periods."""
    harmonics: Annotated[int, Field(ge=1, le=50)] | None = None
    """The number of sine waves in that cycle."""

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
    """How the effect moves over time. By default it can fade, last, or settle at some level."""
    robust: bool = False
    """Whether rows beyond 2.5 robust standard deviations are weighted down."""


class TransferModel(_Shared):
    """The `model` of `estimate_transfer`. Terms are "intercept", a covariate, "effect" and "effect:" + a modifier."""

    baseline: Motion = Dynamics()
    """How each coefficient of the untreated response moves."""
    terms: dict[str, Motion] = Field(default_factory=dict)
    """How single terms move, by name."""
    unit_specific: Annotated[tuple[str, ...], BeforeValidator(lambda n: [n] if isinstance(n, str) else n)] = ()
    """The terms of the baseline that each unit also has for itself. They need a pre-period."""
    variances: Literal["shared", "arm", "unit"] = "arm"
    """Whether the noise variance is `shared`, one for each `arm`, or one for each `unit`."""
    noise_correlation: Annotated[float, Field(ge=0, le=1)] = 1.0
    """The correlation of a row's noise with and without treatment. A lower one widens the sample effects."""
    inference: Literal["bayes", "ml"] = "bayes"
    """`bayes` samples the parameters. `ml` maximises the likelihood, and ignores their uncertainty."""
    starts: Annotated[int, Field(ge=1, le=100)] = 3
    """The number of starting points in the search for the peak."""
    propensity: bool = False
    """Whether units are weighted by their inverse propensity. It turns `bootstrap` on."""
    bootstrap: bool = False
    """Whether the noise comes from a wild cluster bootstrap. It needs four clusters in each arm."""

    def effect_dynamics(self, term: str) -> Dynamics:
        """Returns an effect term's dynamics. The default is an AR(1), with a drift for the main effect so that it can
        last.
        """
        return self.terms.get(term) or self.effect or Dynamics(kind="ar", drift=term == "effect")


class CampaignTransfer(_Shared):
    """A campaign's `transfer:` block."""

    group: Annotated[str, Field(min_length=1)] | None = None
    """A column of a long source that gives each series' group. At most 20 groups may have treated series."""
    horizon: Annotated[int, Field(ge=0, le=1000)] = 28
    """The number of periods to forecast."""
    reference_periods: Annotated[int, Field(ge=2, le=10_000)] | None = None
    """The last periods before the start, which set each series' level. Daily data have 28 by default."""


class TransferSettings(Settings):
    horizon: Annotated[int, Field(ge=0, le=100_000)]
    """The number of periods to forecast."""
    alpha: Annotated[float, Field(ge=0.001, le=0.5)]
    """One minus the level of the intervals."""
    draws: Annotated[int, Field(ge=100, le=1_000_000)]
    """The number of paths from which intervals are taken."""
    seed: Annotated[int, Field(ge=0, lt=2**63)]
    """The seed of the random numbers."""
