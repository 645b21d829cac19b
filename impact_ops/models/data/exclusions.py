"""The periods that an estimate leaves out, and why."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from impact_ops.errors import listing
from impact_ops.models.data.faults import Fault, runs
from impact_ops.models.data.frequency import label

EXCLUDED = "excluded"  # the reason of an exclusion that gives none


@dataclass(frozen=True)
class Exclusion:
    """A row of impact_exclusions. The times are the labels of the first and the last period."""

    series: Hashable | None  # None stands for all series
    starts_at: Any
    ends_at: Any
    reason: str


def exclusions_of(
    marked: np.ndarray, times: pd.Index, names: Sequence[Hashable], reason: str, merge: bool = True
) -> list[Exclusion]:
    """Returns an exclusion for each run in `marked` (periods, series). With `merge`, all series may share one."""
    everywhere = np.asarray(marked.all(axis=1)) & (merge and len(names) > 1)
    found = [Exclusion(None, times[first], times[stop - 1], reason) for first, stop in runs(everywhere)]
    for column in np.flatnonzero((marked & ~everywhere[:, None]).any(axis=0)).tolist():
        own = [(first, stop) for first, stop in runs(marked[:, column]) if not everywhere[first:stop].all()]
        found += [Exclusion(names[column], times[first], times[stop - 1], reason) for first, stop in own]
    return found


def fault_exclusions(faults: np.ndarray, times: pd.Index, names: Sequence[Hashable]) -> list[Exclusion]:
    kinds = map(Fault, np.unique(faults[faults > 0]).tolist())
    return [one for kind in kinds for one in exclusions_of(faults == kind, times, names, kind.reason)]


def left_out(exclusions: Iterable[Exclusion], times: pd.Index, names: Sequence[Hashable]) -> np.ndarray:
    """Returns which cells (periods, series) the exclusions cover."""
    marked, columns = np.zeros((len(times), len(names)), bool), {name: place for place, name in enumerate(names)}
    for one in exclusions:
        if one.series is None or one.series in columns:
            rows = slice(times.searchsorted(one.starts_at), times.searchsorted(one.ends_at, side="right"))
            marked[rows, slice(None) if one.series is None else columns[one.series]] = True
    return marked


def describe(exclusions: Iterable[Exclusion], most: int = 4) -> str:
    """Returns the series, dates and reasons of the newest exclusions, as part of a sentence."""
    alike: dict[tuple[Any, Any, str], list[str]] = {}
    for one in sorted(exclusions, key=lambda one: one.ends_at, reverse=True):
        name = "all series" if one.series is None else repr(one.series)
        alike.setdefault((one.starts_at, one.ends_at, one.reason), []).append(name)
    parts = [
        f"{listing(names)} {f'on {label(first)}' if first == last else f'from {label(first)} to {label(last)}'} ({why})"
        for (first, last, why), names in alike.items()
    ]
    return "; ".join(parts[:most]) + (f"; and {len(parts) - most:,} more" if len(parts) > most else "")
