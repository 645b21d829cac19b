"""What each alert says, in a marketer's words. Every figure and the verdict come from the stored estimate."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from impact_ops.config.destination import Kind
from impact_ops.errors import listing
from impact_ops.warehouse.times import time_text

Estimate = Mapping[Any, Any]
"""A row of impact_estimates."""

_MOST_WARNINGS = 3  # These three limits trade detail against a message that can be read at a glance.
_MOST_PROBLEMS = 5
_LONGEST_PROBLEM = 300
_DOUBT = "The evidence is poor, so do not act on this alone: first have an analyst look at the reasons above."
_CONTEXT = ("Guardrail ", "Against the cell ")
VERDICTS = {"lift": "a lift", "drop": "a drop", "no_effect": "no effect", "inconclusive": "no clear result"}
_WHILE_RUNNING = {
    "lift": "Let it run, and weigh the return against your margin before adding budget. Early figures tend to be high.",
    "drop": "Look for an outage, a stock-out or a tracking change in the treated markets. If there is none, "
    "consider pausing the campaign.",
    "no_effect": "Any effect so far is too small to matter. Consider whether it is worth running to the end.",
    "inconclusive": "Let it run. It is too early to tell an effect from chance.",
}
_AT_THE_END = {
    "lift": "Weigh the return against your margin to decide whether to repeat or widen the campaign.",
    "drop": "Rule out other causes in the treated markets, and do not repeat the campaign as it was.",
    "no_effect": "Any effect is too small to matter. Consider spending the budget elsewhere.",
    "inconclusive": "The test cannot tell an effect from chance. Run the next one for longer or in more markets.",
}


@dataclass(frozen=True)
class Message:
    kind: Kind
    title: str
    text: str


def signal(estimate: Estimate, warnings: list[str]) -> Message:
    """Returns the alert for a new lift or drop."""
    name, verdict = estimate["campaign_id"], estimate["verdict"]
    lead = f"Campaign {name} shows {VERDICTS[verdict]} as of {time_text(estimate['as_of'])}."
    size = "" if estimate["relative_effect"] is None else f" of {abs(estimate['relative_effect']):.1%}"
    return Message(verdict, f"{name}: {verdict}{size}{_caution(estimate)}", _text(lead, estimate, warnings))


def final(estimate: Estimate, warnings: list[str], reported: str | None) -> Message:
    """Returns the alert for a finished campaign. `reported` is the verdict of an earlier final alert, if any."""
    name, verdict = estimate["campaign_id"], estimate["verdict"]
    lead = f"Campaign {name} ended on {time_text(estimate['ends_at'] or estimate['as_of'])} with {VERDICTS[verdict]}."
    if reported:
        lead += f" This replaces the earlier result, {VERDICTS[reported]}: the data or settings have changed."
    title = f"{name}: {'revised ' if reported else ''}final result, {VERDICTS[verdict]}{_caution(estimate)}"
    return Message("final", title, _text(lead, estimate, warnings))


def correction(estimate: Estimate, warnings: list[str], announced: Estimate) -> Message:
    """Returns the alert for a final result whose figures have moved. `announced` holds those that were sent."""
    name = estimate["campaign_id"]
    writers = {"relative_effect": "{:+.1%}".format, "cumulative_effect": _amount, "average_effect": _amount}
    before = [write(announced[key]) for key, write in writers.items() if announced.get(key) is not None]
    before += [f"a return of {announced['roas']:,.2f}"] if announced["roas"] is not None else []
    lead = f"The final result of campaign {name} has changed with its data or settings. It was {', '.join(before)}."
    return Message("correction", f"{name}: final result corrected", _text(lead, estimate, warnings))


def faults(campaign_id: str, problem: str) -> Message:
    """Returns the alert for faults of the feed that the estimate leaves out."""
    lead = f"Part of the data of campaign {campaign_id} cannot be right. Its estimate stands on the rest."
    return Message(
        "data",
        f"{campaign_id}: faulty data left out",
        f"{lead}\n{problem}\nWhat to do: Pass this to whoever keeps the data.",
    )


def guardrail(estimate: Estimate) -> str:
    """Returns the line on a further metric in its campaign's message. Its `verdict` is None if it has no estimate."""
    if not estimate["verdict"]:
        return f"{_CONTEXT[0]}{estimate['source']}: no estimate."
    size = "" if estimate["relative_effect"] is None else f", {estimate['relative_effect']:+.1%}"
    return f"{_CONTEXT[0]}{estimate['source']}: {VERDICTS[estimate['verdict']]}{size}."


def contrast(row: Mapping[Any, Any]) -> str:
    """Returns the line on a row of impact_contrasts in its cell's message."""
    bounds = f"{row['difference_lower']:+.1%} to {row['difference_upper']:+.1%}"
    return f"{_CONTEXT[1]}{row['versus']}: {row['difference']:+.1%} ({bounds})."


def with_context(text: str, lines: list[str]) -> str:
    """Returns an alert's text with these lines on guardrails and contrasts, in place of any that it had."""
    *body, advice = (line for line in text.split("\n") if not line.startswith(_CONTEXT))
    return "\n".join([*body, *lines, advice])


def as_final(title: str) -> str:
    return f"{title}, final result"


def awaits_screening(verdict: str) -> str:
    """Returns the reason shown while a verdict waits for the false discovery rate to be applied."""
    return f"Taken alone, it shows a {verdict}. That is yet to be compared with the other campaigns."


def held_back(verdict: str, campaigns: int, adjusted: float, rate: float) -> str:
    """Returns the reason shown when the false discovery rate makes a verdict inconclusive."""
    return (
        f"Taken alone, it shows a {verdict}. Among {campaigns:,} campaigns that may be chance: its adjusted p-value, "
        f"{adjusted:.2g}, is above the false discovery rate of {rate:g}."
    )


def retraction(estimate: Estimate, kind: str, shown: str) -> Message:
    """Returns the alert that withdraws the lift or drop (`kind`) that was reported as of `shown`."""
    name = estimate["campaign_id"]
    lead = (
        f"The {kind} reported for campaign {name} as of {shown} is withdrawn: the data or settings have changed. "
        f"As of {time_text(estimate['as_of'])} there is {VERDICTS[estimate['verdict']]}."
    )
    return Message("retraction", f"{name}: {kind} withdrawn", _text(lead, estimate, [], "Revisit what you decided."))


def failure(campaign_id: str, kind: Literal["data", "error"], problem: str) -> Message:
    title, remedy = {
        "data": ("data problem", "Pass this to whoever keeps the data or the campaign's settings."),
        "error": ("the analysis failed", "Pass this to whoever runs impact-ops. The next run tries again."),
    }[kind]
    lead = f"Campaign {campaign_id} could not be updated. Its last good estimate, if it has one, stands."
    return Message(kind, f"{campaign_id}: {title}", f"{lead}\n{problem}\nWhat to do: {remedy}")


def digest(texts: Mapping[str, str]) -> Message:
    """Returns one message for many campaigns' failures. `texts` holds what `failure` wrote, by campaign."""
    by_problem = defaultdict(list)
    for campaign_id, text in texts.items():
        by_problem[" ".join(text.split("\n")[1:-1])].append(campaign_id)
    problems = sorted(by_problem.items(), key=lambda item: -len(item[1]))
    lines = [f"{listing(names, 3)}: {problem[:_LONGEST_PROBLEM]}" for problem, names in problems[:_MOST_PROBLEMS]]
    if rest := [name for _, names in problems[_MOST_PROBLEMS:] for name in names]:
        lines.append(f"Also: {listing(rest)}.")
    title = f"{len(texts):,} campaigns could not be updated"
    advice = "What to do: Pass this to whoever runs impact-ops. The view impact_latest gives each campaign's reason."
    return Message("error", title, "\n".join([f"{title}. Their last good estimates stand.", *lines, advice]))


def advice(estimate: Estimate, step: str | None = None) -> str:
    """Returns what to do: `step`, or else what follows from the verdict. The report says the same."""
    step = step or (_AT_THE_END if estimate["finished"] else _WHILE_RUNNING)[estimate["verdict"]]
    return f"{_DOUBT} Then: {step}" if _caution(estimate) else step


def _caution(estimate: Estimate) -> str:
    return " (poor evidence)" if estimate["grade"] == "poor" else ""


def _text(lead: str, estimate: Estimate, warnings: list[str], step: str | None = None) -> str:
    """Returns an alert's body: the opening sentence `lead`, the figures, the evidence and the advice."""
    level = f"{100 * (1 - estimate['alpha']):g}% interval"

    def line(name: str, column: str, write: Callable[[float], str]) -> list[str]:
        value, lower, upper = (estimate[column + suffix] for suffix in ("", "_lower", "_upper"))
        if None in (value, lower, upper):
            return []
        return [f"{name}: {write(value)} ({level} {write(lower)} to {write(upper)})"]

    is_stock = estimate["metric"] == "stock"
    spend = f" of {_amount(estimate['cost']).removeprefix('+')}" if estimate["cost"] else ""
    lines = [
        lead,
        *([estimate["held_back"]] if estimate["held_back"] else []),
        *line(*(("Average effect", "average_effect") if is_stock else ("Total effect", "cumulative_effect")), _amount),
        *line("Change against no campaign", "relative_effect", "{:+.1%}".format),
        *line(f"Return on spend{spend}", "roas", "{:,.2f}".format),
        " ".join([f"Evidence: {estimate['grade']}.", *warnings[:_MOST_WARNINGS]]),
        f"What to do: {advice(estimate, step)}",
    ]
    return "\n".join(lines)


def _amount(value: float) -> str:
    return f"{value:+,.0f}" if abs(value) >= 100 else f"{value:+.3g}"
