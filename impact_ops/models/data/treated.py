"""The treated series, and how they add up to the response when some of their periods are left out."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

import numpy as np

# A period of the history is scaled up from the other treated series if those left out make at most this share of the
# total. A larger share keeps more history, and lets the others' drift pass for that of the whole. The second limit
# applies if the first would leave under half of the history.
_SCALED_SHARES = (0.25, 0.7)


@dataclass(frozen=True, eq=False)
class Treated:
    """Arrays are (periods, series)."""

    names: tuple[Hashable, ...]
    values: np.ndarray  # NaN where missing or left out; for a rate, each series' own rate
    left_out: np.ndarray  # on purpose, so that the other series still count in that period
    denominators: np.ndarray | None = None  # of a rate

    def __getitem__(self, cells: slice | tuple[slice, np.ndarray]) -> "Treated":
        """Returns some of the periods, or some of the periods and series."""
        names = self.names if isinstance(cells, slice) else tuple(self.names[at] for at in np.flatnonzero(cells[1]))
        denominators = None if self.denominators is None else self.denominators[cells]
        return replace(
            self, names=names, values=self.values[cells], left_out=self.left_out[cells], denominators=denominators
        )

    @property
    def weights(self) -> np.ndarray:
        """What each value counts for in its period's response: 0 if left out, else 1 or its share of a denominator."""
        if self.denominators is None:
            return 1.0 * ~self.left_out
        counted = np.where(self.left_out, 0.0, self.denominators)
        total = counted.sum(axis=1, keepdims=True)
        return counted / np.where(total > 0, total, np.nan)

    @property
    def volumes(self) -> np.ndarray:
        """The denominator of each period's rate, or 1."""
        if self.denominators is None:
            return np.ones(len(self.values))
        return np.where(self.left_out, 0.0, self.denominators).sum(axis=1)

    @property
    def response(self) -> np.ndarray:
        """Each period's total, or rate, over the series that count in it. It is NaN if one of them has no value."""
        weights = self.weights
        total = np.where(weights == 0, 0.0, weights * self.values).sum(axis=1)
        return np.where(self.left_out.all(axis=1), np.nan, total)

    def completed(self, training: int) -> "Treated":
        """Returns these series with each period of the history either whole or left out altogether.

        A period that lacks a small part of the total gets that part from the other series, in their usual proportions.
        """
        lacking = self.left_out[:training]
        if not lacking.any():
            return self
        volumes = (self.values if self.denominators is None else self.denominators)[:training]
        sizes = _proportional_fit(np.abs(volumes))[1]
        share = lacking @ sizes / max(sizes.sum(), 1e-300)
        limit = next((most for most in _SCALED_SHARES if np.mean(share <= most) >= 0.5), _SCALED_SHARES[-1])
        fills = (share <= limit) & ~lacking.all(axis=1) & ~(self.values[:training] < 0).any()
        dropped = lacking.any(axis=1) & ~fills

        def filled(table: np.ndarray) -> np.ndarray:
            history = np.where(lacking, np.outer(*_proportional_fit(table[:training])), table[:training])
            return np.vstack([np.where(dropped[:, None], np.nan, history), table[training:]])

        left_out = np.vstack([np.broadcast_to(dropped[:, None], lacking.shape), self.left_out[training:]])
        denominators = None if self.denominators is None else filled(self.denominators)
        return Treated(self.names, filled(self.values), left_out, denominators)


def _proportional_fit(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Returns the factors of the rows and of the columns whose products fit the known values, by iterative scaling."""
    known, filled, rows = 1.0 * ~np.isnan(values), np.nan_to_num(values), np.ones(len(values))
    for _ in range(20):
        columns = filled.sum(axis=0) / np.maximum(rows @ known, 1e-100)
        rows = filled.sum(axis=1) / np.maximum(known @ columns, 1e-100)
    return rows, columns
