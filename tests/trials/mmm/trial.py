"""The real PyMC-Marketing takes the export. `make calibration` runs this."""

import json
import math
import os
import subprocess
from pathlib import Path

import pandas as pd
import pytest

from tests.cli.conftest import cli, workspace  # noqa: F401
from tests.cli.test_export import run_experiments


def test_pymc_marketing_builds_its_model_with_the_export(cli, workspace):  # noqa: F811
    run_experiments(cli, workspace)
    Path("lifts.csv").write_text(cli("export", "--to", "pymc-marketing").out)
    call = [
        Path(os.environ["PYMC_MARKETING"], "bin", "python"),
        Path(__file__).with_name("build_model.py"),
        "lifts.csv",
    ]
    built = subprocess.run(call, capture_output=True, text=True, env=os.environ | {"PYTHONPATH": ""})
    assert built.returncode == 0, built.stderr
    answer = json.loads(built.stdout.splitlines()[-1])
    assert answer["observed"] == pytest.approx(pd.read_csv("lifts.csv")["delta_y"].tolist())
    assert math.isfinite(answer["log_density"])
