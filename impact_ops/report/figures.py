"""An estimate's figures as text, for the tables of the terminal, a notebook and the report."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from impact_ops.alerts import key_figures
from impact_ops.alerts.advice import advice
from impact_ops.alerts.interpretation import Interpretation
from impact_ops.alerts.key_figures import quantity
from impact_ops.alerts.quantities import amount, chance, level, percent, ratio
from impact_ops.alerts.summary import meaning
from impact_ops.errors import number_of

Row = Mapping[str, Any]

_SMALLEST_P = 0.001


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


def totals(result: Interpretation) -> list[key_figures.Quantity]:
    """Returns what was observed and the counterfactual: sums for a flow, else means. Their digits show their gap."""
    row = result.row
    write, factor = partial(amount, beside=row[result.effect_column]), 1 if result.is_flow else 1 / row["periods"]
    named = (("observed", "observed"), ("without the campaign", "counterfactual"))
    return [one for name, column in named for one in quantity(result, name, column, result.unit, write, factor)]


def summary_table(summary: Row) -> tuple[tuple[str, str], list[tuple[str, str]]]:
    """Returns the headings and the rows of one estimate's table."""
    result = Interpretation(summary)
    per_period = "average effect" if result.is_flow else result.effect_label
    effects = [
        *totals(result),
        *(quantity(result, "cumulative effect", "cumulative_effect", result.unit) if result.is_flow else ()),
        *(() if result.is_flow else quantity(result, per_period, "average_effect", result.unit)),
        *key_figures.cooldown(result),
        *(quantity(result, per_period, "average_effect", result.unit) if result.is_flow else ()),
    ]
    money = [*key_figures.spend(result), *key_figures.return_on_spend(result), *key_figures.cost_per_outcome(result)]
    lines = {
        **{one.label[0].lower() + one.label[1:]: one.text() for one in effects},
        "relative effect": with_interval(summary, "relative_effect", percent) or summary["relative_effect_reason"],
        "kind of test": result.test_name,
        **{one.label.lower(): one.text() for one in money},
        "no return": summary["roas_reason"],
        "break-even return": result.break_even and ratio(result.break_even),
        "chance that it pays": without_interval(summary, "profit_probability", chance),
        "p-value": without_interval(summary, "p_value", p_value),
        "evidence": summary["grade"],
        "model": summary["model"],
        "meaning": " ".join(meaning(result)),
        "what to do": advice(result),
    }
    return ("", f"estimate ({level(summary['alpha'])})"), [line for line in lines.items() if line[1]]


def summary_title(summary: Row, name: str) -> str:
    return f"{name}: {summary['verdict']} as of {summary['as_of']}, after {number_of(summary['periods'], 'period')}"
