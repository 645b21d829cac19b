"""Rolling-origin backtests: the method is fitted up to a date in the pre-period, and forecasts what followed."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri, stdtrit

from impact_ops.models.inference.folds import fold_length, origins
from impact_ops.models.inference.intervals import TAIL_FREEDOM, band
from impact_ops.models.inference.placebos import Placebos, geometric_mean
from impact_ops.models.method import Method

_DRAWS, _NULL_PATHS = 240, 2000
# The scale of the error is the root of a sum of squares: of the model's own, the one that the controls' errors imply,
# and that of the response's backtests, each times its weight. Larger weights trade power for coverage.
_WEIGHTS = (0.767, 0.3, 0.15)
# A response that has been steadier than its controls may not stay so. Its error grows by this power of the ratio, up to
# the second figure. More guards against a first step in a quiet series, and costs large markets power.
_REGRESSION_TO_THE_MEAN = (0.18, 4.0)
# Where no control drifts, errors have lighter tails. They shrink by this power of the controls' persistence over the
# second figure, if it is below that. A higher power sharpens calm panels, and trusts them to stay calm.
_CALM = (0.3, 1.5)
# Many controls measure the errors more surely. These shrink by this power of their number, between the other two
# figures. A higher power sharpens wide panels, and trusts their controls to be independent.
_MANY_CONTROLS = (0.08, 10, 40)
# The synthetic control's interval is this many normal ones of its errors within the history, for its tails and its fit.
_SYNTHETIC_ALLOWANCE = 1.35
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
    """Returns the backtests for a campaign of this length, and the widening that they call for."""
    placebos = method.placebos(campaign_length) if method.has_synthetic_backtests else None
    return (
        _by_refitting(method, campaign_length) if placebos is None else _by_placebos(method, placebos, campaign_length)
    )


def expected_error(method: Method, periods: int) -> float:
    """Returns the scale of the t that the method expects of a total's error, as a fraction of the total."""
    totals = method.in_data_units(method.shared_null_paths(periods, _NULL_PATHS)).sum(axis=0)
    lower, _, upper = band(totals, 0.05)
    return max(float((upper - lower) / max(2 * totals.mean(), 1e-300) / stdtrit(TAIL_FREEDOM, 0.975)), 1e-9)


def _by_placebos(method: Method, placebos: Placebos, campaign_length: int) -> Backtests:
    """Returns the synthetic control's backtests, with a widening that also rests on those of every control."""
    model, sizes = expected_error(method, placebos.reach), placebos.sizes[-1]
    parts = np.nan_to_num([1.0, placebos.pooled_sizes[-1, 0] / model, sizes[0] / model], nan=1.0)
    power, largest = _REGRESSION_TO_THE_MEAN
    steadiness = np.clip(np.nan_to_num(geometric_mean(sizes[1:]) / model), 1.0, largest)
    calm = np.clip(np.nan_to_num(placebos.persistence, nan=np.inf), 1.0, _CALM[1]) / _CALM[1]
    rate, fewest, most = _MANY_CONTROLS
    breadth = np.clip(len(sizes) - 1, fewest, most) / fewest
    widening = float(np.linalg.norm(parts * _WEIGHTS) * steadiness**power * calm ** _CALM[0] / breadth**rate)
    # A history under twice the campaign's length says little of drift over that length, so it may narrow less.
    widening = max(widening, widening ** float(np.clip(method.study.training / campaign_length - 1, 0.0, 1.0)))
    # The placebos' errors are fractions of the mean of the total and its forecast, and these are of the total.
    own = placebos.own_errors
    errors = 2 * own / np.where(own > -2, 2 + own, np.nan)
    return Backtests(placebos.length, errors, placebos.own_misses / _SYNTHETIC_ALLOWANCE, widening, widening)


def _by_refitting(method: Method, campaign_length: int) -> Backtests:
    """Returns the method's own backtests. They are too few to narrow an interval."""
    study = method.study
    earliest, length = fold_length(study.training, campaign_length, method.fewest_periods)
    starts = origins(earliest, study.training - length, length, method.most_folds)
    starts = [origin for origin in starts if not np.isnan(study.observed[origin : origin + length]).all()]
    errors, misses, squares = [], [], []
    for origin, paths in zip(starts, method.backtest_paths(starts, length, _DRAWS), strict=True):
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
    independent = min(len(misses), (study.training - earliest) / max(length, 1))
    ratio = np.sqrt((_PRIOR_BACKTESTS + independent * np.mean(squares or 1)) / (_PRIOR_BACKTESTS + independent))
    widening = max(ratio / _TOLERATED_RATIO, 1.0) if method.calibrates else 1.0
    return Backtests(length, np.array(errors), np.array(misses), float(ratio), float(widening))
