"""The page of commands, from their help."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from enum import Enum
from typing import Any

import typer

from impact_ops.cli.app import app
from reference.markup import alternatives, code, described, table

_INTRODUCTION = """# Commands

`impact-ops COMMAND --help` prints what this page says of a command. Results go to standard output, and progress, notes
and errors go to standard error. `NO_COLOR` turns colour off.

With `--format json` or `csv`, every column has its full precision. In CSV, text that starts with `=`, `+`, `-` or `@`
gets a leading `'`, so that no spreadsheet runs it as a formula.

| exit code | meaning |
| --- | --- |
| 0 | Done. An alert that could not be delivered waits for the next run. |
| 1 | A campaign, a database or Airflow failed, or `check` or `replay` found something wrong. |
| 2 | The call, its file or the project file is wrong. |
| 130 | Stopped with Ctrl-C. For `up` that is the normal end, and gives 0. |"""


def blocks() -> Iterator[str]:
    commands = typer.main.get_command(app).commands
    yield _INTRODUCTION
    summaries = {name: inspect.cleandoc(command.help).split("\n\n")[0] for name, command in commands.items()}
    yield table(["command", "does"], ([f"[`{name}`](#{name})", summary] for name, summary in summaries.items()))
    for name, command in commands.items():
        yield f"## {name}"
        yield from map(_paragraph, inspect.cleandoc(command.help).split("\n\n"))
        yield table(["option", "takes", "default", "meaning"], map(_row, command.params))


def _paragraph(text: str) -> str:
    if not text.startswith("\b"):
        return _with_code(text)
    lines = [line for line in text.splitlines()[1:] if not re.fullmatch("Examples?:", line)]
    return "```sh\n" + textwrap.dedent("\n".join(lines)) + "\n```"


def _with_code(text: str) -> str:
    return re.sub(r"(`[^`]*`)|(?<![\w-])--[a-z][a-z-]*", lambda match: match[1] or code(match[0]), text)


def _row(option: Any) -> list[str]:
    is_flag, is_argument = getattr(option, "is_flag", False), not option.opts[0].startswith("-")
    choices = type(option.default) if isinstance(option.default, Enum) else re.findall("[^|]+", option.metavar or "")
    takes = alternatives([code(choice) for choice in choices])
    default = "required" if option.required else "" if is_flag or option.default is None else code(option.default)
    names = "(argument)" if is_argument else ", ".join(map(code, [*option.opts, *option.secondary_opts]))
    return [names, takes, default, _with_code(described(option.help, option.name))]
