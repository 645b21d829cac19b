"""Finds the mode of the likelihood or the posterior. It uses several starts, since both can be multimodal."""

import numpy as np
from scipy.optimize import minimize

from impact_ops.models.transfer.likelihood import Likelihood

_SLOPE_STEP, _CURVATURE_STEP = 1e-3, 2e-2


def starting_points(likelihood: Likelihood, count: int, rng: np.random.Generator) -> np.ndarray:
    """Returns the prior's centre, and draws around it. The noise is well guessed, so it is not varied."""
    offsets = rng.standard_normal((count, len(likelihood.prior_mean))) * likelihood.prior_sd * 0.75
    offsets[0] = offsets[:, : 1 + likelihood.states.by_arm] = 0
    return likelihood.prior_mean + offsets


def maximise(likelihood: Likelihood, starts: np.ndarray, *, with_prior: bool) -> np.ndarray:
    """Returns the best point that L-BFGS-B finds from `starts`. The tolerance is looser with the prior, whose mode is
    well defined.
    """
    density, tolerance = (likelihood.log_posterior, 1e-4) if with_prior else (likelihood.log_likelihood, 1e-8)
    size = starts.shape[1]
    offsets = _SLOPE_STEP * np.vstack([np.zeros(size), np.eye(size), -np.eye(size)])
    # Every row informs the noise's sd, so the curvature is far greater along it until it is rescaled.
    stretch = np.ones(size)
    stretch[: 1 + likelihood.states.by_arm] = max(np.sqrt(np.count_nonzero(likelihood.rows.root_weights) / 20), 1)
    reference = density(starts[:1])[0]

    def loss(stretched: np.ndarray) -> tuple[float, np.ndarray]:
        log_densities = density(stretched / stretch + offsets)
        return reference - log_densities[0], (log_densities[size + 1 :] - log_densities[1 : size + 1]) / (
            2 * _SLOPE_STEP * stretch
        )

    bounds = np.column_stack([likelihood.lowest + _SLOPE_STEP, likelihood.highest - _SLOPE_STEP]) * stretch[:, None]
    options = {"ftol": tolerance, "gtol": 1e-2, "maxiter": 200, "maxcor": 20}
    found = [
        minimize(loss, one * stretch, jac=True, method="L-BFGS-B", bounds=bounds, options=options) for one in starts
    ]
    return min(found, key=lambda result: result.fun).x / stretch


def covariance_at(likelihood: Likelihood, mode: np.ndarray) -> np.ndarray:
    """Returns the covariance of the Laplace approximation at `mode`, limited to be nowhere wider than the prior."""
    size = len(mode)
    steps = np.eye(size) * _CURVATURE_STEP
    mode = np.clip(mode, likelihood.lowest + 2 * _CURVATURE_STEP, likelihood.highest - 2 * _CURVATURE_STEP)
    first, second = np.triu_indices(size)
    moves = np.vstack([steps, steps[first] + steps[second]])
    log_densities = likelihood.log_posterior(np.vstack([mode, mode + moves, mode - moves]))
    second_differences = (
        2 * log_densities[0] - log_densities[1 : 1 + len(moves)] - log_densities[1 + len(moves) :]
    ) / _CURVATURE_STEP**2
    curvature = np.empty((size, size))
    curvature[first, second] = curvature[second, first] = (
        second_differences[size:] - second_differences[first] - second_differences[second]
    ) / 2
    scales = np.outer(likelihood.prior_sd, likelihood.prior_sd)
    eigenvalues, directions = np.linalg.eigh(curvature * scales)
    return (directions / np.maximum(eigenvalues, 1)) @ directions.T * scales
