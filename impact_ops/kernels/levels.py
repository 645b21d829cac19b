"""The levels of many series at once. A weighted mean is divided by its weights, so it needs no starting value."""

import numpy as np

from impact_ops.kernels.compiler import kernel


@kernel
def smoothing_errors(series: np.ndarray, decay: float) -> np.ndarray:
    """Returns each value of `series` (periods, ·) less the weighted mean of those before it. The first row is zero."""
    errors, level, weight = np.zeros(series.shape), series[0].copy(), 1.0
    for t in range(1, len(series)):
        weight = decay * weight + 1.0
        for i in range(len(level)):
            errors[t, i] = series[t, i] - level[i]
            level[i] += errors[t, i] / weight
    return errors


@kernel
def smoothed_levels(series: np.ndarray, decays: np.ndarray, window: int, first: int) -> tuple[np.ndarray, np.ndarray]:
    """Returns the last weighted mean for each decay (decays, ·), and its mean absolute error as a forecast.

    What it forecasts is the mean of the next `window` periods, at every origin from `first` on.
    """
    periods, count = series.shape
    levels, losses = np.zeros((len(decays), count)), np.zeros((len(decays), count))
    sums, weights = np.zeros((periods + 1, count)), np.zeros(len(decays))
    for t in range(periods):
        for i in range(count):
            sums[t + 1, i] = sums[t, i] + series[t, i] / window
    per_origin = 1.0 / max(periods - window - first + 1, 1)
    for t in range(periods):
        for k in range(len(decays)):
            if first <= t <= periods - window:
                for i in range(count):
                    losses[k, i] += per_origin * abs(sums[t + window, i] - sums[t, i] - levels[k, i])
            weights[k] = decays[k] * weights[k] + 1.0
            gain = 1.0 / weights[k]
            for i in range(count):
                levels[k, i] += gain * (series[t, i] - levels[k, i])
    return levels, losses


@kernel
def without_spikes(series: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """Returns `series` (periods, ·), with each value at most its limit away from the median of the five around it."""
    result = series.copy()
    for t in range(len(series) if len(series) >= 5 else 0):
        first = min(max(t - 2, 0), len(series) - 5)
        for i in range(len(limits)):
            a, b, c, d = series[first, i], series[first + 1, i], series[first + 2, i], series[first + 3, i]
            low, high = max(min(a, b), min(c, d)), min(max(a, b), max(c, d))
            median = min(max(series[first + 4, i], min(low, high)), max(low, high))
            result[t, i] = min(max(series[t, i], median - limits[i]), median + limits[i])
    return result
