"""One analysis's data on a gapless grid of periods: what is learnt from, and what is judged."""

import numbers
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from impact_ops.errors import InputError, listing
from impact_ops.models.data.frames import as_numbers, as_time, as_times, require_column
from impact_ops.models.data.frequency import Frequency, infer_frequency, label
from impact_ops.models.findings import Finding

FEWEST_TRAINING_PERIODS = 5
MOST_CONTROLS = 2_000
MOST_CELLS = 20_000_000
_ROUNDING_NOISE = 1e-9  # of the response's size


@dataclass(frozen=True, eq=False)
class Study:
    """Rows [0, training) are the pre-period and rows from `start` on the campaign. NaN is a missing value."""

    name: Hashable
    times: pd.Index
    frequency: Frequency
    observed: np.ndarray  # (periods,)
    controls: np.ndarray  # (periods, p)
    control_names: tuple[Hashable, ...]
    training: int
    start: int
    planned: int | None  # the campaign's length in periods
    cost: float | None = None
    findings: tuple[Finding, ...] = ()
    treated: pd.DataFrame | None = None  # the series whose sum is the response, by time
    groups: Mapping[str, str] = field(default_factory=dict)  # by series

    @property
    def elapsed(self) -> int:
        return len(self.times) - self.start

    def placebo(self, start: int, length: int) -> "Study":
        """Returns the study of a pretend campaign within the pre-period, without the periods after it."""
        rows = slice(start + length)
        data = {"times": self.times[rows], "observed": self.observed[rows], "controls": self.controls[rows]}
        return replace(self, **data, training=start, start=start, planned=length, cost=None)


def lay_out(
    frame: pd.DataFrame,
    response: Hashable,
    start: Any,
    end: Any = None,
    controls: Iterable[Hashable] | None = None,
    pre_start: Any = None,
    pre_end: Any = None,
    cost: Hashable | float | None = None,
) -> Study:
    """Returns the frame as a study. With no `start`, all rows are the pre-period of a campaign yet to begin."""
    if not isinstance(frame, pd.DataFrame) or frame.empty:
        raise InputError("There are no rows to analyse. Give a pandas DataFrame with one column per series.")
    cost_column = [] if cost is None or (isinstance(cost, numbers.Number) and cost not in frame.columns) else [cost]
    names = _control_names(frame, response, controls, cost_column)
    table = frame[[response, *names, *cost_column]].set_axis(as_times(frame.index)).sort_index(kind="stable")
    first, last, after_training = _window(table.index, start, end, pre_start, pre_end)
    if pre_start is not None:
        table = table[table.index >= as_time(pre_start, table.index, "pre_start")]
    if last is not None:
        table = table[table.index <= last]
    if not table.index.is_unique:
        doubled = listing(map(label, table.index[table.index.duplicated()].unique()))
        raise InputError(f"These times occur more than once: {doubled}. Sum or drop the extra rows.")
    values = as_numbers(table)
    known = ~np.isnan(values[:, 0])
    is_early = np.ones(len(table), bool) if after_training is None else np.asarray(table.index < after_training)
    _require_history(response, int((known & is_early).sum()), first)
    skipped = int(known.argmax())
    index, values, is_early = table.index[skipped:], values[skipped:], is_early[skipped:]

    frequency, times, rows = _grid(index, is_early, len(names))
    grid = np.full((len(times), values.shape[1]), np.nan)
    grid[rows] = values
    begin = len(times) if first is None else int(times.searchsorted(first))
    training = len(times) if after_training is None else int(times.searchsorted(after_training))
    if first is not None and np.isnan(grid[begin:, 0]).all():
        raise InputError(
            f"{response!r} has no value from the start, {label(first)}, on. Check the dates, or wait for data."
        )
    findings: list[Finding] = []
    if training == begin < len(times) and _straddles(frequency, times[begin], first):
        training -= 1
        message = f"The start falls inside the period of {label(times[training])}, which counts for neither side."
        findings.append(Finding("partial_period", "note", message))
    _require_variation(response, grid[:training, 0])
    planned = None if last is None else _planned_length(frequency, times, last) - begin
    spend = _spend(grid[begin:, 0], grid[begin:, -1]) if cost_column else _given_spend(cost)
    observed, others = grid[:, 0].copy(), grid[:, 1 : 1 + len(names)].copy()
    return Study(response, times, frequency, observed, others, names, training, begin, planned, spend, tuple(findings))


def _control_names(
    frame: pd.DataFrame, response: Hashable, controls: Iterable[Hashable] | None, cost_column: list[Any]
) -> tuple[Hashable, ...]:
    require_column(frame, response, "response")
    for name in cost_column:
        require_column(frame, name, "cost")
    if controls is None:
        controls = [name for name in frame.columns if name != response and name not in cost_column]
    names = tuple(dict.fromkeys([controls] if isinstance(controls, str) else controls))
    if len(names) > MOST_CONTROLS:
        raise InputError(f"There are {len(names):,} controls; the limit is {MOST_CONTROLS:,}. List fewer, or sum some.")
    for name in names:
        require_column(frame, name, "control")
    if response in names:
        raise InputError(f"{response!r} is the response, so it cannot be a control too. Take it out of the controls.")
    return names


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
    if pre_end is None:
        return first, last, first
    trained = as_time(pre_end, times, "pre_end", inclusive_end=True)
    if first is not None and trained >= first:
        raise InputError(f"pre_end, {label(pre_end)}, is not before the start, {label(first)}. Move it earlier.")
    if pre_start is not None and as_time(pre_start, times, "pre_start") > trained:
        raise InputError(f"pre_start, {label(pre_start)}, lies after pre_end, {label(pre_end)}. Correct one of them.")
    return first, last, trained + (pd.Timedelta(seconds=1) if isinstance(times, pd.DatetimeIndex) else 1)


def _grid(index: pd.Index, is_early: np.ndarray, controls: int) -> tuple[Frequency, pd.Index, np.ndarray]:
    """Returns the frequency, the times of all periods, and each row's position among them.

    The pre-period decides the frequency, so that a new row changes nothing, unless later rows do not fit it.
    """
    for sample in (index[is_early], index):
        frequency = infer_frequency(sample)
        rows = frequency.positions(index, index[0])
        times = frequency.labels(index[0], int(rows[-1]) + 1)
        if np.diff(rows).min() > 0 and (frequency.unit == "month" or (times[rows] == index).all()):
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


def _require_history(response: Hashable, count: int, start: Any) -> None:
    if count < FEWEST_TRAINING_PERIODS:
        before = "" if start is None else f" before {label(start)}"
        raise InputError(
            f"{response!r} has {count} values to learn from{before}; at least {FEWEST_TRAINING_PERIODS} are needed, "
            "and three times the campaign's length is a good amount. Add history."
        )


def _require_variation(response: Hashable, values: np.ndarray) -> None:
    largest = np.nanmax(np.abs(values))
    if largest == 0 or np.nanstd(values / largest) <= _ROUNDING_NOISE:
        raise InputError(
            f"{response!r} does not vary before the start (it stays at {values[0]:g}), so nothing says how much it "
            "moves by chance. Use a longer history or another metric."
        )


def _spend(observed: np.ndarray, cost: np.ndarray) -> float:
    return float(np.nansum(cost[~np.isnan(observed)]))


def _given_spend(cost: Any) -> float | None:
    if cost is not None and not 0 <= float(cost) < np.inf:
        raise InputError(f"The cost is {cost}. Give the amount spent so far, or the name of a column.")
    return None if cost is None else float(cost)
