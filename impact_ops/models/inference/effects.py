"""From draws of the counterfactual to effects, signal and verdict, for any method."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtri

from impact_ops.errors import InputError
from impact_ops.models.findings import Finding
from impact_ops.models.inference.boundary import Boundary, final_critical_value, judge_looks, null_shape
from impact_ops.models.inference.extra_error import ExtraError, extra_error
from impact_ops.models.inference.intervals import Band, band, tail_factors, two_sided_p_value
from impact_ops.models.inference.spend import SpendEffect, spend_effect
from impact_ops.models.inference.subsets import counterfactual_paths
from impact_ops.models.inference.upper_tail import lacks_upper_tail, lengthen_upper_tail
from impact_ops.models.inference.verdict import settle_verdict
from impact_ops.models.method import Method

# A counterfactual within this many sds of zero gives no relative effect. A lower limit reports more percentages, and
# wilder ones.
_NEAR_ZERO = 3


@dataclass(frozen=True, eq=False)
class Effects:
    points: pd.DataFrame
    figures: dict[str, Any]  # the fields of Summary from as_of to verdict
    cumulative: np.ndarray  # (draws,) the cumulative effect at the newest look
    widening: float  # of the draws, with the allowance for the earlier looks
    extra: ExtraError
    period_weights: np.ndarray  # (periods,) what the response of each period counts for in the cumulative effect
    spend: SpendEffect
    bought: np.ndarray | None  # (draws,) the effect in the periods whose extra spend is known
    findings: tuple[Finding, ...]

    def with_signals_of(self, other: "Effects") -> "Effects":
        """Returns these effects with the signals of `other`, and its boundary shifted to give those signals."""
        shift = self.points["cumulative_effect"] - other.points["cumulative_effect"]
        boundary = {side: other.points[side] + shift for side in ("boundary_lower", "boundary_upper")}
        signals = ("monitoring_p_value", "signal", "first_signal", "first_signal_time")
        figures = self.figures | {name: other.figures[name] for name in signals}
        return replace(self, points=self.points.assign(signal=other.points["signal"], **boundary), figures=figures)


def measure(method: Method, widening: float) -> Effects:
    """Returns the effects so far, from the method's draws stretched by `widening`."""
    study, settings = method.study, method.settings
    times, planned, exposure = study.times[study.start :], study.planned, study.exposure[study.start :]
    # The final look shares alpha with the earlier ones. Its allowance for them is put into the draws, so that every
    # interval and p-value agrees with the verdict.
    allowance = 1.0 if method.single_look else final_critical_value(planned, settings.alpha)
    paths = counterfactual_paths(method, widening * allowance)
    extra = _add_extra_error(method, paths)
    if (exposure != 1).any():
        paths *= exposure[:, None]
    observed = np.where(np.isnan(paths[:, 0]), np.nan, study.observed[study.start :] * exposure)
    null_paths = method.shared_null_paths(*null_shape(planned, study.elapsed, settings.alpha))
    boundary = Boundary(_accumulate(method.in_data_units(null_paths, widening)), planned, settings)
    seen = ~np.isnan(observed)
    if not seen.any():
        raise InputError(f"No period since the start can be judged for {study.name!r}. Wait for data.")
    periods, expected, pointwise = np.cumsum(seen), paths.mean(axis=1), _bounds(paths, method)
    paths[~seen] = 0.0
    # The mean of a rate weighs each period by its denominator, so that it is the ratio of the two sums.
    volumes, is_rate = np.where(seen, study.treated.volumes[study.start :], 0.0), study.treated.denominators is not None
    rescaled = periods / np.maximum(np.cumsum(volumes), 1e-300)
    weights = volumes * rescaled[-1]

    def effect_over(shares: np.ndarray) -> np.ndarray:
        return shares @ np.nan_to_num(observed) - shares @ paths

    spend = spend_effect(replace(study, observed=np.r_[study.observed[: study.start], observed]), settings)
    bought = None
    if spend.covered is not None:
        shares = spend.covered * volumes
        bought = effect_over(shares / shares.sum() if settings.metric == "stock" and not is_rate else shares)
    after_end = seen & (np.arange(len(times)) >= (planned or np.inf) - study.cooldown)
    lingering = _cooldown_effect(effect_over(weights * after_end), settings.alpha) if after_end.any() else {}

    sums = _accumulate(paths * volumes[:, None]) * rescaled[:, None] if is_rate else _accumulate(paths)
    total, expected_sum = (
        np.nancumsum(np.where(seen, part, 0.0) * volumes) * rescaled for part in (observed, expected)
    )
    summed = _bounds(sums, method)
    effect = total - expected_sum
    totals = Band(total - summed.upper, total - summed.median, total - summed.lower)
    least_effect = (settings.min_effect or 0.0) * np.abs(expected_sum)
    signals = judge_looks(totals, effect, least_effect, seen, boundary, allowance, settings)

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
    verdict, notes = settle_verdict(newest, abs(counterfactual[0]), signals, finished, settings)
    crossings = np.flatnonzero(signals.signal)
    figures = {
        "as_of": _plain(times[-1]),
        "periods": int(periods[-1]),
        "finished": finished,
        "metric": "rate" if is_rate else settings.metric,
        "alpha": settings.alpha,
        "observed": float(total[-1]),
        **_with_bounds("counterfactual", *counterfactual.tolist()),
        **_with_bounds("cumulative_effect", *newest.tolist()),
        **_with_bounds("average_effect", *(newest / periods[-1]).tolist()),
        **_relative_effect(total[-1], sums[-1], counterfactual, method.averages_ratios),
        **lingering,
        "p_value": two_sided_p_value(total[-1] - sums[-1]),
        "monitoring_p_value": signals.p_value,
        "signal": int(signals.signal[-1]),
        "first_signal": int(signals.signal[crossings[0]]) if len(crossings) else 0,
        "first_signal_time": _plain(times[crossings[0]]) if len(crossings) else None,
        "verdict": verdict,
    }
    points = pd.DataFrame(columns, index=times.rename("time"))
    return Effects(
        points, figures, total[-1] - sums[-1], widening * allowance, extra, weights * exposure, spend, bought, notes
    )


def _add_extra_error(method: Method, paths: np.ndarray) -> ExtraError:
    """Adds to `paths` the error that the campaign's own periods reveal, and a rough forecast's tail.

    Returns the size of the first.
    """
    if not method.calibrates:
        return ExtraError(np.zeros(len(paths)))
    seen, count = ~np.isnan(method.study.observed[method.study.start :] + paths[:, 0]), paths.shape[1]
    expected = paths.mean(axis=1)
    sums = paths - expected[:, None]
    sums[~seen] = 0.0
    _accumulate(sums)
    unit = np.maximum(sums.max(axis=1), 1e-300)  # squares of the data's own units could overflow
    sums /= unit[:, None]
    extra = extra_error(method, expected, np.sqrt(np.einsum("ij,ij->i", sums, sums) / count) * unit, seen)
    # One number for each draw, times the steps of the sd, gives the running total that sd at every look.
    steps = np.zeros(len(paths))
    steps[seen] = np.diff(extra.sd[seen], prepend=0.0)
    paths += np.outer(steps, _standard_errors(count, method.settings.seed), out=sums)
    if lacks_upper_tail(method):
        lengthen_upper_tail(paths, seen)
    return extra


@lru_cache(maxsize=8)
def _standard_errors(count: int, seed: int) -> np.ndarray:
    """Returns errors with heavy tails, a mean of zero and an sd of one."""
    errors = np.random.default_rng([seed, 9]).permutation(ndtri((np.arange(count) + 0.5) / count)) * tail_factors(count)
    return (errors - errors.mean()) / errors.std()


def _bounds(draws: np.ndarray, method: Method) -> Band:
    """Returns the band of a counterfactual, which stops at zero if the response does."""
    bounds = band(draws, method.settings.alpha)
    return Band(*np.maximum(bounds, 0.0)) if method.scale and method.scale.nonnegative else bounds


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


def _cooldown_effect(draws: np.ndarray, alpha: float) -> dict[str, Any]:
    lower, _, upper = map(float, band(draws, alpha))
    return _with_bounds("cooldown_effect", float(draws.mean()), lower, upper)
