"""A project on a real database, simulated sales for it, and a webhook on loopback."""

import datetime as dt
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pandas as pd
import pytest
import sqlalchemy as sa
import yaml

from impact_ops import pipeline
from impact_ops.config import load_project
from impact_ops.quality import suites
from impact_ops.warehouse import connections
from impact_ops.warehouse.connections import results_engine, warehouse_engine, writing
from impact_ops.warehouse.loading import write_table
from impact_ops.warehouse.store import jobs, snapshots, tables
from impact_ops.warehouse.store.database import open_store
from impact_ops.warehouse.times import time_text
from tests import servers


@pytest.fixture
def sales():
    """Five markets from 2026-01-01 to 2026-03-20, in long layout. Nothing happens in them."""
    random = np.random.default_rng(7)
    days = pd.date_range("2026-01-01", "2026-03-20")
    common = 100 + 8 * np.sin(np.arange(len(days)) * 2 * np.pi / 7) + random.normal(0, 3, len(days))
    markets = [
        pd.DataFrame({"date": days, "geo": geo, "sales": (size * common + random.normal(0, 1, len(days))).round(2)})
        for size, geo in enumerate(["boston", "denver", "austin", "miami", "reno"], 1)
    ]
    return pd.concat(markets, ignore_index=True)


class Site:
    """A project whose `settings` a test edits. `source` and `campaign` are the first of each."""

    def __init__(self, folder):
        self.path = folder / "impact.yml"
        self.source = {"table": "sales", "time": "date", "series": "geo", "value": "sales"}
        self.campaign = {"id": "tv", "source": "sales", "treated": ["boston"], "start": "2026-03-02", "draws": 400}
        self.settings = {"sources": {"sales": self.source}, "campaigns": [self.campaign]}
        self._written = None

    @property
    def project(self):
        if self._written != repr(self.settings):
            self.path.write_text(yaml.safe_dump(self.settings))
            self._written, self._project = repr(self.settings), load_project(self.path)
        return self._project

    @property
    def is_sqlite(self):
        return results_engine(self.project).dialect.name == "sqlite"

    def add_campaign(self, **keys):
        self.settings["campaigns"].append(self.campaign | keys)

    def load(self, frame, table="sales"):
        write_table(warehouse_engine(self.project), frame, table, "replace")

    def execute(self, sql):
        with writing(warehouse_engine(self.project)) as connection:
            connection.exec_driver_sql(sql)

    def rows(self, sql, **parameters):
        """With times as text, as SQLite has them."""
        with results_engine(self.project).connect() as connection:
            return [
                {name: time_text(value) if isinstance(value, dt.datetime) else value for name, value in row.items()}
                for row in connection.execute(sa.text(sql), parameters).mappings()
            ]

    def column(self, sql):
        return [next(iter(row.values())) for row in self.rows(sql)]

    def kinds(self):
        return self.column("SELECT kind FROM impact_alerts ORDER BY campaign_id, ordinal")

    def published(self):
        """All that a dashboard reads of the estimates, in a form that does not depend on the database."""
        chosen = (tables.estimates, tables.points, tables.history, tables.controls, tables.evidence, tables.checks)
        with open_store(self.project).reading() as connection:
            return {
                table.name: connection.execute(table.select().order_by(*table.primary_key)).mappings().all()
                for table in chosen
            }

    def run(self, as_of="2026-03-15", **options):
        return pipeline.run(self.project, as_of=as_of, **options)

    def snapshot(self, as_of="2026-03-15", **options):
        """What the first campaign would be fitted on."""
        project = self.project
        run_id = pipeline.plan(project, as_of=as_of, campaigns=[self.campaign["id"]], **options)
        pipeline.pull(project, run_id)
        return self.validated(run_id)

    def validated(self, run_id):
        project = self.project
        assert pipeline.validate(project, run_id), pipeline.run_report(project, run_id).outcomes
        with open_store(project).reading() as connection:
            [job] = jobs.waiting(connection, run_id)
            return snapshots.load(connection, job.input_hash)

    def refusal(self, as_of="2026-03-15"):
        [outcome] = self.run(as_of).outcomes
        assert outcome.status == "invalid_data", outcome
        return outcome.message


@pytest.fixture(scope="session")
def postgresql():
    with servers.PostgreSQL() as server:
        yield server


@pytest.fixture(scope="session")
def postgresql_database(postgresql):
    """Emptied after each test, which costs less than a new one."""
    return postgresql.new_database()


@pytest.fixture(scope="session")
def validating_once():
    """Great Expectations takes longer over these few rows than a fit does, and many tests bring it the same ones."""
    validate, known = suites._validate, {}

    def validate_once(suite, frame, detail):
        key = (id(suite), detail, *frame, frame.to_numpy(float).tobytes())
        return known.get(key) or known.setdefault(key, validate(suite, frame, detail))

    return validate_once


@pytest.fixture
def site(tmp_path, request, monkeypatch, validating_once):
    """On SQLite, unless a mark from tests.servers says otherwise."""
    monkeypatch.setattr(suites, "_validate", validating_once)
    site = Site(tmp_path)
    if getattr(request, "param", "sqlite") == "sqlite":
        yield site
        return
    server, url = map(request.getfixturevalue, ("postgresql", "postgresql_database"))
    site.settings["warehouse"] = servers.text(url)
    yield site
    connections._close()
    server.empty(url)


@pytest.fixture
def scaled():
    """Multiplies some markets' sales from one day to another."""

    def scale(frame, factor, first="2026-03-02", last="2026-12-31", geos=("boston",)):
        chosen = frame["geo"].isin(geos) & frame["date"].between(first, last)
        return frame.assign(sales=frame["sales"].mask(chosen, frame["sales"] * factor))

    return scale


class _Webhook(BaseHTTPRequestHandler):
    def do_POST(self):
        message = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if self.server.status == 200:
            self.server.messages.append(message | {"path": self.path})
        self.server.before_answering()
        self.send_response(self.server.status)
        self.end_headers()

    def log_message(self, *arguments):
        pass


@pytest.fixture
def receiver(monkeypatch):
    """Has `url`, the `messages` that it accepted, and the `status` with which it answers, after `before_answering`."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), _Webhook) as server:
        server.url, server.messages, server.status = f"json://127.0.0.1:{server.server_port}/", [], 200
        server.before_answering = lambda: None
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()
