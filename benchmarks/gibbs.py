"""Plain Gibbs sampling, as the paper and R do it: states, then variances, then the regression.

It is the oracle for the fast sampler, with which it shares only the simulation smoother. It handles `preset: r` with a
level, any seasons and static controls, without gaps.
"""

import numba
import numpy as np
from scipy.special import gammaincc, gammainccinv

from impact_ops.kernels.kalman import allocate_filtered, whiten
from impact_ops.kernels.lanes import LANES
from impact_ops.kernels.smoother import draw_states
from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.bsts.predictions import values_of
from impact_ops.models.bsts.priors import Prior


def plain_gibbs(blueprint: Blueprint, iterations: int, seed: int = 0) -> dict[str, np.ndarray]:
    """Eight chains (chain, iteration, ...) of the standardised sds, `coefficients`, and the newest `level`."""
    target, rng = blueprint.target(), np.random.default_rng(seed)
    system, y, x = target.system, target.regression.response, target.regression.columns
    names = [parameter.name for parameter in blueprint.parameters]
    noise = names.index("sigma_obs")
    sds, used = np.full((LANES, len(names)), 0.1), np.zeros((LANES, x.shape[1]), bool)
    coefficients = np.zeros(used.shape)
    filtered, kept = allocate_filtered(len(blueprint.states), 1, len(y)), []
    level = [state.part for state in blueprint.states].index("trend")
    for _ in range(iterations):
        values = values_of(target, sds)
        whiten(system, values, y.reshape(-1, 1), 1, filtered)
        states = draw_states(system, values, y[:, None] - x @ coefficients.T, filtered, rng)
        for place in set(range(len(names))) - {noise}:
            part = "trend" if names[place] == "sigma_level" else names[place].removeprefix("sigma_")
            own = [number for number, state in enumerate(blueprint.states) if state.part == part]
            effect = np.einsum("td,tdl->tl", system.loading[:, own], states[:, own])
            shocks = np.diff(effect, axis=0) if part == "trend" else effect[1:] + states[:-1, own].sum(axis=1)
            sds[:, place] = _draw_sd(blueprint.parameters[place].prior, len(shocks), (shocks**2).sum(axis=0), rng)
        rest = y[:, None] - np.einsum("td,tdl->tl", system.loading, states)
        squares = _draw_selection(blueprint, x, rest, used, sds[:, noise], rng)
        sds[:, noise] = _draw_sd(blueprint.parameters[noise].prior, len(y), squares, rng)
        precision, projection = _among(used, x.T @ x + blueprint.slab), (x.T @ rest).T * used
        wobble = np.linalg.cholesky(precision) @ rng.normal(size=(*used.shape, 1)) * sds[:, noise, None, None]
        coefficients = np.linalg.solve(precision, projection[:, :, None] + wobble)[:, :, 0] * used
        kept.append((*sds.T.copy(), coefficients, states[-1, level]))
    columns = (np.stack(draws, axis=1) for draws in zip(*kept, strict=True))
    return dict(zip([*names, "coefficients", "level"], columns, strict=True))


def _draw_sd(prior: Prior, count: int, squares: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    shape, rate = (prior.second + count) / 2, (prior.second * prior.first**2 + squares) / 2
    return (gammainccinv(shape, rng.random(LANES) * gammaincc(shape, rate / prior.high**2)) / rate) ** -0.5


def _among(used: np.ndarray, matrix: np.ndarray) -> np.ndarray:
    """Each chain's matrix, with the identity in the rows and columns that it does not use."""
    return np.where(used[:, :, None] & used[:, None, :], matrix, np.eye(len(matrix)))


def _draw_selection(
    blueprint: Blueprint, x: np.ndarray, rest: np.ndarray, used: np.ndarray, sd: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """Updates `used` column by column, with the coefficients integrated out; returns the residual sums of squares."""
    inclusion = np.array([column.inclusion for column in blueprint.columns])
    fixed = (blueprint.slab, x.T @ x + blueprint.slab, np.log(inclusion / (1 - inclusion)))
    explained = [_flip_each(*fixed, x.T @ rest[:, n], sd[n], used[n], rng.random(x.shape[1])) for n in range(LANES)]
    return (rest**2).sum(axis=0) - explained


@numba.njit
def _flip_each(
    prior: np.ndarray,
    posterior: np.ndarray,
    log_odds: np.ndarray,
    products: np.ndarray,
    sd: float,
    used: np.ndarray,
    uniforms: np.ndarray,
) -> float:
    current = explained = 0.0
    for column in range(-1, len(used)):
        model = np.flatnonzero(used ^ (np.arange(len(used)) == column))
        log_prior, _ = _eliminate(prior, products, model)
        log_posterior, fit = _eliminate(posterior, products, model)
        proposed = (log_prior - log_posterior + fit / sd**2) / 2 + log_odds[model].sum()
        if column < 0 or np.log(uniforms[column]) < proposed - current:
            current, explained = proposed, fit
            used ^= np.arange(len(used)) == column
    return explained


@numba.njit
def _eliminate(matrix: np.ndarray, vector: np.ndarray, model: np.ndarray) -> tuple[float, float]:
    """log |A| and b'A⁻¹b for the model's rows, by Gaussian elimination."""
    a, b = np.empty((len(model), len(model))), vector[model]
    for i, j in np.ndindex(a.shape):
        a[i, j] = matrix[model[i], model[j]]
    log_determinant = square = 0.0
    for pivot in range(len(model)):
        log_determinant += np.log(a[pivot, pivot])
        square += b[pivot] ** 2 / a[pivot, pivot]
        for i in range(pivot + 1, len(model)):
            ratio = a[i, pivot] / a[pivot, pivot]
            b[i] -= ratio * b[pivot]
            for j in range(pivot + 1, len(model)):
                a[i, j] -= ratio * a[pivot, j]
    return log_determinant, square
