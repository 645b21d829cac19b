import arviz
import numpy as np
import pandas as pd
import pytest

from benchmarks.gibbs import plain_gibbs
from impact_ops import estimate_impact
from impact_ops.models.inference.convergence import diagnose

R_CASES = [
    "comparison",
    "volkswagen",
    "seatbelts",
    "seatbelts_seasonal",
    "prop99",
    "geo_totals",
    "seatbelts_alone_seasonal",
    "comparison_dynamic",
]


def test_the_fast_sampler_agrees_with_plain_gibbs():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(45, 4)), columns=list("abcd"))
    frame["y"] = frame.a + 0.3 * frame.b + np.tile([1.0, 0.0, -1.0], 15) + rng.normal(size=45).cumsum() * 0.1
    frame["y"] += 0.5 * rng.normal(size=45)
    model = {"preset": "r", "seasons": [{"period": 3, "drift_sd": {"guess": 0.2, "weight": 4}}]}
    fit = estimate_impact(
        frame, "y", 40, model={**model, "priors": {"level_sd": {"guess": 0.2, "weight": 4}}}, draws=20_000
    )._method.fit
    slow = {name: draws[:, 200:] for name, draws in plain_gibbs(fit.blueprint, 2500).items()}
    pairs = [(fit.by_chain.parameters[:, :, i], slow[p.name]) for i, p in enumerate(fit.blueprint.parameters)]
    pairs += [(fit.by_chain.coefficients[:, :, j], slow["coefficients"][:, :, j]) for j in range(4)]
    pairs += [(1.0 * (fit.by_chain.coefficients[:, :, 1] != 0), 1.0 * (slow["coefficients"][:, :, 1] != 0))]
    for fast, plain in pairs:
        for power in (1, 2):
            error = np.hypot(arviz.mcse(fast**power), arviz.mcse(plain**power))
            assert abs((fast**power).mean() - (plain**power).mean()) < 4 * error


@pytest.mark.parametrize("name", R_CASES)
def test_preset_r_gives_the_answers_of_r(shared, name):
    case = pd.read_csv(shared / "reference" / "cases.csv", index_col="case").loc[name]
    frame = pd.read_csv(shared / "reference" / case.file, index_col="date", parse_dates=True)
    model = {
        "preset": "r",
        "seasons": [int(case.nseasons)] if case.nseasons > 1 else [],
        "regression": "dynamic" if case.dynamic else "static",
    }
    summary = estimate_impact(frame, case.response, case.start, case.end, model=model, draws=20_000).summary
    assert summary.cumulative_effect == pytest.approx(case.effect, abs=0.15 * case.sd)
    width = summary.cumulative_effect_upper - summary.cumulative_effect_lower
    assert width == pytest.approx(case.upper - case.lower, rel=0.1)


@pytest.mark.parametrize(("persistence", "offset"), [(0.0, 0.0), (0.9, 0.0), (0.5, 1.0)])
def test_diagnostics_agree_with_arviz(persistence, offset):
    draws = np.random.default_rng(1).normal(size=(4, 1000))
    for t in range(1, 1000):
        draws[:, t] += persistence * draws[:, t - 1]
    draws[0] += offset
    draws = np.exp(draws.round(1))
    found = diagnose(draws[None])
    assert found.r_hat == pytest.approx(arviz.rhat(draws, method="z_scale"), rel=1e-6)
    assert found.effective_draws == pytest.approx(arviz.ess(draws), rel=0.03)
    assert found.converged == (offset == 0)
