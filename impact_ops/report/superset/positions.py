"""Turns the short descriptions in dashboard.yml into Superset's own settings."""

import json
from collections.abc import Callable, Mapping
from functools import cache
from importlib.resources import files
from typing import Any

import yaml

from impact_ops.alerts.interpretation import VERDICTS
from impact_ops.report.prose import verdict_name

Description = Mapping[str, Any]

_BOUNDS = {"lower": "Low", "upper": "High"}
_NEWS = {"good": "#b9e6cf", "bad": "#f6c4c0"}
_MOST_ROWS = 5000  # Higher row limits, here and below, show more and make the dashboard slower.
_MOST_BARS = 25
_MOST_PERIODS = 50_000


@cache
def dashboard() -> Description:
    return yaml.safe_load((files(__package__) / "dashboard.yml").read_text("utf-8"))


def label(column: str) -> str:
    plain = _BOUNDS.get(column.rpartition("_")[2]) or column.replace("_", " ").capitalize()
    return dashboard()["labels"].get(column, plain)


def chart_settings(chart: Description) -> dict[str, Any]:
    where = [{"clause": "WHERE", "expressionType": "SQL", "sqlExpression": chart["where"]}] if "where" in chart else []
    return {"adhoc_filters": where, **_KINDS[chart["kind"]](chart)}


def _number(chart: Description) -> dict[str, Any]:
    return {
        "viz_type": "big_number_total",
        "metric": _expression(chart["value"], chart["title"]),
        "y_axis_format": chart.get("format", ",d"),
        "header_font_size": 0.6,
    }


def _table(chart: Description) -> dict[str, Any]:
    first = [[chart["descending"], False]] if "descending" in chart else []
    formats = {column: _format(column) for column in chart["columns"]}
    return {
        "viz_type": "table",
        "query_mode": "raw",
        "all_columns": [_verdict_in_words() if column == "verdict" else column for column in chart["columns"]],
        "order_by_cols": [json.dumps(key) for key in (*first, [chart["columns"][0], True])],
        "row_limit": _MOST_ROWS,
        "include_search": chart.get("search", False),
        "allow_render_html": False,  # a campaign's name is text
        "show_cell_bars": False,
        "conditional_formatting": [
            {"column": "news", "operator": "=", "targetValue": news, "colorScheme": colour, "useGradient": False}
            for news, colour in _NEWS.items()
            if "news" in chart["columns"]
        ],
        "column_config": {
            column: {"d3TimeFormat" if written.startswith("%") else "d3NumberFormat": written}
            for column, written in formats.items()
        },
    }


def _lines(chart: Description) -> dict[str, Any]:
    return {
        "viz_type": "echarts_timeseries_line",
        "x_axis": chart["by"],
        "metrics": [_column_metric(column) for column in chart["values"]],
        "row_limit": _MOST_PERIODS,
        "y_axis_format": _format(chart["values"][0]),
        "truncateYAxis": chart["values"][0] == "observed",  # an effect's axis takes in zero
        "markerEnabled": chart.get("markers", False),
        "markerSize": 4,
        "show_legend": True,
        "rich_tooltip": True,
        "showTooltipTotal": False,
        "showTooltipPercentage": False,
        "x_axis_time_format": "%-d %b %Y",
    }


def _bars(chart: Description) -> dict[str, Any]:
    return {
        "viz_type": "echarts_timeseries_bar",
        "orientation": "horizontal",
        "x_axis": chart["by"],
        "xAxisForceCategorical": True,
        "x_axis_sort": label(chart["value"]),
        "x_axis_sort_asc": True,
        "metrics": [_column_metric(chart["value"])],
        "timeseries_limit_metric": _expression(f"ABS(MAX({chart['value']}))", "Size"),
        "order_desc": True,
        "row_limit": _MOST_BARS,
        "y_axis_format": _format(chart["value"]),
        "show_legend": False,
    }


def _forest(chart: Description) -> dict[str, Any]:
    """Returns a box plot whose whiskers are the intervals, since Superset has no forest plot."""
    return {
        "viz_type": "box_plot",
        "groupby": chart["by"],
        "columns": [chart["across"]],
        "metrics": [_column_metric(chart["value"])],
        "whiskerOptions": "Min/max (no outliers)",
        "row_limit": _MOST_ROWS,
        "number_format": _format(chart["value"]),
        "x_ticks_layout": "45°",
        "show_legend": False,
    }


def _days(chart: Description) -> dict[str, Any]:
    return {
        "viz_type": "echarts_timeseries_bar",
        "x_axis": chart["by"],
        "time_grain_sqla": "P1D",
        "metrics": [_expression(chart["value"], chart["title"])],
        "groupby": [chart["split"]] if "split" in chart else [],
        "stack": "Stack",
        "row_limit": _MOST_PERIODS,
        "show_legend": "split" in chart,
        "x_axis_time_format": "%Y-%m-%d",
        "rich_tooltip": True,
    }


def _verdict_in_words() -> dict[str, str]:
    cases = " ".join(f"WHEN '{verdict}' THEN '{verdict_name(verdict)}'" for verdict in VERDICTS)
    return _expression(f"CASE verdict {cases} ELSE '{verdict_name(None)}' END", "Verdict")


def _column_metric(column: str) -> dict[str, str]:
    """Returns a metric that shows a column unchanged. Superset charts only aggregates, so it is one row's MAX."""
    return _expression(f"MAX({column})", label(column))


def _expression(expression: str, name: str) -> dict[str, Any]:
    return {"expressionType": "SQL", "sqlExpression": expression, "label": name, "hasCustomLabel": True}


def _format(column: str) -> str:
    return dashboard()["formats"].get(column.removesuffix("_lower").removesuffix("_upper"), "SMART_NUMBER")


_KINDS: dict[str, Callable[[Description], dict[str, Any]]] = {
    "number": _number,
    "table": _table,
    "lines": _lines,
    "bars": _bars,
    "forest": _forest,
    "days": _days,
}
