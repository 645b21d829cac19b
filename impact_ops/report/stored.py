"""Reads each campaign's report data from the result tables."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np
import sqlalchemy as sa

from impact_ops.config import Project
from impact_ops.errors import InputError, listing, suggestion
from impact_ops.models.findings import Finding
from impact_ops.report.figures import Row
from impact_ops.report.report_data import Columns, ReportData, history_shown
from impact_ops.warehouse.store import results, tables
from impact_ops.warehouse.store.database import Store

_MOST_NAMES = 4  # More names say more exactly what was treated, in a longer sentence.
_ESTIMATE_COLUMNS = [
    tables.estimates.c.as_of.label("time"),
    sa.case({"lift": 1, "drop": -1}, value=tables.estimates.c.verdict, else_=0).label("signal"),
    *(column for column in tables.estimates.c if "_effect" in column.name and isinstance(column.type, sa.Double)),
]


def read_report_data(store: Store, wanted: Sequence[str] | None = None) -> Iterator[ReportData]:
    """Yields each campaign's data in turn, to save memory. All come from one state of the database."""
    with store.reading() as connection:
        latest = {row["campaign_id"]: row for row in results.read_latest(connection, store.schema)}
        if not latest:
            raise InputError("There are no results yet. `impact-ops run` makes them.")
        for name in wanted or ():
            if name not in latest:
                raise InputError(f"There are no results for {name!r}. {suggestion(name, latest)}")
        stale = set(
            connection.scalars(sa.select(sa.table("impact_stale", sa.column("campaign_id"), schema=store.schema)))
        )
        for name in dict.fromkeys(wanted or latest):
            row = latest[name]
            yield (
                _read(connection, store.project, row, name in stale)
                if row["verdict"]
                else ReportData(row, name in stale)
            )


def _read(connection: sa.Connection, project: Project, latest: Row, is_stale: bool) -> ReportData:
    key = {"campaign_id": latest["campaign_id"], "as_of": np.datetime64(latest["as_of"], "s").item()}

    def rows(table: sa.Table) -> list[Row]:
        return [row._asdict() for row in connection.execute(_of_newest(table), key)]

    is_panel = latest["method"] == "transfer"
    points = _columns(connection.execute(_newest_first(tables.points), key))
    earlier = _newest_first(tables.history).limit(history_shown(len(points["time"])))
    return ReportData(
        latest,
        is_stale,
        subject=_subject(project, rows(tables.estimates)[0]["settings"]),
        history=_columns(connection.execute(earlier, key)),
        points=points,
        mornings=_columns(connection.execute(_estimates_by_as_of(), key)),
        controls=rows(tables.controls),
        groups=rows(tables.groups) if is_panel else (),
        units=rows(tables.units) if is_panel else (),
        forecast=_columns(connection.execute(_newest_first(tables.forecasts), key)) if is_panel else {},
        findings=[Finding(row["check_name"], row["status"], row["message"]) for row in rows(tables.evidence)],
        data_checks=[
            Finding(row["check_name"], "passed" if row["passed"] else "warning", row["message"])
            for row in rows(tables.checks)
        ],
    )


def _subject(project: Project, settings: Row) -> str:
    """Returns what was measured, such as "sales in boston"."""
    source, treated = project.sources.get(settings["source"]), settings.get("treated")
    metric = source.value if source and source.value else settings["source"]
    if not isinstance(treated, list):
        return f"{metric} in the treated markets"
    if 1 < len(treated) <= _MOST_NAMES:
        return f"{metric} in {listing(treated[:-1])} and {treated[-1]}"
    return f"{metric} in {listing(treated, _MOST_NAMES - 1)}"


def _columns(newest_first: sa.Result[Any]) -> Columns:
    names, rows = list(newest_first.keys()), newest_first.all()[::-1]
    values = zip(*rows, strict=True) if rows else [()] * len(names)
    return {
        name: np.array(cells, "M8[s]" if name == "time" else float) for name, cells in zip(names, values, strict=True)
    }


@cache
def _of_newest(table: sa.Table) -> sa.Select[Any]:
    key = [table.c[name] == sa.bindparam(name) for name in ("campaign_id", "as_of") if name in table.c]
    return table.select().where(*key).order_by(*table.primary_key)


@cache
def _newest_first(table: sa.Table) -> sa.Select[Any]:
    figures = [column for column in table.c if column.name != "campaign_id"]
    return sa.select(*figures).where(table.c.campaign_id == sa.bindparam("campaign_id")).order_by(table.c.time.desc())


@cache
def _estimates_by_as_of() -> sa.Select[Any]:
    # There are later estimates if the campaign's end was moved up.
    estimates = tables.estimates.c
    so_far = estimates.campaign_id == sa.bindparam("campaign_id"), estimates.as_of <= sa.bindparam("as_of")
    return sa.select(*_ESTIMATE_COLUMNS).where(*so_far).order_by(estimates.as_of.desc())
