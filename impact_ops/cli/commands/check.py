from dataclasses import asdict, astuple

import typer

from impact_ops.cli.opened_project import open_project
from impact_ops.cli.options import DEFAULT_CONFIG, AsOf, Campaigns, Config, Format, Output
from impact_ops.cli.printing import print_data, print_table
from impact_ops.cli.terminal import working


def check(
    as_of: AsOf = None, campaigns: Campaigns = None, output: Output = Format.TABLE, config: Config = DEFAULT_CONFIG
) -> None:
    """Try the project file, connections, queries and data.

    Nothing is fitted, stored or sent. The exit code is 1 if anything would fail.

    \b
    Example:
      impact-ops check --as-of 2026-03-29
    """
    from impact_ops import pipeline

    with open_project(config) as (project, airflow_home), working() as show:
        show("Checking the connections, queries and data")
        found = pipeline.check(project, as_of=as_of, campaigns=campaigns, connect=airflow_home.connect)
    if output is Format.TABLE:
        print_table(("kind", "name", "status", "message"), map(astuple, found))
    else:
        print_data([asdict(diagnosis) for diagnosis in found], output)
    raise typer.Exit(1 if any(diagnosis.status == "error" for diagnosis in found) else 0)
