"""Quick least-squares looks at the pre-period, which set the scale of priors and point out the controls that matter."""

import numpy as np

_FALSE_PICK_CHANCE = 0.002


def stand_out(response: np.ndarray, candidates: np.ndarray, most: int, given: np.ndarray | None = None) -> list[int]:
    """Forward selection of the candidates that explain more of the response than the best of them would by chance."""
    rest, candidates = response - response.mean(), candidates - candidates.mean(axis=0)
    size = np.einsum("ij,ij->j", candidates, candidates)
    chosen: list[int] = []
    direction = None if given is None else given - given.mean()
    # Rows are changes from period to period, whose errors are correlated: they count for about two thirds.
    freedom = len(rest) / 1.5 - 2
    while len(chosen) < most and freedom - len(chosen) >= 3:
        if direction is not None and direction @ direction > 0:
            direction = direction / np.linalg.norm(direction)
            rest = rest - direction * (direction @ rest)
            candidates = candidates - np.outer(direction, direction @ candidates)
        left = np.einsum("ij,ij->j", candidates, candidates)
        usable = left > 1e-10 * size
        if not usable.any() or rest @ rest < 1e-20:
            break
        explained = np.where(usable, (rest @ candidates) ** 2 / np.where(usable, left, 1.0) / (rest @ rest), 0.0)
        best = int(explained.argmax())
        if len(size) * max(1 - explained[best], 0.0) ** ((freedom - len(chosen)) / 2) > _FALSE_PICK_CHANCE:
            break
        chosen.append(best)
        direction = candidates[:, best]
    return chosen


def without_season(values: np.ndarray, season: int) -> np.ndarray:
    """`values` (periods, ·), less the mean of each phase of the season. NaN stays NaN."""
    result = values.copy()
    for phase in range(season):
        rows = values[phase::season]
        known = ~np.isnan(rows)
        result[phase::season] -= np.where(known, rows, 0.0).sum(axis=0) / np.maximum(known.sum(axis=0), 1)
    return result


def typical_size(values: np.ndarray) -> np.ndarray:
    """A standard deviation about zero, by column, that a few wild values do not inflate."""
    sizes = np.sort(np.abs(values), axis=0)
    robust = sizes[int(0.8 * (len(sizes) - 1) + 0.5)] / 1.2816
    return np.maximum(robust, 0.1 * np.sqrt(np.mean(sizes**2, axis=0)))
