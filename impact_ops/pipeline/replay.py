"""Replay: computes a stored estimate again, from its snapshot and the settings stored with it."""

import datetime as dt
import math
from dataclasses import asdict, dataclass
from typing import Any

import sqlalchemy as sa

from impact_ops.config import Project
from impact_ops.config.campaign import Campaign
from impact_ops.config.moments import first_instant, parse_moment
from impact_ops.errors import InputError, suggestion
from impact_ops.pipeline.estimating import estimate, study_of
from impact_ops.warehouse.connections import Connect
from impact_ops.warehouse.store import results, snapshots, tables
from impact_ops.warehouse.store.database import open_store
from impact_ops.warehouse.times import time_text

_ROUNDING = 1e-6  # The relative tolerance. Less would flag another processor's rounding; more would hide real changes.


@dataclass(frozen=True)
class Replay:
    """A stored estimate beside its recomputation.

    `stored` and `replayed` hold the fields of a summary, with times as ISO text.
    """

    campaign_id: str
    as_of: str
    version: str  # of the release that made the stored estimate
    stored: dict[str, Any]
    replayed: dict[str, Any]

    @property
    def differences(self) -> list[str]:
        return [name for name, value in self.stored.items() if not _is_same(value, self.replayed[name])]


def replay(
    project: Project, campaign: str, as_of: str | dt.date | None = None, *, connect: Connect | None = None
) -> Replay:
    """Replays the campaign's estimate as of a date, or else its newest. It reads no source and writes nothing."""
    with open_store(project, connect).reading() as connection:
        row = _find(connection, campaign, as_of)
        day = time_text(row["as_of"])
        if not snapshots.is_kept(connection, row["input_hash"]):
            raise InputError(
                f"The input of {campaign!r} as of {day} is no longer kept: results.snapshot_days is "
                f"{project.results.snapshot_days}. To estimate from today's data, run that campaign as of that date."
            )
        snapshot = snapshots.load(connection, row["input_hash"])
    settings = Campaign.parse(row["settings"])
    summary = asdict(estimate(study_of(snapshot, settings), settings).summary)
    names = [name for name in summary if name in row]
    again = results.as_stored(tables.estimates, summary)
    stored = {**row, "verdict": row["own_verdict"]}
    return Replay(
        campaign, day, row["version"], *({name: _shown(one[name]) for name in names} for one in (stored, again))
    )


def _find(connection: sa.Connection, campaign: str, as_of: str | dt.date | None) -> sa.RowMapping:
    newest = results.read_campaign(connection, campaign)["as_of"]
    if newest is None:
        known = connection.scalars(
            sa.select(tables.campaigns.c.campaign_id).where(tables.campaigns.c.as_of.is_not(None))
        )
        raise InputError(f"There is no estimate for {campaign!r}. {suggestion(campaign, known)}")
    row = results.read_estimate(connection, campaign, first_instant(parse_moment(as_of)) if as_of else newest)
    if row is None:
        raise InputError(
            f"There is no estimate for {campaign!r} as of {as_of}. Its newest is as of {time_text(newest)}; "
            "impact_estimates lists the others."
        )
    return row


def _shown(value: Any) -> Any:
    return time_text(value) if isinstance(value, dt.datetime) else value


def _is_same(stored: Any, replayed: Any) -> bool:
    if isinstance(stored, float) and isinstance(replayed, float):
        return math.isclose(stored, replayed, rel_tol=_ROUNDING)
    return bool(stored == replayed)
