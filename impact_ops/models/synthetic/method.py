"""`method: synthetic`: the ridge synthetic control behind the method interface."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import ndtri

from impact_ops.errors import InputError, number_of
from impact_ops.models.data.scale import IDENTITY
from impact_ops.models.data.study import Study
from impact_ops.models.findings import Finding
from impact_ops.models.inference.control_checks import check_reliance
from impact_ops.models.inference.effects import Effects
from impact_ops.models.inference.folds import LENGTH_WITHOUT_END
from impact_ops.models.inference.synthetic_control import FEWEST_PERIODS, SyntheticControl
from impact_ops.models.method import Method
from impact_ops.models.settings.analysis import AnalysisSettings

# Errors within the fitted history are raised by this factor, since the fit has seen them. It trades power for coverage.
_OPTIMISM = 1.3


class RidgeSynthetic(Method):
    """The error of the forecast is white noise, an error of the level, and a random walk."""

    heavy_tails = True

    def __init__(self, study: Study, settings: AnalysisSettings, horizon: int) -> None:
        super().__init__(study, settings, horizon)
        controls, season = self.controls
        if not controls.names:
            raise InputError(
                "method: synthetic needs a control that varies before the start, and there is none. "
                "Add controls, or use method: bsts."
            )
        self._control = SyntheticControl(study, controls, season, study.planned or LENGTH_WITHOUT_END)
        if not self._control.can_fit(study.training):
            raise InputError(f"method: synthetic needs {FEWEST_PERIODS} periods before the start. Use method: bsts.")
        # The last periods of the history come first, and stand in for a campaign's in the null paths.
        self._recent = min(study.training, max(4 * season, 8))
        self._forecast = self._control.forecast(
            study.training, np.arange(study.training - self._recent, len(study.times))
        )
        self.description = f"ridge synthetic control on {number_of(len(self._control.donors), 'control')}"
        self.scale = replace(IDENTITY, nonnegative=self._control.is_amount)
        self.fewest_periods = max(Method.fewest_periods, season + 2)
        self.has_synthetic_backtests = self.placebos() is not None

    def counterfactual(self) -> np.ndarray:
        study, settings, forecast = self.study, self.settings, self._forecast
        expected, slopes = forecast.expected[self._recent :, :1], forecast.slopes[self._recent :, :1]
        errors = self._errors(len(expected), settings.draws, np.random.default_rng([settings.seed, 1]))
        paths, (controls, _) = expected + slopes * errors, self.controls
        if controls.imputation:
            donors, history = self._control.donors, self._control.values[: study.training, 1:]
            sizes = np.sqrt(history.mean(axis=0)) if self._control.is_amount else history.std(axis=0)
            weights = np.zeros(len(controls.names))
            weights[donors] = forecast.weights * controls.units[donors] / sizes
            rng = np.random.default_rng([settings.seed, 4])
            paths += slopes * controls.imputation.errors(weights, settings.draws, rng)
        return paths[study.start - study.training :]

    def null_paths(self, periods: int, count: int, seed: int) -> np.ndarray:
        gap, forecast = self.study.start - self.study.training, self._forecast
        errors = self._errors(gap + periods, count, np.random.default_rng([seed, 2]))[gap:]
        return forecast.expected[: self._recent, 0].mean() + forecast.slopes[: self._recent, 0].mean() * errors

    def findings(self) -> Sequence[Finding]:
        controls, _ = self.controls
        names = [controls.names[donor] for donor in self._control.donors]
        return (*check_reliance(names, self._forecast.weights), *controls.findings)

    def tables(self, effects: Effects) -> dict[str, pd.DataFrame]:
        study, forecast, (controls, _) = self.study, self._forecast, self.controls
        fitted = np.full(study.start, np.nan)
        fitted[np.flatnonzero(self._control.is_known[: study.training, 0])[1:]] = forecast.fitted[1:]
        errors = study.observed[: study.start] - fitted
        half_width = ndtri(1 - self.settings.alpha / 2) * np.sqrt(np.nanmean(errors**2))
        lower = np.maximum(fitted - half_width, 0.0 if self._control.is_amount else -np.inf)
        history = {"fitted": fitted, "fitted_lower": lower, "fitted_upper": fitted + half_width}
        weights = pd.Series(0.0, pd.Index(study.control_names, name="control", tupleize_cols=False))
        weights.iloc[controls.source[self._control.donors]] = forecast.weights
        columns = {"inclusion_probability": 1.0 * (weights != 0), "coefficient": weights}
        return {
            "history": pd.DataFrame(
                {"observed": study.observed[: study.start], **history}, study.times[: study.start].rename("time")
            ),
            "controls": pd.DataFrame(columns).assign(coefficient_lower=np.nan, coefficient_upper=np.nan),
        }

    def _errors(self, periods: int, count: int, rng: np.random.Generator) -> np.ndarray:
        """Returns error paths (periods, count) whose mean over a window varies as much as it did in the history."""
        forecast, training = self._forecast, self.study.training
        noise, window = forecast.noise[0], forecast.window
        lasting = max((_OPTIMISM * forecast.window_sd[0]) ** 2 - noise**2 / window, noise**2 / training)
        # The mean of a random walk over a window has a third of the variance of its end.
        offset, step = np.sqrt(lasting / 2), np.sqrt(1.5 * lasting / window)
        level = offset * rng.standard_normal(-(-count // 2))
        normals = rng.standard_normal((periods, 2, len(level)))
        half = level + step * normals[:, 0].cumsum(axis=0) + noise * normals[:, 1]
        return np.hstack([half, -half])[:, :count]
