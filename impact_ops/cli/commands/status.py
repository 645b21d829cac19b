from impact_ops.cli.estimates import print_latest
from impact_ops.cli.opened_project import open_project
from impact_ops.cli.options import DEFAULT_CONFIG, Campaigns, Config, Format, Output
from impact_ops.cli.terminal import note
from impact_ops.errors import InputError, suggestion


def status(campaigns: Campaigns = None, output: Output = Format.TABLE, config: Config = DEFAULT_CONFIG) -> None:
    """Show each campaign's latest estimate.

    JSON and CSV hold every column of the view impact_latest.

    \b
    Examples:
      impact-ops status
      impact-ops status --format csv > latest.csv
    """
    from impact_ops.pipeline import latest

    with open_project(config) as (project, airflow_home):
        rows = latest(project, connect=airflow_home.connect)
    if not rows:
        note("There are no results yet. `impact-ops run` makes them.")
    elif campaigns:
        by_id = {row["campaign_id"]: row for row in rows}
        for name in campaigns:
            if name not in by_id:
                raise InputError(f"There are no results for {name!r}. {suggestion(name, by_id)}")
        rows = [by_id[name] for name in dict.fromkeys(campaigns)]
    print_latest(rows, output)
