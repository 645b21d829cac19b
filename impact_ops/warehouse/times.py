"""How the result tables hold times: days as the source's dates, anything finer in UTC."""

import datetime as dt
from typing import Any

import sqlalchemy as sa


class Time(sa.TypeDecorator[dt.datetime]):
    """A timestamp. SQLite gets ISO text, and a bare date for midnight, so that `as_of = '2026-03-02'` matches."""

    impl = sa.DateTime
    cache_ok = True

    def load_dialect_impl(self, dialect: sa.Dialect) -> sa.types.TypeEngine[Any]:
        return dialect.type_descriptor(sa.Text() if dialect.name == "sqlite" else sa.DateTime())

    def process_bind_param(self, value: dt.datetime | None, dialect: sa.Dialect) -> Any:
        return time_text(value) if value is not None and dialect.name == "sqlite" else value

    def process_result_value(self, value: Any, dialect: sa.Dialect) -> dt.datetime | None:
        return dt.datetime.fromisoformat(value) if isinstance(value, str) else value


def utc_now() -> dt.datetime:
    return stored_time(dt.datetime.now(dt.UTC))


def stored_time(time: dt.datetime) -> dt.datetime:
    """Returns the time to the second and without a zone, in UTC if it had one.

    UTC keeps apart the two hours that share a name when the clocks go back.
    """
    time = time.astimezone(dt.UTC) if time.tzinfo else time
    return dt.datetime(time.year, time.month, time.day, time.hour, time.minute, time.second)


def time_text(time: dt.datetime) -> str:
    return time.isoformat(" ", "seconds").removesuffix(" 00:00:00")
