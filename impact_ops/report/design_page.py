"""The page on the best designs: one HTML file that holds its own styles, scripts and data."""

import base64
import hashlib
import math
from contextlib import suppress
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd

from impact_ops.alerts.quantities import chance, level, size
from impact_ops.errors import InputError
from impact_ops.models.data.frequency import wall_clock
from impact_ops.models.design.holdout import pretend_campaign
from impact_ops.models.design.proposal import Design, Proposal
from impact_ops.models.design.score import TRAITS
from impact_ops.models.inference.boundary import LONGEST_PLANNED
from impact_ops.report import design_wording as wording
from impact_ops.report.charts import Chart, Layer
from impact_ops.report.page import Page, _asset, _chart_data, _library, template

_DETAILED = 3  # designs with a section of their own; each costs a few more fits
_LENGTHS = (0.5, 1, 1.5, 2)  # the durations whose power is shown, as multiples of the design's own
_ROUND_LIFTS = np.outer([0.001, 0.01, 0.1], [1, 1.5, 2, 3, 5, 7]).ravel()
_TRAIT_NAMES = {"size": "Size of the markets", "growth": "Growth", "swings": "Response to peaks and seasons"}


@dataclass(frozen=True)
class _Section:
    number: int
    design: Design
    figures: dict[str, str]
    by_duration: list[Design]
    charts: list[tuple[str, dict[str, Any]]]
    differences: list[tuple[str, float]]


def render(proposal: Proposal, title: str, unit: str, chosen: int = 1) -> Page:
    """Returns the page. `unit` names the periods, and the design numbered `chosen` comes first."""
    numbers = list(dict.fromkeys([chosen, *range(1, len(proposal.designs) + 1)]))[:_DETAILED]
    scripts = [_library("d3"), _library("plot"), _asset("charts.js"), _asset("report.js")]
    return Page(
        template("design.html").render(
            title=title,
            unit=unit,
            proposal=proposal,
            wording=wording,
            sections=[_section(proposal, number) for number in numbers],
            lifts=_lifts(proposal.designs[chosen - 1].smallest_lift),
            level=level(proposal.settings.alpha),
            chance=chance,
            size=size,
            version=version("impact-ops"),
            style=_asset("report.css") + _asset("design.css"),
            scripts=scripts,
            digests=[base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts],
        )
    )


def _section(proposal: Proposal, number: int) -> _Section:
    design = proposal.designs[number - 1]
    durations = sorted({min(math.ceil(share * proposal.asked.duration), LONGEST_PLANNED) for share in _LENGTHS})
    by_duration = [proposal.by_duration(design, duration) for duration in durations]
    charts = []
    for letter, cell in zip("abcdefghijklmnopqrstuvwxyz", design.cells, strict=False):
        with suppress(InputError):  # the history may be too short to hold a pretend test
            name = f"Cell {letter}" if len(design.cells) > 1 else "The treated markets"
            charts.append((name, _chart_data(_past(proposal, design, cell).with_recent_history())))
    return _Section(
        number,
        design,
        wording.figures(proposal, design),
        [one for one in by_duration if np.isfinite(one.smallest_lift)],
        charts,
        [(_TRAIT_NAMES[trait], float(difference)) for trait, difference in zip(TRAITS, design.farthest, strict=True)],
    )


def _past(proposal: Proposal, design: Design, cell: tuple[Any, ...]) -> Chart:
    """Returns the cell against its counterfactual, had the test run at the end of the history and done nothing."""
    study = proposal.history.study(cell, design.controls)
    length = max(min(proposal.asked.duration, len(study.times) // 3), 1)
    estimate = pretend_campaign(study, study.times[-length], length, proposal.settings)
    before = estimate.history.rename(columns=lambda name: name.replace("fitted", "counterfactual"))
    both = pd.concat([before, estimate.points[before.columns]])
    expected = (both[f"counterfactual{side}"].to_numpy(float) for side in ("", "_lower", "_upper"))
    layers = [
        Layer("counterfactual", "Expected from the controls", *expected),  # type: ignore[arg-type]
        Layer("observed", "Observed", both["observed"].to_numpy(float)),
    ]
    times = wall_clock(both.index) if isinstance(both.index, pd.DatetimeIndex) else both.index.to_numpy()
    return Chart("observed", "", "", times, layers, start=len(before), is_effect=False)


def _lifts(smallest: float) -> list[float]:
    """Returns four round lifts around the smallest one."""
    first = int(np.clip(np.searchsorted(_ROUND_LIFTS, smallest) - 2, 0, len(_ROUND_LIFTS) - 4))
    return _ROUND_LIFTS[first : first + 4].tolist()
