"""Fills the gaps in standardised controls, and draws the error that this adds to a counterfactual.

A control keeps its recent level and its season, and follows the controls that have values:

    x_jt = season_jt + level_j + b_j · f_t

The level is its mean just before the gap. f_t estimates how far the common factors have moved since then,
and the loadings b come from a factor analysis of the pre-period. A gap after the pre-period uses no later value.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from impact_ops.models.data.screening import without_season

# The level is taken from these two numbers of periods. Longer ones average out noise and peaks, and lag behind drift.
_ANCHORS = (14, 56)
_MOST_FACTORS = 3  # more follow groups of markets that move together, and more noise
_LEAST_OWN_SHARE = 0.02  # of a control's variance; a lower floor lets one quiet control decide the factors


class Imputation:
    def __init__(self, values: np.ndarray, training: int, season: int) -> None:
        """`values` (periods, controls) has NaN in its gaps."""
        self.gaps, self._training = np.isnan(values), training
        seasonal = np.nan_to_num(values[:training] - without_season(values[:training], season))
        known = ~self.gaps[:training]
        means = [seasonal[at::season].sum(axis=0) / known[at::season].sum(axis=0).clip(1) for at in range(season)]
        seasonal = np.array(means)[np.arange(len(values)) % season]
        self._adjusted = adjusted = values - seasonal
        self._loadings, self._variances = _factor_model(adjusted[:training])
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
        previous, window = 0, max(min(_ANCHORS[0], len(history) // 4), 1)
        anchor = min(2 * _ANCHORS[0], len(history))  # one window of this length errs as the two together do
        for first, stop in _segments(gaps):
            absent = gaps[first]
            residuals = (history[:, absent] - self._predicted(history, absent)) @ weights[absent]
            white = np.mean(np.diff(residuals) ** 2) / 2
            means = np.convolve(residuals, np.full(window, 1 / window), "valid")
            step = max(np.mean((means[window:] - means[:-window]) ** 2) - 2 * white / window, 0) * 1.5 / window
            if first == 0 or first > previous:
                level = np.sqrt(white / anchor + step * anchor / 3) * rng.standard_normal(count)
            for period in range(first, stop):
                level = level + np.sqrt(step) * rng.standard_normal(count)
                errors[period] = level + np.sqrt(white) * rng.standard_normal(count)
            previous = stop
        return errors

    def _fill(self, adjusted: np.ndarray, wanted: np.ndarray) -> None:
        """Fills the `wanted` cells in place, from the first row to the last."""
        for first, stop in _segments(np.isnan(adjusted)):
            if wanted[first:stop].any():
                absent = np.isnan(adjusted[first])
                level = _level(adjusted[:first]) if first else np.zeros(len(absent))
                filled = level[absent] + self._predicted(adjusted[first:stop] - level, absent)
                adjusted[first:stop, absent] = np.where(wanted[first:stop, absent], filled, np.nan)

    def _predicted(self, changes: np.ndarray, absent: np.ndarray) -> np.ndarray:
        """Returns the absent controls' changes (periods, absent) that the others' changes imply."""
        weights = _score_weights(self._loadings[~absent], self._variances[~absent])
        return changes[:, ~absent] @ weights @ self._loadings[absent].T


def _segments(gaps: np.ndarray) -> Iterator[tuple[int, int]]:
    """Yields the first row and the stop of each stretch of periods in which the same controls have a gap."""
    edges = [0, *(np.flatnonzero((gaps[1:] != gaps[:-1]).any(axis=1)) + 1).tolist(), len(gaps)]
    return ((first, stop) for first, stop in pairwise(edges) if gaps[first:stop].any())


def _level(earlier: np.ndarray) -> np.ndarray:
    """Returns each control's mean over the last rows, half from the short window and half from the long one."""
    windows = [earlier[-count:] for count in _ANCHORS]
    sums, counts = (
        sum(part(rows).sum(axis=0) / len(rows) for rows in windows) for part in (np.nan_to_num, np.isfinite)
    )
    return sums / np.maximum(counts, 1e-9)


def _factor_model(history: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Returns the loadings (controls, factors) and each control's own variance, by iterated principal factors.

    They are fitted to the deviations from a trailing mean, which are what a gap has to be filled with.
    """
    known, window = ~np.isnan(history), max(min(_ANCHORS[1] // 2, len(history) // 3), 1)
    sums, counts = (np.cumsum(np.pad(part, ((1, 0), (0, 0))), axis=0) for part in (np.nan_to_num(history), known))
    ends = np.arange(1, len(history))
    begins = np.maximum(ends - window, 0)
    counts = counts[ends] - counts[begins]
    known = known[1:] & (counts > 0)
    deviations = np.where(known, history[1:] - (sums[ends] - sums[begins]) / counts.clip(1), 0.0)
    rank = int(np.clip(min(history.shape[1] // 4, len(history) // 30), 1, _MOST_FACTORS))
    total = (deviations**2).sum(axis=0) / known.sum(axis=0).clip(1) + 1e-12
    variances = total / 2
    for _ in range(4):
        scaled = deviations / np.sqrt(variances * len(deviations))
        _, sizes, directions = np.linalg.svd(scaled, full_matrices=False)
        loadings = np.sqrt(variances)[:, None] * directions[:rank].T * np.sqrt(np.maximum(sizes[:rank] ** 2 - 1, 0))
        variances = np.maximum(total - (loadings**2).sum(axis=1), _LEAST_OWN_SHARE * total)
        deviations = np.where(known, deviations, deviations @ _score_weights(loadings, variances) @ loadings.T)
    return loadings, variances


def _score_weights(loadings: np.ndarray, variances: np.ndarray) -> np.ndarray:
    """Returns the weights (controls, factors) that give the factors' conditional mean from these controls."""
    weighted = loadings / variances[:, None]
    return weighted @ np.linalg.inv(np.eye(loadings.shape[1]) + loadings.T @ weighted)
