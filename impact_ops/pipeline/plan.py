"""Plan: decides which campaigns a run covers, and as of when."""

import datetime as dt
import uuid
from collections import defaultdict
from collections.abc import Sequence

from impact_ops.config import Project
from impact_ops.config.campaign import BadCampaign, Campaign
from impact_ops.config.moments import first_instant, last_instant, parse_moment
from impact_ops.errors import InputError, suggestion
from impact_ops.pipeline.publish import Publisher
from impact_ops.warehouse.connections import Connect, StepError
from impact_ops.warehouse.sources.campaigns_table import TABLE_ID, all_campaigns
from impact_ops.warehouse.store import campaign_states, jobs
from impact_ops.warehouse.store.database import Store, open_store
from impact_ops.warehouse.times import stored_time, utc_now

MAX_HISTORY_DAYS = 3660  # Ten years. More allows longer backfills, and lets a mistyped year queue more fits.
_PERIOD_DAYS = {"hourly": 1, "daily": 1, "weekdays": 3, "weekly": 7, "monthly": 31}  # at the most
_Work = Sequence[tuple[Campaign | BadCampaign, dt.date | None]]


def plan(
    project: Project,
    *,
    as_of: str | dt.date | None = None,
    campaigns: Sequence[str] | None = None,
    now: dt.datetime | None = None,
    run_id: str | None = None,
    connect: Connect | None = None,
) -> str:
    """Starts a run of the named campaigns, or of all that have not settled, and returns its id.

    Without `as_of`, each campaign runs as of its last period that is complete and settled at `now`, which is the
    present unless given. Planning a `run_id` again starts that run afresh.
    """
    moment = parse_moment(as_of) if as_of else None
    clock, has_all_campaigns = stored_time(now) if now else utc_now(), True
    try:
        known = all_campaigns(project, connect)
    except (InputError, StepError):
        if campaigns and not {name for one in project.campaigns for name in (one.id, one.experiment_id)}.issuperset(
            _names(campaigns)
        ):
            raise
        # The file's campaigns go ahead. A placeholder job represents the table, which `pull` tries again.
        known, has_all_campaigns = [*project.campaigns, BadCampaign(TABLE_ID, "")], False
    chosen = _live(choose(known, campaigns), is_asked_for=bool(campaigns))
    store = open_store(project, connect)
    if not campaigns:
        with store.writing(lock="roster") as connection:
            if has_all_campaigns:
                campaign_states.retire_others(connection, known)
            chosen = campaign_states.unsettled(connection, project, chosen, last_instant(moment) if moment else clock)
    return _start(store, [(campaign, moment) for campaign in chosen], False, clock, run_id)


def plan_table(store: Store, placeholder: jobs.Job, known: list[Campaign | BadCampaign]) -> None:
    """Adds the campaigns of `campaigns_table` to a run that was planned while it could not be read."""
    with store.writing(lock="roster") as connection:
        if not jobs.unchanged(connection, [placeholder]):
            return
        jobs.remove(connection, placeholder)
        campaign_states.retire_others(connection, known)
        listed = campaign_states.unsettled(
            connection, store.project, _live(known[len(store.project.campaigns) :]), placeholder.horizon
        )
        work = [(campaign, placeholder.moment) for campaign in listed]
        jobs.add(connection, placeholder.run_id, work, placeholder.clock, False)
    _refuse_bad(store, placeholder.run_id, work)


def plan_history(
    project: Project,
    campaign: str,
    first: str | dt.date | None = None,
    last: str | dt.date | None = None,
    *,
    now: dt.datetime | None = None,
    run_id: str | None = None,
    connect: Connect | None = None,
) -> str:
    """Starts a run that estimates one campaign as of each day from `first` to `last`, and alerts nobody.

    The range is cut to the campaign's own days up to yesterday, which is also its default.
    """
    parts = _live(choose(all_campaigns(project, connect), [campaign]), is_asked_for=True)
    chosen = parts[0]
    if isinstance(chosen, BadCampaign):
        raise InputError(chosen.problem)
    clock = stored_time(now) if now else utc_now()
    yesterday = clock.date() - dt.timedelta(days=1)
    since = max(_day(moment) for moment in (first, chosen.start) if moment)
    until = min(_day(moment) for moment in (last, _last_day(project, chosen), yesterday) if moment)
    count = (until - since).days + 1
    if count < 1:
        raise InputError(
            f"Campaign {campaign!r} runs from {chosen.start} to {chosen.end or 'an open end'}, and has no past day "
            f"from {first or 'its start'} to {last or 'yesterday'}. Choose dates within it, the earlier one first."
        )
    if count > MAX_HISTORY_DAYS:
        raise InputError(f"The range has {count:,} days; the limit is {MAX_HISTORY_DAYS:,}. Fill it in parts.")
    days = [since + dt.timedelta(days=offset) for offset in range(count)]
    return _start(open_store(project, connect), [(part, day) for part in parts for day in days], True, clock, run_id)


def choose(known: list[Campaign | BadCampaign], ids: Sequence[str] | None) -> list[Campaign | BadCampaign]:
    """Returns the campaigns with these ids, with their cells and further metrics; or all, if no id is given."""
    if not ids:
        return known
    by_id = defaultdict(list)
    for campaign in known:
        for name in {campaign.id, campaign.experiment_id}:
            by_id[name].append(campaign)
    wanted = _names(ids)
    for name in wanted:
        if name not in by_id:
            raise InputError(f"There is no campaign {name!r}. {suggestion(name, by_id)}")
    return list({campaign.id: campaign for name in wanted for campaign in by_id[name]}.values())


def _live(campaigns: list[Campaign | BadCampaign], is_asked_for: bool = False) -> list[Campaign | BadCampaign]:
    """Returns those that runs estimate. Asking for another by name raises InputError."""
    for campaign in campaigns:
        if is_asked_for and not campaign.is_live:
            raise InputError(f"Campaign {campaign.id!r} is a draft, paused or cancelled. Change its status to run it.")
    return [campaign for campaign in campaigns if campaign.is_live]


def _last_day(project: Project, campaign: Campaign) -> dt.date | None:
    """Returns a day by which the cooldown is over. `pull` drops the days that lie beyond its last period."""
    longest = _PERIOD_DAYS.get(project.sources[campaign.source].frequency or "", 92)
    return campaign.end and min(
        _day(campaign.end) + dt.timedelta(days=campaign.cooldown * longest), dt.date(2199, 1, 1)
    )


def _names(ids: Sequence[str]) -> list[str]:
    return [ids] if isinstance(ids, str) else list(dict.fromkeys(ids))


def _day(moment: str | dt.date) -> dt.date:
    return first_instant(parse_moment(moment)).date()


def _start(store: Store, work: _Work, history: bool, clock: dt.datetime, run_id: str | None) -> str:
    """Writes the run's jobs, in place of any that it had, and returns its id."""
    run_id = run_id or uuid.uuid4().hex
    with store.writing(lock=f"run {run_id}") as connection:
        jobs.clear_run(connection, run_id)
        jobs.add(connection, run_id, work, clock, history)
    _refuse_bad(store, run_id, work)
    return run_id


def _refuse_bad(store: Store, run_id: str, work: _Work) -> None:
    """Ends the jobs of campaigns with invalid settings as `invalid_data`."""
    publisher = Publisher(store)
    for campaign, _ in work:
        if isinstance(campaign, BadCampaign) and campaign.problem:
            for job in publisher.waiting(run_id, "planned", campaign.id):
                publisher.refuse(job, ["settings"], campaign.problem)
