"""impact_alerts as an outbox: an alert is written with its estimate, and delivered afterwards."""

import datetime as dt
import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import sqlalchemy as sa

from impact_ops.alerts.wording import Message
from impact_ops.config.destination import Destination
from impact_ops.warehouse.store.tables import alerts, campaigns
from impact_ops.warehouse.times import time_text, utc_now

NOBODY = ""  # The destination of an alert that matches none of the project's destinations.
# How long a run reserves the alerts that it sends. It must exceed a send's timeout, or alerts would go twice; a longer
# claim delays the alerts of a run that died.
CLAIM_SECONDS = 45
_IDS_PER_QUERY = 5000  # More ids mean fewer queries, but databases limit a query's parameters.
_READDRESS_DAYS = 30  # A longer time loses fewer alerts, and sends older news to a new destination.
_WAITING = alerts.c.delivered_at.is_(None)
_ROUTED_BY = [campaigns.c[name] for name in ("experiment_id", "channel", "owner", "labels")]
_UNSENT = sa.and_(_WAITING, alerts.c.attempts == 0)


def add(
    connection: sa.Connection,
    destinations: Sequence[Destination],
    campaign: Mapping[str, Any],
    as_of: dt.datetime,
    message: Message,
) -> str:
    """Writes an alert for each destination that wants it, and returns its id.

    The id depends on no run and no clock, so a receiver can tell a repeat by it.
    """
    campaign_id = campaign["campaign_id"]
    ordinal = 1 + (connection.scalar(sa.select(sa.func.max(alerts.c.ordinal)).filter_by(campaign_id=campaign_id)) or 0)
    alert_id = hashlib.sha256(f"{campaign_id}\n{ordinal}\n{message.kind}\n{time_text(as_of)}".encode()).hexdigest()[:16]
    row = {
        "alert_id": alert_id,
        "campaign_id": campaign_id,
        "ordinal": ordinal,
        "kind": message.kind,
        "as_of": as_of,
        "title": message.title,
        "text": message.text,
        "created_at": utc_now(),
        "attempts": 0,
    }
    keys = _keys(destinations, message.kind, campaign) or [NOBODY]
    connection.execute(alerts.insert(), [row | {"destination": key} for key in keys])
    return alert_id


def readdress(connection: sa.Connection, destinations: Sequence[Destination]) -> None:
    """Reassigns recent alerts that still hold to today's destinations, if their own is gone or they had none.

    So adding the first URL, or mending a wrong one, loses nothing.
    """
    orphaned = alerts.c.destination.not_in([destination.key for destination in destinations])
    recent = alerts.c.created_at > utc_now() - dt.timedelta(days=_READDRESS_DAYS)
    query = sa.select(alerts, campaigns.c.alerted, *_ROUTED_BY).join(
        campaigns, campaigns.c.campaign_id == alerts.c.campaign_id
    )
    for found in connection.execute(query.where(_WAITING, orphaned, recent)).mappings().all():
        row = {column.name: found[column.name] for column in alerts.c}
        holds = any(state["id"] == row["alert_id"] for state in found["alerted"].values())
        if holds or (row["kind"] in ("retraction", "correction") and row["destination"] != NOBODY):
            _move(connection, row, _keys(destinations, row["kind"], found))


def unsent_results(connection: sa.Connection) -> Sequence[sa.RowMapping]:
    """Returns the results of cells and of campaigns with guardrails that no run has tried to send yet."""
    guarded = sa.select(campaigns.alias().c.guardrail_of)
    query = sa.select(*alerts.c["alert_id", "campaign_id", "as_of", "text"], *campaigns.c["experiment_id", "cell"])
    query = query.join(campaigns, campaigns.c.campaign_id == alerts.c.campaign_id).where(
        _UNSENT,
        alerts.c.kind.in_(("lift", "drop", "final", "correction")),
        alerts.c.as_of == campaigns.c.as_of,
        campaigns.c.guardrail_of.is_(None),
        sa.or_(campaigns.c.cell.is_not(None), campaigns.c.campaign_id.in_(guarded)),
    )
    return connection.execute(query.distinct()).mappings().all()


def rewrite(connection: sa.Connection, alert_id: str, text: str) -> None:
    connection.execute(alerts.update().where(_UNSENT, alerts.c.alert_id == alert_id).values(text=text))


def withdraw_unsent(connection: sa.Connection, campaign_ids: Sequence[str], told_by: str) -> None:
    """Drops these campaigns' unsent signals at each destination that the alert `told_by` carries their news to."""
    other = alerts.alias()
    carried = sa.select(other.c.destination).where(other.c.alert_id == told_by, other.c.delivered_at.is_(None))
    signals = alerts.c.campaign_id.in_(campaign_ids), alerts.c.kind.in_(("lift", "drop"))
    connection.execute(alerts.delete().where(_UNSENT, *signals, alerts.c.destination.in_(carried)))


def waiting(connection: sa.Connection, destination: str) -> list[list[sa.Row[Any]]]:
    """Returns a destination's undelivered alerts as one queue for each campaign, oldest first.

    The queues with the fewest attempts come first, so that a rejected alert blocks no others.
    """
    by_campaign = defaultdict(list)
    query = alerts.select().where(_WAITING, alerts.c.destination == destination)
    for row in connection.execute(query.order_by(alerts.c.campaign_id, alerts.c.ordinal)):
        by_campaign[row.campaign_id].append(row)
    return sorted(by_campaign.values(), key=lambda rows: rows[0].attempts)


def claim(connection: sa.Connection, wanted: Sequence[sa.Row[Any]], run_id: str) -> list[sa.Row[Any]] | None:
    """Reserves and returns those of `wanted` that are undelivered, or None while another run is sending any.

    The alerts share one destination. The caller holds the outbox's lock.
    """
    now, waiting = utc_now(), set()
    for condition in _row_filters(wanted):
        query = sa.select(alerts.c.alert_id, alerts.c.claimed_until, alerts.c.last_run_id)
        for row in connection.execute(query.where(condition)):
            if row.claimed_until and row.claimed_until >= now and row.last_run_id != run_id:
                return None
            waiting.add(row.alert_id)
    until = now + dt.timedelta(seconds=CLAIM_SECONDS)
    _update(connection, wanted, claimed_until=until, last_run_id=run_id, attempts=alerts.c.attempts + 1)
    return [alert for alert in wanted if alert.alert_id in waiting]


def record(connection: sa.Connection, sent: Sequence[sa.Row[Any]], error: str | None) -> None:
    """Marks the alerts as delivered, or stores the error, and releases their claim."""
    _update(connection, sent, claimed_until=None, last_error=error, delivered_at=None if error else utc_now())


def delivery_summary(
    connection: sa.Connection, run_id: str, destinations: Sequence[Destination]
) -> tuple[int, tuple[str, ...]]:
    """Returns how many alerts the run delivered, and a line for each destination at which it failed."""
    this_run = alerts.c.last_run_id == run_id
    delivered = connection.scalar(sa.select(sa.func.count()).select_from(alerts).where(this_run, ~_WAITING))
    keys = [destination.key for destination in destinations]
    rows = connection.execute(alerts.select().where(_WAITING, alerts.c.destination.in_(keys))).all()
    counts = Counter(row.destination for row in rows)
    errors = {row.destination: row.last_error for row in rows if row.last_run_id == run_id and row.last_error}
    return delivered or 0, tuple(
        f"{key}: {counts[key]} {'alert waits' if counts[key] == 1 else 'alerts wait'} for the next run. {error}"
        for key, error in sorted(errors.items())
    )


def _keys(destinations: Sequence[Destination], kind: str, campaign: Mapping[Any, Any]) -> list[str]:
    return list(dict.fromkeys(one.key for one in destinations if one.wants(kind, campaign)))


def _move(connection: sa.Connection, row: dict[str, Any], keys: list[str]) -> None:
    """Replaces an alert's row with one for each destination in `keys` that does not have it yet."""
    served = set(connection.scalars(sa.select(alerts.c.destination).filter_by(alert_id=row["alert_id"])))
    fresh = {"attempts": 0, "last_error": None, "last_run_id": None, "claimed_until": None}
    if added := [row | fresh | {"destination": key} for key in keys if key not in served]:
        connection.execute(alerts.delete().filter_by(alert_id=row["alert_id"], destination=row["destination"]))
        connection.execute(alerts.insert(), added)


def _update(connection: sa.Connection, rows: Sequence[sa.Row[Any]], **values: Any) -> None:
    for condition in _row_filters(rows):
        connection.execute(alerts.update().where(condition).values(values))


def _row_filters(rows: Sequence[sa.Row[Any]]) -> Iterator[sa.ColumnElement[bool]]:
    """Yields WHERE conditions that together match the undelivered ones among `rows`."""
    for at in range(0, len(rows), _IDS_PER_QUERY):
        ids = [row.alert_id for row in rows[at : at + _IDS_PER_QUERY]]
        yield sa.and_(_WAITING, alerts.c.destination == rows[0].destination, alerts.c.alert_id.in_(ids))
