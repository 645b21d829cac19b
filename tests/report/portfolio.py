"""A project with a campaign of each kind that a report must show."""

import sqlalchemy as sa

from impact_ops.warehouse.store import tables
from impact_ops.warehouse.store.database import open_store
from tests.models.transfer.test_campaigns import TREATED, lifted, long, markets

HOSTILE = "<script>alert(1)</script> \"&'{{ 7*7 }}"
HOSTILE_MARKET = "</script><img src=x onerror=alert(2)>"


def fill(site):
    """Runs on two mornings."""
    values = lifted(markets())
    values.loc["2026-03-02":, "m08"] *= 0.8
    values.loc["2026-03-02":, "m10"] *= 1.3
    values.loc["2026-03-05", "m10"] = None
    site.load(long(values).replace({"geo": {"m23": HOSTILE_MARKET}}))
    site.campaign |= {"treated": ["m10"], "end": "2026-03-15", "cost": 500}
    site.add_campaign(id="price_rise", treated=["m08"], end="2026-03-30")
    site.add_campaign(id=HOSTILE, treated=["m09"], end="2026-03-30", controls=["m12", HOSTILE_MARKET])
    site.add_campaign(id="subscribers", treated=["m11"], metric="stock", controls=[], cost=None)
    site.add_campaign(id="typo", treated=["nowhere"])
    site.add_campaign(id="summer", treated=["m13"], start="2026-07-01", end=None)
    transfer = {"group": "area", "horizon": 14}
    site.add_campaign(id="regions", treated=TREATED, end="2026-03-22", method="transfer", transfer=transfer)
    site.run("2026-03-08", campaigns=["tv"])
    site.run("2026-03-15")
    return site


def copy_campaign(site, campaign_id, names):
    """Stores a campaign's results again under other names, which is far quicker than fitting them."""
    shown = (tables.campaigns, tables.estimates, tables.points, tables.history, tables.controls, tables.evidence)
    with open_store(site.project).writing() as connection:
        for table in shown:
            cells = [sa.bindparam("name") if column.name == "campaign_id" else column for column in table.c]
            copy = table.insert().from_select(table.c, sa.select(*cells).where(table.c.campaign_id == campaign_id))
            connection.execute(copy, [{"name": name} for name in names])
