"""Recognises how often a series is measured, and lays out its periods without gaps."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from impact_ops.errors import InputError
from impact_ops.models.data.retail_calendar import RetailCalendar

MAX_PERIODS = 200_000
_EVERY_DAY = "1111111"
_DAYS_PER_YEAR = 365.25


@dataclass(frozen=True)
class Frequency:
    """A period of `step` units. Seconds are elapsed time; days and months follow the wall clock."""

    unit: Literal["row", "second", "day", "month"]
    step: int = 1
    weekdays: str = _EVERY_DAY  # Monday first: the days that a daily series has
    month_end: bool = False
    from_new_year: bool = False  # weeks are counted from 1 January, 52 to a year
    retail: RetailCalendar | None = None  # the periods are whole weeks; `unit` and `step` say what they stand for

    @property
    def days(self) -> float | None:
        """The mean length of a period; None for an integer index."""
        if self.unit == "row":
            return None
        lengths = {"second": 1 / 86_400, "day": 7 / self.weekdays.count("1"), "month": _DAYS_PER_YEAR / 12}
        return self.step * lengths[self.unit]

    @property
    def season(self) -> int:
        """The periods in the shortest cycle: the hours of a day, the days of a week or the months of a year."""
        cycle = {"row": 1, "second": 86_400, "day": self.weekdays.count("1"), "month": 12}[self.unit]
        return 1 if cycle % self.step else cycle // self.step

    def lengths(self, times: pd.Index) -> np.ndarray:
        """Returns the length of each of these consecutive periods over the mean length. Days and weeks are all 1."""
        if self.retail:
            numbers = self.retail.number(_days(times))
            return (self.retail.start(numbers + 1) - self.retail.start(numbers)) / (self.days or 1)
        if self.unit != "month":
            return np.ones(len(times))
        months = wall_clock(times).astype("M8[M]") - (self.step - 1) * self.month_end
        return ((months + self.step).astype("M8[D]") - months.astype("M8[D]")).astype(float) / (self.days or 1)

    def part_weeks(self, times: pd.DatetimeIndex, usual: pd.DatetimeIndex) -> np.ndarray:
        """Returns which times name the part of a week that New Year cut off. Most of `usual` are labels of weeks."""
        if self.from_new_year:
            return np.asarray(times.day_of_year > 364)
        is_weekly = self.unit == "day" and self.step == 7
        weekday = np.bincount(usual.day_of_week).argmax()
        return np.asarray(is_weekly & (times.day_of_year == 1) & (times.day_of_week != weekday))

    def positions(self, times: pd.Index, origin: pd.Timestamp | int) -> np.ndarray:
        """Returns how many whole periods each time lies after `origin`, which is a period's label."""
        if self.unit == "row":
            return (np.asarray(times, dtype=np.int64) - origin) // self.step
        if self.unit == "second":
            return np.asarray((times - origin) // pd.Timedelta(seconds=self.step))
        if self.retail:
            return self.retail.number(_days(times)) - self.retail.number(_days(pd.DatetimeIndex([origin])))
        dates, first = wall_clock(times).astype("M8[D]"), wall_clock(pd.DatetimeIndex([origin])).astype("M8[D]")
        if self.from_new_year:
            return _week_number(dates) - _week_number(first)
        if self.unit == "month":
            return (dates.astype("M8[M]") - first.astype("M8[M]")).astype(np.int64) // self.step
        dates = np.busday_offset(dates, 0, roll="backward", weekmask=self.weekdays)
        return np.busday_count(first, dates, weekmask=self.weekdays) // self.step

    def labels(self, origin: pd.Timestamp | int, count: int) -> pd.Index:
        """Returns the times of `count` consecutive periods, the first of which is `origin`."""
        if count > MAX_PERIODS:
            raise InputError(
                f"The series would have {count:,} periods from {label(origin)} on; the limit is {MAX_PERIODS:,}. "
                "Look for a stray date, shorten the history, or aggregate to longer periods."
            )
        steps = np.arange(count) * self.step
        if not isinstance(origin, pd.Timestamp):
            return pd.Index(origin + steps)
        if self.unit == "second":
            return (origin + pd.to_timedelta(steps, unit="s")).as_unit(origin.unit)
        local = origin.tz_localize(None).to_datetime64()
        day = local.astype("M8[D]")
        if self.retail:
            dates = self.retail.start(self.retail.number(day.astype(np.int64)) + np.arange(count)).astype("M8[D]")
        elif self.unit == "month":
            months = day.astype("M8[M]") + steps
            ends = (months + 1).astype("M8[D]") - 1
            dates = ends if self.month_end else np.minimum(months.astype("M8[D]") + origin.day - 1, ends)
        elif self.from_new_year:
            dates = week_start(day, steps // 7)
        else:
            dates = np.busday_offset(day, steps, weekmask=self.weekdays)
        naive = pd.DatetimeIndex(dates + (local - day))
        return naive.tz_localize(origin.tz, ambiguous=np.ones(count, bool), nonexistent="shift_forward")


def infer_frequency(times: pd.Index) -> Frequency:
    """Returns the coarsest frequency on which all the times lie. They are sorted, unique and at least two."""
    if not isinstance(times, pd.DatetimeIndex):
        return Frequency("row", _common_step(np.asarray(times, dtype=np.int64)))
    dates = wall_clock(times).astype("M8[D]")
    day_steps = np.diff(dates).astype(np.int64)
    if day_steps.min() == 0:
        elapsed = np.asarray((times - times[0]) // pd.Timedelta(seconds=1))
        return Frequency("second", _common_step(elapsed))
    if retail := RetailCalendar.of(dates.astype(np.int64)):
        count = retail.periods_per_year
        return Frequency("day", 28, retail=retail) if count == 13 else Frequency("month", 12 // count, retail=retail)
    months = dates.astype("M8[M]").astype(np.int64)
    day_step = _common_step(dates.astype(np.int64))
    if day_steps.min() >= 25 and np.diff(months).min() > 0 and (day_step < 7 or len(times) < 4):
        return Frequency("month", _common_step(months), month_end=bool(times.is_month_end.all()))
    if day_step != 7 and len(times) > 4 and np.median(day_steps) == 7:
        if not (times.day_of_year % 7 != 1).any():
            return Frequency("day", 7, from_new_year=True)
        if _common_step(dates[times.day_of_year != 1].astype(np.int64)) == 7:
            return Frequency("day", 7)
    # Three weeks without one Sunday are a calendar; fewer may be chance.
    if day_step == 1 and day_steps.sum() >= 18:
        return Frequency("day", weekdays="".join(np.where(np.bincount(times.day_of_week, minlength=7), "1", "0")))
    return Frequency("day", day_step)


def week_start(day: np.datetime64, weeks: Any) -> Any:
    """Returns the first day of the week that lies `weeks` after `day`'s, where weeks are counted from 1 January."""
    years, weeks = np.divmod(_week_number(day) + weeks, 52)
    return years.astype("M8[Y]").astype("M8[D]") + 7 * weeks


def _week_number(dates: Any) -> Any:
    years = dates.astype("M8[Y]")
    return 52 * years.astype(np.int64) + np.minimum((dates - years.astype("M8[D]")).astype(np.int64) // 7, 51)


def wall_clock(times: pd.Index) -> np.ndarray:
    """Returns the times as a local clock shows them."""
    if isinstance(times, pd.DatetimeIndex) and times.tz is None:
        return times.to_numpy()
    return pd.DatetimeIndex(times).tz_localize(None).to_numpy()


def _days(times: pd.Index) -> np.ndarray:
    return wall_clock(times).astype("M8[D]").astype(np.int64)


def label(time: object) -> str:
    """Returns a time as messages write it."""
    if isinstance(time, pd.Timestamp):
        return time.strftime("%Y-%m-%d" if time == time.normalize() else "%Y-%m-%d %H:%M")
    return str(time)


def _common_step(numbers: np.ndarray) -> int:
    return max(int(np.gcd.reduce(np.diff(numbers))), 1)
