"""The ledger of treatments, exclusions, incremental spend, cells, and what the experiments have taught."""

import io
import json
from collections.abc import Mapping
from typing import Any

import pyarrow.parquet as pq
import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_TIME = sa.DateTime().with_variant(sa.Text(), "sqlite")
_ID = sa.String(200)


def _intervals(*names: str) -> list[sa.Column[Any]]:
    return [sa.Column(name + suffix, sa.Double) for name in names for suffix in ("", "_lower", "_upper")]


def upgrade() -> None:
    described = ("cell", "guardrail_of", "treated", "channel", "owner", "labels", "unit", "currency", "better")
    added: dict[str, list[sa.Column[Any]]] = {
        "impact_campaigns": [
            sa.Column("experiment_id", _ID),
            *(sa.Column(name, sa.Text) for name in described),
            sa.Column("margin", sa.Double),
        ],
        "impact_estimates": [
            sa.Column("experiment_id", _ID),
            sa.Column("test_kind", sa.String(20)),
            *_intervals("incremental_cost", "cost_per_outcome", "cooldown_effect"),
            sa.Column("roas_reason", sa.Text),
            sa.Column("profit_probability", sa.Double),
        ],
        "impact_jobs": [sa.Column("clock_zone", sa.Text)],
    }
    for table, columns in added.items():
        for column in columns:
            op.add_column(table, column)
    op.execute("UPDATE impact_campaigns SET experiment_id = campaign_id, better = 'higher'")
    op.execute("UPDATE impact_estimates SET experiment_id = campaign_id")

    op.create_table(
        "impact_exclusions",
        sa.Column("campaign_id", _ID, primary_key=True),
        sa.Column("ordinal", sa.Integer, primary_key=True),
        sa.Column("series", sa.Text),
        sa.Column("starts_at", _TIME, nullable=False),
        sa.Column("ends_at", _TIME, nullable=False),
        sa.Column("reason", sa.Text, nullable=False),
    )
    op.create_table(
        "impact_contrasts",
        sa.Column("experiment_id", _ID, primary_key=True),
        sa.Column("as_of", _TIME, primary_key=True),
        sa.Column("cell", _ID, primary_key=True),
        sa.Column("versus", _ID, primary_key=True),
        *_intervals("difference", "marginal_roas"),
    )
    op.create_table(
        "impact_cell_draws",
        sa.Column("campaign_id", _ID, primary_key=True),
        sa.Column("is_compared", sa.Boolean, nullable=False),
        sa.Column("parquet", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "impact_learnings",
        sa.Column("channel", sa.Text, primary_key=True),
        sa.Column("source", sa.Text, primary_key=True),
        sa.Column("experiments", sa.Integer, nullable=False),
        *_intervals("roas"),
        *(sa.Column(name, sa.Double) for name in ("spread", "next_roas_lower", "next_roas_upper", "incremental_cost")),
        sa.Column("as_of", _TIME, nullable=False),
    )
    ledger = op.create_table(
        "impact_treatments",
        sa.Column("campaign_id", _ID, primary_key=True),
        sa.Column("series", sa.Text, primary_key=True),
        sa.Column("starts_at", _TIME, primary_key=True),
        sa.Column("ends_at", _TIME),
        sa.Column("experiment_id", _ID, nullable=False),
        sa.Column("source", sa.Text, nullable=False),
        sa.Column("markets", sa.Text),
        sa.Column("id_reused", sa.Boolean, nullable=False),
    )
    settings = op.create_table(
        "impact_treatment_settings",
        sa.Column("campaign_id", _ID, primary_key=True),
        sa.Column("experiment_id", _ID, nullable=False),
        sa.Column("settings", sa.JSON, nullable=False),
        sa.Column("resolved_at", _TIME),
    )
    _fill_ledger(ledger, settings)


def _fill_ledger(ledger: sa.Table, settings: sa.Table) -> None:
    """Enters each campaign that has an estimate. The next run asks the source for series that are unknown here."""
    connection = op.get_bind()
    query = sa.text(
        "SELECT c.campaign_id, c.source, c.starts_at, c.ends_at, e.input_hash, e.settings FROM impact_campaigns AS c "
        "JOIN impact_estimates AS e ON e.campaign_id = c.campaign_id AND e.as_of = c.as_of"
    ).columns(settings=sa.JSON)
    describe = sa.text("UPDATE impact_campaigns SET treated = :treated WHERE campaign_id = :campaign_id")
    for row in connection.execute(query).mappings().all():
        ids = dict.fromkeys(("campaign_id", "experiment_id"), row["campaign_id"])
        treatment = {
            key: row["settings"][key] for key in ("source", "treated", "start", "end") if key in row["settings"]
        }
        connection.execute(settings.insert(), ids | {"settings": treatment})
        if names := _treated_series(connection, row):
            shared = {**ids, **{key: row[key] for key in ("source", "starts_at", "ends_at")}, "id_reused": False}
            connection.execute(ledger.insert(), [shared | {"series": name} for name in names])
            connection.execute(describe, {"campaign_id": row["campaign_id"], "treated": ", ".join(names)})


def _treated_series(connection: sa.Connection, row: Mapping[Any, Any]) -> list[str]:
    """Returns the series of the estimate's snapshot if it is still kept, and else those that its settings name."""
    query = sa.text("SELECT parquet FROM impact_snapshots WHERE input_hash = :input_hash")
    if parquet := connection.scalar(query, {"input_hash": row["input_hash"]}):
        facts = json.loads(pq.read_schema(io.BytesIO(parquet)).metadata[b"impact_ops"])
        return facts["series"][: facts["treated"]]
    treated = row["settings"]["treated"]
    return treated if isinstance(treated, list) else []
