"""Joins draws from separate fits into joint draws, with a Gaussian copula.

Two estimates that rest on the same controls and the same days err together. How much is read from the correlation of
their prediction errors before the start.
"""

from collections.abc import Sequence

import numpy as np

from impact_ops.models.data.screening import robust_sd

_FEWEST_PAIRS = 8
# Errors are summed over this many periods first. Longer sums weigh slow shared drift more, and leave fewer to compare.
_SUMMED_PERIODS = 4


def error_correlation(errors: Sequence[np.ndarray]) -> np.ndarray:
    """Returns the correlation matrix of series of one length, from the periods in which all are known."""
    table = np.column_stack(errors)
    table = table[~np.isnan(table).any(axis=1)]
    if len(table) < _FEWEST_PAIRS:
        return np.eye(len(errors))
    table = table - np.median(table, axis=0)
    table = np.clip(table / np.maximum(robust_sd(table), 1e-300), -4, 4)
    sums, window = np.cumsum(table - table.mean(axis=0), axis=0), min(_SUMMED_PERIODS, len(table) // _FEWEST_PAIRS)
    sums = sums[window:] - sums[:-window]
    covariance = sums.T @ sums + 1e-9 * np.eye(len(errors))
    return covariance / np.sqrt(np.outer(np.diag(covariance), np.diag(covariance)))


def coupled_orders(draws: Sequence[np.ndarray], correlation: np.ndarray, rng: np.random.Generator) -> list[np.ndarray]:
    """Returns an order for each array of draws, such that the reordered arrays have this correlation of ranks."""
    count = min(map(len, draws))
    normals = rng.multivariate_normal(np.zeros(len(draws)), correlation, count, method="eigh")
    spread = [np.linspace(0, len(one) - 1, count).round().astype(int) for one in draws]
    return [
        np.argsort(one)[places][ranks(normal)] for one, places, normal in zip(draws, spread, normals.T, strict=True)
    ]


def ranks(values: np.ndarray) -> np.ndarray:
    return np.argsort(np.argsort(values))
