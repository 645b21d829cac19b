"""first_schema/ holds dumps of results that the first schema wrote. They are frozen: mend a migration, never them."""

import shutil
from contextlib import closing
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from impact_ops import InputError, pipeline
from impact_ops.warehouse.connections import results_engine
from impact_ops.warehouse.store import migrations, tables
from impact_ops.warehouse.store.database import open_store
from tests.servers import on_both_stores

NEXT_REVISION = """
import sqlalchemy as sa
from alembic import op

revision, down_revision = "9000", "{head}"

def upgrade():
    op.add_column("impact_estimates", sa.Column("added_later", sa.Text))
"""

pytestmark = on_both_stores


@pytest.fixture
def first_rows(site):
    """Restores the dump, and gives the rows of each of its tables and views."""
    engine = results_engine(site.project)
    script = (Path(__file__).parent / "first_schema" / f"{engine.dialect.name}.sql").read_text(encoding="utf-8")
    with closing(engine.raw_connection()) as connection:
        (connection.executescript if site.is_sqlite else connection.execute)(script)
        connection.commit()
    names = {*sa.inspect(engine).get_table_names(), "impact_latest"} - {migrations.VERSION_TABLE}
    return {name: site.rows(f"SELECT * FROM {name}") for name in names}


def differences_from_the_declared_tables(site):
    with open_store(site.project).reading() as connection:
        context = MigrationContext.configure(connection, opts={"version_table": migrations.VERSION_TABLE})
        return compare_metadata(context, tables.metadata)


def assert_whole(site, first_rows):
    for name, rows in first_rows.items():
        assert rows, name
        now = site.rows(f"SELECT {', '.join(rows[0])} FROM {name}")
        assert sorted(map(repr, now)) == sorted(map(repr, rows)), name


def test_the_migrations_build_the_declared_tables(site):
    assert differences_from_the_declared_tables(site) == []


def test_results_of_the_first_schema_open_whole_and_carry_on(site, first_rows, sales, scaled, receiver):
    assert differences_from_the_declared_tables(site) == []
    assert_whole(site, first_rows)
    replay = pipeline.replay(site.project, "tv")
    assert replay.replayed["observed"] == pytest.approx(replay.stored["observed"])
    site.load(scaled(sales, 1.2))
    site.settings["alerts"] = [{"url": receiver.url, "name": "team"}]
    assert not site.run().failed
    # The alerts that waited are sent, and the lift among them is not raised anew.
    waiting = sorted(alert["title"] for alert in first_rows["impact_alerts"])
    assert sorted(message["title"] for message in receiver.messages) == waiting


def test_a_later_release_upgrades_them_and_this_one_then_refuses(site, first_rows, tmp_path, monkeypatch):
    later = shutil.copytree(migrations._FOLDER, tmp_path / "impact_ops" / "warehouse" / "store" / "migrations")
    shutil.copytree(migrations.sql_folder(), tmp_path / "sql")
    head = max(path.name[:4] for path in later.glob("versions/[0-9]*.py"))
    (later / "versions" / "9000_later.py").write_text(NEXT_REVISION.format(head=head))
    site.execute("CREATE VIEW their_own AS SELECT verdict FROM impact_latest")
    with monkeypatch.context() as patch:
        patch.setattr(migrations, "_FOLDER", later)
        open_store(site.project)
    assert set(site.column("SELECT added_later FROM impact_estimates")) == {None}
    assert_whole(site, first_rows)
    assert "lift" in site.column("SELECT verdict FROM their_own")
    with pytest.raises(InputError, match=r"schema version 9000.* A newer impact-ops wrote it"):
        site.run()
