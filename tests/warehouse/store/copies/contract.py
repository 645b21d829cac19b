"""What must hold of a copy in any database. The fast tests and the trials on emulators both run it."""

import datetime as dt
import io
import os
import runpy
import signal
import subprocess
import sys
import zipfile
from collections import Counter
from contextlib import contextmanager
from pathlib import Path

import pytest
import sqlalchemy as sa
import yaml

from impact_ops.config import load_project
from impact_ops.pipeline.copy import copy_results
from impact_ops.report.superset.bundle import bundle
from impact_ops.warehouse import connections
from impact_ops.warehouse.store import tables
from impact_ops.warehouse.store.copies import sync
from impact_ops.warehouse.store.copies.layout import MANIFEST, public_tables, public_views
from impact_ops.warehouse.store.database import open_store
from impact_ops.warehouse.times import time_text

AWKWARD = "o'hare\\\"; DROP TABLE x; -- %s :x ? {{ é😀 }}"
NULLS = []
ONE_CAMPAIGN = ("impact_campaigns", "impact_estimates", "impact_points")


def rows_of(result):
    def plain(cell):
        if cell in NULLS:
            return None
        return time_text(cell.replace(tzinfo=None)) if isinstance(cell, dt.datetime) else cell

    return Counter(tuple(map(plain, row)) for row in result)


class Copy:
    """A site whose results are copied. `connect` is a function that stands for Airflow's connections."""

    def __init__(self, site, connect=None):
        self.site, self.connect = site, connect

    @contextmanager
    def target(self):
        project = self.site.project
        with connections.copy_engine(project, self.connect).connect() as connection:
            yield sync.open_target(connection, connections.copy_schema(project))

    def execute(self, statement):
        with self.target() as target, target.connection.begin():
            target.execute(statement(target))

    def run(self, as_of="2026-03-15"):
        report = self.site.run(as_of, connect=self.connect)
        assert not report.failed and not report.copy_problem, report

    def run_without_copying(self, as_of):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(sys.modules["impact_ops.pipeline.notify"], "copy_results", lambda *_: None)
            assert not self.site.run(as_of, connect=self.connect).failed

    def copy(self):
        return copy_results(open_store(self.site.project, self.connect), "by hand", self.connect)

    def copied(self, names=None):
        with self.target() as target:
            return {
                one.name: rows_of(target.select(f"SELECT {target.names(one)} FROM {target.name(one.name)}")[1])
                for one in public_tables()
                if names is None or one.name in names
            }

    def stored(self):
        with open_store(self.site.project, self.connect).reading() as connection:
            found = {}
            for one in public_tables():
                table = tables.metadata.tables[one.name]
                columns = [
                    sa.cast(column, sa.Text) if isinstance(column.type, sa.JSON) else column for column in table.c
                ]
                found[one.name] = rows_of(connection.execute(sa.select(*columns)))
            return found

    def assert_equal(self):
        stored = self.stored()
        for name, rows in self.copied().items():
            assert rows == stored[name], (name, list(rows - stored[name])[:1], list(stored[name] - rows)[:1])
        return stored

    def kill_midway(self):
        connections._close()
        function = (self.connect.__code__.co_filename, self.connect.__name__) if self.connect else ()
        command = [sys.executable, "-P", __file__, self.site.path, *function]
        environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[4])}
        done = subprocess.run(command, env=environment, capture_output=True, text=True)
        assert done.returncode == -signal.SIGKILL, done.stderr


def two_campaigns(site):
    site.add_campaign(id=AWKWARD, treated=["reno"], controls=["austin", "miami"])


def follows_the_store(copy, restate):
    """A run, a rerun, the next morning, a restatement, and a copy that is killed before it commits."""
    copy.run()
    first = copy.assert_equal()
    assert {row[0] for row in first["impact_points"]} == {"tv", AWKWARD}
    assert copy.copy() == 0
    copy.run()
    copy.assert_equal()

    before = copy.stored()
    copy.run_without_copying("2026-03-16")
    sent, after = copy.copy(), copy.assert_equal()
    newest_only = ("impact_points", "impact_history", "impact_controls", "impact_campaigns", "impact_treatments")
    added = sum((after[name] - before[name]).total() for name in after if name not in newest_only)
    assert added < sent <= added + sum(after[name].total() for name in newest_only)

    restate()
    copy.run_without_copying("2026-03-16")
    assert copy.stored()["impact_estimates"] != after["impact_estimates"]
    copy.kill_midway()
    assert copy.copied() == after
    copy.run("2026-03-17")
    copy.assert_equal()


def shows_no_half_campaign(copy, monkeypatch):
    """A second connection looks after each statement and each load of a copy."""
    copy.run_without_copying("2026-03-18")
    before, seen = copy.copied(ONE_CAMPAIGN), []
    with copy.target() as target:
        kind = type(target)

    def watched(method):
        def call(*arguments):
            method(*arguments)
            if any(name in str(arguments[1]) for name in (*ONE_CAMPAIGN, MANIFEST.name)):
                seen.append(copy.copied(ONE_CAMPAIGN))

        return call

    with monkeypatch.context() as patch:
        for name in ("execute", "load"):
            patch.setattr(kind, name, watched(getattr(kind, name)))
        assert copy.copy()
    after = copy.copied(ONE_CAMPAIGN)
    assert after != before
    assert seen
    assert all(state in (before, after) for state in seen)


def serves_the_dashboard(copy):
    """Every view and every query of the dashboard gives on the copy what it gives on the store."""
    site = copy.site
    with open_store(site.project, copy.connect).writing() as connection:
        overdue = dt.datetime.now(dt.UTC).replace(tzinfo=None, microsecond=0) - dt.timedelta(minutes=5)
        connection.execute(tables.campaigns.update().filter_by(campaign_id="tv").values(stale_after=overdue))
    site.add_campaign(id="later", treated=["denver"], start="2027-01-01")  # it has no estimate
    assert not site.run(campaigns=["later"], connect=copy.connect).copy_problem
    with copy.target() as target, open_store(site.project, copy.connect).reading() as store:
        queries = zip(_datasets("sqlite://", None), _datasets(target.connection.engine.url, target.schema), strict=True)
        views = [(f"SELECT * FROM {name}", f"SELECT * FROM {target.name(name)}") for name in public_views()]
        if target.dialect == "postgres":
            target.execute(f"SET LOCAL search_path = {target.name()}")  # as Superset does
        for query, on_copy in [*queries, *views]:
            expected, (names, found) = store.exec_driver_sql(query), target.select(on_copy)
            assert list(map(str.lower, names)) == list(expected.keys()), query
            found, expected = rows_of(found), rows_of(expected)
            assert found == expected, (query, list(found - expected)[:1], list(expected - found)[:1])
        assert store.exec_driver_sql("SELECT campaign_id FROM impact_stale").scalars().all() == ["tv"]


def _datasets(url, schema):
    with zipfile.ZipFile(io.BytesIO(bundle(url, schema))) as archive:
        return [yaml.safe_load(archive.read(name))["sql"] for name in archive.namelist() if "/datasets/" in name]


def mends_itself(copy, monkeypatch):
    """A later release's column arrives, as do a table and a view that someone dropped."""
    with copy.target() as target:
        stored_as = target.file_layout(next(one for one in public_tables() if one.name == "impact_points")).name
    copy.execute(lambda target: f"DROP VIEW {target.name('impact_stale')}")
    copy.execute(lambda target: f"DROP TABLE {target.name(stored_as)}")
    assert copy.copy() == copy.assert_equal()["impact_points"].total()

    later = sa.MetaData()
    controls = tables.controls.to_metadata(later)
    controls.append_column(sa.Column("added_later", sa.Double))
    with open_store(copy.site.project, copy.connect).writing() as connection:
        connection.exec_driver_sql("ALTER TABLE impact_controls ADD COLUMN added_later DOUBLE PRECISION DEFAULT 1.5")
    monkeypatch.setattr(tables.metadata, "tables", {**tables.metadata.tables, "impact_controls": controls})
    assert copy.copy()
    assert {row[-1] for row in copy.assert_equal()["impact_controls"]} == {1.5}


def _copy_and_die(config, file=None, function=None):
    """Is killed when every table's rows have been sent, and only the manifest is still to be written."""

    def dying(method):
        def call(target, sql, *others):
            manifest = target.name(MANIFEST.name)
            if sql == manifest or f"INSERT INTO {manifest}" in sql:
                os.kill(os.getpid(), signal.SIGKILL)
            method(target, sql, *others)

        return call

    for kind in set(sync.TARGETS.values()):
        kind.execute, kind.load = dying(kind.execute), dying(kind.load)
    connect = runpy.run_path(file)[function] if file else None
    copy_results(open_store(load_project(config), connect), "killed", connect)


if __name__ == "__main__":
    _copy_and_die(*sys.argv[1:])
