"""Simulation-based calibration (Talts et al. 2018): draw from the prior, simulate, fit, and rank the truth.

If the sampler is right, the truth's rank among the posterior draws is uniform.

    python -m benchmarks.calibration [--runs 1000]
"""

import argparse
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from impact_ops.kernels import parameters as form
from impact_ops.kernels.regression import FIXED, HORSESHOE, SLAB
from impact_ops.kernels.sampler import Target
from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.bsts.components import assemble
from impact_ops.models.bsts.posterior import Fit
from impact_ops.models.bsts.predictions import flattened, values_of
from impact_ops.models.bsts.presets import settle
from impact_ops.models.bsts.priors import Prior
from impact_ops.models.bsts.sampling import Chains
from impact_ops.models.data.from_frame import lay_out
from impact_ops.models.settings.bsts import Model

TRAINING, FUTURE, RANKED, BINS = 40, 5, 39, 10
_R = {"preset": "r"}
# The number of controls, and the model.
MODELS: dict[str, tuple[int, dict[str, Any]]] = {
    "level": (0, _R),
    "linear trend": (0, {**_R, "trend": "linear"}),
    "semi-local trend": (0, {**_R, "trend": "semilocal"}),
    "season with a duration": (0, {**_R, "seasons": [{"period": 4, "duration": 2}]}),
    "drifting cycle": (0, {**_R, "seasons": [{"period": 11.5, "harmonics": 2, "drift": True}]}),
    "AR term": (0, {**_R, "ar": True}),
    "event": (0, {**_R, "holidays": [{"dates": ["2026-01-10", "2026-01-25", "2026-02-11"], "after": 1}]}),
    "spike and slab": (5, _R),
    "spike and slab, columns in turns": (45, _R),
    "lags": (2, {**_R, "lags": [1]}),
    "horseshoe": (5, {**_R, "shrinkage": "horseshoe"}),
    "dynamic beside static": (3, {**_R, "dynamic_controls": ["x0"]}),
    "auto": (5, {"transform": "none", "trend": "level", "calibrate": False}),
}


def ranks(name: str, runs: int, seed: int = 0) -> pd.DataFrame:
    """One row per run: the rank, from 0 to RANKED, of each parameter, a coefficient and the forecast's total."""
    rng = np.random.default_rng(seed)
    blueprint = _blueprint(*MODELS[name], rng)
    future, rows = np.arange(TRAINING, TRAINING + FUTURE), []
    for run in range(runs):
        target = blueprint.target()
        parameters = np.array([_from_prior(parameter.prior, rng) for parameter in blueprint.parameters])
        values = values_of(target, parameters[None])[:, 0]
        coefficients = _coefficients(target, values, rng)
        response = _simulate(blueprint, values, coefficients, rng)
        target.regression.response[:] = np.where(np.isnan(target.regression.response), np.nan, response[:TRAINING])
        chains = Chains(target, 3, run)
        chains.search(), chains.tune(), chains.tune()
        by_chain, convergence = chains.keep(RANKED // 3 * 40)
        draws = flattened(by_chain._make(part[:, ::40] for part in by_chain))
        paths = Fit(blueprint, chains.target, chains, by_chain, convergence, np.zeros(0), ()).simulate(
            draws, TRAINING, future, rng
        )
        total = response[TRAINING:].sum() + (blueprint.inputs.controls[future] @ blueprint.prior_weights).sum()
        pairs = {p.name: (parameters[i], draws.parameters[:, i]) for i, p in enumerate(blueprint.parameters)}
        pairs["forecast"] = (total, paths.sum(axis=0))
        if len(coefficients):
            pairs["coefficient"] = (coefficients[0], draws.coefficients[:, 0])
        rows.append({key: (d < true).sum() + rng.integers((d == true).sum() + 1) for key, (true, d) in pairs.items()})
    return pd.DataFrame(rows)


def p_values(table: pd.DataFrame) -> pd.Series:
    """Of a chi-square test of uniformity, by column."""
    return table.apply(lambda rank: stats.chisquare(np.bincount(rank * BINS // (RANKED + 1), minlength=BINS)).pvalue)


def _blueprint(controls: int, settings: dict[str, Any], rng: np.random.Generator) -> Blueprint:
    """Priors are set from a throwaway response, and then stay as they are."""
    days = pd.date_range("2026-01-01", periods=TRAINING + FUTURE)
    frame = pd.DataFrame(rng.normal(size=(len(days), controls + 1)) + rng.normal(size=(len(days), 1)), index=days)
    frame.columns = ["y", *(f"x{number}" for number in range(controls))]
    frame.iloc[[7, 20, 21], 0] = np.nan
    study = lay_out(frame, "y", days[TRAINING])
    return assemble(settle(study, Model.parse(settings), len(days))[0])


def _from_prior(prior: Prior, rng: np.random.Generator) -> float:
    family, first, second, low, high = prior
    if family == form.INVERSE_GAMMA:
        precision = stats.gamma(second / 2, scale=2 / (second * first**2))
        return float(precision.isf(rng.uniform(precision.sf(low**-2), precision.sf(high**-2))) ** -0.5)
    law = {
        form.HALF_T: lambda: stats.t(second, scale=first),
        form.NORMAL: lambda: stats.norm(first, second),
        form.LOG_NORMAL: lambda: stats.lognorm(second, scale=first),
    }[family]()
    return float(law.ppf(rng.uniform(law.cdf(low), law.cdf(high))))


def _coefficients(target: Target, values: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    regression = target.regression
    count = len(regression.role)
    scale = np.where(regression.role == FIXED, 1.0, values[regression.shared])
    scale *= np.where(regression.role == HORSESHOE, rng.standard_cauchy(count) ** 2, 1.0)
    coefficients = np.where(regression.role == SLAB, 0.0, rng.normal(size=count) * np.sqrt(scale * regression.variance))
    used = (regression.role == SLAB) & (rng.random(count) < regression.inclusion)
    if used.any():
        covariance = values[target.system.noise] * np.linalg.inv(regression.slab[np.ix_(used, used)])
        coefficients[used] = rng.multivariate_normal(np.zeros(used.sum()), covariance)
    return coefficients


def _simulate(
    blueprint: Blueprint, values: np.ndarray, coefficients: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    inputs = blueprint.inputs
    system, sds = blueprint.system(inputs.controls, 0), np.sqrt(np.abs(values))
    state = rng.normal(system.initial_mean, sds[system.initial_variance])
    response = rng.normal(blueprint.regressors(inputs.controls, 0) @ coefficients, sds[system.noise])
    for t in range(len(response)):
        response[t] += system.loading[t] @ state
        for move, target in zip(blueprint.moves, system.target[t], strict=True):
            if target >= 0:
                kept = (
                    sum(values[weight] * state[source] for weight, source in move.terms)
                    if move.terms
                    else state[target]
                )
                state[target] = rng.normal(kept, sds[move.shock])
    return response


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=1000)
    runs, found = parser.parse_args().runs, []
    for name in MODELS:
        found.append(p_values(ranks(name, runs)))
        print(
            f"{name:34} smallest p-value {found[-1].min():.3f} ({found[-1].idxmin()}) of {len(found[-1])}", flush=True
        )
    together = pd.concat(found)
    passed = together.min() > 0.01 / len(together)
    print(f"{'Passed' if passed else 'FAILED'}: {len(together)} tests at a joint level of 1%, {runs} runs each.")
    raise SystemExit(not passed)


if __name__ == "__main__":
    main()
