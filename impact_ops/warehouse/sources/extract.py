"""One campaign's rows as they were pulled, before any check."""

from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from impact_ops.warehouse.parquet import pack, unpack

_NUMBERS = ("period", "series", "value", "cost")


@dataclass(frozen=True, eq=False)
class Extract:
    """One campaign's rows in long form, with its periods and series.

    In `rows`, `period` indexes `times`, `series` indexes `names`, `value` and `cost` are numbers, and `unreadable` is
    the text of a cell that is no number. `times` has every period up to the one that is due, with rows or without.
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
    affected: dict[str, str]  # by listed control, another campaign that treats it
    groups: dict[str, str]  # by series, where the campaign asks for them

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

    def to_parquet(self) -> bytes:
        meta = {field.name: getattr(self, field.name) for field in fields(self) if field.name != "rows"}
        meta["times"] = self.times.asi8.tolist()
        meta["zone"] = self.times.tz and str(self.times.tz)
        meta["end"] = self.end and self.end.isoformat()
        numbers = {name: self.rows[name].to_numpy() for name in _NUMBERS}
        return pack({**numbers, "unreadable": self.rows["unreadable"].array}, meta)

    @classmethod
    def from_parquet(cls, parquet: bytes) -> "Extract":
        table, meta = unpack(parquet)
        numbers = {name: table[name].to_numpy() for name in _NUMBERS}
        rows = pd.DataFrame({**numbers, "unreadable": table["unreadable"].to_pandas()}, copy=False)
        times, end = pd.DatetimeIndex(np.array(meta["times"], "M8[us]")), meta["end"] and pd.Timestamp(meta["end"])
        if zone := meta.pop("zone"):
            times, end = times.tz_localize("UTC").tz_convert(zone), end and end.tz_convert(zone)
        return cls(rows, **meta | {"times": times, "end": end})
