"""Writes and reads one campaign's rows in the result tables. The caller holds the transaction."""

import datetime as dt
import math
from collections.abc import Iterable, Mapping
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
import sqlalchemy as sa

from impact_ops.models.findings import PARTIAL_TOTALS
from impact_ops.warehouse.bulk_loading import append_rows, can_copy
from impact_ops.warehouse.store import tables
from impact_ops.warehouse.store.bulk import insert_columns
from impact_ops.warehouse.times import Time, stored_time, time_text

if TYPE_CHECKING:
    import pandas as pd

    from impact_ops.models.inference.result import Estimate

Stored = Mapping[Any, Any]  # a row of impact_estimates

_INSERT_ATTEMPT = tables.runs.insert().returning(tables.runs.c.attempt_id)
_LAST_SIGNALS = (
    sa.select(tables.points.c.signal, sa.func.max(tables.points.c.time))
    .where(tables.points.c.campaign_id == sa.bindparam("campaign_id"))
    .group_by(tables.points.c.signal)
)
_DETAILS = (
    tables.points,
    tables.history,
    tables.controls,
    tables.exclusions,
    tables.units,
    tables.groups,
    tables.forecasts,
)


def read_campaign(connection: sa.Connection, campaign_id: str) -> dict[str, Any]:
    """Returns the campaign's row of impact_campaigns, or a blank one if it has never been tried."""
    row = _select(connection, tables.campaigns, campaign_id=campaign_id).first()
    untried = {"campaign_id": campaign_id, "alerted": {}, "awaits_screening": False}
    return dict(row) if row else dict.fromkeys(tables.campaigns.c.keys()) | untried


def write_campaign(connection: sa.Connection, row: Mapping[str, Any]) -> None:
    key = {"campaign_id": row["campaign_id"]}
    _delete(connection, tables.campaigns, **key)
    connection.execute(tables.campaigns.insert(), as_stored(tables.campaigns, row) | key)


def write_attempt(connection: sa.Connection, **values: Any) -> int:
    return connection.execute(_INSERT_ATTEMPT, values).scalar_one()


def read_estimate(connection: sa.Connection, campaign_id: str, as_of: dt.datetime) -> sa.RowMapping | None:
    return _select(connection, tables.estimates, campaign_id=campaign_id, as_of=as_of).first()


def write_estimate(
    connection: sa.Connection, campaign_id: str, as_of: dt.datetime, result: "Estimate", provenance: Mapping[str, Any]
) -> Stored:
    """Replaces the estimate and its evidence. Returns its row, as `read_estimate` would."""
    key = {"campaign_id": campaign_id, "as_of": as_of}
    row = (
        as_stored(tables.estimates, {**vars(result.summary), **provenance, "own_verdict": result.summary.verdict}) | key
    )
    _delete(connection, tables.estimates, tables.evidence, **key)
    connection.execute(tables.estimates.insert(), row)
    _insert(connection, tables.evidence, _numbered(map(vars, result.findings)), **key)
    return row


def write_verdict(connection: sa.Connection, stored: Stored, held_back: str | None) -> dict[str, Any]:
    """Returns the updated estimate: inconclusive if `held_back` gives a reason, else with its own verdict."""
    values = {"verdict": "inconclusive" if held_back else stored["own_verdict"], "held_back": held_back}
    if held_back != stored["held_back"]:
        key = {"campaign_id": stored["campaign_id"], "as_of": stored["as_of"]}
        connection.execute(tables.estimates.update().filter_by(**key).values(values))
    return {**stored, **values}


def write_details(connection: sa.Connection, campaign_id: str, result: "Estimate") -> None:
    """Replaces the campaign's rows in the tables that hold only the newest estimate."""
    # All are emptied, also for a method that fills only some, so that a change of method leaves no rows behind.
    _delete(connection, *_DETAILS, campaign_id=campaign_id)
    _insert_frame(connection, tables.points, result.points, "time", campaign_id)
    if can_copy(connection):
        _copy_history(connection, result.history, campaign_id)
    else:
        _insert_frame(connection, tables.history, result.history, "time", campaign_id)
    _insert_frame(connection, tables.controls, result.controls, "control", campaign_id)
    if len(result.exclusions):
        exclusions = [row | {"ordinal": index} for index, row in enumerate(result.exclusions.to_dict("records"), 1)]
        _insert(connection, tables.exclusions, exclusions, campaign_id=campaign_id)
    for table, name in ((tables.units, "units"), (tables.groups, "groups"), (tables.forecasts, "forecasts")):
        if len(frame := getattr(result, name)):
            _insert(connection, table, frame.reset_index().to_dict("records"), campaign_id=campaign_id)


def write_checks(
    connection: sa.Connection, campaign_id: str, as_of: dt.datetime, checks: Iterable[Mapping[str, Any]]
) -> None:
    _delete(connection, tables.checks, campaign_id=campaign_id, as_of=as_of)
    _insert(connection, tables.checks, _numbered(checks), campaign_id=campaign_id, as_of=as_of)


def last_signals(connection: sa.Connection, campaign_id: str) -> dict[int, dt.datetime]:
    """Returns, by direction (1 or -1), the last time at which the newest estimate crosses the boundary."""
    return {signal: time for signal, time in connection.execute(_LAST_SIGNALS, {"campaign_id": campaign_id}) if signal}


def warnings(connection: sa.Connection, campaign_id: str, as_of: dt.datetime) -> list[str]:
    """Returns an estimate's warnings: those of the model's evidence first, then those of the data checks."""
    key = {"campaign_id": campaign_id, "as_of": as_of}
    evidence = _select(connection, tables.evidence, **key).all()
    rows = [row for row in evidence if row["status"] == "warning"]
    rows += [row for row in evidence if row["check_name"] == PARTIAL_TOTALS]
    rows += _select(connection, tables.checks, **key, severity="warning", passed=False)
    return [row["message"] for row in rows]


def read_latest(connection: sa.Connection, schema: str | None) -> list[dict[str, Any]]:
    # A view's columns have no types in SQLite, so they take those of the tables that they come from.
    types = {column.name: column.type for table in (tables.estimates, tables.campaigns) for column in table.c}
    names = [column["name"] for column in sa.inspect(connection).get_columns("impact_latest", schema)]
    view = sa.table("impact_latest", *(sa.column(name, types.get(name)) for name in names), schema=schema)
    return [
        {name: time_text(value) if isinstance(value, dt.datetime) else value for name, value in row.items()}
        for row in connection.execute(sa.select(view).order_by(view.c.campaign_id)).mappings()
    ]


def as_stored(table: sa.Table, row: Mapping[str, Any]) -> dict[str, Any]:
    """Returns the row with exactly the table's columns, as values that any driver can bind."""
    return {name: _plain(row.get(name), is_time) for name, is_time in _columns(table)}


@cache
def _columns(table: sa.Table) -> list[tuple[str, bool]]:
    return [(column.name, isinstance(column.type, Time)) for column in table.c]


def _select(connection: sa.Connection, table: sa.Table, **key: Any) -> sa.MappingResult:
    return connection.execute(_by_key(table, *key)[0], key).mappings()


@cache
def _by_key(table: sa.Table, *names: str) -> tuple[sa.Select[Any], sa.Delete]:
    """Returns a SELECT and a DELETE by these columns. They are cached, since building one is slower than running it."""
    key = [table.c[name] == sa.bindparam(name) for name in names]
    return table.select().where(*key).order_by(*table.primary_key), table.delete().where(*key)


@cache
def _deletions(dialect: str, chosen: tuple[sa.Table, ...], *names: str) -> list[sa.Delete]:
    """Returns what deletes by these columns. PostgreSQL does it in one statement, which saves the round trips."""
    first, *others = (_by_key(table, *names)[1] for table in chosen)
    return [first.add_cte(*(one.cte() for one in others))] if dialect == "postgresql" else [first, *others]


def _insert(connection: sa.Connection, table: sa.Table, rows: Iterable[Mapping[str, Any]], **key: Any) -> None:
    stored = [as_stored(table, row) | key for row in rows]
    insert_columns(connection, table, {column.name: [row[column.name] for row in stored] for column in table.c})


def _insert_frame(
    connection: sa.Connection, table: sa.Table, frame: "pd.DataFrame", index: str, campaign_id: str
) -> None:
    """Inserts the campaign's rows as `_insert` does, but column by column, which is several times faster."""
    is_time = isinstance(table.c[index].type, Time)
    labels = frame.index.to_pydatetime() if is_time else frame.index
    columns = {"campaign_id": [campaign_id] * len(frame), index: [_plain(label, is_time) for label in labels]}
    for name, values in _numbers(table, frame):
        kind = int if isinstance(table.c[name].type, sa.Integer) else float
        columns[name] = [kind(value) if math.isfinite(value) else None for value in values.tolist()]
    insert_columns(connection, table, columns)


def _copy_history(connection: sa.Connection, frame: "pd.DataFrame", campaign_id: str) -> None:
    """Inserts what `_insert_frame` would, with no Python object for each cell. The history is most of the rows."""
    # NumPy's times are in UTC where the index has a zone.
    columns = {"campaign_id": pa.repeat(campaign_id, len(frame)), "time": frame.index.values.astype("M8[s]")}
    columns |= {name: pa.array(values, mask=~np.isfinite(values)) for name, values in _numbers(tables.history, frame)}
    parts = filter(None, (connection.schema_for_object(tables.history), tables.history.name))
    append_rows(
        connection, ".".join(map(connection.dialect.identifier_preparer.quote, parts)), pa.record_batch(columns)
    )


def _numbers(table: sa.Table, frame: "pd.DataFrame") -> list[tuple[str, np.ndarray]]:
    """Returns the frame's columns that the table has. One array of them all is much faster than a Series for each."""
    columns = zip(frame.columns.tolist(), frame.to_numpy(float).T, strict=True)
    return [(name, values) for name, values in columns if name in table.c]


def _delete(connection: sa.Connection, *chosen: sa.Table, **key: Any) -> None:
    for statement in _deletions(connection.dialect.name, chosen, *key):
        connection.execute(statement, key)


def _plain(value: Any, is_time: bool) -> Any:
    """Returns the value in a form that any driver can bind: no NumPy scalar, no NaN and no infinity."""
    if is_time:
        return None if value is None else stored_time(value)
    if isinstance(value, str):
        return value.replace("\0", "\\0")  # PostgreSQL has no text with a NUL
    value = value.item() if hasattr(value, "item") else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _numbered(findings: Iterable[Mapping[str, Any]]) -> list[dict[str, Any]]:
    # CHECK is a reserved word, and no dashboard should have to quote a column.
    return [{**found, "check_name": found["check"], "ordinal": index} for index, found in enumerate(findings, 1)]
