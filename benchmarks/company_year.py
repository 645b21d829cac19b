"""A company's year, morning by morning: overlapping campaigns, late entries, outages, closures and restatements.

python -m benchmarks.company_year [--seeds 1] [--every 1] [--method bsts]

Thirty markets and twelve campaigns, of which six do nothing. Each campaign with an effect should be announced once, and
those without one in no more than a share alpha of cases.
"""

import argparse
import json
import sqlite3
import tempfile
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from impact_ops import pipeline
from impact_ops.config import load_project

HISTORY, YEAR, LENGTH, MARKETS = 200, 365, 42, 30
EFFECTS = (0.15, 0.0, -0.12, 0.0, 0.0, 0.2, 0.0, 0.12, 0.0, -0.15, 0.0, 0.25)
DAYS = pd.date_range("2025-01-01", periods=HISTORY + YEAR)


@dataclass(frozen=True)
class Planned:
    id: str
    markets: list[int]
    start: int  # an index into DAYS, as is `entered`
    entered: int
    effect: float


@dataclass(frozen=True)
class Fault:
    first: int
    last: int
    markets: list[int]
    factor: float
    mended: int  # the day on which the feed is restated


def campaigns(rng: np.random.Generator) -> list[Planned]:
    """Returns campaigns that start every 28 days and last 42. The last two reuse markets, and every third is late."""
    order, found = rng.permutation(MARKETS).reshape(-1, 3).tolist(), []
    for number, effect in enumerate(EFFECTS):
        start = HISTORY + 28 * number
        found.append(
            Planned(f"c{number:02}", order[number % 10], start, start + (9 if number % 3 == 2 else -5), effect)
        )
    return found


def faults(rng: np.random.Generator, planned: list[Planned]) -> list[Fault]:
    """Returns an outage or a change of unit within each campaign, some mended later, and three closed days."""
    found = [
        Fault(day, day, list(range(MARKETS)), 0.0, len(DAYS)) for day in (HISTORY + 40, HISTORY + 158, HISTORY + 159)
    ]
    for number, campaign in enumerate(planned):
        first = campaign.start + int(rng.integers(3, 30))
        markets = (campaign.markets, campaign.markets[:1], rng.choice(MARKETS, 12, replace=False).tolist())[number % 3]
        mended = first + int(rng.integers(8, 25)) if number % 2 else len(DAYS)
        found.append(Fault(first, first + int(rng.integers(2, 6)), markets, (0.0, 0.0, 0.0, 100.0)[number % 4], mended))
    return found


def true_sales(rng: np.random.Generator, planned: list[Planned]) -> np.ndarray:
    shared = rng.normal(0, 0.01, len(DAYS)).cumsum() + 0.15 * (DAYS.day_of_week > 4)
    own = rng.normal(0, 0.04, (len(DAYS), MARKETS)) + rng.normal(0, 0.001, (len(DAYS), MARKETS)).cumsum(axis=0)
    sales = np.exp(rng.normal(8, 0.5, MARKETS) + shared[:, None] + own)
    for campaign in planned:
        sales[campaign.start : campaign.start + LENGTH, campaign.markets] *= 1 + campaign.effect
    return sales


def as_known_on(day: int, sales: np.ndarray, broken: list[Fault]) -> pd.DataFrame:
    """Returns the table of that morning. Returns that are booked a week late take 1% off the older days."""
    known = sales[: day + 1].copy()
    known[: day - 7] *= 0.99
    for fault in broken:
        known[fault.first : fault.last + 1, fault.markets] *= fault.factor if day < fault.mended else 1.0
    return pd.DataFrame(known).add_prefix("m").assign(date=DAYS[: day + 1].strftime("%Y-%m-%d"))


def run_year(seed: int, every: int = 1, method: str = "bsts", count: int = len(EFFECTS)) -> pd.DataFrame:
    """Returns each of the first `count` campaigns' true and estimated effect, and its alerts of each kind."""
    rng = np.random.default_rng(seed)
    planned = campaigns(rng)[:count]
    sales, broken = true_sales(rng, planned), faults(rng, planned)
    with tempfile.TemporaryDirectory() as folder, closing(sqlite3.connect(Path(folder, "warehouse.db"))) as database:
        path = Path(folder, "impact.yml")
        for day in range(HISTORY, min(planned[-1].start + LENGTH + 14, len(DAYS)), every):
            as_known_on(day, sales, broken).to_sql("sales", database, if_exists="replace", index=False)
            entries = [_entry(campaign, method) for campaign in planned if campaign.entered <= day]
            source = {"table": "sales", "time": "date"}
            path.write_text(json.dumps({"sources": {"sales": source}, "campaigns": entries}))
            pipeline.run(load_project(path), as_of=DAYS[day].date())
        alerts = pd.read_sql("SELECT campaign_id, kind FROM impact_alerts", database)
        latest = pd.read_sql("SELECT campaign_id, relative_effect, verdict FROM impact_latest", database, "campaign_id")
    kinds = ["lift", "drop", "retraction", "final", "correction", "data", "error"]
    told = pd.crosstab(alerts["campaign_id"], alerts["kind"]).reindex(latest.index, columns=kinds, fill_value=0)
    return latest.assign(truth=pd.Series({campaign.id: campaign.effect for campaign in planned})).join(told)


def _entry(campaign: Planned, method: str) -> dict[str, object]:
    dates = {"start": f"{DAYS[campaign.start]:%Y-%m-%d}", "end": f"{DAYS[campaign.start + LENGTH - 1]:%Y-%m-%d}"}
    treated = [f"m{market}" for market in campaign.markets]
    return {"id": campaign.id, "source": "sales", "treated": treated, "method": method, **dates}


def tally(table: pd.DataFrame) -> dict[str, int]:
    nothing, effect = table[table["truth"] == 0], table[table["truth"] != 0]
    right = np.where(effect["truth"] > 0, effect["lift"], effect["drop"])
    claimed = (nothing["lift"] + nothing["drop"] > 0) | nothing["verdict"].isin(["lift", "drop"])
    return {
        "without an effect": len(nothing),
        "falsely claimed": int(claimed.sum()),
        "with an effect": len(effect),
        "announced once": int(((right == 1) & (effect["lift"] + effect["drop"] == 1)).sum()),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--every", type=int, default=1, help="days between runs")
    parser.add_argument("--method", default="bsts")
    arguments = parser.parse_args()
    years = pd.concat({seed: run_year(seed, arguments.every, arguments.method) for seed in range(arguments.seeds)})
    print(years.round(3).to_string(), tally(years), sep="\n")


if __name__ == "__main__":
    main()
