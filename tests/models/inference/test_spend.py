"""Each unit of extra spend brings 4 of sales."""

import numpy as np
import pandas as pd
import pytest

from impact_ops import estimate_impact
from tests.company import ALL, CONTROLS, DURING, day, markets, scaled

BASE = markets(after=0)
NOISE = np.random.default_rng(1).lognormal(0, 0.05, BASE.shape)
USUAL = {
    "in proportion": 0.05 * BASE * NOISE,
    "a fixed budget": 0 * BASE + 0.05 * BASE.mean(),
    "weekdays only": (0.06 * BASE).mul(BASE.index.day_of_week < 5, axis=0),
    "national flights": (0.08 * BASE * NOISE).mul(np.arange(len(BASE)) // 10 % 2, axis=0),
    "only the treated": scaled(0.05 * BASE * NOISE, 0, -140, 27, CONTROLS),
    "a national rise": scaled(0.05 * BASE * NOISE, 1.5, series=ALL),
    "launched three weeks ago": scaled(0.05 * BASE * NOISE, 0, -140, -22, ALL),
    "a pause just before": scaled(0.05 * BASE * NOISE, 0, -9, -3),
}


def summary_of(usual, spend, reported=None, **options):
    sales, spend = BASE + 4 * (spend - usual), spend if reported is None else reported
    frame = sales[["a", *CONTROLS]].assign(spend=spend["a"], others=spend[CONTROLS].sum(axis=1, skipna=False))
    return estimate_impact(frame, "a", day(0), day(27), cost="spend", control_cost="others", draws=400, **options)


@pytest.mark.parametrize("pattern", USUAL)
@pytest.mark.parametrize(("factor", "kind"), [(2, "heavy_up"), (0.4, "cut"), (0, "go_dark")])
def test_the_return_is_on_the_extra_spend(pattern, factor, kind):
    usual = USUAL[pattern]
    summary = summary_of(usual, scaled(usual, factor)).summary
    extra = (factor - 1) * usual["a"].iloc[-DURING:].sum()
    assert summary.test_kind == kind
    assert summary.incremental_cost == pytest.approx(extra, rel=0.06)
    assert summary.cost == pytest.approx(scaled(usual, factor)["a"].iloc[-DURING:].sum())
    assert summary.roas_lower < summary.roas == pytest.approx(summary.cumulative_effect / summary.incremental_cost)
    assert summary.roas == pytest.approx(4, abs=0.7)
    assert summary.cost_per_outcome_lower < summary.cost_per_outcome == 1 / summary.roas


@pytest.mark.parametrize("before", [0, np.nan])
def test_a_new_channel_returns_the_effect_over_its_spend(before):
    spend = scaled(0 * BASE + 50, 0, -140, -1).assign(**dict.fromkeys(CONTROLS, 0.0))
    summary = summary_of(0 * BASE, spend, spend.replace(0, before)).summary
    assert (summary.test_kind, summary.cost, summary.incremental_cost_upper) == ("new_channel", 1400, 1400)
    assert summary.roas_upper == pytest.approx(summary.cumulative_effect_upper / 1400)


@pytest.mark.parametrize("pattern", ["in proportion", "a fixed budget"])
def test_spend_that_did_not_change_has_no_return(pattern):
    summary = summary_of(USUAL[pattern], USUAL[pattern]).summary
    assert (summary.roas, summary.cost_per_outcome, summary.test_kind) == (None, None, None)
    assert "did not clearly change" in summary.roas_reason


def test_late_spend_is_not_zero():
    usual = USUAL["in proportion"]
    spend = scaled(scaled(usual, 2), 3, 18)
    result = summary_of(usual, spend, scaled(spend, np.nan, 18, series=ALL))
    assert result.summary.roas == pytest.approx(4, abs=0.5)
    assert "The spend of 10 periods is not reported yet" in str(result.findings)
    assert "No spend is reported" in summary_of(usual, spend, scaled(spend, np.nan)).summary.roas_reason


@pytest.mark.parametrize(
    ("pattern", "factor"),
    [
        ("in proportion", 2),
        ("in proportion", 0),
        ("a fixed budget", 0.4),
        ("weekdays only", 2),
        ("only the treated", 2),
    ],
)
@pytest.mark.parametrize("days", [(8, 14), (21, 27)])
def test_a_spend_feed_that_writes_zeros_is_not_a_saving(pattern, factor, days):
    usual = USUAL[pattern]
    spend = scaled(usual, factor)
    result = summary_of(usual, spend, scaled(spend, 0, *days, series=ALL))
    assert result.summary.roas == pytest.approx(4, abs=0.7)
    assert "counts as not reported" in str(result.findings)


def test_a_go_dark_test_stands_while_the_spend_of_the_controls_is_late():
    usual = USUAL["a fixed budget"]
    spend = scaled(usual, 0)
    assert summary_of(usual, spend, scaled(spend, np.nan, series=CONTROLS)).summary.roas == pytest.approx(4, abs=0.7)


def test_a_go_dark_test_that_begins_a_day_late_is_no_outage():
    usual = USUAL["only the treated"]
    result = summary_of(usual, scaled(usual, 0, 1))
    assert result.summary.incremental_cost == pytest.approx(-usual["a"].iloc[1 - DURING :].sum(), rel=0.06)
    assert "not reported" not in str(result.findings)


def test_a_negative_amount_is_a_cut_and_a_margin_gives_the_chance_of_profit():
    frame, amount = scaled(BASE, 0.8)[["a", *CONTROLS]], -0.05 * BASE["a"].iloc[-DURING:].sum()
    summaries = [estimate_impact(frame, "a", day(0), cost=amount, margin=margin).summary for margin in (0.2, 0.3)]
    assert summaries[0].roas_lower < 4 < summaries[0].roas_upper
    assert summaries[0].profit_probability < 0.02 < 0.98 < summaries[1].profit_probability


def test_an_amount_is_spread_over_the_days_that_are_measured():
    frame = scaled(BASE, 1.2)[["a", *CONTROLS]]
    summary = estimate_impact(frame, "a", day(0), cost=2800, exclude={"start": day(0), "end": day(6)}).summary
    assert (summary.cost, summary.incremental_cost) == (2800, pytest.approx(2100))
    weeks = frame.resample("W-MON", label="left", closed="left").sum()
    assert estimate_impact(weeks, "a", day(3), day(27), cost=2500).summary.incremental_cost == pytest.approx(2100)


def test_a_cooldown_adds_its_effect_to_the_same_spend():
    frame = scaled(scaled(markets(), 1.2), 1.1, 28, 34)[["a", *CONTROLS]]
    frame["spend"] = np.where(frame.index >= day(0), 10.0, 0.0)
    result = estimate_impact(frame, "a", day(0), day(27), cost="spend", cooldown=7)
    summary = result.summary
    assert (summary.as_of, summary.finished, summary.cost) == (pd.Timestamp(day(34)), True, 280)
    assert summary.cooldown_effect == pytest.approx(result.points["effect"].iloc[-7:].sum())
    assert summary.roas == pytest.approx(summary.cumulative_effect / 280)
    assert not estimate_impact(frame[: day(30)], "a", day(0), day(27), cooldown=7).summary.finished


@pytest.mark.parametrize(("before", "own", "others"), [(0, 1, 0.5), (1, 2, 1.5), (1, 2.5, 0), (1, 1, 0)])
def test_spend_that_changes_in_the_controls_is_allowed_for(before, own, others):
    """The treated series has a fixed budget, so nothing in the history says that it follows the controls."""
    budget = USUAL["a fixed budget"] * NOISE ** np.isin(ALL, CONTROLS[:3])
    usual = before * budget
    spend = usual + scaled(scaled(budget, 1 + own - before), 1 + others - before, series=CONTROLS) - budget
    result = summary_of(usual, spend)
    assert result.summary.incremental_cost == pytest.approx((own - others) * budget["a"][-DURING:].sum(), rel=0.1)
    assert result.summary.roas == pytest.approx(4, abs=0.7)
    assert "spend_in_controls" in [one.check for one in result.findings if one.status == "warning"]
