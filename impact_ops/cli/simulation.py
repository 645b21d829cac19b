"""The demo's data: markets that share a trend and a weekly season, with campaigns of known effect added."""

from collections.abc import Sequence
from typing import NamedTuple, cast

import numpy as np
import pandas as pd

from impact_ops.config.campaign import Campaign

LAST_DAY = "2025-06-01"
_DAYS = pd.date_range("2025-01-06", LAST_DAY)
_UNTREATED = (
    *("albany", "atlanta", "boise", "chicago", "dallas", "detroit", "fresno", "houston"),
    *("memphis", "newark", "orlando", "phoenix", "raleigh", "tucson", "tulsa"),
)
_WEEK = np.array([-0.06, -0.08, -0.05, 0.0, 0.08, 0.15, -0.04])  # Monday first, on the log scale
# By campaign: the relative change in sales, and the daily spend in each market.
_TREATMENTS = {"spring_tv": (0.12, 300.0), "price_rise": (-0.08, 0.0), "billboards": (0.0, 150.0)}
_SEARCH_SHARE = 0.03  # of a market's sales, which it usually spends on search
# By campaign: the relative change in the spend on search, and the return on that change.
_SEARCH_TESTS = {"search_heavy_up": (1.0, 1.8), "search_go_dark": (-1.0, 4.0)}


class Truth(NamedTuple):
    effect: float
    roas: float | None


def simulate(campaigns: Sequence[Campaign], seed: int = 0) -> tuple[pd.DataFrame, dict[str, Truth]]:
    """Returns rows of date, market, sales, spend and search_spend, and each campaign's truth."""
    treated = {campaign.id: list(cast(tuple[str, ...], campaign.treated)) for campaign in campaigns}
    markets = pd.Index(sorted({*_UNTREATED}.union(*treated.values())), name="market")
    random = np.random.default_rng(seed)
    shared = np.cumsum(random.normal(0, 0.012, len(_DAYS))) + _WEEK[_DAYS.day_of_week]
    noise = random.normal(0, 0.03, (len(_DAYS), len(markets)))
    sizes = random.uniform(4_000, 12_000, len(markets))
    sales = pd.DataFrame(sizes * np.exp(shared[:, None] + noise), _DAYS.rename("date"), markets)
    spend = sales * 0
    search = _SEARCH_SHARE * sizes * np.exp(shared[:, None] + random.normal(0, 0.05, sales.shape)) + spend
    truths = {}
    for campaign in campaigns:
        cells = slice(str(campaign.start), str(campaign.end)), treated[campaign.id]
        if campaign.id in _SEARCH_TESTS:
            change, roas = _SEARCH_TESTS[campaign.id]
            extra = change * search.loc[cells]
            search.loc[cells] += extra
            effect = roas * extra
        else:
            change, daily_spend = _TREATMENTS[campaign.id]
            spend.loc[cells] = daily_spend
            extra, effect = spend.loc[cells], change * sales.loc[cells]
        sales.loc[cells] += effect
        total, spent = (float(part.to_numpy().sum()) for part in (effect, extra))
        truths[campaign.id] = Truth(total, total / spent if spent else None)
    columns = {"sales": sales, "spend": spend, "search_spend": search}
    return pd.DataFrame({name: wide.stack().round(2) for name, wide in columns.items()}).reset_index(), truths
