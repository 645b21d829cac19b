"""Keeps PostgreSQL from compressing files that are compressed already. Trying takes longer than writing them."""

from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    if op.get_bind().dialect.name == "postgresql":
        op.execute('ALTER TABLE impact_jobs ALTER COLUMN "extract" SET STORAGE EXTERNAL')
        op.execute("ALTER TABLE impact_snapshots ALTER COLUMN parquet SET STORAGE EXTERNAL")
