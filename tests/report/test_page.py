"""The report in a real browser."""

import os
import re

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from impact_ops import estimate_impact
from impact_ops.report.page import render
from impact_ops.report.stored import read_learnings, read_report_data
from impact_ops.warehouse.store.database import open_store
from tests.models.transfer.panels import fitted, simulated
from tests.report.browser import chromium
from tests.report.portfolio import HOSTILE, HOSTILE_MARKET, copy_campaign

pytestmark = pytest.mark.xdist_group("report")

NAMES = {"lift": "Lift", "drop": "Drop", "no_effect": "Little or no effect", "inconclusive": "No clear result"}
ROWS = "#overview tr[data-filters]:not([hidden])"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def opened(browser, tmp_path):
    """Opens HTML as a file. A console message, an error, a dialog or any request but for the file fails the test."""
    troubles, contexts = [], []

    def open_html(html, width=1280, **options):
        path = tmp_path / f"{len(contexts)}.html"
        path.write_text(html, "utf-8")
        contexts.append(browser.new_context(viewport={"width": width, "height": 900}, **options))
        page = contexts[-1].new_page()
        page.set_default_timeout(120_000)
        page.on("console", lambda message: troubles.append(message.text))
        page.on("pageerror", troubles.append)
        page.on("dialog", lambda dialog: (troubles.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url == path.as_uri() or troubles.append(request.url))
        page.goto(path.as_uri())
        return page

    yield open_html
    for context in contexts:
        context.close()
    assert troubles == []


@pytest.fixture(scope="module")
def html(portfolio):
    return report_of(portfolio)


def report_of(site):
    store = open_store(site.project)
    return render(read_report_data(store), learnings=read_learnings(store))


def section(page, name):
    return page.locator("article", has=page.get_by_role("heading", name=name, exact=True))


def assert_shown(text, *values, scale=1):
    """The text's numbers are the values, to the last digit that it gives."""
    written = [number.replace(",", "") for number in re.findall(r"[-+]?\d[\d,]*(?:\.\d+)?", text)]
    assert len(written) == len(values), text
    for number, value in zip(written, values, strict=True):
        assert abs(float(number) - scale * value) <= 0.5001 * 10 ** -len(number.partition(".")[2]), text


def bounded(row, column):
    return [row[column + suffix] for suffix in ("", "_lower", "_upper")]


def hover_at_the_end(figure):
    """The lines of the tip, by what stands before their colon."""
    figure.scroll_into_view_if_needed()
    chart = figure.locator(".plot svg")
    chart.hover(position={"x": chart.bounding_box()["width"] - 18, "y": 80})
    lines = figure.locator("[aria-label=tip] text > tspan")
    lines.first.wait_for()
    return dict(line.strip("\u200b").partition(": ")[::2] for line in lines.all_text_contents())


def assert_all_drawn(page):
    assert page.locator("figure").count() >= 3
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    lines = "all => all.map(one => [...one.querySelectorAll('svg path')].map(p => p.getAttribute('d')).join())"
    for paths in page.locator("figure").evaluate_all(lines):
        assert re.search(r"M[\d.]+,[\d.]+[LZ]", paths) and "NaN" not in paths


def test_the_numbers_are_those_of_the_tables(opened, html, portfolio):
    page, latest = opened(html), portfolio.rows("SELECT * FROM impact_latest WHERE verdict IS NOT NULL")
    assert len(latest) == 5
    for row in latest:
        listed = page.locator(ROWS, has=page.get_by_role("link", name=row["campaign_id"], exact=True))
        effect = "average_effect" if row["metric"] == "stock" else "cumulative_effect"
        for place in (listed, section(page, row["campaign_id"])):
            assert place.locator(".verdict").inner_text() == NAMES[row["verdict"]]
            assert place.locator(".grade").inner_text().lower() == row["grade"]
            for column, scale in (("relative_effect", 100), (effect, 1), ("roas", 1)):
                if row[column] is not None:
                    text = place.locator(f"[data-column={column}]").inner_text()
                    assert_shown(text, *bounded(row, column), scale=scale)

    tv = section(page, "tv")
    [point] = portfolio.rows("SELECT * FROM impact_points WHERE campaign_id = 'tv' AND time = '2026-03-15'")
    tip = hover_at_the_end(tv.locator("figure.observed"))
    assert "15 Mar 2026" in tip
    assert_shown(tip["Observed"], point["observed"])
    assert_shown(tip["Without the campaign"], *bounded(point, "counterfactual"))
    assert_shown(hover_at_the_end(tv.locator("figure.pointwise"))["Effect"], *bounded(point, "effect"))
    tip = hover_at_the_end(tv.locator("figure.cumulative"))
    assert_shown(tip["Total effect"], *bounded(point, "cumulative_effect"))
    assert_shown(tip["Boundary"], point["boundary_lower"], point["boundary_upper"])
    [newest] = [row for row in latest if row["campaign_id"] == "tv"]
    tip = hover_at_the_end(tv.locator("figure.mornings"))
    assert_shown(tip["Change"], *bounded(newest, "relative_effect"), scale=100)

    regions = section(page, "regions")
    last = portfolio.rows("SELECT * FROM impact_forecasts ORDER BY time")[-1]
    assert_shown(hover_at_the_end(regions.locator("figure.forecast"))["Forecast"], *bounded(last, "cumulative_effect"))
    groups = portfolio.rows("SELECT * FROM impact_groups ORDER BY relative_effect DESC")
    for cell, group in zip(regions.locator(".groups td.number").all_inner_texts(), groups, strict=True):
        assert_shown(cell, *bounded(group, "relative_effect"), scale=100)
    weights = {row["control"]: row for row in portfolio.rows("SELECT * FROM impact_controls WHERE campaign_id = 'tv'")}
    name, weight = tv.locator(".controls tbody tr").first.locator("th, .number").all_inner_texts()
    assert_shown(weight, *bounded(weights[name.splitlines()[0].strip()], "coefficient"))


def test_names_stay_text_and_trouble_comes_first(opened, html):
    page = opened(html)
    names = page.locator(f"{ROWS} a").all_inner_texts()
    assert names[:2] == ["typo", "price_rise"] and names[-1] == "summer"
    page.get_by_role("link", name=HOSTILE).click()
    assert page.locator(":target h2").inner_text() == HOSTILE
    assert HOSTILE_MARKET in page.locator(":target .controls").inner_text()
    assert HOSTILE_MARKET in section(page, "regions").locator(".untreated").text_content()
    assert page.locator("img").count() == 0
    assert "nowhere" in section(page, "typo").inner_text()


def test_a_phone_needs_no_sideways_scrolling_and_print_has_every_chart(opened, html):
    page = opened(html, width=360, has_touch=True)
    figure = section(page, "price_rise").locator("figure").first
    figure.scroll_into_view_if_needed()
    for across in (70, 150, 290):
        figure.locator(".plot svg").tap(position={"x": across, "y": 120})
        tip = figure.locator("[aria-label=tip] path[d]").bounding_box()
        assert tip["x"] >= 0 and tip["x"] + tip["width"] <= 360
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.locator(".sheet").evaluate("sheet => sheet.scrollWidth <= sheet.clientWidth")
    assert page.locator(".plot:empty").count() > 0
    assert_all_drawn(page)


def test_unlike_campaigns_show_their_own_figures_on_a_phone(opened, unlike):
    page = opened(report_of(unlike), width=360)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    colours = {
        name: section(page, name).locator(".verdict").evaluate("one => getComputedStyle(one).color")
        for name in ("outage", "dark", "retention", "promo:churn")
    }
    assert colours["outage"] == colours["dark"] == colours["retention"] != colours["promo:churn"]

    outage = section(page, "outage")
    outage.locator("figure.observed").scroll_into_view_if_needed()
    expect(outage.locator("figure.observed svg .left-out rect")).to_have_count(2)
    expect(outage.locator("figure.observed svg .control-left-out rect")).to_have_count(1)
    assert outage.locator(".exclusions td:first-child").all_inner_texts() == ["m05", "all series", "m18 (control)"]

    [contrast] = unlike.rows("SELECT * FROM impact_contrasts WHERE cell = 'high'")
    high = section(page, "doses:high")
    assert_shown(high.locator(".contrasts td.number").inner_text(), *bounded(contrast, "difference"), scale=100)
    assert_shown(high.locator(".marginal td.number").inner_text(), *bounded(contrast, "marginal_roas"))
    assert "does not pay" in high.locator(".marginal").inner_text()

    [pooled] = unlike.rows("SELECT * FROM impact_learnings WHERE channel = 'search'")
    forest = page.locator("#learnings .forest").first
    assert forest.locator("tbody svg").count() == pooled["experiments"] + 1 == 4
    assert_shown(forest.locator(".total td.number").inner_text(), *bounded(pooled, "roas"))

    page.select_option("#overview select[name=labels]", "q1")
    assert sorted(page.locator(f"{ROWS} a").all_inner_texts()) == ["noisy", "outage"]


def test_without_scripts_the_words_and_figures_remain(opened, html):
    page = opened(html, java_script_enabled=False)
    assert page.locator(ROWS).count() == 7
    assert "It ended with a lift" in section(page, "tv").inner_text()


def test_many_campaigns_can_be_searched_sorted_and_opened(opened, own_portfolio):
    count = int(os.environ.get("REPORT_CAMPAIGNS", 110))
    copy_campaign(own_portfolio, "tv", [f"copy {number:04}" for number in range(count - 7)])
    page = opened(report_of(own_portfolio))
    assert page.locator(ROWS).count() == 50
    assert page.locator("[role=status]").inner_text().startswith(f"Showing 50 of {count:,}")
    assert page.evaluate("document.querySelectorAll('.plot svg, .listed').length") == 0

    assert page.locator(ROWS, has_text="price_rise").locator(".bar").count() == 0  # it is off the others' scale
    page.locator("thead button", has_text="Campaign").evaluate("button => [button.click(), button.click()]")
    assert page.locator(f"#overview tbody:last-child {ROWS.split()[1]} a").first.inner_text() == "tv"
    page.locator(f"{ROWS} a").nth(1).click()
    page.wait_for_selector(":target .plot svg")

    page.fill("#overview input", "COPY 0099")
    assert page.locator(f"{ROWS} a").all_inner_texts() == ["copy 0099"]
    assert page.locator(".listed h2").all_inner_texts() == ["copy 0099"]
    page.fill("#overview input", "")
    page.click("[data-filter=drop]")
    assert page.locator(f"{ROWS} a").all_inner_texts() == ["price_rise"]


@pytest.mark.parametrize(
    ("times", "size", "during"),
    [
        (pd.RangeIndex(60), 1e-9, 1),
        (pd.date_range("2026-03-27", periods=60, freq="h", tz="Europe/Berlin"), 1e12, 12),
        (pd.date_range("1965-01-31", periods=60, freq="ME"), 0, 12),
    ],
)
def test_any_frequency_and_scale_is_drawn(opened, times, size, during):
    random = np.random.default_rng(1)
    noise = random.normal(0, 1, (60, 3))
    frame = pd.DataFrame((noise + 30) * size if size else noise, times, ["y", "a", "b"])
    result = estimate_impact(frame, "y", times[-during], draws=400)
    page = opened(result.report())
    tip = hover_at_the_end(page.locator("figure.observed"))
    assert_shown(tip["Observed"], frame["y"].iloc[-1])
    assert float(tip["Observed"].replace(",", "")) == pytest.approx(frame["y"].iloc[-1], rel=0.01, abs=0)
    assert_all_drawn(page)


def test_a_panel_shows_its_groups_and_forecast_in_a_notebooks_frame(opened):
    fit = fitted(simulated(start=15), horizon=10)
    frame = opened(fit.report()._repr_html_()).frames[1]
    frame.wait_for_selector(".plot svg")
    south = fit.by_group("region").loc["south"]
    assert_shown(frame.locator(".groups td.number").first.inner_text(), *south[["estimate", "lower", "upper"]])
    assert_all_drawn(frame)
    assert frame.locator("figure.pointwise svg .forecast path").count() == 1
