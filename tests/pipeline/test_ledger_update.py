"""Who was treated when, and what other campaigns make of it."""

import pandas as pd
import pytest

from impact_ops import InputError, pipeline
from tests.company import CONTROLS, TREATED, day, exclusions, kinds, latest, long, markets, scaled, set_up
from tests.servers import on_both_stores

LIFTED = scaled(markets(), 1.15)
RADIO = {"id": "radio", "treated": ["d", "e"], "start": day(-20), "end": day(5)}


def ledger(site):
    return {
        tuple(row.values())
        for row in site.rows("SELECT campaign_id, series, starts_at, ends_at FROM impact_treatments")
    }


@on_both_stores
def test_only_an_edit_or_a_status_changes_a_campaigns_rows(site):
    set_up(site, LIFTED).add_campaign(**RADIO, cooldown=3, starts={"e": day(-10)})
    radio, own = site.settings["campaigns"][1], {("tv", name, day(0), day(27)) for name in TREATED}
    rows = {("radio", "d", day(-20), day(8)), ("radio", "e", day(-10), day(8))}
    first = latest(site)
    assert ledger(site) == own | rows
    assert exclusions(site) == {(*row[1:], "treated by radio") for row in rows}

    site.settings["campaigns"].remove(radio)
    assert latest(site)["input_hash"] == first["input_hash"]
    site.settings["campaigns"].append(radio)
    radio |= {"treated": ["d"], "starts": {}, "status": "paused"}
    latest(site)
    assert ledger(site) == own | {("radio", "d", day(-20), day(8))}
    assert site.column("SELECT state FROM impact_latest WHERE campaign_id = 'radio'") == ["paused"]
    radio["status"] = "Cancelled"
    latest(site)
    assert (ledger(site), exclusions(site)) == (own, set())


def test_a_campaigns_table_that_is_empty_for_a_morning_untreats_nothing(site):
    set_up(
        site, long(LIFTED).assign(region=lambda rows: rows["geo"].isin(["d", "e"]).map({True: "west", False: "east"}))
    )
    site.settings["campaigns_table"] = "plans"
    plans = pd.DataFrame([RADIO | {"treated": '{"where": {"region": "west"}}', "label": "ours", "owner": 7}])
    site.load(plans, "plans")
    first = latest(site)
    site.execute("DELETE FROM plans")
    assert latest(site)["input_hash"] == first["input_hash"]
    assert {row[0] for row in exclusions(site)} == {"d", "e"}


@pytest.mark.parametrize(("markets_name", "series"), [(None, {"d", "e"}), ("shops", set())])
def test_sources_share_their_markets_unless_they_say_otherwise(site, markets_name, series):
    set_up(site, LIFTED).add_campaign(**RADIO | {"source": "orders", "treated": ["[DE]".lower()]})
    site.load(long(markets(1)), "orders")
    site.settings["sources"]["orders"] = site.source | {"table": "orders", "markets": markets_name}
    latest(site)
    assert {row[0] for row in exclusions(site)} == series


@pytest.mark.parametrize("method", ["bsts", "transfer"])
@pytest.mark.parametrize("series", [TREATED, ["a"]])
def test_an_earlier_campaign_is_not_learnt_as_the_baseline(site, method, series):
    set_up(site, scaled(LIFTED, 1.4, -40, -3, series)).campaign["method"] = method
    site.add_campaign(id="winter", treated=series, start=day(-40), end=day(-10), cooldown=7, status="paused")
    assert latest(site)["relative_effect"] == pytest.approx(0.15, abs=0.02)


def test_a_large_test_keeps_its_history_although_one_of_its_markets_was_always_busy(site):
    sales, treated = markets(), [*TREATED, "d", "e", "f", "g"]
    set_up(site, sales).campaign["treated"] = treated
    for turn, name in enumerate(treated):
        first = -140 + 20 * turn
        sales = scaled(sales, 1.5, first, first + 19, [name])
        site.add_campaign(id=name, treated=[name], start=day(first), end=day(first + 19), status="paused")
    site.load(long(scaled(sales, 1.15, series=treated)))
    assert latest(site)["relative_effect"] == pytest.approx(0.15, abs=0.02)


def test_simultaneous_campaigns_are_warned_of_once_both_have_begun_but_a_new_id_is_not(site):
    set_up(site, LIFTED).add_campaign(id="radio", treated=["a", "d"], start=day(14))
    warned = "SELECT campaign_id FROM impact_evidence WHERE check_name = 'overlap' ORDER BY 1"
    assert (latest(site, 13)["grade"], site.column(warned)) == ("good", [])
    assert (latest(site)["grade"], site.column(warned)) == ("fair", ["radio", "tv"])
    site.settings["campaigns"][1]["status"], site.campaign["id"] = "cancelled", "television"
    assert latest(site, campaign="television")["grade"] == "good"


def test_a_draft_is_not_run_even_if_it_is_unfinished(site):
    set_up(site, LIFTED).add_campaign(**RADIO | {"status": "draft", "alpha": 7})
    latest(site)
    assert site.column("SELECT campaign_id FROM impact_latest") == ["tv"]
    assert not exclusions(site)
    with pytest.raises(InputError, match="Change its status"):
        site.run(campaigns=["radio"])
    assert [one.status for one in pipeline.check(site.project, as_of=day(27))] == ["ok"] * 4


def test_a_reused_id_alerts_afresh_and_its_first_campaign_stays_treated(site):
    set_up(site, scaled(LIFTED, 1.3, -40, -27)).campaign.update(start=day(-40), end=day(-27))
    latest(site, -27)
    site.campaign.update(start=day(0), end=day(27))
    assert latest(site)["relative_effect"] == pytest.approx(0.15, abs=0.02)
    assert kinds(site) == ["lift", "final"] * 2
    assert {row[2] for row in ledger(site)} == {day(-40), day(0)}


@pytest.mark.parametrize("missing", ["unknown", "zero"])
@pytest.mark.parametrize("opens", [-5, 9])
def test_a_new_store_in_a_chosen_region_is_no_lift(site, missing, opens):
    rows = long(markets()).assign(region=lambda rows: rows["geo"].isin(CONTROLS) * 1)
    set_up(site, rows[(rows["geo"] != "c") | (rows["date"] >= day(opens))])
    site.campaign["treated"], site.source["missing"] = {"where": {"region": 0}}, missing
    row = latest(site)
    assert (abs(row["relative_effect"]) < 0.02, row["treated"]) == (True, "a, b")
    assert [(one[0], one[3]) for one in exclusions(site)] == [("c", "no history")]


@on_both_stores
def test_a_campaign_that_is_entered_late_corrects_a_settled_result(site):
    set_up(site, scaled(LIFTED, 1.06, series=CONTROLS[:6])).source["recheck_days"] = 2
    hidden = latest(site)["relative_effect"]
    site.run(day(30))
    site.add_campaign(id="later", treated=["l"], start=day(60), end=day(70))
    site.run(day(31))
    assert [one.campaign_id for one in site.run(day(32)).outcomes] == ["later"]

    site.add_campaign(id="forgotten", treated=CONTROLS[:6])
    site.run(day(33))
    assert hidden < 0.125
    assert latest(site, 34)["relative_effect"] == pytest.approx(0.15, abs=0.015)
    assert kinds(site) == ["lift", "final", "correction"]
