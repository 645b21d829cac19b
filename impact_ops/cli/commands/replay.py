from dataclasses import asdict
from typing import Annotated, Any

import typer

import impact_ops
from impact_ops.cli.opened_project import open_project
from impact_ops.cli.options import DEFAULT_CONFIG, Config, Format, Output
from impact_ops.cli.printing import print_data, print_table
from impact_ops.cli.terminal import note, say

_HEADLINES = ("verdict", "cumulative_effect", "cumulative_effect_lower", "cumulative_effect_upper", "relative_effect")


def replay(
    campaign: Annotated[str, typer.Argument(metavar="CAMPAIGN", help="The campaign's id.")],
    as_of: Annotated[str | None, typer.Option(metavar="DATE", help="Which estimate. Default: the newest.")] = None,
    output: Output = Format.TABLE,
    config: Config = DEFAULT_CONFIG,
) -> None:
    """Compute a stored estimate again, and compare.

    It uses the input and settings that were stored with the estimate, reads no source and writes nothing.
    Exits with 1 if any figure differs.

    \b
    Examples:
      impact-ops replay spring_tv
      impact-ops replay spring_tv --as-of 2026-03-15 --format json
    """
    from impact_ops import pipeline

    with open_project(config) as (project, airflow_home):
        found = pipeline.replay(project, campaign, as_of, connect=airflow_home.connect)
    if output is Format.JSON:
        print_data(asdict(found) | {"differences": found.differences}, output)
    elif output is Format.CSV:
        print_data([{"origin": "stored"} | found.stored, {"origin": "replayed"} | found.replayed], output)
    else:
        names = dict.fromkeys([*_HEADLINES, *found.differences])
        rows = ((name, _text(found.stored[name]), _text(found.replayed[name])) for name in names)
        print_table(("figure", "stored", "replayed"), rows)
        same = len(found.stored) - len(found.differences)
        say(f"{campaign} as of {found.as_of}: {same} of {len(found.stored)} figures are the same.")
    if found.differences:
        note(f"It was stored by impact-ops {found.version}; this is {impact_ops.__version__}.")
        raise typer.Exit(1)


def _text(value: Any) -> str:
    return f"{value:,.8g}" if isinstance(value, float) else "" if value is None else str(value)
