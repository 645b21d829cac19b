"""Each kind of campaign is told as what it is, alike in its alert, the report, the dashboard and Python."""

import numpy as np
import pandas as pd
import pytest

from impact_ops import estimate_impact
from impact_ops.report.campaign_section import campaign_section
from impact_ops.report.stored import read_report_data
from impact_ops.warehouse.store.database import open_store
from impact_ops.warehouse.store.migrations import sql_folder

pytestmark = pytest.mark.xdist_group("report")


@pytest.fixture(scope="module")
def sections(unlike):
    return {data.latest["campaign_id"]: campaign_section(data) for data in read_report_data(open_store(unlike.project))}


def query(site, name):
    return site.rows((sql_folder() / "queries" / f"{name}.sql").read_text("utf-8"))


@pytest.mark.parametrize(
    ("name", "in_both", "in_the_alert", "in_the_report"),
    [
        ("dark", "Restore the spend: it pays", "a go-dark test", "Go-dark test"),
        ("wasted", "Go back to the usual budget", "Return on extra spend of", "the spend does not pay"),
        ("trim", "Keep the cut", "Return on withheld spend of 15,000 EUR", "The spend withheld was 15,000 EUR."),
        ("doses:high", "marginal return is above 2.50", "Against the cell low: +", "Heavy-up test"),
        ("promo", "harm to the guardrail churn", "Of that, in the cooldown: +", "The cooldown accounts for"),
        ("checkout", "orders gained are worth", "Effect on the rate of orders: +0.00", "ratio of orders to visits"),
        ("retention", "good news: lower is better", "Cost per outcome avoided", "Lower is better"),
        ("radio", "Judge the two campaigns together", "Warning: The campaign 'posters'", "with another campaign"),
        ("posters", "Judge the two campaigns together", "Warning: The campaign 'radio'", "with another campaign"),
        ("small", "too small to matter", "Treated: m10", "rule out a change of 8%"),
        ("noisy", "could only detect", "no clear result", "includes zero"),
        ("outage", "a lift of", "'m05' from 2026-03-09 to 2026-03-12", "In the 17 days measured"),
        ("weekly", "a lift of", "ended on 2026-03-22", "Final · ended 22 Mar 2026"),
    ],
)
def test_the_final_alert_and_the_report_tell_the_same(unlike, sections, name, in_both, in_the_alert, in_the_report):
    [alert] = unlike.rows("SELECT text FROM impact_alerts WHERE kind = 'final' AND campaign_id = :name", name=name)
    section = sections[name]
    report = " ".join([section.stage, section.kind, section.headline, section.gist, section.advice, section.paragraph])
    assert f"What to do: {section.advice}" in alert["text"].split("\n")[:3]
    assert in_both in alert["text"] and in_the_alert in alert["text"]
    assert in_both in report and in_the_report in report


def test_a_fall_that_is_not_watched_is_not_hidden(sections):
    assert "signs of a fall" in sections["one_sided"].headline


def test_the_promise_stands_beside_what_happened(unlike, sections):
    [withheld] = unlike.column("SELECT -incremental_cost FROM impact_latest WHERE campaign_id = 'dark'")
    detectable, _, spend = sections["dark"].promise
    assert detectable[1] == "3.0%" and spend == ("Spend withheld", "9,000 EUR", f"{withheld:,.0f} EUR")


def test_a_stock_is_charted_as_an_average(unlike, sections):
    [average] = unlike.column("SELECT average_effect FROM impact_latest WHERE campaign_id = 'club'")
    estimate, boundary, *_ = sections["club"].charts[2].layers
    last = max((row for row in query(unlike, "effects") if row["campaign_id"] == "club"), key=lambda row: row["time"])
    assert estimate.values[-1] == pytest.approx(average) == last["so_far"]
    assert 0 < boundary.upper[-1] == pytest.approx(last["upper_boundary"]) and boundary.upper[-1] < average


def test_the_dashboard_and_the_report_agree_on_good_news_and_on_the_forest(unlike, sections):
    news = {row["campaign_id"]: row["news"] or None for row in query(unlike, "overview")}
    assert news == {name: section.tone for name, section in sections.items()}
    assert (news["dark"], news["retention"], news["promo:churn"]) == ("good", "good", "bad")
    attention = {row["campaign_id"]: row["attention"] for row in query(unlike, "overview") if row["attention"]}
    assert attention.items() >= {"promo:churn": "bad news", "radio": "overlap"}.items() and "dark" not in attention
    drawn = {row["experiment"] for row in query(unlike, "forest") if row["channel"] == "search"}
    assert drawn == {"dark", "wasted", "doses:low", "doses:high", "(pooled)"}


def test_a_result_in_python_has_the_same_words_and_shades_what_it_left_out():
    random, days = np.random.default_rng(0), pd.date_range("2026-01-01", periods=90)
    frame = pd.DataFrame(random.normal(1000, 10, (90, 5)), days, ["a", "b", "c", "d", "e"])
    frame["spend_a"], frame["spend_b"] = [np.where(days < "2026-03-12", 25.0, 0.0)] * 2
    frame.loc["2026-03-12":, ["a", "b"]] -= 100
    keys = {"cost": ["spend_a", "spend_b"], "margin": 0.4, "unit": "EUR", "currency": "EUR", "draws": 400}
    closed = {"start": "2026-03-15", "end": "2026-03-16", "series": ["b"]}
    result = estimate_impact(frame, ["a", "b"], "2026-03-12", "2026-03-31", exclude=closed, **keys)
    for text in (repr(result), result._repr_html_(), result.report()):
        assert "o-dark test" in text and "Restore the spend" in text and "EUR per EUR" in text
    assert "Left out" in result.plot().axes[0].get_legend_handles_labels()[1]
