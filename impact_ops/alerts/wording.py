"""What each alert says, in a marketer's words. Every figure and the verdict come from the stored estimate.

An alert on a result opens with what was found, what that means and what to do. The figures follow.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from impact_ops.alerts import key_figures
from impact_ops.alerts.advice import advice, with_doubt, with_harm
from impact_ops.alerts.interpretation import VERDICTS, Interpretation
from impact_ops.alerts.key_figures import quantity
from impact_ops.alerts.quantities import amount, level, percent, points, ratio, signed, size, with_unit
from impact_ops.alerts.summary import iso, meaning, outcome, worth
from impact_ops.config.destination import Kind
from impact_ops.errors import listing, number_of

Estimate = Mapping[Any, Any]
"""A row of impact_campaigns, merged with one of impact_estimates."""

_MOST_WARNINGS = 3  # These four limits trade detail against a message that can be read at a glance.
_MOST_MARKETS = 8
_MOST_PROBLEMS = 5
_LONGEST_PROBLEM = 300
# A stored alert is only text, so these mark the lines that are added to it later.
_ADVICE, _GUARDRAIL, _CONTRAST, _HARMED = "What to do: ", "Guardrail ", "Against the cell ", " That is harm."


@dataclass(frozen=True)
class Message:
    kind: Kind
    title: str
    text: str


def signal(estimate: Estimate, warnings: list[str]) -> Message:
    """Returns the alert for a new lift or drop."""
    result, verdict = Interpretation(estimate, warnings), estimate["verdict"]
    lead = f"{_subject(result)} shows {outcome(result)} as of {iso(estimate['as_of'])}."
    of_size = "" if estimate["relative_effect"] is None else f" of {size(estimate['relative_effect'])}"
    title = f"{estimate['campaign_id']}: {verdict}{of_size}{_remarks(result)}"
    return Message(verdict, title, _text(lead, result))


def final(estimate: Estimate, warnings: list[str], reported: str | None) -> Message:
    """Returns the alert for a finished campaign. `reported` is the verdict of an earlier final alert, if any."""
    result = Interpretation(estimate, warnings)
    lead = f"{_subject(result)} ended on {iso(estimate['ends_at'] or estimate['as_of'])} with {outcome(result)}"
    cooldown = result.setting("cooldown")
    lead += f", counting a cooldown of {number_of(cooldown, 'period')}." if cooldown else "."
    after = ""
    if reported:
        after = f"This replaces the earlier result, {VERDICTS[reported]}: the data or settings have changed."
    found = VERDICTS[estimate["verdict"]] if result.direction else outcome(result)
    title = f"{estimate['campaign_id']}: {'revised ' if reported else ''}final result, {found}{_remarks(result)}"
    return Message("final", title, _text(lead, result, after))


def correction(estimate: Estimate, warnings: list[str], announced: Estimate) -> Message:
    """Returns the alert for a final result whose figures have moved. `announced` holds those that were sent."""
    result, name = Interpretation(estimate, warnings), estimate["campaign_id"]
    figures = (
        ("the change", "relative_effect", percent, None),
        ("the effect", result.effect_column, signed, result.unit),
        ("the return", "roas", ratio, None),
    )
    moves = []
    for label, column, write, unit in figures:
        old, new = (None if row.get(column) is None else write(row[column]) for row in (announced, estimate))
        if old and old != new:
            moves.append(f"{label} from {old} to {with_unit(new, unit) if new else 'none'}")
    lead = f"{_subject(result)} has a corrected final result: {outcome(result)}."
    after = f"New data or settings have moved {', '.join(moves) or 'its figures'}."
    return Message("correction", f"{name}: final result corrected{_remarks(result)}", _text(lead, result, after))


def retraction(estimate: Estimate, kind: str, shown: str) -> Message:
    """Returns the alert that withdraws the lift or drop (`kind`) that was reported as of `shown`."""
    result, name = Interpretation(estimate), estimate["campaign_id"]
    lead = (
        f"The {kind} reported for campaign {name} as of {shown} is withdrawn: the data or settings have changed. "
        f"As of {iso(estimate['as_of'])} it shows {outcome(result)}."
    )
    step = with_doubt(result, "revisit what you decided.")
    return Message("retraction", f"{name}: {kind} withdrawn", _text(lead, result, step=step))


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
    name, result = f"{_GUARDRAIL}{estimate['source']}", Interpretation(estimate)
    if not estimate["verdict"]:
        return f"{name}: no estimate, so harm is not ruled out."
    [figure, *_] = *quantity(result, "", "relative_effect", write=percent), *_effect(result)
    dated = "" if estimate["status"] == "ok" else f", not updated since {iso(estimate['as_of'])}"
    found = f"{VERDICTS[estimate['verdict']]}, {figure.text(level(estimate['alpha']))}{dated}{_caution(result)}"
    return f"{name}: {found}.{_HARMED if result.is_harmed_guardrail else ''}"


def contrast(row: Mapping[Any, Any]) -> str:
    """Returns the line on a row of impact_contrasts in its cell's message."""
    pair = Interpretation(row)
    [difference] = quantity(pair, "", "difference", "percentage points", points)
    doubt = ", which may be chance" if row["difference_lower"] <= 0 <= row["difference_upper"] else ""
    line = f"{_CONTRAST}{row['versus']}: {difference.text()}{doubt}."
    for marginal in quantity(pair, "", "marginal_roas", write=ratio):
        line += f" Marginal return on the spend between them: {marginal.text()}."
    return line


def with_context(text: str, lines: list[str]) -> str:
    """Returns an alert's text with these lines on guardrails and contrasts, in place of any that it had.

    They follow the advice, which a harmed guardrail changes.
    """
    body = [line for line in text.split("\n") if not line.startswith((_GUARDRAIL, _CONTRAST))]
    at = next(place for place, line in enumerate(body) if line.startswith(_ADVICE))
    step = with_harm(body[at].removeprefix(_ADVICE), _harmed(lines))
    return "\n".join([*body[:at], _ADVICE + step, *lines, *body[at + 1 :]])


def with_harm_noted(title: str, text: str) -> str:
    """Returns the title under which an alert is sent, which says so if its text tells of a harmed guardrail."""
    return f"{title}; guardrail harmed" if _harmed(text.split("\n")) else title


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


def _harmed(lines: list[str]) -> list[str]:
    harmed = [line for line in lines if line.startswith(_GUARDRAIL) and line.endswith(_HARMED)]
    return [line.removeprefix(_GUARDRAIL).rpartition(": ")[0] for line in harmed]


def _subject(result: Interpretation) -> str:
    row = result.row
    if row["guardrail_of"]:
        return f"The guardrail {row['source']} of campaign {row['guardrail_of']}"
    return f"Campaign {row['campaign_id']}" + (f", a {result.test_name}," if result.test_name else "")


def _caution(result: Interpretation) -> str:
    return " (poor evidence)" if result.row["grade"] == "poor" else ""


def _remarks(result: Interpretation) -> str:
    """Returns the end of a title, for a verdict whose name alone would mislead."""
    if result.is_harmed_guardrail:
        return f" (harm to a guardrail){_caution(result)}"
    if result.has_overlap:
        return f" (shared with another campaign){_caution(result)}"
    if result.spends_less:
        return f" with {'the spend off' if result.row['test_kind'] == 'go_dark' else 'less spend'}{_caution(result)}"
    if result.tone == "good" and result.payback == "loses":
        return f" (does not pay){_caution(result)}"
    return (f" ({result.tone} news)" if result.tone and result.good_sign < 0 else "") + _caution(result)


def _effect(result: Interpretation) -> Iterator[key_figures.Quantity]:
    return quantity(result, result.effect_label, result.effect_column, result.unit, signed)


def _text(lead: str, result: Interpretation, after: str = "", step: str | None = None) -> str:
    """Returns an alert's body. `lead` and `after` open it, and `step` stands in for the usual advice."""
    row = result.row
    spent = with_unit(amount(abs(result.extra_spend or 0)), row["currency"])
    change = "Change in the metric" if result.changes_a_budget else "Change against no campaign"
    figures = [
        *_effect(result),
        *key_figures.cooldown(result, signed),
        *quantity(result, change, "relative_effect", write=percent),
        *(replace(one, label=f"{one.label} of {spent}") for one in key_figures.return_on_spend(result)),
        *key_figures.cost_per_outcome(result),
        *(one for one in key_figures.spend(result) if one.label == "Total spend"),
    ]
    lines = [
        " ".join(filter(None, [lead, *meaning(result), after])),
        " ".join(worth(result)),
        _ADVICE + (step or advice(result)),
        *(f"{one.label}: {one.text(level(row['alpha']))}" for one in figures),
        f"Treated: {listing(result.treated, _MOST_MARKETS)}" if result.treated else "",
        f"Evidence: {row['grade']}.",
        *(f"Warning: {warning}" for warning in result.warnings[:_MOST_WARNINGS]),
    ]
    return "\n".join(filter(None, lines))
