import subprocess
import sys

import pandas as pd
import pytest
import sqlalchemy as sa

from impact_ops import InputError, pipeline
from impact_ops.warehouse.connections import warehouse_engine
from impact_ops.warehouse.sources import campaigns_table, extraction, reader
from tests import servers

PULL = """
import re, sys
from impact_ops import config
from impact_ops import pipeline

def peak():
    return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) // 1024

project = config.load_project(sys.argv[1])
run_id, before = pipeline.plan(project, as_of="2026-03-15", run_id="big"), peak()
pipeline.pull(project, run_id)
print(peak() - before)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="It reads the peak of memory from /proc.")
@servers.on_postgresql
def test_a_campaign_reads_its_rows_from_ten_million(site):
    site.execute(
        "CREATE UNLOGGED TABLE sales AS SELECT date '2026-03-15' - day AS date, geo, 1000 * geo + day AS sales "
        "FROM generate_series(0, 999) AS day, generate_series(1, 10000) AS geo"
    )
    site.campaign |= {"treated": [7], "controls": list(range(100, 150))}
    done = subprocess.run([sys.executable, "-c", PULL, site.project.path], capture_output=True, text=True)
    assert int(done.stdout) < 60, done.stderr  # MB; the table's bare numbers would take 120
    values = site.validated("big").values
    assert values.shape == (744, 51)
    assert values["149"].tolist() == list(range(149_743, 148_999, -1))


@pytest.mark.parametrize(
    ("module", "limit", "value", "expected"),
    [
        (reader, "MAX_ROWS", 5 * 74 - 1, "need over 369 rows"),
        (reader, "MAX_SERIES", 4, "has over 4 series"),
        (extraction, "MOST_CONTROLS", 3, "there are 4; the limit is 3"),
        (extraction, "MOST_CELLS", 5 * 74 - 1, "74 periods of 5 series; the limit is 369"),
    ],
)
def test_past_a_limit_no_row_is_fetched(site, sales, monkeypatch, module, limit, value, expected):
    site.load(sales)
    statements = []
    sa.event.listen(warehouse_engine(site.project), "before_cursor_execute", lambda *given: statements.append(given[2]))
    monkeypatch.setattr(module, limit, value)
    assert expected in site.refusal()
    assert not any("geo, sales" in statement for statement in statements)
    monkeypatch.setattr(module, limit, value + 1)
    site.snapshot()
    assert any("geo, sales" in statement for statement in statements)


@pytest.mark.parametrize(("draws", "expected"), [(10**9, "less than or equal to 1000000"), (10**6, "Ask for at most")])
def test_too_many_draws_are_refused(site, sales, draws, expected):
    site.load(sales)
    site.campaign |= {"draws": draws, "end": "2026-12-31"}
    assert expected in site.refusal()


def test_too_many_campaigns_or_days_are_refused(site, monkeypatch):
    site.campaign["start"] = "2000-01-01"
    with pytest.raises(InputError, match="the limit is 3,660"):
        pipeline.plan_history(site.project, "tv")
    monkeypatch.setattr(campaigns_table, "MAX_CAMPAIGNS", 1)
    site.settings["campaigns_table"] = "plans"
    site.load(pd.DataFrame({"id": ["a", "b"], "treated": "reno", "start": "2026-03-02"}), "plans")
    with pytest.raises(InputError, match="has over 1 rows"):
        campaigns_table.all_campaigns(site.project)
