"""Estimates as text for the terminal."""

from collections.abc import Sequence

from impact_ops.cli.options import Format
from impact_ops.cli.printing import Row, print_data, print_table
from impact_ops.cli.terminal import console, say
from impact_ops.report.figures import percent, ratio, with_interval, without_interval

_WIDE = 120  # In a terminal of this many characters or more, every figure has room for its interval.


def print_latest(rows: Sequence[Row], output: Format) -> None:
    """Prints rows of impact_latest and, below the table, why a campaign's newest attempt gave no estimate."""
    if output is not Format.TABLE:
        print_data(rows, output)
        return
    if estimated := [row for row in rows if row["verdict"]]:
        headings = ("campaign", "as of", "verdict", "effect", "relative", "on spend", "evidence")
        print_table(headings, map(_cells, estimated))
    for row in rows:
        if row["status"] != "ok":
            kept = " Its last good estimate stands." if row["verdict"] else ""
            style = "" if row["status"] == "not_started" else "red"
            say(f"{row['campaign_id']}: {row['status']}. {row['message'] or ''}{kept}", style)


def _cells(row: Row) -> tuple[str, ...]:
    is_stock = row["metric"] == "stock"
    secondary = with_interval if console().width >= _WIDE else without_interval
    return (
        row["campaign_id"],
        row["as_of"],
        row["verdict"],
        with_interval(row, "average_effect") + " on average" if is_stock else with_interval(row, "cumulative_effect"),
        secondary(row, "relative_effect", percent),
        secondary(row, "roas", ratio),
        row["grade"],
    )
