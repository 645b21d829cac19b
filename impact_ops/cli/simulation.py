"""The demo's data: markets that share a trend and a weekly season, with campaigns of known effect added."""

from collections.abc import Sequence
from typing import cast

import numpy as np
import pandas as pd

from impact_ops.config.campaign import Campaign

_DAYS = pd.date_range("2025-01-06", "2025-06-01")
_UNTREATED = (
    *("albany", "atlanta", "boise", "chicago", "dallas", "detroit", "fresno", "houston"),
    *("memphis", "newark", "orlando", "phoenix", "raleigh", "tucson", "tulsa"),
)
_WEEK = np.array([-0.06, -0.08, -0.05, 0.0, 0.08, 0.15, -0.04])  # Monday first, on the log scale
# By campaign: the relative change in sales, and the daily spend in each market.
_TREATMENTS = {"spring_tv": (0.12, 300.0), "price_rise": (-0.08, 0.0), "billboards": (0.0, 150.0)}


def simulate(campaigns: Sequence[Campaign], seed: int = 0) -> tuple[pd.DataFrame, dict[str, float]]:
    """Returns rows of date, market, sales and spend, and each campaign's true cumulative effect."""
    treated = {campaign.id: list(cast(tuple[str, ...], campaign.treated)) for campaign in campaigns}
    markets = pd.Index(sorted({*_UNTREATED}.union(*treated.values())), name="market")
    random = np.random.default_rng(seed)
    shared = np.cumsum(random.normal(0, 0.012, len(_DAYS))) + _WEEK[_DAYS.day_of_week]
    noise = random.normal(0, 0.03, (len(_DAYS), len(markets)))
    sizes = random.uniform(4_000, 12_000, len(markets))
    sales = pd.DataFrame(sizes * np.exp(shared[:, None] + noise), _DAYS.rename("date"), markets)
    spend = sales * 0
    truths = {}
    for campaign in campaigns:
        change, daily_spend = _TREATMENTS[campaign.id]
        cells = slice(str(campaign.start), str(campaign.end)), treated[campaign.id]
        truths[campaign.id] = change * float(sales.loc[cells].to_numpy().sum())
        sales.loc[cells] *= 1 + change
        spend.loc[cells] = daily_spend
    return pd.DataFrame({"sales": sales.stack().round(2), "spend": spend.stack()}).reset_index(), truths
