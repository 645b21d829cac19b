from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from impact_ops.cli.file_options import with_file_options
from impact_ops.cli.opened_project import open_project
from impact_ops.cli.options import DEFAULT_CONFIG, Config
from impact_ops.cli.terminal import note, say, working
from impact_ops.errors import InputError, number_of

if TYPE_CHECKING:
    from impact_ops.files import Hints


@with_file_options
def load(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="CSV, TSV, Excel or Parquet.")],
    table: Annotated[str, typer.Option(metavar="NAME", help="The table to write.")],
    append: Annotated[bool, typer.Option("--append", help="Add the rows to the table, if it exists.")] = False,
    replace: Annotated[bool, typer.Option("--replace", help="Replace the table, if it exists.")] = False,
    config: Config = DEFAULT_CONFIG,
    *,
    hints: "Hints",
) -> None:
    """Load a file into a table of the warehouse.

    The file goes in whole or not at all. A table that exists is left alone, unless you say otherwise. The file's form
    is recognised; where it could be read in two ways, the error names the option that settles it.

    \b
    Examples:
      impact-ops load sales.csv --table daily_sales
      impact-ops load march.xlsx --table daily_sales --append --sheet Sales
    """
    from impact_ops import pipeline

    if append and replace:
        raise InputError("--append and --replace exclude each other. Give one of them.")
    if_exists: Literal["append", "replace", "refuse"] = "append" if append else "replace" if replace else "refuse"
    with open_project(config) as (project, airflow_home), working() as show:
        show(f"Reading {file}")
        count = pipeline.load(
            project,
            file,
            table,
            if_exists=if_exists,
            hints=hints,
            tell=lambda message: note(f"Note: {message}"),
            progress=lambda written, rows: show(f"Writing {rows:,} rows ({10 * written // rows * 10}%)"),
            connect=airflow_home.connect,
        )
    say(f"Loaded {number_of(count, 'row')} into {table}.")
