"""Restores the results database that the release wrote, and checks that nothing in it is lost."""

from contextlib import closing

import sqlalchemy as sa

from impact_ops.warehouse.connections import results_engine
from impact_ops.warehouse.store import migrations
from tests.release.scenario import DUMPS


def restore(site):
    """Returns the rows of each table and of impact_latest, as read before the current code has touched them."""
    engine = results_engine(site.project)
    script = (DUMPS / f"{engine.dialect.name}.sql").read_text(encoding="utf-8")
    with closing(engine.raw_connection()) as connection:
        (connection.executescript if site.is_sqlite else connection.execute)(script)
        connection.commit()
    names = {*sa.inspect(engine).get_table_names(), "impact_latest"} - {migrations.VERSION_TABLE}
    return {name: site.rows(f"SELECT * FROM {name}") for name in names}


def assert_whole(site, released_rows):
    for name, rows in released_rows.items():
        assert rows, name
        now = site.rows(f"SELECT {', '.join(rows[0])} FROM {name}")
        assert sorted(map(repr, now)) == sorted(map(repr, rows)), name
