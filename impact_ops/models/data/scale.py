"""The way from the data's units to the model's, and back."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

Transform = Literal["none", "log", "sqrt"]
# On logarithms, a path stops this far above the mean. A higher cap keeps more of the tail, but lets one draw decide the
# mean.
_LARGEST_LOG_RATIO = 7.0


def transformed(values: np.ndarray, transform: Transform, shift: float | np.ndarray = 0.0) -> np.ndarray:
    return np.log(values + shift) if transform == "log" else np.sqrt(values) if transform == "sqrt" else values


def untransformed(values: np.ndarray, transform: Transform, shift: float | np.ndarray = 0.0) -> np.ndarray:
    if transform == "log":
        return np.exp(np.minimum(values, 600.0)) - shift
    return np.maximum(values, 0.0) ** 2 if transform == "sqrt" else values


def growth(level: Any, transform: Transform) -> Any:
    """Returns x · g′(x) for the transform g, at the point where g(x) is `level`."""
    return level / 2 if transform == "sqrt" else level if transform == "none" else np.ones_like(level)


def log_shift(values: np.ndarray) -> float:
    """Returns what is added to a series with zeros before its logarithm is taken."""
    positive = values[values > 0]
    return float(max(0.05 * np.median(positive), min(positive.min(), np.median(positive) / 2)))


@dataclass(frozen=True)
class Scale:
    """model = (transform(data + shift) − centre) / unit, from the pre-period alone."""

    transform: Transform
    shift: float
    centre: float
    unit: float
    nonnegative: bool  # counterfactuals and their bounds stop at zero

    def to_model(self, values: np.ndarray) -> np.ndarray:
        return (transformed(values, self.transform, self.shift) - self.centre) / self.unit

    def log_slope(self, values: np.ndarray) -> np.ndarray:
        """Returns the logarithm of d model / d data, which makes likelihoods on different scales comparable."""
        power = {"none": 0.0, "sqrt": 0.5, "log": 1.0}[self.transform]
        if not power:
            return np.full(len(values), -np.log(self.unit))
        floor = values[values > 0].min() / 2 if self.transform == "sqrt" else 0.0
        return -power * np.log(np.maximum(values + self.shift, floor)) - np.log(self.unit / power)

    def to_data(self, paths: np.ndarray) -> np.ndarray:
        """Returns `paths` (periods, draws) in the data's units, and may overwrite them.

        Paths without a transform are not cut off at zero, since that would raise their mean. Only their mean is.
        """
        paths *= self.unit
        if self.transform == "log":
            np.minimum(paths, paths.mean(axis=1, keepdims=True) + _LARGEST_LOG_RATIO, out=paths)
        paths += self.centre
        if self.transform == "sqrt":
            return np.square(np.maximum(paths, 0.0, out=paths), out=paths)
        if self.transform == "log":
            return np.maximum(untransformed(paths, self.transform, self.shift), 0.0)
        if self.nonnegative:
            paths -= np.minimum(paths.mean(axis=1, keepdims=True), 0.0)
        return paths

    def stretched(self, paths: np.ndarray, factors: float | np.ndarray) -> np.ndarray:
        """Returns `paths` in the data's units with each draw's deviation multiplied by its factor. Means stay."""
        mean = paths.mean(axis=1, keepdims=True)
        if self.transform == "none":
            deviations = (paths - mean) * factors
            return deviations + (mean - deviations.mean(axis=1, keepdims=True))
        # On square roots, the draws stay above zero and keep their skew.
        roots = np.sqrt(paths, out=paths)
        middle = roots.mean(axis=1, keepdims=True)
        roots -= middle
        roots *= factors
        roots += middle
        paths = np.square(np.maximum(roots, 0.0, out=roots), out=roots)
        paths *= mean / np.maximum(paths.mean(axis=1, keepdims=True), 1e-300)
        return paths


IDENTITY = Scale("none", shift=0.0, centre=0.0, unit=1.0, nonnegative=False)
