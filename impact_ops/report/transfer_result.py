"""How the result of `estimate_transfer` is shown. A panel's fit is not monitored, so it has no verdict or grade."""

from collections.abc import Hashable, Iterator
from functools import cached_property

import numpy as np
import pandas as pd

from impact_ops.alerts.quantities import amount, level, ratio
from impact_ops.errors import number_of
from impact_ops.models.data.frequency import label
from impact_ops.models.transfer import estimands
from impact_ops.models.transfer.posterior import Posterior
from impact_ops.report import charts
from impact_ops.report.display import Displayed, Table
from impact_ops.report.figures import Row, interval, with_interval
from impact_ops.report.report_data import plain_times, records
from impact_ops.report.sections import Figure, Ranking, Section, figure, largest_first

_MOST_GROUPS = 20  # A modifier with more values than this gets no table. A higher limit gives longer tables.
_FIGURES = {
    "sate": ("Effect per unit and period", amount),
    "total": ("Total effect on the treated", amount),
    "iroas": ("Return on spend", ratio),
    "forecast": ("Forecast per unit and period", amount),
}


class TransferFit(Displayed, estimands.PanelFit):
    """A fitted panel, which also prints, plots and makes a report."""

    def __init__(self, posterior: Posterior, alpha: float, seed: int, response: Hashable) -> None:
        super().__init__(posterior, alpha, seed)
        self._response = response

    def _table(self) -> Table:
        lines = [
            (shown.label.lower(), with_interval(self._row, shown.column, _FIGURES[shown.column][1]))
            for shown in self._figures()
        ]
        return f"{self._response}: {self._extent()}", ("", f"estimate ({level(self._alpha)})"), lines

    def _section(self) -> Section:
        row = self._row
        has_zero = row["sate_lower"] <= 0 <= row["sate_upper"]
        sentences = [
            f"That is the average over all {len(self._panel.units):,} units, as if each had been treated.",
            f"The true figure probably lies in the range {interval(row, 'sate')} (the {level(self._alpha)}),",
            "which includes zero, so it may be chance." if has_zero else "which leaves out zero.",
            f"The units that were treated changed by {with_interval(row, 'total')} in all.",
        ]
        if "forecast" in row:
            ahead = (
                f"{number_of(len(self._panel.times) - self._panel.past, 'period')}, to {label(self._panel.times[-1])}"
            )
            sentences.append(
                f"For the next {ahead}, the forecast is {with_interval(row, 'forecast')} per unit and period."
            )
        return Section(
            str(self._response),
            self._extent(),
            level=level(self._alpha),
            figures=self._figures(),
            headline=f"Treatment changed it by about {amount(row['sate'])} per unit and period.",
            paragraph=" ".join(sentences),
            charts=list(self._charts()),
            rankings=list(self._rankings()),
            findings=self.findings,
            particulars={"Model": "Causal Transfer"}
            | {str(one["parameter"]): amount(one["estimate"]) for one in records(self.parameters)},
        )

    def _extent(self) -> str:
        panel = self._panel
        treated = panel.treated[: panel.past].any(axis=0).sum()
        span = f"from {label(panel.times[self._first])} to {label(panel.times[panel.past - 1])}"
        return f"{treated:,} of {len(panel.units):,} units treated, {span}"

    def _figures(self) -> list[Figure]:
        return [
            figure(self._row, name, column, write) for column, (name, write) in _FIGURES.items() if column in self._row
        ]

    @cached_property
    def _paths_shown(self) -> dict[str, np.ndarray]:
        """The draws of each estimand, of shape (periods, draws). They are cached, since a notebook renders twice."""
        return {estimand: self.draws(estimand).T for estimand in ("sate", "total")}

    @cached_property
    def _row(self) -> Row:
        """The headline estimates and their bounds. `sate` is the sample average treatment effect."""
        past, paths = self._panel.past - self._first, self._paths_shown
        draws = {"sate": paths["sate"][:past].mean(axis=0), "total": paths["total"][:past].sum(axis=0)}
        if self._panel.cost is not None and (spend := self._spend()[: self._panel.past].sum()) > 0:
            draws["iroas"] = draws["total"] / spend
        if past < len(paths["sate"]):
            draws["forecast"] = paths["sate"][past:].mean(axis=0)
        summaries = [estimands.summarise(values[None], self._alpha, name) for name, values in draws.items()]
        return {name: float(values[0]) for summary in summaries for name, values in summary.items()}

    def _charts(self) -> Iterator[charts.Chart]:
        panel, first = self._panel, self._first
        times, past = plain_times(panel.times), panel.past - first

        def path(draws: np.ndarray) -> np.ndarray:
            return np.array(list(estimands.summarise(draws, self._alpha).values()))

        counted = (panel.seen & panel.treated[: panel.past].any(axis=0))[: panel.past]
        counts = np.where(counted.any(axis=1), counted.sum(axis=1), np.nan)
        observed = np.where(counted, panel.response[: panel.past], 0).sum(axis=1) / counts
        untreated = np.full((3, panel.past), np.nan)
        untreated[:, first:] = observed[first:] - path(self._paths_shown["total"][:past])[[0, 2, 1]] / counts[first:]
        layers = [
            charts.Layer("counterfactual", "Without treatment", *untreated),
            charts.Layer("observed", "Observed", observed),
        ]
        note = "The mean of the units that were treated at some time. The gap between the lines is the effect."
        title = "What happened, and what would have"
        yield charts.Chart("observed", title, note, times[: panel.past], layers, first, is_effect=False)

        layers = charts.continued("Effect", path(self._paths_shown["sate"]), past)
        yield charts.Chart("pointwise", "Effect in each period", "The average over all units.", times[first:], layers)
        layers = charts.continued("Total effect", path(self._paths_shown["total"].cumsum(axis=0)), past)
        yield charts.Chart(
            "cumulative", "Effect so far", "The running total over the treated units.", times[first:], layers
        )

    def _rankings(self) -> Iterator[Ranking]:
        traits, note = self._panel.traits, "What treatment is expected to do per period, for a dose of one."
        for modifier in self._panel.modifiers:
            if modifier.name in traits and traits[modifier.name].nunique() <= min(_MOST_GROUPS, len(traits) / 2):
                groups = self.by_group(modifier.name)
                rows = _ranked(groups, [number_of(count, "unit") for count in groups["units"]])
                yield Ranking("groups", f"Effect by {modifier.name}", note, ("Group", "Effect"), rows, "effect")
        if self._panel.modifiers:
            units = self.by_unit()
            rows = _ranked(units, ["treated" if treated else "" for treated in units["treated"]])
            yield Ranking("units", "Effect by unit", note, ("Unit", "Effect"), rows, "effect")


def _ranked(table: pd.DataFrame, remarks: list[str]) -> list[Row]:
    names: dict[Hashable, str] = {"estimate": "effect", "lower": "effect_lower", "upper": "effect_upper"}
    return largest_first(records(table.rename(columns=names).rename_axis("name").assign(remark=remarks)), "effect")
