"""`method: bsts`: the structural model behind the method interface."""

from collections.abc import Iterator, Sequence
from copy import copy
from functools import cached_property

import numpy as np
import pandas as pd

from impact_ops.kernels.sampler import Draws
from impact_ops.models.bsts import averaging, checks, summaries
from impact_ops.models.bsts.posterior import Fit, fit_model, refit_with_slab_of_r
from impact_ops.models.bsts.predictions import OneStep, one_step
from impact_ops.models.bsts.sampling import generator
from impact_ops.models.data.controls import Controls
from impact_ops.models.data.study import Study
from impact_ops.models.findings import Finding
from impact_ops.models.inference.control_checks import check_reliance
from impact_ops.models.inference.effects import Effects
from impact_ops.models.inference.placebos import Placebos
from impact_ops.models.method import Method
from impact_ops.models.settings.analysis import AnalysisSettings

_FORECAST, _NULL_PATHS, _BACKTEST, _GAPS = 1, 2, 3, 4  # the numbers of the random streams
# The folds of a model that importance sampling fits, and of one that needs Markov chains. Each is a whole new fit.
_MOST_FOLDS = (6, 4)


class StructuralTimeSeries(Method):
    def __init__(self, study: Study, settings: AnalysisSettings, horizon: int) -> None:
        super().__init__(study, settings, horizon)
        self._adopt(fit_model(study, settings.model, study.start + horizon, settings.draws, settings.seed))
        self._gap: np.ndarray | float = 0.0
        self._has_markets = True
        placebos = self.placebos() if self.calibrates else None
        self._has_markets = placebos is not None and averaging.fits_as_closely(placebos, self.fit.inputs)
        self.heavy_tails = self._has_markets and averaging.is_default(settings.model)
        if placebos is not None and self.heavy_tails:
            self.heavy_tails = not averaging.misses_a_season(placebos, self.fit.inputs, self)
            self._simulated = None  # it may have been made with the other kind of tails
        if self.heavy_tails:
            self.has_synthetic_backtests = True
            self.description += "; averaged with a synthetic control"

    def _adopt(self, fit: Fit) -> None:
        inputs, self.fit, self._simulated = fit.inputs, fit, None
        self.description, self.scale = summaries.description(fit), inputs.scale
        self.convergence, self.chains = fit.convergence, inputs.model.chains
        self.calibrates, self.averages_ratios = bool(inputs.model.calibrate), inputs.like_r
        self.single_look = inputs.like_r
        if not inputs.like_r:
            self.most_folds = _MOST_FOLDS[fit.chains is not None]
        cycles = [int(season.period * season.duration) + 2 for season in inputs.model.seasons or ()]
        self.fewest_periods = max([Method.fewest_periods, *cycles])

    def counterfactual(self) -> np.ndarray:
        study, seed = self.study, self.settings.seed
        rows = np.arange(study.training, len(study.times))
        paths = self.fit.simulate(self.fit.draws, study.training, rows, generator(seed, _FORECAST), self._is_volatile)
        if imputation := self.fit.inputs.prepared.imputation:
            weights = self.weights.mean(axis=0).reshape(-1, imputation.gaps.shape[1]).sum(axis=0)  # lags included
            paths += imputation.errors(weights, paths.shape[1], generator(seed, _GAPS))
        paths, placebos = (
            paths[study.start - study.training :],
            self.placebos() if self.has_synthetic_backtests else None,
        )
        if placebos is not None:
            paths, self._gap = averaging.averaged(paths, placebos.forecast.expected[:, 0], self.fit)
        return paths

    def disagreement(self) -> np.ndarray | float:
        return self._gap

    def placebos(self, length: int | None = None) -> Placebos | None:
        return super().placebos(length) if self._has_markets else None

    @property
    def _is_volatile(self) -> bool:
        """Whether the states' shocks get a random factor. Where placebos set the width, heavy tails stand in for it."""
        return self.calibrates and not self.heavy_tails

    def null_paths(self, periods: int, count: int, seed: int) -> np.ndarray:
        """Returns null paths (periods, count). The last cycles of the pre-period stand in for the controls' future."""
        study, season, draws = self.study, self.fit.inputs.season, self.fit.draws
        gap = study.start - study.training
        cycles = max(min(study.training, 8 * season if season > 1 else 32) // season, 1)
        # The newest cycle comes first, so that trending controls leave their last values as fast as the real ones will.
        cycle, phase = np.divmod(np.arange(gap + periods), season)
        rows = study.training - (cycle % cycles + 1) * season + phase
        chosen = np.linspace(0, len(draws.state) - 1, count).astype(int)
        thinned = Draws(*(part[chosen] for part in draws))
        return self.fit.simulate(thinned, study.training, rows, generator(seed, _NULL_PATHS), self._is_volatile)[gap:]

    def backtest_paths(self, origins: Sequence[int], length: int, draws: int) -> Iterator[np.ndarray]:
        """Yields each fold's forecasts (length, draws).

        `preset: r` chooses no setting from the data, so its chain can start from the full fit, which saves a warm-up.
        """
        if self.fit.chains is None or not self.fit.inputs.like_r:
            yield from super().backtest_paths(origins, length, draws)
            return
        rng = generator(self.settings.seed, _BACKTEST)
        for origin in origins:
            earlier, rows = self.fit.chains.refit(origin, draws, rng), np.arange(origin, origin + length)
            yield self.in_data_units(self.fit.simulate(earlier, origin, rows, rng, self._is_volatile))

    def final_fit(self) -> Method | None:
        fit = refit_with_slab_of_r(self.fit, self.settings.draws, self.settings.seed)
        if fit is None:
            return None
        final = copy(self)
        vars(final).pop("weights", None)
        final._adopt(fit)
        return final

    def standardised_controls(self) -> tuple[Controls, int]:
        return self.fit.inputs.prepared, self.fit.inputs.season

    def findings(self) -> Sequence[Finding]:
        return (
            *checks.check_autocorrelation(self._errors, self.fit.inputs.season),
            *check_reliance(self.fit.inputs.names, self.weights.mean(axis=0)),
            *self.fit.findings,
        )

    def tables(self, effects: Effects) -> dict[str, pd.DataFrame]:
        alpha, coefficients = self.settings.alpha, summaries.coefficient_draws(self.fit, self.weights)
        return {
            "history": summaries.history(self.fit, self._errors, alpha),
            "controls": summaries.controls(self.fit, coefficients, alpha),
        }

    @cached_property
    def weights(self) -> np.ndarray:
        """Each control's standardised coefficient (draws, controls). A dynamic one is taken as the pre-period ends."""
        blueprint, draws = self.fit.blueprint, self.fit.draws
        weights = draws.coefficients @ blueprint.mixing().T + blueprint.prior_weights
        for place, state in enumerate(blueprint.states):
            if state.control is not None:
                weights[:, state.control] += draws.state[:, place]
        return weights

    @cached_property
    def _errors(self) -> OneStep:
        return one_step(self.fit.target, self.fit.draws)
