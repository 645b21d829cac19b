"""A campaign's rows as a table of periods by series."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from impact_ops.config.source import Source
from impact_ops.models.data.treated import Treated
from impact_ops.warehouse.sources.extract import Extract, covered_cells


@dataclass(frozen=True, eq=False)
class SeriesTable:
    """An extract's values, pivoted to periods by series. The periods `first:stop` can be analysed."""

    values: np.ndarray  # (periods, series), the treated first
    costs: np.ndarray  # shaped as `values`, as are the next three
    denominators: np.ndarray | None
    reported: np.ndarray  # whether there was a value, before `missing: zero` filled any in
    left_out: np.ndarray  # for a treatment or an exclusion
    treated: int  # the number of treated series
    pre_end: int

    @classmethod
    def of(cls, extract: Extract, source: Source) -> "SeriesTable":
        shape, treated = (len(extract.times), len(extract.names)), len(extract.treated)
        keys, rows = cell_keys(extract), extract.rows
        values = combined(keys, rows["value"].to_numpy(), shape, source.aggregate or "sum")
        costs, denominators = combined(keys, rows["cost"].to_numpy(), shape, "sum"), None
        if source.denominator:
            denominators = combined(keys, rows["denominator"].to_numpy(), shape, source.aggregate or "sum")
            values[np.isnan(denominators)] = np.nan
        reported, left_out = ~np.isnan(values), covered_cells(extract.left_out, shape[0], extract.names)
        if source.missing == "zero" and reported[:, :treated].any():
            # Before the first row nothing was measured, and after the last the feed is late: neither is a zero.
            first = np.flatnonzero(reported[:, :treated].any(axis=1))[0]
            for table in (values, costs, *([] if denominators is None else [denominators])):
                known = ~np.isnan(table)
                span = slice(first, np.flatnonzero(known.any(axis=1)).max(initial=-1) + 1)
                table[span][~(known | left_out)[span]] = 0.0
        if source.cost and extract.days:
            costs[_lacks_days_of_spend(extract, shape, source.missing == "zero")] = np.nan
        return cls(values, costs, denominators, reported, left_out, treated, extract.pre_end)

    @cached_property
    def response(self) -> np.ndarray:
        """The sum of the treated series. It is NaN wherever one lacks a value, since that would look like a drop."""
        own = Treated((), self.values[:, : self.treated], self.left_out[:, : self.treated])
        return own.completed(max(self.pre_end + 1, 0)).response

    @cached_property
    def absent(self) -> np.ndarray:
        """Which values are missing, and not left out on purpose."""
        return np.isnan(self.values) & ~self.left_out

    @cached_property
    def first(self) -> int:
        """The index of the first period whose response is known."""
        return int(np.argmax(~np.isnan(self.response)))

    @cached_property
    def stop(self) -> int:
        """The index after the last period in which no treated series is absent."""
        return int(np.flatnonzero(~self.absent[:, : self.treated].any(axis=1)).max(initial=-1)) + 1

    @cached_property
    def gaps(self) -> np.ndarray:
        """The periods from `first` to `stop` in which a treated series is absent."""
        return self.first + np.flatnonzero(self.absent[self.first : self.stop, : self.treated].any(axis=1))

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


def combined(keys: np.ndarray, numbers: np.ndarray, shape: tuple[int, int], how: str) -> np.ndarray:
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


def _lacks_days_of_spend(extract: Extract, shape: tuple[int, int], null_is_zero: bool) -> np.ndarray:
    """Returns which sums of spend lack a day that has rows but no spend yet."""
    days = extract.rows.groupby(["series", "day"], sort=False).agg(period=("period", "first"), cost=("cost", "count"))
    days = days.reset_index()
    spent = days["day"].where(days["cost"] > 0)
    is_unknown = days["day"] > (spent.max() if null_is_zero else spent.groupby(days["series"]).transform("min"))
    unknown, lacking = days[is_unknown & (days["cost"] == 0)], np.zeros(shape, bool)
    lacking[unknown["period"], unknown["series"]] = True
    return lacking
