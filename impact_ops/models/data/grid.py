"""Puts a table's rows on a gapless grid of periods, and finds the pre-period and the campaign in it."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from impact_ops.errors import InputError, listing
from impact_ops.models.data.frames import as_numbers, as_time, as_times
from impact_ops.models.data.frequency import Frequency, infer_frequency, label, wall_clock
from impact_ops.models.findings import Finding

FEWEST_TRAINING_PERIODS = 5
MOST_CONTROLS = 2_000
MOST_CELLS = 20_000_000
_MOST_YEARS = 10  # An end further past the data than this, and than the data are long, is a typing error.


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows [0, training) are the pre-period, and the rows from `start` on are the campaign with its cooldown."""

    times: pd.Index
    frequency: Frequency
    training: int
    start: int
    planned: int | None  # the periods of the campaign and its cooldown together
    cooldown: int = 0
    findings: tuple[Finding, ...] = ()

    def since(self, first: int) -> "Grid":
        return replace(self, times=self.times[first:], training=self.training - first, start=self.start - first)

    def share_in_whole_periods(self, start: Any, end: Any) -> float:
        """Returns the share of the campaign's days so far that lie in its periods, and not in the week before them."""
        if not isinstance(self.times, pd.DatetimeIndex) or (self.frequency.days or 0) < 2 or self.frequency.month_end:
            return 1.0
        edges = self.frequency.labels(self.times[0], len(self.times) + 1)[[self.start, -1]]
        first, stop = wall_clock(edges).astype("M8[D]")
        begins = np.datetime64(as_time(start, self.times, "start").date())
        if end is not None:
            stop = min(stop, np.datetime64(as_time(end, self.times, "end").date()) + 1)
        return float((stop - first) / (stop - begins)) if begins < first < stop else 1.0


def on_grid(
    table: pd.DataFrame,
    start: Any,
    end: Any = None,
    pre_start: Any = None,
    pre_end: Any = None,
    *,
    cooldown: int = 0,
    is_flow: bool = True,
) -> tuple[Grid, np.ndarray]:
    """Returns the grid and the values (periods, columns), from the first value of the first column on.

    With no `start`, all rows are the pre-period of a campaign that has yet to begin.
    """
    table = table.set_axis(as_times(table.index)).sort_index(kind="stable")
    first, last, after_training = _window(table.index, start, end, pre_start, pre_end)
    if cooldown and last is None:
        raise InputError("A cooldown follows the campaign's end. Give the end, or leave the cooldown out.")
    if pre_start is not None:
        table = table[table.index >= as_time(pre_start, table.index, "pre_start")]
    all_times = table.index.unique()
    if last is not None and not cooldown:
        table = table[table.index <= last]
    if not table.index.is_unique:
        doubled = listing(map(label, table.index[table.index.duplicated()].unique()))
        raise InputError(f"These times occur more than once: {doubled}. Sum or drop the extra rows.")
    values = as_numbers(table)
    known = ~np.isnan(values[:, 0])
    is_early = np.ones(len(table), bool) if after_training is None else np.asarray(table.index < after_training)
    require_history(table.columns[0], int((known & is_early).sum()), first)
    skipped = int(known.argmax())
    index, values = _in_whole_weeks(table.index[skipped:], values[skipped:], is_flow)
    is_early = np.ones(len(index), bool) if after_training is None else np.asarray(index < after_training)

    frequency, times, rows = _grid(index, is_early, values.shape[1] - 1)
    if frequency.retail and (whole := infer_frequency(all_times)).retail:  # the next row ends the last period
        frequency = whole
    gridded = np.full((len(times), values.shape[1]), np.nan)
    gridded[rows] = values
    begin = len(times) if first is None else int(times.searchsorted(first))
    training = len(times) if after_training is None else int(times.searchsorted(after_training))
    findings = []
    if training == begin < len(times) and _straddles(frequency, times[begin], first):
        training -= 1
        message = f"The start falls inside the period of {label(times[training])}, which counts for neither side."
        findings.append(Finding("partial_period", "note", message))
    planned = None if last is None else _planned_length(frequency, times[times <= last], last) - begin + cooldown
    stop = len(times) if planned is None else begin + planned
    return Grid(times[:stop], frequency, training, begin, planned, cooldown, tuple(findings)), gridded[:stop]


def _window(times: pd.Index, start: Any, end: Any, pre_start: Any, pre_end: Any) -> tuple[Any, Any, Any]:
    """Returns the campaign's first and last time, and the time before which the pre-period ends."""
    first = None if start is None else as_time(start, times, "start")
    last = None if end is None else as_time(end, times, "end", inclusive_end=True)
    span = f"The data run from {label(times[0])} to {label(times[-1])}."
    if first is not None and first <= times[0]:
        raise InputError(
            f"The start, {label(first)}, leaves no earlier data to learn from. {span} Add history or start later."
        )
    if first is not None and first > times[-1]:
        raise InputError(f"The start, {label(first)}, lies after the data. {span} Check the date, or wait for data.")
    if last is not None and last < first:
        raise InputError(f"The end, {label(end)}, lies before the start, {label(first)}. Correct one of them.")
    if isinstance(last, pd.Timestamp) and last.year - times[-1].year > max(_MOST_YEARS, times[-1].year - times[0].year):
        raise InputError(
            f"The end, {label(last.normalize())}, lies {last.year - times[-1].year} years after the data. {span} "
            "Correct its year, or leave the end out."
        )
    if pre_end is None:
        return first, last, first
    trained = as_time(pre_end, times, "pre_end", inclusive_end=True)
    if first is not None and trained >= first:
        raise InputError(f"pre_end, {label(pre_end)}, is not before the start, {label(first)}. Move it earlier.")
    if pre_start is not None and as_time(pre_start, times, "pre_start") > trained:
        raise InputError(f"pre_start, {label(pre_start)}, lies after pre_end, {label(pre_end)}. Correct one of them.")
    return first, last, trained + (pd.Timedelta(seconds=1) if isinstance(times, pd.DatetimeIndex) else 1)


def _in_whole_weeks(index: pd.Index, values: np.ndarray, is_flow: bool) -> tuple[pd.Index, np.ndarray]:
    """Returns the rows without the part weeks that New Year cuts off. A flow's part is added to its week."""
    if not isinstance(index, pd.DatetimeIndex) or len(index) < 3 or np.median(np.diff(index)) != pd.Timedelta(days=7):
        return index, values
    frequency = infer_frequency(index)
    parts = frequency.part_weeks(index, index[len(index) // 2 - 1 : len(index) // 2 + 2])
    if is_flow and not frequency.from_new_year:
        later = np.flatnonzero(parts[1:] & (np.diff(index) < pd.Timedelta(days=7))) + 1
        values = values.copy()
        values[later - 1] += values[later]
    return index[~parts], values[~parts]


def _grid(index: pd.Index, is_early: np.ndarray, controls: int) -> tuple[Frequency, pd.Index, np.ndarray]:
    """Returns the frequency, the times of all periods, and each row's position among them.

    The pre-period decides the frequency, so that a new row changes nothing, unless later rows do not fit it.
    """
    for sample in (index[is_early], index):
        frequency = infer_frequency(sample)
        rows = frequency.positions(index, index[0])
        times = frequency.labels(index[0], int(rows[-1]) + 1)
        bears_any_day = frequency.unit == "month" and not frequency.retail
        if np.diff(rows).min() > 0 and (bears_any_day or (times[rows] == index).all()):
            break
    if np.diff(rows).min() == 0 or is_early.sum() < 0.05 * rows[is_early][-1]:
        raise InputError(
            f"The times are irregular ({listing(map(label, index), most=4)}). Aggregate them to hours, days or weeks."
        )
    if len(times) * controls > MOST_CELLS:
        raise InputError(
            f"{len(times):,} periods of {controls:,} controls exceed the limit of {MOST_CELLS:,} values. "
            "Shorten the history or list fewer controls."
        )
    # Periods that the frame has keep its own labels, such as the last business day of a month.
    absent = np.setdiff1d(np.arange(len(times)), rows, assume_unique=True)
    return frequency, index.append(times[absent]).sort_values().rename(index.name) if len(absent) else index, rows


def _straddles(frequency: Frequency, first_label: Any, start: Any) -> bool:
    """Returns whether the start falls inside a period of several days, and not on its first day."""
    is_long = (frequency.days or 0) >= 2 and not frequency.month_end
    return bool(is_long and first_label.normalize() != start.normalize())


def _planned_length(frequency: Frequency, times: pd.Index, last: Any) -> int:
    count = int(frequency.positions(pd.Index([last]), times[0])[0]) + 1
    if frequency.unit == "month" and count > len(times) and frequency.labels(times[0], count)[-1] > last:
        count -= 1
    return max(count, len(times))


def require_history(response: Any, count: int, start: Any) -> None:
    if count < FEWEST_TRAINING_PERIODS:
        before = "" if start is None else f" before {label(start)}"
        raise InputError(
            f"{response!r} has {count} values to learn from{before}; at least {FEWEST_TRAINING_PERIODS} are needed, "
            "and three times the campaign's length is a good amount. Add history."
        )
