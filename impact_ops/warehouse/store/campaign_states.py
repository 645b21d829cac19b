"""Which campaigns are still watched: a row of impact_campaigns is `active`, `settled`, `paused` or `removed`."""

import datetime as dt
import hashlib
import json
from collections.abc import Sequence
from typing import Any

import sqlalchemy as sa

from impact_ops.config import Project
from impact_ops.config.campaign import BadCampaign, Campaign, treatment_of
from impact_ops.warehouse.store.tables import campaigns, estimates

# How long after its end a treatment still matters as history. A longer time reopens more campaigns for less change.
_BEARING = dt.timedelta(days=366)


def note_final(project: Project, campaign: Campaign, row: dict[str, Any], horizon: dt.datetime) -> None:
    """Settles a finished campaign's row once its estimate has stood unchanged for the source's `recheck_days`."""
    row["unchanged_since"] = row["unchanged_since"] or horizon.replace(microsecond=0)
    if campaign.source in project.sources and _is_past_recheck(project, campaign, row["unchanged_since"], horizon):
        row |= {"state": "settled", "settled_hash": _hash(project, campaign)}


def unsettled(
    connection: sa.Connection, project: Project, known: Sequence[Campaign | BadCampaign], horizon: dt.datetime
) -> list[Campaign | BadCampaign]:
    """Returns the campaigns that still need runs, including settled ones whose settings or source have changed."""
    query = sa.select(campaigns.c.campaign_id, campaigns.c.settled_hash, campaigns.c.unchanged_since)
    settled = {row.campaign_id: row for row in connection.execute(query.where(campaigns.c.state == "settled"))}

    def is_settled(campaign: Campaign | BadCampaign) -> bool:
        row = settled.get(campaign.id)
        if row is None or row.unchanged_since is None or isinstance(campaign, BadCampaign):
            return False
        return row.settled_hash == _hash(project, campaign) and _is_past_recheck(
            project, campaign, row.unchanged_since, horizon
        )

    return [campaign for campaign in known if not is_settled(campaign)]


def reopen(connection: sa.Connection, first: dt.datetime, last: dt.datetime) -> None:
    """Has the next run look again at the settled campaigns on which a treatment from `first` to `last` may bear."""
    latest_start = min(last, dt.datetime.max - _BEARING) + _BEARING
    is_near = sa.and_(campaigns.c.as_of >= first, campaigns.c.starts_at <= latest_start)
    connection.execute(campaigns.update().where(campaigns.c.state == "settled", is_near).values(settled_hash=None))


def retire_others(connection: sa.Connection, known: Sequence[Campaign | BadCampaign]) -> None:
    """Marks campaigns that are not in `known` as removed. One with no estimate, such as a typo, is deleted."""
    kept = {one.id for one in known if (treatment := treatment_of(one)) is None or treatment.ran}
    if paused := [{"paused": one.id} for one in known if one.id in kept and not one.is_live]:
        is_paused = campaigns.c.campaign_id == sa.bindparam("paused")
        connection.execute(campaigns.update().where(is_paused).values(state="paused", awaits_screening=False), paused)
    listed = connection.scalars(sa.select(campaigns.c.campaign_id).where(campaigns.c.state != "removed"))
    if gone := [{"gone": name} for name in sorted(set(listed).difference(kept))]:
        is_gone = campaigns.c.campaign_id == sa.bindparam("gone")
        connection.execute(campaigns.delete().where(is_gone, campaigns.c.as_of.is_(None)), gone)
        connection.execute(campaigns.update().where(is_gone).values(state="removed", awaits_screening=False), gone)


def p_values(connection: sa.Connection) -> Sequence[Any]:
    """Returns campaign_id, awaits_screening and p_value for each active campaign's newest estimate."""
    p_value = estimates.c.monitoring_p_value
    newest = sa.and_(estimates.c.campaign_id == campaigns.c.campaign_id, estimates.c.as_of == campaigns.c.as_of)
    query = sa.select(campaigns.c.campaign_id, campaigns.c.awaits_screening, p_value.label("p_value"))
    is_watched = sa.or_(campaigns.c.state == "active", campaigns.c.awaits_screening)
    query = query.join(estimates, newest).where(is_watched, p_value.is_not(None))
    return connection.execute(query.order_by(campaigns.c.campaign_id)).all()


def _is_past_recheck(project: Project, campaign: Campaign, since: dt.datetime, horizon: dt.datetime) -> bool:
    # By date, since no two mornings' runs start at the same second.
    return (horizon.date() - since.date()).days >= project.sources[campaign.source].recheck_days


def _hash(project: Project, campaign: Campaign) -> str:
    """Returns a hash of the campaign's and its source's settings.

    Defaults are left out, so that a release with a new setting does not reactivate settled campaigns.
    """
    parts = [one.model_dump(mode="json", exclude_defaults=True) for one in (campaign, project.sources[campaign.source])]
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()
