"""Weights that are learnt from the residuals: against outliers, and for units with variances of their own."""

import numpy as np

# A residual beyond this many robust sds is downweighted. A lower limit is more robust, and less efficient.
_OUTLYING = 2.5
MEDIAN_TO_SD = 1.4826
# The common variance counts as this many rows of a unit's own. More steady the weights, and hide real differences.
_PRIOR_ROWS = 5


def outlier_weights(distances: np.ndarray) -> np.ndarray:
    """Returns the weights of one step of M-estimation: 1 within the limit, and (limit / distance)² beyond it."""
    known = distances[~np.isnan(distances)]
    limit = _OUTLYING * MEDIAN_TO_SD * np.median(known) if len(known) else 0
    return (limit / np.fmax(distances, limit)) ** 2 if limit > 0 else np.ones(distances.shape)


def unit_precisions(squares: np.ndarray, seen: np.ndarray) -> np.ndarray:
    """Returns each unit's relative precision after one EM step, from the expected squared residuals (periods,
    units).
    """
    counts, sums = seen.sum(axis=0), (squares * seen).sum(axis=0)
    common = max(float(np.median(sums[counts > 0] / counts[counts > 0])), 1e-300)
    return (counts + _PRIOR_ROWS) / (sums / common + _PRIOR_ROWS)
