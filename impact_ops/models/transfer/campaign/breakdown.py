"""A campaign's effect by unit and by group, and what is still to come.

What a treated unit gained is measured, and these gains add up to the campaign's total. What treatment is expected to
do, anywhere and later, comes from the whole panel's fit, in which the effect is in proportion to a unit's usual value.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from impact_ops.errors import InputError, listing
from impact_ops.models.findings import Finding
from impact_ops.models.inference.intervals import band
from impact_ops.models.settings.analysis import AnalysisSettings
from impact_ops.models.settings.transfer import TransferModel
from impact_ops.models.transfer.campaign.residuals import ResidualModel
from impact_ops.models.transfer.campaign.units import UnitPanel
from impact_ops.models.transfer.estimands import summarise
from impact_ops.models.transfer.panel import Panel, Variable
from impact_ops.models.transfer.population import summed_effects, weighted_effect
from impact_ops.models.transfer.posterior import fit_panel

MOST_GROUPS = 20  # with treated units
# The effect may depend on size once there are this many more treated units than groups. Fewer find such a dependence
# sooner, and overfit.
_SPARE_FOR_SIZE = 8
# A unit's dose is its usual value, but at least this share of its level. A lower floor is more nearly proportional, and
# unstable near zero.
_LEAST_DOSE = 0.05


@dataclass(frozen=True, eq=False)
class Measured:
    """What was measured in the campaign's periods so far."""

    counted: np.ndarray  # (periods,) whether the period is in the totals
    weights: np.ndarray  # (periods, units) what each value counts for in the cumulative effect
    untreated: np.ndarray  # (periods, units)
    residuals: ResidualModel
    errors: np.ndarray  # (draws,) the error of the total over the counted periods, in standard deviations


class Breakdown:
    """Fits the whole panel, and makes the tables of units, groups and forecasts from it."""

    def __init__(self, campaign: UnitPanel, measured: Measured, settings: AnalysisSettings) -> None:
        self._campaign, self._measured, self._alpha = campaign, measured, settings.alpha
        self._groups = np.zeros(len(campaign.units), object) if campaign.groups is None else campaign.groups
        gains = measured.weights * (campaign.values[campaign.start :] - measured.untreated)
        self._gains = np.nansum(gains[measured.counted], axis=0)
        self._baselines = measured.untreated[measured.counted].mean(axis=0)
        self._is_known = np.isin(self._groups, self._groups[campaign.treated])

        panel, doses = self._panel()
        draws = min(settings.draws, max(2000, math.ceil(20 / settings.alpha)))
        model = TransferModel(effect=settings.transfer.effect, robust=settings.transfer.robust)
        self.posterior = fit_panel(panel, model, None, draws, settings.seed)
        counted = np.zeros(len(doses), bool)
        counted[panel.past - len(measured.counted) : panel.past] = measured.counted
        totals = weighted_effect(self.posterior, panel.dose)
        so_far = totals[counted].sum(axis=0)
        # The panel's fit ignores the drift of single units, so its total is widened to the measured total's sd.
        widening = max(measured.residuals.sd(campaign.treated) * measured.errors.std() / so_far.std(), 1)

        def widened(paths: np.ndarray) -> np.ndarray:
            return paths + (widening - 1) * (paths - paths.mean(axis=-1, keepdims=True))

        self._expected = widened(summed_effects(self.posterior, doses * counted[:, None] / counted.sum()))
        self._ahead, self._error_so_far = widened(totals[panel.past :]), widened(so_far) - so_far.mean()

    @property
    def findings(self) -> tuple[Finding, ...]:
        # The chains' agreement is reported once, by the check that all methods share.
        found = tuple(one for one in self.posterior.findings if one.check != "panel_convergence")
        if self._is_known.all():
            return found
        names = listing(np.unique(self._groups[~self._is_known]))
        message = f"No unit is treated in {names}, so nothing says what the campaign would do there."
        return (*found, Finding("untreated_groups", "note", message))

    def units(self) -> pd.DataFrame:
        campaign = self._campaign
        sds = np.array([self._measured.residuals.sd(np.array([unit])) for unit in range(len(campaign.units))])
        columns = {
            "group_name": campaign.groups,
            "treated": campaign.treated,
            **self._gain(np.where(campaign.treated, self._gains, np.nan), sds),
            **self._summarise(self._expected, self._is_known, "expected_effect"),
            **self._summarise(_ratio(self._expected, self._baselines), self._is_known, "relative_effect"),
        }
        return pd.DataFrame(columns, index=campaign.units)

    def groups(self) -> pd.DataFrame:
        if self._campaign.groups is None:
            return pd.DataFrame(index=pd.Index([], name="group_name"))
        names = np.unique(self._groups)
        members = self._groups == names[:, None]
        treated, others = members & self._campaign.treated, ~members & self._is_known
        known, sds = treated.any(axis=1), np.array([self._measured.residuals.sd(some) for some in treated])
        relative, elsewhere = (_ratio(some @ self._expected, some @ self._baselines) for some in (members, others))
        columns = {
            "units": members.sum(axis=1),
            "treated_units": treated.sum(axis=1),
            **self._gain(np.where(known, treated @ np.nan_to_num(self._gains), np.nan), sds),
            **self._summarise(members @ self._expected / members.sum(axis=1)[:, None], known, "expected_effect"),
            **self._summarise(relative, known, "relative_effect"),
            **self._summarise(relative - elsewhere, known, "difference"),
        }
        return pd.DataFrame(columns, index=pd.Index(names, name="group_name"))

    def forecasts(self, total: float, planned: int | None) -> pd.DataFrame:
        """Returns the forecast effects if the treated units stay treated. `total` is the cumulative effect so far."""
        times = self._campaign.times[len(self._campaign.values) :]
        columns = {
            "after_end": len(self._measured.counted) + np.arange(len(times)) >= (planned or np.inf),
            **summarise(self._ahead, self._alpha, "effect"),
            **summarise(total + self._error_so_far + self._ahead.cumsum(axis=0), self._alpha, "cumulative_effect"),
        }
        return pd.DataFrame(columns, index=times)

    def _gain(self, gains: np.ndarray, sds: np.ndarray) -> dict[str, np.ndarray]:
        """Returns the measured cumulative effects with their intervals, given the sds of their residuals."""
        errors = band(self._measured.errors, self._alpha)
        bounds = {"": 0, "_lower": errors.upper, "_upper": errors.lower}
        return {f"cumulative_effect{suffix}": gains - sds * bound for suffix, bound in bounds.items()}

    def _summarise(self, draws: np.ndarray, known: np.ndarray, name: str) -> dict[str, np.ndarray]:
        return summarise(np.where(known[:, None], draws, np.nan), self._alpha, name)

    def _panel(self) -> tuple[Panel, np.ndarray]:
        """Returns the panel from the reference periods on, and the dose that each row would have if it were treated."""
        campaign, first = self._campaign, self._campaign.reference.start
        response = np.full(campaign.usual.shape, np.nan)
        response[: len(campaign.values)] = campaign.deviations
        response[campaign.training : campaign.start, campaign.treated] = np.nan
        levels, usual = campaign.usual[campaign.reference].mean(axis=0), campaign.usual[first:]
        modifiers = self._group_indicator(usual.shape)
        if np.nanmin(campaign.values[: campaign.training]) < 0:  # then nothing is in proportion to the level
            doses = np.ones(usual.shape)
        else:
            levels = np.maximum(levels, _LEAST_DOSE * levels[levels > 0].min(initial=levels.max() or 1))
            doses, sizes = np.maximum(usual, _LEAST_DOSE * levels), np.log(levels)
            own = sizes[campaign.treated]
            if len(own) >= len(set(self._groups[campaign.treated])) + _SPARE_FOR_SIZE and own.std() > 0.1:
                sizes = sizes.clip(own.min(), own.max()) - np.average(own, weights=levels[campaign.treated])
                modifiers += (Variable("size", np.broadcast_to(sizes, usual.shape)),)
        is_on = (np.arange(first, len(campaign.times)) >= campaign.start)[:, None] & campaign.treated
        covariates = (Variable("usual", usual),) if np.ptp(usual) > 1e-3 * np.abs(usual).max() else ()
        arrays = response[first:], doses * is_on, np.broadcast_to(campaign.precision, usual.shape)
        return Panel(
            campaign.times[first:], len(campaign.values) - first, campaign.units, *arrays, covariates, modifiers
        ), doses

    def _group_indicator(self, shape: tuple[int, ...]) -> tuple[Variable, ...]:
        names = np.unique(self._groups[self._campaign.treated])
        if len(names) > MOST_GROUPS:
            raise InputError(
                f"transfer.group: the treated series fall into {len(names):,} groups ({listing(names, 3)}); the limit "
                f"is {MOST_GROUPS}. Choose a coarser column. Each unit's effect is in impact_units anyway."
            )
        codes = np.broadcast_to(np.searchsorted(names, self._groups), shape)
        return (Variable("group", codes, tuple(names)),) if len(names) > 1 else ()


def _ratio(effects: np.ndarray, baselines: np.ndarray) -> np.ndarray:
    return effects / np.where(baselines > 0, baselines, np.nan)[:, None]
