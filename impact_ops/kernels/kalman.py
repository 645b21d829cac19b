"""The Kalman filter, for eight parameter values and many columns at once.

With the parameters given, the filter is a linear map that turns a column into independent unit-variance
innovations. Applied to [X y], it leaves an ordinary regression from which the states are integrated out.

The columns' state means a and the states' covariance P lie side by side in one table M = [a P], because one update
serves both. With loading z and the period's row x = [X y 0]:

    v = x − z·M,   F = z·P·z + noise,   k = P·z / √F,   M += k · v / √F

Loops over a row of M are written out four at a time, which keeps what they share in registers.
"""

import math
from typing import NamedTuple

import numpy as np

from impact_ops.kernels.compiler import kernel, routine
from impact_ops.kernels.lanes import LANES, Vector, at_least, lane_array, load, root, splat, store
from impact_ops.kernels.system import System
from impact_ops.kernels.triangle import row_start, triangle_size

BLOCK = 8  # periods whose innovations enter the Gram matrix together
_PERIODS_PER_LOGARITHM = 2 * BLOCK  # a product of so many precisions cannot overflow


class Filtered(NamedTuple):
    """The filter's output, for d states and `width` columns with the response last.

    All but `loaded` are lane arrays, which hold each number for eight parameter values. Innovations are standardised.
    """

    table: np.ndarray  # (d · stride) M in the period after the last
    covariance: np.ndarray  # (triangle of d) a copy of its P
    gram: np.ndarray  # (triangle of width) of the innovations
    log_precision: np.ndarray  # (2) Σ log(1 / √F), and a running product
    innovations: np.ndarray  # (kept) the response's innovations in the last `kept` periods, as a ring buffer
    gains: np.ndarray  # (kept · d) k
    precisions: np.ndarray  # (kept) 1 / √F; 0 where the response is missing
    block: np.ndarray  # (stride · BLOCK) v / √F, column by column
    loaded: np.ndarray  # (d,) the states whose loading is not zero


@routine
def stride_of(states: int, width: int) -> int:
    """Returns the length of a row of M, padded to a multiple of four."""
    return (states + width + 3) // 4 * 4


def allocate_filtered(states: int, width: int, kept: int = BLOCK) -> Filtered:
    kept, stride = -(-kept // BLOCK) * BLOCK, states + width + 3
    sizes = (states * stride, triangle_size(states), triangle_size(width), 2, kept, kept * states, kept)
    return Filtered._make([*map(lane_array, (*sizes, stride * BLOCK)), np.zeros(states, np.int64)])


@kernel
def whiten(system: System, values: np.ndarray, columns: np.ndarray, width: int, out: Filtered) -> None:
    """Runs the filter over the first `width` of `columns` (periods, ·), and fills `out`.

    `values` (v, LANES) holds the system's variances and coefficients. A period whose response is NaN has no update.
    """
    periods, states = len(columns), system.loading.shape[1]
    stride, slot = stride_of(states, width), 0
    _start(system, values, width, out)
    for first in range(0, periods, BLOCK):
        _filter_block(system, values, columns, width, first, slot, out)
        _add_to_gram(out.block, width, out.gram)
        slot = (slot + BLOCK) % len(out.precisions)
        if (first + BLOCK) % _PERIODS_PER_LOGARITHM == 0 or first + BLOCK >= periods:
            _take_logarithm(out.log_precision, first + BLOCK >= periods)
    for i in range(states):
        for j in range(i + 1):
            store(out.covariance, row_start(i) + j, load(out.table, i * stride + width + j))


@routine
def _take_logarithm(log_precision: np.ndarray, is_last: bool) -> None:
    """Moves a lane's running product into its sum, once it nears the end of a float's range."""
    for lane in range(LANES):
        if is_last or not 1e-100 < log_precision[1, lane] < 1e100:
            log_precision[0, lane] += math.log(log_precision[1, lane])
            log_precision[1, lane] = 1.0


@routine
def _start(system: System, values: np.ndarray, width: int, out: Filtered) -> None:
    states = system.loading.shape[1]
    stride = stride_of(states, width)
    for i in range(row_start(width)):
        store(out.gram, i, splat(0.0))
    for i in range(states):
        for c in range(stride):
            store(out.table, i * stride + c, splat(system.initial_mean[i] if c == width - 1 else 0.0))
        store(out.table, i * stride + width + i, load(values, system.initial_variance[i]))
    store(out.log_precision, 0, splat(0.0))
    store(out.log_precision, 1, splat(1.0))


@routine
def _filter_block(
    system: System, values: np.ndarray, columns: np.ndarray, width: int, first: int, first_slot: int, out: Filtered
) -> None:
    """Runs the update and the prediction for BLOCK periods from `first` on."""
    table, block, gains, loaded = out.table, out.block, out.gains, out.loaded
    states = system.loading.shape[1]
    stride = stride_of(states, width)
    for step in range(BLOCK):
        t, slot = first + step, first_slot + step
        gain = slot * states
        if t >= len(columns) or math.isnan(columns[t, width - 1]):
            store(out.precisions, slot, splat(0.0))
            for c in range(width):
                store(block, c * BLOCK + step, splat(0.0))
            for i in range(states):
                store(gains, gain + i, splat(0.0))
        else:
            loading, row, count = system.loading[t], columns[t], 0
            for j in range(states):
                loaded[count] = j
                count += loading[j] != 0.0
            # The gains come first and from P's symmetry, so that each column is then read and written only once.
            state_variance = splat(0.0)
            for i in range(states):
                total = splat(0.0)
                for place in range(count):
                    total += loading[loaded[place]] * load(table, i * stride + width + loaded[place])
                store(gains, gain + i, total)
                state_variance += loading[i] * total
            precision = 1.0 / root(at_least(state_variance, 0.0) + load(values, system.noise) * system.noise_scale[t])
            store(out.precisions, slot, precision)
            store(out.log_precision, 1, load(out.log_precision, 1) * precision)
            for i in range(states):
                store(gains, gain + i, load(gains, gain + i) * precision)
            for c in range(0, stride, 4):
                v0, v1 = _observation(row, c, width), _observation(row, c + 1, width)
                v2, v3 = _observation(row, c + 2, width), _observation(row, c + 3, width)
                for place in range(count):
                    z = loading[loaded[place]]
                    m0, m1, m2, m3 = _load_four(table, loaded[place] * stride + c)
                    v0, v1, v2, v3 = v0 - z * m0, v1 - z * m1, v2 - z * m2, v3 - z * m3
                v0, v1, v2, v3 = v0 * precision, v1 * precision, v2 * precision, v3 * precision
                if c < width:
                    _store_four(block, c * BLOCK + step, BLOCK, (v0, v1, v2, v3))
                for i in range(states):
                    k = load(gains, gain + i)
                    m0, m1, m2, m3 = _load_four(table, i * stride + c)
                    _store_four(table, i * stride + c, 1, (m0 + k * v0, m1 + k * v1, m2 + k * v2, m3 + k * v3))
        store(out.innovations, slot, load(block, (width - 1) * BLOCK + step))
        if t < len(columns):
            for move in range(len(system.shock)):
                target = system.target[t, move]
                if target >= 0:
                    if system.span[move] < system.span[move + 1]:
                        _move(system, values, move, target, width, table)
                    diagonal = target * stride + width + target
                    store(table, diagonal, load(table, diagonal) + load(values, system.shock[move]))


@routine
def _move(system: System, values: np.ndarray, move: int, target: int, width: int, table: np.ndarray) -> None:
    """Applies one state's transition, without its shock, to its row of M and then to its column of P."""
    states, first, last = system.loading.shape[1], system.span[move], system.span[move + 1]
    stride = stride_of(states, width)
    for c in range(0, stride, 4):
        t0 = t1 = t2 = t3 = splat(0.0)
        for e in range(first, last):
            weight = load(values, system.weight[e])
            m0, m1, m2, m3 = _load_four(table, system.source[e] * stride + c)
            t0, t1, t2, t3 = t0 + weight * m0, t1 + weight * m1, t2 + weight * m2, t3 + weight * m3
        _store_four(table, target * stride + c, 1, (t0, t1, t2, t3))
    row, variance = target * stride + width, splat(0.0)
    for e in range(first, last):
        variance += load(values, system.weight[e]) * load(table, row + system.source[e])
    store(table, row + target, variance)
    for i in range(states):
        store(table, i * stride + width + target, load(table, row + i))


@routine
def _add_to_gram(block: np.ndarray, width: int, gram: np.ndarray) -> None:
    """Adds the cross products of a block's innovations to the Gram matrix."""
    for a in range(width):
        start = row_start(a)
        e0, e1, e2, e3 = _load_four(block, a * BLOCK)
        e4, e5, e6, e7 = _load_four(block, a * BLOCK + 4)
        for b in range(a + 1):
            f0, f1, f2, f3 = _load_four(block, b * BLOCK)
            f4, f5, f6, f7 = _load_four(block, b * BLOCK + 4)
            total = load(gram, start + b) + e0 * f0 + e1 * f1 + e2 * f2 + e3 * f3
            store(gram, start + b, total + (e4 * f4 + e5 * f5 + e6 * f6 + e7 * f7))


@routine
def _observation(row: np.ndarray, c: int, width: int) -> Vector:
    return splat(row[np.uint64(c)] if c < width else 0.0)


@routine
def _load_four(array: np.ndarray, row: int) -> tuple[Vector, Vector, Vector, Vector]:
    return load(array, row), load(array, row + 1), load(array, row + 2), load(array, row + 3)


@routine
def _store_four(array: np.ndarray, row: int, step: int, four: tuple[Vector, Vector, Vector, Vector]) -> None:
    store(array, row, four[0])
    store(array, row + step, four[1])
    store(array, row + 2 * step, four[2])
    store(array, row + 3 * step, four[3])
