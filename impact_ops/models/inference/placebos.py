"""How large errors really are in this panel: the synthetic control's, for every series, before and since the start.

Each earlier origin has a fit of its own, which sees nothing of the periods that it forecasts. Errors are those of
running totals, as fractions of them.
"""

from functools import cached_property

import numpy as np

from impact_ops.kernels.residuals import running_errors
from impact_ops.models.data.controls import Controls
from impact_ops.models.data.study import Study
from impact_ops.models.inference.folds import fold_length, origins
from impact_ops.models.inference.synthetic_control import Forecast, SyntheticControl

_FEWEST_CONTROLS, _FEWEST_PERIODS = 3, 8
# More origins measure the errors better, and each one costs time.
_MOST_ORIGINS = 8
# A placebo's error counts as at most this many typical ones. A higher cap lets one broken control decide.
_LARGEST_ERROR = 4.0
# The controls have parted ways if their typical error is this many times the usual, plus the second figure over the
# root of their number. Lower limits notice smaller shocks, and more chance.
_PARTED = (1.5, 1.8)
# The weight of the prior that errors are in proportion to the noise. A larger one heeds the controls' sizes less.
_PROPORTIONAL = 1.0


class Placebos:
    def __init__(self, control: SyntheticControl, campaign_length: int, fewest_periods: int) -> None:
        self.control, training = control, control.study.training
        earliest, self.length = fold_length(training, campaign_length, fewest_periods)
        self.origins = [
            origin
            for origin in origins(earliest, training - self.length, self.length, _MOST_ORIGINS)
            if control.can_fit(origin) and control.is_known[origin : origin + self.length, 0].any()
        ]
        self.reach = min(campaign_length, 2 * self.length)  # the longest campaign that the folds speak for

    @cached_property
    def forecast(self) -> Forecast:
        """The forecast of the periods since the start."""
        study = self.control.study
        return self.control.forecast(study.training, np.arange(study.start, len(study.times)))

    @cached_property
    def _folds(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The errors (origins, looks, series); the sd that each fit gave the response's; and its slope (series,)."""
        errors, sds, slopes = [], [], []
        for origin in self.origins:
            rows = np.arange(origin, origin + self.length)
            forecast = self.control.forecast(origin, rows)
            errors.append(self._errors(forecast, rows, self.control.is_known[rows, 0]))
            slopes.append(forecast.slopes.sum(axis=0) / np.maximum(forecast.expected.sum(axis=0), 1e-300))
            sds.append(forecast.window_sd[0] * slopes[-1][0])
        return np.array(errors), np.array(sds), slopes[0]

    @property
    def own_errors(self) -> np.ndarray:
        """The error of the response's total in each fold."""
        return self._folds[0][:, -1, 0]

    @property
    def own_misses(self) -> np.ndarray:
        """The same in the sds that each fold's fit expected."""
        return self.own_errors / np.maximum(self._folds[1], 1e-9)

    @cached_property
    def sizes(self) -> np.ndarray:
        """The root mean square error (looks, series), allowing for the folds' shorter history and length."""
        errors, training = self._folds[0], self.control.study.training
        # White noise would shrink the errors by the root of this ratio, and drift not at all.
        ratio = (1 / self.reach + 1 / training) / (1 / self.length + 1 / np.array(self.origins))
        known = ~np.isnan(errors)
        squares = np.tensordot(np.sqrt(ratio), np.nan_to_num(errors) ** 2, 1)
        return np.where(known.any(axis=0), np.sqrt(squares / np.maximum(known.sum(axis=0), 1)) + 1e-9, np.nan)

    @cached_property
    def pooled_sizes(self) -> np.ndarray:
        """The error (looks, series) that the controls' errors imply for a series with each one's noise."""
        # Drift is less closely tied to a market's size than noise is, so errors can grow more slowly than the noise.
        is_known = ~np.isnan(self.sizes[-1, 1:])
        if not is_known.any():
            return np.full(self.sizes.shape, np.nan)
        noise, sizes = np.log(self._noise[1:][is_known]), np.log(self.sizes[-1, 1:][is_known])
        noise -= noise.mean()
        power = np.clip((noise @ sizes + _PROPORTIONAL) / (noise @ noise + _PROPORTIONAL), 0.0, 1.0)
        return np.outer(geometric_mean(self.sizes[:, 1:] / self._noise[1:] ** power), self._noise**power)

    @property
    def persistence(self) -> float:
        """The controls' errors over those that white noise would give. It is about 1 where no market drifts."""
        white = self._noise[1:] * np.sqrt(1 / self.reach + 1 / self.control.study.training)
        return float(geometric_mean(self.sizes[-1, 1:] / white))

    @cached_property
    def _noise(self) -> np.ndarray:
        """The sd of a period's own error (series,), as a fraction of the series."""
        return self.forecast.noise * np.minimum(self._folds[2], 20.0)

    def since_start(self, seen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Returns by look the controls' errors over their usual size, and the error of any shock that parted them.

        `seen` marks the periods since the start that count. A look's figures use no later period.
        """
        study = self.control.study
        errors = self._errors(self.forecast, np.arange(study.start, len(study.times)), seen)[:, 1:]
        count = np.maximum((~np.isnan(errors)).sum(axis=1), 1)
        # One broken control shifts all the others' errors alike, so they are taken about their median.
        errors = np.abs(errors - _median(errors)[:, None])
        looks = np.clip(np.cumsum(seen), 1, self.length) - 1
        usual = np.sqrt((self.sizes**2 + self.pooled_sizes**2) / 2)[looks]
        ratios = errors / usual[:, 1:]
        typical = _median(ratios) / 0.6745
        capped = np.minimum(np.nan_to_num(ratios), _LARGEST_ERROR * np.maximum(typical, 1.0)[:, None])
        chance = (_PARTED[0] + _PARTED[1] / np.sqrt(count)) / np.maximum(typical, 1e-9)
        shock = _median(errors) / 0.6745 * np.sqrt(np.maximum(1 - chance**2, 0.0))
        # A response that is steadier than the controls is a larger market, or a sum of several, and parts less.
        steadiness = np.nan_to_num(np.minimum(usual[:, 0] / geometric_mean(usual[:, 1:]), 1.0), nan=1.0)
        return np.sqrt((capped**2).sum(axis=1) / count), shock * np.sqrt(steadiness)

    def _errors(self, forecast: Forecast, rows: np.ndarray, seen: np.ndarray) -> np.ndarray:
        """Returns each running total's error (rows, series) over the mean of it and its forecast; NaN before any."""
        return running_errors(self.control.values[rows], forecast.expected, self.control.is_known[rows] & seen[:, None])


def placebos_of(study: Study, controls: Controls, season: int, campaign_length: int) -> Placebos | None:
    """Returns the placebos, or None if there are too few controls or periods, or the series are not amounts."""
    control = SyntheticControl(study, controls, season, campaign_length)
    if not control.is_amount or len(control.donors) < _FEWEST_CONTROLS:
        return None
    placebos = Placebos(control, campaign_length, max(_FEWEST_PERIODS, season + 2))
    return placebos if placebos.origins else None


def geometric_mean(values: np.ndarray) -> np.ndarray:
    """Returns the geometric mean of the known values along the last axis, or NaN if there are none."""
    count = (~np.isnan(values)).sum(axis=-1)
    return np.exp(np.nansum(np.log(values), axis=-1) / np.where(count > 0, count, np.nan))


def _median(values: np.ndarray) -> np.ndarray:
    """Returns the median of each row's known values, or 0."""
    ordered, count, rows = np.sort(values, axis=1), (~np.isnan(values)).sum(axis=1), np.arange(len(values))
    return np.nan_to_num(ordered[rows, (count - 1) // 2] + ordered[rows, count // 2]) / 2
