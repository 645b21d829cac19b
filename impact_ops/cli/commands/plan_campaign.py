from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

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
    option,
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
    source: Annotated[str | None, option("NAME", "The project's source, if it has several.")] = None,
    controls: Controls = None,
    no_controls: NoControls = False,
    as_of: Annotated[str | None, option("DATE", "The last period of history to use.")] = None,
    durations: Annotated[list[int] | None, option("PERIODS", "A duration; may be repeated.", "--duration")] = None,
    lifts: Annotated[list[float] | None, option("SHARE", "A lift, such as 0.05; may be repeated.", "--lift")] = None,
    power: Annotated[float, option("SHARE", "The chance of an alert that the smallest lift has.")] = 0.8,
    alpha: Annotated[float | None, option("SHARE", "The chance of a false alert. Default: 0.05.")] = None,
    direction: Annotated[str | None, option("both|lift", "Which way to watch. Default: both.")] = None,
    model: ModelBlock = None,
    seed: Annotated[int | None, option("NUMBER", "The same seed gives the same numbers.")] = None,
    output: Output = Format.TABLE,
    config: Config = DEFAULT_CONFIG,
    time: Time = None,
    series: Series = None,
    value: Value = None,
    hints: "Hints",
) -> None:
    """Before a launch: find the smallest lift that could be detected.

    It backtests on your own history, under the boundary that the campaign will have. With no options it plans the
    project's campaigns that have yet to start.

    \b
    Examples:
      impact-ops plan --treated boston --treated denver
      impact-ops plan --rank --duration 28
      impact-ops plan sales.csv --treated boston --format csv
    """
    from impact_ops.cli.model_block import read_model
    from impact_ops.cli.power_tables import PowerSettings, by_duration, by_market, print_power_tables

    controls = chosen_controls(controls, no_controls)
    _require_one_subject(file, treated or rank, campaigns, source, controls is not None)
    if any(lift >= 2 for lift in lifts or ()):
        raise InputError("--lift is a fraction. Write 5% as 0.05.")
    given = dict(
        lifts=lifts, power=power, alpha=alpha, direction=direction, seed=seed, model=model and read_model(model)
    )
    settings = PowerSettings(durations or (), {name: one for name, one in given.items() if one is not None})
    if file:
        from impact_ops.cli.file_series import reading

        with reading(file, hints, time, series, value) as data:
            if rank:
                candidates = list(dict.fromkeys(map(data.name, treated))) if treated else data.usable()
                others = map(data.name, controls) if controls is not None else data.usable() if treated else ()
                frame = data.frame(list(dict.fromkeys([*candidates, *others])))
            else:
                frame, response, _ = data.comparison(treated or (), controls)
            frame = data.until(frame, as_of)
        power_table = by_market(frame, candidates, settings) if rank else by_duration(frame, response, settings)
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
