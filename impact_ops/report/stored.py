"""Reads each campaign's report data from the result tables."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from functools import cache
from typing import Any

import numpy as np
import sqlalchemy as sa

from impact_ops.alerts.interpretation import Interpretation
from impact_ops.config import Project
from impact_ops.errors import InputError, listing, suggestion
from impact_ops.models.findings import Finding
from impact_ops.pipeline.learnings import experiments_by_channel
from impact_ops.report.figures import Row
from impact_ops.report.report_data import Columns, Learning, ReportData, history_shown
from impact_ops.warehouse.store import results, tables
from impact_ops.warehouse.store.database import Store

_MOST_NAMES = 4  # More names say more exactly what was treated, in a longer sentence.
_ESTIMATE_COLUMNS = [
    tables.estimates.c.as_of.label("time"),
    sa.case({"lift": 1, "drop": -1}, value=tables.estimates.c.verdict, else_=0).label("signal"),
    *(column for column in tables.estimates.c if "_effect" in column.name and isinstance(column.type, sa.Double)),
]


def read_report_data(store: Store, wanted: Sequence[str] | None = None) -> Iterator[ReportData]:
    """Yields each campaign's data in turn, to save memory. All come from one state of the database.

    A wanted name brings its cells and its guardrails with it.
    """
    with store.reading() as connection:
        latest = {row["campaign_id"]: row for row in results.read_latest(connection, store.schema)}
        if not latest:
            raise InputError("There are no results yet. `impact-ops run` makes them.")
        parts: dict[str, list[Row]] = defaultdict(list)
        for row in latest.values():
            for whole in {row["campaign_id"], row["experiment_id"], row["guardrail_of"]} - {None}:
                parts[whole].append(row)
        for name in wanted or ():
            if name not in parts:
                raise InputError(f"There are no results for {name!r}. {suggestion(name, parts)}")
        stale = set(
            connection.scalars(sa.select(sa.table("impact_stale", sa.column("campaign_id"), schema=store.schema)))
        )
        by_unit = (tables.units, tables.groups, tables.forecasts)
        with_units = set(connection.scalars(sa.union(*(sa.select(table.c.campaign_id) for table in by_unit))))
        series = tables.treatments.c.series
        with_commas = connection.scalars(sa.select(series).where(series.contains(", ")).distinct()).all()
        for name in dict.fromkeys(row["campaign_id"] for one in wanted for row in parts[one]) if wanted else latest:
            row = {**latest[name], "treated_series": with_commas}
            if not row["verdict"]:
                yield ReportData(row, name in stale)
                continue
            # A part that was taken out of a campaign that goes on is no part of it any more.
            related = [
                one
                for one in parts[row["experiment_id"] or name]
                if one["state"] != "removed" or row["state"] == "removed"
            ]
            is_cell = row["cell"] and not row["guardrail_of"]
            yield replace(
                _read(connection, store.project, row, has_units=name in with_units),
                is_stale=name in stale,
                guardrails=[one for one in related if one["guardrail_of"] == name],
                cells=[one for one in related if is_cell and one["cell"] and not one["guardrail_of"]],
            )


def read_learnings(store: Store) -> list[Learning]:
    with store.reading() as connection:
        experiments = experiments_by_channel(connection)
        rows = connection.execute(tables.learnings.select().order_by(*tables.learnings.primary_key)).mappings().all()
    described = {"unit", "currency", "margin", "better"}
    sources = {name: source.model_dump(include=described) for name, source in store.project.sources.items()}
    return [
        Learning(dict(row), [asdict(one) for one in behind], sources.get(row["source"], {}))
        for row in rows
        if (behind := experiments.get((row["channel"], row["source"])))
    ]


def _read(connection: sa.Connection, project: Project, latest: Row, has_units: bool) -> ReportData:
    key = {"campaign_id": latest["campaign_id"], "as_of": np.datetime64(latest["as_of"], "s").item()}

    def rows(table: sa.Table) -> list[Row]:
        return [row._asdict() for row in connection.execute(_of_newest(table), key)]

    points = _columns(connection.execute(_newest_first(tables.points), key))
    earlier = _newest_first(tables.history).limit(history_shown(len(points["time"])))
    latest = {**latest, "settings": rows(tables.estimates)[0]["settings"]}
    pair = {"experiment_id": latest["experiment_id"], "as_of": key["as_of"], "cell": latest["cell"]}
    contrasts = tables.contrasts.select().filter_by(**pair).order_by(tables.contrasts.c.versus)
    is_cell = latest["cell"] and not latest["guardrail_of"]
    return ReportData(
        latest,
        subject=_subject(project, latest),
        history=_columns(connection.execute(earlier, key)),
        points=points,
        mornings=_columns(connection.execute(_estimates_by_as_of(), key | {"first": points["time"][0].item()})),
        controls=rows(tables.controls),
        groups=rows(tables.groups) if has_units else (),
        units=rows(tables.units) if has_units else (),
        forecast=_columns(connection.execute(_newest_first(tables.forecasts), key)) if has_units else {},
        findings=[Finding(row["check_name"], row["status"], row["message"]) for row in rows(tables.evidence)],
        data_checks=[
            Finding(row["check_name"], "passed" if row["passed"] else "warning", row["message"])
            for row in rows(tables.checks)
        ],
        exclusions=[
            {**row, **{side: np.datetime64(row[side], "s") for side in ("starts_at", "ends_at")}}
            for row in rows(tables.exclusions)
        ],
        contrasts=[row._asdict() for row in connection.execute(contrasts)] if is_cell else (),
    )


def _subject(project: Project, latest: Row) -> str:
    """Returns what was measured, such as "sales in boston"."""
    settings = latest["settings"]
    source = project.sources.get(settings["source"])
    metric = source.value if source and source.value else settings["source"]
    if source and source.denominator:
        metric = f"the ratio of {metric} to {source.denominator}"
    treated = Interpretation(latest).treated or settings.get("treated")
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
    # There are later estimates if the campaign's end was moved up, and earlier ones if its id was used before.
    estimates = tables.estimates.c
    so_far = (
        estimates.campaign_id == sa.bindparam("campaign_id"),
        estimates.as_of.between(sa.bindparam("first"), sa.bindparam("as_of")),
    )
    return sa.select(*_ESTIMATE_COLUMNS).where(*so_far).order_by(estimates.as_of.desc())
