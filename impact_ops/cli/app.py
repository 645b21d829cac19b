"""Gathers the commands, and turns errors into one message and an exit code."""

import io
import sys
from collections.abc import Sequence
from typing import Annotated, Any, NoReturn

import typer

import impact_ops
from impact_ops.cli.commands import (
    analyze,
    check,
    dashboard,
    demo,
    design,
    export,
    init,
    load,
    plan_campaign,
    replay,
    report,
    run,
    status,
    up,
)
from impact_ops.cli.terminal import complain
from impact_ops.errors import InputError

_SETTINGS: dict[str, Any] = {"help_option_names": ["-h", "--help"], "max_content_width": 100}

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,  # installing it writes to the home folder
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings=_SETTINGS,
)
for command in (
    demo.demo,
    init.init,
    load.load,
    check.check,
    run.run,
    up.up,
    status.status,
    report.report,
    dashboard.dashboard,
    replay.replay,
    analyze.analyze,
    design.design,
    plan_campaign.plan,
    export.export,
):
    app.command()(command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"impact-ops {impact_ops.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Estimates what marketing campaigns caused, every morning. Start with `impact-ops demo`.

    Exit codes: 0 done; 1 a campaign failed or was refused; 2 a wrong call or project file.
    """


def main(arguments: Sequence[str] | None = None) -> None:
    _answer_help(sys.argv[1:] if arguments is None else arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a name that the locale cannot write must not lose the result
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app(arguments, prog_name="impact-ops")
    except InputError as error:
        _stop(str(error), 2)
    except ChildProcessError as error:
        _stop(str(error), 1)
    except OSError as error:
        if error.filename is None:
            raise
        _stop(f"{error.filename}: {error.strerror}. Check the path and its permissions.", 2)


def _answer_help(arguments: Sequence[str]) -> None:
    """Prints a command's help and exits, if that is what was asked.

    This skips Typer's usual dispatch, which loads pydantic and would double the wait.
    """
    if len(arguments) == 2 and arguments[1] in _SETTINGS["help_option_names"]:
        commands = getattr(typer.main.get_command(app), "commands", {})
        if asked := commands.get(arguments[0]):
            asked.main(arguments[1:], prog_name=f"impact-ops {arguments[0]}", **_SETTINGS)


def _stop(message: str, code: int) -> NoReturn:
    complain(message)
    sys.exit(code)
