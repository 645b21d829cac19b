"""All that is shown of one campaign, whether it comes from the result tables or from a result in memory."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import asdict, dataclass, field

import numpy as np
import pandas as pd

from impact_ops.alerts.interpretation import Interpretation
from impact_ops.models.data.frequency import label, wall_clock
from impact_ops.models.findings import Finding
from impact_ops.models.inference.result import Estimate
from impact_ops.report.figures import Row

Columns = Mapping[str, np.ndarray]
"""A table by time, whose `time` holds datetime64 or period numbers. NaN stands for NULL."""


@dataclass(frozen=True, eq=False)
class ReportData:
    """One campaign's results, as the report needs them.

    `latest` is shaped as a row of impact_latest, with times as text and the estimate's `settings`. The tables are
    empty without an estimate.
    """

    latest: Row
    is_stale: bool = False
    subject: str = ""  # what was measured, such as "sales in boston"
    history: Columns = field(default_factory=dict)
    points: Columns = field(default_factory=dict)
    mornings: Columns = field(default_factory=dict)  # the estimates by as_of; `signal` is the verdict's direction
    controls: Sequence[Row] = ()
    groups: Sequence[Row] = ()
    units: Sequence[Row] = ()
    forecast: Columns = field(default_factory=dict)
    findings: Sequence[Finding] = ()
    data_checks: Sequence[Finding] = ()
    exclusions: Sequence[Row] = ()  # their times are of the type that `points` has
    guardrails: Sequence[Row] = ()  # their rows of impact_latest
    cells: Sequence[Row] = ()  # those of all the cells of its experiment
    contrasts: Sequence[Row] = ()  # of this cell against the others

    @property
    def result(self) -> Interpretation:
        return Interpretation(self.latest, [one.message for one in self.findings if one.status == "warning"])


@dataclass(frozen=True)
class Learning:
    """A row of impact_learnings, the experiments behind it, and its source's unit, currency, margin and better."""

    pooled: Row
    experiments: Sequence[Row]
    source: Row


def history_shown(periods: int) -> int:
    """Returns how many periods of history to show. More help to judge the fit, but squeeze the campaign's own."""
    return max(120, 4 * periods)


def of_estimate(name: Hashable, estimate: Estimate, labels: Row) -> ReportData:
    """Returns the report data of an estimate in memory."""
    summary = asdict(estimate.summary)
    times = {key: label(summary[key]) for key in ("as_of", "first_signal_time") if summary[key] is not None}
    attempt = {"campaign_id": str(name), "status": "ok", "message": None, "state": None, "held_back": None}
    left_out = estimate.exclusions
    firsts, lasts = (plain_times(pd.Index(left_out[column].tolist())) for column in ("starts_at", "ends_at"))
    return ReportData(
        {**summary, **times, **attempt, "treated": ", ".join(labels.get("treated_series") or [str(name)]), **labels},
        subject=str(name),
        history=by_time(estimate.history),
        points=by_time(estimate.points),
        controls=records(estimate.controls),
        findings=estimate.findings,
        exclusions=[
            {"series": series, "starts_at": first, "ends_at": last, "reason": reason}
            for series, first, last, reason in zip(left_out["series"], firsts, lasts, left_out["reason"], strict=True)
        ],
    )


def by_time(frame: pd.DataFrame) -> Columns:
    return {"time": plain_times(frame.index), **{name: column.to_numpy(float) for name, column in frame.items()}}


def plain_times(times: pd.Index) -> np.ndarray:
    return wall_clock(times) if isinstance(times, pd.DatetimeIndex) else times.to_numpy()


def records(frame: pd.DataFrame) -> list[Row]:
    """Returns the frame's rows as a database would give them: with the index, and None for NaN."""
    flat = frame.reset_index()
    return flat.astype(object).where(flat.notna(), None).to_dict("records")
