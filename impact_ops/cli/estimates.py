"""Estimates as text for the terminal."""

from collections.abc import Sequence

from impact_ops.alerts.interpretation import Interpretation
from impact_ops.alerts.key_figures import quantity
from impact_ops.alerts.quantities import percent, ratio
from impact_ops.cli.options import Format
from impact_ops.cli.printing import Row, print_data, print_table
from impact_ops.cli.terminal import console, say
from impact_ops.report.figures import with_interval, without_interval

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
        if row["state"] == "paused":
            say(f"{row['campaign_id']}: paused. No run updates it.")
        elif row["status"] != "ok":
            kept = " Its last good estimate stands." if row["verdict"] else ""
            style = "" if row["status"] == "not_started" else "red"
            say(f"{row['campaign_id']}: {row['status']}. {row['message'] or ''}{kept}", style)


def verdict_cell(row: Row) -> str:
    """Returns the verdict, with what turns its meaning round."""
    result = Interpretation(row)
    if result.spends_less and not row["guardrail_of"]:
        return f"{row['verdict']} ({'go-dark' if row['test_kind'] == 'go_dark' else 'cut'})"
    return f"{row['verdict']} ({result.tone})" if result.tone and result.good_sign < 0 else row["verdict"]


def _cells(row: Row) -> tuple[str, ...]:
    result = Interpretation(row)
    [effect] = quantity(result, "", result.effect_column, result.unit)
    secondary = with_interval if console().width >= _WIDE else without_interval
    return (
        row["campaign_id"],
        row["as_of"],
        verdict_cell(row),
        effect.text() + {"stock": " on average", "rate": " on the rate"}.get(row["metric"], ""),
        secondary(row, "relative_effect", percent),
        secondary(row, "roas", ratio),
        row["grade"],
    )
