"""The dates of a test that follows a history."""

import datetime as dt
from dataclasses import dataclass

import pandas as pd

from impact_ops.errors import InputError
from impact_ops.models.data.frequency import label
from impact_ops.models.data.study import Study

_DAY = pd.Timedelta(days=1)


@dataclass(frozen=True)
class Schedule:
    """Each is a date, or a time where periods are shorter than a day."""

    start: dt.date
    end: dt.date
    judged_until: dt.date  # the end of the cooldown


def schedule(study: Study, start: dt.datetime | None, duration: int, cooldown: int = 0) -> Schedule:
    """Returns the dates of whole periods, from the first that follows the history and begins at `start` or later."""
    times, frequency = study.times, study.frequency
    if not isinstance(times, pd.DatetimeIndex):
        raise InputError("The periods are numbered, so a test has no dates. Give the data a column of dates.")
    last = times[-1].tz_localize(None)
    if start is not None and start <= last:
        raise InputError(f"The start, {label(pd.Timestamp(start))}, lies within the history. Add --as-of before it.")
    waiting = int((pd.Timestamp(start or last) - last) / _DAY / (frequency.days or 1)) + 3
    labels = frequency.labels(times[0], len(times) + waiting + duration + cooldown + 2)[len(times) - 1 :]
    labels = pd.DatetimeIndex(labels).tz_localize(None)
    # Such a period is named by its last day, and begins after the one before it.
    begins = labels[:-1] + _DAY if frequency.month_end else labels[1:]
    first = int(begins.searchsorted(start)) if start else 0
    lasts = first + duration - 1, first + duration + cooldown - 1
    if frequency.unit == "second":
        return Schedule(*(begins[at].to_pydatetime() for at in (first, *lasts)))
    is_daily = frequency.unit == "day" and frequency.step == 1
    return Schedule(begins[first].date(), *((begins[at] if is_daily else begins[at + 1] - _DAY).date() for at in lasts))
