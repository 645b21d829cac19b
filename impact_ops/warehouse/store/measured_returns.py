"""Reads the returns on spend that campaigns have measured, and says which of them a budget may rest on."""

import datetime as dt
from dataclasses import dataclass, fields
from statistics import NormalDist
from typing import Any

import sqlalchemy as sa

from impact_ops.warehouse.store.tables import campaigns, estimates, evidence, history, points, treatment_settings


@dataclass(frozen=True)
class MeasuredReturn:
    """The newest estimate of a campaign or a cell that is finished, is not poor, and has a return and a channel."""

    campaign_id: str
    experiment_id: str
    channel: str
    source: str
    starts_at: dt.datetime
    ends_at: dt.datetime
    as_of: dt.datetime
    grade: str | None
    alpha: float
    p_value: float
    metric: str
    test_kind: str | None
    cost: float
    incremental_cost: float
    roas: float
    roas_lower: float
    roas_upper: float
    counterfactual: float
    settings: dict[str, Any]

    @property
    def standard_error(self) -> float:
        """That of a normal estimate of the return with an interval as wide."""
        return (self.roas_upper - self.roas_lower) / (2 * NormalDist().inv_cdf(1 - self.alpha / 2))


def read_returns(connection: sa.Connection) -> tuple[list[MeasuredReturn], dict[str, str]]:
    """Returns the usable returns, oldest first, and by campaign the reason why each other one is not.

    A campaign that was deleted after it ran counts. Guardrails and campaigns that never ran are in neither.
    """
    names = [field.name for field in fields(MeasuredReturn)]
    columns = [campaigns.c[name] if name in campaigns.c else estimates.c[name] for name in names]
    newest = sa.and_(estimates.c.campaign_id == campaigns.c.campaign_id, estimates.c.as_of == campaigns.c.as_of)
    ran = sa.or_(
        campaigns.c.state != "removed", campaigns.c.campaign_id.in_(sa.select(treatment_settings.c.campaign_id))
    )
    query = sa.select(*columns, estimates.c.finished, estimates.c.roas_reason).select_from(
        campaigns.outerjoin(estimates, newest)
    )
    overlapping = _overlapping(connection)
    usable, left_out = [], {}
    for row in connection.execute(query.where(ran, campaigns.c.guardrail_of.is_(None))).mappings():
        if reason := _objection(row, row["campaign_id"] in overlapping):
            left_out[row["campaign_id"]] = reason
        else:
            own = {name: row[name] for name in names} | {"experiment_id": row["experiment_id"] or row["campaign_id"]}
            usable.append(MeasuredReturn(**own))
    return sorted(usable, key=lambda one: (one.starts_at, one.campaign_id)), dict(sorted(left_out.items()))


def read_periods(connection: sa.Connection, campaign_id: str) -> tuple[list[dt.datetime], dict[dt.datetime, bool]]:
    """Returns the periods of a campaign's stored history, and for each period since its start whether it counted."""
    before = sa.select(history.c.time).where(history.c.campaign_id == campaign_id).order_by(history.c.time)
    since = sa.select(points.c.time, points.c.observed).where(points.c.campaign_id == campaign_id)
    counted = {time: observed is not None for time, observed in connection.execute(since.order_by(points.c.time))}
    return list(connection.scalars(before)), counted


def _overlapping(connection: sa.Connection) -> set[str]:
    """Returns the campaigns whose newest estimate warns that another one treated the same markets at the same time."""
    newest = sa.and_(evidence.c.campaign_id == campaigns.c.campaign_id, evidence.c.as_of == campaigns.c.as_of)
    # Causal Transfer's check of the propensities has the same name, but has a value.
    warns = evidence.c.check_name == "overlap", evidence.c.status == "warning", evidence.c.value.is_(None)
    return set(connection.scalars(sa.select(evidence.c.campaign_id).join(campaigns, newest).where(*warns)))


def _objection(row: sa.RowMapping, overlaps: bool) -> str | None:
    if row["finished"] is None:
        return "It has no estimate yet."
    if not row["finished"] or row["ends_at"] is None:
        return "It has not finished." if row["ends_at"] else "It has no end, so it has not finished."
    if row["grade"] == "poor":
        return "Its evidence is graded poor."
    if overlaps:
        return "Another campaign treated its markets at the same time, so its return holds both effects."
    if row["roas"] is None:
        return row["roas_reason"] or "Its spend is not known. Give the source or the campaign a cost."
    if row["incremental_cost"] is None:
        return "Its extra spend was never measured. Run it again."
    if not row["channel"]:
        return "It has no channel. Give it one, and run it again."
    return None
