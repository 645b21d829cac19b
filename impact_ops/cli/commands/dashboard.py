from pathlib import Path
from typing import Annotated

import typer

from impact_ops.cli.opened_project import open_project
from impact_ops.cli.options import DEFAULT_CONFIG, Config
from impact_ops.cli.terminal import note
from impact_ops.report import saving


def dashboard(
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="Where to write it. A file that is there is replaced."),
    ] = Path("dashboard.zip"),
    url: Annotated[
        str | None,
        typer.Option("--url", metavar="URL", help="How Superset reaches the results. Default: as this project does."),
    ] = None,
    title: Annotated[
        str | None, typer.Option(metavar="TEXT", help="The dashboard's name. Default: Campaign impact.")
    ] = None,
    config: Config = DEFAULT_CONFIG,
) -> None:
    """Write a dashboard for Apache Superset to import.

    It shows the portfolio, one campaign, what was learnt of each channel, the alerts and the pipeline's health. If the
    results are copied to a warehouse, it reads the copy. The file holds no password: Superset asks for it on import.

    \b
    Examples:
      impact-ops dashboard
      impact-ops dashboard --url postgresql://viewer:ask@db.example.com/analytics
    """
    from impact_ops.report.superset.bundle import bundle
    from impact_ops.warehouse.connections import copy_engine, copy_schema, has_copy, results_engine

    target = saving.target(output, (".zip",))
    with open_project(config) as (project, airflow_home):
        is_copied = has_copy(project, airflow_home.connect)
        engine, schema = (
            (copy_engine, copy_schema(project)) if is_copied else (results_engine, project.results.schema_name)
        )
        content = bundle(url or engine(project, airflow_home.connect).url, schema, title)
    saving.save(target, content)
    note(f"The dashboard is in {target}. In Superset, go to Dashboards, then Import dashboards.")
