"""Options that several commands take."""

import math
from collections.abc import Callable, Iterable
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


def share_option(meaning: str, *names: str) -> Any:
    """Returns an option that takes a share as 5% or as 0.05."""
    return typer.Option(*names, metavar="SHARE", help=meaning, parser=share)


def share(given: str | float) -> float:
    """Returns the fraction that 5%, 0.05 or 0,05 stands for."""
    digits, percent, rest = str(given).strip().partition("%")
    try:
        # Shifting the exponent gives 1.1% the very float of 0.011, which a division does not.
        fraction = float(digits.strip().replace(",", ".") + ("e-2" if percent else ""))
    except ValueError:
        fraction = math.nan
    if rest or not math.isfinite(fraction):
        raise typer.BadParameter(f"{given!r} is not a share. Write it as 5% or 0.05.")
    return fraction


def comma_list(given: Iterable[str] | None, is_name: Callable[[str], object] = lambda _: False) -> list[str]:
    """Returns the items of an option that may be repeated, and may hold several with commas between them.

    Text for which `is_name` holds stays whole, so that "Portland, OR" is one series, alone or in a list.
    """
    items = []
    for text in given or ():
        parts = text.split(",")
        while parts:
            size = next((size for size in range(len(parts), 1, -1) if is_name(",".join(parts[:size]).strip())), 1)
            items.append(",".join(parts[:size]))
            del parts[:size]
    # An option with nothing in it is kept for its command to refuse, since dropping it would select the default.
    return [item if is_name(item) else item.strip() for item in items if item.strip()] or items[:1]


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
    list[str] | None, option("SERIES", "Controls, with commas between them. Default: all other series.", "--control")
]
NoControls = Annotated[bool, typer.Option("--no-controls", help="Use only the response's own history.")]
Alpha = Annotated[float, share_option("5% gives 95% intervals.")]
ModelBlock = Annotated[str | None, option("YAML|FILE", "The project file's whole model block.")]


def chosen_controls(controls: list[str] | None, no_controls: bool) -> list[str] | None:
    """Returns the controls that the flags name, or None for all other series."""
    if controls and no_controls:
        raise InputError("--control and --no-controls exclude each other. Give one of them.")
    return [] if no_controls else controls or None
