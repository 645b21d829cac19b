from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from impact_ops.cli.estimates import print_latest
from impact_ops.cli.opened_project import open_project
from impact_ops.cli.options import DEFAULT_CONFIG, AsOf, Campaigns, Config, Direct, Format, Output
from impact_ops.cli.printing import Row
from impact_ops.cli.terminal import note
from impact_ops.errors import InputError

if TYPE_CHECKING:
    from impact_ops.pipeline import RunReport


def run(
    as_of: AsOf = None,
    campaigns: Campaigns = None,
    since: Annotated[
        str | None,
        typer.Option(metavar="DATE", help="Fill in one campaign's history from this day to --as-of. Alerts nobody."),
    ] = None,
    direct: Direct = False,
    processes: Annotated[
        int | None, typer.Option(min=1, metavar="NUMBER", help="How many share a --direct run. Default: one a core.")
    ] = None,
    output: Output = Format.TABLE,
    config: Config = DEFAULT_CONFIG,
) -> None:
    """Run the DAG once, and print the latest results.

    Each campaign is read, checked, fitted and published, and alerts go out. Running again duplicates nothing.

    \b
    Examples:
      impact-ops run
      impact-ops run --as-of 2026-03-29 --campaign spring_tv --direct
      impact-ops run --campaign spring_tv --since 2026-03-02
    """
    from impact_ops.cli.running import Request, execute
    from impact_ops.config.moments import parse_moment
    from impact_ops.pipeline import latest
    from impact_ops.pipeline.plan import choose

    if since and len(campaigns or ()) != 1:
        raise InputError("--since fills in the history of one campaign. Name it with --campaign.")
    with open_project(config) as (project, airflow_home):
        # Airflow takes a while to start, so what can be refused without it is refused now.
        for moment in (as_of, since):
            if moment is not None:
                parse_moment(moment)
        if not project.campaigns_table:
            choose(project.campaigns, campaigns)
        report = execute(project, airflow_home, Request(as_of, campaigns, since, processes), direct=direct)
        rows = latest(project, connect=airflow_home.connect)
    ran = {outcome.campaign_id for outcome in report.outcomes}
    print_latest([row for row in rows if row["campaign_id"] in ran], output)
    _print_totals(report, rows)
    raise typer.Exit(0 if report.succeeded else 1)


def _print_totals(report: "RunReport", rows: Sequence[Row]) -> None:
    if not report.outcomes:
        note("There is no campaign to estimate, or all have settled. Add one under `campaigns` in the project file.")
        return
    # impact_latest does not tell of attempts at earlier dates.
    shown = {(row["campaign_id"], row["message"]) for row in rows}
    for outcome in report.failed:
        if (outcome.campaign_id, outcome.message) not in shown:
            note(f"{outcome.campaign_id} as of {outcome.as_of}: {outcome.status}. {outcome.message}", "red")
    newest = {row["campaign_id"]: row["as_of"] for row in rows}
    done = [outcome for outcome in report.outcomes if outcome.status == "ok"]
    if any(outcome.as_of < (newest.get(outcome.campaign_id) or "") for outcome in done):
        note("The latest results are shown. Estimates as of earlier dates are in the table impact_estimates.")
    fitted = sum(outcome.fitted for outcome in done)
    note(
        f"Fitted: {fitted}. Already up to date: {len(done) - fitted}. Failed or refused: {len(report.failed)}. "
        f"Alerts delivered: {report.delivered}."
    )
