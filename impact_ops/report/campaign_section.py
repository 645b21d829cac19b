"""Builds a campaign's section of the report from its `ReportData`."""

from collections.abc import Callable, Iterator, Sequence

from impact_ops.alerts import key_figures
from impact_ops.alerts.advice import advice, with_harm
from impact_ops.alerts.interpretation import Interpretation
from impact_ops.alerts.quantities import chance, level, percent, ratio
from impact_ops.errors import listing
from impact_ops.models.findings import Finding
from impact_ops.report import charts, comparisons, left_out, prose
from impact_ops.report.figures import Row, p_value, without_interval
from impact_ops.report.report_data import ReportData
from impact_ops.report.sections import Figure, Ranking, Section, figure, largest_first

_MOST_MARKETS = 30  # More names say more exactly what was treated, and push the result down the page.


def campaign_section(data: ReportData) -> Section:
    latest = data.latest
    notices = [concern.text for concern in prose.concerns(data) if concern.is_about_runs]
    if not latest["verdict"]:
        return Section(latest["campaign_id"], prose.stage(latest), notices=notices or [latest["message"] or ""])
    result = data.result
    harmed = [row["source"] for row in data.guardrails if Interpretation(row).is_harmed_guardrail]
    return Section(
        latest["campaign_id"],
        prose.timing(data),
        verdict=latest["verdict"],
        tone=result.tone,
        kind=prose.kind(result),
        facts=_facts(result),
        notices=notices,
        level=level(latest["alpha"]),
        figures=[*main_figures(latest), *_money_figures(result)],
        grade=latest["grade"],
        headline=prose.headline(latest),
        gist=prose.gist(result),
        paragraph=prose.paragraph(data),
        advice=with_harm(advice(result, prose.day), harmed),
        comparisons=comparisons.within_experiment(data),
        promise=comparisons.promise(latest),
        charts=[*charts.classic_panels(data), *charts.mornings(data), *charts.forecast(data)],
        rankings=[ranking for ranking in (_controls(data), _groups(data), *_units(data)) if ranking.rows],
        left_out=left_out.listed(data),
        findings=[*(one for one in data.findings if one.check != "left_out"), *_data_checks(data.data_checks)],
        particulars=_particulars(latest),
    )


def main_figures(latest: Row) -> tuple[Figure, Figure, Figure]:
    result = Interpretation(latest)
    label = next((one.label for one in key_figures.return_on_spend(result)), "Return on spend")
    return (
        figure(latest, "Change", "relative_effect", percent),
        figure(latest, result.effect_label, result.effect_column, unit=result.unit),
        figure(latest, label, "roas", ratio, result.return_unit),
    )


def _money_figures(result: Interpretation) -> Iterator[Figure]:
    for one in key_figures.cost_per_outcome(result):
        yield Figure(one.label, one.column, one.write(one.value), one.interval, one.value, one.unit)
    probability = result.row["profit_probability"]
    if probability is not None and result.payback and result.break_even and not result.row.get("guardrail_of"):
        below = f"break-even is {ratio(result.break_even)}"
        yield Figure("Chance that it pays", "profit_probability", chance(probability), below, probability)


def _facts(result: Interpretation) -> dict[str, str]:
    latest = result.row
    facts = {
        "Guardrail of": latest.get("guardrail_of"),
        "Treated": result.treated != [latest["campaign_id"]] and listing(result.treated, _MOST_MARKETS),
        **{key.capitalize(): latest.get(key) for key in ("channel", "owner", "labels")},
    }
    return {name: text for name, text in facts.items() if text}


def _controls(data: ReportData) -> Ranking:
    def remark(row: Row) -> str:
        used = without_interval(row, "inclusion_probability", "{:.0%}".format)
        return "" if used in ("", "100%") else f"chance of use {used}"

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
