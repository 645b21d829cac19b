"""One campaign's rows as they were pulled, before any check."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields
from typing import NamedTuple

import numpy as np
import pandas as pd

from impact_ops.warehouse.parquet import pack_quickly, unpack

_OPTIONAL = ("cost", "denominator")
_NUMBERS = ("period", "series", "instant", "day", "value", *_OPTIONAL)


class LeftOut(NamedTuple):
    """Periods of one series, or of all, that do not count. They index the extract's times, and include `last`."""

    series: str | None
    first: int
    last: int
    reason: str


@dataclass(frozen=True, eq=False)
class Extract:
    """One campaign's rows in long form, with its periods and series.

    In `rows`, `period` indexes `times` and `series` indexes `names`. `value`, `cost` and `denominator` are numbers, and
    `unreadable` is the text of a cell that is none. Rows with the same time have the same `instant`, and `day` counts
    from the beginning of the first period. `times` has every period up to the one that is due, with rows or without.
    """

    rows: pd.DataFrame
    times: pd.DatetimeIndex
    treated: list[str]
    controls: list[str]
    pre_end: int  # an index into `times`, as is `start`
    start: int
    end: pd.Timestamp | None
    overdue: int  # periods from the last of `times` to the last that the run may look at
    is_recent: bool  # the last of `times` ended so lately that its load may still be running
    like_periods: list[int]  # the lags of comparable periods, such as the same weekday
    affected: dict[str, str]  # by listed control, the treatment for which some of its periods are left out
    groups: dict[str, str]  # by series, where the campaign asks for them
    cooldown: int = 0  # the periods up to `end` that lie after the campaign
    left_out: list[LeftOut] = field(default_factory=list)  # their rows are gone; some name series that are not here
    overlaps: dict[str, list[str]] = field(default_factory=dict)  # by other campaign, the series that both treat
    unknown_series: list[str] = field(default_factory=list)  # names in exclusions that match no series
    season: int = 1  # the periods in the shortest cycle
    period_days: float = 1.0
    days: list[int] = field(default_factory=list)  # for sums of days, the day on which each period begins, and the stop

    @property
    def names(self) -> list[str]:
        return [*self.treated, *self.controls]

    @property
    def due(self) -> pd.Timestamp:
        """The newest period that should have data by now."""
        return self.times[-1]

    @property
    def started(self) -> bool:
        return self.start < len(self.times)

    def to_bytes(self) -> bytes:
        meta = {one.name: getattr(self, one.name) for one in fields(self) if one.name != "rows"}
        meta["times"] = self.times.asi8.tolist()
        meta["zone"] = self.times.tz and str(self.times.tz)
        meta["end"] = self.end and self.end.isoformat()
        numbers = {name: self.rows[name].to_numpy() for name in _NUMBERS}
        # Most sources have no cost or denominator, and their empty columns would be a third of the memory.
        numbers = {name: cells for name, cells in numbers.items() if not (name in _OPTIONAL and np.isnan(cells).all())}
        return pack_quickly({**numbers, "unreadable": self.rows["unreadable"].array}, meta)

    @classmethod
    def from_bytes(cls, packed: bytes) -> "Extract":
        table, meta = unpack(packed)
        stored, empty = table.column_names, np.broadcast_to(np.nan, len(table))
        numbers = {name: table[name].to_numpy() if name in stored else empty for name in _NUMBERS}
        rows = pd.DataFrame({**numbers, "unreadable": table["unreadable"].to_pandas()}, copy=False)
        times, end = pd.DatetimeIndex(np.array(meta["times"], "M8[us]")), meta["end"] and pd.Timestamp(meta["end"])
        if zone := meta.pop("zone"):
            times, end = times.tz_localize("UTC").tz_convert(zone), end and end.tz_convert(zone)
        meta |= {"times": times, "end": end, "left_out": [LeftOut(*one) for one in meta["left_out"]]}
        return cls(rows, **meta)


def covered_cells(left_out: Iterable[LeftOut], periods: int, names: Sequence[str]) -> np.ndarray:
    """Returns which cells (periods, series) are left out."""
    covered, columns = np.zeros((periods, len(names)), bool), {name: place for place, name in enumerate(names)}
    for series, first, last, _ in left_out:
        if series is None or series in columns:
            covered[first : last + 1, slice(None) if series is None else columns[series]] = True
    return covered
