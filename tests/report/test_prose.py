"""The words agree with the stored verdict and with the alerts, above all where the interval suggests otherwise."""

import re
from dataclasses import replace

import pytest

from impact_ops.alerts.advice import advice
from impact_ops.report import prose
from impact_ops.report.campaign_section import campaign_section
from impact_ops.report.stored import read_report_data
from impact_ops.warehouse.store.database import open_store
from impact_ops.warehouse.store.migrations import sql_folder

pytestmark = pytest.mark.xdist_group("report")


def report_data_of(site):
    return {data.latest["campaign_id"]: data for data in read_report_data(open_store(site.project))}


@pytest.fixture(scope="module")
def stored(portfolio):
    return report_data_of(portfolio)


def changed(data, **columns):
    return replace(data, latest={**data.latest, **columns})


@pytest.mark.parametrize("name", ["tv", "price_rise", "regions"])
def test_the_report_says_what_the_alert_said(portfolio, stored, name):
    text = portfolio.rows("SELECT text FROM impact_alerts WHERE campaign_id = :name ORDER BY ordinal", name=name)
    text, section = text[-1]["text"], campaign_section(stored[name])
    assert f"What to do: {advice(stored[name].result)}" in text.split("\n")[:3]
    assert section.advice == advice(stored[name].result, prose.day)
    assert f"a {section.verdict}" in text and f"a {section.verdict}" in section.headline
    assert f"Change against no campaign: {section.figures[0].value}" in text


@pytest.mark.parametrize(
    ("columns", "reason"),
    [
        ({"finished": False}, "has to be past the boundary"),
        ({"finished": True, "settings": {"min_effect": 0.5}}, "smaller than the least that is worth having"),
        ({"held_back": "Among 900 campaigns that may be chance."}, "Among 900 campaigns"),
        ({"cumulative_effect_lower": -1.0}, "includes zero"),
    ],
)
def test_a_large_estimate_without_a_verdict_claims_nothing(stored, columns, reason):
    section = campaign_section(changed(stored["tv"], verdict="inconclusive", **columns))
    assert section.headline.endswith("no clear result.")
    assert reason in section.gist + section.paragraph
    assert "unlikely" not in section.paragraph and "widen" not in section.advice


@pytest.mark.parametrize(
    ("one_look", "all_looks", "shown"),
    [(2 / 401, 3.5e-6, ["≤ 0.005"] * 2), (2 / 2001, 3.5e-6, ["< 0.001"] * 2), (0.012, 0.2, ["0.012", "0.2"])],
)
def test_all_looks_never_seem_far_surer_than_one(stored, one_look, all_looks, shown):
    section = campaign_section(changed(stored["tv"], p_value=one_look, monitoring_p_value=all_looks))
    assert [text for name, text in section.particulars.items() if name.startswith("p-value")] == shown


def test_a_final_lift_inside_the_boundary_is_explained(stored):
    assert "need not be past the boundary" in prose.paragraph(changed(stored["tv"], signal=0))
    assert "need not" not in prose.paragraph(stored["tv"])


def test_a_stock_is_told_as_an_average(stored):
    latest = stored["subscribers"].latest
    [told] = re.findall(r"sales in m11 averaged (\d+\.\d+)", prose.paragraph(stored["subscribers"]))
    assert float(told) == pytest.approx(latest["observed"] / 14, abs=0.05)


def test_gaps_are_not_counted_and_the_forecast_goes_to_the_planned_end(portfolio, stored):
    assert "In the 13 days measured from 2 Mar 2026 to 15 Mar 2026" in prose.paragraph(stored["tv"])
    [total] = portfolio.column("SELECT cumulative_effect FROM impact_forecasts WHERE time = '2026-03-22'")
    assert f"by 22 Mar 2026 is {total:,.0f} (" in prose.paragraph(stored["regions"])


def test_a_failure_keeps_the_last_estimate_in_view(stored):
    section = campaign_section(changed(stored["tv"], status="error", message="The disk is full."))
    assert section.notices == ["The analysis failed. The disk is full. Its last good estimate stands."]
    assert section.stage.startswith("Not updated") and section.verdict == "lift"


def test_report_and_dashboard_ask_for_the_same_attention(own_portfolio):
    own_portfolio.execute("UPDATE impact_campaigns SET stale_after = '2020-01-01' WHERE campaign_id = 'tv'")
    own_portfolio.execute("UPDATE impact_campaigns SET state = 'settled' WHERE campaign_id = 'price_rise'")
    own_portfolio.execute("UPDATE impact_estimates SET grade = 'poor' WHERE campaign_id = 'regions'")
    rows = own_portfolio.rows((sql_folder() / "queries" / "overview.sql").read_text())
    attention = {row["campaign_id"]: row["attention"] for row in rows if row["attention"]}
    concerns = {name: found for name, one in report_data_of(own_portfolio).items() if (found := prose.concerns(one))}
    assert attention.keys() == concerns.keys()
    assert attention.items() >= {"typo": "data problem", "tv": "out of date", "regions": "poor evidence"}.items()
    assert "price_rise" not in attention and concerns["tv"][0].text.startswith("Out of date")
