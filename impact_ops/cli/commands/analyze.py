from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from impact_ops.cli.file_options import Series, Time, Value, with_file_options
from impact_ops.cli.options import (
    Alpha,
    Controls,
    Format,
    ModelBlock,
    NoControls,
    Output,
    chosen_controls,
    option,
    share_option,
)
from impact_ops.cli.printing import print_data, print_table
from impact_ops.cli.terminal import COMPILING, note, say, working
from impact_ops.errors import InputError
from impact_ops.report import saving

if TYPE_CHECKING:
    from impact_ops.files import Hints


@with_file_options
def analyze(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="CSV, TSV, Excel or Parquet.")],
    *,
    responses: Annotated[
        list[str] | None,
        option("SERIES", "What the campaign was meant to move; several are summed.", "--response", "--treated"),
    ] = None,
    start: Annotated[str, option("DATE", "The campaign's first period.")],
    end: Annotated[str | None, option("DATE", "Its planned last period, which may lie past the data.")] = None,
    controls: Controls = None,
    no_controls: NoControls = False,
    pre_start: Annotated[str | None, option("DATE", "The first period to learn from.")] = None,
    pre_end: Annotated[str | None, option("DATE", "The last period to learn from.")] = None,
    cooldown: Annotated[int, option("PERIODS", "Periods after the end whose effect still counts.")] = 0,
    exclude: Annotated[
        list[str] | None, option("[SERIES=]DATE[..DATE]", "Leave out these periods, of all series or of one.")
    ] = None,
    zeros: Annotated[str, option("suspect|real", "Whether sudden zeros are an outage, or count.")] = "suspect",
    jumps: Annotated[str, option("suspect|real", "The same for a doubled load or a change of unit.")] = "suspect",
    denominator: Annotated[
        list[str] | None, option("[SERIES=]COLUMN", "Makes the metric a rate: the ratio of the two sums.")
    ] = None,
    cost: Annotated[str | None, option("COLUMN|AMOUNT", "What was spent, for a return on spend.")] = None,
    control_cost: Annotated[
        list[str] | None, option("COLUMN", "The controls' spend, in a file with a column for each series.")
    ] = None,
    margin: Annotated[float | None, share_option("The profit on one unit of the response: 30% or 12.5.")] = None,
    better: Annotated[str, option("higher|lower", "Which way is good: lower for churn or refunds.")] = "higher",
    unit: Annotated[str | None, option("WORD", "What the response counts, such as orders.")] = None,
    currency: Annotated[str | None, option("CODE", "The currency of the spend, such as EUR.")] = None,
    method: Annotated[str, option("bsts|synthetic|transfer", "How to predict the counterfactual.")] = "bsts",
    model: ModelBlock = None,
    preset: Annotated[str | None, option("auto|r", "Tuned for monitoring, or R CausalImpact's model.")] = None,
    trend: Annotated[str | None, option("KIND", "level, linear or semilocal.")] = None,
    seasons: Annotated[list[float] | None, option("PERIODS", "A season's length; may be repeated.", "--season")] = None,
    regression: Annotated[str | None, option("KIND", "static or dynamic.")] = None,
    transform: Annotated[str | None, option("KIND", "none, log or sqrt.")] = None,
    alpha: Alpha = 0.05,
    direction: Annotated[str, option("both|lift|drop", "Which way to watch.")] = "both",
    min_effect: Annotated[float | None, share_option("The smallest relative effect worth having.")] = None,
    metric: Annotated[str, option("flow|stock", "A flow adds up over time; a stock does not.")] = "flow",
    draws: Annotated[int, option("COUNT", "Kept draws, over all chains.")] = 2000,
    seed: Annotated[int, option("NUMBER", "The same seed gives the same numbers.")] = 0,
    report: Annotated[Path | None, option("FILE", "Also write the HTML report, with its charts.")] = None,
    output: Output = Format.TABLE,
    time: Time = None,
    series: Series = None,
    value: Value = None,
    hints: "Hints",
) -> None:
    """Estimate one campaign's effect from a file.

    It needs no project, warehouse or Airflow. The file has a column for each series; or, with --series and --value,
    a row for each period and market. The JSON is one object with the summary's fields.

    \b
    Examples:
      impact-ops analyze sales.csv --response boston --start 2026-03-02 --cost 50000
      impact-ops analyze long.csv --series market --value sales --cost spend \\
          --treated boston,denver --start 2026-03-02 --exclude denver=2026-03-09..2026-03-11
      impact-ops analyze sales.csv --response boston --start 2026-03-02 \\
          --model '{trend: linear, seasons: [7]}' --format json
    """
    from impact_ops.api import estimate_impact
    from impact_ops.cli.file_campaign import campaign_columns, excluded_periods
    from impact_ops.cli.file_series import reading
    from impact_ops.cli.model_block import read_model
    from impact_ops.models.data.frequency import label
    from impact_ops.models.settings.analysis import AnalysisSettings
    from impact_ops.models.settings.bsts import Model

    if not responses:
        raise InputError("Name the series that the campaign was meant to move, with --response or --treated.")
    page = report and saving.target(report)
    chosen = read_model(model, preset=preset, trend=trend, seasons=seasons, regression=regression, transform=transform)
    options = dict(alpha=alpha, direction=direction, min_effect=min_effect, metric=metric, draws=draws, seed=seed)
    settings = AnalysisSettings.parse(options).model_dump(exclude_unset=True)
    settings |= dict(method=method, model=None if chosen == Model() else chosen)
    settings |= dict(cooldown=cooldown, zeros=zeros, jumps=jumps)
    labels: dict[str, Any] = dict(margin=margin, better=better, unit=unit, currency=currency)
    with reading(file, hints, time, series, value) as data:
        dates = {"start": start, "end": end, "pre_start": pre_start, "pre_end": pre_end}
        window: dict[str, Any] = {
            name: data.moment(text, f"--{name.replace('_', '-')}") for name, text in dates.items()
        }
        named, span = chosen_controls(controls, no_controls), (window["start"], window["end"])
        columns = campaign_columns(data, responses, named, cost, control_cost, denominator, span)
        window["exclude"] = excluded_periods(data, exclude)
    with working() as show:
        show(f"Fitting ({COMPILING})")
        result = estimate_impact(**vars(columns), **window, **settings, **labels)
    summary = {
        name: value if value is None or isinstance(value, int | float) else label(value)
        for name, value in asdict(result.summary).items()
    }
    if output is Format.TABLE:
        title, headings, rows = result._table()
        say(f"{title}\n", "bold")
        print_table(headings, rows)
    else:
        print_data(summary, output)
    for finding in result.findings:
        if finding.status != "passed":
            note(f"{finding.status.capitalize()}: {finding.message}", "yellow" if finding.status == "warning" else "")
    if page:
        result.report(page)
        note(f"The report is in {page}. Open it in a browser.")
