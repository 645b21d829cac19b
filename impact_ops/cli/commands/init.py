import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from impact_ops.cli import scaffold
from impact_ops.cli.options import option
from impact_ops.cli.terminal import note, say, working
from impact_ops.errors import InputError

if TYPE_CHECKING:
    from impact_ops.warehouse.sources.proposal import Proposal


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write.")] = Path(),
    table: Annotated[str | None, option("NAME", "Look at this table, and propose the source.")] = None,
    warehouse: Annotated[str | None, option("URL", "A SQLAlchemy URL. Default: a SQLite file in the folder.")] = None,
) -> None:
    """Write a commented impact.yml, and DAG files for Airflow.

    What you have edited is kept as it is; a proposed source is then printed. impact.schema.json lets an editor
    complete the keys.

    \b
    Examples:
      impact-ops init marketing
      impact-ops init --warehouse postgresql://reader@localhost/analytics --table daily_sales
    """
    from impact_ops.airflow.local.home import shipped_dags
    from impact_ops.config.schema import project_schema

    config = folder / "impact.yml"
    text = config.read_text("utf-8", "replace") if config.exists() else scaffold.template()
    is_new = scaffold.is_untouched(text)
    if warehouse and not is_new:
        raise InputError(f"{config} has been edited, so it is kept. Set warehouse there, and leave out --warehouse.")
    proposal = _propose(table, config, warehouse) if table else None
    if is_new:
        text = scaffold.with_warehouse(text, warehouse) if warehouse else text
        _write(config, scaffold.with_source(text, proposal) if proposal else text)
    else:
        say(f"Kept {config}, which exists.")
    _write(folder / "impact.schema.json", json.dumps(project_schema(), indent=1) + "\n")
    for dag in sorted(shipped_dags().glob("*.py")):
        if not (folder / "dags" / dag.name).exists():
            _write(folder / "dags" / dag.name, dag.read_text("utf-8"))
    if proposal:
        say(f"\n{'It has this source' if is_new else 'Add this under sources'}:\n\n{scaffold.source_block(proposal)}")
    if warehouse and scaffold.with_password_variable(warehouse) != warehouse:
        note(f"The password was not written down. Set {scaffold.PASSWORD_VARIABLE} in the environment.", "yellow")
    what = "a campaign" if proposal else "your table and a campaign"
    say(f"Next: describe {what} in impact.yml, then run `impact-ops check` in its folder.")


def _write(path: Path, text: str) -> None:
    if not path.is_file() or path.read_bytes() != text.encode():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())
        say(f"Wrote {path}.")


def _propose(table: str, config: Path, warehouse: str | None) -> "Proposal":
    from impact_ops.airflow.local.home import Home
    from impact_ops.config import Project, load_project
    from impact_ops.warehouse.connections import explaining, reading_sources
    from impact_ops.warehouse.sources.proposal import propose_source

    if config.exists() and not warehouse:
        project = load_project(config)
    else:
        project = Project.parse({"warehouse": warehouse} if warehouse else {})
        project._path = config.absolute()
    config.parent.mkdir(parents=True, exist_ok=True)
    with working() as show, explaining(project, "The table could not be read"):
        show(f"Looking at {table}")
        with reading_sources(project, Home(project.path).connect) as connection:
            return propose_source(connection, table)
