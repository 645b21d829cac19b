"""Draws charts with Matplotlib, for notebooks, slides and papers."""

from collections.abc import Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib import dates, ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from impact_ops.report.charts import Chart, Layer

_GREY = "#566173"
_TONES = {"good": "#0d7348", "bad": "#b3261e"}
_STYLES: dict[str, dict[str, Any]] = {
    "observed": {"color": "#17202c"},
    "counterfactual": {"color": "#1f5fc4", "linestyle": "--"},
    "estimate": {"color": "#1f5fc4"},
    "forecast": {"color": "#7a3fb8", "linestyle": "--"},
    "boundary": {"color": "#a85a00", "linestyle": ":"},
    "lift": {"linestyle": "", "marker": "^", "markersize": 4},
    "drop": {"linestyle": "", "marker": "v", "markersize": 4},
}


class _Figure(Figure):
    def _repr_html_(self) -> Any:
        # Shown as a cell's value, it would be shown again with the figures that are open when the cell ends.
        if "inline" in plt.get_backend():
            plt.close(self)
        return super()._repr_html_()  # type: ignore[misc]


def draw(charts: Sequence[Chart], title: str, band_label: str) -> Figure:
    """Returns a figure with the charts one under the other, on one time axis."""
    figure = plt.figure(figsize=(10, 1 + 2.4 * len(charts)), layout="constrained", FigureClass=_Figure)
    figure.suptitle(title, fontweight="bold", parse_math=False)
    panels = figure.subplots(len(charts), sharex=True, squeeze=False)[:, 0]
    for axes, chart in zip(panels, charts, strict=True):
        for layer in chart.layers:
            _draw_layer(axes, chart.times, layer, band_label)
        if charts[0].start:
            axes.axvline(charts[0].times[charts[0].start], color=_GREY, linewidth=0.8)
        if chart.cooldown:
            axes.axvline(chart.times[-chart.cooldown], color=_GREY, linewidth=0.8, linestyle="--", label="Cooldown")
        _shade_left_out(axes, chart)
        _style_axes(axes, chart)
    return figure


def _draw_layer(axes: Axes, times: np.ndarray, layer: Layer, band_label: str) -> None:
    style = {"linewidth": 1.3, **_STYLES[layer.role], **({"color": _TONES[layer.tone]} if layer.tone else {})}
    for place, line in enumerate([layer.lower, layer.upper] if layer.values is None else [layer.values]):
        assert line is not None
        # A value between two gaps has no line to lie on.
        gaps = np.pad(np.isnan(line), 1, constant_values=True)
        lone = gaps[:-2] & ~gaps[1:-1] & gaps[2:]
        dots = {"marker": ".", "markevery": lone} if lone.any() and "marker" not in style else {}
        axes.plot(times, line, label=None if place else layer.label, **style, **dots)
    if layer.values is not None and layer.lower is not None and layer.upper is not None:
        axes.fill_between(times, layer.lower, layer.upper, color=style["color"], alpha=0.16, lw=0.5, label=band_label)


def _shade_left_out(axes: Axes, chart: Chart) -> None:
    half = np.diff(chart.times).min() / 2 if len(chart.times) > 1 else chart.times[0] - chart.times[0]
    labels = {True: "Left out", False: "Control left out"}
    for first, last, is_treated, _ in chart.shaded:
        sides = chart.times[first] - half, chart.times[last] + half
        height, alpha = (1.0, 0.14) if is_treated else (0.03, 0.55)
        axes.axvspan(*sides, ymax=height, color="#a85a00", alpha=alpha, lw=0, label=labels.pop(is_treated, None))


def _style_axes(axes: Axes, chart: Chart) -> None:
    axes.set_title(chart.title, loc="left", fontsize=11, parse_math=False)
    axes.set_ylim(chart.limits)
    axes.set_ylabel(chart.unit or "", parse_math=False)
    axes.yaxis.set_major_formatter(ticker.StrMethodFormatter("{x:,.12g}"))
    if chart.is_effect:
        axes.axhline(0, color=_GREY, linewidth=0.8)
    if chart.times.dtype.kind == "M":
        axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(axes.xaxis.get_major_locator()))
    axes.grid(axis="y", color="#e4e7ec")
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=6, frameon=False, fontsize=9, borderaxespad=0)
