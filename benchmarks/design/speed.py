"""Times a whole design, which searches 100,000 sets of 210 simulated markets with two years of days.

python -m benchmarks.design.speed [--peer PYTHON]
"""

import argparse
import resource
import sys
import time

import numpy as np
import pandas as pd

from benchmarks.design.peer import peer_designs
from impact_ops import design_experiment

MARKETS, DAYS, DURATION, SHARE = 210, 730, 28, 0.2


def simulated() -> pd.DataFrame:
    """Returns markets of very different sizes, with a week, a year, eight regions that drift, and their own noise."""
    rng, days = np.random.default_rng(0), np.arange(DAYS)[:, None]
    sizes = rng.lognormal(7, 1, MARKETS)
    seasons = 0.15 * np.sin(2 * np.pi * days / 7) + rng.normal(0.1, 0.03, MARKETS) * np.sin(2 * np.pi * days / 365)
    regions = rng.normal(0, 0.003, (DAYS, 8)).cumsum(axis=0)[:, rng.integers(8, size=MARKETS)]
    logs = seasons + regions + rng.normal(0, 0.002, (DAYS, MARKETS)).cumsum(0) + rng.normal(0, 0.04, (DAYS, MARKETS))
    names = [f"market_{number}" for number in range(MARKETS)]
    return pd.DataFrame(rng.poisson(sizes * np.exp(logs)), pd.date_range("2024-01-01", periods=DAYS), names, float)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", metavar="PYTHON", help="a Python that has meridian-geox")
    peer, frame = parser.parse_args().peer, simulated()
    design_experiment(frame.iloc[:60, :12], 7, 0.5, top=1, sets=0)  # compiles the kernels, once on a machine
    began = time.process_time()
    design_experiment(frame, DURATION, SHARE, progress=lambda doing: print(doing, file=sys.stderr))
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"impact-ops     {time.process_time() - began:6.1f} CPU seconds, {megabytes:5.0f} MB", flush=True)
    if peer:
        [answer] = peer_designs(peer, [frame], DURATION, SHARE)
        print(f"meridian-geox  {answer['seconds']:6.1f} CPU seconds, {answer['megabytes']:5.0f} MB")


if __name__ == "__main__":
    main()
