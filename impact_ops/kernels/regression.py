"""The static regression on whitened columns: its marginal likelihood in each lane, and draws of its coefficients.

A lane is one of eight parameter values that are computed side by side. With many columns, a pass of the filter updates
only a block of them, and the other coefficients are held at their current values.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from impact_ops.kernels.compiler import routine
from impact_ops.kernels.lanes import LANES, lane_array, load, splat, store
from impact_ops.kernels.triangle import entry, factorise, row_start, triangle_size

# The prior of a column's coefficient, whose mean is zero.
FIXED = 0  # normal, with the column's variance
SLAB = 1  # zero, or jointly normal with precision slab / noise variance
SHRUNK = 2  # normal, with the column's variance times a shared value
HORSESHOE = 3  # as SHRUNK, times the square of a half-Cauchy scale of its own


class Regression(NamedTuple):
    """A response (n,), NaN where it is missing, and p columns (n, p) with their priors."""

    response: np.ndarray
    columns: np.ndarray
    role: np.ndarray  # (p,) the kind of prior, from the four above
    variance: np.ndarray  # (p,)
    shared: int  # the row of `values` that scales the prior variance of SHRUNK and HORSESHOE columns
    slab: np.ndarray  # (p, p)
    inclusion: np.ndarray  # (p,) prior probability
    update_probability: np.ndarray  # (p,) the chance that a pass of the filter includes the column


class Coefficients(NamedTuple):
    """A chain's current regression; all (p,)."""

    value: np.ndarray
    included: np.ndarray
    local: np.ndarray  # squared horseshoe scales


class ColumnBlock(NamedTuple):
    """The columns of one pass of the filter, and the factorisation of the included ones."""

    chosen: np.ndarray  # (p,) column numbers
    columns: np.ndarray  # (n, p + 1) those columns, then the response less the columns that are held
    active: np.ndarray  # (p + 1,) places in `chosen` of the included columns, then of the response
    factor: np.ndarray  # lanes
    log_marginal: np.ndarray  # lanes (2): the result, and a running product
    log_held: np.ndarray  # (LANES,) the prior of the coefficients that are held
    solution: np.ndarray  # (p,)


def allocate_column_block(periods: int, columns: int) -> ColumnBlock:
    return ColumnBlock(
        np.zeros(columns, np.int64),
        np.zeros((periods, columns + 1)),
        np.zeros(columns + 1, np.int64),
        lane_array(triangle_size(columns + 1)),
        lane_array(2),
        np.zeros(LANES),
        np.zeros(columns),
    )


@routine
def choose_columns(regression: Regression, current: Coefficients, block: ColumnBlock, rng: Generator) -> int:
    """Returns the width of the next pass, response included, after picking its columns and copying them to `block`."""
    count, held, held_count = 0, block.active, 0  # `active` is not in use between passes
    for j in range(len(regression.role)):
        needed = regression.update_probability[j] >= 1.0 or (regression.role[j] == SLAB and current.included[j])
        if needed or rng.random() < regression.update_probability[j]:
            block.chosen[count] = j
            count += 1
        elif current.value[j] != 0.0:
            held[held_count] = j
            held_count += 1
    for t in range(len(regression.response)):
        for c in range(count):
            block.columns[t, c] = regression.columns[t, block.chosen[c]]
        residual = regression.response[t]
        for h in range(held_count):
            residual -= regression.columns[t, held[h]] * current.value[held[h]]
        block.columns[t, count] = residual
    return count + 1


@routine
def held_log_prior(
    regression: Regression, current: Coefficients, values: np.ndarray, width: int, block: ColumnBlock
) -> None:
    """Fills `block.log_held` with the held coefficients' log prior, which depends on each lane's shared variance."""
    count, squares, c = 0, 0.0, 0
    for j in range(len(regression.role)):
        if c < width - 1 and block.chosen[c] == j:
            c += 1
        elif regression.role[j] >= SHRUNK:
            count += 1
            squares += current.value[j] ** 2 / (regression.variance[j] * current.local[j])
    for lane in range(LANES):
        shared = values[regression.shared, lane]
        block.log_held[lane] = -0.5 * (count * math.log(shared) + squares / shared) if count else 0.0


@routine
def integrate(
    regression: Regression,
    current: Coefficients,
    gram: np.ndarray,
    values: np.ndarray,
    noise: int,
    width: int,
    block: ColumnBlock,
) -> int:
    """Integrates the included coefficients out, in every lane; returns how many there are.

    With prior precision Ω and Gram matrix G, the log marginal is ½ (log|Ω| − log|Ω + G| − the residual sum of
    squares). One Cholesky factorisation, with the response as the last row, gives the last two terms.
    Factors that are the same in every lane are left out.
    """
    size = 0
    for c in range(width - 1):
        if current.included[block.chosen[c]]:
            block.active[size] = c
            size += 1
    block.active[size] = width - 1
    per_noise = 1.0 / load(values, noise)
    per_shared = 1.0 / load(values, regression.shared)
    for a in range(size + 1):
        for b in range(a + 1):
            total = load(gram, row_start(block.active[a]) + block.active[b])
            if a < size:
                i, j = block.chosen[block.active[a]], block.chosen[block.active[b]]
                if regression.role[i] == SLAB:
                    total += regression.slab[i, j] * per_noise
                elif a == b:
                    scale = splat(1.0) if regression.role[i] == FIXED else per_shared
                    total += scale / (regression.variance[i] * current.local[i])
            store(block.factor, row_start(a) + b, total)
    factorise(block.factor, size + 1)

    inverse = load(block.factor, entry(size, size))
    store(block.log_marginal, 0, -0.5 / (inverse * inverse))
    for first in range(0, size, 8):  # so few factors cannot overflow
        product = splat(1.0)
        for a in range(first, min(first + 8, size)):
            role = regression.role[block.chosen[block.active[a]]]
            inverse = load(block.factor, entry(a, a))
            product *= inverse * inverse * (splat(1.0) if role == FIXED else per_noise if role == SLAB else per_shared)
        store(block.log_marginal, 1, product)
        for lane in range(LANES):
            block.log_marginal[0, lane] += 0.5 * math.log(block.log_marginal[1, lane])
    return size


@routine
def draw_coefficients(
    current: Coefficients, lane: int, size: int, width: int, block: ColumnBlock, rng: Generator
) -> None:
    """Draws from the posterior that `integrate` factorised, by solving L'β = L⁻¹X'y + noise."""
    for c in range(width - 1):
        current.value[block.chosen[c]] = 0.0
    for a in range(size):
        block.solution[a] = block.factor[row_start(size) + a, lane] + rng.standard_normal()
    for a in range(size - 1, -1, -1):
        row = row_start(a)
        coefficient = block.solution[a] * block.factor[row + a, lane]
        current.value[block.chosen[block.active[a]]] = coefficient
        for b in range(a):
            block.solution[b] -= block.factor[row + b, lane] * coefficient


@routine
def draw_local_scales(
    regression: Regression, current: Coefficients, shared: float, width: int, block: ColumnBlock, rng: Generator
) -> bool:
    """Updates the horseshoe's scales through their inverse-gamma mixture; returns whether there are any."""
    changed = False
    for c in range(width - 1):
        j = block.chosen[c]
        if regression.role[j] == HORSESHOE:
            rate = rng.standard_exponential() / (1.0 + 1.0 / current.local[j])
            rate += 0.5 * current.value[j] ** 2 / (shared * regression.variance[j])
            current.local[j] = min(max(rate / rng.standard_exponential(), 1e-12), 1e12)
            changed = True
    return changed
