"""Writes and reads campaigns' rows in the result tables. The caller holds the transaction."""

import datetime as dt
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
import sqlalchemy as sa

from impact_ops.models.findings import PARTIAL_TOTALS
from impact_ops.warehouse.bulk_loading import append_rows
from impact_ops.warehouse.store import tables
from impact_ops.warehouse.store.bulk import insert_rows
from impact_ops.warehouse.times import Time, stored_time, time_text

if TYPE_CHECKING:
    import pandas as pd

    from impact_ops.models.inference.result import Estimate

Stored = Mapping[Any, Any]  # a row of impact_estimates

_INSERT_ATTEMPT = tables.runs.insert().returning(tables.runs.c.attempt_id)
_CAMPAIGNS = tables.campaigns.select().where(tables.campaigns.c.campaign_id.in_(sa.bindparam("campaigns")))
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


@dataclass
class PendingRows:
    """Several campaigns' new rows, gathered so that each table takes them all at once."""

    estimates: list[tuple[Stored, "Estimate"]] = field(default_factory=list)
    details: dict[str, "Estimate"] = field(default_factory=dict)  # by campaign
    checks: list[tuple[str, dt.datetime, Sequence[Mapping[str, Any]]]] = field(default_factory=list)

    def write(self, connection: sa.Connection) -> None:
        if self.estimates:
            _write_estimates(connection, self.estimates)
        if self.details:
            write_details(connection, self.details)
        if self.checks:
            keyed = [({"campaign_id": name, "as_of": as_of}, checks) for name, as_of, checks in self.checks]
            _delete(connection, [key for key, _ in keyed], tables.checks)
            _insert(connection, tables.checks, [row | key for key, checks in keyed for row in _numbered(checks)])


def read_campaign(connection: sa.Connection, campaign_id: str) -> dict[str, Any]:
    return read_campaigns(connection, [campaign_id])[campaign_id]


def read_campaigns(connection: sa.Connection, campaigns: Sequence[str]) -> dict[str, dict[str, Any]]:
    """Returns by id each campaign's row of impact_campaigns, or a blank one if it has never been tried."""
    found = {
        row["campaign_id"]: dict(row) for row in connection.execute(_CAMPAIGNS, {"campaigns": campaigns}).mappings()
    }
    blank = dict.fromkeys(tables.campaigns.c.keys()) | {"awaits_screening": False}
    return {name: found.get(name) or blank | {"campaign_id": name, "alerted": {}} for name in campaigns}


def write_campaigns(connection: sa.Connection, rows: Sequence[Mapping[str, Any]]) -> None:
    if rows:
        _delete(connection, [{"campaign_id": row["campaign_id"]} for row in rows], tables.campaigns)
        connection.execute(tables.campaigns.insert(), [as_stored(tables.campaigns, row) for row in rows])


def write_attempt(connection: sa.Connection, **values: Any) -> int:
    return connection.execute(_INSERT_ATTEMPT, values).scalar_one()


def read_estimate(connection: sa.Connection, campaign_id: str, as_of: dt.datetime) -> sa.RowMapping | None:
    return _select(connection, tables.estimates, campaign_id=campaign_id, as_of=as_of).first()


def estimate_row(campaign_id: str, as_of: dt.datetime, result: "Estimate", provenance: Mapping[str, Any]) -> Stored:
    """Returns the estimate as `read_estimate` will, once it is written."""
    key = {"campaign_id": campaign_id, "as_of": as_of}
    return as_stored(
        tables.estimates, {**vars(result.summary), **provenance, **key, "own_verdict": result.summary.verdict}
    )


def write_verdict(connection: sa.Connection, stored: Stored, held_back: str | None) -> dict[str, Any]:
    """Returns the updated estimate: inconclusive if `held_back` gives a reason, else with its own verdict."""
    values = {"verdict": "inconclusive" if held_back else stored["own_verdict"], "held_back": held_back}
    if held_back != stored["held_back"]:
        key = {"campaign_id": stored["campaign_id"], "as_of": stored["as_of"]}
        connection.execute(tables.estimates.update().filter_by(**key).values(values))
    return {**stored, **values}


def write_details(connection: sa.Connection, by_campaign: Mapping[str, "Estimate"]) -> None:
    """Replaces the campaigns' rows in the tables that hold only the newest estimate."""
    # All are emptied, also for a method that fills only some, so that a change of method leaves no rows behind.
    _delete(connection, [{"campaign_id": name} for name in by_campaign], *_DETAILS)
    for table, part in ((tables.points, "points"), (tables.history, "history"), (tables.controls, "controls")):
        _append_frames(connection, table, {name: getattr(result, part) for name, result in by_campaign.items()})
    for campaign_id, result in by_campaign.items():
        key = {"campaign_id": campaign_id}
        if len(result.exclusions):
            listed = enumerate(result.exclusions.to_dict("records"), 1)
            _insert(connection, tables.exclusions, [row | key | {"ordinal": index} for index, row in listed])
        for table, part in ((tables.units, "units"), (tables.groups, "groups"), (tables.forecasts, "forecasts")):
            if len(frame := getattr(result, part)):
                _insert(connection, table, [row | key for row in frame.reset_index().to_dict("records")])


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


def _write_estimates(connection: sa.Connection, estimates: Sequence[tuple[Stored, "Estimate"]]) -> None:
    keyed = [({name: row[name] for name in ("campaign_id", "as_of")}, result) for row, result in estimates]
    _delete(connection, [key for key, _ in keyed], tables.estimates, tables.evidence)
    connection.execute(tables.estimates.insert(), [row for row, _ in estimates])
    evidence = [row | key for key, result in keyed for row in _numbered(map(vars, result.findings))]
    _insert(connection, tables.evidence, evidence)


def _insert(connection: sa.Connection, table: sa.Table, rows: Iterable[Mapping[str, Any]]) -> None:
    insert_rows(connection, table, [as_stored(table, row) for row in rows])


def _append_frames(connection: sa.Connection, table: sa.Table, by_campaign: Mapping[str, "pd.DataFrame"]) -> None:
    """Inserts frames of numbers as `_insert` would, with no Python object for each cell. They are most of the rows.

    Each frame's index is the second column of the table's key.
    """
    if not (frames := {name: frame for name, frame in by_campaign.items() if len(frame)}):
        return
    _, index = table.primary_key
    columns = {"campaign_id": pa.concat_arrays([pa.repeat(name, len(frame)) for name, frame in frames.items()])}
    if isinstance(index.type, Time):  # NumPy's times are in UTC where the index has a zone.
        columns[index.name] = np.concatenate([frame.index.values.astype("M8[s]") for frame in frames.values()])
    else:
        columns[index.name] = [_plain(label, False) for frame in frames.values() for label in frame.index.tolist()]
    # One array of all the columns is much faster than a Series for each.
    numbers = [dict(zip(frame.columns.tolist(), frame.to_numpy(float).T, strict=True)) for frame in frames.values()]
    for column in table.c:
        if not column.primary_key:
            values = np.concatenate([own[column.name] for own in numbers])
            cells = pa.array(values, mask=~np.isfinite(values))
            columns[column.name] = cells.cast(pa.int64()) if isinstance(column.type, sa.Integer) else cells
    parts = filter(None, (connection.schema_for_object(table), table.name))
    append_rows(
        connection, ".".join(map(connection.dialect.identifier_preparer.quote, parts)), pa.record_batch(columns)
    )


def _delete(connection: sa.Connection, keys: Sequence[Mapping[str, Any]], *chosen: sa.Table) -> None:
    """Deletes the rows that have any of the keys, which all name the same columns."""
    for statement in _deletions(connection.dialect.name, chosen, *keys[0]):
        connection.execute(statement, keys)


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
