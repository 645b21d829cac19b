"""What a pass of the filter says about the pre-period: one-step predictions, the noise, and the components."""

from typing import NamedTuple

import numpy as np

from impact_ops.kernels.kalman import Filtered, allocate_filtered, whiten
from impact_ops.kernels.lanes import LANES
from impact_ops.kernels.parameters import derive_values
from impact_ops.kernels.sampler import Draws, Target
from impact_ops.kernels.smoother import draw_states, smoothed_noise


class OneStep(NamedTuple):
    """One-step prediction errors and their sds by period, in standardised units; NaN where the response is missing."""

    error: np.ndarray
    sd: np.ndarray


def values_of(target: Target, parameters: np.ndarray) -> np.ndarray:
    """Returns the variances and transition coefficients (v, draws) that follow from `parameters` (draws, k)."""
    values = np.empty((len(target.parameters.constant), len(parameters)))
    derive_values(target.parameters, np.ascontiguousarray(parameters.T), values)
    return values


def flattened(draws: Draws) -> Draws:
    """Returns draws (chains, draws, ·) as (chains × draws, ·)."""
    return Draws(*(part.reshape(part.shape[0] * part.shape[1], part.shape[2]) for part in draws))


def _filter(target: Target, parameters: np.ndarray, residuals: np.ndarray) -> tuple[np.ndarray, Filtered]:
    values = values_of(target, parameters)
    filtered = allocate_filtered(target.system.loading.shape[1], 1, len(residuals))
    whiten(target.system, values, residuals.reshape(-1, 1), 1, filtered)
    return values, filtered


def _filter_typical(target: Target, draws: Draws) -> tuple[np.ndarray, Filtered]:
    """Returns the values and the filter's output for eight draws of the parameters, at the coefficients' mean."""
    regression = target.regression
    some = np.linspace(0, len(draws.parameters) - 1, LANES).astype(int)
    return _filter(
        target, draws.parameters[some], regression.response - regression.columns @ draws.coefficients.mean(axis=0)
    )


def one_step(target: Target, draws: Draws) -> OneStep:
    periods = len(target.regression.response)
    _, filtered = _filter_typical(target, draws)
    sd = 1 / np.where(filtered.precisions[:periods] > 0, filtered.precisions[:periods], np.nan)
    return OneStep((filtered.innovations[:periods] * sd).mean(axis=1), np.sqrt((sd**2).mean(axis=1)))


def noise_estimate(target: Target, draws: Draws) -> tuple[np.ndarray, float]:
    """Returns the smoothed observation noise (periods,), and the sd of the noise."""
    values, filtered = _filter_typical(target, draws)
    noise = smoothed_noise(target.system, values, filtered, len(target.regression.response)).mean(axis=1)
    return noise, float(np.sqrt(values[target.system.noise].mean()))


def state_paths(target: Target, draws: Draws, chosen: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Returns one path of the states (periods, d, LANES) for each of eight chosen draws."""
    regression = target.regression
    values, filtered = _filter(target, draws.parameters[chosen], regression.response)
    residuals = regression.response[:, None] - regression.columns @ draws.coefficients[chosen].T
    return draw_states(target.system, values, np.ascontiguousarray(residuals), filtered, rng)
