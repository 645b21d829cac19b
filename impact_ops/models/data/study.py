"""One analysis's data, as every method gets it: what is learnt from, and what is judged."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from impact_ops.errors import InputError
from impact_ops.models.data.exclusions import Exclusion, describe, exclusions_of, left_out
from impact_ops.models.data.exposure import exposure_of
from impact_ops.models.data.frequency import Frequency, label
from impact_ops.models.data.grid import Grid, require_history
from impact_ops.models.data.treated import Treated
from impact_ops.models.findings import Finding
from impact_ops.models.settings.analysis import Valuation

LATER_START = "starts later"  # the reason for which a treated series does not count before its own start
_ROUNDING_NOISE = 1e-9  # of the response's size
# Each different set of treated series that counts in some period needs a fit of its own. Periods with yet other sets
# are left out, so a higher limit keeps more of them, and takes longer.
_MOST_SUBSETS = 24


@dataclass(frozen=True, eq=False)
class Spend:
    """Either one `amount` for the campaign so far, or the spend of each period. NaN is spend that is not reported."""

    amount: float | None = None
    covered: float = 1.0  # the share of the amount's days that lie in the campaign's periods
    treated: np.ndarray = field(default_factory=lambda: np.empty((0, 0)))  # (periods, treated series or 1)
    controls: np.ndarray = field(default_factory=lambda: np.empty((0, 0)))  # (periods, any number)


@dataclass(frozen=True, eq=False)
class Study:
    """Rows [0, training) are the pre-period and rows from `start` on the campaign. NaN is a missing value."""

    name: Hashable
    times: pd.Index
    frequency: Frequency
    observed: np.ndarray  # (periods,) the response: the total of the treated series that count in each period
    controls: np.ndarray  # (periods, p)
    control_names: tuple[Hashable, ...]
    treated: Treated
    training: int
    start: int
    planned: int | None  # the periods of the campaign and its cooldown together
    exposure: np.ndarray  # (periods,) each period's relative length, by which all the values above were divided
    cooldown: int = 0
    spend: Spend | None = None
    valuation: Valuation = field(default_factory=Valuation)
    groups: Mapping[str, str] = field(default_factory=dict)  # by series
    exclusions: tuple[Exclusion, ...] = ()
    findings: tuple[Finding, ...] = ()

    @property
    def elapsed(self) -> int:
        return len(self.times) - self.start

    @property
    def waiting(self) -> np.ndarray:
        """Which treated series (periods since the start, series) have yet to start."""
        later = [one for one in self.exclusions if one.reason == LATER_START]
        return left_out(later, self.times[self.start :], self.treated.names)

    def subsets(self) -> list[tuple[np.ndarray, np.ndarray]]:
        """Returns each proper subset of the treated series that counts in some period, with those periods.

        Both are masks, over the series and over the periods since the start. The subset that occurs first comes first.
        """
        counted = ~self.treated.left_out[self.start :]
        partial = ~counted.all(axis=1) & ~np.isnan(self.observed[self.start :])
        distinct = {row.tobytes(): row for row in counted[partial]}
        return [(members, partial & (counted == members).all(axis=1)) for members in distinct.values()]

    def restricted_to(self, members: np.ndarray) -> "Study":
        """Returns the study whose response is the total of only these treated series."""
        treated = self.treated[:, members]
        _require_variation(self.name, treated.response[: self.training])
        return replace(self, treated=treated, observed=treated.response)

    def placebo(self, start: int, length: int) -> "Study":
        """Returns the study of a pretend campaign within the pre-period, without the periods after it."""
        names = ("times", "observed", "controls", "treated", "exposure")
        data = {name: getattr(self, name)[: start + length] for name in names}
        return replace(self, **data, training=start, start=start, planned=length, cooldown=0, spend=None)


def make_study(
    name: Hashable,
    grid: Grid,
    names: Sequence[Hashable],
    values: np.ndarray,
    *,
    treated: int = 1,
    denominators: np.ndarray | None = None,
    exclusions: Sequence[Exclusion] = (),
    spend: Spend | None = None,
    by_length: bool = False,
) -> Study:
    """Returns the study of `values` (periods, series), whose first `treated` columns add up to the response.

    With `denominators` of the same shape, the series are rates. With `by_length`, monthly sums are allowed for the
    lengths of their months, if the pre-period shows that they depend on them.
    """
    unknown = left_out(exclusions, grid.times, names)
    gaps = np.isnan(values[:, :treated]) & ~unknown[:, :treated]
    values = np.where(unknown, np.nan, values)
    if denominators is not None:
        values = values / np.where(denominators > 0, denominators, np.nan)
        denominators = np.where(unknown, np.nan, denominators)[:, :treated]
    exposure = exposure_of(grid, values, treated) if by_length and denominators is None else np.ones(len(values))
    values /= exposure[:, None]
    series = Treated(tuple(names[:treated]), values[:, :treated], unknown[:, :treated], denominators)
    series = series.completed(grid.training)
    observed, begin = series.response, grid.start
    start_label = grid.times[begin] if begin < len(observed) else None
    require_history(name, int(np.count_nonzero(~np.isnan(observed[: grid.training]))), start_label)
    if start_label is not None and np.isnan(observed[begin:]).all():
        raise InputError(
            f"{name!r} has no value from the start, {label(start_label)}, on. "
            + (f"Left out: {describe(exclusions)}." if unknown[begin:].any() else "Check the dates, or wait for data.")
        )
    first = int(np.isnan(observed).argmin())
    _require_variation(name, observed[first : grid.training])

    gaps[:first] = False
    listed = (*exclusions, *exclusions_of(gaps, grid.times, names[:treated], "no value", merge=len(names) == treated))
    if grid.training < begin:
        listed += (
            Exclusion(None, grid.times[grid.training], grid.times[begin - 1], "between the history and the start"),
        )
    notes = [Finding("left_out", "note", f"Left out: {describe(exclusions)}.", len(exclusions))] * bool(exclusions)
    if spend is not None and spend.amount is None:
        own = unknown[:, :treated] if spend.treated.shape[1] == treated else unknown[:, :treated].all(1, keepdims=True)
        others = unknown[:, treated:] if spend.controls.shape[1] == len(names) - treated else False
        spend = Spend(
            treated=np.where(own, np.nan, spend.treated)[first:],
            controls=np.where(others, np.nan, spend.controls)[first:],
        )
    grid = grid.since(first)
    study = Study(
        name,
        grid.times,
        grid.frequency,
        observed[first:],
        values[first:, treated:].copy(),
        tuple(names[treated:]),
        series[first:],
        grid.training,
        grid.start,
        grid.planned,
        exposure[first:],
        grid.cooldown,
        spend,
        exclusions=listed,
        findings=(*grid.findings, *notes),
    )
    for _, periods in study.subsets()[_MOST_SUBSETS:]:
        study.observed[study.start :][periods] = np.nan
    return study


def _require_variation(response: Hashable, values: np.ndarray) -> None:
    largest = np.nanmax(np.abs(values), initial=0)
    if largest == 0 or np.nanstd(values / largest) <= _ROUNDING_NOISE:
        raise InputError(
            f"{response!r} does not vary before the start (it stays at {np.nanmax(values, initial=-largest):g}), so "
            "nothing says how much it moves by chance. Use a longer history or another metric."
        )
