"""A project whose campaigns are as unlike as can be, each with a market or two of its own."""

import numpy as np
import pandas as pd

from impact_ops.pipeline.copy import copy_results
from impact_ops.warehouse.store.database import open_store

START, END, AS_OF = "2026-03-02", "2026-03-22", "2026-03-29"
DAYS = pd.date_range("2025-11-17", AS_OF, name="date")
MARKETS = pd.Index([f"m{number:02}" for number in range(26)], name="geo")
CONTROLS = list(MARKETS[-8:])


def fill(site):
    rng = np.random.default_rng(0)
    shared = rng.normal(0, 0.01, len(DAYS)).cumsum() + 0.15 * (DAYS.day_of_week > 4)

    def metric(size, noise=0.02, together=shared):
        return pd.DataFrame(size * np.exp(together[:, None] + rng.normal(0, noise, (len(DAYS), 26))), DAYS, MARKETS)

    sales, spend, visits, churn = metric(10_000), metric(400), metric(5000), metric(200)
    orders, members = visits * metric(0.02, together=0 * shared), metric(50_000, 0.002, shared / 10)
    sales["m07"] *= np.exp(rng.normal(0, 0.1, len(DAYS)))
    during = slice(START, END)
    for market, change, roas in [("m00", -1, 4), ("m01", 1, 0.15), ("m02", 1, 5), ("m03", 3, 2.5), ("m04", 1, 4)]:
        sales.loc[during, market] += roas * change * spend.loc[during, market]
        spend.loc[during, market] *= 1 + change
    sales.loc["2026-03-23":, "m04"] *= 1.05
    churn.loc[during, "m04"] *= 1.2
    sales.loc[during, "m05"] *= 1.15
    sales.loc["2026-03-09":"2026-03-12", "m05"] = 0
    sales.loc[during, "m07"] *= 1.01
    sales.loc[START:, "m08"] *= 0.8
    sales.loc[START:"2026-03-04", "m09"] *= 1.12
    sales.loc["2026-03-05":"2026-03-12", "m09"] *= 0.96
    sales.loc[during, "m10"] *= 1.03
    sales.loc[during, "m14"] *= 0.9
    sales.loc[during, "m15"] *= 1.12
    sales.loc[during, "m16"] *= 1.2
    sales.loc["2026-03-16":"2026-03-17", CONTROLS[0]] = 0
    orders.loc[during, "m11"] *= 1.1
    churn.loc[during, "m12"] *= 0.85
    members.loc[START:, "m13"] *= 1.02
    columns = {"sales": sales, "spend": spend, "visits": visits, "orders": orders, "churn": churn, "members": members}
    site.load(pd.DataFrame({name: wide.stack() for name, wide in columns.items()}).reset_index())

    table, money = site.source | {"currency": "EUR"}, {"unit": "EUR", "margin": 0.4}
    site.settings["sources"] = {
        "sales": table | money,
        "weeks": table | money | {"frequency": "weekly", "aggregate": "sum"},
        "paid": table | money | {"cost": "spend"},
        "conversion": table | {"value": "orders", "denominator": "visits", "unit": "orders"},
        "churn": table | {"value": "churn", "better": "lower", "unit": "cancellations", "margin": 30},
        "members": table | {"value": "members", "unit": "members"},
    }
    search = {"source": "paid", "channel": "search", "owner": "growth"}
    campaigns = {
        "dark": search | {"treated": ["m00"], "promise": {"smallest_lift": 0.03, "budget": 9000}},
        "wasted": search | {"treated": ["m01"]},
        "doses": search | {"cells": {"low": ["m02"], "high": ["m03"]}},
        "promo": search | {"treated": ["m04"], "also": ["churn"], "cooldown": 7, "channel": "social"},
        "outage": {"treated": ["m05"], "labels": ["q1", "brand"], "exclude": "2026-02-14", "controls": CONTROLS},
        "noisy": {"treated": ["m07"], "labels": ["q1"], "owner": "brand"},
        "one_sided": {"treated": ["m08"], "direction": "lift", "end": "2026-04-12"},
        "faded": {"treated": ["m09"], "end": "2026-04-12"},
        "small": {"treated": ["m10"], "min_effect": 0.08},
        "checkout": {"treated": ["m11"], "source": "conversion", "cost": 2000},
        "retention": {"treated": ["m12"], "source": "churn", "cost": 5000},
        "club": {"treated": ["m13"], "source": "members", "metric": "stock", "end": None},
        "trim": {"treated": ["m14"], "cost": -15_000, "method": "synthetic"},
        "radio": {"treated": ["m15"], "cost": 4000, "channel": "search"},
        "posters": {"treated": ["m15"], "cost": 3000, "start": "2026-03-09", "method": "transfer"},
        "weekly": {"treated": ["m16"], "source": "weeks"},
    }
    usual = {"source": "sales", "start": START, "end": END, "controls": CONTROLS[1:], "draws": 400}
    site.settings["campaigns"] = [{"id": name} | usual | keys for name, keys in campaigns.items()]
    assert not site.run(AS_OF).failed
    return site


def publish_to_duckdb(site):
    site.settings["results"] = {"publish_to": "duckdb:///copy.duckdb", "publish_schema": "Marketing results"}
    assert copy_results(open_store(site.project), "copy")
