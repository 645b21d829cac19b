"""Builds a campaign's section of the report from its `ReportData`."""

from collections.abc import Callable, Iterator, Sequence

from impact_ops.alerts.wording import advice
from impact_ops.models.findings import Finding
from impact_ops.report import charts, prose
from impact_ops.report.figures import Row, level, p_value, percent, ratio, without_interval
from impact_ops.report.report_data import ReportData
from impact_ops.report.sections import Figure, Ranking, Section, figure, largest_first


def campaign_section(data: ReportData) -> Section:
    latest = data.latest
    notices = [concern.text for concern in prose.concerns(data) if concern.is_about_runs]
    if not latest["verdict"]:
        return Section(latest["campaign_id"], prose.stage(latest), notices=notices or [latest["message"] or ""])
    return Section(
        latest["campaign_id"],
        f"{prose.stage(latest)} · data to {prose.day(latest['as_of'])}",
        verdict=latest["verdict"],
        notices=notices,
        level=level(latest["alpha"]),
        figures=key_figures(latest),
        grade=latest["grade"],
        headline=prose.headline(latest),
        paragraph=prose.paragraph(data),
        advice=advice(latest),
        charts=[*charts.classic_panels(data), *charts.mornings(data), *charts.forecast(data)],
        rankings=[ranking for ranking in (_controls(data), _groups(data), *_units(data)) if ranking.rows],
        findings=[*data.findings, *_data_checks(data.data_checks)],
        particulars=_particulars(latest),
    )


def key_figures(latest: Row) -> tuple[Figure, Figure, Figure]:
    is_stock = latest["metric"] == "stock"
    return (
        figure(latest, "Change", "relative_effect", percent),
        figure(latest, *(("Average effect", "average_effect") if is_stock else ("Total effect", "cumulative_effect"))),
        figure(latest, "Return on spend", "roas", ratio),
    )


def _controls(data: ReportData) -> Ranking:
    def remark(row: Row) -> str:
        chance = without_interval(row, "inclusion_probability", "{:.0%}".format)
        return "" if chance in ("", "100%") else f"chance of use {chance}"

    rows = sorted(data.controls, key=lambda row: -abs(row["coefficient"] or 0.0))
    rows.sort(key=lambda row: -round(row["inclusion_probability"] or 0.0, 1))
    note = "The untreated series that stand in for a world without the campaign, and how much each counts."
    return Ranking("controls", "Controls", note, ("Control", "Weight"), _named(rows, "control", remark), "coefficient")


def _groups(data: ReportData) -> Ranking:
    def remark(row: Row) -> str:
        lower, upper = row["difference_lower"] or 0.0, row["difference_upper"] or 0.0
        rank = ", above the rest" if lower > 0 else ", below the rest" if upper < 0 else ""
        return f"{row['treated_units']:,} of {row['units']:,} treated{rank}"

    is_relative = any(row["relative_effect"] is not None for row in data.groups)
    column, heading = ("relative_effect", "Change") if is_relative else ("expected_effect", "Effect per period")
    rows = _named(largest_first(data.groups, column), "group_name", remark)
    note = "What the campaign is expected to do to a group's markets, treated or not."
    return Ranking(
        "groups", "Effect by group", note, ("Group", heading), rows, column, percent if is_relative else None
    )


def _units(data: ReportData) -> Iterator[Ranking]:
    def ranked(treated: bool, column: str) -> list[Row]:
        rows = [row for row in data.units if row["treated"] == treated and row[column] is not None]
        return _named(largest_first(rows, column), "unit", lambda row: row["group_name"] or "")

    column, note = "cumulative_effect", "What each gained or lost. These add up to the campaign's total."
    yield Ranking("treated", "Treated markets", note, ("Market", "Total effect"), ranked(True, column), column)
    column, note = "expected_effect", "What the campaign would be expected to do there. No one has measured this."
    yield Ranking("untreated", "Other markets", note, ("Market", "Effect per period"), ranked(False, column), column)


def _named(rows: Sequence[Row], name: str, remark: Callable[[Row], str]) -> list[Row]:
    return [{**row, "name": row[name], "remark": remark(row)} for row in rows]


def _data_checks(checks: Sequence[Finding]) -> Iterator[Finding]:
    """Yields each failed data check, and one line that counts those that passed."""
    failed = [check for check in checks if check.status != "passed"]
    yield from failed
    if checks:
        yield Finding("data", "passed", f"The data passed {len(checks) - len(failed)} of {len(checks)} checks.")


def _p_values(latest: Row) -> tuple[str, str]:
    """Returns, as text, the p-values for one look and for all looks.

    The first cannot fall below 2 / (draws + 1). If the second is far lower, both are shown as that upper bound.
    """
    one_look, all_looks = latest["p_value"], latest["monitoring_p_value"]
    text = p_value(one_look)
    if all_looks < one_look / 2:  # watching in one direction can halve it
        bound = text if text.startswith("<") else f"≤ {text}"
        return bound, bound
    return text, p_value(all_looks)


def _particulars(latest: Row) -> dict[str, str]:
    one_look, all_looks = _p_values(latest)
    lines = {
        "Model": latest["model"],
        "p-value, one look": one_look,
        "p-value, all looks": all_looks,
        "R² before the start": without_interval(latest, "r_squared", ratio),
        "Backtest error": without_interval(latest, "backtest_error", "{:.1%}".format),
        "Backtest coverage": without_interval(latest, "backtest_coverage", "{:.0%}".format),
    }
    return {name: text for name, text in lines.items() if text}
