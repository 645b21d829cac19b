"""Times the whole public call beside bsts-causalimpact, the fastest peer, on one core and in one run.

python -m benchmarks.speed [--skip-dynamic | --default-only]

The peer's dynamic regression takes minutes. The two sides take turns, and each keeps its best CPU time.
"""

import argparse
import os
import resource
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})  # before the libraries count the cores

import arviz
import numpy as np
import pandas as pd
from causal_impact import CausalImpact

from benchmarks.panels import births, stations
from impact_ops import estimate_impact
from impact_ops.models.warmup import compile_kernels

TRAINING, CAMPAIGN, DRAWS, PEER_WARM_UP = 500, 60, 10_000, 500
ROWS: dict[str, tuple[dict[str, Any] | None, dict[str, Any], int]] = {
    "level + static regression": ({"preset": "r"}, {}, DRAWS),
    "with a weekly season": ({"preset": "r", "seasons": [7]}, {"nseasons": 7}, DRAWS),
    "dynamic regression": ({"preset": "r", "regression": "dynamic"}, {"dynamic_regression": True}, DRAWS),
}


def chicago(rows: int) -> pd.DataFrame:
    """Returns daily entries at eleven stations, from 2012 on, or from earlier if that leaves too few rows."""
    entries = stations().iloc[:, :11]
    first = min(entries.index.get_loc("2012-01-01"), len(entries) - rows)
    return entries.iloc[first : first + rows]


def ours(frame: pd.DataFrame, model: dict[str, Any] | None, draws: int, campaign: int = CAMPAIGN) -> np.ndarray:
    result = estimate_impact(frame, frame.columns[0], frame.index[-campaign], frame.index[-1], model=model, draws=draws)
    return result.draws["sigma_level"]


def peer(frame: pd.DataFrame, settings: dict[str, Any], draws: int, campaign: int = CAMPAIGN) -> np.ndarray:
    days = frame.index.strftime("%Y-%m-%d")
    arguments = {"niter": draws + PEER_WARM_UP, "nwarmup": PEER_WARM_UP, "seed": 1, **settings}
    fit = CausalImpact(frame, [days[0], days[-campaign - 1]], [days[-campaign], days[-1]], model_args=arguments)
    return np.asarray(fit._samples.sigma_level)[None]


def race(*runners: Callable[[], np.ndarray], seconds: float = 15) -> list[tuple[float, float]]:
    """Each runner's best time, and the effective draws of the level's sd."""
    best, draws, deadline = [np.inf] * len(runners), [], time.perf_counter() + seconds
    while not draws or time.perf_counter() < deadline:
        draws = []
        for place, runner in enumerate(runners):
            began = time.process_time()
            draws.append(runner())
            best[place] = min(best[place], time.process_time() - began)
    return [(taken, float(arviz.ess(sample))) for taken, sample in zip(best, draws, strict=True)]


def many_controls() -> pd.DataFrame:
    """Five years of a response and 500 controls that share seasons and three drifting factors."""
    rng, days = np.random.default_rng(0), pd.date_range("2020-01-01", periods=5 * 365 + CAMPAIGN)
    t = np.arange(len(days))
    shared = np.column_stack(
        [np.sin(2 * np.pi * t / 365.25), days.day_of_week > 4, rng.normal(0, 0.05, (len(t), 3)).cumsum(0)]
    )
    logs = 5 + 0.1 * shared @ rng.normal(1, 0.5, (5, 501)) + rng.normal(0, 0.05, (len(t), 501))
    return pd.DataFrame(np.exp(logs), index=days).add_prefix("market")


def race_the_default() -> None:
    """Prints the default fit's time beside the peer's weekly model: 365 + 28 days, 30 controls and 2,000 draws."""
    states, times = births().astype(float), []
    for number in range(6):
        frame = states.iloc[400 * number : 400 * number + 393, 3 * number : 3 * number + 31]
        pair = race(partial(ours, frame, None, 2000, 28), partial(peer, frame, {"nseasons": 7}, 2000, 28), seconds=8)
        times.append(pair)
    (taken, effective), (peer_taken, peer_effective) = np.mean(times, axis=0)
    print(
        f"default fit with all its evidence: {taken:.3f} s, the peer's weekly model {peer_taken:.2f} s, "
        f"{peer_taken / taken:.1f} × as fast; {effective:.0f} effective draws against {peer_effective:.0f}\n",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--skip-dynamic", action="store_true")
    parser.add_argument("--default-only", action="store_true")
    arguments = parser.parse_args()
    skipped = {"dynamic regression"} if arguments.skip_dynamic else set()
    compile_kernels()
    race_the_default()
    if arguments.default_only:
        return
    frame, wide, long = chicago(TRAINING + CAMPAIGN), many_controls(), chicago(10 * (TRAINING + CAMPAIGN))

    seasonal = {"seasons": [7, {"period": 365.25, "harmonics": 4}], "holidays": ["US"]}
    for preset in ("r", "auto"):
        model = {"preset": preset, **seasonal}
        large, first_row = race(lambda: ours(wide, model, DRAWS), lambda: peer(frame, {}, DRAWS))  # noqa: B023
        ratio = large[0] / first_row[0]
        print(f"5 years, 500 controls, preset {preset}: {large[0]:.1f} s, {ratio:.1f} × the peer's first row")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"most memory so far: {peak:.0f} MB")
    model = {"preset": "r", "seasons": [7]}
    small, large = race(lambda: ours(frame, model, DRAWS), lambda: ours(long, model, DRAWS, 10 * CAMPAIGN))
    print(f"ten times the rows: {large[0] / small[0]:.1f} × the time\n")

    print(f"{'model':40} {'seconds':>8} {'peer':>7} {'faster':>7} {'effective':>10} {'peer':>6} {'per second':>11}")
    for name, (model, settings, draws) in ROWS.items():
        if name not in skipped:
            (taken, effective), (peer_taken, peer_effective) = race(
                lambda: ours(frame, model, draws),  # noqa: B023
                lambda: peer(frame, settings, draws),  # noqa: B023
            )
            faster = peer_taken / taken
            print(
                f"{name:40} {taken:8.3f} {peer_taken:7.2f} {faster:6.1f}× {effective:10.0f} {peer_effective:6.0f} "
                f"{faster * effective / peer_effective:10.0f}×",
                flush=True,
            )


if __name__ == "__main__":
    main()
