"""False claims, the final verdict included, on simulated campaigns that do nothing, by the number of looks.

python -m benchmarks.nulls [--runs 300]
"""

import argparse

import numpy as np
import pandas as pd

from impact_ops import estimate_impact

TRAINING = 180
CAMPAIGNS = {"7 looks": (7, True), "28 looks": (28, True), "180 looks": (180, True), "no end, 180 looks": (180, False)}


def markets(rng: np.random.Generator, periods: int, count: int = 6) -> pd.DataFrame:
    """A shared weekly pattern and drift; and for each market noise, an AR(1) term and a drift of its own."""
    t = np.arange(periods)
    shared = 0.1 * np.sin(2 * np.pi * t / 7) + rng.normal(0, 0.01, periods).cumsum()
    fading = np.tril(0.6 ** np.abs(t[:, None] - t)) @ rng.normal(0, 0.01, (periods, count))
    own = rng.normal(0, 0.02, (periods, count)) + fading + rng.normal(0, 0.002, (periods, count)).cumsum(axis=0)
    return pd.DataFrame(100 * np.exp(shared[:, None] + own), index=pd.date_range("2025-01-01", periods=periods))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=300)
    runs = parser.parse_args().runs
    for name, (looks, has_end) in CAMPAIGNS.items():
        alerts = naive = 0
        for run in range(runs):
            frame = markets(np.random.default_rng([looks, run]), TRAINING + looks)
            end = frame.index[-1] if has_end else None
            result = estimate_impact(frame, 0, frame.index[TRAINING], end, draws=1000, seed=run)
            points = result.points
            alerts += points["signal"].any() or result.summary.verdict in ("lift", "drop")
            naive += ((points["cumulative_effect_lower"] > 0) | (points["cumulative_effect_upper"] < 0)).any()
        print(f"{name:18} false claims {alerts / runs:.1%}; by the interval alone {naive / runs:.1%}", flush=True)


if __name__ == "__main__":
    main()
