"""`method: transfer`, from the project file to the tables and alerts."""

import numpy as np
import pandas as pd
import pytest

from benchmarks.transfer.placebo import Case, fit
from impact_ops.pipeline.replay import replay
from tests.servers import on_both_stores

DAYS = pd.date_range("2026-01-01", "2026-03-15")
START = pd.Timestamp("2026-03-02")
TREATED = [f"m{number:02}" for number in range(8)]


def markets(seed=0, count=24, drift=0.003, days=DAYS):
    """Of unlike size, with a shared week and shared shocks, each drifting on its own."""
    random = np.random.default_rng(seed)
    common = 1 + 0.2 * (days.day_of_week.to_numpy() >= 5) + random.normal(0, 0.05, len(days))
    own = 1 + random.normal(0, 0.02, (len(days), count)) + random.normal(0, drift, (len(days), count)).cumsum(axis=0)
    sizes = random.lognormal(5, 0.6, count)
    return pd.DataFrame(common[:, None] * own * sizes, days.rename("date"), [f"m{n:02}" for n in range(count)])


def lifted(values):
    """By 20% in the even markets, which lie on the coast, and by 5% in the odd ones."""
    values = values.copy()
    values.loc[START:, TREATED] *= [1.2, 1.05] * 4
    return values


def long(values):
    rows = values.melt(ignore_index=False, var_name="geo", value_name="sales").reset_index()
    return rows.assign(area=np.where(rows["geo"].str[1:].astype(int) % 2, "inland", "coast"))


@pytest.fixture
def panel_site(site):
    site.campaign |= {"treated": TREATED, "method": "transfer", "transfer": {"group": "area", "horizon": 7}}
    site.campaign |= {"end": "2026-03-18", "cost": 1000}
    site.load(long(lifted(markets())))
    return site


def holds(row, name, truth):
    return row[f"{name}_lower"] < truth < row[f"{name}_upper"]


@on_both_stores
def test_a_run_fills_every_table_and_alerts(panel_site, receiver):
    site, gains = panel_site, (lifted(markets()) - markets()).sum()
    site.settings["alerts"] = [{"url": receiver.url}]
    assert not site.run().failed
    [estimate] = site.rows("SELECT * FROM impact_estimates")
    assert (estimate["method"], estimate["verdict"], site.kinds()) == ("transfer", "lift", ["lift"])
    assert len(receiver.messages) == 1
    assert holds(estimate, "cumulative_effect", gains.sum()) and holds(estimate, "roas", gains.sum() / 1000)

    coast, inland = site.rows("SELECT * FROM impact_groups ORDER BY group_name")
    assert (coast["group_name"], coast["units"], coast["treated_units"]) == ("coast", 12, 4)
    assert holds(coast, "relative_effect", 0.2) and holds(inland, "relative_effect", 0.05)
    assert holds(coast, "difference", 0.15) and coast["difference_lower"] > 0.1
    assert holds(coast, "cumulative_effect", gains[TREATED[::2]].sum())

    units = {row["unit"]: row for row in site.rows("SELECT * FROM impact_units")}
    for parts in ([coast, inland], [units[name] for name in TREATED]):
        assert sum(row["cumulative_effect"] for row in parts) == pytest.approx(estimate["cumulative_effect"])
    untried = units["m20"]
    assert (untried["treated"], untried["group_name"], untried["cumulative_effect"]) == (False, "coast", None)
    assert untried["expected_effect"] == pytest.approx(0.2 * markets().loc[START:, "m20"].mean(), rel=0.15)

    ahead = site.rows("SELECT * FROM impact_forecasts ORDER BY time")
    assert [row["time"] for row in ahead] == [f"2026-03-{day}" for day in range(16, 23)]
    assert [bool(row["after_end"]) for row in ahead] == [False] * 3 + [True] * 4
    assert holds(ahead[-1], "cumulative_effect", 1.5 * gains.sum())
    assert ahead[0]["cumulative_effect"] == pytest.approx(estimate["cumulative_effect"] + ahead[0]["effect"])
    assert replay(site.project, "tv").differences == []


def test_a_change_of_method_leaves_no_rows_behind(panel_site):
    panel_site.run()
    panel_site.campaign |= {"method": "bsts", "transfer": {}}
    assert not panel_site.run().failed
    for table in ("impact_units", "impact_groups", "impact_forecasts"):
        assert panel_site.rows(f"SELECT * FROM {table}") == []


def test_a_group_without_a_treated_unit_gets_no_effect(panel_site):
    rows = long(lifted(markets()))
    panel_site.load(rows.assign(area=rows["area"].mask(rows["geo"] == "m23", None)))
    assert not panel_site.run().failed
    [none] = panel_site.rows("SELECT * FROM impact_groups WHERE group_name = '(none)'")
    assert (none["units"], none["expected_effect"]) == (1, None)
    assert "untreated_groups" in panel_site.column("SELECT check_name FROM impact_evidence")


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"transfer": {"group": "arae"}}, "Did you mean 'area'"),
        ({"transfer": {"group": "date"}}, "several values"),
        ({"transfer": {"horizont": 3}}, "Did you mean 'horizon'"),
        ({"model": {"seasons": [7]}}, "model is for method: bsts"),
        ({"method": "bsts"}, "transfer is for method: transfer"),
        ({"controls": []}, "needs an untreated series"),
    ],
)
def test_a_mistake_refuses_its_campaign(panel_site, keys, reason):
    panel_site.campaign |= keys
    assert reason in panel_site.refusal()


def test_a_wrong_group_column_spares_the_other_campaigns(panel_site):
    panel_site.add_campaign(id="wrong", transfer={"group": "arae"})
    assert {one.campaign_id: one.status for one in panel_site.run().outcomes} == {"tv": "ok", "wrong": "invalid_data"}


def test_no_figure_depends_on_later_data():
    values = lifted(markets())
    values.iloc[-3:, 10:] *= 3
    early, late = (fit(Case("", part, TREATED, START), end=DAYS[-1]).points for part in (values[:-5], values))
    pd.testing.assert_frame_equal(early, late[:-5], rtol=1e-9)
    assert early["signal"].any()


def test_daily_looks_hold_alpha_although_markets_drift():
    cases = [Case("", markets(seed, 12, drift=0.006), TREATED[:3], START) for seed in range(30)]
    summaries = [fit(case, draws=200, transfer={"effect": "constant"}).summary for case in cases]
    assert sum(summary.first_signal != 0 for summary in summaries) <= 3


def test_a_period_without_any_control_is_left_out():
    values = markets()
    values.loc["2026-03-05"] *= 3
    values.loc["2026-03-05", values.columns.drop(TREATED)] = np.nan
    result = fit(Case("", values, TREATED, START))
    assert (result.summary.periods, result.summary.first_signal) == (13, 0)
    assert any("2026-03-05" in finding.message for finding in result.findings)


def test_controls_that_were_affected_too_widen_the_interval_with_a_warning():
    result = fit(Case("", lifted(markets()), ["m00"], START), draws=400)
    assert "control_unrest" in [finding.check for finding in result.findings if finding.status == "warning"]
    assert result.summary.relative_effect_lower < 0.1 < 0.2 < result.summary.relative_effect_upper


def test_the_robust_filter_ignores_a_control_that_jumps():
    values = markets()
    values.loc[START:, "m20"] *= 3
    plain, robust = (fit(Case("", values, TREATED, START), transfer={"robust": flag}) for flag in (False, True))
    assert plain.summary.relative_effect < -0.05
    assert abs(robust.summary.relative_effect) < 0.02


@pytest.mark.parametrize(
    "change",
    [
        lambda values: values[["m00", "m10"]],
        lambda values: values - 1000,
        lambda values: values * 1e12,
        lambda values: values.assign(m20=0.0, m21=values["m22"]),
        lambda values: values.mask(np.random.default_rng(0).random(values.shape) < 0.05),
        lambda values: values["2026-02-16":],
    ],
    ids=["one control", "negative", "huge", "constant and copied controls", "gaps", "two weeks of history"],
)
def test_awkward_series_still_show_their_lift(change):
    values = change(lifted(markets()).drop(columns=TREATED[1:]))
    summary = fit(Case("", values, ["m00"], START), draws=400).summary
    gains = (values - change(markets()))["m00"]
    assert summary.verdict == "lift"
    assert summary.cumulative_effect == pytest.approx(gains.sum(), rel=0.25)


@pytest.mark.parametrize("step", ["h", "B", "W-MON", "MS", "QE"])
def test_other_frequencies_continue_their_calendar(step):
    times = pd.date_range("2026-03-26", periods=120, freq=step, tz="Europe/Berlin")
    values = markets(days=times[:-3], drift=0)
    values.iloc[-6:, 0] *= 1.3
    result = fit(Case("", values, ["m00"], times[-9]), draws=400, transfer={"horizon": 3})
    assert result.summary.relative_effect == pytest.approx(0.3, abs=0.05)
    assert list(result.forecasts.index) == list(times[-3:])


def test_a_fit_that_has_not_converged_is_graded_poor(monkeypatch):
    case = Case("", markets(), TREATED, START)
    assert fit(case).summary.grade != "poor"
    monkeypatch.setattr("impact_ops.models.inference.convergence._WORST_R_HAT", 0.9)
    summary = fit(case).summary
    assert not summary.converged and summary.grade == "poor"
