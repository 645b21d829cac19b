"""Power analysis for `impact-ops plan` on a project's data: for markets of a source, or for campaigns."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from impact_ops.cli.power_tables import PowerSettings, PowerTable, by_duration, by_market
from impact_ops.cli.terminal import note, working
from impact_ops.config import Project
from impact_ops.config.campaign import BadCampaign, Campaign
from impact_ops.config.moments import first_instant, last_instant, parse_moment
from impact_ops.config.names import spelling
from impact_ops.errors import InputError, listing, suggestion
from impact_ops.models.data.frequency import infer_frequency
from impact_ops.pipeline import Connect
from impact_ops.pipeline.plan import choose
from impact_ops.pipeline.planning_history import read_history
from impact_ops.warehouse.sources.campaigns_table import all_campaigns
from impact_ops.warehouse.times import utc_now

_FAR_FUTURE = dt.date(2199, 1, 1)


class Planner:
    """Reads history from the project's warehouse, and makes power tables from it."""

    def __init__(self, project: Project, as_of: str | None, connect: Connect) -> None:
        self._project, self._as_of, self._connect = project, as_of, connect
        self._known = all_campaigns(project, connect)

    def campaigns(self, ids: Sequence[str] | None) -> list[Campaign | BadCampaign]:
        """Returns the named campaigns, or else those that have yet to start."""
        if ids:
            return choose(self._known, ids)
        today = last_instant(parse_moment(self._as_of)) if self._as_of else utc_now()
        coming = [one for one in self._known if isinstance(one, BadCampaign) or first_instant(one.start) > today]
        if not coming:
            raise InputError(
                "No campaign has yet to start. Say what to plan: --treated MARKET, --rank, --campaign ID, or a FILE."
            )
        return coming

    def of_campaign(self, campaign: Campaign | BadCampaign, settings: PowerSettings) -> PowerTable:
        if isinstance(campaign, BadCampaign):
            raise InputError(campaign.problem)
        if campaign.method != "bsts":
            raise InputError(f"Only the method bsts can be planned, not {campaign.method}. Give its markets --treated.")
        if campaign.min_effect or campaign.direction == "drop":
            note(f"Note: {campaign.id} is planned for a lift of any size; its min_effect or direction may need more.")
        direction = "both" if campaign.direction == "both" else "lift"
        own = {"model": campaign.model, "alpha": campaign.alpha, "direction": direction, "seed": campaign.seed}
        frame, response = self._summed(campaign)
        power_table = by_duration(
            frame, response, replace(settings, options=own | settings.options), _length(campaign, frame)
        )
        return PowerTable(
            f"{campaign.id}: {power_table.title}", [{"campaign_id": campaign.id} | row for row in power_table.rows]
        )

    def of_markets(
        self, source: str | None, treated: Sequence[str], controls: Sequence[str] | None, settings: PowerSettings
    ) -> PowerTable:
        return by_duration(*self._summed(self._draft(source, treated, controls)), settings)

    def ranking(
        self, source: str | None, candidates: Sequence[str], controls: Sequence[str] | None, settings: PowerSettings
    ) -> PowerTable:
        frame, _ = self._history(self._draft(source, (), None if controls is None else [*candidates, *controls]))
        names = [spelling(wanted, frame.columns) for wanted in candidates]
        if None in names:
            wanted = candidates[names.index(None)]
            raise InputError(f"{wanted!r} is no series, or a campaign treats it. {suggestion(wanted, frame.columns)}")
        return by_market(frame, list(filter(None, names)) or list(frame.columns), settings)

    def _draft(self, source: str | None, treated: Sequence[str], controls: Sequence[str] | None) -> Campaign:
        """Returns a hypothetical campaign that starts after the last row and has no end."""
        sources = self._project.sources
        if source is None and len(sources) != 1:
            raise InputError(f"Name the source with --source. {suggestion('', sources)}")
        if source is not None and source not in sources:
            raise InputError(f"There is no source {source!r}. {suggestion(source, sources)}")
        return Campaign.model_construct(
            id="",
            source=source or next(iter(sources)),
            treated=tuple(treated),
            controls="auto" if controls is None else tuple(controls),
            start=_FAR_FUTURE,
        )

    def _history(self, campaign: Campaign) -> tuple[pd.DataFrame, list[str]]:
        with working() as show:
            show(f"Reading and checking the source {campaign.source}")
            return read_history(self._project, campaign, self._known, self._as_of, self._connect)

    def _summed(self, campaign: Campaign) -> tuple[pd.DataFrame, str]:
        """Returns the history with the treated series summed into one column, and that column's name."""
        frame, treated = self._history(campaign)
        response = listing(treated, most=3)
        total = frame[treated].sum(axis=1, skipna=False).rename(response)
        return pd.concat([total, frame.drop(columns=treated)], axis=1), response


def _length(campaign: Campaign, history: pd.DataFrame) -> int | None:
    """Returns the campaign's number of periods, or None if it has no end."""
    if campaign.end is None:
        return None
    times = pd.DatetimeIndex(history.index).tz_localize(None)
    edges = pd.DatetimeIndex([first_instant(campaign.start) - dt.timedelta(microseconds=1), last_instant(campaign.end)])
    before, last = infer_frequency(times).positions(edges, times[0])
    return int(last - before)
