"""Rolling-origin backtests: the method is fitted up to a date in the pre-period, and forecasts what followed."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from impact_ops.models.inference.intervals import band
from impact_ops.models.method import Method

# More folds and draws measure the errors better, and each one costs time.
_MOST_FOLDS = 8
_DRAWS = 240
# The model's own variance counts as this many independent backtests. Fewer would adapt faster, and follow chance more.
_PRIOR_BACKTESTS = 4
# A standardised error counts as at most this. A higher cap heeds heavy tails, but lets one freak fold decide.
_LARGEST_MISS = 5.0
# A sound model often shows an error ratio this large, so it widens nothing. Raising it trades coverage for power.
_TOLERATED_RATIO = 1.05


@dataclass(frozen=True, eq=False)
class Backtests:
    length: int  # of each fold; shorter than the campaign where the history is short
    errors: np.ndarray  # (folds,) the error of the total as a fraction of it; NaN where the total is not positive
    misses: np.ndarray  # (folds,) the same errors in standard deviations of the forecast
    error_ratio: float  # the size of the forecasts' errors over the size that the method expected
    widening: float

    @property
    def typical_error(self) -> float | None:
        """The root mean square of `errors`."""
        known = self.errors[~np.isnan(self.errors)]
        return float(np.sqrt(np.mean(known**2))) if len(known) else None

    def coverage(self, alpha: float) -> float:
        """Returns the share of folds whose total lay within the interval, before any widening."""
        return float(np.mean(np.abs(self.misses) <= ndtri(1 - alpha / 2)))


def backtest(method: Method, campaign_length: int) -> Backtests:
    """Returns the errors of folds that each learn from at least a third of the pre-period. The last ends with it."""
    study = method.study
    earliest = max(study.training // 3, method.fewest_periods)
    room = study.training - earliest
    length = campaign_length if room >= 1.5 * campaign_length else room // 2
    origins = _origins(earliest, study.training - length, length)
    origins = [origin for origin in origins if not np.isnan(study.observed[origin : origin + length]).all()]
    errors, misses, squares = [], [], []
    for origin, paths in zip(origins, method.backtest_paths(origins, length, _DRAWS), strict=True):
        observed = study.observed[origin : origin + length]
        seen = ~np.isnan(observed + paths[:, 0])
        if not seen.any():
            continue
        actual = np.cumsum(observed[seen])
        lower, median, upper = band(np.cumsum(paths[seen], axis=0), 0.1)
        side = np.where(actual > median, upper - median, median - lower)
        sd = np.maximum(side, 0.1 * (upper - lower) + 1e-9 * np.abs(actual) + 1e-300) / 1.645
        miss = (actual - median) / sd
        errors.append((actual[-1] - median[-1]) / actual[-1] if actual[-1] > 0 else np.nan)
        misses.append(miss[-1])
        squares.append(np.mean(np.minimum(np.abs(miss[len(miss) // 3 :]), _LARGEST_MISS) ** 2))
    independent = min(len(misses), room / max(length, 1))
    ratio = np.sqrt((_PRIOR_BACKTESTS + independent * np.mean(squares or 1)) / (_PRIOR_BACKTESTS + independent))
    widening = max(ratio / _TOLERATED_RATIO, 1.0) if method.calibrates else 1.0
    return Backtests(length, np.array(errors), np.array(misses), float(ratio), float(widening))


def _origins(earliest: int, latest: int, length: int) -> list[int]:
    """Returns the folds' first periods, newest first. They lie at least a third of a fold apart."""
    if length < 1 or latest < earliest:
        return []
    count = min(_MOST_FOLDS, (latest - earliest) // max(length // 3, 1) + 1)
    return np.linspace(latest, earliest, count).round().astype(int).tolist()
