"""The fast reader must give what the general one does, or leave the file to it."""

import sys

import numpy as np
import pandas as pd
import pytest

from impact_ops import InputError, pipeline
from impact_ops.files import Hints, plain_csv
from tests.servers import on_both_stores


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setattr(plain_csv, "_HEAD_BYTES", 1000)
    monkeypatch.setattr(plain_csv, "_BLOCK_BYTES", 2000)
    random = np.random.default_rng(0)
    columns = {
        "date": pd.date_range("2026-01-01", periods=200),
        "at": pd.date_range("2026-01-01", periods=200, freq="7h"),
        "geo": random.choice(["NA", "São Paulo", 'a "b", c', "x"], 200),
        "orders": pd.array([None, *random.integers(-5, 500, 199)], "Int64"),
        "sales": random.normal(1000, 300, 200).round(2),
    }
    pd.DataFrame(columns).to_csv(tmp_path / "sales.csv", index=False)
    return tmp_path / "sales.csv"


def loaded(site, file, table):
    try:
        pipeline.load(site.project, file, table)
    except InputError as error:
        return str(error)
    return site.rows(f"SELECT * FROM {table}")


def loaded_by_both(site, file, monkeypatch):
    fast = loaded(site, file, "fast")
    monkeypatch.setattr(sys.modules["impact_ops.pipeline.load"], "open_plain", lambda *_: None)
    return fast, loaded(site, file, "general")


@on_both_stores
def test_a_plain_file_is_read_in_blocks_to_the_same_rows(site, file, monkeypatch):
    assert len(list(plain_csv.open_plain(file, Hints()).frames())) > 3
    fast, general = loaded_by_both(site, file, monkeypatch)
    assert len(fast) == 200
    assert fast == general


@pytest.mark.parametrize(
    "last",
    [
        "2026-09-01,2026-09-01 00:00:00,x,1.5,2",
        "2026-09-01,2026-09-01 00:00:00,x,007,2",
        "2026-09-01,2026-09-01 00:00:00, x ,1,NA",
        '2026-09-01,2026-09-01 00:00:00,x,1,"1,234.50"',
        '2026-09-01,2026-09-01 00:00:00,"x"y,1,2',
        "2026-02-30,2026-09-01 00:00:00,x,1,2",
        "2026-09-01,2026-09-01 00:00:00,x,12345678901234567891,2",
        "2026-09-01,2026-09-01 00:00:00,x,1",
        "Total,,,500,200000.5",
    ],
)
def test_a_surprise_in_the_last_line_changes_nothing(site, file, monkeypatch, last):
    file.write_text(f"{file.read_text('utf-8')}{last}\n", "utf-8")
    fast, general = loaded_by_both(site, file, monkeypatch)
    assert fast == general


def test_a_load_that_fails_midway_leaves_the_table_as_it_was(site, file):
    def failing(written, total):
        if written > 100:
            raise KeyboardInterrupt

    before = loaded(site, file, "sales")
    with pytest.raises(KeyboardInterrupt):
        pipeline.load(site.project, file, "sales", if_exists="replace", progress=failing)
    assert site.rows("SELECT * FROM sales") == before
