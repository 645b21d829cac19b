"""`method: transfer`: Causal Transfer behind the method interface."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import ndtri

from impact_ops.errors import InputError
from impact_ops.models.data.scale import IDENTITY
from impact_ops.models.data.study import Study
from impact_ops.models.findings import Finding
from impact_ops.models.inference.effects import Effects
from impact_ops.models.method import Method
from impact_ops.models.settings.analysis import AnalysisSettings
from impact_ops.models.transfer.campaign import checks
from impact_ops.models.transfer.campaign.breakdown import Breakdown, Measured
from impact_ops.models.transfer.campaign.residuals import ResidualModel
from impact_ops.models.transfer.campaign.units import known_mean, known_variance, unit_panel
from impact_ops.models.transfer.campaign.untreated import untreated_values

# Simulated paths behind the check of the controls' variance. More steady its ratio, and cost time.
_DRAWS_FOR_VARIANCE = 2000


class CausalTransfer(Method):
    """The counterfactual is the treated units' untreated values, with the residuals' model as its error."""

    def __init__(self, study: Study, settings: AnalysisSettings, horizon: int) -> None:
        panel = self._panel = unit_panel(study, settings.transfer)
        self._untreated = untreated_values(panel, settings.transfer.robust, np.random.default_rng([settings.seed, 1]))
        # Without any control, what all units share in a period would pass for an effect.
        lacks_controls = np.isnan(panel.values[:, ~panel.treated]).all(axis=1)
        self._first, observed = len(study.times) - len(panel.values), study.observed.copy()
        observed[self._first :][lacks_controls] = np.nan
        self._observed, self._counted = observed[self._first :], ~np.isnan(observed[study.start :])
        if study.elapsed and not self._counted.any():
            raise InputError(
                "No period since the start has values for the treated series and a control. Wait for data."
            )
        super().__init__(replace(study, observed=observed), settings, horizon)

        self._unit_residuals = np.where(lacks_controls[:, None], np.nan, panel.values - self._untreated)
        residuals = self._unit_residuals.copy()
        self._expected, residuals[:, panel.treated] = self._weighted(np.ones(len(study.treated.names), bool))
        self._residuals = ResidualModel(panel, residuals)
        self._sd = self._residuals.sd(panel.treated)
        if self._sd <= 1e-9 * np.nanmax(np.abs(self._observed[: panel.training]), initial=0):
            raise InputError(
                "Before the start the controls predict the treated series exactly, or share no period with them, so "
                "nothing says how far they differ by chance. Take out any control that copies them, or add history."
            )
        treated, others = panel.treated.sum(), (~panel.treated).sum()
        self.description = f"Causal Transfer on {treated:,} treated and {others:,} untreated series"
        self.scale = replace(IDENTITY, nonnegative=bool(np.nanmin(panel.values[: panel.training]) >= 0))
        self.fewest_periods = max(Method.fewest_periods, panel.training - panel.reference.start)

    def counterfactual(self) -> np.ndarray:
        return self._expected[self._panel.start :, None] + self._sd * self._errors

    def null_paths(self, periods: int, count: int, seed: int) -> np.ndarray:
        level = known_mean(self._expected[self._panel.reference])
        return level + self._sd * self._residuals.simulated(periods, count, seed)

    def restricted_to(self, members: np.ndarray) -> Method:
        """Each unit's untreated values are there already, so nothing is fitted again."""
        part = copy(self)
        part._expected, residuals = self._weighted(members)
        part._sd = float(np.sqrt(known_variance(residuals[: self._panel.training].sum(axis=1))))
        return part

    def findings(self) -> Sequence[Finding]:
        simulated = self._residuals.simulated(len(self._counted), _DRAWS_FOR_VARIANCE, self.settings.seed)
        sd_ratio = self._errors[self._counted].sum(axis=0).std() / simulated[self._counted].sum(axis=0).std()
        return (
            *checks.check_units(self._panel),
            *checks.check_control_variance(float(sd_ratio)),
            *self._breakdown.findings,
            *self._panel.findings,
        )

    def tables(self, effects: Effects) -> dict[str, pd.DataFrame]:
        panel, expected, widening = self._panel, self._expected, effects.widening
        weights = np.ones(panel.values[panel.start :].shape)
        weights[:, panel.treated] = self.study.treated.weights[self.study.start :] * effects.period_weights[:, None]
        measured = Measured(
            self._counted,
            weights,
            self._untreated[panel.start :],
            self._residuals,
            widening * self._errors[self._counted].sum(axis=0),
        )
        self._breakdown = breakdown = Breakdown(panel, measured, self.settings)
        self.convergence = breakdown.posterior.convergence
        half_width = self._sd * ndtri(1 - self.settings.alpha / 2)
        fitted = {"fitted": expected, "fitted_lower": expected - half_width, "fitted_upper": expected + half_width}
        history = pd.DataFrame({"observed": self._observed, **fitted}, panel.times[: len(expected)])
        return {
            "history": history[: panel.start],
            "units": breakdown.units(),
            "groups": breakdown.groups(),
            "forecasts": breakdown.forecasts(effects.figures["cumulative_effect"], self.study.planned),
        }

    def _weighted(self, members: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Returns the expected response of these treated units, and their residuals as they count in it."""
        treated, columns = self.study.treated[self._first :, members], np.flatnonzero(members)
        weights = np.ones(treated.values.shape) if treated.denominators is None else treated.weights
        residuals = np.where(weights == 0, 0.0, weights * self._unit_residuals[:, columns])
        return (weights * self._untreated[:, columns]).sum(axis=1), residuals

    @cached_property
    def _errors(self) -> np.ndarray:
        """Draws of the counterfactual's error, in standard deviations of the pre-period's residuals."""
        errors = self._residuals.bootstrapped(self.settings.draws, self.settings.seed)
        return errors - errors.mean(axis=1, keepdims=True)  # centred, so that the units' effects add up to the total
