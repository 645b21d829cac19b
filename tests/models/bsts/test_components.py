import numpy as np
import pandas as pd
import pytest

from impact_ops import Model, estimate_impact

DAYS = pd.date_range("2025-01-01", periods=400)
T, START = np.arange(len(DAYS)), 350
pytestmark = pytest.mark.parametrize("preset", ["auto", "r"])


def fit(signal, preset, controls=None, noise=0.3, **model):
    frame = pd.DataFrame(
        {"y": 50 + signal + np.random.default_rng(0).normal(0, noise, len(T)), **(controls or {})}, index=DAYS
    )
    return estimate_impact(
        frame, "y", DAYS[START], model=Model(preset=preset, **{"transform": "none", "seasons": [], **model})
    )


def error(result):
    return float(np.sqrt(np.mean(result.points.effect**2)))


def walks(count):
    return {f"x{n}": 20 + np.random.default_rng(n + 1).normal(size=len(T)).cumsum() for n in range(count)}


@pytest.mark.parametrize("trend", ["linear", "semilocal"])
def test_a_slope_is_carried_forward(preset, trend):
    assert error(fit(0.1 * T, preset, trend=trend)) < 0.3 * error(fit(0.1 * T, preset, trend="level", ar=False))


def test_seasons_with_a_duration_and_a_cycle_are_recovered(preset):
    weekly, monthly = np.array([2.0, 1, 0, 0, 0, -1, -2])[T % 7], np.array([3.0, -1, 0, -2])[T // 5 % 4]
    cycle = 2 * np.sin(2 * np.pi * T / 45.5)
    seasons = [7, {"period": 4, "duration": 5, "drift": False}, {"period": 45.5, "harmonics": 2}]
    result = fit(weekly + monthly + cycle, preset, seasons=seasons)
    assert error(result) < 0.45
    assert "sigma_season_7" in result.draws and "sigma_season_4x5" not in result.draws
    parts = result.components()
    for name, truth in {"season_7": weekly, "season_4x5": monthly, "cycle_45.5": cycle, "trend": 50 + 0 * T}.items():
        assert np.abs(parts[name] - truth[:START]).mean() < 0.12
        # A part's errors move together, so one series says nothing of coverage; the dense twin of the smoother does.
        sd = (parts[f"{name}_upper"] - parts[f"{name}_lower"]) / 3.92
        assert (np.abs(parts[name] - truth[:START]) < 4 * sd).all() and sd.mean() < 0.2


def test_the_ar_coefficient_is_recovered(preset):
    shocks = np.random.default_rng(5).normal(size=len(T))
    result = fit(np.convolve(shocks, 0.7**T)[: len(T)], preset, ar=True, noise=0.1)
    assert result.draws["phi"].mean() == pytest.approx(0.7, abs=0.12)


def test_holidays_and_the_days_around_an_event(preset):
    sales = pd.to_datetime(["2025-03-03", "2025-06-10", "2025-09-09", "2026-01-12"])
    signal = (
        9 * DAYS.isin(sales) - 4 * DAYS.isin(sales + pd.Timedelta(days=1)) - 8 * ((DAYS.month == 1) & (DAYS.day == 1))
    )
    result = fit(signal, preset, holidays=["US", {"dates": list(sales.date), "after": 1}])
    points = result.points
    assert points.effect.loc[["2026-01-01", "2026-01-12", "2026-01-13"]].abs().max() < 1.5
    width = points.effect_upper - points.effect_lower
    assert width["2025-12-25"] > 2 * width["2025-12-23"]  # no Christmas before the start


@pytest.mark.parametrize("shrinkage", ["pooled", "spike_slab", "horseshoe"])
def test_a_lagged_control_is_found_among_others(preset, shrinkage):
    controls = walks(6)
    result = fit(
        1.5 * np.append([controls["x2"][0]] * 2, controls["x2"][:-2]),
        preset,
        controls,
        lags=[1, 2],
        shrinkage=shrinkage,
    )
    assert result.controls.coefficient["x2 (lag 2)"] == pytest.approx(1.5, abs=0.15)
    assert result.controls.coefficient.drop("x2 (lag 2)").abs().max() < 0.15


def test_a_control_can_be_forced_in_or_out(preset):
    controls = walks(4)
    table = fit(controls["x0"] + controls["x1"], preset, controls, priors={"inclusion": {"x1": 0, "x3": 1}}).controls
    assert table.inclusion_probability[["x1", "x3"]].tolist() == [0, 1]


def test_a_dynamic_coefficient_is_tracked_beside_a_static_one(preset):
    rng = np.random.default_rng(3)
    controls = {"moving": rng.normal(0, 3, len(T)), "steady": rng.normal(0, 3, len(T))}
    signal = np.minimum(T / 150, 2) * controls["moving"] + controls["steady"]
    table = fit(signal, preset, controls, dynamic_controls=["moving"]).controls
    np.testing.assert_allclose(table.coefficient, [2, 1], atol=0.2)


def test_priors_are_in_the_units_of_the_data(preset):
    priors = {"level_sd": {"guess": 0.7, "weight": 1e5}, "noise_sd": {"guess": 2.5, "weight": 1e5}}
    draws = fit(10 * np.sin(T), preset, priors=priors, robust=False).draws
    assert draws["sigma_level"].mean() == pytest.approx(0.7, rel=0.02)
    assert draws["sigma_obs"].mean() == pytest.approx(2.5, rel=0.05)


@pytest.mark.parametrize("transform", ["log", "sqrt"])
def test_effects_are_summed_on_the_original_scale(preset, transform):
    rng = np.random.default_rng(0)
    y = np.exp(rng.normal(3, 0.8, 2000)) if transform == "log" else rng.normal(5, 2, 2000).clip(0) ** 2
    result = estimate_impact(pd.DataFrame({"y": y}), "y", 1900, model={"preset": preset, "transform": transform})
    assert result.summary.counterfactual / 100 == pytest.approx(y.mean(), rel=0.12)
    assert result.summary.counterfactual / 100 > 1.05 * np.median(y)
