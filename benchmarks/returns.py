"""How often the 95% intervals of the return on spend, and of the contrast of two cells, hold the truth.

python -m benchmarks.returns [--runs 300] [--method bsts]

Each test is simulated: 24 markets that share a drift and a week, half a year of history and 28 days of campaign. Each
unit of extra spend brings 4 of sales.
"""

import argparse
from dataclasses import replace

import numpy as np
import pandas as pd

from impact_ops.config.campaign import Campaign
from impact_ops.models.inference.contrasts import Cell, contrasts
from impact_ops.models.inference.result import Estimate
from impact_ops.pipeline.estimating import estimate, study_of
from impact_ops.warehouse.store.snapshots import Snapshot

BEFORE, DURING, MARKETS, RETURN = 182, 28, 24, 4.0
KINDS = {"new_channel": None, "heavy_up": 2.0, "cut": 0.4, "go_dark": 0.0}  # the factor on the usual spend
DAYS = pd.date_range("2025-03-03", periods=BEFORE + DURING)


def markets(rng: np.random.Generator) -> pd.DataFrame:
    shared = rng.normal(0, 0.01, len(DAYS)).cumsum() + 0.15 * (DAYS.day_of_week > 4)
    logs = rng.normal(8, 0.5, MARKETS) + shared[:, None] + rng.normal(0, 0.03, (len(DAYS), MARKETS))
    return pd.DataFrame(np.exp(logs), DAYS).add_prefix("m")


def fitted(sales: pd.DataFrame, spend: pd.DataFrame, method: str) -> Estimate:
    """The first three columns are treated."""
    snapshot = Snapshot(sales, spend.iloc[:, :3], DAYS[BEFORE - 1], DAYS[BEFORE], DAYS[-1], {})
    campaign = {"id": "test", "source": "sales", "treated": list(sales)[:3], "start": DAYS[BEFORE].date()}
    settings = Campaign.parse(campaign | {"method": method})
    return estimate(study_of(replace(snapshot, control_costs=spend.iloc[:, 3:]), settings), settings)


def holds_return(rng: np.random.Generator, kind: str, method: str) -> bool:
    sales = markets(rng)
    usual = 0.05 * sales * rng.lognormal(0, 0.05, sales.shape)
    extra = 0 * usual
    extra.iloc[BEFORE:, :3] = usual.iloc[BEFORE:, :3] * (1 if KINDS[kind] is None else KINDS[kind] - 1)
    summary = fitted(sales + RETURN * extra, extra + usual * (KINDS[kind] is not None), method).summary
    return summary.test_kind == kind and summary.roas_lower <= RETURN <= summary.roas_upper


def holds_contrast(rng: np.random.Generator, method: str, controls: int) -> bool:
    sales, cells = markets(rng), {}
    for name, first, lift in (("low", 0, 0.05), ("high", 3, 0.2)):
        own = sales.iloc[:, [*range(first, first + 3), *range(6, 6 + controls)]].copy()
        own.iloc[BEFORE:, :3] *= 1 + lift
        result = fitted(own, own * np.nan, method)
        errors = result.history["observed"] - result.history["fitted"]
        cells[name] = Cell(result.totals, errors, result.summary.counterfactual)
    [row] = [row for row in contrasts(cells, 0.05, 0) if row["cell"] == "high"]
    return row["difference_lower"] <= 0.15 <= row["difference_upper"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=300)
    parser.add_argument("--method", default="bsts")
    arguments, rng = parser.parse_args(), np.random.default_rng(0)
    for kind in KINDS:
        held = [holds_return(rng, kind, arguments.method) for _ in range(arguments.runs)]
        print(f"{kind:28} {100 * np.mean(held):.1f}%", flush=True)
    for controls in (18, 3):
        held = [holds_contrast(rng, arguments.method, controls) for _ in range(arguments.runs)]
        print(f"{f'two cells, {controls} controls':28} {100 * np.mean(held):.1f}%", flush=True)


if __name__ == "__main__":
    main()
