"""The tables of the results database as they are now. Any change here needs a migration.

The manual's data dictionary is generated from each table's `info["doc"]` and each column's `doc`. A table without a
description is the pipeline's own.
"""

from typing import Any

import sqlalchemy as sa
from sqlalchemy import JSON, BigInteger, Boolean, Column, Double, Integer, LargeBinary, String, Table, Text

from impact_ops.warehouse.times import Time

metadata = sa.MetaData()
_Serial = BigInteger().with_variant(Integer(), "sqlite")


def _key(name: str, kind: Any, doc: str) -> Column[Any]:
    return Column(name, kind, primary_key=True, doc=doc)


def _required(name: str, kind: Any, doc: str) -> Column[Any]:
    return Column(name, kind, nullable=False, doc=doc)


def _optional(name: str, kind: Any, doc: str) -> Column[Any]:
    return Column(name, kind, doc=doc)


def _interval(name: str, doc: str) -> list[Column[Any]]:
    return [_optional(name, Double, doc), Column(f"{name}_lower", Double), Column(f"{name}_upper", Double)]


def _campaign_id(primary_key: bool = True) -> Column[str]:
    return (_key if primary_key else _required)("campaign_id", String(200), "The campaign, cell or further metric.")


def _provenance() -> list[Column[Any]]:
    return [
        _optional("input_hash", String(64), "A hash of the validated input."),
        _optional("settings_hash", String(64), "A hash of the settings."),
        _optional("seed", BigInteger, "The sampler's seed."),
        _optional("version", String(50), "The release. The same hashes and version give the same numbers."),
    ]


_EXPERIMENT = "The campaign behind a cell or a further metric, or else the campaign's own id."

campaigns = Table(
    "impact_campaigns",
    metadata,
    _campaign_id(),
    _optional("source", Text, "As in the project file."),
    _optional("starts_at", Time, "The campaign's `start`, on the source's clock."),
    _optional("ends_at", Time, "Its `end`."),
    _optional("as_of", Time, "The last period of its newest estimate."),
    _required("status", String(20), "The status of its newest attempt, as in `impact_runs`."),
    _optional("message", Text, "That attempt's message."),
    _required("attempted_at", Time, "When that attempt ended."),
    _required("alerted", JSON, "The states that have had their alert and still hold."),
    _required("awaits_screening", Boolean, "Whether its verdict is yet to be compared with the other campaigns'."),
    _required("state", String(20), "`active`, `paused`, `settled` once its final result stands, or `removed`."),
    _required("stale_after", Time, "When it enters `impact_stale`, unless a run succeeds first."),
    _optional("unchanged_since", Time, "When its final estimate last changed."),
    _optional("settled_hash", String(64), "A hash of its settings when it settled. An edit makes it active again."),
    _optional("job_id", BigInteger, "The job of the newest run that succeeded."),
    _optional("experiment_id", String(200), _EXPERIMENT),
    _optional("cell", Text, "The cell's name, if it is one."),
    _optional("guardrail_of", Text, "For a further metric, the campaign or cell that it guards."),
    _optional("treated", Text, "The treated series, with commas between them."),
    *(_optional(name, Text, f"The campaign's `{name}`.") for name in ("channel", "owner", "labels")),
    *(_optional(name, Text, f"The source's `{name}`.") for name in ("unit", "currency", "better")),
    _optional("margin", Double, "The source's `margin`."),
)

runs = Table(
    "impact_runs",
    metadata,
    _key("attempt_id", _Serial, "It rises with time."),
    _required("run_id", String(250), "The run. A retry adds a row."),
    _campaign_id(primary_key=False),
    _required("as_of", Time, "The last period to include. If no rows were read, the date that was asked for."),
    _required("status", String(20), "`ok`, `not_started`, `invalid_data` (refused) or `error` (crashed)."),
    _optional("message", Text, "The reason, or for `ok` the data checks' warnings."),
    _required("fitted", Boolean, "False also where the stored estimate was still up to date."),
    *_provenance(),
    _optional("seconds", Double, "How long the fit took."),
    _required("attempted_at", Time, "When it ended."),
    sa.Index("impact_runs_by_campaign", "campaign_id", "attempt_id"),
    sa.Index("impact_runs_by_time", "attempted_at"),
    sqlite_autoincrement=True,
    info={"doc": "One row for each attempt at a campaign. Rows are kept for `results.attempt_days`."},
)

estimates = Table(
    "impact_estimates",
    metadata,
    _campaign_id(),
    _key("as_of", Time, "The last period included."),
    _required("verdict", String(20), "`lift`, `drop`, `no_effect` or `inconclusive`. Alerts and reports follow it."),
    _required("own_verdict", String(20), "The verdict before `false_discovery_rate` was applied."),
    _optional("held_back", Text, "Why the two verdicts differ."),
    _required("periods", Integer, "Observed periods since the start. Totals cover only these."),
    _required("finished", Boolean, "Whether `as_of` has reached the planned end, and the end of any cooldown."),
    _required("metric", String(20), "For `flow`, read `cumulative_effect`. For any other, read `average_effect`."),
    _optional("alpha", Double, "The chance of any false claim. The intervals' level is at least 1 − `alpha`."),
    _optional("observed", Double, "The treated series' total since the start."),
    _optional("cost", Double, "All that the treated series have spent so far."),
    _optional("p_value", Double, "Two-sided. It is below `alpha` exactly when the interval leaves out zero."),
    _optional("monitoring_p_value", Double, "Allows for all the looks. Use this one while the campaign runs."),
    *_interval("counterfactual", "What `observed` would have been without the campaign."),
    *_interval("cumulative_effect", "`observed` less `counterfactual`."),
    *_interval("average_effect", "The same for each period."),
    *_interval("relative_effect", "The same as a fraction of the counterfactual. NULL if that is near or below zero."),
    *_interval("roas", "The return on spend: the effect over `incremental_cost`."),
    _optional("relative_effect_reason", Text, "Why `relative_effect` is NULL."),
    _required("signal", Integer, "+1 or −1 if the effect is past the monitoring boundary at `as_of`, and else 0."),
    _required("first_signal", Integer, "The direction of the first crossing, or 0."),
    _optional("first_signal_time", Time, "The period of the first crossing."),
    _optional("grade", String(20), "`good`, `fair` or `poor`. The reasons are in `impact_evidence`."),
    _required("method", String(20), "The campaign's `method`."),
    _optional("model", Text, "What was fitted, in words."),
    _optional("r_squared", Double, "The share of variance that the predictions before the start explain."),
    _optional("backtest_error", Double, "The typical error of a backtest's total, as a fraction."),
    _optional("backtest_coverage", Double, "The share of backtests whose interval held the true total."),
    _optional("widening", Double, "The factor by which the model's own intervals were scaled."),
    _optional("r_hat", Double, "The sampler's worst R-hat."),
    _optional("effective_draws", Double, "Its smallest effective sample size."),
    _optional("converged", Boolean, "Whether both are good enough."),
    _required("settings", JSON, "The campaign's keys, as they were given."),
    *_provenance(),
    _optional("experiment_id", String(200), _EXPERIMENT),
    _optional("test_kind", String(20), "`new_channel`, `heavy_up`, `cut` or `go_dark`, as the spend shows."),
    *_interval("incremental_cost", "The spend less what would have been spent anyway. It is negative for a cut."),
    *_interval("cost_per_outcome", "The inverse of `roas`."),
    *_interval("cooldown_effect", "The part of `cumulative_effect` that came after the end."),
    _optional("roas_reason", Text, "Why there is no return, although there is spend."),
    _optional("profit_probability", Double, "With `margin`, the chance that the spend pays for itself."),
    info={"doc": "One row for each campaign and morning."},
)

points = Table(
    "impact_points",
    metadata,
    _campaign_id(),
    _key("time", Time, "A period from the start to `as_of`."),
    _optional("observed", Double, "The treated series' sum. It is NULL in a gap."),
    _optional("boundary_lower", Double, "The cumulative effect below which a drop is signalled, if one can be."),
    _optional("boundary_upper", Double, "The cumulative effect above which a lift is signalled, if one can be."),
    *_interval("counterfactual", "What `observed` would have been without the campaign."),
    *_interval("effect", "Their difference in this period."),
    *_interval("cumulative_effect", "Its sum up to this period."),
    *_interval("average_effect", "Its mean up to this period."),
    _optional("signal", Integer, "+1 or −1 past the boundary, and else 0. It uses no later data."),
    info={"doc": "The newest estimate, period by period."},
)

history = Table(
    "impact_history",
    metadata,
    _campaign_id(),
    _key("time", Time, "A period before the start."),
    _optional("observed", Double, "The treated series' sum."),
    *_interval("fitted", "The model's prediction of it. It is NULL in the first periods, and after `pre_end`."),
    info={"doc": "How the newest estimate fits the time before the start."},
)

controls = Table(
    "impact_controls",
    metadata,
    _campaign_id(),
    _key("control", Text, "The series."),
    _optional("inclusion_probability", Double, "The share of draws that use the control."),
    *_interval("coefficient", "Its weight, on the scale of the fit. Draws that leave it out count as 0."),
    info={"doc": "The controls of the newest estimate. It is empty for `method: transfer`."},
)

units = Table(
    "impact_units",
    metadata,
    _campaign_id(),
    _key("unit", Text, "A series, treated or not."),
    _optional("group_name", Text, "Its value of `transfer.group`."),
    _required("treated", Boolean, "Whether the campaign treats it."),
    *_interval("cumulative_effect", "What it gained, if treated. These add up to the campaign's total."),
    *_interval("expected_effect", "What treatment should do to it in each period, if any of its group is treated."),
    *_interval("relative_effect", "The same as a fraction of its untreated value."),
    info={"doc": "For `method: transfer`, the newest estimate by series."},
)

groups = Table(
    "impact_groups",
    metadata,
    _campaign_id(),
    _key("group_name", Text, "A value of `transfer.group`."),
    _required("units", Integer, "How many series the group has."),
    _required("treated_units", Integer, "How many of them are treated. With none, the effects are NULL."),
    *_interval("cumulative_effect", "What its treated series gained."),
    *_interval("expected_effect", "What treatment should do, for each of its series and each period."),
    *_interval("relative_effect", "The same as a fraction."),
    *_interval("difference", "`relative_effect` less that of all other groups together."),
    info={"doc": "For `method: transfer`, the newest estimate by group."},
)

forecasts = Table(
    "impact_forecasts",
    metadata,
    _campaign_id(),
    _key("time", Time, "A period after `as_of`."),
    _required("after_end", Boolean, "Whether it lies past the planned end, and so shows a longer campaign."),
    *_interval("effect", "The effect in this period."),
    *_interval("cumulative_effect", "Its sum, which continues that of `impact_points`."),
    info={"doc": "For `method: transfer`, what follows if the treated series stay treated."},
)

exclusions = Table(
    "impact_exclusions",
    metadata,
    _campaign_id(),
    _key("ordinal", Integer, "The row's place among the campaign's."),
    _optional("series", Text, "The series. NULL stands for all."),
    _required("starts_at", Time, "The first period that was left out."),
    _required("ends_at", Time, "The last one."),
    _required("reason", Text, "Why."),
    info={"doc": "Every period and control that the newest estimate left out."},
)

treatments = Table(
    "impact_treatments",
    metadata,
    _campaign_id(),
    _key("series", Text, "The treated series."),
    _key("starts_at", Time, "Its start, on the source's clock."),
    _optional("ends_at", Time, "Its end, with the cooldown. It is NULL if the campaign has none."),
    _required("experiment_id", String(200), _EXPERIMENT),
    _required("source", Text, "The campaign's source."),
    _optional("markets", Text, "The source's `markets`."),
    _required("id_reused", Boolean, "Whether a later campaign has taken this one's id."),
    info={"doc": "The ledger of who was treated when. Rows stay when their campaign is deleted."},
)

# The settings from which each campaign's rows in the ledger were made.
treatment_settings = Table(
    "impact_treatment_settings",
    metadata,
    _campaign_id(),
    Column("experiment_id", String(200), nullable=False),
    Column("settings", JSON, nullable=False),
    Column("resolved_at", Time),  # when the source last said which series they mean
    info={"private": True},
)

contrasts = Table(
    "impact_contrasts",
    metadata,
    _key("experiment_id", String(200), "The campaign that has the cells."),
    _key("as_of", Time, "The last period included."),
    _key("cell", String(200), "One cell's name."),
    _key("versus", String(200), "The other's."),
    *_interval("difference", "The relative effect of `cell` less that of `versus`."),
    *_interval("marginal_roas", "The extra effect over the extra spend between them, if their spend clearly differs."),
    info={"doc": "One row for each ordered pair of cells and morning, from joint draws."},
)

# The draws of each cell's newest estimate, from which the contrasts are worked out.
cell_draws = Table(
    "impact_cell_draws",
    metadata,
    _campaign_id(),
    Column("is_compared", Boolean, nullable=False),
    Column("parquet", LargeBinary, nullable=False),
    info={"private": True},
)

learnings = Table(
    "impact_learnings",
    metadata,
    _key("channel", Text, "The experiments' `channel`."),
    _key("source", Text, "Their source. Returns in different metrics cannot be pooled."),
    _required("experiments", Integer, "How many were pooled."),
    *_interval("roas", "Their mean return, with a 95% interval."),
    _optional("spread", Double, "The standard deviation of their true returns. It is NULL for a single experiment."),
    _optional("next_roas_lower", Double, "The lower bound of a 95% interval for the next experiment's true return."),
    _optional("next_roas_upper", Double, "Its upper bound."),
    _optional("incremental_cost", Double, "All the spend that they added or withheld."),
    _required("as_of", Time, "The last period of the newest experiment."),
    info={"doc": "The finished experiments' returns, pooled by random effects."},
)


def _findings(name: str, doc: str, *columns: Column[Any]) -> Table:
    return Table(
        name,
        metadata,
        _campaign_id(),
        _key("as_of", Time, "The last period that was checked."),
        _key("ordinal", Integer, "The check's place, from 1."),
        _required("check_name", String(100), "The check's name."),
        *columns,
        _required("message", Text, "What it found, in words."),
        info={"doc": doc},
    )


evidence = _findings(
    "impact_evidence",
    "The findings behind each estimate's grade, such as `backtest`, `overlap` or `convergence`.",
    _required("status", String(20), "`passed`, `note` or `warning`."),
    _optional("value", Double, "The check's own figure, if it has one."),
    _optional("series", Text, "The series that it concerns, if it concerns one."),
)
checks = _findings(
    "impact_checks",
    "The data checks of each attempt. A refused campaign has checks, and no estimate.",
    _required("severity", String(20), "A failed `error` refuses the campaign. A failed `warning` does not."),
    _required("passed", Boolean, "Whether it passed."),
)

alerts = Table(
    "impact_alerts",
    metadata,
    _key("alert_id", String(32), "The same in every copy of the alert."),
    _key("destination", String(100), "Its name, never its URL. It is empty if no destination wanted the alert."),
    _campaign_id(primary_key=False),
    _required("ordinal", Integer, "Its place among the campaign's alerts."),
    _required("kind", String(20), "`lift`, `drop`, `final`, `retraction`, `correction`, `data` or `error`."),
    _required("as_of", Time, "The last period of the estimate or attempt that raised it."),
    _required("title", Text, "The message's title."),
    _required("text", Text, "The message."),
    _required("created_at", Time, "When it was raised."),
    _optional("delivered_at", Time, "When it arrived. It is NULL until then."),
    _required("attempts", Integer, "Tries at delivery."),
    _optional("last_error", Text, "Why the last try failed."),
    _optional("last_run_id", String(250), "The run that made the last try."),
    _optional("claimed_until", Time, "While a run is sending it, other runs wait until then."),
    sa.Index("impact_alerts_by_campaign", "campaign_id", "ordinal"),
    sa.Index("impact_alerts_by_delivery", "delivered_at"),
    sa.Index("impact_alerts_by_time", "created_at"),
    info={"doc": "One row for each alert and destination."},
)

jobs = Table(
    "impact_jobs",
    metadata,
    Column("id", _Serial, primary_key=True),
    Column("run_id", String(250), nullable=False),
    _campaign_id(primary_key=False),
    Column("state", String(20), nullable=False),
    Column("history", Boolean, nullable=False),
    Column("requested", String(32)),  # the as_of that was asked for, if any
    Column("clock", Time, nullable=False),  # the time that the run takes as the present, in UTC
    Column("planned_at", Time, nullable=False),
    Column("settings", JSON),
    Column("as_of", Time),
    Column("input_hash", String(64)),
    Column("checks", JSON),
    Column("attempt_id", BigInteger),
    Column("crash", Text),
    Column("starts", Integer, nullable=False),  # of fits that neither ended nor recorded a crash
    Column("extract", LargeBinary),
    Column("clock_zone", Text),  # the source's timezone, if its periods are shorter than a day
    sa.Index("impact_jobs_by_run", "run_id", "campaign_id"),
    sa.Index("impact_jobs_by_time", "planned_at"),
    sqlite_autoincrement=True,
)

snapshots = Table(
    "impact_snapshots",
    metadata,
    Column("input_hash", String(64), primary_key=True),
    Column("used_at", Time, nullable=False),
    Column("parquet", LargeBinary, nullable=False),
    sa.Index("impact_snapshots_by_use", "used_at"),
)
