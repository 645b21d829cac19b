"""Which markets the project's other campaigns take from a test that is being planned."""

import datetime as dt
from collections.abc import Hashable, Sequence

import numpy as np

from impact_ops.config import Project
from impact_ops.config.campaign import BadCampaign, Campaign
from impact_ops.config.series import Where
from impact_ops.models.data.frequency import wall_clock
from impact_ops.models.design.history import History
from impact_ops.models.design.limits import Limits
from impact_ops.models.design.score import relative_residuals
from impact_ops.pipeline.ledger_update import preview_ledger, sharing_markets
from impact_ops.warehouse.connections import Connect, explaining, reading_sources
from impact_ops.warehouse.sources.campaigns_table import depends_on_others
from impact_ops.warehouse.sources.reader import SourceReader
from impact_ops.warehouse.sources.selection import Selector

# Of a campaign that chooses its own controls, this share of them is spared, up to the second number. More protect it
# better, and leave the new test less choice.
_CLOSEST_SHARE, _MOST_CLOSEST = 0.2, 5


def taken_markets(
    project: Project,
    source: str,
    known: Sequence[Campaign | BadCampaign],
    history: History,
    span: tuple[dt.datetime, dt.datetime],
    connect: Connect | None = None,
    own_id: str | None = None,
) -> Limits:
    """Returns the ledger's limits on a test in this span, which has the id `own_id` if it is in the project already.

    A market that is treated in the history's last period is busy too, since nothing says what it is like untreated.
    """
    oldest, newest = wall_clock(history.whole.times)[[0, -1]].astype("M8[us]").tolist()
    periods = [
        period
        for period in sharing_markets(project, source, preview_ledger(project, known, connect))
        if period.experiment_id != own_id
        for last in [period.last_instant or dt.datetime.max]
        if period.starts_at <= newest <= last or (period.starts_at <= span[1] and span[0] <= last)
    ]
    during = {period.campaign_id for period in periods if span[0] <= (period.last_instant or dt.datetime.max)}
    running = [one for one in known if isinstance(one, Campaign) and one.id in during]
    names = list(map(str, history.names))
    selector = Selector(source, names, _members(project, running, (oldest, span[1]), connect))
    busy: dict[Hashable, str] = {}
    reserved: dict[Hashable, str] = {}
    spared: dict[Hashable, str] = {}
    for period in periods:
        until = f" until {period.ends_at:%Y-%m-%d}" if period.ends_at else ""
        busy |= dict.fromkeys(selector.matching((period.series,)), f"is busy with {period.experiment_id!r}{until}")
    for one in running:
        busy = dict.fromkeys(selector.matching(one.buffer), f"is in the buffer of {one.experiment_id!r}") | busy
    for one in (one for one in running if one.is_live):
        controls = [name for name in names if name not in busy]
        if one.controls != "auto":
            controls = sorted(selector.matching(one.controls).intersection(controls))
        if not depends_on_others(one):
            reserved |= dict.fromkeys(controls, f"is a control of {one.experiment_id!r}")
            continue
        treated = selector.matching(tuple(period.series for period in periods if period.campaign_id == one.id))
        closest = _closest(history, sorted(treated), controls)
        spared |= dict.fromkeys(closest, f"is one of the closest controls of {one.experiment_id!r}")
    return Limits(busy=busy, reserved=reserved, spared=spared)


def _members(
    project: Project, campaigns: Sequence[Campaign], span: tuple[dt.datetime, dt.datetime], connect: Connect | None
) -> dict[Where, tuple[str, ...]]:
    """Returns the series that each `where` of these campaigns' controls and buffers selects."""
    members: dict[Where, tuple[str, ...]] = {}
    for one in campaigns:
        if filters := {chosen for chosen in (one.controls, one.buffer) if isinstance(chosen, Where)}:
            with explaining(project, "The query failed"), reading_sources(project, connect) as connection:
                members |= SourceReader(connection, one.source, project.sources[one.source]).members(filters, span)
    return members


def _closest(history: History, treated: Sequence[str], controls: Sequence[str]) -> list[str]:
    """Returns the controls that share most with the treated markets, beyond what all markets share."""
    if not treated or not controls:
        return []
    changes = np.diff(relative_residuals(history.values, history.whole.frequency.season), axis=0)
    own, others = (changes[:, [history.names.index(name) for name in side]] for side in (treated, controls))
    likeness = own.mean(axis=1) @ others / np.maximum(np.linalg.norm(others, axis=0), 1e-300)
    count = min(max(int(_CLOSEST_SHARE * len(controls)), 1), _MOST_CLOSEST)
    return [controls[at] for at in np.argsort(-likeness, kind="stable")[:count]]
