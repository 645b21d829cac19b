import numpy as np
import pandas as pd
import pytest

from impact_ops import estimate_impact
from impact_ops.models.inference.upper_tail import lengthen_upper_tail


def forecast(roughness, periods=6):
    rng = np.random.default_rng(0)
    return 100 * (1 + roughness * (rng.normal(size=4000) + rng.normal(size=(periods, 4000)))) ** 2


def lengthened(paths, seen=None):
    paths = paths.copy()
    lengthen_upper_tail(paths, np.ones(len(paths), bool) if seen is None else seen)
    return paths


def test_a_close_forecast_is_left_as_it_is():
    assert np.array_equal(lengthened(forecast(0.03)), forecast(0.03))


def test_a_rough_total_reaches_higher_and_keeps_its_mean_and_its_order():
    paths = forecast(0.25)
    before, after = paths.sum(axis=0), lengthened(paths).sum(axis=0)
    assert np.quantile(after, 0.975) > 1.15 * np.quantile(before, 0.975)
    assert lengthened(paths).mean(axis=1) == pytest.approx(paths.mean(axis=1))
    assert after.min() > 0
    assert np.array_equal(np.argsort(after), np.argsort(before))


@pytest.mark.parametrize("mean", [1e-15, 0.0, 0.01])
def test_a_forecast_of_about_zero_keeps_its_size(mean):
    paths = np.random.default_rng(0).normal(size=(3, 4000))
    paths += mean - paths.mean(axis=1, keepdims=True)
    assert 1 < lengthened(paths).sum(axis=0).std() / paths.sum(axis=0).std() < 1.3


def test_no_period_depends_on_a_later_or_an_unseen_one():
    paths = forecast(0.25)
    assert np.array_equal(lengthened(paths)[:3], lengthened(paths[:3]))
    seen = np.arange(6) != 2
    paths[2] = np.nan
    assert np.array_equal(lengthened(paths, seen)[seen], lengthened(paths[seen]))


@pytest.mark.parametrize("method", ["bsts", "synthetic"])
def test_lumpy_revenue_is_seldom_taken_for_a_lift(method):
    rng, days = np.random.default_rng(1), pd.date_range("2025-01-05", periods=34, freq="W")
    lifts = 0
    for _ in range(100):
        logs = 0.15 * rng.normal(size=(34, 8)).cumsum(axis=0) + 0.5 * rng.normal(size=(34, 8))
        frame = pd.DataFrame(1000 * np.exp(logs), days, list("yabcdefg"))
        lifts += estimate_impact(frame, "y", days[30], days[-1], method=method).summary.cumulative_effect_lower > 0
    assert lifts <= 4
