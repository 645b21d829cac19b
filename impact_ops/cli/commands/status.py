from typing import Annotated

import typer

from impact_ops.cli.estimates import print_latest
from impact_ops.cli.opened_project import open_project
from impact_ops.cli.options import DEFAULT_CONFIG, Campaigns, Config, Format, Output
from impact_ops.cli.terminal import note
from impact_ops.errors import InputError, suggestion


def status(
    campaigns: Campaigns = None,
    fail_if_stale: Annotated[
        bool, typer.Option("--fail-if-stale", help="Exit with 1 if a campaign or the copy is out of date.")
    ] = False,
    output: Output = Format.TABLE,
    config: Config = DEFAULT_CONFIG,
) -> None:
    """Show each campaign's latest estimate, and which are out of date.

    JSON and CSV hold every column of the view impact_latest.

    \b
    Examples:
      impact-ops status
      impact-ops status --format csv > latest.csv
      impact-ops status --fail-if-stale
    """
    from impact_ops.pipeline import latest
    from impact_ops.pipeline.outcomes import staleness

    with open_project(config) as (project, airflow_home):
        rows = latest(project, connect=airflow_home.connect)
        stale, copy_problem = staleness(project, connect=airflow_home.connect)
    if not rows:
        note("There are no results yet. `impact-ops run` makes them.")
    elif campaigns:
        by_id = {row["campaign_id"]: row for row in rows}
        for name in campaigns:
            if name not in by_id:
                raise InputError(f"There are no results for {name!r}. {suggestion(name, by_id)}")
        rows = [by_id[name] for name in dict.fromkeys(campaigns)]
    print_latest(rows, output)
    overdue = [row["campaign_id"] for row in rows if row["campaign_id"] in stale]
    for name in overdue:
        note(f"{name}: stale. It was due to be brought up to date by {stale[name]} UTC.", "red")
    if copy_problem:
        note(f"The copy in results.publish_to is behind. {copy_problem}", "red")
    # A project that has never run is not healthy either.
    if fail_if_stale and (overdue or copy_problem or not rows):
        raise typer.Exit(1)
