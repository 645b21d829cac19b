"""What each chart shows. The report's script and `plot()` draw these same descriptions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from impact_ops.alerts.interpretation import Interpretation
from impact_ops.report import prose
from impact_ops.report.left_out import Shade, Span, shades, spans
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
    tone: str | None = field(default=None, kw_only=True)  # whether a lift or drop is good or bad news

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
    unit: str | None = None
    left_out: Sequence[Span] = ()
    cooldown: int = 0  # how many of the last periods lie after the campaign's end

    @property
    def shaded(self) -> list[Shade]:
        return list(shades(self.left_out, self.times))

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
    result = Interpretation(data.latest)
    panels = [
        Chart(
            "observed",
            "What happened, and what would have",
            "The two lines should agree before the start. After it, the gap between them is the effect.",
            times,
            [
                Layer("counterfactual", prose.counterfactual_name(data.latest), *joined(fitted, "counterfactual")),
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
        _effect_so_far(result, points),
    ]
    shared = {"unit": result.unit, "left_out": spans(data), "cooldown": _periods_of_cooldown(result, points["time"])}
    return [replace(chart, **shared) for chart in panels]  # type: ignore[arg-type]


def _effect_so_far(result: Interpretation, points: Columns) -> Chart:
    """Returns the chart of the running total; or of the running mean, since a stock or a rate does not add up."""
    periods = 1 if result.is_flow else np.cumsum(~np.isnan(points["observed"])).clip(1)
    boundary = Layer(
        "boundary", "Boundary", None, *(points[f"boundary_{side}"] / periods for side in ("lower", "upper"))
    )
    what = "running total" if result.is_flow else "average since the start"
    layers = [
        Layer("estimate", result.effect_label, *_with_bounds(points, result.effect_column)),
        *([] if np.isnan(list(boundary.arrays.values())).all() else [boundary]),
        *_marks(result, points, result.effect_column, "Past the boundary", "Past the boundary"),
    ]
    note = f"The {what}. Chance alone would rarely carry it across the boundary."
    return Chart("cumulative", "Effect so far", note, points["time"], layers)


def _periods_of_cooldown(result: Interpretation, times: np.ndarray) -> int:
    cooldown, end = result.setting("cooldown") or 0, result.row.get("ends_at")
    if result.row["finished"] or result.row["cooldown_effect"] is None:
        return cooldown if result.row["finished"] else 0
    # The end is on the source's clock, so it can be compared only with periods of a day or more.
    return int((times > np.datetime64(end)).sum()) if end and prose.period_name(times) != "hour" else 0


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
            *_marks(Interpretation(data.latest), table, column, "Verdict: lift", "Verdict: drop"),
        ],
        is_percent=column == "relative_effect",
    )


def forecast(data: ReportData) -> Iterator[Chart]:
    points, ahead = data.points, data.forecast
    if not len(ahead.get("time", ())):
        return
    result = Interpretation(data.latest)
    column, label = ("cumulative_effect", "Total effect") if result.is_flow else ("effect", "Effect")
    paths = [_with_bounds(table, column) for table in (points, ahead)]
    beyond = ", also past its end" if ahead["after_end"].any() else ""
    note = f"Where the {'total' if result.is_flow else 'effect'} goes if the campaign runs on{beyond}."
    layers = continued(label, np.concatenate(paths, axis=1), len(points["time"]))
    yield Chart("forecast", "Forecast", note, np.concatenate([points["time"], ahead["time"]]), layers, unit=result.unit)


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


def _marks(result: Interpretation, table: Columns, column: str, upward: str, downward: str) -> Iterator[Layer]:
    kinds: tuple[tuple[Role, str, int], ...] = (("lift", upward, 1), ("drop", downward, -1))
    for role, label, direction in kinds:
        if (marked := table["signal"] == direction).any():
            tone = Interpretation({**result.row, "verdict": role}).tone
            yield Layer(role, label, np.where(marked, table[column], np.nan), tone=tone)
