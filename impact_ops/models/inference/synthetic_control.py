"""A ridge synthetic control, in closed form, for the response and for every control as a placebo.

Each series is the square root of its ratio to its own mean. It is predicted by a weighted sum of the controls, plus the
level and the season of what that leaves. The weights add up to about one, and are shrunk toward inverse variances. One
inverse of the controls' covariance gives them for all series, so a fit at another origin costs little.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dtrtri
from scipy.optimize import nnls

from impact_ops.kernels.levels import smoothed_levels, smoothing_errors, without_spikes
from impact_ops.kernels.residuals import less_season, phase_means, squares_about_season, step_moments
from impact_ops.models.data.controls import Controls
from impact_ops.models.data.screening import median
from impact_ops.models.data.study import Study

FEWEST_PERIODS = 6
# The most controls that get a weight. More fit closer, and cost time.
_MOST_DONORS = 100
# The ridge adds these shares of each series' own variance: the first always, the second for each series per period.
# More steadies the weights, and hides which controls are alike.
_RIDGE = (0.1, 3.0)
# The half-life of a period's weight in the covariance, as a share of the history. Shorter follows change, and chance.
_MEMORY = 0.3
# The level averages weighted means with these half-lives, in campaign lengths, by how well each has forecast.
_HALF_LIVES = np.array([0.06, 0.15, 0.4, 1.0, 2.5, 6.0, 1000.0])
# The controls' share in judging the half-lives. More steadies the choice, and suits an unusual response less.
_POOLED_SHARE = 0.3
# How sharply the best half-life is preferred. Sharper adapts sooner, and follows chance more.
_SHARPNESS = 0.8
# A residual is clipped at this many sds. A lower limit removes more glitches, and more real movement.
_OUTLIER = 3.5
# In a series with more than this share of zeros, no value is a spike. A lower share clips fewer glitches.
_SPARSE = 0.25
# The variance of a common factor that is added to the covariance, in own variances. It draws the weights' sum to one.
_COMMON_VARIANCE = 100.0
# The response's weights lie this far from the free ones toward the best that are not negative. A larger share
# extrapolates less, and cancels fewer factors.
_NONNEGATIVE_SHARE = 0.5


@dataclass(frozen=True, eq=False)
class Forecast:
    """One fit's forecast. The last axis holds the response and then the donors; all is in the data's units."""

    expected: np.ndarray  # (periods, series)
    fitted: np.ndarray  # (known periods,) of the response, each with the level of the periods before it
    weights: np.ndarray  # (donors,) of the response, as shares
    slopes: np.ndarray  # (periods, series) the change of `expected` for a unit of the two figures below
    noise: np.ndarray  # (series,) the sd of a period's own error
    window_sd: np.ndarray  # (series,) the sd of the mean error over `window` periods, within the fitted history
    window: int


class SyntheticControl:
    def __init__(self, study: Study, controls: Controls, season: int, length: int) -> None:
        """`length` is the campaign's, which sets the time scale of the weights and the level."""
        self.study, self._season, self._length = study, season, max(min(length, study.training // 2), 1)
        self.is_amount = bool(np.nanmin(study.observed[: study.training]) >= 0 and controls.is_amount.any())
        self.donors = np.flatnonzero(controls.is_amount | (not self.is_amount))
        self._known = np.flatnonzero(~np.isnan(study.observed[: study.training]))
        if len(self.donors) > _MOST_DONORS:
            early = self._known[: max(len(self._known) // 3, FEWEST_PERIODS)]  # which no backtest forecasts
            self.donors = self.donors[_most_alike(study.observed[early], controls.filled[early][:, self.donors])]
        self.values = np.column_stack([study.observed, controls.filled[:, self.donors]])
        self.is_known = ~np.isnan(np.column_stack([study.observed, study.controls[:, controls.source[self.donors]]]))
        history = self.values[self._known]
        # Each fit takes a leading part of these, so they are made once.
        self._zeros, self._sums = np.cumsum(history == 0, axis=0), np.cumsum(history, axis=0)
        self._history = np.sqrt(history) if self.is_amount else history

    def can_fit(self, origin: int) -> bool:
        early = self.values[self._known[self._known < origin], 0]
        return len(early) >= FEWEST_PERIODS and bool(np.ptp(early))

    def forecast(self, origin: int, rows: np.ndarray) -> Forecast:
        """Returns the forecast of these rows from a fit to the periods before `origin`, and the rows' own controls."""
        known = self._known[self._known < origin]
        history, later = self._history[: len(known)], self.values[rows]
        later[:, 0] = 0.0
        unit = self._sums[len(known) - 1] / len(known) if self.is_amount else history.std(axis=0)
        unit = np.where(unit > 0, unit, 1.0)
        if self.is_amount:
            history, later = history * unit**-0.5, np.sqrt(np.maximum(later / unit, 0.0))
        else:
            history, later = history / unit, later / unit
        season = self._season if len(known) >= 2 * self._season else 1
        phases = known % season

        # Half of the season stays in, so that controls with a like season get more weight.
        contrasts = self._contrasts(less_season(history, 0.5 * phase_means(history, phases, season), phases))
        residuals = history @ contrasts
        seasonal = _shrunk_season(residuals, phases, season)
        residuals = less_season(residuals, seasonal, phases)
        raw, (squared_step, step_size) = residuals, step_moments(residuals, residuals)
        noise = np.sqrt(squared_step / 2) + 1e-9
        is_sparse = self._zeros[len(known) - 1] / len(known) > _SPARSE
        residuals = without_spikes(raw, np.where(is_sparse, np.inf, _OUTLIER * step_size))
        spikes = raw - residuals
        window = max(min(self._length, len(known) // 4), 1)
        level, loss, decay = self._level(residuals, window)

        errors = later @ contrasts - level - seasonal[rows % season]
        expected = later - errors
        if len(self.donors) > 2:
            spread = np.hypot(noise, loss)[1:]
            excess = _outlying_parts(errors[:, 1:], spread, contrasts[1:, 1:])
            expected += excess @ (contrasts - np.eye(len(unit)))[1:]
        fitted = history[:, 0] - spikes[:, 0] - smoothing_errors(residuals[:, :1].copy(), decay)[:, 0]
        if self.is_amount:
            # A square's mean exceeds the mean's square by the series' own noise, less that which the controls bring.
            bias = step_moments(history - spikes - residuals / 2, residuals)[0]
            expected = np.maximum(np.maximum(expected, 0.0) ** 2 + bias, 0.0)
            fitted = np.maximum(np.maximum(fitted, 0.0) ** 2 + bias[0], 0.0)
        slopes = 2 * unit * np.sqrt(expected + 0.01) if self.is_amount else np.broadcast_to(unit, expected.shape)
        return Forecast(expected * unit, fitted * unit[0], -contrasts[1:, 0], slopes, noise, 1.25 * loss, window)

    def _contrasts(self, history: np.ndarray) -> np.ndarray:
        """Returns the matrix that turns the series into their residuals. The response is no donor to any placebo."""
        periods, count = history.shape
        changes = smoothing_errors(history, 0.5 ** (1 / self._length))[1:]
        recency = 0.5 ** (np.arange(periods - 1)[::-1] / (_MEMORY * periods))
        changes *= np.sqrt(recency / recency.sum())[:, None]
        covariance = changes.T @ changes
        shared = covariance.sum(axis=0) / count
        own = covariance.diagonal() - 2 * shared + shared.sum() / count
        typical = max(float(np.sort(own)[count // 2]), 1e-8 * float(covariance.max()), 1e-18)
        covariance += np.diag((_RIDGE[0] + _RIDGE[1] * count / periods) * (own + 0.1 * typical))
        covariance += _COMMON_VARIANCE * typical
        covariance /= typical
        root = np.linalg.cholesky(covariance[1:, 1:]).T
        inverse_root, contrasts = dtrtri(root)[0], np.eye(count)
        precision = inverse_root @ inverse_root.T
        free = precision @ covariance[1:, 0]
        nonnegative = nnls(root, root @ free, maxiter=30 * count)[0]
        contrasts[1:, 0] = -free - _NONNEGATIVE_SHARE * (nonnegative - free)
        contrasts[1:, 1:] = precision / np.diag(precision)
        return contrasts

    def _level(self, residuals: np.ndarray, window: int) -> tuple[np.ndarray, np.ndarray, float]:
        """Returns each series' level, its mean absolute error over a window, and the response's best decay."""
        decays = 0.5 ** (1 / (_HALF_LIVES * self._length))
        levels, losses = smoothed_levels(residuals, decays, window, max(len(residuals) // 6, 2))
        scores = np.log(losses + 1e-30)
        scores += _POOLED_SHARE * (scores[:, 1:].mean(axis=1, keepdims=True) - scores)
        shares = np.exp(-_SHARPNESS * (scores - scores.min(axis=0)) * len(residuals) / window)
        shares /= shares.sum(axis=0)
        return (shares * levels).sum(axis=0), (shares * losses).sum(axis=0), float(decays[shares[:, 0].argmax()])


def _shrunk_season(residuals: np.ndarray, phases: np.ndarray, season: int) -> np.ndarray:
    """Returns each phase's effect (season, series), shrunk toward zero as James and Stein's estimator does."""
    periods = len(residuals)
    if season == 1:
        return np.zeros((1, residuals.shape[1]))
    steady = smoothing_errors(residuals, 1 - 0.5 / season) if periods > 3 * season else residuals
    effects = phase_means(steady, phases, season)
    chance = squares_about_season(steady, effects, phases) / (periods - season) * season / periods
    effects -= np.bincount(phases, minlength=season) @ effects / periods
    return effects * np.maximum(1 - 0.7 * chance * (season - 1) / ((effects**2).sum(axis=0) + 1e-30), 0.0)


def _outlying_parts(errors: np.ndarray, spread: np.ndarray, contrasts: np.ndarray) -> np.ndarray:
    """Returns the part of each control's error (periods, donors) that is far beyond its own past and the others'."""
    # One control that jumps makes all the others seem to move the opposite way, so the worst is set aside first.
    rows, worst = np.arange(len(errors)), np.abs(errors / spread).argmax(axis=1)
    others = errors - errors[rows, worst, None] * contrasts[worst]
    others -= median(others, axis=1)[:, None]
    others[rows, worst] = 0.0
    common = np.sort(np.abs(others) / spread, axis=1)[:, (len(spread) + 1) // 2] / 0.6745
    others[rows, worst] = errors[rows, worst]
    limit = _OUTLIER * spread * np.maximum(common, 1.0)[:, None]
    return others - np.clip(others, -limit, limit)


def _most_alike(response: np.ndarray, controls: np.ndarray) -> np.ndarray:
    """Returns the columns whose changes are the most correlated with the response's."""
    own, steps = np.diff(response), np.diff(controls, axis=0)
    likeness = own / (np.abs(own).max() or 1) @ steps / np.maximum(np.linalg.norm(steps, axis=0), 1e-300)
    return np.sort(np.argsort(-likeness, kind="stable")[:_MOST_DONORS])
