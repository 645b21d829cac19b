"""A source's periods, numbered from its first. Instants are on the source's clock and carry no zone."""

import datetime as dt
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from impact_ops.config.source import Source
from impact_ops.errors import InputError
from impact_ops.models.data.frequency import Frequency, infer_frequency, week_start

_NAMED = {
    "hourly": Frequency("second", 3600),
    "daily": Frequency("day"),
    "weekdays": Frequency("day", weekdays="1111100"),
    "weekly": Frequency("day", 7),
    "monthly": Frequency("month"),
    "quarterly": Frequency("month", 3),
}
_DAY = pd.Timedelta(days=1)


@dataclass(frozen=True)
class Calendar:
    """Converts between times and period numbers (positions). A period's label is the time that names it.

    Periods shorter than a day are labelled in the source's zone, the others by a plain date.
    """

    frequency: Frequency
    origin: pd.Timestamp
    zone: str
    _floors: dict[dt.datetime, int] = field(default_factory=dict, compare=False)  # campaigns share most of their dates

    @classmethod
    def of(cls, source: Source, earliest: pd.Timestamp, times: pd.DatetimeIndex) -> "Calendar":
        """Returns the source's calendar. Unless the frequency is set, it is inferred from the sample `times`."""
        times = times.dropna().unique().sort_values()
        inferred = infer_frequency(times) if len(times) > 1 else _NAMED["daily"]
        # Rows that are weeks already may be counted from New Year, or be cut in two by it.
        if source.frequency and not (source.frequency == "weekly" and not source.aggregate and inferred.days == 7):
            frequency = _NAMED[source.frequency]
            origin = _first_label(source, earliest.tz_localize(None))
        else:
            frequency, whole = inferred, times[~inferred.part_weeks(times, times)] if len(times) else times
            origin = (whole[0] if len(whole) else earliest).tz_localize(None)
        if frequency.unit != "second":
            day = np.busday_offset(np.datetime64(origin.date()), 0, roll="forward", weekmask=frequency.weekdays)
            return cls(frequency, pd.Timestamp(day).as_unit("us"), source.timezone)
        if frequency.step < 60:
            raise InputError(
                f"The times in {source.time!r} follow no regular step. Tell the source how to group its rows, as "
                "with frequency: daily and aggregate: sum."
            )
        return cls(frequency, _zoned(origin, source.timezone), source.timezone)

    @property
    def is_subdaily(self) -> bool:
        return self.frequency.unit == "second"

    @property
    def lookback(self) -> int:
        """The number of periods of history that a campaign gets unless it sets pre_start.

        More history pins down seasons and weights better, but is slower to fit and more likely to be out of date.
        """
        days = self.frequency.days or 1
        span = 56 if self.is_subdaily else 730 if days < 7 else 1092 if days < 28 else 3653 if days < 365 else 18263
        return round(span / days)

    @property
    def like_periods(self) -> list[int]:
        """The lags of the periods that a period should resemble: the same hour, weekday or time of year."""
        days = self.frequency.days or 1
        if days >= 7:
            return [1, 2, 3, 4, max(round(365.25 / days), 1)]
        weeks = [max(round(7 / days), 1) * count for count in (1, 2, 3, 4)]
        return [max(round(1 / days), 1), *weeks] if self.is_subdaily else weeks

    def positions(self, times: pd.DatetimeIndex) -> np.ndarray:
        return self.frequency.positions(times, self.origin)

    def label(self, position: int) -> pd.Timestamp:
        steps = position * self.frequency.step
        if self.is_subdaily:
            return self.origin + pd.Timedelta(seconds=steps)
        if retail := self.frequency.retail:
            first = retail.number(np.datetime64(self.origin.date()).astype(np.int64))
            return pd.Timestamp(int(retail.start(first + position)), unit="D").as_unit("us")
        if self.frequency.unit == "month":
            moved = self.origin + pd.DateOffset(months=steps)
            return moved + pd.offsets.MonthEnd(0) if self.frequency.month_end else moved
        if self.frequency.from_new_year:
            return pd.Timestamp(week_start(np.datetime64(self.origin.date()), position)).as_unit("us")
        day = np.busday_offset(np.datetime64(self.origin.date()), steps, weekmask=self.frequency.weekdays)
        return pd.Timestamp(day).as_unit("us")

    def labels(self, first: int, last: int) -> pd.DatetimeIndex:
        return self.frequency.labels(self.label(first), max(last - first + 1, 0)).as_unit("us")

    def floor(self, instant: dt.datetime) -> int:
        """Returns the last period whose label is not after `instant`."""
        time = self._comparable(instant)
        if time not in self._floors:
            position = int(self.positions(pd.DatetimeIndex([time]))[0])
            self._floors[time] = position - (self.label(position) > time)
        return self._floors[time]

    def ceiling(self, instant: dt.datetime) -> int:
        """Returns the first period whose label is not before `instant`."""
        position = self.floor(instant)
        return position + (self.label(position) < self._comparable(instant))

    def touched(self, first: dt.datetime, last: dt.datetime) -> tuple[int, int]:
        """Returns the first and the last period that any instant from `first` to `last` falls into."""
        if self.frequency.month_end:  # such a period is labelled by its last day
            return self.ceiling(first.replace(hour=0, minute=0, second=0)), self.ceiling(
                dt.datetime(*last.timetuple()[:3])
            )
        return self.complete(first) + 1, self.floor(last)

    def complete(self, instant: dt.datetime) -> int:
        """Returns the last period that is over at `instant`."""
        position = self.floor(instant)
        return position - (self.close(position) > self._comparable(instant))

    def close(self, position: int) -> pd.Timestamp:
        """Returns the first instant after a period."""
        one_day = self.frequency.unit == "day" and self.frequency.step == 1
        return self.label(position) + _DAY if one_day or self.frequency.month_end else self.label(position + 1)

    def _comparable(self, instant: dt.datetime) -> pd.Timestamp:
        time = pd.Timestamp(instant)
        if not self.is_subdaily:
            return time.tz_localize(None)
        return time if time.tzinfo else _zoned(time, self.zone)


def _zoned(time: pd.Timestamp, zone: str) -> pd.Timestamp:
    return time.tz_localize(zone, ambiguous=True, nonexistent="shift_forward").as_unit("us")


def _first_label(source: Source, earliest: pd.Timestamp) -> pd.Timestamp:
    if source.frequency == "hourly":
        return earliest.floor("h")
    if source.frequency in ("monthly", "quarterly"):
        return earliest.to_period("M" if source.frequency == "monthly" else "Q").start_time
    if source.frequency == "weekly" and source.aggregate:
        return earliest - earliest.day_of_week * _DAY
    return earliest
