"""Adds the state of the copy in `results.publish_to`."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "impact_copy_state",
        sa.Column("store_id", sa.String(32), primary_key=True),
        sa.Column("copied_at", sa.DateTime().with_variant(sa.Text(), "sqlite")),
        sa.Column("run_id", sa.String(250)),
        sa.Column("failures", sa.Integer, nullable=False),
        sa.Column("last_error", sa.Text),
        sa.Column("alerted", sa.Boolean, nullable=False),
    )
