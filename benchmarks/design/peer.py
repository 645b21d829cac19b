"""Runs meridian-geox's design, with its defaults, in an environment of its own.

`peer_designs` starts this same file with that environment's Python, which has none of this project's packages.
"""

import datetime as dt
import json
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd


def peer_designs(python: str, histories: Sequence[pd.DataFrame], duration: int, share: float) -> list[dict[str, Any]]:
    """Returns for each history its `designs`, best first, with the CPU `seconds` and the peak `megabytes`."""
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{number}.csv") for number in range(len(histories))]
        for history, file in zip(histories, files, strict=True):
            # The peer takes no gaps.
            history.asfreq("D").interpolate(limit_direction="both").to_csv(file, index_label="date")
        call = [python, "-I", __file__, str(duration), str(share), *map(str, files)]
        printed = subprocess.run(call, stdout=subprocess.PIPE, text=True, check=True).stdout
    return [json.loads(line) for line in printed.splitlines() if line.startswith("{")]


def main() -> None:
    import meridian_geox as geox

    duration, share, *files = sys.argv[1:]
    for file in files:
        rows = pd.read_csv(file, parse_dates=["date"]).melt("date", var_name="location", value_name="conversions")
        config = geox.DesignConfig(experiment_duration=dt.timedelta(days=int(duration)), alpha=0.05)
        began, designs = time.process_time(), []
        try:
            found = geox.run_design(rows, config, geox.Constraints(max_conversions_percent=float(share)))
            ranked = found.design_metrics["design_id"]
            designs = [sorted(found.designs[name].designs["cell_1"].treatment_geos) for name in ranked]
        except ValueError as refusal:
            print(f"meridian-geox: {refusal}", file=sys.stderr)
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        print(json.dumps({"designs": designs, "seconds": time.process_time() - began, "megabytes": megabytes}))


if __name__ == "__main__":
    main()
