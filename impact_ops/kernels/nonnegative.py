"""Nonnegative least squares by block principal pivoting (Portugal, Júdice and Vicente, 1994).

SciPy's solver frees one variable at a time. This one swaps many, and so needs only a few small Cholesky factors.
"""

import math

import numpy as np

from impact_ops.kernels.compiler import kernel, routine

_CHANCES = 3  # of a swap of all wrong variables that leaves no fewer wrong. Single swaps follow, which cannot cycle.
_MOST_SWAPS = 30  # for each variable. Only rounding goes on so long, at a variable that is zero either way.


@kernel
def nonnegative_solution(gram: np.ndarray, moments: np.ndarray) -> np.ndarray:
    """Returns the x ≥ 0 that minimises x'·gram·x / 2 − moments'·x. `gram` is positive definite."""
    count = len(moments)
    is_free, is_wrong = np.ones(count, np.bool_), np.zeros(count, np.bool_)
    solution, factor, places = np.zeros(count), np.zeros((count + 1, count)), np.zeros(count, np.int64)
    fewest, chances = count + 1, _CHANCES
    for _ in range(_MOST_SWAPS * count):
        _solve_for_free(gram, moments, is_free, places, factor, solution)
        wrong = last = 0
        for i in range(count):
            gradient = -moments[i]
            for j in range(count):
                gradient += gram[i, j] * solution[j]
            is_wrong[i] = (solution[i] if is_free[i] else gradient) < 0.0
            if is_wrong[i]:
                wrong, last = wrong + 1, i
        if not wrong:
            break
        fewest, chances = min(fewest, wrong), _CHANCES if wrong < fewest else chances - 1
        for i in range(0 if chances >= 0 else last, count):
            is_free[i] ^= is_wrong[i]
    for i in range(count):
        solution[i] = max(solution[i], 0.0)
    return solution


@routine
def _solve_for_free(
    gram: np.ndarray, moments: np.ndarray, is_free: np.ndarray, places: np.ndarray, factor: np.ndarray, out: np.ndarray
) -> None:
    """Fills `out` with the unbounded solution for the free variables, and zero for the others."""
    size = 0
    for i in range(len(out)):
        out[i], places[size] = 0.0, i
        size += is_free[i]
    # The moments are the factor's last row, which thereby becomes the result of the forward substitution.
    for j in range(size):
        for i in range(j, size + 1):
            rest = gram[places[i], places[j]] if i < size else moments[places[j]]
            for k in range(j):
                rest -= factor[i, k] * factor[j, k]
            factor[i, j] = math.sqrt(rest) if i == j else rest / factor[j, j]
    for j in range(size - 1, -1, -1):
        out[places[j]] = factor[size, j] / factor[j, j]
        for k in range(j):
            factor[size, k] -= factor[j, k] * out[places[j]]
