import numpy as np
import pytest
from scipy.stats import false_discovery_control

from impact_ops import pipeline
from impact_ops.models.inference.boundary import Boundary
from impact_ops.models.settings.analysis import AnalysisSettings
from tests.servers import on_both_stores

VERDICTS = "SELECT verdict FROM impact_latest ORDER BY campaign_id"


@pytest.fixture
def screened(site, sales, scaled):
    """tv has a lift, and radio nothing."""
    site.load(scaled(sales, 1.2))
    site.add_campaign(id="radio", treated=["reno"], min_effect=0.0001)
    site.settings["false_discovery_rate"] = 0.05
    return site


def run_up_to_notify(site, as_of="2026-03-15"):
    run_id = pipeline.plan(site.project, as_of=as_of)
    pipeline.pull(site.project, run_id)
    for campaign_id in pipeline.validate(site.project, run_id):
        pipeline.fit(site.project, run_id, campaign_id)
    return run_id


def with_p_values(site, run_id, **p_values):
    for name, value in p_values.items():
        site.execute(f"UPDATE impact_estimates SET monitoring_p_value = {value} WHERE campaign_id = '{name}'")
    pipeline.notify(site.project, run_id)


@on_both_stores
def test_the_table_shows_a_lift_only_together_with_its_alert(screened):
    run_up_to_notify(screened)
    assert (screened.column(VERDICTS), screened.kinds()) == (["inconclusive", "inconclusive"], [])
    assert not any(outcome.fitted for outcome in screened.run().outcomes)  # the first run died before notify
    assert (screened.column(VERDICTS), screened.kinds()) == (["inconclusive", "lift"], ["lift"])
    assert screened.column("SELECT held_back FROM impact_latest") == [None, None]


@pytest.mark.parametrize(("own", "other", "kinds"), [(0.03, 0.5, []), (0.02, 0.5, ["lift"]), (0.03, 0.04, ["lift"])])
def test_a_signal_is_judged_beside_the_other_campaigns(screened, own, other, kinds):
    with_p_values(screened, run_up_to_notify(screened), tv=own, radio=other)
    assert (screened.column(VERDICTS)[1], screened.kinds()) == ("lift" if kinds else "inconclusive", kinds)


def test_a_signal_that_is_held_back_alerts_once_it_is_clear_and_then_stays(screened):
    with_p_values(screened, run_up_to_notify(screened, "2026-03-13"), tv=0.03, radio=0.5)
    [_, row] = pipeline.latest(screened.project)
    assert (row["verdict"], row["own_verdict"], row["signal"]) == ("inconclusive", "lift", 1)
    assert "Among 2 campaigns that may be chance: its adjusted p-value, 0.06," in row["held_back"]
    screened.run("2026-03-14")
    with_p_values(screened, run_up_to_notify(screened), tv=0.03, radio=0.5)
    assert screened.rows("SELECT kind, as_of FROM impact_alerts") == [{"kind": "lift", "as_of": "2026-03-14"}]
    assert screened.column(VERDICTS)[1] == "lift"


def test_a_final_result_that_is_held_back_says_so_and_is_released_with_the_option(screened):
    screened.campaign["end"] = "2026-03-15"
    with_p_values(screened, run_up_to_notify(screened), tv=0.03, radio=0.5)
    screened.run()
    [alert] = screened.rows("SELECT title, text FROM impact_alerts")
    assert alert["title"] == "tv: final result, no clear result"
    assert "Taken alone, it shows a lift" in alert["text"]
    del screened.settings["false_discovery_rate"]
    screened.run()
    assert (screened.column(VERDICTS)[1], screened.kinds()) == ("lift", ["final", "lift", "final"])


def test_one_clear_effect_passes_among_a_thousand_campaigns(screened):
    screened.run()
    [p_value] = screened.column("SELECT monitoring_p_value FROM impact_latest WHERE campaign_id = 'tv'")
    assert 0 < p_value < 0.05 / 1000


@pytest.mark.parametrize(("real", "correlation"), [(0, 0), (0, 0.5), (5, 0), (5, 0.5)])
def test_the_rate_holds_over_all_the_mornings_together(real, correlation):
    """Twenty campaigns, 28 looks. A campaign counts as discovered if any morning's screening passes its signal."""
    random, looks, campaigns, teams = np.random.default_rng(3), 28, 20, 300
    boundary = Boundary(random.normal(size=(looks, 2000)).cumsum(axis=0), looks, AnalysisSettings())
    own, common = random.normal(size=(teams, campaigns, looks)), random.normal(size=(teams, 1, looks))
    steps = np.sqrt(1 - correlation) * own + np.sqrt(correlation) * common
    steps[:, :real] += 0.8
    excess = np.abs(steps.cumsum(axis=2)) / boundary.above
    p_values = np.ones(excess.shape)  # one above the rate cannot change what passes
    for place in zip(*np.nonzero(excess > 0.9 * boundary.critical_values), strict=True):
        p_values[place] = boundary.p_value(place[2], excess[place])
    signals = excess > boundary.critical_values

    def rate_and_power(passed):
        found = passed.any(axis=2)
        return np.mean(found[:, real:].sum(axis=1) / np.maximum(found.sum(axis=1), 1)), found[:, :real].sum() / teams

    rate, found = rate_and_power(signals & (false_discovery_control(p_values, axis=1) <= 0.05))
    assert rate <= 0.05 < rate_and_power(signals)[0]
    assert found >= 0.75 * real
