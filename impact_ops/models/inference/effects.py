"""From draws of the counterfactual to effects, signal and verdict, for any method."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from impact_ops.models.inference.boundary import Boundary, Signals, judge_looks, null_shape
from impact_ops.models.inference.intervals import Band, band, two_sided_p_value
from impact_ops.models.inference.result import Verdict
from impact_ops.models.method import Method
from impact_ops.models.settings.analysis import AnalysisSettings

NEGLIGIBLE_EFFECT = 0.02  # what `no_effect` rules out without a min_effect; a smaller one takes longer to reach
# A counterfactual within this many sds of zero gives no relative effect. A lower limit reports more percentages, and
# wilder ones.
_NEAR_ZERO = 3


@dataclass(frozen=True, eq=False)
class Effects:
    points: pd.DataFrame
    figures: dict[str, Any]  # the fields of Summary from as_of to verdict
    cumulative: np.ndarray  # (draws,) the cumulative effect at the newest look
    widening: float

    def with_signals_of(self, other: "Effects") -> "Effects":
        """Returns these effects with the signals of `other`, and its boundary shifted to give those signals."""
        shift = self.points["cumulative_effect"] - other.points["cumulative_effect"]
        boundary = {side: other.points[side] + shift for side in ("boundary_lower", "boundary_upper")}
        signals = ("monitoring_p_value", "signal", "first_signal", "first_signal_time")
        figures = self.figures | {name: other.figures[name] for name in signals}
        return Effects(
            self.points.assign(signal=other.points["signal"], **boundary), figures, self.cumulative, self.widening
        )


def measure(method: Method, widening: float) -> Effects:
    """Returns the effects so far, from the method's draws stretched by `widening`."""
    study, settings = method.study, method.settings
    times, observed, planned = study.times[study.start :], study.observed[study.start :], study.planned
    paths = method.in_data_units(method.counterfactual(), widening)
    null_paths = method.null_paths(*null_shape(planned, study.elapsed, settings.alpha), settings.seed)
    boundary = Boundary(_accumulate(method.in_data_units(null_paths, widening)), planned, settings)
    seen = ~np.isnan(observed)
    periods, total = np.cumsum(seen), np.nancumsum(observed)
    expected, pointwise = paths.mean(axis=1), band(paths, settings.alpha)
    paths[~seen] = 0.0
    sums = _accumulate(paths)
    expected_sum, summed = np.cumsum(np.where(seen, expected, 0.0)), band(sums, settings.alpha)
    effect = total - expected_sum
    totals = Band(total - summed.upper, total - summed.median, total - summed.lower)
    least_effect = (settings.min_effect or 0.0) * np.abs(expected_sum)
    signals = judge_looks(totals, effect, least_effect, seen, boundary, settings)

    per_period = 1 / np.where(periods > 0, periods, np.nan)
    columns = {
        "observed": observed,
        **_with_bounds("counterfactual", expected, pointwise.lower, pointwise.upper),
        **_with_bounds("effect", observed - expected, observed - pointwise.upper, observed - pointwise.lower),
        **_with_bounds("cumulative_effect", effect, totals.lower, totals.upper),
        **_with_bounds("average_effect", *(np.array([effect, totals.lower, totals.upper]) * per_period)),
        "boundary_lower": signals.lower,
        "boundary_upper": signals.upper,
        "signal": signals.signal,
    }
    newest = np.array([effect[-1], totals.lower[-1], totals.upper[-1]])
    counterfactual = np.array([expected_sum[-1], summed.lower[-1], summed.upper[-1]])
    finished = planned is not None and len(times) >= planned
    crossings = np.flatnonzero(signals.signal)
    figures = {
        "as_of": _plain(times[-1]),
        "periods": int(periods[-1]),
        "finished": finished,
        "metric": settings.metric,
        "alpha": settings.alpha,
        "observed": float(total[-1]),
        **_with_bounds("counterfactual", *counterfactual.tolist()),
        **_with_bounds("cumulative_effect", *newest.tolist()),
        **_with_bounds("average_effect", *(newest / periods[-1]).tolist()),
        **_relative_effect(total[-1], sums[-1], counterfactual, method.averages_ratios),
        **_return_on_spend(newest / periods[-1] if settings.metric == "stock" else newest, study.cost),
        "p_value": two_sided_p_value(total[-1] - sums[-1]),
        "monitoring_p_value": signals.p_value,
        "signal": int(signals.signal[-1]),
        "first_signal": int(signals.signal[crossings[0]]) if len(crossings) else 0,
        "first_signal_time": _plain(times[crossings[0]]) if len(crossings) else None,
        "verdict": _verdict(newest, abs(counterfactual[0]), signals, finished, settings),
    }
    return Effects(pd.DataFrame(columns, index=times.rename("time")), figures, total[-1] - sums[-1], widening)


def _accumulate(paths: np.ndarray) -> np.ndarray:
    # Summing row by row, in place, is several times faster than cumsum along the first axis.
    for period in range(1, len(paths)):
        paths[period] += paths[period - 1]
    return paths


def _plain(time: Any) -> Any:
    return time.item() if isinstance(time, np.integer) else time


def _with_bounds(name: str, estimate: Any, lower: Any, upper: Any) -> dict[str, Any]:
    return {name: estimate, f"{name}_lower": lower, f"{name}_upper": upper}


def _relative_effect(
    total: float, sums: np.ndarray, counterfactual: np.ndarray, mean_of_ratios: bool
) -> dict[str, Any]:
    mean, lower, upper = counterfactual
    if lower <= 0 or (sums.min() < 0 and mean < _NEAR_ZERO * sums.std()):
        reason = "The counterfactual is near or below zero, so a percentage of it would mean nothing."
        return {**_with_bounds("relative_effect", None, None, None), "relative_effect_reason": reason}
    ratio = np.mean(total / sums) if mean_of_ratios and sums.min() > 0 else total / mean
    bounds = sorted([float(total / upper - 1), float(total / lower - 1)])
    return {**_with_bounds("relative_effect", float(ratio - 1), *bounds), "relative_effect_reason": None}


def _return_on_spend(effect: np.ndarray, cost: float | None) -> dict[str, Any]:
    returns = (effect / cost).tolist() if cost is not None and cost > 0 else [None] * 3
    return {"cost": cost, **_with_bounds("roas", *returns)}


def _verdict(
    effect: np.ndarray, counterfactual: float, signals: Signals, finished: bool, settings: AnalysisSettings
) -> Verdict:
    """Returns the verdict. While a campaign runs the boundary decides, and at its planned end the interval does."""
    estimate, lower, upper = effect
    if finished:
        large_enough = abs(estimate) >= (settings.min_effect or 0.0) * counterfactual
        direction = (int(lower > 0) - int(upper < 0)) * large_enough
    else:
        direction = signals.signal[-1]
        lower, upper = estimate + signals.critical_value * (effect[1:] - estimate)
    if direction:
        return "lift" if direction > 0 else "drop"
    negligible = (settings.min_effect or NEGLIGIBLE_EFFECT) * counterfactual
    no_lift = upper < negligible or settings.direction == "drop"
    no_drop = lower > -negligible or settings.direction == "lift"
    return "no_effect" if no_lift and no_drop else "inconclusive"
