from contextlib import ExitStack
from typing import Annotated

import typer

from impact_ops.cli.opened_project import open_project
from impact_ops.cli.options import DEFAULT_CONFIG, Config
from impact_ops.cli.terminal import console, note, say, working


def up(
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, metavar="NUMBER", help="The UI's port. Default: a free one.")
    ] = None,
    config: Config = DEFAULT_CONFIG,
) -> None:
    """Start a local scheduler and Airflow's UI, on loopback.

    The DAG then runs on the project's schedule, or when triggered in the UI, until Ctrl-C. All of this Airflow's
    files lie in .impact-ops beside the project file.

    \b
    Example:
      impact-ops up --port 8080
    """
    from impact_ops.airflow.local.stack import USER, password_file, running_stack

    with open_project(config) as (_, airflow_home):
        try:
            with ExitStack() as held:
                with working() as show:
                    show("Starting Airflow, which takes up to a minute")
                    stack = held.enter_context(running_stack(airflow_home, port))
                # Redirected output may end in a log, which is no place for a password.
                password = stack.password if console().is_terminal else f"in {password_file(airflow_home)}"
                say(f"Airflow is up at {stack.url} (user {USER}, password {password})")
                say(f"Logs are in {airflow_home.logs}. Stop with Ctrl-C.")
                stack.watch()
        except KeyboardInterrupt:
            note("Stopped.")
