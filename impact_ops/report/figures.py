"""An estimate's figures as text, the same in the terminal, a notebook and the report."""

from collections.abc import Callable, Mapping
from typing import Any

from impact_ops.errors import number_of

Row = Mapping[str, Any]

_SMALLEST_P = 0.001


def amount(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def percent(value: float) -> str:
    return f"{value:+.1%}"


def ratio(value: float) -> str:
    return f"{value:.2f}"


def p_value(value: float) -> str:
    return f"< {_SMALLEST_P}" if value < _SMALLEST_P else f"{value:.2g}"


def without_interval(row: Row, column: str, write: Callable[[float], str] = amount) -> str:
    """Returns a value as text without its interval, or "" if it is NULL."""
    return "" if row[column] is None else write(row[column])


def interval(row: Row, column: str, write: Callable[[float], str] = amount) -> str:
    bounds = [without_interval(row, f"{column}_{side}", write) for side in ("lower", "upper")]
    return " to ".join(bounds) if all(bounds) else ""


def with_interval(row: Row, column: str, write: Callable[[float], str] = amount) -> str:
    value, bounds = without_interval(row, column, write), interval(row, column, write)
    return f"{value} ({bounds})" if value and bounds else value


def level(alpha: float) -> str:
    return f"{100 * (1 - alpha):g}% interval"


def summary_table(summary: Row) -> tuple[tuple[str, str], list[tuple[str, str]]]:
    """Returns the headings and the rows of one estimate's table."""
    lines = {
        "observed": amount(summary["observed"]),
        "without the campaign": with_interval(summary, "counterfactual"),
        "cumulative effect": with_interval(summary, "cumulative_effect"),
        "average effect": with_interval(summary, "average_effect"),
        "relative effect": with_interval(summary, "relative_effect", percent) or summary["relative_effect_reason"],
        "return on spend": with_interval(summary, "roas", ratio),
        "p-value": without_interval(summary, "p_value", p_value),
        "evidence": summary["grade"],
        "model": summary["model"],
    }
    return ("", f"estimate ({level(summary['alpha'])})"), [line for line in lines.items() if line[1]]


def summary_title(summary: Row, name: str) -> str:
    return f"{name}: {summary['verdict']} as of {summary['as_of']}, after {number_of(summary['periods'], 'period')}"
