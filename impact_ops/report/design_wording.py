"""The designs in words, which the terminal and the page share."""

from string import ascii_lowercase

import numpy as np

from impact_ops.alerts.quantities import amount, chance, size
from impact_ops.errors import listing, number_of
from impact_ops.models.design.proposal import Design, Proposal
from impact_ops.models.design.score import TRAITS

_ALIKE = 0.5
_UNLIKE = {
    "size": ("are small", "are large"),
    "growth": ("grow slowly", "grow fast"),
    "swings": ("respond little to peaks", "respond much to peaks"),
}


def change(proposal: Proposal) -> str:
    return "drop" if proposal.settings.direction == "drop" else "lift"


def money(value: float) -> str:
    """Returns an amount with three significant digits, which are more than a plan can vouch for."""
    return amount(float(f"{value:.3g}"))


def figures(proposal: Proposal, design: Design) -> dict[str, str]:
    """Returns those of the design's figures that its settings call for, by their names."""
    is_drop = change(proposal) == "drop"
    shown = {"share": f"{design.share:.1%}", f"smallest {change(proposal)}": size(design.smallest_lift)}
    if design.budget is not None:
        shown["to withhold" if is_drop else "spend needed"] = money(design.budget)
    if proposal.asked.budget:
        shown[f"power at {amount(proposal.asked.budget)}"] = chance(design.power(design.expected_lift))
    if is_drop:
        shown["at risk"] = money(design.at_risk)
    return shown | {"imbalance": f"{design.imbalance:.2f}"}


def table(proposal: Proposal) -> tuple[list[str], list[list[str]]]:
    """Returns the headings and the rows of all the designs, without their markets."""
    rows = [figures(proposal, design) for design in proposal.designs]
    return ["design", *rows[0]], [[str(number), *row.values()] for number, row in enumerate(rows, 1)]


def markets(design: Design, most: int | None = None) -> str:
    quoted = [[f'"{name}"' if "," in str(name) else name for name in cell] for cell in design.cells]
    lists = [listing(cell, most or len(cell)) for cell in quoted]
    named = [f"{letter}: {names}" for letter, names in zip(ascii_lowercase, lists, strict=False)]
    return lists[0] if len(lists) == 1 else "; ".join(named)


def unlikeness(design: Design) -> str:
    """Returns how the treated markets differ from the whole market, or nothing if they are alike."""
    ways = [
        _UNLIKE[trait][int(difference > 0)]
        for trait, difference in zip(TRAITS, design.farthest, strict=True)
        if abs(difference) >= _ALIKE
    ]
    if not ways:
        return ""
    whose = "some cell's markets" if len(design.cells) > 1 else "these markets"
    return (
        f"Compared with the whole market, {whose} {' and '.join(ways)}. "
        "The estimate holds for them, but may not carry over to the others. "
        "If that matters, include a market of the missing kind, or allow a larger share."
    )


def terms(proposal: Proposal) -> dict[str, str]:
    """Returns what each figure means."""
    asked, word = proposal.asked, change(proposal)
    spend = f"the spend that causes that {word}, at {amount(asked.cost_per_outcome or 0)} for each outcome."
    meanings = {
        f"smallest {word}": f"the steady {word} that raises an alert with a chance of {asked.power:.0%}"
        f"{' in each cell' * (asked.cells > 1)}.",
        "spend needed": spend,
        "to withhold": spend,
        f"power at {amount(asked.budget or 0)}": "the chance of an alert if the whole budget is used.",
        "at risk": f"the outcomes that are lost to {'the whole budget' if asked.budget else 'that drop'}.",
        "imbalance": f"the largest difference from the whole market, in standard deviations. Under {_ALIKE} is alike.",
    }
    shown = figures(proposal, proposal.designs[0])
    return {term: meaning for term, meaning in meanings.items() if term in shown}


def evidence(proposal: Proposal) -> str:
    """Returns what the promises rest on."""
    if (holdout := proposal.holdout) is None:
        return "The sets were drawn at random, evenly from large and small markets."
    error, windows = size(float(np.sqrt(np.mean(holdout.errors**2)))), number_of(len(holdout.errors), "past window")
    return (
        f"In {windows} that the search had not seen, its choice was typically off by {error}. "
        f"The interval held the truth in {holdout.held}."
    )
