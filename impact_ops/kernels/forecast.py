"""Paths of the response beyond the data, one per posterior draw."""

import math

import numpy as np
from numpy.random import Generator

from impact_ops.kernels.compiler import kernel, routine
from impact_ops.kernels.system import System


@kernel
def forecast(
    system: System,
    values: np.ndarray,
    state: np.ndarray,
    columns: np.ndarray,
    coefficients: np.ndarray,
    first: int,
    outliers: np.ndarray,
    rng: Generator,
    paths: np.ndarray,
) -> None:
    """Fills `paths` (periods, draws) from period `first` on, given `values` (v, draws) and `state` (d, draws).

    `columns` (periods, p) and `coefficients` (p, draws) are the regression. The state is overwritten. Random numbers
    are used period by period, so a longer forecast begins with exactly the shorter one. If there are `outliers`, each
    noise is multiplied by one of them, picked at random.
    """
    draws = paths.shape[1]
    sds = np.sqrt(np.abs(values))
    total, normal = np.empty(draws), np.empty(draws)
    for h in range(len(paths)):
        t, path = first + h, paths[h]
        scale = math.sqrt(system.noise_scale[t])
        sd = sds[system.noise]
        _draw_antithetic(normal, rng)
        for n in range(draws):
            path[n] = scale * sd[n] * normal[n]
        if len(outliers):
            for n in range(draws):
                path[n] *= outliers[int(rng.random() * len(outliers))]
        for rows, weights in ((state, system.loading[t]), (coefficients, columns[h])):
            for i in range(len(rows)):
                weight, row = weights[i], rows[i]
                if weight != 0.0:
                    for n in range(draws):
                        path[n] += weight * row[n]
        for move in range(len(system.shock)):
            if system.target[t, move] < 0:
                continue
            target, sd = state[system.target[t, move]], sds[system.shock[move]]
            if system.span[move] < system.span[move + 1]:
                total[:] = 0.0
                for e in range(system.span[move], system.span[move + 1]):
                    factor, source = values[system.weight[e]], state[system.source[e]]
                    for n in range(draws):
                        total[n] += factor[n] * source[n]
                for n in range(draws):
                    target[n] = total[n]
            _draw_antithetic(normal, rng)
            for n in range(draws):
                target[n] += sd[n] * normal[n]


@routine
def _draw_antithetic(normal: np.ndarray, rng: Generator) -> None:
    """Fills `normal` with antithetic pairs of standard normals, which halves the cost and steadies the mean."""
    for n in range((len(normal) + 1) // 2):
        normal[n] = rng.standard_normal()
        normal[len(normal) - 1 - n] = -normal[n]
