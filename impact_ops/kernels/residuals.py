"""Statistics of the synthetic control's tables (periods, series), which NumPy would go through many times each."""

import numpy as np

from impact_ops.kernels.compiler import kernel


@kernel
def phase_means(table: np.ndarray, phases: np.ndarray, season: int) -> np.ndarray:
    """Returns the mean (season, series) of each phase's rows, or 0 for a phase that has none."""
    means, sizes = np.zeros((season, table.shape[1])), np.zeros(season)
    for t in range(len(table)):
        sizes[phases[t]] += 1.0
    for t in range(len(table)):
        mean, share = means[phases[t]], 1.0 / sizes[phases[t]]
        for i in range(len(mean)):
            mean[i] += share * table[t, i]
    return means


@kernel
def less_season(table: np.ndarray, effects: np.ndarray, phases: np.ndarray) -> np.ndarray:
    """Returns each row less its phase's row of `effects` (season, series)."""
    result = np.empty(table.shape)
    for t in range(len(table)):
        effect = effects[phases[t]]
        for i in range(len(effect)):
            result[t, i] = table[t, i] - effect[i]
    return result


@kernel
def squares_about_season(table: np.ndarray, effects: np.ndarray, phases: np.ndarray) -> np.ndarray:
    """Returns by series the sum of the squares of what `less_season` would return."""
    squares = np.zeros(table.shape[1])
    for t in range(len(table)):
        effect = effects[phases[t]]
        for i in range(len(effect)):
            squares[i] += (table[t, i] - effect[i]) ** 2
    return squares


@kernel
def step_moments(first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Returns by series the mean product of two tables' steps from row to row, and the second's mean absolute step."""
    periods, count = first.shape
    products, sizes = np.zeros(count), np.zeros(count)
    share = 1.0 / (periods - 1)
    for t in range(1, periods):
        for i in range(count):
            step = share * (second[t, i] - second[t - 1, i])
            products[i] += (first[t, i] - first[t - 1, i]) * step
            sizes[i] += abs(step)
    return products, sizes


@kernel
def running_errors(actual: np.ndarray, expected: np.ndarray, counted: np.ndarray) -> np.ndarray:
    """Returns each running total's error over the mean of it and its forecast, or NaN until a cell is `counted`."""
    errors = np.full(actual.shape, np.nan)
    for i in range(actual.shape[1]):
        total, forecast, has_begun = 0.0, 0.0, False
        for t in range(len(actual)):
            if counted[t, i]:
                total, forecast, has_begun = total + max(actual[t, i], 0.0), forecast + expected[t, i], True
            if has_begun:
                errors[t, i] = 2 * (total - forecast) / max(total + forecast, 1e-300)
    return errors
