"""The manual's pages, run as they are written."""

import re
import shlex
from pathlib import Path

import pytest

from tests.files.forms import read

DOCS = Path(__file__).parents[2] / "docs"


def page(name):
    return (DOCS / name).read_text("utf-8")


def blocks(name):
    return re.findall(r"(?s)```(\w+)\n(.*?)```", page(name))


def words(text):
    """Without figures, which move a little from one machine to another."""
    return set(re.findall(r"[a-z_]{3,}", text))


def test_the_tutorial(cli):
    answers = []
    for language, block in blocks("tutorial.md"):
        if language == "python":
            exec(block, {})
        elif language == "yaml":
            Path("impact.yml").write_text(block)
        elif language == "sh":
            answers = [cli(*shlex.split(line)[1:]) for line in block.splitlines()]
            assert [answer.code for answer in answers] == [0] * len(answers), answers
        else:
            printed = "".join(answer.out + answer.err for answer in answers)
            assert words(block) - {"good", "fair", "poor"} <= words(printed), printed
    [row] = cli("status", "--format", "json").json
    assert (row["verdict"], row["finished"]) == ("drop", True)
    assert -0.4 < row["relative_effect"] < -0.15
    assert "seat_belts" in Path("report.html").read_text("utf-8")
    assert Path("law.html").exists()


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
