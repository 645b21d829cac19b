"""The dashboard on a real Superset. `make superset` runs this; its name keeps it out of `make test`."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

from impact_ops.report.superset import positions
from tests import servers
from tests.report.browser import chromium
from tests.report.portfolio import HOSTILE, fill
from tests.report.superset import server
from tests.report.unlike import publish_to_duckdb

PICTURES = Path(__file__).parents[3] / "build" / "superset"
MAY_BE_EMPTY = {"Left out", "Its alerts, with their advice"}  # The last trial fills them.
PATIENCE = 180_000  # milliseconds


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    """Logged in to a Superset of its own."""
    programs, home = Path(os.environ["SUPERSET"]) / "bin", tmp_path_factory.mktemp("superset")
    password = server.install(programs, home)
    with server.serving(programs, home) as address, chromium() as browser:
        page = browser.new_page(base_url=address, viewport={"width": 1400, "height": 2500})
        page.set_default_timeout(PATIENCE)
        expect.set_options(timeout=PATIENCE)
        server.log_in(page, password)
        yield page


def open_dashboard(page, title):
    [found] = [
        one for one in page.request.get("/api/v1/dashboard/").json()["result"] if one["dashboard_title"] == title
    ]
    page.goto(found["url"])


def pick(page, campaign_id):
    page.get_by_role("combobox", name="Campaign").fill(campaign_id)
    page.get_by_role("option", name=campaign_id, exact=True).last.click()
    page.get_by_role("button", name="Apply").click()


def look_at(page, tab, name):
    """Waits for the tab's charts, takes a picture, and returns the text of each by title."""
    page.get_by_role("tab", name=tab["title"]).click()
    holders = page.locator(".dashboard-component-chart-holder:visible")
    titles = [chart["title"] for row in tab["rows"] for chart in row["charts"]]
    expect(holders).to_contain_text(titles)
    expect(holders.locator(".slice_container, [role=alert], .ant-empty").first).to_be_visible()
    expect(page.locator(".loading:visible")).to_have_count(0)
    page.wait_for_timeout(3000)  # the charts' animation
    page.screenshot(path=PICTURES / f"{name} {tab['title']}.png".lower().replace(" ", "-"))
    assert holders.locator("[role=alert]").all_inner_texts() == []
    drawn = {}
    for title, holder in zip(titles, holders.all(), strict=True):
        drawn[title] = holder.inner_text() if holder.locator("canvas, table, .header-line").count() else None
    return drawn


def test_the_demo_in_sqlite(page, cli, workspace):
    latest = cli("demo", "--direct", "--format", "json").json
    assert cli("dashboard", "-c", "demo/impact.yml", "--title", "Demo").code == 0
    for _ in range(2):  # a second import makes no second dashboard
        answer = server.import_bundle(page, workspace.folder / "dashboard.zip")
        assert answer.ok, answer.text()
    open_dashboard(page, "Demo")
    drawn = {}
    for tab in positions.dashboard()["tabs"]:
        if tab["title"] not in ("Cells and guardrails", "Groups and forecast"):
            drawn |= look_at(page, tab, "demo")
    assert [title for title, text in drawn.items() if text is None] == []
    for row in latest:
        assert f"{row['relative_effect']:+.1%}" in drawn["All campaigns"]
    assert "billboards" in drawn["The result"] and "spring_tv" not in drawn["The result"]


def test_every_kind_of_campaign_in_a_schema_of_postgresql(page, cli, workspace, site, postgresql):
    site.settings |= {"warehouse": servers.text(postgresql.new_database()), "results": {"schema": "impact"}}
    fill(site)
    assert cli("dashboard", "-c", site.path, "--title", "Portfolio").code == 0
    assert "password" in server.import_bundle(page, workspace.folder / "dashboard.zip").text()
    answer = server.import_bundle(page, workspace.folder / "dashboard.zip", servers.PASSWORD)
    assert answer.ok, answer.text()
    open_dashboard(page, "Portfolio")
    drawn = {}
    for tab in positions.dashboard()["tabs"]:
        if tab["title"] == "Groups and forecast":
            pick(page, "regions")
        if tab["title"] not in ("Cells and guardrails", "Learnings"):
            drawn |= look_at(page, tab, "postgresql")
    assert {title for title, text in drawn.items() if text is None} <= MAY_BE_EMPTY
    assert HOSTILE in drawn["All campaigns"]
    assert drawn["All campaigns"].index("typo") < drawn["All campaigns"].index("price_rise")
    [change] = site.column("SELECT relative_effect FROM impact.impact_groups WHERE group_name = 'coast'")
    assert f"{change:+.1%}" in drawn["Effect by group (needs method: transfer)"]


def test_spend_cells_and_learnings_on_a_copy_in_duckdb(page, cli, workspace, own_unlike):
    publish_to_duckdb(own_unlike)
    assert cli("dashboard", "-c", own_unlike.path, "--title", "Copy").code == 0
    answer = server.import_bundle(page, workspace.folder / "dashboard.zip")
    assert answer.ok, answer.text()
    open_dashboard(page, "Copy")
    tabs, drawn = {tab["title"]: tab for tab in positions.dashboard()["tabs"]}, {}
    for title, campaign_id in (("One campaign", "outage"), ("Cells and guardrails", "doses:high")):
        look_at(page, tabs[title], "duckdb")
        pick(page, campaign_id)
        drawn |= look_at(page, tabs[title], "duckdb")
    for title in ("Portfolio", "Learnings", "Alerts", "Pipeline health"):
        drawn |= look_at(page, tabs[title], "duckdb")
    assert [title for title, text in drawn.items() if text is None] == []
    assert "go-dark" in drawn["All campaigns"] and "zeros" in drawn["Left out"]
    [marginal] = own_unlike.column("SELECT marginal_roas FROM impact_contrasts WHERE cell = 'high'")
    assert f"{marginal:.3g}" in drawn["This cell against the others (needs cells)"]
