from enum import StrEnum
from typing import Annotated

import typer

from impact_ops.cli.opened_project import open_project
from impact_ops.cli.options import DEFAULT_CONFIG, Campaigns, Config, Format, option
from impact_ops.cli.printing import print_data
from impact_ops.cli.terminal import note
from impact_ops.errors import number_of


class MediaMixModel(StrEnum):
    PYMC_MARKETING = "pymc-marketing"
    MERIDIAN = "meridian"
    ROBYN = "robyn"


class Period(StrEnum):
    DAILY = "daily"
    WEEKLY = "weekly"
    MONTHLY = "monthly"


class DataFormat(StrEnum):
    CSV = "csv"
    JSON = "json"


def export(
    model: Annotated[MediaMixModel, typer.Option("--to", help="The media-mix model that is to be calibrated.")],
    period: Annotated[
        Period, typer.Option(help="The model's period. PyMC-Marketing takes its figures per period.")
    ] = Period.WEEKLY,
    source: Annotated[str | None, option("NAME", "The source that the model explains, if there are several.")] = None,
    campaigns: Campaigns = None,
    metric: Annotated[str | None, option("NAME", "Robyn's dep_var. Default: the source's value column.")] = None,
    output: Annotated[DataFormat, typer.Option("--format", help="How to print the result.")] = DataFormat.CSV,
    config: Config = DEFAULT_CONFIG,
) -> None:
    """Print finished experiments as a media-mix model takes its calibration.

    It leaves out those that are unfinished or poor, or that have no channel or no spend, and says so.

    \b
    Examples:
      impact-ops export --to pymc-marketing --period weekly > lift_tests.csv
      impact-ops export --to robyn --metric revenue --format json
    """
    from impact_ops.pipeline.calibration import calibration

    with open_project(config) as (project, airflow_home):
        table = calibration(
            project,
            model,
            period=period,
            source=source,
            campaigns=campaigns or (),
            metric=metric,
            connect=airflow_home.connect,
        )
    if table.rows or output is DataFormat.JSON:
        print_data(table.rows, Format(output))
    else:
        print(",".join(table.columns))
    for campaign_id, reason in table.left_out.items():
        note(f"Left out {campaign_id}. {reason}", "yellow")
    for message in table.notes:
        note(f"Note: {message}")
    if not table.rows:
        note("No finished experiment can be exported yet.", "yellow")
        return
    per = f", for a {period} model" if model is MediaMixModel.PYMC_MARKETING else ""
    note(f"Exported {number_of(len(table.rows), 'result')}{per}. The amounts are those of the treated markets alone.")
