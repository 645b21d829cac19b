"""A source's dates where they are stored as text or numbers that do not sort as time does, such as 31/01/2026."""

import datetime as dt
from typing import Any

import sqlalchemy as sa

from impact_ops.config.dates import DateColumn
from impact_ops.config.source import Source
from impact_ops.errors import InputError
from impact_ops.files.terse_times import numbered_times
from impact_ops.warehouse.sources.conversion import parse_time
from impact_ops.warehouse.sources.relations import Relation

MAX_TIMES = 20_000  # each one that is needed becomes a parameter of the query


def iso_times(connection: sa.Connection, relation: Relation, source: Source, first: Any, place: str) -> dict[Any, str]:
    """Returns each distinct time cell's ISO text, or {} if the database can compare the cells itself.

    `first` is the column's minimum. One 3/4/2026 among ISO dates is enough to need this: compared as text, its row
    would silently fall out of every range.
    """
    column = relation.column(source.time)
    if first is None or isinstance(first, dt.date):
        return {}
    if parse_time(first):
        is_odd = column.not_like("____-__-__%") | column.like("____-__-_ %")
        if connection.scalar(relation.select(column).where(is_odd).limit(1)) is None:
            return {}
    query = relation.select(column).where(column.is_not(None)).distinct().limit(MAX_TIMES + 1)
    cells = sorted((cell for cell in connection.scalars(query) if str(cell).strip()), key=str)
    problem = f"{place}.time: {source.time!r} holds"
    remedy = "Store dates, timestamps or text such as 2026-03-02, or convert the column in the source's sql."
    if len(cells) >= MAX_TIMES:
        raise InputError(f"{problem} {MAX_TIMES:,} times or more, and not all are in ISO form. {remedy}")
    if not (times := numbered_times(source.time, cells)):
        dates = DateColumn.of(map(str, cells), source.date_order, periods=True)
        if dates.unread:
            how = f" in the order {dates.orders[0]}" if dates.found[dates.unread[0]] else ""
            raise InputError(f"{problem} {dates.unread[0][:40]!r}, which is no date{how}. {remedy}")
        if text := dates.unsettled:
            raise InputError(
                f"{problem} {text!r}, which could be {dates.choices(text)}, and no other date tells. "
                "Say which with the source's date_order."
            )
        times = dict(zip(cells, map(dates.times.__getitem__, map(str, cells)), strict=True))
    return {cell: time.isoformat(" ") for cell, time in times.items()}
