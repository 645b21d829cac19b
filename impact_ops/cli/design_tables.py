"""Prints the best designs, and turns one into an entry of the project file."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from string import ascii_lowercase
from typing import Any

from impact_ops.cli.options import Format
from impact_ops.cli.printing import print_data, print_table
from impact_ops.cli.terminal import note, say
from impact_ops.errors import listing
from impact_ops.models.design.experiment import design_rows
from impact_ops.models.design.limits import untreatable
from impact_ops.models.design.proposal import Design, Proposal
from impact_ops.models.design.schedule import Schedule
from impact_ops.models.settings.analysis import AnalysisSettings
from impact_ops.report import design_wording as wording


def print_designs(proposal: Proposal, title: str, output: Format) -> None:
    if output is Format.TABLE:
        headings, rows = wording.table(proposal)
        say(f"{title}\n", "bold")
        print_table(
            [*headings, "treated"],
            [[*row, wording.markets(one, 4)] for row, one in zip(rows, proposal.designs, strict=True)],
        )
        say()
        for term, meaning in wording.terms(proposal).items():
            say(f"{term}: {meaning}")
        say(wording.evidence(proposal))
    else:
        designs = design_rows(proposal)
        print_data(designs if output is Format.JSON else [_flat(row) for row in designs], output)


def print_notes(proposal: Proposal) -> None:
    limits, by_reason = proposal.limits, defaultdict(list)
    for name, reason in untreatable(proposal.history, limits, proposal.asked.duration).items():
        if name not in (*limits.exclude, *limits.buffer):
            by_reason[reason].append(repr(name))
    for reason, names in by_reason.items():
        note(f"Note: {listing(sorted(names))}{': each' * (len(names) > 1)} {reason}, so it is not treated.")
    for message in proposal.warnings:
        note(f"Warning: {message}", "yellow")


def draft(design: Design, settings: AnalysisSettings, dates: Schedule, **keys: str | None) -> dict[str, Any]:
    """Returns the design as a campaign. `keys` are its id, its source and any others that are not None."""
    asked, cells = design.asked, [list(map(str, cell)) for cell in design.cells]
    markets = {"cells": dict(zip(ascii_lowercase, cells, strict=False))} if asked.cells > 1 else {"treated": cells[0]}
    own = settings.model_dump(include={"alpha", "direction", "min_effect", "method"}, exclude_defaults=True)
    promise = {"smallest_lift": float(f"{design.smallest_lift:.3g}"), "power": asked.power}
    if design.budget:
        # Each cell's report shows the promise beside its own spend.
        promise["budget"] = round(design.budget / asked.cells, 2)
    optional = {"buffer": list(map(str, design.buffer)), "cooldown": asked.cooldown}
    return {
        **{key: value for key, value in keys.items() if value is not None},
        "status": "draft",
        **markets,
        "start": dates.start,
        "end": dates.end,
        **{key: value for key, value in optional.items() if value},
        **own,
        "promise": promise,
    }


def _flat(row: Mapping[str, Any]) -> dict[str, Any]:
    """Returns the row with its names as text: commas part markets, and semicolons part cells."""

    def names(markets: tuple[Hashable, ...]) -> str:
        return ", ".join(map(str, markets))

    texts = {key: names(row[key]) for key in ("treated", "buffer") if key in row}
    return {**row, **texts, **({"cells": "; ".join(map(names, row["cells"]))} if "cells" in row else {})}
