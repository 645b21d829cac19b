"""Multiple-proposal MCMC: seven proposed points in lanes 1 to 7, beside the current point in lane 0."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from impact_ops.kernels.compiler import routine
from impact_ops.kernels.lanes import LANES

# Of the t proposal. Fewer reach the posterior's tails better, and waste more proposals.
_DEGREES_OF_FREEDOM = 6
# The share of rounds in which the chain should move. A higher one means more moves, but shorter ones.
_TARGET_ACCEPTANCE = 0.4


class Proposal(NamedTuple):
    """A multivariate t approximation of the parameters' posterior. A poor one costs time, not correctness.

    Data fix a sum of variances far better than its parts. In logarithms that is a curved ridge, which no t fits. So the
    t describes transformed points, in which those parameters are shifted together by `_curvature_shift`. The
    transformation has a Jacobian of one.
    """

    mean: np.ndarray  # (k,)
    factor: np.ndarray  # (k, k) lower Cholesky factor of its scale
    centre: np.ndarray  # (k,) a point on the ridge
    share: np.ndarray  # (k,) of each parameter's square in the sum, at the centre; all zero if there is no ridge


@routine
def _curvature_shift(centre: np.ndarray, share: np.ndarray, points: np.ndarray, column: int) -> float:
    """Returns the log of the summed sd, less its linear part. An equal shift of the ridge's parameters leaves it
    unchanged.
    """
    total = linear = 0.0
    for i in range(len(share)):
        if share[i] > 0.0:
            total += share[i] * math.exp(2.0 * (points[i, column] - centre[i]))
            linear += share[i] * (points[i, column] - centre[i])
    return 0.5 * math.log(total) - linear if total > 0.0 else 0.0


@routine
def propose_around(
    proposal: Proposal, step: float, points: np.ndarray, whitened: np.ndarray, log_weight: np.ndarray, rng: Generator
) -> None:
    """Fills lanes 1 and up of `points` (k, LANES), and sets `log_weight` to minus the proposal's log density.

    A Crank-Nicolson step that leaves the t invariant leads from the current point to an auxiliary one, and seven more
    lead away from that. All eight are then exchangeable, so picking one by posterior / proposal is an exact Gibbs step
    (Tjelmeland 2004). A step of 1 gives independent proposals, and a small one a random walk.
    """
    size, distance = len(proposal.mean), 0.0
    shift = _curvature_shift(proposal.centre, proposal.share, points, 0)
    for i in range(size):
        residual = points[i, 0] + shift * (proposal.share[i] > 0.0) - proposal.mean[i]
        for j in range(i):
            residual -= proposal.factor[i, j] * whitened[j, 0]
        whitened[i, 0] = residual / proposal.factor[i, i]
        distance += whitened[i, 0] ** 2
    # The t is a normal with a random scale, which is drawn given the current point.
    chi_square = 0.0
    for _ in range(_DEGREES_OF_FREEDOM + size):
        chi_square += rng.standard_normal() ** 2
    spread = step * math.sqrt((_DEGREES_OF_FREEDOM + distance) / chi_square)
    keep = math.sqrt(1.0 - step * step)
    for i in range(size):
        auxiliary = keep * whitened[i, 0] + spread * rng.standard_normal()
        for lane in range(1, LANES):
            whitened[i, lane] = keep * auxiliary + spread * rng.standard_normal()
            points[i, lane] = proposal.mean[i]
            for j in range(i + 1):
                points[i, lane] += proposal.factor[i, j] * whitened[j, lane]
    for lane in range(LANES):
        distance, shift = 0.0, _curvature_shift(proposal.centre, proposal.share, points, lane) if lane else 0.0
        for i in range(size):
            distance += whitened[i, lane] ** 2
            points[i, lane] -= shift * (proposal.share[i] > 0.0)
        log_weight[lane] = 0.5 * (_DEGREES_OF_FREEDOM + size) * math.log(1.0 + distance / _DEGREES_OF_FREEDOM)


@routine
def tuned_step(step: float, stay_probability: float) -> float:
    """Returns the step size, adapted toward the target acceptance rate."""
    return min(max(step * math.exp(0.15 * (1.0 - stay_probability - _TARGET_ACCEPTANCE)), 0.01), 1.0)


@routine
def _offset(lane: int) -> int:
    return (lane + 1) // 2 if lane % 2 else -(lane // 2)


@routine
def propose_along(axis: int, spacing: float, points: np.ndarray, log_weight: np.ndarray) -> None:
    """Fills `points` with a grid along one axis about lane 0. Warm-up uses it until a proposal has been fitted."""
    for lane in range(LANES):
        log_weight[lane] = 0.0
        for i in range(len(points)):
            points[i, lane] = points[i, 0]
        points[axis, lane] += spacing * _offset(lane)


@routine
def tuned_spacing(spacing: float, probability: np.ndarray) -> float:
    """Returns the grid's spacing, adapted toward the posterior's sd along the axis."""
    if probability[LANES - 1] + probability[LANES - 2] > 0.5:
        return min(2.0 * spacing, 1.0)
    mean = square = 0.0
    for lane in range(LANES):
        mean += probability[lane] * _offset(lane)
        square += probability[lane] * _offset(lane) ** 2
    return min(spacing * math.sqrt(max(square - mean * mean, 0.1)), 1.0)
