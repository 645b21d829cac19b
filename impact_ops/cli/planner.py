"""Reads a project's data for `impact-ops plan` and `impact-ops design`, and plans its markets or its campaigns."""

import datetime as dt
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

import pandas as pd

from impact_ops.cli.options import comma_list
from impact_ops.cli.power_tables import PowerSettings, PowerTable, by_duration, by_market, usual_durations
from impact_ops.cli.terminal import note, working
from impact_ops.config import Project
from impact_ops.config.campaign import BadCampaign, Campaign
from impact_ops.config.moments import first_instant, last_instant, parse_moment
from impact_ops.config.names import spelling
from impact_ops.errors import InputError, listing, suggestion
from impact_ops.models.design.history import History
from impact_ops.models.design.limits import Limits
from impact_ops.pipeline import Connect
from impact_ops.pipeline.plan import choose
from impact_ops.pipeline.planning_history import read_history, series_names
from impact_ops.pipeline.taken_markets import taken_markets
from impact_ops.warehouse.sources.campaigns_table import all_campaigns
from impact_ops.warehouse.times import utc_now

_FAR_FUTURE = dt.date(2199, 1, 1)
_OWN_SETTINGS = ("alpha", "direction", "seed", "min_effect", "cooldown", "method", "metric", "model", "transfer")


class Planner:
    """Reads history from the project's warehouse, and makes power tables from it."""

    def __init__(self, project: Project, as_of: str | None, connect: Connect) -> None:
        self.project, self._as_of, self._connect = project, as_of, connect
        self.known = all_campaigns(project, connect)

    def campaigns(self, ids: Sequence[str] | None) -> list[Campaign | BadCampaign]:
        """Returns the named campaigns, or else the drafts and those that have yet to start and are not cancelled."""
        if ids:
            return choose(self.known, ids)
        today = last_instant(parse_moment(self._as_of)) if self._as_of else utc_now()
        coming = [
            one
            for one in self.known
            if isinstance(one, BadCampaign)
            or (one.status or "").casefold() == "draft"
            or (one.ran and first_instant(one.start) > today)
        ]
        if not coming:
            raise InputError(
                "No campaign has yet to start. Say what to plan: --treated MARKET, --rank, --campaign ID, or a FILE."
            )
        return coming

    def of_campaign(self, campaign: Campaign | BadCampaign, settings: PowerSettings) -> PowerTable:
        if isinstance(campaign, BadCampaign):
            raise InputError(campaign.problem)
        own = {name: getattr(campaign, name) for name in _OWN_SETTINGS}
        if settings.options.get("method", campaign.method) != campaign.method:
            del own["model"], own["transfer"]
        settings = replace(settings, options=own | settings.options)
        history, treated = self._history(campaign)
        planned = _length(campaign, history)
        span = self._span(history, settings, planned, first_instant(campaign.start))
        busy = self.taken(campaign.source, history, span, campaign.experiment_id).busy
        power_table = by_duration(history, treated, _free_controls(history, treated, busy), settings, planned)
        return PowerTable(
            f"{campaign.id}: {power_table.title}", [{"campaign_id": campaign.id} | row for row in power_table.rows]
        )

    def of_markets(
        self, source: str | None, treated: Sequence[str], controls: Sequence[str] | None, settings: PowerSettings
    ) -> PowerTable:
        source = self.source(source)
        history, named = self._history(self._draft(source, *self._split(source, treated, controls)))
        busy = self.taken(source, history, self._span(history, settings)).busy
        return by_duration(history, named, _free_controls(history, named, busy), settings)

    def ranking(
        self, source: str | None, candidates: Sequence[str], controls: Sequence[str] | None, settings: PowerSettings
    ) -> PowerTable:
        source = self.source(source)
        candidates, controls = self._split(source, candidates, controls)
        history, _ = self._history(self._draft(source, (), None if controls is None else [*candidates, *controls]))
        busy = self.taken(source, history, self._span(history, settings)).busy
        names = named_markets(candidates, history)
        if taken := [name for name in names if name in busy]:
            raise InputError(f"{taken[0]!r} {busy[taken[0]]}, so it cannot be ranked. Leave it out.")
        free = _free_controls(history, (), busy)
        return by_market(history, names or free, free, settings)

    def markets(self, source: str) -> History:
        """Returns the history of all the source's series."""
        return self._history(self._draft(source, (), None))[0]

    def source(self, name: str | None) -> str:
        """Returns the source that is meant."""
        sources = self.project.sources
        if name is None and len(sources) != 1:
            raise InputError(f"Name the source with --source. {suggestion('', sources)}")
        if name is not None and name not in sources:
            raise InputError(f"There is no source {name!r}. {suggestion(name, sources)}")
        return name or next(iter(sources))

    def taken(
        self, source: str, history: History, span: tuple[dt.datetime, dt.datetime], own_id: str | None = None
    ) -> Limits:
        return taken_markets(self.project, source, self.known, history, span, self._connect, own_id)

    def _span(
        self, history: History, settings: PowerSettings, planned: int | None = None, start: dt.datetime | None = None
    ) -> tuple[dt.datetime, dt.datetime]:
        """Returns when the test would run, with its cooldown: for its planned length, or else the longest one."""
        duration = planned or max(settings.durations or usual_durations(history.frame.index)[0])
        period = dt.timedelta(days=history.whole.frequency.days or 1)
        start = start or history.whole.times[-1].tz_localize(None).to_pydatetime() + period
        periods = min(duration + settings.options.get("cooldown", 0), (first_instant(_FAR_FUTURE) - start) / period)
        return start, start + max(periods, 1) * period - dt.timedelta(seconds=1)

    def _split(
        self, source: str, treated: Sequence[str], controls: Sequence[str] | None
    ) -> tuple[list[str], list[str] | None]:
        """Returns the series in the two options. A comma may part them, or belong to a name."""
        has_comma = any("," in text for text in (*treated, *(controls or ())))
        names = series_names(self.project, source, self._connect) if has_comma else []
        own, others = (comma_list(given, lambda text: spelling(text, names)) for given in (treated, controls))
        return own, None if controls is None else others

    def _draft(self, source: str, treated: Sequence[str], controls: Sequence[str] | None) -> Campaign:
        """Returns a hypothetical campaign that starts after the last row and has no end."""
        chosen = "auto" if controls is None else tuple(controls)
        return Campaign.model_construct(
            id="", source=source, treated=tuple(treated), controls=chosen, start=_FAR_FUTURE
        )

    def _history(self, campaign: Campaign) -> tuple[History, list[str]]:
        with working() as show:
            show(f"Reading and checking the source {campaign.source}")
            return read_history(self.project, campaign, self.known, self._as_of, self._connect)


def named_markets(given: Sequence[str] | None, history: History) -> list[str]:
    """Returns the history's spelling of each market that a repeated option, or its comma lists, names."""
    markets, names = list(map(str, history.names)), []
    for wanted in comma_list(given, lambda text: spelling(text, markets)):
        if (name := spelling(wanted, markets)) is None:
            raise InputError(f"There is no market {wanted!r}. {suggestion(wanted, markets)}")
        names.append(name)
    return list(dict.fromkeys(names))


def _free_controls(history: History, treated: Sequence[str], busy: Mapping[Hashable, str]) -> list[str]:
    """Returns the other series that no campaign takes, and says which are taken."""
    for name in treated:
        if name in busy:
            note(f"Warning: {name!r} {busy[name]}. Nothing would tell the two effects apart.", "yellow")
    others = [str(name) for name in history.names if name not in treated]
    if taken := [name for name in others if name in busy]:
        note(f"Note: other campaigns take {listing(map(repr, taken))}, so the plan does without.")
    return [name for name in others if name not in busy]


def _length(campaign: Campaign, history: History) -> int | None:
    """Returns the campaign's number of periods, or None if it has no end."""
    if campaign.end is None:
        return None
    edges = pd.DatetimeIndex([first_instant(campaign.start) - dt.timedelta(microseconds=1), last_instant(campaign.end)])
    before, last = history.whole.frequency.positions(edges, history.whole.times[0].tz_localize(None))
    return int(last - before)
