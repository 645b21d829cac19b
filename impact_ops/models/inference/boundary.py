"""The boundary that keeps the chance of any false claim in a whole campaign, the final one included, at alpha.

At each look the cumulative effect is divided by the spread that it would have with no effect. The method simulates
null paths, which are whole campaigns without an effect, from the pre-period alone. The final look gets most of alpha,
and the earlier ones a boundary that so few of the other paths cross that the two add up to alpha. Nothing in it depends
on later data.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from impact_ops.errors import InputError
from impact_ops.models.inference.intervals import Band, band
from impact_ops.models.settings.analysis import AnalysisSettings

# Without a planned end, the stage of looks up to each of these spends half of the alpha that is left.
_STAGE_ENDS = (32, 128, 512, 2048, 8192, 16384)
LONGEST_PLANNED = 2048
# The share of alpha at which the final look is tested. A larger one narrows the final interval, and alerts later.
_FINAL_SHARE = 0.85
# The boundary falls as (share of the stage gone) ** −steepness, as in Wang and Tsiatis (1987), with a planned end and
# without. A steeper one alerts later on a large effect, and is lower toward the end.
_STEEPNESS = (0.4, 0.25)
# The boundary is raised by this factor, since real series have heavier tails than the null paths. It costs power.
_MARGIN = 1.1
# Beyond the largest null path a p-value falls as slowly as the tail of Student's t with this many degrees of freedom.
# If it stopped at 1 / paths, no lone effect, however large, could pass a false discovery rate among many campaigns.
_TAIL_POWER = 4


class _Stage(NamedTuple):
    first: int
    end: int
    share: float  # of the alpha for the looks before the final one
    steepness: float

    @property
    def shape(self) -> np.ndarray:
        return (np.arange(self.first + 1, self.end + 1) / self.end) ** -self.steepness


class _Test(NamedTuple):
    """The looks that share one height of the boundary."""

    stage: _Stage
    maxima: np.ndarray  # sorted: the least height that each null path would not cross
    height: float


def _stages(planned: int | None, looks: int) -> Iterator[_Stage]:
    if looks > _STAGE_ENDS[-1]:
        raise InputError(
            f"The campaign has run for {looks:,} periods; the limit is {_STAGE_ENDS[-1]:,}. "
            "Give it an end, or aggregate to longer periods."
        )
    if planned is not None and planned <= LONGEST_PLANNED:
        yield _Stage(0, planned, 1.0, _STEEPNESS[0])
        return
    for number, (first, end) in enumerate(zip((0, *_STAGE_ENDS), _STAGE_ENDS, strict=False)):
        if first < looks:
            yield _Stage(first, end, 0.5 ** (number + 1), _STEEPNESS[1])


def null_shape(planned: int | None, looks: int, alpha: float) -> tuple[int, int]:
    """Returns how many periods and how many null paths the boundary needs."""
    return max(stage.end for stage in _stages(planned, looks)), max(2000, min(math.ceil(100 / alpha), 10_000))


def final_critical_value(planned: int | None, alpha: float) -> float:
    """Returns the final look's boundary, in half-widths of a single look's interval; 1 if there is no final look."""
    return 1.0 if planned is None else float(ndtri(_FINAL_SHARE * alpha / 2) / ndtri(alpha / 2))


class Boundary:
    """How far the total must lie from its forecast, in half-widths of a single look's interval, for a signal."""

    def __init__(self, null_totals: np.ndarray, planned: int | None, settings: AnalysisSettings) -> None:
        """`null_totals` (periods, paths) holds the running totals of campaigns that do nothing."""
        self._alpha, final = settings.alpha, final_critical_value(planned, settings.alpha)
        self.totals = band(null_totals, settings.alpha)
        self.above, self.below = _half_widths(self.totals)
        # Row by row, the work stays in the cache.
        rows = zip(null_totals, self.totals.median, self.above, self.below, strict=True)
        statistic = [_statistic(total - median, up, down, settings.direction) for total, median, up, down in rows]
        count, is_planned = null_totals.shape[1], planned is not None and planned <= LONGEST_PLANNED
        # The final verdict names an effect in either direction. Paths that it claims cost the earlier looks nothing.
        last = _statistic(null_totals[-1] - self.totals.median[-1], self.above[-1], self.below[-1], "both")
        is_spared = last < np.quantile(last, 1 - _FINAL_SHARE * settings.alpha) if is_planned else np.ones(count, bool)
        budget = settings.alpha * (1 if planned is None else 1 - _FINAL_SHARE)
        self.critical_values = np.empty(len(null_totals))
        self._tests: list[_Test] = []
        for stage in _stages(planned, len(null_totals)):
            maxima = _MARGIN * reduce(np.maximum, map(np.divide, statistic[stage.first : stage.end], stage.shape))
            allowed, spared = int(budget * stage.share * (count + 1) + 1e-9), np.sort(maxima[is_spared])
            height = max(spared[-allowed], final) if 0 < allowed <= len(spared) else np.inf
            self.critical_values[stage.first : stage.end] = height * stage.shape
            self._tests.append(_Test(stage, np.sort(maxima), height))
        if planned is not None and planned <= len(null_totals):
            self.critical_values[planned - 1] = final
            self._tests.insert(0, _Test(_Stage(planned - 1, planned, 1.0, 0.0), np.sort(statistic[planned - 1]), final))

    def p_value(self, look: int, statistic: float) -> float:
        """Returns a p-value that allows for all the looks. It is at most alpha where this look signals."""
        stage, maxima, height = next(test for test in self._tests if test.stage.first <= look < test.stage.end)
        if not np.isfinite(height):
            return 1.0
        reached = _rank(maxima, statistic / stage.shape[look - stage.first])
        return float(min(self._alpha * reached / _rank(maxima, height), 1.0))


def _rank(maxima: np.ndarray, height: float) -> float:
    """Returns how many of the sorted `maxima` reach the height, interpolated between them and extrapolated beyond."""
    if height > maxima[-1] > 0:
        return max(float(maxima[-1] / height) ** _TAIL_POWER, 1e-12)
    return float(np.interp(height, maxima, np.arange(len(maxima), 0, -1)))


@dataclass(frozen=True, eq=False)
class Signals:
    """By look: the cumulative effects beyond which a signal shows (NaN where none can), and the signal."""

    lower: np.ndarray
    upper: np.ndarray
    signal: np.ndarray
    p_value: float  # of the newest look, allowing for all the others
    critical_value: float  # the boundary at the newest look, in half-widths of the interval


def judge_looks(
    totals: Band,
    mean: np.ndarray,
    least_effect: np.ndarray,
    seen: np.ndarray,
    boundary: Boundary,
    allowance: float,
    settings: AnalysisSettings,
) -> Signals:
    """Returns the signal and the boundary at every look so far.

    `totals` and `mean` describe the cumulative effect's draws by look, `least_effect` is the smallest cumulative effect
    worth an alert, and `seen` says which periods were observed. The draws have been stretched by `allowance`.
    """
    looks, newest = len(mean), int(np.flatnonzero(seen)[-1])
    critical = boundary.critical_values[:looks] / allowance
    # Under no effect the observed total is one of the draws, so an effect is large by the side that faces zero.
    downward, upward = _half_widths(totals)
    p_value = boundary.p_value(
        newest, allowance * _statistic(totals.median, upward, downward, settings.direction)[newest]
    )
    skew = mean - totals.median
    upper = np.maximum(skew + critical * upward, least_effect)
    lower = np.minimum(skew - critical * downward, -least_effect)
    upper[~np.isfinite(upper) | (settings.direction == "drop")] = np.nan
    lower[~np.isfinite(lower) | (settings.direction == "lift")] = np.nan
    signal = ((mean > upper) & (totals.lower > 0)).astype(int) - ((mean < lower) & (totals.upper < 0))
    # A period that was not observed is no new look.
    last_seen = np.maximum.accumulate(np.where(seen, np.arange(looks), 0))
    started = np.cumsum(seen) > 0
    lower, upper = (np.where(started, side[last_seen], np.nan) for side in (lower, upper))
    return Signals(lower, upper, signal[last_seen] * started, p_value, float(critical[newest]))


def _half_widths(spread: Band) -> tuple[np.ndarray, np.ndarray]:
    """Returns those above and below the median. Counts that are mostly zero can leave one side without width."""
    floor = np.maximum(0.05 * (spread.upper - spread.lower), 1e-300)
    return np.maximum(spread.upper - spread.median, floor), np.maximum(spread.median - spread.lower, floor)


def _statistic(deviation: np.ndarray, above: np.ndarray, below: np.ndarray, direction: str) -> np.ndarray:
    """Returns the test statistic: the deviation in half-widths, in the directions that are monitored."""
    with np.errstate(over="ignore"):
        if direction == "both":
            return np.maximum(deviation / above, deviation / -below)
        return deviation / above if direction == "lift" else deviation / -below
