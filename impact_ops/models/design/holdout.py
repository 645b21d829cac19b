"""How a searched set fares in periods that the search did not see.

In the history that chose it, a set looks better than it is. So the search is repeated as of earlier dates, and each
set that it finds is put to the real analysis in the window that followed.
"""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from impact_ops.errors import InputError
from impact_ops.models.data.study import Study
from impact_ops.models.design.constraints import Constraints
from impact_ops.models.design.history import History
from impact_ops.models.design.score import Score
from impact_ops.models.design.search import search
from impact_ops.models.inference.analysis import analyse
from impact_ops.models.inference.intervals import TAIL_FREEDOM
from impact_ops.models.inference.result import Estimate
from impact_ops.models.settings.analysis import AnalysisSettings

_MOST_WINDOWS = 8  # More measure the errors better, and each one costs a search and a fit.
_FEWEST_PERIODS = 10  # that a search must be able to learn from
# Before any window is seen, a searched set is expected to err this many times as much as its model says, and that
# counts as the second number of windows. Fewer would adapt faster, and follow chance more.
_PRIOR_RATIO, _PRIOR_WINDOWS = 1.0, 6
_LARGEST_MISS = 5.0  # in typical errors; a higher cap heeds heavy tails, but lets one freak window decide


@dataclass(frozen=True, eq=False)
class Holdout:
    errors: np.ndarray  # (windows,) of the total, as a fraction of it
    held: int  # the windows whose interval held the true total
    error_ratio: float  # the size of the errors over the size that the model expected


def holdout_origins(periods: int, length: int) -> list[int]:
    """Returns the first period of each window, newest first. There is none if the history is too short to search."""
    latest, earliest = periods - length, max(2 * length + 1, _FEWEST_PERIODS, periods - _MOST_WINDOWS * length)
    if latest < earliest:
        return []
    earliest = max(earliest, min(periods // 2, latest))
    count = min(_MOST_WINDOWS, (latest - earliest) // max(length // 2, 1) + 1)
    return np.linspace(latest, earliest, count).round().astype(int).tolist()


def hold_out(
    history: History,
    constraints: Constraints,
    settings: AnalysisSettings,
    length: int,
    sets: int,
    progress: Callable[[str], object],
) -> Holdout | None:
    """Returns the errors of searches through `sets` sets each, or None if no window could be judged."""
    times, errors, misses = history.whole.times, [], []
    origins, rng = holdout_origins(len(times), length), np.random.default_rng([settings.seed, 1])
    for number, origin in enumerate(origins):
        progress(f"Trying the search on periods that it has not seen ({number + 1} of {len(origins)})")
        seen = history.values[:origin], history.volumes[:origin]
        score = Score(*seen, constraints, length, history.whole.frequency.season)
        for assignment in search(score, constraints, sets, 1, rng):
            treated = history.named(assignment == number % constraints.cells + 1)
            with suppress(InputError):  # so early, a market may have had no values yet
                study = history.study(treated, history.named(constraints.controls(assignment)))
                found = pretend_campaign(study, times[origin], length, settings).summary
                half_width = (found.cumulative_effect_upper - found.cumulative_effect_lower) / 2
                if found.relative_effect is not None and half_width > 0:
                    errors.append(found.relative_effect)
                    misses.append(abs(found.cumulative_effect) / half_width)
    if not misses:
        return None
    quantiles = stdtrit(TAIL_FREEDOM, np.linspace(0.5, 1, 201)[1::2])
    ratios = np.array(misses) * stdtrit(TAIL_FREEDOM, 1 - settings.alpha / 2) / quantiles.mean()
    independent = min(len(misses), (origins[0] - origins[-1]) / length + 1)
    total = _PRIOR_WINDOWS * _PRIOR_RATIO + independent * np.minimum(ratios, _LARGEST_MISS).mean()
    return Holdout(np.array(errors), int((np.array(misses) <= 1).sum()), float(total / (_PRIOR_WINDOWS + independent)))


def pretend_campaign(study: Study, start: Hashable, length: int, settings: AnalysisSettings) -> Estimate:
    """Returns the estimate of a campaign that did nothing, from `start` on, within the study's history."""
    origin = int(study.times.searchsorted(start))
    before, during = study.observed[:origin], study.observed[origin : origin + length]
    if len(np.unique(before[~np.isnan(before)])) < 3 or (~np.isnan(before)).sum() < 8 or np.isnan(during).all():
        raise InputError(f"{study.name!r} has too few values for a pretend campaign.")
    return analyse(study.placebo(origin, length), settings)[0]
