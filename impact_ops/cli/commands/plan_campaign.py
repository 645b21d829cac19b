import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from impact_ops.cli import planning_options as shared
from impact_ops.cli.file_options import Series, Time, Value, with_file_options
from impact_ops.cli.opened_project import open_project
from impact_ops.cli.options import (
    DEFAULT_CONFIG,
    Config,
    Controls,
    Format,
    ModelBlock,
    NoControls,
    Output,
    chosen_controls,
    comma_list,
    option,
    share,
)
from impact_ops.cli.terminal import complain
from impact_ops.errors import InputError

if TYPE_CHECKING:
    from impact_ops.files import Hints


@with_file_options
def plan(
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help="A file, in place of the project.")] = None,
    *,
    treated: Annotated[
        list[str] | None, option("SERIES", "A market to be treated; several are summed.", "--treated", "--response")
    ] = None,
    campaigns: Annotated[list[str] | None, option("ID", "A campaign of the project.", "--campaign")] = None,
    rank: Annotated[bool, typer.Option("--rank", help="Rank all markets, or those of --treated, one by one.")] = False,
    source: shared.Source = None,
    controls: Controls = None,
    no_controls: NoControls = False,
    as_of: shared.HistoryEnd = None,
    durations: Annotated[list[str] | None, option("PERIODS", "Durations, such as 14,28.", "--duration")] = None,
    lifts: Annotated[list[str] | None, option("SHARE", "Lifts whose power is wanted, such as 2%,5%.", "--lift")] = None,
    power: shared.Power = 0.8,
    alpha: shared.FalseAlerts = None,
    direction: shared.Direction = None,
    min_effect: shared.MinEffect = None,
    cooldown: shared.Cooldown = None,
    method: shared.Method = None,
    model: ModelBlock = None,
    seed: shared.Seed = None,
    denominator: shared.Denominator = None,
    excluded: shared.ExcludedPeriods = None,
    zeros: shared.Zeros = None,
    jumps: shared.Jumps = None,
    output: Output = Format.TABLE,
    config: Config = DEFAULT_CONFIG,
    time: Time = None,
    series: Series = None,
    value: Value = None,
    hints: "Hints",
) -> None:
    """Before a launch: find the smallest lift that could be detected.

    It backtests on your own history, under the boundary that the campaign will have. With no options it plans the
    project's drafts, and its campaigns that have yet to start.

    \b
    Examples:
      impact-ops plan --treated boston,denver
      impact-ops plan --rank --duration 28
      impact-ops plan sales.csv --treated boston --format csv
    """
    from impact_ops.cli.model_block import read_model
    from impact_ops.cli.power_tables import PowerSettings, by_duration, by_market, print_power_tables

    controls = chosen_controls(controls, no_controls)
    _require_one_subject(file, treated or rank, campaigns, source, controls is not None)
    shared.require_file_for(file, denominator, excluded, zeros, jumps)
    given: dict[str, Any] = dict(
        power=power, alpha=alpha, direction=direction, min_effect=min_effect, cooldown=cooldown, method=method
    )
    given |= dict(lifts=_lifts(lifts), seed=seed, model=model and read_model(model))
    settings = PowerSettings(_durations(durations), {name: one for name, one in given.items() if one is not None})
    if file:
        from impact_ops.cli.file_history import file_history
        from impact_ops.cli.file_series import reading

        with reading(file, hints, time, series, value) as data:
            named = data.named(treated)
            if rank:
                others = data.usable() if controls is None or not named else []
                named, others = named or others, [*others, *data.named(controls)]
            else:
                others = data.controls(controls, named)
            markets = list(dict.fromkeys([*named, *others]))
            history = file_history(data, markets, as_of, denominator, excluded, zeros, jumps)
        power_table = (
            by_market(history, named, markets, settings) if rank else by_duration(history, named, others, settings)
        )
        print_power_tables([power_table], power, output)
        return

    from impact_ops.cli.planner import Planner

    power_tables, refused = [], False
    with open_project(config) as (project, airflow_home):
        planner = Planner(project, as_of, airflow_home.connect)
        if treated or rank:
            power_tables.append(
                (planner.ranking if rank else planner.of_markets)(source, treated or (), controls, settings)
            )
        else:
            for campaign in planner.campaigns(campaigns):
                try:
                    power_tables.append(planner.of_campaign(campaign, settings))
                except InputError as error:
                    complain(project.redact(f"{campaign.id}: {error}"))
                    refused = True
    print_power_tables(power_tables, power, output)
    raise typer.Exit(int(refused))


def _require_one_subject(file: Any, markets: Any, campaigns: Any, source: Any, has_controls: bool) -> None:
    if file and (campaigns or source):
        raise InputError("--campaign and --source belong to a project. Leave out either them or the file.")
    if campaigns and (markets or source or has_controls):
        raise InputError("A campaign has its own source, markets and controls. Leave out either them or --campaign.")
    if (file or source or has_controls) and not markets:
        raise InputError("Name the markets to be treated with --treated, or compare them all with --rank.")


def _durations(given: list[str] | None) -> list[int]:
    if wrong := [text for text in comma_list(given) if not text.isdecimal()]:
        raise InputError(f"--duration is a number of periods, such as 28, not {wrong[0]!r}.")
    return list(map(int, comma_list(given)))


def _lifts(given: list[str] | None) -> list[float] | None:
    """Returns the lifts as fractions. A comma parts them, unless it is the decimal mark of one, as in 0,05 or 2,5%."""
    try:
        lifts = [share(text) for text in comma_list(given, re.compile(r"0,\d+|\d+,\d+ ?%").fullmatch)]
    except typer.BadParameter as error:
        raise InputError(f"--lift: {error.message}") from None
    if any(lift >= 2 for lift in lifts):
        raise InputError("--lift is a share. Write it as 5% or 0.05.")
    return lifts or None
