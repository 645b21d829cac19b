"""Fits the model that a study and its settings call for, and simulates the response from it."""

from dataclasses import dataclass, replace

import numpy as np

from impact_ops.errors import InputError
from impact_ops.kernels.forecast import forecast
from impact_ops.kernels.sampler import Draws, Target
from impact_ops.models.bsts import importance_sampling
from impact_ops.models.bsts.blueprint import Blueprint
from impact_ops.models.bsts.components import assemble
from impact_ops.models.bsts.inputs import Inputs
from impact_ops.models.bsts.predictions import flattened, noise_estimate, values_of
from impact_ops.models.bsts.presets import settle
from impact_ops.models.bsts.sampling import Chains, generator
from impact_ops.models.data.study import Study
from impact_ops.models.findings import Finding
from impact_ops.models.inference.convergence import Convergence
from impact_ops.models.settings.bsts import Model

MOST_DRAWN_VALUES = 50_000_000
# Noise beyond this many sds is an outlier. A lower limit protects the fit better, and discards more real variation.
_OUTLIER = 2.5
# `preset: r` refits if the campaign's rows change the log variances of Zellner's prior by this much. A lower limit
# follows R more closely, and refits more often.
_SAME_SLAB = 0.25
# The mean and sd of the log of a random factor on each path's state shocks. Larger values cover more changes of
# volatility, and cost power.
_VOLATILITY_FACTOR = (0.24, 0.48)


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted structural model: its definition and its draws."""

    blueprint: Blueprint
    target: Target
    chains: Chains | None  # None if importance sampling made the draws
    by_chain: Draws  # (chains, draws, ·)
    convergence: Convergence  # of the parameters
    outliers: np.ndarray  # (training,) the size of each period's noise if it was an outlier, else 1; or empty
    findings: tuple[Finding, ...]

    @property
    def inputs(self) -> Inputs:
        return self.blueprint.inputs

    @property
    def draws(self) -> Draws:
        return flattened(self.by_chain)

    def simulate(
        self, draws: Draws, first: int, rows: np.ndarray, rng: np.random.Generator, volatile: bool = False
    ) -> np.ndarray:
        """Returns standardised paths (len(rows), draws) from period `first` on, with the controls of the given rows."""
        blueprint, controls = self.blueprint, self.inputs.controls[rows]
        system, values = blueprint.system(controls, first), values_of(self.target, draws.parameters)
        if volatile:
            # Volatility changes over time, so the states may move more in the campaign than they did before it.
            values[system.shock] *= rng.lognormal(*_VOLATILITY_FACTOR, values.shape[1]) ** 2
        state, coefficients = draws.state.T.copy(), np.ascontiguousarray(draws.coefficients.T)
        paths = np.empty((len(rows), len(draws.state)))
        forecast(
            system, values, state, blueprint.regressors(controls, first), coefficients, 0, self.outliers, rng, paths
        )
        if blueprint.prior_weights.any():
            paths += (controls @ blueprint.prior_weights)[:, None]
        return paths


def fit_model(study: Study, model: Model, periods: int, draws: int, seed: int) -> Fit:
    """Returns the fitted model. It can simulate up to `periods` periods from the study's first."""
    _require_room(draws, max(periods - study.training, len(study.control_names) * (1 + len(model.lags))))
    return _sample(*settle(study, model, periods), draws, seed)


def refit_with_slab_of_r(fit: Fit, draws: int, seed: int) -> Fit | None:
    """Returns a fit whose Zellner prior uses the campaign's controls too, as R's does, or None if that
    changes little.
    """
    inputs = fit.inputs
    if not inputs.like_r or inputs.model.shrinkage != "spike_slab" or not inputs.static:
        return None
    squares = inputs.controls[:, inputs.static] ** 2
    if np.abs(np.log(squares.mean(axis=0) / squares[: inputs.training].mean(axis=0))).mean() < _SAME_SLAB:
        return None
    return _sample(replace(inputs, slab_reads_campaign=True), fit.findings, draws, seed)


def _sample(inputs: Inputs, findings: tuple[Finding, ...], draws: int, seed: int) -> Fit:
    """Returns the fit, after a warm-up that also finds the outliers if the model is robust."""
    blueprint, model = assemble(inputs), inputs.model
    _require_room(draws, len(blueprint.columns) + len(blueprint.states))
    per_chain = -(-draws // model.chains)
    if not inputs.like_r and (fit := _by_importance(blueprint, per_chain, seed, findings)):
        return fit
    chains, outliers = Chains(blueprint.target(), model.chains, seed), np.zeros(0)
    pilot = chains.search()
    if model.robust:
        for _ in range(2):
            outliers = _downweight_outliers(chains.target, flattened(pilot))
            pilot = chains.tune(0.4)
    elif not chains.is_easy:
        chains.tune(0.7)
    chains.tune()
    return Fit(blueprint, chains.target, chains, *chains.keep(per_chain), outliers, findings)


def _by_importance(blueprint: Blueprint, per_chain: int, seed: int, findings: tuple[Finding, ...]) -> Fit | None:
    """Returns the fit by importance sampling, or None if that does not suit the model or fails."""
    target, model, outliers = blueprint.target(), blueprint.inputs.model, np.zeros(0)
    if not importance_sampling.suits(target):
        return None
    sampler = importance_sampling.ImportanceSampler(target, generator(seed, 0))
    pilot = sampler.tune(1 if model.robust else 8)
    if model.robust:
        _downweight_outliers(target, pilot)
        outliers = _downweight_outliers(target, sampler.tune(1))
    if (kept := sampler.keep(per_chain * model.chains)) is None:
        return None
    draws, effective = kept
    by_chain = Draws(*(part.reshape(model.chains, per_chain, part.shape[1]) for part in draws))
    return Fit(blueprint, target, None, by_chain, Convergence(1.0, effective, True), outliers, findings)


def _require_room(draws: int, values: int) -> None:
    if draws * values > MOST_DRAWN_VALUES:
        raise InputError(
            f"{draws:,} draws of {values:,} values each exceed the limit of {MOST_DRAWN_VALUES:,} values. "
            f"Ask for at most {MOST_DRAWN_VALUES // values:,} draws, or for a nearer end."
        )


def _downweight_outliers(target: Target, pilot: Draws) -> np.ndarray:
    """Returns (training,) each outlier's size in sds, and 1 for other periods. Forecasts resample these factors.

    It also raises the outliers' noise variances in `target`, so that they cannot drag the fit.
    """
    noise, sd = noise_estimate(target, pilot)
    size = np.abs(noise) / sd
    target.system.noise_scale[:] = np.maximum(size / _OUTLIER, 1.0) ** 4
    return np.where(size > _OUTLIER, size, 1.0)
