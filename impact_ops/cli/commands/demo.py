import shlex
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from impact_ops.alerts.quantities import amount, chance, percent, ratio
from impact_ops.cli.commands.report import write_report
from impact_ops.cli.estimates import print_latest, verdict_cell
from impact_ops.cli.opened_project import open_project
from impact_ops.cli.options import Direct, Format, Output
from impact_ops.cli.printing import Row, print_data, print_table
from impact_ops.cli.terminal import console, note
from impact_ops.errors import InputError
from impact_ops.report.figures import with_interval, without_interval

if TYPE_CHECKING:
    from impact_ops.cli.simulation import Truth
    from impact_ops.config import Project


def demo(
    folder: Annotated[Path, typer.Option("--dir", metavar="DIR", help="A new or empty folder.")] = Path("demo"),
    direct: Direct = False,
    output: Output = Format.TABLE,
) -> None:
    """Run the DAG on simulated campaigns, and compare with the truth.

    One campaign raised sales, one lowered them and one did nothing. Two more doubled the spend on search, and turned
    it off. The folder stays, as a project to play with.

    \b
    Example:
      impact-ops demo --dir demo
    """
    config = write_project(folder)
    note(f"Simulating five campaigns in {folder}")

    from impact_ops import pipeline
    from impact_ops.cli.running import Request, execute
    from impact_ops.cli.simulation import LAST_DAY

    with open_project(config) as (project, airflow_home):
        truths = fill_warehouse(project)
        # As of today the campaigns would be long over, and would raise no alert.
        report = execute(project, airflow_home, Request(as_of=LAST_DAY), direct=direct)
        latest = {row["campaign_id"]: row for row in pipeline.latest(project)}
        write_report(project, airflow_home, folder / "report.html")
    if report.failed:
        print_latest(list(latest.values()), output)
        raise typer.Exit(1)
    rows = [{**latest[name], "true_effect": truth.effect, "true_roas": truth.roas} for name, truth in truths.items()]
    if output is Format.TABLE:
        print_table(("campaign", "verdict", "true effect", "estimate (95% interval)", "relative"), map(_effects, rows))
        console().print()
        returns = [_returns(row) for row in rows if row["true_roas"] is not None]
        print_table(("campaign", "test", "true return", "estimate (95% interval)", "chance it pays"), returns)
    else:
        print_data(rows, output)
    note(f"\nNext, in {shlex.quote(str(folder))}: `impact-ops status`, or `impact-ops up` for Airflow's UI.")


def fill_warehouse(project: "Project") -> dict[str, "Truth"]:
    """Simulates the sales and loads them. Returns each campaign's true effect and return."""
    from impact_ops import pipeline
    from impact_ops.cli.simulation import simulate
    from impact_ops.config.campaign import Campaign

    sales, truths = simulate([campaign for campaign in project.campaigns if isinstance(campaign, Campaign)])
    sales.to_csv(project.folder / "sales.csv", index=False)
    pipeline.load(project, project.folder / "sales.csv", "daily_sales", if_exists="replace")
    return truths


def write_project(folder: Path) -> Path:
    """Writes the demo's project file into `folder`, and returns its path."""
    config = folder / "impact.yml"
    text = (files("impact_ops.cli") / "templates" / "demo.yml").read_text("utf-8")
    # The demo replaces a table, so the folder must be empty or hold the demo's unedited impact.yml.
    is_demo = config.is_file() and config.read_bytes() == text.encode()
    if not is_demo and folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(
            f"{folder} holds something other than the demo as it was written. Name a new folder with --dir."
        )
    folder.mkdir(parents=True, exist_ok=True)
    config.write_bytes(text.encode())
    return config


def _effects(row: Row) -> tuple[str, ...]:
    estimate, change = with_interval(row, "cumulative_effect"), without_interval(row, "relative_effect", percent)
    return row["campaign_id"], verdict_cell(row), amount(row["true_effect"]), estimate, change


def _returns(row: Row) -> tuple[str, ...]:
    estimate, pays = with_interval(row, "roas", ratio), without_interval(row, "profit_probability", chance)
    return row["campaign_id"], row["test_kind"] or "", ratio(row["true_roas"]), estimate, pays
