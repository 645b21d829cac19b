import gc
import sys
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy.stats import kstest

from impact_ops import estimate_impact
from impact_ops.models.inference.intervals import band, two_sided_p_value
from tests.models.markets import START, markets, warnings

FIRST, LAST = "2026-05-01", "2026-05-28"


def analyse(frame, **options):
    return estimate_impact(frame, "y", FIRST, **{"end": LAST, "draws": 1000, **options})


def test_the_same_call_gives_the_same_numbers_and_leaves_the_frame_alone():
    frame = markets(lift=0.1)
    first, second, other = analyse(frame), analyse(frame), analyse(frame, seed=1)
    assert first.summary == second.summary != other.summary
    pd.testing.assert_frame_equal(first.points, second.points)
    pd.testing.assert_frame_equal(frame, markets(lift=0.1))


def test_effects_agree_with_each_other_and_with_the_truth():
    frame = markets(lift=0.1).assign(spend=np.repeat([0.0, 10.0], [120, 28]))
    frame.iloc[130, 0] = np.nan
    result = analyse(frame, cost="spend")
    summary, last = result.summary, result.points.iloc[-1]
    assert summary.relative_effect_lower < 0.1 < summary.relative_effect_upper < 0.14
    assert summary.cumulative_effect == pytest.approx(summary.observed - summary.counterfactual)
    assert summary.cumulative_effect == pytest.approx(result.points.effect.sum()) == last.cumulative_effect
    assert summary.cumulative_effect == pytest.approx(27 * summary.average_effect)
    assert summary.cumulative_effect == pytest.approx(result.draws["cumulative_effect"].mean())
    assert summary.roas_lower == pytest.approx(summary.cumulative_effect_lower / 270)
    assert result.draws["coefficients"].shape == (4, 250, 5)


def test_a_stock_returns_its_average_effect_on_the_spend():
    summary = analyse(markets(lift=0.1), cost=5, metric="stock").summary
    assert summary.roas == pytest.approx(summary.average_effect / 5)


def test_p_value_and_interval_agree_at_every_possible_observation():
    draws = np.arange(199.0)
    for alpha in (0.02, 0.05, 0.1, 0.32):
        for shift in np.arange(-1, 200, 0.5):
            lower, _, upper = band(draws - shift, alpha)
            assert (0 < two_sided_p_value(draws - shift) < alpha) == (lower > 0 or upper < 0)


@pytest.mark.parametrize("nudge", [-1e-6, 1e-6])
def test_an_interval_that_touches_zero(nudge):
    frame = markets()
    frame.iloc[-1, 0] += nudge - analyse(frame).summary.cumulative_effect_lower
    summary = analyse(frame).summary
    assert (
        (summary.verdict == "lift") == (summary.p_value < 0.05) == (summary.cumulative_effect_lower > 0) == (nudge > 0)
    )


def test_no_effect_is_told_from_inconclusive():
    assert analyse(markets(noise=0.004)).summary.verdict == "no_effect"
    assert analyse(markets(noise=0.2)).summary.verdict == "inconclusive"
    assert analyse(markets(noise=0.2), min_effect=0.5).summary.verdict == "no_effect"


def test_p_values_without_an_effect_are_roughly_uniform():
    p_values = [analyse(markets(seed), draws=400).summary.p_value for seed in range(60)]
    assert min(p_values) > 0
    assert kstest(p_values, "uniform").pvalue > 0.01


def test_memory_stays_flat_over_many_fits():
    frame, held = markets(controls=1).iloc[100:], []
    tracemalloc.start()
    for fits in (10, 40):
        for seed in range(fits):
            analyse(frame, draws=200, seed=seed, model={"preset": "r"})
        gc.collect()
        sys._clear_type_cache()  # bounded, but slow to fill
        held.append(tracemalloc.get_traced_memory()[0])
    tracemalloc.stop()
    assert held[1] - held[0] < 40 * 2000


def test_short_backtests_are_not_evidence_for_a_longer_campaign():
    tested, untested = analyse(markets()), analyse(markets(), end="2026-12-31")
    assert tested.summary.grade == "good"
    assert 0 < tested.summary.backtest_error < 0.03
    assert untested.summary.backtest_error is untested.summary.backtest_coverage is None
    assert untested.summary.grade == "fair"
    assert any("say nothing of the campaign's full 245" in finding.message for finding in untested.findings)


def test_a_model_that_fails_its_backtests_is_widened_and_says_so():
    frame = markets()
    frame["y"] *= np.exp(0.2 * np.sin(np.arange(len(frame)) / 12))
    rigid = {"trend": "level", "ar": False, "priors": {"level_sd": {"guess": 0.01, "weight": 1000}}}
    result, unwidened = analyse(frame, model=rigid), analyse(frame, model={**rigid, "calibrate": False})
    assert result.summary.widening > 1.5
    assert warnings(result, "widening") and warnings(result, "autocorrelation")
    assert result.summary.grade == "poor"
    assert result.summary.cumulative_effect_upper > unwidened.summary.cumulative_effect_upper
    assert result.summary.cumulative_effect_lower < unwidened.summary.cumulative_effect_lower


def test_reliance_on_one_control_is_named():
    frame = markets()
    frame["x3"] *= np.exp(np.random.default_rng(1).normal(0, 0.1, len(frame)))
    frame["y"] = frame.x3 * np.random.default_rng(2).normal(1, 0.005, len(frame))
    assert [finding.series for finding in warnings(analyse(frame), "reliance")] == ["x3"]


def test_a_fit_that_has_not_converged_says_so():
    result = analyse(markets(controls=25), draws=100, model={"preset": "r", "regression": "dynamic"})
    assert not result.summary.converged
    assert "more draws" in warnings(result, "convergence")[0].message


def test_outliers_before_the_start_do_not_drag_the_estimate():
    frame = markets(lift=0.1)
    frame.iloc[[40, 90, START - 2], 0] *= 4
    assert analyse(frame).summary.relative_effect == pytest.approx(
        analyse(markets(lift=0.1)).summary.relative_effect, abs=0.02
    )


def test_draws_convert_to_arviz():
    posterior = analyse(markets()).to_arviz().posterior
    assert posterior["coefficients"].sel(control="x2").shape == posterior["sigma_obs"].shape == (4, 250)
