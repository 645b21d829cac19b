"""The manual's example runs, and gives the figures that the manual prints."""

import re
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[3] / "docs" / "transfer.md").read_text(encoding="utf-8")


def test_each_estimand_is_as_the_manual_says():
    names = {}
    for block in re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL):
        exec(block, names)
    examples = re.findall(r"\| `(fit\.effect\(.*\))` \| ([\d,.]+) \(", PAGE)
    assert len(examples) == 9
    for call, printed in examples:
        row = eval(call, names).loc["2026-03-29"]
        slack = (row["upper"] - row["lower"]) / 8  # another processor rounds differently, and so draws differently
        assert row["estimate"] == pytest.approx(float(printed.replace(",", "")), abs=slack), call
