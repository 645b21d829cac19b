from contextlib import ExitStack
from dataclasses import replace
from itertools import chain, count
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from impact_ops.cli import planning_options as shared
from impact_ops.cli.file_options import Series, Time, Value, with_file_options
from impact_ops.cli.opened_project import open_project
from impact_ops.cli.options import DEFAULT_CONFIG, Config, Format, Output, option, share_option
from impact_ops.cli.terminal import COMPILING, note, say, working
from impact_ops.errors import InputError
from impact_ops.report import saving

if TYPE_CHECKING:
    from impact_ops.cli.planner import Planner
    from impact_ops.files import Hints
    from impact_ops.models.design.history import History
    from impact_ops.models.design.schedule import Schedule


@with_file_options
def design(
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help="A file, in place of the project.")] = None,
    *,
    source: shared.Source = None,
    duration: Annotated[
        int | None, option("PERIODS", "The test's length. Default: 28 days, 8 weeks or 3 months.")
    ] = None,
    start: Annotated[str | None, option("DATE", "Its first day. Default: the one after the history.")] = None,
    max_share: Annotated[float, share_option("The largest share of the total that may be treated.")] = 0.2,
    include: Annotated[list[str] | None, option("MARKETS", "Markets that must be treated.")] = None,
    exclude: Annotated[list[str] | None, option("MARKETS", "Markets that must not be. They remain controls.")] = None,
    buffer: Annotated[list[str] | None, option("MARKETS", "Markets that are neither treated nor controls.")] = None,
    neighbours: Annotated[
        list[str] | None, option("MARKETS", "Markets that share their ads, so that none is a control for another.")
    ] = None,
    cells: Annotated[int, option("COUNT", "The number of treated groups, which are of like size.")] = 1,
    cost_per_outcome: Annotated[
        float | None, option("AMOUNT", "What you expect one more outcome to cost. For revenue, 1 over the return.")
    ] = None,
    budget: Annotated[float | None, option("AMOUNT", "The most that the test may spend, or withhold.")] = None,
    power: shared.Power = 0.8,
    alpha: shared.FalseAlerts = None,
    direction: shared.Direction = None,
    min_effect: shared.MinEffect = None,
    cooldown: shared.Cooldown = None,
    method: shared.Method = None,
    top: Annotated[int, typer.Option(min=1, metavar="COUNT", help="The most designs to show.")] = 10,
    sets: Annotated[int, option("COUNT", "How many sets to search. With 0 they are drawn at random.")] = 100_000,
    seed: shared.Seed = None,
    as_of: shared.HistoryEnd = None,
    report: Annotated[Path | None, option("FILE", "Also write an HTML page on the best designs.")] = None,
    write: Annotated[bool, typer.Option("--write", help="Add the chosen design to the project, as a draft.")] = False,
    pick: Annotated[int, typer.Option(min=1, metavar="NUMBER", help="The design that is chosen.")] = 1,
    campaign_id: Annotated[str | None, option("ID", "The draft's id. Default: test_ and its start.", "--id")] = None,
    channel: Annotated[str | None, option("NAME", "The draft's channel, by which its result is exported.")] = None,
    output: Output = Format.TABLE,
    config: Config = DEFAULT_CONFIG,
    denominator: shared.Denominator = None,
    excluded: shared.ExcludedPeriods = None,
    zeros: shared.Zeros = None,
    jumps: shared.Jumps = None,
    time: Time = None,
    series: Series = None,
    value: Value = None,
    hints: "Hints",
) -> None:
    """Before a launch: choose the markets to treat, and find what the test can detect and must spend.

    In a project it leaves alone the markets that other campaigns treat or need. Options that take markets take them
    with commas between them, and may be repeated.

    \b
    Examples:
      impact-ops design sales.csv --duration 28 --cost-per-outcome 0.4 --report design.html
      impact-ops design --max-share 30% --cells 2 --exclude new_york --neighbours dallas,fort_worth
      impact-ops design --direction drop --start 2026-03-02 --channel search --write
    """
    from impact_ops.cli import design_tables
    from impact_ops.cli.drafts import add_campaign
    from impact_ops.cli.file_history import file_history
    from impact_ops.cli.file_series import reading
    from impact_ops.cli.planner import Planner, named_markets
    from impact_ops.cli.power_tables import extent, usual_durations
    from impact_ops.config.moments import first_instant, last_instant, parse_moment
    from impact_ops.models.design.limits import Limits
    from impact_ops.models.design.power import planned_settings
    from impact_ops.models.design.proposal import propose
    from impact_ops.models.design.schedule import schedule
    from impact_ops.models.design.settings import DesignSettings
    from impact_ops.report import design_page, design_wording

    shared.require_file_for(file, denominator, excluded, zeros, jumps)
    if not write and (campaign_id or channel or (file and source)):
        raise InputError("--id, --channel, and --source beside a file, describe the draft. Add --write.")
    page = report and saving.target(report)
    settings = planned_settings(alpha=alpha, direction=direction, min_effect=min_effect, method=method, seed=seed)
    sizes: dict[str, Any] = dict(
        cooldown=cooldown or 0, max_share=max_share, cells=cells, top=max(top, pick), sets=sets
    )
    sizes |= dict(power=power, cost_per_outcome=cost_per_outcome, budget=budget)
    with ExitStack() as stack:
        planner, limits, dates = None, Limits(), None
        if write or not file:
            project, airflow_home = stack.enter_context(open_project(config))
            planner = Planner(project, as_of, airflow_home.connect)
            source = planner.source(source)
        if file:
            with reading(file, hints, time, series, value) as data:
                history = file_history(data, data.usable(), as_of, denominator, excluded, zeros, jumps)
                start = data.moment(start, "--start")
        elif planner and source:
            history = planner.markets(source)
        usual, unit = usual_durations(history.frame.index)
        asked = DesignSettings.parse({**sizes, "duration": usual[2] if duration is None else duration})
        if planner or start:
            dates = schedule(
                history.whole, first_instant(parse_moment(start)) if start else None, asked.duration, asked.cooldown
            )
        if planner and source and dates:
            limits = planner.taken(source, history, (first_instant(dates.start), last_instant(dates.judged_until)))
            campaign_id = _new_id(planner, campaign_id, dates)
    named = {"include": include, "exclude": exclude, "buffer": buffer}
    lists: dict[str, Any] = {key: named_markets(given, history) for key, given in named.items()}
    limits = replace(limits, **lists, neighbours=_neighbours(neighbours, history))

    with working() as show:
        show(f"Designing ({COMPILING})")
        proposal = propose(history, limits, asked, settings, show)
        if pick > len(proposal.designs):
            raise InputError(f"--pick is {pick}, but the limits allow only {len(proposal.designs)} designs.")
        length = f"{asked.duration:,} {unit.removesuffix('s' * (asked.duration == 1))}"
        when = f" from {dates.start}" if dates else ""
        title = f"A test of {length}{when}, among {len(history.names):,} markets; {extent(history)}"
        if page:
            show("Writing the page")
            saving.save(page, design_page.render(proposal, title, unit, pick).encode())
    chosen = proposal.designs[pick - 1]
    design_tables.print_designs(proposal, title, output)
    if output is Format.TABLE:
        say(f"\nDesign {pick} treats {design_wording.markets(chosen)}.")
        if unlike := design_wording.unlikeness(chosen):
            say(unlike)
    design_tables.print_notes(proposal)
    if page:
        note(f"The page is in {page}. Open it in a browser.")
    if write and dates:
        add_campaign(
            config, design_tables.draft(chosen, settings, dates, id=campaign_id, source=source, channel=channel)
        )
        note(f"Added {campaign_id} to {config} as a draft. At the launch, check its dates and remove its status.")


def _new_id(planner: "Planner", wanted: str | None, dates: "Schedule") -> str:
    taken = {name for one in planner.known for name in (one.id, one.experiment_id)}
    if wanted in taken:
        raise InputError(f"The project already has a campaign {wanted!r}. Give the draft another --id.")
    stem = f"test_{dates.start:%Y_%m_%d}"
    return wanted or next(name for name in chain([stem], (f"{stem}_{at}" for at in count(2))) if name not in taken)


def _neighbours(groups: list[str] | None, history: "History") -> dict[Any, list[str]]:
    """Returns, for each market of a group, the others in its groups."""
    from impact_ops.cli.planner import named_markets

    beside: dict[Any, list[str]] = {}
    for group in groups or ():
        if len(names := named_markets([group], history)) < 2:
            raise InputError(f"--neighbours {group} needs two markets or more, with commas between them.")
        for name in names:
            beside.setdefault(name, []).extend(other for other in names if other != name)
    return beside
