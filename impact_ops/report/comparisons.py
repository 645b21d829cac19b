"""The tables that set a result beside others: its guardrails, its experiment's cells and its channel's experiments."""

from collections.abc import Iterator

from impact_ops.alerts.interpretation import Interpretation
from impact_ops.alerts.quantities import amount, percent, points, ratio, size, with_unit
from impact_ops.errors import number_of
from impact_ops.report import prose
from impact_ops.report.figures import Row, with_interval
from impact_ops.report.report_data import Learning, ReportData
from impact_ops.report.sections import Ranking


def within_experiment(data: ReportData) -> list[Ranking]:
    return [ranking for ranking in (_guardrails(data), *_cells(data), *_contrasts(data)) if ranking.rows]


def promise(latest: Row) -> list[tuple[str, str, str]]:
    """Returns what the design promised beside what happened, as rows of a name and those two."""
    result = Interpretation(latest)
    if not (promised := result.setting("promise")):
        return []
    power, so_far = promised.get("power", 0.8), "" if latest["finished"] else " so far"
    least, detectable = promised["smallest_lift"], result.detectable(power)
    # The promised lift ends with the campaign, but the measured change is a share of the cooldown's outcomes too.
    cooldown, spread = result.setting("cooldown") or 0, ""
    if latest["finished"] and 0 < cooldown < latest["periods"]:
        least, spread = least * (1 - cooldown / latest["periods"]), ", averaged over the campaign and its cooldown"
    rows = []
    if detectable is not None:
        rows.append(
            (
                f"Change that it can detect, with a chance of {power:.0%}{spread}",
                size(least),
                f"about {size(detectable)}{so_far}",
            )
        )
        rows.append(("Change measured", "–", with_interval(latest, "relative_effect", percent) + so_far))
    else:
        rows.append((f"Change that it can detect{spread}", size(least), "not known"))
    if promised.get("budget"):
        planned, spent = (
            "not known" if value is None else with_unit(amount(abs(value)), latest["currency"])
            for value in (promised["budget"], result.extra_spend)
        )
        rows.append(("Spend withheld" if result.spends_less else "Extra spend", planned, spent + so_far))
    return rows


def forest(learning: Learning) -> Ranking:
    """Returns a channel's forest plot: each experiment's return, and below them the pooled one."""
    pooled, source = learning.pooled, learning.source
    result = Interpretation({**pooled, **source})
    rows: list[Row] = [
        {
            **one,
            "name": one["experiment_id"],
            "remark": f"ended {prose.day(one['ends_at'].isoformat())}, "
            f"on {with_unit(amount(one['incremental_cost']), source.get('currency'))}",
        }
        for one in learning.experiments
    ]
    note = (
        f"The return on spend{f', in {result.return_unit}' if result.return_unit else ''} (source: {pooled['source']})."
    )
    if pooled["experiments"] > 1:
        remark = number_of(pooled["experiments"], "experiment")
        rows.append({**pooled, "name": "Pooled", "remark": remark, "is_total": True})
    else:
        note += " One experiment cannot show how much it varies."
    if pooled["next_roas_lower"] is not None:
        expected = " to ".join(ratio(pooled[f"next_roas_{side}"]) for side in ("lower", "upper"))
        note += f" The next experiment is likely to find {expected}."
    if result.break_even:
        note += f" The dashed line is break-even, at {ratio(result.break_even)}."
    return Ranking("forest", pooled["channel"], note, ("Experiment", "Return"), rows, "roas", ratio, result.break_even)


def _guardrails(data: ReportData) -> Ranking:
    rows = [_judged(row, row["source"] or row["campaign_id"]) for row in data.guardrails]
    note = "What the campaign did to other metrics."
    return Ranking("guardrails", "Guardrails", note, ("Metric", "Change"), rows, "relative_effect", percent)


def _cells(data: ReportData) -> Iterator[Ranking]:
    rows = [_judged(row, row["cell"]) for row in data.cells]
    note = f"The cells of {data.latest.get('experiment_id')}, side by side."
    yield Ranking("cells", "Change by cell", note, ("Cell", "Change"), rows, "relative_effect", percent)
    rows = [
        {**row, "name": row["cell"], "remark": f"on {with_unit(amount(abs(spent)), row['currency'])}"}
        for row in data.cells
        if row["roas"] is not None and (spent := Interpretation(row).extra_spend)
    ]
    even = Interpretation(data.latest).break_even
    note = "On each cell's own change of spend." + (
        f" The dashed line is break-even, at {ratio(even)}." if even else ""
    )
    yield Ranking("returns", "Return by cell", note, ("Cell", "Return"), rows, "roas", ratio, even)


def _contrasts(data: ReportData) -> Iterator[Ranking]:
    def against(column: str) -> list[Row]:
        return [{**row, "name": f"Against {row['versus']}"} for row in data.contrasts if row[column] is not None]

    result = Interpretation(data.latest)
    rows = [{**row, "remark": _side(row, "difference", 0, "higher", "lower")} for row in against("difference")]
    note = "This cell's change less the other's, in percentage points."
    yield Ranking("contrasts", "Difference between cells", note, ("Cell", "Points"), rows, "difference", points)
    even, (above, below) = result.break_even, ("pays", "does not pay")[:: result.good_sign]
    rows = [
        {**row, "remark": _side(row, "marginal_roas", even, above, below, "may or may not pay") if even else ""}
        for row in against("marginal_roas")
    ]
    note = "The return on the step from the smaller spend to the larger. It says whether the larger is worth it."
    yield Ranking("marginal", "Marginal return", note, ("Cell", "Return"), rows, "marginal_roas", ratio, even)


def _side(row: Row, column: str, mark: float, above: str, below: str, across: str = "may be chance") -> str:
    return above if row[f"{column}_lower"] > mark else below if row[f"{column}_upper"] < mark else across


def _judged(row: Row, name: str) -> Row:
    result = Interpretation(row)
    remark = prose.verdict_name(row["verdict"]).lower() + (", which is harm" if result.is_harmed_guardrail else "")
    return {**row, "name": name, "remark": remark, "tone": result.tone}
