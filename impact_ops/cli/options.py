"""Options that several commands take."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from impact_ops.errors import InputError


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"


def option(metavar: str, meaning: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=meaning)


DEFAULT_CONFIG = Path("impact.yml")

Config = Annotated[Path, typer.Option("--config", "-c", metavar="FILE", help="The project file.")]
Output = Annotated[Format, typer.Option("--format", help="How to print the result.")]
AsOf = Annotated[
    str | None, typer.Option(metavar="DATE", help="The last period to include. Default: the last complete one.")
]
Campaigns = Annotated[
    list[str] | None, typer.Option("--campaign", metavar="ID", help="Only this campaign. May be repeated.")
]
Direct = Annotated[bool, typer.Option("--direct", help="Call the same steps in this process, without Airflow.")]
Controls = Annotated[
    list[str] | None, option("SERIES", "A control; may be repeated. Default: all other series.", "--control")
]
NoControls = Annotated[bool, typer.Option("--no-controls", help="Use only the response's own history.")]
ModelBlock = Annotated[str | None, option("YAML|FILE", "The project file's whole model block.")]


def chosen_controls(controls: list[str] | None, no_controls: bool) -> list[str] | None:
    """Returns the controls that the flags name, or None for all other series."""
    if controls and no_controls:
        raise InputError("--control and --no-controls exclude each other. Give one of them.")
    return [] if no_controls else controls or None
