"""The estimands of a fitted panel: sample and population effects by time, unit and group."""

import warnings
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from impact_ops.errors import InputError, suggestion
from impact_ops.models.findings import Finding
from impact_ops.models.inference.intervals import band
from impact_ops.models.transfer import imputation, population
from impact_ops.models.transfer.posterior import Posterior

# Each estimand, with the arguments that it needs.
_ESTIMANDS = {
    "sate": (),
    "sarte": (),
    "satt": (),
    "total": (),
    "iroas": (),
    "ate": (),
    "cate": ("unit",),
    "mcate": ("group",),
    "difference": ("group", "versus"),
}


def summarise(draws: np.ndarray, alpha: float, name: str | None = None) -> dict[str, np.ndarray]:
    """Returns the mean and the interval along the last axis: as `name` with its bounds, or as estimate, lower and
    upper.
    """
    spread = band(draws, alpha)
    names = (name, f"{name}_lower", f"{name}_upper") if name else ("estimate", "lower", "upper")
    return dict(zip(names, (draws.mean(axis=-1), spread.lower, spread.upper), strict=True))


class PanelFit:
    """What `estimate_transfer` returns. Tables by time run from the first treated period to the end of the horizon."""

    def __init__(self, posterior: Posterior, alpha: float, seed: int) -> None:
        self._posterior, self._panel, self._alpha, self._seed = posterior, posterior.panel, alpha, seed
        self._first = int((self._panel.treated & self._panel.seen).any(axis=1).argmax())

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Warnings and notes on the data and the fit."""
        return self._posterior.findings

    @property
    def log_likelihood(self) -> float:
        """At the best parameters that were found."""
        return self._posterior.log_likelihood

    @property
    def parameters(self) -> pd.DataFrame:
        """The standard deviations and persistences, by name: estimate, lower, upper."""
        named = self._posterior.parameters
        table = summarise(np.array(list(named.values())), self._alpha)
        return pd.DataFrame(table, index=pd.Index(list(named), name="parameter"))

    def effect(
        self,
        estimand: str = "sate",
        *,
        unit: Mapping[Hashable, Any] | Hashable | None = None,
        group: Mapping[Hashable, Any] | None = None,
        versus: Mapping[Hashable, Any] | None = None,
        cumulative: bool = False,
    ) -> pd.DataFrame:
        """Returns an effect by time: estimate, lower, upper, and whether the period is a forecast.

        Args:
            estimand: "sate" or "sarte", the mean absolute or relative effect on the panel's units; "satt" and "total",
                the mean and the sum over the treated ones; "iroas", that sum over their cost. Or an expected effect,
                for a dose of one: "ate" of all units, "cate" of `unit`, "mcate" of `group`, and the "difference" of
                `group` from `versus`.
            unit: One of the panel's units, or the modifiers of a new one, such as {"size": 120, "region": "north"}.
            group, versus: The units with these values, such as {"region": "north"}.
            cumulative: Sums over the periods so far, from joint draws of the whole path.
        """
        draws = self.draws(estimand, unit=unit, group=group, versus=versus, cumulative=cumulative).T
        table = summarise(draws, self._alpha)
        if estimand == "sarte":  # a ratio has no mean if its denominator can come near zero
            table["estimate"] = np.median(draws, axis=1)
        forecast = np.arange(self._first, len(self._panel.times)) >= self._panel.past
        return pd.DataFrame({**table, "forecast": forecast}, index=self._panel.times[self._first :])

    def draws(
        self,
        estimand: str = "sate",
        *,
        unit: Mapping[Hashable, Any] | Hashable | None = None,
        group: Mapping[Hashable, Any] | None = None,
        versus: Mapping[Hashable, Any] | None = None,
        cumulative: bool = False,
    ) -> np.ndarray:
        """Returns the joint draws (draws, periods) behind `effect`, for questions of your own."""
        if not isinstance(estimand, str) or estimand not in _ESTIMANDS:
            raise InputError(f"There is no estimand {estimand!r}. {suggestion(estimand, _ESTIMANDS)}")
        for name, value in {"unit": unit, "group": group, "versus": versus}.items():
            if (value is None) == (name in _ESTIMANDS[estimand]):
                raise InputError(f"{estimand!r} {'needs' if value is None else 'takes no'} `{name}`.")
        if cumulative and estimand == "sarte":
            raise InputError("Relative effects do not add up over time. Use 'sate' or 'total' with cumulative.")
        paths = self._paths(estimand, unit, group, versus)[self._first :]
        if estimand == "sarte" and (count := int(np.isnan(paths[:, 0]).sum())):
            message = (
                f"In {count:,} periods a unit's untreated value is zero or negative, so 'sarte' is NaN. Use 'sate'."
            )
            warnings.warn(message, stacklevel=3)
        if cumulative:
            paths = paths.cumsum(axis=0)
        if estimand == "iroas":
            spend = self._spend()[self._first :]
            spend = spend.cumsum() if cumulative else spend
            paths = paths / np.where(spend > 0, spend, np.nan)[:, None]
        if estimand == "satt" and not cumulative:
            paths[~self._counted()[self._first :].any(axis=1)] = np.nan
        return paths.T

    def by_unit(self) -> pd.DataFrame:
        """Returns each unit's expected effect per period so far, for a dose of one: estimate, lower, upper, and whether
        it was treated. For a unit that was not, it is what treatment would have done.
        """
        treated = self._panel.treated[: self._panel.past].any(axis=0)
        return pd.DataFrame({**summarise(self._unit_means(), self._alpha), "treated": treated}, index=self._panel.units)

    def by_group(self, column: Hashable) -> pd.DataFrame:
        """Returns the mean of `by_unit` for each value of `column`: estimate, lower, upper, and the number of units."""
        groups = pd.DataFrame(self._unit_means()).groupby(self._panel.trait(column).to_numpy(), dropna=False)
        table = summarise(groups.mean().to_numpy(), self._alpha)
        return pd.DataFrame({**table, "units": groups.size()}).rename_axis([column])

    def _unit_means(self) -> np.ndarray:
        shares = np.zeros(self._panel.dose.shape)
        shares[self._first : self._panel.past] = 1 / (self._panel.past - self._first)
        return population.summed_effects(self._posterior, shares)

    def _paths(self, estimand: str, unit: Any, group: Any, versus: Any) -> np.ndarray:
        """Returns the estimand's draws (periods, draws) over all the panel's periods."""
        posterior, panel, rng = self._posterior, self._panel, np.random.default_rng([self._seed, 1])
        everyone = np.full(len(panel.units), 1 / len(panel.units))
        if estimand == "sate":
            return imputation.sample_effect(posterior, np.broadcast_to(everyone, panel.dose.shape), rng)
        if estimand == "sarte":
            return imputation.relative_effect(posterior, self._first, rng)
        if estimand in ("satt", "total", "iroas"):
            counted = self._counted()
            divisor = np.maximum(counted.sum(axis=1, keepdims=True), 1) if estimand == "satt" else 1.0
            return imputation.sample_effect(posterior, counted / divisor, rng)
        if estimand == "cate":
            return population.unit_effect(posterior, unit)
        shares = everyone if group is None else population.group_shares(panel, group, "group")
        if versus is not None:
            shares = shares - population.group_shares(panel, versus, "versus")
        return population.weighted_effect(posterior, shares)

    def _counted(self) -> np.ndarray:
        """Returns the treated rows that were observed or are still to come."""
        panel = self._panel
        return panel.treated & (panel.seen | (np.arange(len(panel.times)) >= panel.past)[:, None])

    def _spend(self) -> np.ndarray:
        if self._panel.cost is None:
            raise InputError("'iroas' needs the spend. Give `cost` to estimate_transfer; it may be the treatment too.")
        return (self._panel.cost * self._counted()).sum(axis=1)
