"""The manual's pages, run as they are written."""

import re
from pathlib import Path

import pytest

from tests.files.forms import read

DOCS = Path(__file__).parents[2] / "docs"


def page(name):
    return (DOCS / name).read_text("utf-8")


def blocks(name):
    return re.findall(r"(?s)```(\w+)\n(.*?)```", page(name))


def test_the_python_pages_examples(workspace):
    names = {}
    for _, block in blocks("python.md"):
        exec(block, names)
    assert names["result"].summary.relative_effect == pytest.approx(0.1, abs=0.02)
    assert names["fit"].effect("total")["forecast"].sum() == 7


def test_the_files_pages_example(tmp_path):
    (tmp_path / "sales.csv").write_text(blocks("files.md")[0][1], "utf-8")
    frame, _ = read(tmp_path / "sales.csv")
    assert frame[["PLZ", "Umsatz"]].to_numpy().tolist() == [["007", 1234.5], ["007", -20]]
