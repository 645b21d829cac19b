from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from impact_ops.cli.opened_project import open_project
from impact_ops.cli.options import DEFAULT_CONFIG, Campaigns, Config
from impact_ops.cli.terminal import note, working
from impact_ops.report import saving

if TYPE_CHECKING:
    from impact_ops.airflow.local.home import Home
    from impact_ops.config import Project


def report(
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="Where to write it. A file that is there is replaced."),
    ] = Path("report.html"),
    campaigns: Campaigns = None,
    config: Config = DEFAULT_CONFIG,
) -> None:
    """Write the latest results as one HTML file.

    It needs no server and no network, so it can be mailed, opened on a phone or printed.

    \b
    Examples:
      impact-ops report
      impact-ops report --campaign spring_tv --output spring_tv.html
    """
    target = saving.target(output)
    with open_project(config) as (project, airflow_home):
        write_report(project, airflow_home, target, campaigns)


def write_report(
    project: "Project", airflow_home: "Home", target: Path, campaigns: Sequence[str] | None = None
) -> None:
    from impact_ops.report.page import render
    from impact_ops.report.stored import read_learnings, read_report_data
    from impact_ops.warehouse.store.database import open_store

    with working() as show:
        show("Writing the report")
        store = open_store(project, airflow_home.connect)
        # A report on chosen campaigns may go to people who are not meant to see the others.
        learnings = () if campaigns else read_learnings(store)
        page = render(read_report_data(store, campaigns), project.folder.resolve().name, learnings)
    saving.save(target, page.encode())
    note(f"The report is in {target}. Open it in a browser.")
