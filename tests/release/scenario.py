"""The simulated project whose results lie in results/, and the program that wrote them.

    python tests/release/scenario.py

Release 0.1.0 (commit bad5973) was on PYTHONPATH. The dumps are frozen: mend a migration, never them.
"""

import os
import re
import runpy
import sqlite3
import subprocess
import tempfile
import threading
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from impact_ops import pipeline
from impact_ops.config import load_project

DUMPS = Path(__file__).with_name("results")
MORNINGS = ("2026-03-10", "2026-03-12")
SOURCES = {"sales": {"table": "sales", "time": "date", "series": "geo", "value": "sales", "cost": "spend"}}
_COMMON = {"source": "sales", "start": "2026-03-02", "draws": 400}
CAMPAIGNS = [
    _COMMON | {"id": "tv", "treated": ["boston"], "end": "2026-03-08"},
    _COMMON | {"id": "price rise, Zürich", "treated": ["zürich"]},
    _COMMON
    | {"id": "radio", "treated": {"where": {"arm": "test"}}, "end": "2026-03-29"}
    | {"method": "transfer", "transfer": {"group": "area", "horizon": 5}},
    _COMMON | {"id": "typo", "treated": ["nowhere"]},
]


def sales():
    """Returns ten markets' rows. From 2 March on, Boston and the test arm gain 30%, and Zürich loses 30%."""
    random = np.random.default_rng(3)
    days = pd.date_range("2026-01-19", "2026-03-14")
    common = 100 + 8 * np.sin(np.arange(len(days)) * 2 * np.pi / 7) + random.normal(0, 3, len(days))
    lifts = {"boston": 0.3, "zürich": -0.3} | {f"t{n}": 0.3 for n in range(4)} | {f"c{n}": 0 for n in range(4)}
    markets = []
    for number, (geo, lift) in enumerate(lifts.items()):
        effect = lift * (days >= "2026-03-02")
        values = ((1 + number / 10) * common + random.normal(0, 1, len(days))) * (1 + effect)
        labels = {"geo": geo, "arm": "test" if geo[0] == "t" else "other", "area": ("city", "rural")[number % 2]}
        markets.append(pd.DataFrame({"date": days, "sales": values.round(2), "spend": 10.0 * (effect > 0), **labels}))
    return pd.concat(markets, ignore_index=True)


def settings(url):
    """Returns the project's keys, with the destinations `team` and `pager` as two paths under `url`."""
    alerts = [{"url": url + name, "name": name} for name in ("team", "pager")]
    return {"sources": SOURCES, "campaigns": CAMPAIGNS, "alerts": alerts}


class _PagerIsDown(BaseHTTPRequestHandler):
    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.send_response(200 if self.path == "/team" else 500)
        self.end_headers()


def _run(folder, warehouse, url):
    (folder / "impact.yml").write_text(yaml.safe_dump(settings(url) | {"warehouse": warehouse}))
    sales().to_csv(folder / "sales.csv", index=False)
    project = load_project(folder / "impact.yml")
    pipeline.load(project, folder / "sales.csv", "sales")
    for morning in MORNINGS:
        pipeline.run(project, as_of=morning)


def main():
    os.environ["no_proxy"] = "127.0.0.1"
    servers = runpy.run_path(str(DUMPS.parents[1] / "servers.py"))  # outside pytest, `tests` is another package
    with (
        tempfile.TemporaryDirectory() as name,
        servers["PostgreSQL"]() as server,
        HTTPServer(("127.0.0.1", 0), _PagerIsDown) as webhook,
    ):
        threading.Thread(target=webhook.serve_forever, daemon=True).start()
        folder, url = Path(name), f"json://127.0.0.1:{webhook.server_port}/"
        _run(folder, "sqlite:///warehouse.db", url)
        with closing(sqlite3.connect(folder / "warehouse.db")) as database:
            database.execute("DROP TABLE sales")
            (DUMPS / "sqlite.sql").write_text("\n".join(database.iterdump()) + "\n", "utf-8")

        database = server.new_database()
        _run(folder, servers["text"](database), url)
        options = ["--inserts", "--no-owner", "--exclude-table=sales"]
        command = ["pg_dump", *options, servers["text"](database.set(drivername="postgresql"))]
        script = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
        # Comments, psql's own commands and the session's settings are no part of the results.
        script = re.sub(r"(?m)^(--|\\(un)?restrict |SET \w+ = |SELECT pg_catalog\.set_config).*\n+", "", script)
        (DUMPS / "postgresql.sql").write_text(script, "utf-8")
        webhook.shutdown()


if __name__ == "__main__":
    main()
