"""The tables of the results database as they are now. Any change here needs a migration."""

from typing import Any

import sqlalchemy as sa
from sqlalchemy import JSON, BigInteger, Boolean, Column, Double, Integer, LargeBinary, String, Table, Text

from impact_ops.warehouse.times import Time

metadata = sa.MetaData()
_Serial = BigInteger().with_variant(Integer(), "sqlite")


def _campaign_id(primary_key: bool = True) -> Column[str]:
    return Column("campaign_id", String(200), primary_key=primary_key, nullable=False)


def _numbers(*names: str) -> list[Column[Any]]:
    return [Column(name, Double) for name in names]


def _intervals(*names: str) -> list[Column[Any]]:
    return _numbers(*(name + suffix for name in names for suffix in ("", "_lower", "_upper")))


def _provenance() -> list[Column[Any]]:
    return [
        Column("input_hash", String(64)),
        Column("settings_hash", String(64)),
        Column("seed", BigInteger),
        Column("version", String(50)),
    ]


campaigns = Table(
    "impact_campaigns",
    metadata,
    _campaign_id(),
    Column("source", Text),
    Column("starts_at", Time),
    Column("ends_at", Time),
    Column("as_of", Time),  # of the newest estimate
    Column("status", String(20), nullable=False),
    Column("message", Text),
    Column("attempted_at", Time, nullable=False),
    Column("alerted", JSON, nullable=False),  # the states that have had their alert and still hold
    Column("awaits_screening", Boolean, nullable=False),
    Column("state", String(20), nullable=False),  # active, settled, paused or removed
    Column("stale_after", Time, nullable=False),
    Column("unchanged_since", Time),  # of the final estimate
    Column("settled_hash", String(64)),
    Column("job_id", BigInteger),  # of the newest run that succeeded
    Column("experiment_id", String(200)),
    *(Column(name, Text) for name in ("cell", "guardrail_of", "treated", "channel", "owner", "labels")),
    *(Column(name, Text) for name in ("unit", "currency", "better")),
    Column("margin", Double),
)

runs = Table(
    "impact_runs",
    metadata,
    Column("attempt_id", _Serial, primary_key=True),
    Column("run_id", String(250), nullable=False),
    _campaign_id(primary_key=False),
    Column("as_of", Time, nullable=False),
    Column("status", String(20), nullable=False),
    Column("message", Text),
    Column("fitted", Boolean, nullable=False),
    *_provenance(),
    Column("seconds", Double),
    Column("attempted_at", Time, nullable=False),
    sa.Index("impact_runs_by_campaign", "campaign_id", "attempt_id"),
    sa.Index("impact_runs_by_time", "attempted_at"),
    sqlite_autoincrement=True,
)

estimates = Table(
    "impact_estimates",
    metadata,
    _campaign_id(),
    Column("as_of", Time, primary_key=True),
    Column("verdict", String(20), nullable=False),
    Column("own_verdict", String(20), nullable=False),  # without regard to other campaigns
    Column("held_back", Text),  # why the two differ
    Column("periods", Integer, nullable=False),
    Column("finished", Boolean, nullable=False),
    Column("metric", String(20), nullable=False),
    *_numbers("alpha", "observed", "cost", "p_value", "monitoring_p_value"),
    *_intervals("counterfactual", "cumulative_effect", "average_effect", "relative_effect", "roas"),
    Column("relative_effect_reason", Text),
    Column("signal", Integer, nullable=False),
    Column("first_signal", Integer, nullable=False),
    Column("first_signal_time", Time),
    Column("grade", String(20)),
    Column("method", String(20), nullable=False),
    Column("model", Text),
    *_numbers("r_squared", "backtest_error", "backtest_coverage", "widening", "r_hat", "effective_draws"),
    Column("converged", Boolean),
    Column("settings", JSON, nullable=False),
    *_provenance(),
    Column("experiment_id", String(200)),
    Column("test_kind", String(20)),
    *_intervals("incremental_cost", "cost_per_outcome", "cooldown_effect"),
    Column("roas_reason", Text),
    Column("profit_probability", Double),
)

points = Table(
    "impact_points",
    metadata,
    _campaign_id(),
    Column("time", Time, primary_key=True),
    *_numbers("observed", "boundary_lower", "boundary_upper"),
    *_intervals("counterfactual", "effect", "cumulative_effect", "average_effect"),
    Column("signal", Integer),
)

history = Table(
    "impact_history",
    metadata,
    _campaign_id(),
    Column("time", Time, primary_key=True),
    Column("observed", Double),
    *_intervals("fitted"),
)

controls = Table(
    "impact_controls",
    metadata,
    _campaign_id(),
    Column("control", Text, primary_key=True),
    Column("inclusion_probability", Double),
    *_intervals("coefficient"),
)

# The next three hold the newest estimate of a campaign with `method: transfer`.
units = Table(
    "impact_units",
    metadata,
    _campaign_id(),
    Column("unit", Text, primary_key=True),
    Column("group_name", Text),
    Column("treated", Boolean, nullable=False),
    # cumulative_effect is measured, so it is NULL if untreated. The other two are the model's expected effect.
    *_intervals("cumulative_effect", "expected_effect", "relative_effect"),
)

groups = Table(
    "impact_groups",
    metadata,
    _campaign_id(),
    Column("group_name", Text, primary_key=True),
    Column("units", Integer, nullable=False),
    Column("treated_units", Integer, nullable=False),
    # As for units, with expected_effect per unit; difference is relative_effect less that of the other groups.
    *_intervals("cumulative_effect", "expected_effect", "relative_effect", "difference"),
)

forecasts = Table(
    "impact_forecasts",
    metadata,
    _campaign_id(),
    Column("time", Time, primary_key=True),
    Column("after_end", Boolean, nullable=False),  # then it is what a longer campaign would do
    *_intervals("effect", "cumulative_effect"),  # these continue impact_points
)

exclusions = Table(
    "impact_exclusions",
    metadata,
    _campaign_id(),
    Column("ordinal", Integer, primary_key=True),
    Column("series", Text),  # NULL stands for all
    Column("starts_at", Time, nullable=False),
    Column("ends_at", Time, nullable=False),
    Column("reason", Text, nullable=False),
)

# The ledger of treatments. Its times are on the source's clock.
treatments = Table(
    "impact_treatments",
    metadata,
    _campaign_id(),
    Column("series", Text, primary_key=True),
    Column("starts_at", Time, primary_key=True),
    Column("ends_at", Time),  # with the cooldown
    Column("experiment_id", String(200), nullable=False),
    Column("source", Text, nullable=False),
    Column("markets", Text),
    Column("id_reused", Boolean, nullable=False),  # a later campaign has taken this one's id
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
    Column("experiment_id", String(200), primary_key=True),
    Column("as_of", Time, primary_key=True),
    Column("cell", String(200), primary_key=True),
    Column("versus", String(200), primary_key=True),
    *_intervals("difference", "marginal_roas"),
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
    Column("channel", Text, primary_key=True),
    Column("source", Text, primary_key=True),  # returns in different metrics cannot be pooled
    Column("experiments", Integer, nullable=False),
    *_intervals("roas"),
    *_numbers("spread", "next_roas_lower", "next_roas_upper", "incremental_cost"),
    Column("as_of", Time, nullable=False),  # of the newest experiment
)


def _findings(name: str, *columns: Column[Any]) -> Table:
    return Table(
        name,
        metadata,
        _campaign_id(),
        Column("as_of", Time, primary_key=True),
        Column("ordinal", Integer, primary_key=True),
        Column("check_name", String(100), nullable=False),
        *columns,
        Column("message", Text, nullable=False),
    )


evidence = _findings(
    "impact_evidence", Column("status", String(20), nullable=False), Column("value", Double), Column("series", Text)
)
checks = _findings(
    "impact_checks", Column("severity", String(20), nullable=False), Column("passed", Boolean, nullable=False)
)

alerts = Table(
    "impact_alerts",
    metadata,
    Column("alert_id", String(32), primary_key=True),
    Column("destination", String(100), primary_key=True),
    _campaign_id(primary_key=False),
    Column("ordinal", Integer, nullable=False),  # among the campaign's alerts
    Column("kind", String(20), nullable=False),
    Column("as_of", Time, nullable=False),
    Column("title", Text, nullable=False),
    Column("text", Text, nullable=False),
    Column("created_at", Time, nullable=False),
    Column("delivered_at", Time),
    Column("attempts", Integer, nullable=False),
    Column("last_error", Text),
    Column("last_run_id", String(250)),
    Column("claimed_until", Time),
    sa.Index("impact_alerts_by_campaign", "campaign_id", "ordinal"),
    sa.Index("impact_alerts_by_delivery", "delivered_at"),
    sa.Index("impact_alerts_by_time", "created_at"),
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
