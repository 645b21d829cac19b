"""The table in docs/constants.md agrees with the code."""

import ast
import re
from importlib import import_module
from pathlib import Path

import numpy as np

MANUAL = Path(__file__).parents[2] / "docs" / "constants.md"
MODELS = Path(__file__).parents[2] / "impact_ops" / "models"


def test_each_listed_constant_has_the_listed_value():
    rows = [line for line in MANUAL.read_text(encoding="utf-8").splitlines() if line.startswith("| `")]
    assert rows
    for row in rows:
        names, file, values = re.match(r"\| `(.+?)` \| `(.+?)\.py` \| `(.+?)` \|", row).groups()
        module = import_module("impact_ops.models." + file.replace("/", "."))
        actual = [getattr(module, name) for name in names.split(", ")]
        assert np.ravel(actual).tolist() == np.ravel(ast.literal_eval(values)).tolist(), row


def test_each_file_that_is_named_exists():
    named = re.findall(r"`(\w+/[\w/]+\.py)`", MANUAL.read_text(encoding="utf-8"))
    assert named and [name for name in named if not (MODELS / name).exists()] == []
