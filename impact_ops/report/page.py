"""Puts the report together: one HTML file that holds its own styles, scripts and data."""

import base64
import datetime as dt
import hashlib
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from html import escape
from importlib.metadata import version
from importlib.resources import files
from itertools import chain, islice
from typing import Any
from urllib.parse import quote

import jinja2
import numpy as np
from markupsafe import Markup

from impact_ops.alerts.interpretation import VERDICTS, Interpretation
from impact_ops.alerts.quantities import level
from impact_ops.report import comparisons, prose
from impact_ops.report.campaign_section import campaign_section, main_figures
from impact_ops.report.charts import Chart
from impact_ops.report.figures import Row
from impact_ops.report.report_data import Learning, ReportData
from impact_ops.report.sections import Scale, Section

# Up to this many campaigns are all shown at once; of more, only the one that the reader picks. A higher limit saves
# clicks, and slows the page.
FEW = 20
# A ranking shows the first number of lines, and holds up to the second in a report of few campaigns. More lines give
# more detail, and a larger file.
_FIRST_LINES, _MOST_LINES = 10, 200
_VERDICTS = [*VERDICTS, None]
_FACETS = {"channel": "channel", "owner": "owner", "labels": "label", "treated": "market"}
# This share of intervals may run off each end of the overview's scale. A larger share makes typical bars easier to
# read, and cuts off more.
_OUTLIER_SHARE = 0.02


class Page(str):
    """A report's HTML. A notebook shows it in a frame."""

    def __repr__(self) -> str:
        return f"<impact-ops report: {len(self):,} characters of HTML>"

    def _repr_html_(self) -> str:
        style = "width:100%;height:800px;border:0"
        return f'<iframe title="Report" sandbox="allow-scripts" style="{style}" srcdoc="{escape(self)}"></iframe>'


@dataclass(frozen=True)
class _OverviewRow:
    """A campaign's row in the overview, and its finished section."""

    latest: Row
    anchor: str
    concerns: list[prose.Concern]
    section: Markup
    tone: str | None
    kind: str

    @property
    def facets(self) -> dict[str, list[str]]:
        """What the row can be filtered by."""
        latest = self.latest
        facets = {name: [latest[name]] for name in ("channel", "owner")}
        facets |= {"labels": (latest["labels"] or "").split(", "), "treated": Interpretation(latest).treated}
        return {name: values for name, values in facets.items() if any(values)}

    @property
    def sort_key(self) -> tuple[Any, ...]:
        latest = self.latest
        urgency = self.concerns[0].rank if self.concerns else math.inf
        return (
            urgency,
            latest["state"] != "active",
            _VERDICTS.index(latest["verdict"]),
            latest["campaign_id"].casefold(),
        )


def render(campaigns: Iterable[ReportData], source: str = "", learnings: Sequence[Learning] = ()) -> Page:
    """Returns the report on these campaigns. `source` names the project that they come from."""
    remaining = iter(campaigns)
    first = list(islice(remaining, FEW + 1))
    entries = [_overview_row(data, is_brief=len(first) > FEW) for data in chain(first, remaining)]
    experiments = _by_experiment(entries)
    entries = list(chain.from_iterable(experiments))
    forests = Markup(template("learnings.html").render(forests=list(map(comparisons.forest, learnings))))
    if len(entries) == 1:
        return _page(entries[0].latest["campaign_id"], source, [entries[0].section], learnings=forests)
    facets = defaultdict(set)
    for entry in entries:
        for name, values in entry.facets.items():
            facets[name].update(values)
    rows = [entry.latest for entry in entries]
    overview = template("overview.html").render(
        entries=entries,
        pressing=[entry for parts in experiments if any(part.concerns for part in parts) for entry in parts],
        facets={name: sorted(facets[name], key=str.casefold) for name in _FACETS if len(facets[name]) > 1},
        facet_names=_FACETS,
        few=FEW,
        counts=Counter(row["verdict"] for row in rows),
        verdicts=_VERDICTS,
        levels=sorted({level(row["alpha"]) for row in rows if row["verdict"]}),
        scale=_overview_scale(rows),
        main_figures=main_figures,
    )
    return _page(source, source, [entry.section for entry in entries], Markup(overview), forests)


def render_one(section: Section) -> Page:
    return _page(section.name, "", [_section_html(section, is_brief=False)])


@cache
def template(name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals["prose"] = prose
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment.get_template(name)


def _page(title: str, source: str, sections: Sequence[Markup], overview: str = "", learnings: str = "") -> Page:
    scripts = [_library("d3"), _library("plot"), _asset("charts.js"), _asset("report.js")]
    return Page(
        template("report.html").render(
            title=title,
            source=source,
            size="single" if not overview else "many" if len(sections) > FEW else "few",
            overview=overview,
            learnings=learnings,
            sections=sections,
            made=dt.datetime.now(dt.UTC),
            version=version("impact-ops"),
            style=_asset("report.css"),
            scripts=scripts,
            digests=[base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in scripts],
        )
    )


def _by_experiment(entries: Iterable[_OverviewRow]) -> list[list[_OverviewRow]]:
    """Returns each experiment's rows, the most pressing first. Cells stay together, each followed by its guardrails."""
    experiments = defaultdict(list)
    for entry in entries:
        experiments[entry.latest["experiment_id"] or entry.latest["campaign_id"]].append(entry)
    for parts in experiments.values():
        parts.sort(key=lambda part: (part.latest["cell"] or "", bool(part.latest["guardrail_of"]), part.anchor))
    return sorted(experiments.values(), key=lambda parts: min(part.sort_key for part in parts))


def _overview_row(data: ReportData, is_brief: bool) -> _OverviewRow:
    section = campaign_section(data)
    html = _section_html(section, is_brief)
    return _OverviewRow(data.latest, _anchor(section), prose.concerns(data), html, section.tone, section.kind)


def _section_html(section: Section, is_brief: bool) -> Markup:
    return Markup(
        template("campaign.html").render(
            section=section,
            anchor=_anchor(section),
            charts=[(chart, _chart_data(chart.with_recent_history())) for chart in section.charts],
            first_lines=_FIRST_LINES,
            most_lines=_FIRST_LINES if is_brief else _MOST_LINES,
        )
    )


def _anchor(section: Section) -> str:
    return "campaign-" + quote(section.name, safe="", errors="replace")


def _chart_data(chart: Chart) -> dict[str, Any]:
    """Returns the data that charts.js draws. Values are rounded as shown on hover, which keeps the file small."""
    lowest, highest = chart.limits
    digits = 1 if chart.is_percent else 3
    decimals = max(3 if chart.is_percent else 0, digits - math.floor(math.log10(highest - lowest)))

    def rounded(values: np.ndarray) -> list[float | None]:
        places = decimals or None
        return [round(value, places) if math.isfinite(value) else None for value in values.tolist()]

    is_dated = chart.times.dtype.kind == "M"
    times = (chart.times.astype("M8[ms]") if is_dated else chart.times).astype(np.int64)
    step = int(np.gcd.reduce(times - times[0])) or 1
    return {
        "isDated": is_dated,
        "origin": int(times[0]),
        "step": step,
        "gaps": (np.diff(times, prepend=times[0]) // step).tolist(),
        "start": chart.start,
        "cooldown": chart.cooldown,
        "leftOut": [shade._asdict() for shade in chart.shaded],
        "limits": [lowest, highest],
        "decimals": decimals,
        "isEffect": chart.is_effect,
        "isPercent": chart.is_percent,
        "layers": [
            vars(layer) | {name: rounded(part) for name, part in layer.arrays.items()} for layer in chart.layers
        ],
    }


def _overview_scale(rows: Sequence[Row]) -> Scale:
    """Returns the scale of the overview's bars. It leaves out outliers, which would flatten all the others."""
    known = [row for row in rows if row["relative_effect"] is not None]
    outliers = int(_OUTLIER_SHARE * len(known))
    lowers, uppers = (sorted(row[f"relative_effect_{side}"] for row in known) for side in ("lower", "upper"))
    return Scale.of([lowers[outliers], uppers[~outliers]] if known else [])


def _library(name: str) -> Markup:
    """Returns a vendored script with its licence, which must go wherever a copy goes."""
    return Markup("/*\n") + _asset(f"vendor/{name}.LICENSE") + Markup("*/\n") + _asset(f"vendor/{name}.min.js")


def _asset(name: str) -> Markup:
    return Markup((files(__package__) / "assets" / name).read_text("utf-8"))
