"""What an analysis returns, whichever method made it."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from impact_ops.models.findings import Finding

Verdict = Literal["lift", "drop", "no_effect", "inconclusive"]
Grade = Literal["good", "fair", "poor"]
TestKind = Literal["new_channel", "heavy_up", "cut", "go_dark"]


@dataclass(frozen=True)
class Summary:
    """The effect up to `as_of`. The fields are the columns of impact_estimates; none is NaN or infinite."""

    as_of: Hashable
    periods: int  # observed periods since the start
    finished: bool  # as_of has reached the planned end
    metric: str  # flow: the headline is cumulative_effect. stock or rate: it is average_effect
    alpha: float
    observed: float
    counterfactual: float
    counterfactual_lower: float
    counterfactual_upper: float
    cumulative_effect: float
    cumulative_effect_lower: float
    cumulative_effect_upper: float
    average_effect: float
    average_effect_lower: float
    average_effect_upper: float
    relative_effect: float | None
    relative_effect_lower: float | None
    relative_effect_upper: float | None
    relative_effect_reason: str | None  # why there is no relative effect
    cost: float | None
    roas: float | None
    roas_lower: float | None
    roas_upper: float | None
    p_value: float  # two-sided, for one look; below alpha exactly when the interval leaves out zero
    monitoring_p_value: float  # allows for all the looks; at most alpha where the newest look signals
    signal: int  # at the newest look
    first_signal: int  # the direction of the first crossing, or 0
    first_signal_time: Hashable | None
    verdict: Verdict
    grade: Grade  # of the evidence; the findings are its reasons
    model: str  # what was fitted, in words
    r_squared: float | None  # of the one-step predictions before the start
    backtest_error: float | None  # typical error of a backtest's total, as a fraction
    backtest_coverage: float | None
    widening: float  # the factor by which backtests widened the intervals
    r_hat: float | None
    effective_draws: float | None
    converged: bool
    experiment_id: str | None = None  # the campaign behind a cell or a second metric, and else the campaign itself
    test_kind: TestKind | None = None  # how spend changed, where it is known by period
    incremental_cost: float | None = None  # the effect on spend
    incremental_cost_lower: float | None = None
    incremental_cost_upper: float | None = None
    roas_reason: str | None = None  # why there is no return although there is spend
    cost_per_outcome: float | None = None  # the inverse of roas; it has no bounds if that may be zero
    cost_per_outcome_lower: float | None = None
    cost_per_outcome_upper: float | None = None
    profit_probability: float | None = None  # the chance that the margin on the effect exceeds the extra spend
    cooldown_effect: float | None = None  # the part of the cumulative effect that came after the end
    cooldown_effect_lower: float | None = None
    cooldown_effect_upper: float | None = None


def _empty(index: str, *columns: str) -> Callable[[], pd.DataFrame]:
    return lambda: pd.DataFrame(np.empty((0, len(columns))), pd.Index([], name=index), columns)


@dataclass(frozen=True, eq=False, kw_only=True)
class Estimate:
    """The tables of one analysis.

    points: by time, from the start on. `observed`; `counterfactual`, `effect`, `cumulative_effect` and
        `average_effect`, each with `_lower` and `_upper`; `boundary_lower` and `boundary_upper`, the cumulative
        effects beyond which `signal` shows. NaN where a period was not observed or a boundary is out of reach.
    history: by time, before the start. `observed`, and the one-step prediction `fitted` with `_lower` and `_upper`.
    controls: by control. `inclusion_probability`, and `coefficient` with `_lower` and `_upper`.
    exclusions: what was left out. `series` (None for all), `starts_at`, `ends_at` and `reason`.
    totals: by draw. `relative_effect`, and where spend is known `incremental_cost` and the `effect` that it bought.
    units, groups, forecasts: as impact_units, impact_groups and impact_forecasts. Only some methods fill them.
    """

    summary: Summary
    points: pd.DataFrame
    history: pd.DataFrame
    findings: tuple[Finding, ...]
    controls: pd.DataFrame = field(
        default_factory=_empty(
            "control", "inclusion_probability", "coefficient", "coefficient_lower", "coefficient_upper"
        )
    )
    exclusions: pd.DataFrame
    totals: pd.DataFrame = field(repr=False)
    units: pd.DataFrame = field(default_factory=_empty("unit"))
    groups: pd.DataFrame = field(default_factory=_empty("group_name"))
    forecasts: pd.DataFrame = field(default_factory=_empty("time"))
