"""A model's unknown scalars: their priors, and the variances and coefficients that follow from them."""

import math
from typing import NamedTuple

import numpy as np

from impact_ops.kernels.compiler import kernel, routine

# Prior families. Each is cut to (low, high), and its two settings are named in the comment.
INVERSE_GAMMA = 0  # guess, weight: 1/x² ~ Gamma(weight/2, weight·guess²/2)
HALF_T = 1  # scale, degrees of freedom
NORMAL = 2  # mean, sd
LOG_NORMAL = 3  # median, sd of the logarithm

# What a parameter x can contribute to a value.
PLAIN, SQUARE, COMPLEMENT, COMPLEMENT_OF_SQUARE = range(4)  # x, x², 1 − x, 1 − x²
MOST_FACTORS = 3


class Parameters(NamedTuple):
    """The k parameters, and the v values (variances and transition coefficients) that follow from them.

    Each value is a constant times up to MOST_FACTORS factors, each a form of one parameter. A sampler moves an
    unbounded point u, and the parameter is low + (high − low) / (1 + exp(−u)).
    """

    family: np.ndarray  # (k,)
    settings: np.ndarray  # (k, 2)
    bounds: np.ndarray  # (k, 2)
    constant: np.ndarray  # (v,)
    factor_parameter: np.ndarray  # (v, MOST_FACTORS), −1 where unused
    factor_form: np.ndarray  # (v, MOST_FACTORS)


@routine
def constrain(parameters: Parameters, points: np.ndarray, natural: np.ndarray, column: int) -> float:
    """Fills a column of `natural` from that of `points`; returns the point's log prior, up to a constant."""
    log_prior = 0.0
    for i in range(len(parameters.family)):
        u = points[i, column]
        tail = math.exp(-abs(u))
        low, high = parameters.bounds[i, 0], parameters.bounds[i, 1]
        x = low + (high - low) * (1.0 if u > 0 else tail) / (1.0 + tail)
        natural[i, column] = x
        log_prior += _log_density(parameters.family[i], parameters.settings[i, 0], parameters.settings[i, 1], x)
        log_prior -= abs(u) + 2.0 * math.log(1.0 + tail)
    return log_prior


@routine
def _log_density(family: int, first: float, second: float, x: float) -> float:
    if family == INVERSE_GAMMA:
        return -(second + 1.0) * math.log(x) - 0.5 * second * (first / x) ** 2
    if family == HALF_T:
        return -0.5 * (second + 1.0) * math.log(1.0 + (x / first) ** 2 / second)
    if family == NORMAL:
        return -0.5 * ((x - first) / second) ** 2
    return -0.5 * (math.log(x / first) / second) ** 2 - math.log(x)


@kernel
def derive_values(parameters: Parameters, natural: np.ndarray, values: np.ndarray) -> None:
    """Fills `values` (v, columns) from the parameters in `natural` (k, columns)."""
    for v in range(len(parameters.constant)):
        for column in range(natural.shape[1]):
            values[v, column] = parameters.constant[v]
        for slot in range(MOST_FACTORS):
            i, form = parameters.factor_parameter[v, slot], parameters.factor_form[v, slot]
            if i < 0:
                break
            squared = form in (SQUARE, COMPLEMENT_OF_SQUARE)
            for column in range(natural.shape[1]):
                x = natural[i, column] ** 2 if squared else natural[i, column]
                values[v, column] *= 1.0 - x if form >= COMPLEMENT else x
