"""The cheap score of a set of markets: the error to expect of a simple forecast of its total from its controls.

Each market is forecast from its own recent level, relative to the others. The errors of those forecasts have a
covariance, in which a set's error is a quadratic form, so that thousands of sets cost one matrix product.
"""

import numpy as np
from scipy.signal import lfilter

from impact_ops.models.data.baseline import known_median
from impact_ops.models.design.constraints import Constraints

TRAITS = ("size", "growth", "swings")
# A history holds few windows as long as the test, so shorter ones are heard too. These are their lengths, as shares of
# the test's, and the weights of their correlations; the rest of the weight is on zero. More weight on the long windows
# follows slow drift, but finds sets that were calm by chance, whose intervals will then be too narrow.
_WINDOWS = {1.0: 0.25, 0.5: 0.2, 0.25: 0.25, 0.03: 0.22}
# An error counts half once it is this share of the history old. A shorter memory follows change, and forgets seasons.
_HALF_LIFE = 1.0
_LONGEST_HISTORY = 26  # in lengths of the test; more sees rarer events, and markets as they no longer are
_LARGEST_ERROR = 3.0  # in robust sds; more lets a single freak period decide
# The controls are weighted by their precision, and for this share by their volume. More favours sets that move with the
# whole market over those that the steadiest controls predict.
_BY_VOLUME = 0.3
# A squared standardised difference from the whole market of 1 raises a set's score by this share. A higher penalty
# gives sets whose result carries over better, and whose error is larger.
_IMBALANCE_PENALTY = 0.3


class Score:
    """`values` and `volumes` (periods, markets) are the history that the search may see. They differ for a rate."""

    def __init__(
        self, values: np.ndarray, volumes: np.ndarray, constraints: Constraints, duration: int, season: int
    ) -> None:
        values = values[-max(_LONGEST_HISTORY * duration, 8 * season, 104) :]
        self._constraints, self._covariance = constraints, _covariance(relative_residuals(values, season), duration)
        self._sizes = recent_sizes(volumes, duration, season)
        variances = np.diag(self._covariance)
        precisions = 1 / (variances + 0.03 * np.median(variances))
        self._control_sizes = (1 - _BY_VOLUME) * _normalised(precisions) + _BY_VOLUME * _normalised(self._sizes)
        self._traits = _traits(values, _normalised(self._sizes))

    def __call__(self, assignments: np.ndarray) -> np.ndarray:
        """Returns each assignment's score: its cells' mean squared error, with the penalty for imbalance."""
        controls = _normalised(self._constraints.controls(assignments) * self._control_sizes)
        total = np.zeros(len(assignments))
        for weights in self._cell_weights(assignments):
            contrast = weights - controls
            variance = np.einsum("ij,ij->i", contrast @ self._covariance, contrast)
            total += variance * (1 + _IMBALANCE_PENALTY * ((weights @ self._traits) ** 2).sum(axis=1))
        return total / self._constraints.cells

    def differences(self, assignment: np.ndarray) -> np.ndarray:
        """Returns (cells, traits) each cell's standardised mean difference from the whole market."""
        return np.array(self._cell_weights(assignment)) @ self._traits

    def _cell_weights(self, assignments: np.ndarray) -> list[np.ndarray]:
        return [_normalised((assignments == cell) * self._sizes) for cell in range(1, self._constraints.cells + 1)]


def recent_periods(duration: int, season: int) -> int:
    """Returns how many of the last periods tell a market's present size. They are whole seasons."""
    return -(-3 * duration // season) * season


def recent_sizes(volumes: np.ndarray, duration: int, season: int) -> np.ndarray:
    """Returns each market's mean over the recent periods, or over all where it was left out of those."""
    recent = volumes[-recent_periods(duration, season) :]
    return np.maximum(np.where(np.isnan(recent).all(axis=0), known_mean(volumes), known_mean(recent)), 0.0)


def known_mean(values: np.ndarray) -> np.ndarray:
    """Returns the mean along the first axis without the NaNs, or 0."""
    return np.nansum(values, axis=0) / np.maximum((~np.isnan(values)).sum(axis=0), 1)


def relative_residuals(values: np.ndarray, season: int) -> np.ndarray:
    """Returns each market's logarithm less that of the median market, its own mean and its own season.

    A gap is bridged by a straight line, and given the noise of the periods that are known, lest it look calm.
    """
    relative = _relative(values)
    # Of two markets the median is the mean, and of small counts it may be zero.
    common = known_median(relative.T)
    common = np.where(common > 0, common, known_mean(relative.T))[:, None]
    logs = np.log(np.maximum(relative / np.where(common > 0, common, np.nan), 0.05))
    cycle = season if len(values) >= 4 * season else 1
    for phase in range(cycle):
        logs[phase::cycle] -= known_mean(logs[phase::cycle])
    rng, rows = np.random.default_rng(0), np.arange(len(logs))
    for column in logs.T:
        known = ~np.isnan(column)
        if known.sum() < 3:
            column[:] = rng.normal(size=len(column))
        elif not known.all():
            noise = np.diff(column[known]).std() / np.sqrt(2) * rng.normal(size=len(column))
            column[~known] = (np.interp(rows, rows[known], column[known]) + noise)[~known]
    return logs


def forecast_errors(residuals: np.ndarray, length: int) -> np.ndarray:
    """Returns (origins, markets) the mean of `length` periods less the exponentially weighted mean of those before."""
    gain = 1 / (1 + length)
    levels, weights = (lfilter([gain], [1, gain - 1], part, axis=0) for part in (residuals, np.ones(len(residuals))))
    sums = np.vstack([np.zeros(residuals.shape[1]), residuals.cumsum(axis=0)])
    origins = np.arange(max(min(length // 2, len(residuals) - length), 1), len(residuals) - length + 1)
    return (sums[origins + length] - sums[origins]) / length - (levels / weights[:, None])[origins - 1]


def _covariance(residuals: np.ndarray, duration: int) -> np.ndarray:
    """Returns the covariance of the markets' errors over a test, up to a common factor."""
    longest, count = max(min(duration, len(residuals) // 3), 1), residuals.shape[1]
    correlation, log_sds = np.zeros((count, count)), np.zeros(count)
    for share, weight in _WINDOWS.items():
        errors = forecast_errors(residuals, max(int(share * longest), 1))
        # The mean stands in where most errors are zero, as those of a market with few sales are.
        limit = _LARGEST_ERROR * np.maximum(1.48 * np.median(np.abs(errors), axis=0), 0.5 * np.abs(errors).mean(axis=0))
        errors = np.clip(errors, -limit, limit)
        recency = 0.5 ** (np.arange(len(errors))[::-1] / (_HALF_LIFE * len(residuals)))
        covariance = (errors.T * recency) @ errors / recency.sum()
        sds = np.sqrt(np.diag(covariance) + 1e-18)
        correlation += weight * covariance / np.outer(sds, sds)
        log_sds += np.log(sds) / len(_WINDOWS)
    np.fill_diagonal(correlation, 1.0)
    return correlation * np.exp(log_sds + log_sds[:, None])


def _traits(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Returns (markets, 3) each market's size, growth and response to common swings, in sds from the whole market's."""
    relative = _relative(values)
    whole = np.nan_to_num(relative) @ weights / np.maximum(~np.isnan(relative) @ weights, 1e-300)
    swings, own = np.where(np.isnan(relative), np.nan, whole[:, None] - 1), relative - whole[:, None]
    half = len(values) // 2
    traits = np.column_stack(
        [
            np.log(np.maximum(weights, 1e-9)),
            known_mean(own[half:]) - known_mean(own[:half]),
            # Where the whole market hardly swings, a response to it would be only noise.
            known_mean(own * swings) / np.maximum(known_mean(swings**2), 0.02**2),
        ]
    )
    traits -= weights @ traits
    # Markets that hardly differ in a trait are alike in it, however they rank.
    return traits / np.maximum(np.sqrt(weights @ traits**2), [0.25, 0.01, 0.05])


def _relative(values: np.ndarray) -> np.ndarray:
    means = known_mean(values)
    return values / np.where(means > 0, means, np.nan)


def _normalised(weights: np.ndarray) -> np.ndarray:
    return weights / np.maximum(weights.sum(axis=-1, keepdims=True), 1e-300)
