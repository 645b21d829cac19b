import datetime as dt

import pandas as pd
import pytest

from impact_ops import InputError
from impact_ops.warehouse.sources.campaigns_table import all_campaigns
from tests.servers import on_both_stores

pytestmark = on_both_stores


def listed(site, *rows):
    site.settings["campaigns_table"] = "plans"
    site.load(pd.DataFrame([{"id": "radio", "treated": "reno", "start": "2026-03-02"} | row for row in rows]), "plans")
    return all_campaigns(site.project)[1:]


@pytest.mark.parametrize("cell", ['reno, "a, b"', '["reno", "a, b"]', '[reno, "a, b"]', 'reno\n"a, b"'])
def test_a_row_is_read_as_people_write_it(site, cell):
    row = {
        "treated": cell,
        "end_date": "2026-03-29 00:00:00",
        "controls": " ",
        "model": '{"preset": "r"}',
        "owner": "x",
    }
    [campaign] = listed(site, row)
    assert (campaign.treated, campaign.controls) == (("reno", "a, b"), "auto")
    assert (campaign.source, campaign.end, campaign.model.preset) == ("sales", dt.date(2026, 3, 29), "r")


def test_a_misspelt_column_is_not_ignored(site):
    with pytest.raises(InputError, match="Did you mean 'controls'"):
        listed(site, {"contols": "miami"})


def test_a_row_reaches_no_sql_environment_or_destination(site, sales, receiver, monkeypatch):
    monkeypatch.setenv("PRIVATE", "boston")
    site.load(sales)
    listed(
        site,
        {"id": "env", "treated": "${PRIVATE}"},
        {"id": "sql", "source": "sales; DROP TABLE sales"},
        {"id": "tv", "start": "never"},
        {"id": "radio", "alerts": receiver.url, "sql": "DROP TABLE sales"},
    )
    outcomes = {outcome.campaign_id: outcome for outcome in site.run().outcomes}
    assert {name for name, outcome in outcomes.items() if outcome.failed} == {"env", "sql", "campaigns_table:tv"}
    assert outcomes["tv"].status == outcomes["radio"].status == "ok"
    assert "no series '${PRIVATE}'" in outcomes["env"].message
    assert site.column("SELECT count(*) FROM sales") == [len(sales)]
    assert not receiver.messages


def test_a_garbled_row_fails_alone(site, sales):
    site.load(sales)
    site.campaign["controls"] = ["denver"]
    garbled = [
        {"treated": r'{"where": {"geo": "\u0000"}}'},
        {"treated": r'{"where": {"geo": "\ud800"}}'},
        {"model": r'{"priors": {"inclusion": {"\ud800": 1}}}'},
        {"model": r'{"\u0000\ud800": 1}'},
        {"model": r'{"priors": {"inclusion": {"\u0000": 7}}}'},
        {"model": "[" * 100_000},
        {"controls": "[NaN, 1e999]"},
        {"id": "line\nbreak"},
        {"id": "x" * 1000},
        {"seed": str(2**64)},
        {"pre_start": "1701-01-01", "pre_end": "1701-01-02", "end": "2199-12-31"},
    ]
    listed(site, *({"id": f"row{number}"} | row for number, row in enumerate(garbled)))
    assert [outcome.status for outcome in site.run().outcomes] == ["ok"] + ["invalid_data"] * len(garbled)


def test_a_table_that_cannot_be_read_stops_only_what_depends_on_it(site, sales):
    site.load(sales)
    site.campaign["controls"] = ["denver"]
    site.add_campaign(id="auto", controls="auto")
    site.settings["campaigns_table"] = "plans"
    assert [one.campaign_id for one in site.run().failed] == ["auto", "campaigns_table"]
    listed(site, {"start": "2027-01-01"})
    assert not site.run().failed
    assert site.column("SELECT campaign_id FROM impact_latest ORDER BY 1") == ["auto", "radio", "tv"]
