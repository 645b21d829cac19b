"""Finished experiments, in the form in which each media-mix model takes its calibration."""

import datetime as dt
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pandas as pd
import sqlalchemy as sa

from impact_ops.config import Project
from impact_ops.errors import InputError, listing, suggestion
from impact_ops.models.data.frequency import infer_frequency
from impact_ops.warehouse.connections import Connect
from impact_ops.warehouse.store.database import open_store
from impact_ops.warehouse.store.measured_returns import MeasuredReturn, read_periods, read_returns

PERIOD_DAYS = {"daily": 1.0, "weekly": 7.0, "monthly": 365.25 / 12}


@dataclass(frozen=True)
class _Test:
    """A measured return, with the time that it covers."""

    result: MeasuredReturn
    days: float  # whose spend was counted, which leaves out the cooldown and any excluded period
    counted: float  # the share of the campaign's periods that no exclusion or gap took
    last_day: dt.date
    metric: str
    period_days: float  # of the media-mix model

    @property
    def spend(self) -> float:
        """The spend that was added or withheld over all its dates, at the rate of the periods that were counted."""
        return abs(self.result.incremental_cost) / self.counted

    @property
    def has_one_amount(self) -> bool:
        """Whether the campaign gave its extra spend as one amount, so that the usual spend is unknown."""
        return self.result.settings.get("cost") is not None


def _for_pymc_marketing(test: _Test) -> tuple[Any, ...]:
    """Returns the arguments of `add_lift_test_measurements`, which are all per period of the model."""
    one, periods = test.result, test.days / test.period_days
    usual = 0.0 if test.has_one_amount else one.cost - one.incremental_cost
    # Spend cannot go below zero, though the estimate of a cut can exceed that of the usual spend by a little.
    usual, extra = max(usual, -one.incremental_cost, 0.0) / periods, one.incremental_cost / periods
    return usual, extra, one.roas * extra, one.standard_error * abs(extra)


def _for_meridian(test: _Test) -> tuple[Any, ...]:
    """Returns the fields of Meridian's `ExperimentResult` and `ExperimentInfo`."""
    one = test.result
    if one.roas + 1.96 * one.standard_error < 0:
        raise InputError("Its return is clearly negative, which Meridian refuses.")
    if one.starts_at.date() >= test.last_day:
        raise InputError("It lasted one day, which Meridian refuses.")
    return one.roas, one.standard_error, test.spend, str(one.starts_at.date()), str(test.last_day)


def _for_robyn(test: _Test) -> tuple[Any, ...]:
    """Returns a row of `calibration_input`. A cut is given as the spend that was withheld, and what it would buy."""
    one, spend = test.result, test.spend
    dates = str(one.starts_at.date()), str(test.last_day)
    return *dates, one.roas * spend, spend, 1 - one.p_value, test.metric, "immediate"


class _Format(NamedTuple):
    columns: tuple[str, ...]  # between `channel` and `campaign_id`
    row: Callable[[_Test], tuple[Any, ...]]


_FORMATS = {
    "pymc-marketing": _Format(("x", "delta_x", "delta_y", "sigma"), _for_pymc_marketing),
    "meridian": _Format(
        ("point_estimate", "standard_error", "total_spend", "experiment_start_date", "experiment_end_date"),
        _for_meridian,
    ),
    "robyn": _Format(
        ("liftStartDate", "liftEndDate", "liftAbs", "spend", "confidence", "metric", "calibration_scope"), _for_robyn
    ),
}


@dataclass(frozen=True)
class Calibration:
    columns: tuple[str, ...]
    left_out: dict[str, str]  # by campaign, the reason
    rows: list[dict[str, Any]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def calibration(
    project: Project,
    model: str,
    *,
    period: str = "weekly",
    source: str | None = None,
    campaigns: Collection[str] = (),
    metric: str | None = None,
    connect: Connect | None = None,
) -> Calibration:
    """Returns a row for each finished campaign or cell that a budget may rest on, oldest first."""
    form = _FORMATS[model]
    with open_store(project, connect).reading() as connection:
        results, left_out = read_returns(connection)
        if campaigns:
            results, left_out = _chosen(results, left_out, campaigns)
        table = Calibration(("channel", *form.columns, "campaign_id"), left_out)
        for one in _of_one_source(results, source, project):
            if one.metric == "stock":
                left_out[one.campaign_id] = "Its metric is a stock, and a media-mix model explains a flow."
                continue
            name = metric or getattr(project.sources.get(one.source), "value", None) or one.source
            test = _Test(one, *_extent(connection, one), name, PERIOD_DAYS[period])
            try:
                cells = one.channel, *form.row(test), one.campaign_id
            except InputError as refusal:
                left_out[one.campaign_id] = str(refusal)
                continue
            table.rows.append(dict(zip(table.columns, cells, strict=True)))
            if model == "pymc-marketing" and test.has_one_amount:
                usual = "all that was withheld" if one.incremental_cost < 0 else "zero"
                table.notes.append(f"{one.campaign_id} has one amount as its cost, so its usual spend x is {usual}.")
            if model != "pymc-marketing" and test.counted < 1:
                table.notes.append(
                    f"{one.campaign_id} was measured in {test.counted:.0%} of its periods. Its amounts are scaled up "
                    "to all its dates."
                )
    return table


def _chosen(
    results: Sequence[MeasuredReturn], left_out: dict[str, str], wanted: Collection[str]
) -> tuple[list[MeasuredReturn], dict[str, str]]:
    """Returns only the wanted campaigns. An experiment's id stands for all its cells."""

    def means(name: str, campaign_id: str) -> bool:
        return campaign_id == name or campaign_id.startswith(f"{name}:")

    known = [*(one.campaign_id for one in results), *left_out]
    for name in wanted:
        if not any(means(name, campaign_id) for campaign_id in known):
            raise InputError(f"There are no results for {name!r}. {suggestion(name, known)}")
    kept = {campaign_id for campaign_id in known if any(means(name, campaign_id) for name in wanted)}
    return [one for one in results if one.campaign_id in kept], {one: left_out[one] for one in left_out if one in kept}


def _of_one_source(results: Sequence[MeasuredReturn], source: str | None, project: Project) -> list[MeasuredReturn]:
    sources = sorted({one.source for one in results})
    if source is None and len(sources) > 1:
        raise InputError(
            f"The experiments measure different things ({listing(sources)}), and a media-mix model explains one. "
            "Name it with --source."
        )
    if source is not None and source not in (*sources, *project.sources):
        raise InputError(f"There is no source {source!r}. {suggestion(source, {*sources, *project.sources})}")
    return [one for one in results if source in (None, one.source)]


def _extent(connection: sa.Connection, one: MeasuredReturn) -> tuple[float, float, dt.date]:
    """Returns the days that were measured up to the campaign's end, their share, and its last period's last day."""
    before, periods = read_periods(connection, one.campaign_id)
    times = pd.DatetimeIndex([*before, *periods])
    running = list(periods.values())[: len(periods) - int(one.settings.get("cooldown") or 0)]
    if len(times) < 2 or not any(running):
        return (one.ends_at.date() - one.starts_at.date()).days + 1, 1.0, one.ends_at.date()
    frequency, last_day = infer_frequency(times), one.ends_at.date()
    days = frequency.days or 1
    if days >= 7 and not frequency.month_end:  # the end may be the date that names the last week or month
        following = frequency.labels(times[len(before)], len(running) + 1)[-1]
        last_day = following.date() - dt.timedelta(days=1)
    return sum(running) * days, sum(running) / len(running), last_day
