"""A campaign's rows as a table of periods by series."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from impact_ops.config.source import Source
from impact_ops.warehouse.sources.extract import Extract


@dataclass(frozen=True, eq=False)
class SeriesTable:
    """An extract's values, pivoted to periods by series. The periods `first:stop` can be analysed."""

    values: np.ndarray  # (periods, series), the treated first
    costs: np.ndarray  # (periods, treated)
    reported: np.ndarray  # (periods, series): whether there was a value, before `missing: zero` filled any in
    pre_end: int

    @classmethod
    def of(cls, extract: Extract, source: Source) -> "SeriesTable":
        shape, treated = (len(extract.times), len(extract.names)), len(extract.treated)
        keys = cell_keys(extract)
        values = _combined(keys, extract.rows["value"].to_numpy(), shape, source.aggregate or "sum")
        costs = _combined(keys, extract.rows["cost"].to_numpy(), shape, "sum")[:, :treated]
        reported = ~np.isnan(values)
        if source.missing == "zero" and reported[:, :treated].any():
            # Before the first row nothing was measured, and after the last the feed is late: neither is a zero.
            first = np.flatnonzero(reported[:, :treated].any(axis=1))[0]
            last = np.flatnonzero(reported.any(axis=1))[-1]
            values[first : last + 1][~reported[first : last + 1]] = 0.0
        return cls(values, costs, reported, extract.pre_end)

    @property
    def treated(self) -> int:
        """The number of treated series."""
        return self.costs.shape[1]

    @cached_property
    def response(self) -> np.ndarray:
        """The sum of the treated series. It is NaN wherever one is, since a partial sum would look like a drop."""
        return self.values[:, : self.treated].sum(axis=1)

    @cached_property
    def first(self) -> int:
        """The index of the first period whose response is known."""
        return int(np.argmax(~np.isnan(self.response)))

    @cached_property
    def stop(self) -> int:
        """The index after the last period whose response is known."""
        return int(np.flatnonzero(~np.isnan(self.response)).max(initial=-1)) + 1

    @cached_property
    def gaps(self) -> np.ndarray:
        """The periods from `first` to `stop` whose response is unknown."""
        return self.first + np.flatnonzero(np.isnan(self.response[self.first : self.stop]))

    @cached_property
    def profile(self) -> dict[str, float]:
        """The statistics that the checks on periods test.

        `history` counts the observed periods in the pre-period, and `delay` the periods after the last value. `missing`
        is the share of gaps. `variation` is the pre-period's standard deviation over its largest absolute value.
        """
        history = self.response[: max(self.pre_end + 1, 0)]
        history = history[~np.isnan(history)]
        size = np.abs(history).max(initial=0) or 1
        return {
            "history": len(history),
            "delay": len(self.response) - self.stop,
            "missing": len(self.gaps) / max(self.stop - self.first, 1),
            "variation": float(np.std(history / size, ddof=1)) if len(history) > 1 else 0.0,
        }


def cell_keys(extract: Extract) -> np.ndarray:
    """Returns for each row a number that identifies its period and series."""
    return extract.rows["period"].to_numpy(np.int64) * len(extract.names) + extract.rows["series"].to_numpy()


def _combined(keys: np.ndarray, numbers: np.ndarray, shape: tuple[int, int], how: str) -> np.ndarray:
    """Returns the numbers as an array of `shape`. Those with the same key are aggregated by `how`."""
    known = ~np.isnan(numbers)
    keys, numbers = keys[known], numbers[known]
    grid = np.full(shape[0] * shape[1], np.nan)
    grid[keys] = numbers
    if np.count_nonzero(~np.isnan(grid)) < len(keys):
        # Sorted, so that a sum's last digit, and with it the input's hash, does not depend on the rows' order.
        order = np.argsort(numbers)
        combined = pd.Series(numbers[order]).groupby(keys[order]).agg(how)
        grid[combined.index] = combined.to_numpy()
    return grid.reshape(shape)
