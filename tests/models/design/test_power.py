import numpy as np
import pytest

from impact_ops import InputError, estimate_impact, plan_campaign, rank_markets
from tests.models.markets import START, markets


def test_power_rises_with_the_lift_and_the_duration():
    plan = plan_campaign(markets(noise=0.05).iloc[:START], "y", durations=[3, 28, 200], lifts=[0.01, 0.05, 0.5])
    assert plan.smallest_lift[28] < plan.smallest_lift[3]
    assert plan.loc[28, "power_at_0.01"] < 0.3 < plan.loc[28, "power_at_0.05"] < plan.loc[28, "power_at_0.5"] == 1
    assert plan.backtests[28] > 0 == plan.backtests[200]
    assert np.isnan(plan.backtest_error[200])


def test_a_planned_power_comes_true():
    found = []
    for seed in range(40):
        lift = plan_campaign(markets(seed).iloc[:START], "y", durations=[14], power=0.7).smallest_lift[14]
        result = estimate_impact(markets(seed, lift=lift), "y", "2026-05-01", "2026-05-14", draws=400)
        found.append(result.summary.first_signal > 0)
    assert 0.52 < np.mean(found) < 0.9


def test_the_steadiest_market_ranks_first_and_an_unusable_one_says_why():
    frame = markets(controls=3).assign(flat=1.0)
    frame[["y", "x0", "x2"]] *= np.random.default_rng(0).normal(1, 0.08, (len(frame), 3))
    ranking = rank_markets(frame, duration=14)
    assert (ranking.index[0], ranking.index[-1]) == ("x1", "flat")
    assert "does not vary" in ranking.note["flat"]


@pytest.mark.parametrize("options", [{"power": 80}, {"durations": []}, {"durations": [0]}, {"direction": "down"}])
def test_a_wrong_setting_is_named(options):
    with pytest.raises(InputError, match=next(iter(options))):
        plan_campaign(markets(), "y", **options)


@pytest.mark.parametrize("options", [{"direction": "drop"}, {"min_effect": 0.08}, {"cooldown": 14}], ids=str)
def test_the_power_comes_true_under_the_campaigns_own_settings(options):
    options, sign, found = {"method": "synthetic", **options}, -1 if "direction" in options else 1, []
    for seed in range(30):
        frame = markets(seed)
        lift = plan_campaign(frame.iloc[:START], "y", durations=[4], power=0.7, **options).smallest_lift[4]
        frame.loc["2026-05-01":"2026-05-04", "y"] *= 1 + sign * lift
        result = estimate_impact(frame, "y", "2026-05-01", "2026-05-04", draws=400, **options)
        found.append(result.summary.first_signal == sign)
    assert 0.5 < np.mean(found) < 0.94
