"""Settles the verdict of a campaign's newest estimate, and raises the alerts that follow from it.

Under a false discovery rate, a new lift or drop is stored as `inconclusive` until `screen` has compared it with the
other campaigns. The verdict and its alert then change in one transaction, so they never disagree.
"""

from functools import cache, partial
from typing import Any

import sqlalchemy as sa

from impact_ops.alerts import outbox, rules, wording
from impact_ops.config import Project
from impact_ops.warehouse.store import campaign_states, results
from impact_ops.warehouse.store.database import Store
from impact_ops.warehouse.times import time_text


def judge(
    project: Project,
    connection: sa.Connection,
    campaign: dict[str, Any],
    stored: results.Stored | None,
    may_alert: bool,
) -> None:
    """Raises the alerts of the campaign's newest estimate, or holds a new lift or drop back for `screen`.

    `campaign` is a row of impact_campaigns, which the caller writes back. `stored` is that estimate, if it is at hand.
    """
    stored = stored or _newest(connection, campaign)
    found, alerted = stored["own_verdict"], campaign["alerted"]
    if not (project.false_discovery_rate and rules.is_discovery(alerted, found)):
        if may_alert:
            _conclude(project, connection, campaign, stored, None)
    elif not stored["held_back"]:
        results.write_verdict(connection, stored, wording.awaits_screening(found))
        campaign["awaits_screening"] |= may_alert
    elif "final" not in alerted or not stored["finished"]:  # a final result does not move with other campaigns
        campaign["awaits_screening"] |= may_alert


def screen(store: Store) -> None:
    """Applies the Benjamini-Hochberg procedure to the newest `monitoring_p_value` of every active campaign."""
    rate = store.project.false_discovery_rate
    with store.reading() as connection:
        family = campaign_states.p_values(connection) if rate else []
    if rate is None or not any(member.awaits_screening for member in family):
        return
    from scipy.stats import false_discovery_control  # slow to import

    for member, adjusted in zip(family, false_discovery_control([one.p_value for one in family]), strict=True):
        if not member.awaits_screening:
            continue
        with store.writing(lock=f"campaign {member.campaign_id}") as connection:
            campaign = results.read_campaign(connection, member.campaign_id)
            stored = _newest(connection, campaign)
            # Else another run came between, and its own notify sees to the campaign.
            if campaign["awaits_screening"] and stored["monitoring_p_value"] == member.p_value:
                found = stored["own_verdict"]
                is_held = adjusted > rate and rules.is_discovery(campaign["alerted"], found)
                reason = wording.held_back(found, len(family), adjusted, rate) if is_held else None
                _conclude(store.project, connection, campaign, stored, reason)
                results.write_campaigns(connection, [campaign])


def _newest(connection: sa.Connection, campaign: dict[str, Any]) -> sa.RowMapping:
    stored = results.read_estimate(connection, campaign["campaign_id"], campaign["as_of"])
    assert stored is not None
    return stored


def _conclude(
    project: Project, connection: sa.Connection, campaign: dict[str, Any], stored: results.Stored, held_back: str | None
) -> None:
    """Stores the verdict and raises its alerts. `held_back` is the reason, if any, for making it inconclusive."""
    estimate = campaign | results.write_verdict(connection, stored, held_back)
    campaign["awaits_screening"] = False
    key = (connection, campaign["campaign_id"])
    shown = {"lift" if way > 0 else "drop": time_text(time) for way, time in results.last_signals(*key).items()}
    raise_alert = partial(outbox.add, connection, project.alerts, campaign, campaign["as_of"])
    read_warnings = cache(partial(results.warnings, *key, campaign["as_of"]))
    rules.after_estimate(campaign["alerted"], estimate, shown, read_warnings, raise_alert)
