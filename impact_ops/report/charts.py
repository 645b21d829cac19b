"""What each chart shows. The report's script and `plot()` draw these same descriptions."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from impact_ops.report.report_data import Columns, ReportData, history_shown

Role = Literal["observed", "counterfactual", "estimate", "forecast", "boundary", "lift", "drop"]

# This first share of the history does not set the axis, as its intervals are still the prior's. A larger share gives a
# tighter axis, and cuts off more of the band.
_SETTLING = 0.15


@dataclass(frozen=True, eq=False)
class Layer:
    """A line, with a band if it has bounds. A boundary is its two bounds alone; a lift or drop is a set of marks."""

    role: Role
    label: str
    values: np.ndarray | None = None
    lower: np.ndarray | None = None
    upper: np.ndarray | None = None

    @property
    def arrays(self) -> dict[str, Any]:
        return {name: part for name, part in vars(self).items() if isinstance(part, np.ndarray)}


@dataclass(frozen=True, eq=False)
class Chart:
    name: str
    title: str
    note: str  # how to read it
    times: np.ndarray
    layers: list[Layer]
    start: int = 0  # the place of the campaign's first period
    is_effect: bool = True
    is_percent: bool = False

    @property
    def limits(self) -> tuple[float, float]:
        settled = int(_SETTLING * self.start)
        shown = [layer.values for layer in self.layers if layer.values is not None]
        shown += [side[settled:] for layer in self.layers for side in (layer.lower, layer.upper) if side is not None]
        values = np.concatenate([*shown, [0.0] if self.is_effect else []])
        lowest, highest = np.nanmin(values), np.nanmax(values)
        margin = 0.05 * (highest - lowest) or 1.0
        return float(lowest - margin), float(highest + margin)

    def with_recent_history(self) -> "Chart":
        cut = max(0, self.start - history_shown(len(self.times) - self.start))
        layers = [replace(layer, **{name: part[cut:] for name, part in layer.arrays.items()}) for layer in self.layers]
        return replace(self, times=self.times[cut:], layers=layers, start=self.start - cut)


def classic_panels(data: ReportData) -> list[Chart]:
    """Returns CausalImpact's three charts: observed against counterfactual, pointwise and cumulative effect."""
    history, points = data.history, data.points
    observed, fitted = history["observed"], _with_bounds(history, "fitted")
    errors = observed - fitted[0], observed - fitted[2], observed - fitted[1]

    def joined(before: Any, column: str) -> list[np.ndarray]:
        return [np.concatenate(pair) for pair in zip(before, _with_bounds(points, column), strict=True)]

    times = np.concatenate([history["time"], points["time"]]) if len(observed) else points["time"]
    boundary = Layer("boundary", "Boundary", None, points["boundary_lower"], points["boundary_upper"])
    return [
        Chart(
            "observed",
            "What happened, and what would have",
            "The two lines should agree before the start. After it, the gap between them is the effect.",
            times,
            [
                Layer("counterfactual", "Without the campaign", *joined(fitted, "counterfactual")),
                Layer("observed", "Observed", np.concatenate([observed, points["observed"]])),
            ],
            start=len(observed),
            is_effect=False,
        ),
        Chart(
            "pointwise",
            "Effect in each period",
            "That gap alone. Before the start it should be only noise around zero.",
            times,
            [Layer("estimate", "Effect", *joined(errors, "effect"))],
            start=len(observed),
        ),
        Chart(
            "cumulative",
            "Effect so far",
            "The running total. Chance alone would rarely carry it across the boundary.",
            points["time"],
            [
                Layer("estimate", "Total effect", *_with_bounds(points, "cumulative_effect")),
                *([] if np.isnan(list(boundary.arrays.values())).all() else [boundary]),
                *_marks(points, "cumulative_effect", "Past the boundary", "Past the boundary"),
            ],
        ),
    ]


def mornings(data: ReportData) -> Iterator[Chart]:
    """Yields the chart of the estimate by `as_of`, unless there is only one estimate."""
    table = data.mornings
    if len(table.get("time", ())) < 2:
        return
    column, label = "relative_effect", "Change"
    if np.isnan(table[column]).any():
        column, label = "average_effect", "Effect per period"
    yield Chart(
        "mornings",
        "The estimate, morning by morning",
        "What each run made of the data up to that date.",
        table["time"],
        [
            Layer("estimate", label, *_with_bounds(table, column)),
            *_marks(table, column, "Verdict: lift", "Verdict: drop"),
        ],
        is_percent=column == "relative_effect",
    )


def forecast(data: ReportData) -> Iterator[Chart]:
    points, ahead = data.points, data.forecast
    if not len(ahead.get("time", ())):
        return
    paths = [_with_bounds(table, "cumulative_effect") for table in (points, ahead)]
    note = f"Where the total goes if the campaign runs on{', also past its end' if ahead['after_end'].any() else ''}."
    layers = continued("Total effect", np.concatenate(paths, axis=1), len(points["time"]))
    yield Chart("forecast", "Forecast", note, np.concatenate([points["time"], ahead["time"]]), layers)


def continued(label: str, path: np.ndarray, past: int) -> list[Layer]:
    """Returns the layers for `path`, of shape (3, periods): an estimate, its lower and its upper bound.

    The periods after the first `past` are drawn as a forecast.
    """
    places = np.arange(path.shape[1])
    layers = [Layer("estimate", label, *np.where(places < past, path, np.nan))]
    if past < len(places):
        layers.append(Layer("forecast", "Forecast", *np.where(places >= past - 1, path, np.nan)))
    return layers


def _with_bounds(table: Columns, column: str) -> list[np.ndarray]:
    return [table[column + suffix] for suffix in ("", "_lower", "_upper")]


def _marks(table: Columns, column: str, upward: str, downward: str) -> Iterator[Layer]:
    kinds: tuple[tuple[Role, str, int], ...] = (("lift", upward, 1), ("drop", downward, -1))
    for role, label, direction in kinds:
        if (marked := table["signal"] == direction).any():
            yield Layer(role, label, np.where(marked, table[column], np.nan))
