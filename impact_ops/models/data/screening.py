"""Quick least-squares and robust statistics of the pre-period, which scale the priors and screen the controls."""

import numpy as np

# The chance that forward selection picks a useless control. A higher one finds weaker controls, and more false ones.
_FALSE_PICK_CHANCE = 0.002


def forward_select(
    response: np.ndarray, candidates: np.ndarray, most: int, given: np.ndarray | None = None
) -> list[int]:
    """Returns up to `most` columns of `candidates`, by forward selection with a Bonferroni stopping rule.

    `given` is a regressor that is in the model from the start.
    """
    residuals, candidates = response - response.mean(), candidates - candidates.mean(axis=0)
    size = np.einsum("ij,ij->j", candidates, candidates)
    chosen: list[int] = []
    direction = None if given is None else given - given.mean()
    # Rows are changes from period to period, whose errors are correlated: they count for about two thirds.
    freedom = len(residuals) / 1.5 - 2
    while len(chosen) < most and freedom - len(chosen) >= 3:
        if direction is not None and direction @ direction > 0:
            direction = direction / np.linalg.norm(direction)
            residuals = residuals - direction * (direction @ residuals)
            candidates = candidates - np.outer(direction, direction @ candidates)
        left = np.einsum("ij,ij->j", candidates, candidates)
        usable = left > 1e-10 * size
        if not usable.any() or residuals @ residuals < 1e-20:
            break
        explained = np.where(
            usable, (residuals @ candidates) ** 2 / np.where(usable, left, 1.0) / (residuals @ residuals), 0.0
        )
        best = int(explained.argmax())
        if len(size) * max(1 - explained[best], 0.0) ** ((freedom - len(chosen)) / 2) > _FALSE_PICK_CHANCE:
            break
        chosen.append(best)
        direction = candidates[:, best]
    return chosen


def without_season(values: np.ndarray, season: int) -> np.ndarray:
    """Returns `values` (periods, ·) less the mean of each phase of the season. NaN stays NaN."""
    phases, missing = np.arange(len(values)) % season, np.isnan(values)
    members = 1.0 * (phases == np.arange(season)[:, None])
    sums = members @ (np.where(missing, 0.0, values) if missing.any() else values)
    return values - (sums / np.maximum(members @ (1.0 - missing), 1))[phases]


def median(values: np.ndarray, axis: int = 0) -> np.ndarray:
    """Returns the median of values without NaN. On small tables a sort is several times faster than numpy's median."""
    ordered, count = np.sort(values, axis=axis), values.shape[axis]
    return (ordered.take((count - 1) // 2, axis) + ordered.take(count // 2, axis)) / 2


def robust_sd(values: np.ndarray) -> np.ndarray:
    """Returns each column's sd about zero, from the 80th percentile of its absolute values, so that outliers do not
    count.
    """
    sizes = np.sort(np.abs(values), axis=0)
    robust = sizes[int(0.8 * (len(sizes) - 1) + 0.5)] / 1.2816
    return np.maximum(robust, 0.1 * np.sqrt(np.mean(sizes**2, axis=0)))
