"""The wild cluster bootstrap (Cameron, Gelbach and Miller 2008): a cluster's residuals change sign all together.

It assumes nothing about the noise within a cluster. Unlike resampling, it never loses a group's only treated unit.
"""

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from impact_ops.errors import InputError
from impact_ops.models.transfer.collapse import ARMS, Rows

# The clusters that each arm needs. A lower limit accepts more panels, with less reliable intervals.
_FEWEST_CLUSTERS = 4


class BootstrapNoise:
    def __init__(self, rows: Rows, residuals: np.ndarray, clusters: pd.Series) -> None:
        """`residuals` is (periods, units), and `clusters` names each unit's."""
        codes, names = pd.factorize(clusters)
        if codes.min() < 0:
            raise InputError(f"The cluster {clusters.name!r} is empty for some units. Fill it in.")
        for arm in range(ARMS):
            if 0 < (count := len(np.unique(codes[rows.cells(arm).any(axis=0)]))) < _FEWEST_CLUSTERS:
                raise InputError(
                    f"The {'treated' if arm else 'untreated'} rows come from {count} clusters; the bootstrap needs "
                    f"{_FEWEST_CLUSTERS}. Use finer clusters, or do without cluster, bootstrap and propensity."
                )
        scores = rows.basis * (residuals[: len(rows.value)] * rows.root_weights)[:, None]
        members = csr_array((np.ones(len(codes)), (np.arange(len(codes)), codes)))
        self._scores, self._shape = scores.reshape(-1, len(codes)) @ members, rows.arm.shape
        self._freedom = max(len(names) - rows.active.sum(axis=1).max(), len(names) / 2)

    def draw(self, noise_sd: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Returns bootstrap noise (periods, slots, count). `noise_sd` (arms, count) gives only the count."""
        clusters, count = self._scores.shape[1], noise_sd.shape[1]
        # Residuals are smaller than the noise by what the fit took, and few clusters leave their size uncertain.
        sizes = np.sqrt(clusters / rng.chisquare(self._freedom, count))
        return (self._scores @ (rng.choice([-1.0, 1.0], (clusters, count)) * sizes)).reshape(*self._shape, count)
