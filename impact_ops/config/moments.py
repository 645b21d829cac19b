"""A moment is a date, which stands for its whole day, or a time on the source's clock."""

import datetime as dt
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator

from impact_ops.config.dates import one_date
from impact_ops.errors import InputError


def parse_moment(given: Any) -> dt.date:
    """Returns the date or the time that `given` names."""
    if isinstance(given, str):
        given = one_date(given)
    if isinstance(given, dt.date) and not 1700 < given.year < 2200:
        raise InputError(f"{str(given)!r} is not a date of our time. Correct its year.")
    if not isinstance(given, dt.date):
        raise InputError(f"{str(given)!r} is not a date. Write it as 2026-03-02, or 2026-03-02 14:00.")
    if isinstance(given, dt.datetime) and given.tzinfo:
        raise InputError(f"{given} has a UTC offset. Leave it out: times are in the source's timezone.")
    return given


def first_instant(moment: dt.date) -> dt.datetime:
    return moment if isinstance(moment, dt.datetime) else dt.datetime.combine(moment, dt.time.min)


def last_instant(moment: dt.date) -> dt.datetime:
    return moment if isinstance(moment, dt.datetime) else dt.datetime.combine(moment, dt.time.max)


Moment = Annotated[dt.date, PlainValidator(parse_moment), PlainSerializer(lambda moment: moment.isoformat())]
