"""A source's rows in memory, as arrays by series."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np


@dataclass(frozen=True)
class SeriesRows:
    """Rows in the database's order."""

    time: np.ndarray  # indexes into the reader's `time_cells`
    value: np.ndarray
    cost: np.ndarray
    denominator: np.ndarray
    unreadable: np.ndarray  # 0, or an index into the reader's `unreadable`

    def __getitem__(self, chosen: np.ndarray) -> "SeriesRows":
        return SeriesRows(*(column[chosen] for column in vars(self).values()))


class RowBuffer:
    """Collects rows in any order and sorts them by series once. Many small arrays would take far more memory."""

    def __init__(self) -> None:
        self._series: list[np.ndarray] = []
        self._columns: list[list[np.ndarray]] = [[] for _ in fields(SeriesRows)]

    def add(self, series: np.ndarray, rows: SeriesRows) -> None:
        """Appends rows. `series` holds the number of each row's series."""
        self._series.append(series)
        optional = [
            _repeated(part, len(series)) if np.isnan(part).all() else part for part in (rows.cost, rows.denominator)
        ]
        unreadable = rows.unreadable if rows.unreadable.any() else _repeated(rows.unreadable, len(series))
        for column, part in zip(self._columns, (rows.time, rows.value, *optional, unreadable), strict=True):
            column.append(part)

    def by_series(self, names: Sequence[str]) -> dict[str, SeriesRows]:
        """Returns the rows of each series. It empties the buffer column by column, so rows are never held twice."""
        if not self._series:
            return {}
        series = _joined(self._series)
        edges = np.cumsum(np.bincount(series, minlength=len(names)))[:-1]
        order = np.argsort(series, kind="stable").astype(np.int32)
        del series
        columns = []
        for parts in self._columns:
            is_blank = not any(part.strides[0] for part in parts)
            columns.append(np.split(_repeated(parts[0], len(order)) if is_blank else _joined(parts)[order], edges))
        return {name: SeriesRows(*found) for name, *found in zip(names, *columns, strict=True)}


def _repeated(part: np.ndarray, count: int) -> np.ndarray:
    """Returns a view that repeats the first value `count` times, and takes no memory."""
    return np.broadcast_to(part[0], count)


def _joined(parts: list[np.ndarray]) -> np.ndarray:
    whole = np.concatenate(parts)
    parts.clear()
    return whole
