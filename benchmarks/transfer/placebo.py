"""`method: transfer` where no campaign ran: random splits of the geo experiment's regions, and other real panels.

python -m benchmarks.transfer.placebo [--splits 200] [--cases 100]
"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from benchmarks.reference_data import reference_folder
from impact_ops.config.campaign import Campaign
from impact_ops.models.inference.result import Estimate
from impact_ops.pipeline.estimating import estimate
from impact_ops.warehouse.store.snapshots import Snapshot

LIFT = 0.1


class Case(NamedTuple):
    name: str
    values: pd.DataFrame  # periods by series
    treated: list[str]
    start: pd.Timestamp


def geo_splits(folder: Path, count: int, start: str = "2015-02-02") -> Iterator[Case]:
    """Half the regions, at random, in the six weeks before the real campaign."""
    rows = pd.read_csv(folder / "data" / "geo_experiment_sales.csv", parse_dates=["date"], dtype={"geo": str})
    values = rows.pivot(index="date", columns="geo", values="sales").fillna(0).loc[:"2015-02-15"]
    for seed in range(count):
        treated = np.random.default_rng(seed).choice(values.columns, values.shape[1] // 2, replace=False)
        yield Case(f"geo splits from {start}", values, list(treated), pd.Timestamp(start))


def windows(folder: Path, count: int) -> Iterator[Case]:
    for name, rows in pd.read_csv(folder / "placebo" / "cases.csv").groupby("panel", sort=False):
        panel = pd.read_csv(folder / "placebo" / f"{name}.csv.gz", index_col="date", parse_dates=True).astype(float)
        for row in rows.iloc[:count].itertuples():
            treated = row.response.split("|")
            values = panel.loc[row.first : row.last, treated + row.controls.split("|")]
            yield Case(str(name), values, treated, pd.Timestamp(row.start))


def fit(case: Case, end: pd.Timestamp | None = None, **keys: Any) -> Estimate:
    """As the pipeline's fit step does, on the last day. Signals use no later data, so the result has every look."""
    values, times = case.values[case.treated + list(case.values.columns.drop(case.treated))], case.values.index
    named = {"id": "placebo", "source": "", "treated": case.treated, "start": case.start.date(), "method": "transfer"}
    moments = times[times < case.start][-1], case.start, end or times[-1]
    return estimate(Snapshot(values, values[case.treated] * np.nan, *moments, {}), Campaign.parse(named | keys))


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
    parser.add_argument("--cases", type=int, default=100, help="of each other panel")
    options, folder = parser.parse_args(), reference_folder()
    scores = pd.DataFrame(map(score, [*geo_splits(folder, options.splits), *windows(folder, options.cases)]))
    print((100 * scores.groupby("panel", sort=False).mean()).round(1).to_string())


if __name__ == "__main__":
    main()
