"""`method: transfer` where no campaign ran: random splits of the US states' births.

python -m benchmarks.transfer.placebo [--splits 200]
"""

import argparse
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from benchmarks import panels
from impact_ops.config.campaign import Campaign
from impact_ops.models.inference.result import Estimate
from impact_ops.pipeline.estimating import estimate, study_of
from impact_ops.warehouse.store.snapshots import Snapshot

LIFT = 0.1


class Case(NamedTuple):
    name: str
    values: pd.DataFrame  # periods by series
    treated: list[str]
    start: pd.Timestamp


def splits(count: int) -> Iterator[Case]:
    """Yields random windows of four weeks before the start and two after, each with a random half of the states."""
    births = panels.births().astype(float)
    for seed in range(count):
        rng = np.random.default_rng(seed)
        values = births.iloc[rng.integers(len(births) - 42) :].iloc[:42]
        treated = rng.choice(values.columns, values.shape[1] // 2, replace=False)
        yield Case("half of the states", values, list(treated), values.index[28])


def fit(case: Case, end: pd.Timestamp | None = None, **keys: Any) -> Estimate:
    """Returns the pipeline's estimate on the last day. Signals use no later data, so it holds every look."""
    values, times = case.values[case.treated + list(case.values.columns.drop(case.treated))], case.values.index
    named = {"id": "placebo", "source": "", "treated": case.treated, "start": case.start.date(), "method": "transfer"}
    moments = times[times < case.start][-1], case.start, end or times[-1]
    campaign = Campaign.parse(named | keys)
    return estimate(study_of(Snapshot(values, values[case.treated] * np.nan, *moments, {}), campaign), campaign)


def score(case: Case) -> dict[str, float | str]:
    result = fit(case)
    summary, points = result.summary, result.points
    lifted = points["cumulative_effect"] + LIFT * points["observed"].cumsum()
    return {
        "panel": case.name,
        "false alerts": summary.first_signal != 0,
        "or false final verdict": summary.first_signal != 0 or summary.verdict in ("lift", "drop"),
        "coverage": summary.cumulative_effect_lower <= 0 <= summary.cumulative_effect_upper,
        "width": (summary.cumulative_effect_upper - summary.cumulative_effect_lower) / summary.observed,
        # The treated series' later values move neither the counterfactual nor the boundary.
        f"alerts on a lift of {LIFT:.0%}": (lifted > points["boundary_upper"]).any(),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--splits", type=int, default=200)
    options = parser.parse_args()
    scores = pd.DataFrame(map(score, splits(options.splits)))
    print((100 * scores.groupby("panel", sort=False).mean()).round(1).to_string())


if __name__ == "__main__":
    main()
