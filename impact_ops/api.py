"""The functions that estimate an effect, and their results. `impact_ops` exports them."""

import warnings
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from impact_ops.errors import InputError
from impact_ops.models.bsts import summaries
from impact_ops.models.bsts.method import StructuralTimeSeries
from impact_ops.models.data.from_frame import lay_out
from impact_ops.models.inference.analysis import analyse
from impact_ops.models.inference.intervals import tail_rank
from impact_ops.models.inference.result import Estimate
from impact_ops.models.method import Method
from impact_ops.models.settings.analysis import AnalysisSettings, DataSettings, Valuation
from impact_ops.models.settings.bsts import Model
from impact_ops.models.settings.transfer import TransferModel, TransferSettings
from impact_ops.models.transfer.panel import Roles, as_names, lay_out_panel
from impact_ops.models.transfer.posterior import fit_panel
from impact_ops.models.transfer.unit_sizes import check_sizes
from impact_ops.report.display import Displayed, Table
from impact_ops.report.figures import summary_table, summary_title
from impact_ops.report.report_data import of_estimate
from impact_ops.report.sections import Section
from impact_ops.report.transfer_result import TransferFit


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ImpactResult(Displayed, Estimate):
    """The tables and draws of one analysis, which print, plot and make a report.

    `draws` maps each name to an array of shape (chain, draw, ...).
    """

    draws: dict[str, np.ndarray]
    _method: Method = field(repr=False)
    _labels: Mapping[str, Any] = field(repr=False)  # columns of impact_latest that the summary lacks

    def components(self, draws: int = 400) -> pd.DataFrame:
        """Returns the parts of the fit over the pre-period, on the transformed scale, with `_lower` and `_upper`."""
        if not isinstance(self._method, StructuralTimeSeries):
            raise InputError('Only the structural model has components. Use method="bsts".')
        return summaries.components(self._method.fit, draws, self.summary.alpha, self._method.settings.seed)

    def to_arviz(self) -> Any:
        """Returns the draws as ArviZ's InferenceData. It needs the `arviz` extra."""
        import arviz

        names = [str(name) for name in self.controls.index]
        return arviz.from_dict(posterior=self.draws, coords={"control": names}, dims={"coefficients": ["control"]})

    def _section(self) -> Section:
        from impact_ops.report.campaign_section import campaign_section

        return campaign_section(of_estimate(self._method.study.name, self, self._labels))

    def _table(self) -> Table:
        summary = of_estimate(self._method.study.name, self, self._labels).latest
        return summary_title(summary, summary["campaign_id"]), *summary_table(summary)


def estimate_impact(
    frame: pd.DataFrame,
    response: Hashable | list[Hashable],
    start: Any,
    end: Any = None,
    controls: Iterable[Hashable] | None = None,
    pre_start: Any = None,
    pre_end: Any = None,
    cost: Hashable | list[Hashable] | float | None = None,
    model: Model | Mapping[str, Any] | None = None,
    draws: int = 2000,
    alpha: float = 0.05,
    seed: int = 0,
    *,
    direction: str = "both",
    min_effect: float | None = None,
    metric: str = "flow",
    method: str = "bsts",
    exclude: Any = None,
    zeros: str = "suspect",
    jumps: str = "suspect",
    cooldown: int = 0,
    denominator: Hashable | Mapping[Hashable, Hashable] | None = None,
    control_cost: Hashable | Iterable[Hashable] | None = None,
    margin: float | None = None,
    better: str = "higher",
    unit: str | None = None,
    currency: str | None = None,
) -> ImpactResult:
    """Estimates what a campaign did to the column `response`, from how it moved with the controls before `start`.

    Args:
        frame: One column per series, with a date or integer index. An absent row or a NaN is missing, not zero.
        response: A column, or a list of columns that are summed. Each is checked for faults by itself.
        start, end: The campaign's first and planned last period. `end` may lie past the data; later rows are unused.
        controls: Columns that the campaign did not affect; by default all but the response and the cost.
        pre_start, pre_end: The periods to learn from; by default all before `start`.
        cost: A column with the spend per period, a list with one for each response, or the amount spent so far.
        model: The project file's `model:` block.
        draws: Kept draws, over all chains.
        seed: The same frame, arguments and version give the same numbers.
        alpha: The largest chance of any false lift or drop, the final verdict included. With an end, intervals have
            the level 1 − 0.85 alpha, which leaves the rest for earlier looks. Otherwise, and under `preset: r`, it
            is 1 − alpha.
        direction: Signal on a "lift", a "drop" or "both".
        min_effect: The smallest relative effect worth a signal, as a fraction.
        metric: A "flow" such as sales is summed over time; for a "stock" such as subscribers, read the average.
        method: The method's name, as in the project file.
        exclude: Periods to leave out: a date, a mapping of `start`, `end`, `series` and `reason`, or a list of these.
        zeros, jumps: "real" keeps the values that look like an outage, or like a doubled load or a change of unit.
        cooldown: Periods after `end` whose effect still counts.
        denominator: A column by which the response is divided, or a mapping from the response and controls to theirs.
        control_cost: One or more columns with the controls' spend.
        margin: The profit on one unit of the response.
        better: Whether "higher" or "lower" values are good.
        unit, currency: What the response counts, and the currency of the spend. They are only shown.

    Raises:
        InputError: The data or the settings cannot be analysed. The message says why, and what to do.
    """
    if start is None:
        raise InputError("start is required. Give the campaign's first date.")
    asked = {"alpha": alpha, "direction": direction, "min_effect": min_effect, "metric": metric, "method": method}
    settings = AnalysisSettings.parse({**asked, "draws": draws, "seed": seed, "model": Model.parse(model, "model")})
    if method != "bsts" and model is not None:
        raise InputError('model is for method="bsts". Leave it out.')
    reading = {"cooldown": cooldown, "zeros": zeros, "jumps": jumps, "is_flow": metric == "flow"}
    data_settings = DataSettings.parse({**reading, "as_given": settings.model.preset == "r"})
    valuation = Valuation.parse({"margin": margin, "better": better})
    columns = {"control_cost": control_cost, "denominator": denominator, "exclude": exclude}
    study = lay_out(frame, response, start, end, controls, pre_start, pre_end, cost, **columns, settings=data_settings)
    estimate, fitted, effects = analyse(replace(study, valuation=valuation), settings)
    named = {"cumulative_effect": effects.cumulative[None]}
    if isinstance(fitted, StructuralTimeSeries):
        named = summaries.named_draws(fitted.fit, fitted.weights, effects.cumulative)
    labels = {"method": method, "unit": unit, "currency": currency, **valuation.model_dump()}
    labels |= {"settings": {**asked, "cooldown": cooldown}, "treated_series": list(map(str, study.treated.names))}
    return ImpactResult(**vars(estimate), draws=named, _method=fitted, _labels=labels)


def estimate_transfer(
    panel: pd.DataFrame,
    time: Hashable,
    unit: Hashable,
    response: Hashable,
    treatment: Hashable,
    covariates: Iterable[Hashable] | None = None,
    modifiers: Iterable[Hashable] | None = None,
    horizon: int = 0,
    seed: int = 0,
    *,
    weights: Hashable | None = None,
    cost: Hashable | None = None,
    cluster: Hashable | None = None,
    model: Mapping[str, Any] | None = None,
    draws: int = 2000,
    alpha: float = 0.05,
) -> TransferFit:
    """Fits a regression whose coefficients, the treatment's among them, move over time.

    Args:
        panel: One row per unit and time. An absent row or a NaN is missing, not zero.
        time, unit, response: Columns. Times are dates or integers.
        treatment: A column with 0 for an untreated row, and 1 or a dose for a treated one. It may change over time.
        covariates: Columns that explain the response without treatment, and that treatment does not affect.
        modifiers: Columns on which the effect depends. A column may be in both lists. Categories, and text that is
            not numbers, are factors.
        horizon: Periods to forecast after the last response.
        seed: The same panel, arguments and version give the same numbers.
        weights: A column that is inversely proportional to a row's variance.
        cost: A column with the spend, for "iroas".
        cluster: A column that names units which share their noise. Intervals then come from the cluster bootstrap.
        model: How coefficients move and how they are inferred; the manual lists the keys.
        draws: Paths from which intervals are taken.
        alpha: One minus the intervals' level.

    Raises:
        InputError: The data or the settings cannot be analysed, or the effect cannot be identified.
    """
    asked = TransferSettings.parse({"horizon": horizon, "seed": seed, "draws": draws, "alpha": alpha})
    tail_rank(asked.draws, asked.alpha)
    settings = TransferModel.parse(model, "model")
    roles = Roles(time, unit, response, treatment, as_names(covariates), as_names(modifiers), weights, cost)
    posterior = fit_panel(lay_out_panel(panel, roles, asked.horizon), settings, cluster, asked.draws, asked.seed)
    posterior = replace(posterior, findings=(*posterior.findings, *check_sizes(posterior.panel)))
    for finding in posterior.findings:
        if finding.status == "warning":
            warnings.warn(finding.message, stacklevel=2)
    return TransferFit(posterior, asked.alpha, asked.seed, response)
