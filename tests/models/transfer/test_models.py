"""Each setting does what it is there for."""

import numpy as np
import pytest

from impact_ops.models.settings.transfer import TransferModel
from impact_ops.models.transfer import chains
from impact_ops.models.transfer.design_matrix import build_design
from impact_ops.models.transfer.panel import Roles, lay_out_panel
from impact_ops.models.transfer.posterior import find_mode
from tests.models.transfer.panels import assert_near, dosed, fitted, simulated


def width(table):
    return (table["upper"] - table["lower"]).mean()


@pytest.mark.parametrize(
    ("effect", "shape"),
    [
        ("constant", lambda t: 1 + 0 * t),
        ("random_walk", lambda t: 1.0 + (t >= 20)),
        ("ar", lambda t: 3 * 0.95**t),
        (None, lambda t: 0.5 + 2 * 0.85**t),
        ({"kind": "random_walk", "drift": True}, lambda t: 1 + 0.05 * t),
        ("trend", lambda t: 1 + 0.05 * np.abs(t - 20)),
        ({"kind": "constant", "season": 7}, lambda t: 1.0 + (t % 7 >= 5)),
        ({"kind": "constant", "season": 12.5, "harmonics": 1}, lambda t: 1 + np.sin(2 * np.pi * t / 12.5)),
    ],
    ids=["constant", "random walk", "decay", "plateau by default", "drift", "trend", "weekend", "harmonic"],
)
def test_the_dynamics_forecast_their_own_shape(effect, shape):
    panel = simulated(noise=0.05)
    panel = dosed(panel.assign(effect=shape(panel["t"])), panel["treated"])
    table = fitted(panel, modifiers=(), horizon=10, model={"effect": effect}).effect("ate")
    np.testing.assert_allclose(table["estimate"], shape(np.arange(50)), atol=0.12)


def test_the_chains_agree_with_a_grid():
    panel = lay_out_panel(simulated(periods=15), Roles("t", "unit", "y", "treated", ("x", "z"), (), None, None), 0)
    model = TransferModel.parse({"baseline": "constant", "effect": "random_walk", "variances": "shared"})
    mode = find_mode(panel, build_design(panel, model), model, 1.0, np.random.default_rng(0))
    axes = np.meshgrid(mode.point[0] + np.linspace(-0.25, 0.25, 30), mode.point[1] + np.linspace(-8, 3, 110))
    grid = np.column_stack([axis.ravel() for axis in axes])
    log_densities = mode.likelihood.log_posterior(grid)
    weights = np.exp(log_densities - log_densities.max())
    mean, sd = np.average(grid, axis=0, weights=weights), np.sqrt(np.diag(np.cov(grid.T, aweights=weights)))
    runs = [chains.sample(mode.likelihood, mode.point, 600, np.random.default_rng(seed)) for seed in range(6)]
    points = np.concatenate([points for points, _ in runs])
    assert all(convergence.converged for _, convergence in runs)
    np.testing.assert_allclose((points.mean(axis=0) - mean) / sd, 0, atol=0.1)
    np.testing.assert_allclose(points.std(axis=0), sd, rtol=0.1)


def test_more_starts_find_no_lower_peak():
    panel = simulated(periods=20)
    one, five = (fitted(panel, model={"starts": starts}).log_likelihood for starts in (1, 5))
    assert one - 1e-6 <= five < one + 3


def test_unit_specific_states_absorb_each_units_level():
    panel = simulated(periods=30, units=8, start=15)
    panel["y"] += np.array([0, 3, -2, 5, 1, 2, -1, 4])[panel["unit"]]
    own = fitted(panel, covariates=["z"], modifiers=(), model={"unit_specific": ["intercept"]}).effect("satt")
    assert_near(own, panel.query("treated == 1")["effect"].mean(), 0.25)
    assert width(own) < width(fitted(panel, covariates=["z"], modifiers=()).effect("satt")) / 5


def test_a_single_unit_is_compared_with_its_own_past_and_a_warning():
    panel = simulated(units=2, start=25).query("unit == 1")
    with pytest.warns(UserWarning, match="No period has both"):
        table = fitted(panel, covariates=["z"], modifiers=()).effect()
    assert_near(table[:3], panel["effect"].iloc[0], 0.3)


def test_weights_and_unit_variances_discount_noisy_units():
    panel = simulated()
    sd = np.where(panel["unit"] < 8, 1.5, 0)
    panel = panel.assign(y=panel["y"] + np.random.default_rng(1).normal(0, sd), w=1 / (sd**2 + 0.01))
    steady = {"effect": "constant"}  # so that a width reflects the noise alone
    plain = fitted(panel, model=steady).effect("ate")
    for options in ({"weights": "w", "model": steady}, {"model": steady | {"variances": "unit"}}):
        table = fitted(panel, **options).effect("ate")
        assert_near(table, panel["effect"].mean(), 0.06)
        assert width(table) < width(plain) / 3


def test_the_robust_filter_resists_outliers():
    panel = simulated()
    panel.loc[panel.query("treated == 1").sample(20, random_state=0).index, "y"] += 20
    assert abs(fitted(panel).effect("ate")["estimate"].mean() - panel["effect"].mean()) > 0.5
    fit = fitted(panel, model={"robust": True})
    assert_near(fit.effect("sate"), panel["effect"].mean(), 0.08)
    assert 20 <= next(finding.value for finding in fit.findings if finding.check == "outliers") <= 23


def test_propensity_weights_mend_a_misspecified_regression():
    panel, random = simulated(periods=4, units=4000), np.random.default_rng(4)
    chosen = random.random(4000) < 1 / (1 + np.exp(2.2 - 2 * (panel["x"][:4000] - 2)))
    panel = dosed(panel.assign(effect=3 * (panel["x"] - 2) ** 2), 1 * chosen.to_numpy()[panel["unit"]])
    plain, weighted = (
        fitted(panel, modifiers=["x"], model={"propensity": flag}).effect("ate")["estimate"].mean()
        for flag in (False, True)
    )
    assert abs(weighted - panel["effect"].mean()) < 0.15 < 0.3 < abs(plain - panel["effect"].mean())


@pytest.mark.parametrize("propensity", [False, True])
def test_groups_that_do_not_overlap_get_a_warning(propensity):
    panel = simulated(periods=10)
    with pytest.warns(UserWarning, match="do not overlap"):
        fitted(dosed(panel, 1 * (panel["x"] > 2)), model={"propensity": propensity})
    assert [finding.status for finding in fitted(panel).findings if finding.check == "overlap"] == ["passed"]


def test_the_cluster_bootstrap_sees_noise_that_stores_of_a_town_share():
    panel = simulated(periods=10, units=400)
    panel["town"] = panel["unit"] % 20
    panel["y"] += np.random.default_rng(5).normal(0, 0.5, 20)[panel["town"]]
    by_store, by_town = (
        fitted(panel, modifiers=(), **options).effect("ate")
        for options in ({"model": {"bootstrap": True}}, {"cluster": "town"})
    )
    assert width(by_town) == pytest.approx(2 * 1.96 * 0.5 * np.sqrt(2 / 10), rel=0.35)
    assert width(by_store) < width(by_town) / 3


def test_noise_that_treatment_redraws_widens_only_the_sample_effect():
    same, redrawn = (fitted(simulated(), model={"noise_correlation": rho}) for rho in (1, 0))
    assert width(redrawn.effect("ate")) == width(same.effect("ate"))
    assert width(redrawn.effect("sate")) == pytest.approx(2 * 1.96 * 0.1 / np.sqrt(24), rel=0.25)
    assert width(redrawn.effect("sarte")) > 1.5 * width(same.effect("sarte"))
