"""A geo experiment with real noise and a known effect: daily US births by state, with a lift added in half of them."""

from functools import cache

import pandas as pd

from benchmarks.panels import births

START, END = "1985-02-18", "1985-03-17"
LIFT, RETURN_ON_SPEND = 0.1, 3
SOURCE = {"table": "births", "time": "date", "series": "state", "value": "births", "cost": "cost"}


@cache
def rows():
    """Returns six weeks before the start and four after, in long layout. Every second state is treated."""
    wide = births().loc["1985-01-07":END]
    long = wide.melt(var_name="state", value_name="births", ignore_index=False).rename_axis("date").reset_index()
    treated = long["state"].isin(wide.columns[1::2])
    added = LIFT * long["births"] * (treated & (long["date"] >= pd.Timestamp(START)))
    long["arm"] = treated.map({True: "test", False: "control"})
    return long.assign(births=long["births"] + added, cost=added / RETURN_ON_SPEND)


def true_effect():
    return RETURN_ON_SPEND * rows()["cost"].sum()


def campaign(**keys):
    treated = {"where": {"arm": "test"}}
    return {"id": "geo_test", "source": "births", "treated": treated, "start": START, "end": END} | keys


def project(*campaigns):
    return {"sources": {"births": SOURCE}, "campaigns": list(campaigns or [campaign()])}
