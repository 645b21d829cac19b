"""Spike and slab: which columns are in the model, with coefficients and states integrated out.

The posterior and the prior precision are both kept swept on the included columns. The odds of adding, dropping or
swapping a column can then be read off in constant time, and only an accepted change costs a rank-one update.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from impact_ops.kernels.compiler import routine
from impact_ops.kernels.lanes import LANES, lane_array, load, store
from impact_ops.kernels.regression import FIXED, SLAB, Coefficients, ColumnBlock, Regression
from impact_ops.kernels.triangle import row_start


class Swept(NamedTuple):
    """Square matrices with rows padded to whole vectors, each as a lane array and as a flat view of it."""

    posterior: np.ndarray
    posterior_flat: np.ndarray
    prior: np.ndarray
    prior_flat: np.ndarray
    free: np.ndarray  # places in the block of the columns that may be in or out
    odds: np.ndarray  # their prior odds


def allocate_swept(columns: int) -> Swept:
    posterior, prior = (lane_array((columns + 1) * (columns // LANES + 1)) for _ in range(2))
    return Swept(posterior, posterior.ravel(), prior, prior.ravel(), np.zeros(columns, np.int64), np.zeros(columns))


@routine
def _stride(width: int) -> int:
    return (width + LANES - 1) // LANES * LANES


@routine
def _sweep(matrix: np.ndarray, flat: np.ndarray, width: int, pivot: int) -> None:
    """Applies the sweep operator (Goodnight 1979) to a column, or reverses it. A swept column's diagonal is
    negative.
    """
    stride = _stride(width)
    vectors, row = stride // LANES, pivot * stride
    inverse = 1.0 / flat[row + pivot]
    for i in range(width):
        if i != pivot:
            ratio = flat[row + i] * inverse
            for v in range(vectors):
                store(
                    matrix, i * vectors + v, load(matrix, i * vectors + v) - ratio * load(matrix, pivot * vectors + v)
                )
    for i in range(width):
        flat[row + i] *= abs(inverse)
        flat[i * stride + pivot] = flat[row + i]
    flat[row + pivot] = -inverse


@routine
def prepare_prior(regression: Regression, current: Coefficients, width: int, block: ColumnBlock, swept: Swept) -> int:
    """Sweeps the slab of the block's columns; returns how many of them may be included or excluded."""
    stride, free = _stride(width), 0
    for a in range(width - 1):
        j = block.chosen[a]
        if regression.role[j] == SLAB and regression.inclusion[j] < 1.0:
            swept.free[free] = a
            # An included column is always in the block, and an excluded one only by chance. The odds correct for that.
            swept.odds[free] = (
                regression.inclusion[j] / (1.0 - regression.inclusion[j]) / regression.update_probability[j]
            )
            free += 1
    if free:
        for a in range(width):
            for b in range(stride):
                inside = max(a, b) < width - 1
                swept.prior_flat[a * stride + b] = regression.slab[block.chosen[a], block.chosen[b]] if inside else 0.0
        for a in range(width - 1):
            if regression.role[block.chosen[a]] == SLAB and current.included[block.chosen[a]]:
                _sweep(swept.prior, swept.prior_flat, width, a)
    return free


@routine
def prepare_posterior(
    regression: Regression,
    current: Coefficients,
    gram: np.ndarray,
    lane: int,
    noise: float,
    shared: float,
    width: int,
    block: ColumnBlock,
    swept: Swept,
) -> None:
    """Sweeps one lane's posterior precision, bordered by the response."""
    stride, flat, per_noise = _stride(width), swept.posterior_flat, 1.0 / noise
    for a in range(width):
        for b in range(a + 1):
            total = gram[row_start(a) + b, lane]
            if a < width - 1:
                total += regression.slab[block.chosen[a], block.chosen[b]] * per_noise
            flat[a * stride + b] = flat[b * stride + a] = total
        for b in range(width, stride):
            flat[a * stride + b] = 0.0
    for a in range(width - 1):
        j = block.chosen[a]
        if regression.role[j] != SLAB:
            scale = 1.0 if regression.role[j] == FIXED else shared
            flat[a * stride + a] += 1.0 / (scale * regression.variance[j] * current.local[j])
    for a in range(width - 1):
        if current.included[block.chosen[a]]:
            _sweep(swept.posterior, flat, width, a)


@routine
def _toggle(current: Coefficients, width: int, block: ColumnBlock, swept: Swept, place: int) -> None:
    _sweep(swept.posterior, swept.posterior_flat, width, place)
    _sweep(swept.prior, swept.prior_flat, width, place)
    current.included[block.chosen[place]] = not current.included[block.chosen[place]]


@routine
def reselect(
    current: Coefficients, noise: float, width: int, free: int, block: ColumnBlock, swept: Swept, rng: Generator
) -> bool:
    """Returns whether the selection changed, after Metropolis steps that flip each free column and swap
    random pairs.
    """
    stride, posterior, prior = _stride(width), swept.posterior_flat, swept.prior_flat
    response, per_sd, changed = (width - 1) * stride, 1.0 / math.sqrt(noise), False
    for f in range(free):
        a = swept.free[f]
        inverse = 1.0 / posterior[a * stride + a]
        odds = swept.odds[f] * per_sd
        ratio = math.sqrt(prior[a * stride + a] * inverse) * math.exp(0.5 * posterior[response + a] ** 2 * inverse)
        if rng.random() < (ratio / odds if current.included[block.chosen[a]] else ratio * odds):
            _toggle(current, width, block, swept, a)
            changed = True

    # Of two nearly collinear columns, neither can be added or dropped alone, so swaps are proposed too.
    for f in range(free):
        g = int(rng.random() * free)
        a, b = swept.free[f], swept.free[g]
        if current.included[block.chosen[a]] == current.included[block.chosen[b]]:
            continue
        odds = swept.odds[g] / swept.odds[f]
        if current.included[block.chosen[b]]:
            a, b, odds = b, a, 1.0 / odds
        first, first_prior, link = posterior[a * stride + a], prior[a * stride + a], posterior[a * stride + b]
        second = posterior[b * stride + b] - link**2 / first
        second_prior = prior[b * stride + b] - prior[a * stride + b] ** 2 / first_prior
        fit = posterior[response + a] ** 2 / first
        fit += (posterior[response + b] - link * posterior[response + a] / first) ** 2 / second
        if rng.random() < odds * math.sqrt(first_prior * second_prior / (first * second)) * math.exp(0.5 * fit):
            _toggle(current, width, block, swept, a)
            _toggle(current, width, block, swept, b)
            changed = True
    return changed
