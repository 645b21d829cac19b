"""Times `impact-ops load` of a CSV file into SQLite, beside an earlier release. Exits with 1 if a target is missed."""

import argparse
import os
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

_DAYS = 1000
# Linux counts a parent's memory in its child's peak, so another process makes the file.
_WRITE = """
import sys, numpy as np, pandas as pd
days, markets = pd.date_range("2023-01-01", periods=int(sys.argv[1])), map("market_{}".format, range(int(sys.argv[2])))
index, random = pd.MultiIndex.from_product([days, list(markets)], names=["date", "market"]), np.random.default_rng(0)
numbers = random.lognormal([8, 5], 0.5, (len(index), 2)).round(2)
pd.DataFrame(numbers, index, ["sales", "spend"]).to_csv("sales.csv")
"""
_CONTENT = "SELECT count(*), count(DISTINCT market), min(date), max(date), round(sum(sales + spend)) FROM sales"


def measure(folder: Path, checkout: Path) -> tuple[float, tuple[object, ...]]:
    """Prints the cost of one load, and returns its CPU seconds and a summary of the table."""
    (folder / "impact.yml").write_text("warehouse: sqlite:///warehouse.db\n")
    command = [sys.executable, "-Pc", "from impact_ops.cli import main; main()", "load", "sales.csv", "--table=sales"]
    environment, began = os.environ | {"PYTHONPATH": str(checkout.absolute())}, time.perf_counter()
    log = folder / "log"
    with log.open("w") as out, subprocess.Popen(command, cwd=folder, env=environment, stdout=out, stderr=out) as child:
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"The load by {checkout} failed: {log.read_text()[-1000:]}")
    cpu, peak = usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6
    print(f"{checkout}: {time.perf_counter() - began:.1f} s, {cpu:.1f} s of CPU, peak {peak:.0f} MB", flush=True)
    with closing(sqlite3.connect(folder / "warehouse.db")) as connection:
        content = connection.execute(_CONTENT).fetchone()
    for file in folder.glob("warehouse.db*"):
        file.unlink()
    return cpu, content


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.load", description=__doc__)
    parser.add_argument("--markets", type=int, default=2000, metavar="N", help=f"each has {_DAYS} rows")
    parser.add_argument("--baseline", type=Path, metavar="DIR", help="a checkout of release 0.1.0")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="impact-ops-load-") as folder:
        subprocess.run([sys.executable, "-c", _WRITE, str(_DAYS), str(given.markets)], cwd=folder, check=True)
        cpu, content = measure(Path(folder), Path(__file__).parents[1])
        if given.baseline:
            old_cpu, old_content = measure(Path(folder), given.baseline)
            print(f"{old_cpu / cpu:.1f} times as fast (at least 5); the tables agree: {content == old_content}")
            sys.exit(old_cpu < 5 * cpu or content != old_content)


if __name__ == "__main__":
    main()
