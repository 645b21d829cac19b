"""The migrations, on an empty database and on the results that the release wrote."""

import shutil

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from impact_ops import InputError
from impact_ops.warehouse.store import migrations, tables
from impact_ops.warehouse.store.database import open_store
from tests.release.dumps import assert_whole, restore
from tests.servers import on_both_stores

NEXT_REVISION = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "9000", "{head}"

def upgrade():
    op.add_column("impact_estimates", sa.Column("added_later", sa.Text))
"""

pytestmark = on_both_stores


def differences_from_the_declared_tables(site):
    with open_store(site.project).reading() as connection:
        context = MigrationContext.configure(connection, opts={"version_table": migrations.VERSION_TABLE})
        return compare_metadata(context, tables.metadata)


def test_the_migrations_build_the_declared_tables(site):
    assert differences_from_the_declared_tables(site) == []


def test_released_results_are_upgraded_to_the_declared_tables(site):
    restore(site)
    assert differences_from_the_declared_tables(site) == []


def test_a_later_release_upgrades_them_and_this_one_then_refuses(site, tmp_path, monkeypatch):
    released_rows = restore(site)
    later = shutil.copytree(migrations._FOLDER, tmp_path / "impact_ops" / "warehouse" / "store" / "migrations")
    shutil.copytree(migrations.sql_folder(), tmp_path / "sql")
    head = max(path.name[:4] for path in later.glob("versions/[0-9]*.py"))
    (later / "versions" / "9000_later.py").write_text(NEXT_REVISION.format(head=head))
    site.execute("CREATE VIEW their_own AS SELECT verdict FROM impact_latest")
    with monkeypatch.context() as patch:
        patch.setattr(migrations, "_FOLDER", later)
        open_store(site.project)
    assert set(site.column("SELECT added_later FROM impact_estimates")) == {None}
    assert_whole(site, released_rows)
    assert "lift" in site.column("SELECT verdict FROM their_own")
    with pytest.raises(InputError, match=r"schema version 9000.* A newer impact-ops wrote it"):
        site.run()
