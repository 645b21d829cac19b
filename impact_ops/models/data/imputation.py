"""Fills the gaps in standardised controls, and draws the error that this adds to a counterfactual.

A control keeps its recent level and its season, and follows the controls that have values:

    x_jt = season_jt + level_j + b_j · f_t

The level is its mean just before the gap. f_t is the least-squares estimate of how far the common factor has moved
since then, and the loadings b come from the pre-period. A gap after the pre-period uses no later value.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from impact_ops.models.data.screening import without_season

# The periods from which the level is taken. More would average out noise, and lag behind drift.
_ANCHOR = 14
_RIDGE = 0.1  # keeps the factor near zero where the controls have little in common


class Imputation:
    def __init__(self, values: np.ndarray, training: int, season: int) -> None:
        """`values` (periods, controls) has NaN in its gaps."""
        self.gaps, self._training = np.isnan(values), training
        seasonal = np.nan_to_num(values[:training] - without_season(values[:training], season))
        known = ~self.gaps[:training]
        means = [seasonal[at::season].sum(axis=0) / known[at::season].sum(axis=0).clip(1) for at in range(season)]
        seasonal = np.array(means)[np.arange(len(values)) % season]
        self._adjusted = adjusted = values - seasonal
        self._loadings = _loadings(adjusted[:training], max(season, 4))
        # A control that begins late has no level before its gap, so that gap is filled backward in time.
        leading = np.cumsum(~self.gaps[:training], axis=0) == 0
        self._fill(adjusted[:training][::-1], leading[::-1])
        self._fill(adjusted, np.isnan(adjusted))
        self.values = np.where(self.gaps, adjusted + seasonal, values)

    def errors(self, weights: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
        """Returns draws (periods after the pre-period, count) of the error in the controls' sum with these weights.

        The same gaps are made in the pre-period, and their error there is split into white noise and a random walk.
        """
        gaps, history = self.gaps[self._training :], self._adjusted[: self._training]
        errors, level = np.zeros((len(gaps), count)), np.zeros(count)
        previous, window = 0, max(min(_ANCHOR, len(history) // 4), 1)
        for first, stop in _segments(gaps):
            absent = gaps[first]
            residuals = (history[:, absent] - self._predicted(history, absent)) @ weights[absent]
            white = np.mean(np.diff(residuals) ** 2) / 2
            means = np.convolve(residuals, np.full(window, 1 / window), "valid")
            step = max(np.mean((means[window:] - means[:-window]) ** 2) - 2 * white / window, 0) * 1.5 / window
            if first == 0 or first > previous:
                level = np.sqrt(white / window + step * window / 3) * rng.standard_normal(count)
            for period in range(first, stop):
                level = level + np.sqrt(step) * rng.standard_normal(count)
                errors[period] = level + np.sqrt(white) * rng.standard_normal(count)
            previous = stop
        return errors

    def _fill(self, adjusted: np.ndarray, wanted: np.ndarray) -> None:
        """Fills the `wanted` cells in place, from the first row to the last."""
        for first, stop in _segments(np.isnan(adjusted)):
            if wanted[first:stop].any():
                recent, absent = adjusted[max(first - _ANCHOR, 0) : first], np.isnan(adjusted[first])
                level = np.nansum(recent, axis=0) / (~np.isnan(recent)).sum(axis=0).clip(1)
                filled = level[absent] + self._predicted(adjusted[first:stop] - level, absent)
                adjusted[first:stop, absent] = np.where(wanted[first:stop, absent], filled, np.nan)

    def _predicted(self, changes: np.ndarray, absent: np.ndarray) -> np.ndarray:
        """Returns the absent controls' changes (periods, absent) that the others' changes imply."""
        present = self._loadings[~absent]
        return np.outer(changes[:, ~absent] @ present / (present @ present + _RIDGE), self._loadings[absent])


def _segments(gaps: np.ndarray) -> Iterator[tuple[int, int]]:
    """Yields the first row and the stop of each stretch of periods in which the same controls have a gap."""
    edges = [0, *(np.flatnonzero((gaps[1:] != gaps[:-1]).any(axis=1)) + 1).tolist(), len(gaps)]
    return ((first, stop) for first, stop in pairwise(edges) if gaps[first:stop].any())


def _loadings(history: np.ndarray, lag: int) -> np.ndarray:
    """Returns the slope of each control's changes on the mean change of the others."""
    changes = history[lag:] - history[: max(len(history) - lag, 0)]
    known, changes = ~np.isnan(changes), np.nan_to_num(changes)
    others = (changes.sum(axis=1, keepdims=True) - changes) / np.maximum(known.sum(axis=1, keepdims=True) - known, 1)
    return (changes * others).sum(axis=0) / np.maximum((known * others**2).sum(axis=0), 1e-12)
