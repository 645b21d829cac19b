"""Files as other tools export them give the clean file's result, or a message that names the cause."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.cli.workspace import START, campaign, wide_sales
from tests.models.retail import retail_sales


@pytest.fixture
def analyze(cli):
    def call(content, response, *options, start=START):
        Path("export.csv").write_text(content if isinstance(content, str) else content.to_csv())
        flags = ("--response", response, "--start", start, "--draws", 200, "--format", "json")
        return cli("analyze", "export.csv", *flags, *options)

    return call


def search_console(names=("Clicks", "Impressions", "CTR", "Position")):
    """Impressions and clicks gain 30% at the start. The newest day comes first."""
    random, days = np.random.default_rng(0), wide_sales().index
    impressions = (random.normal(20_000, 600, len(days)) * np.where(days >= START, 1.3, 1)).round()
    clicks = (impressions * random.normal(0.04, 0.001, len(days))).round()
    rates = [f"{rate:.2%}" for rate in clicks / impressions]
    columns = clicks, impressions, rates, random.normal(9, 0.3, len(days)).round(2)
    return pd.DataFrame(dict(zip(names, columns, strict=True)), days)[::-1]


def test_search_consoles_other_metrics_are_no_controls(analyze):
    answer = analyze(search_console(), "clicks")
    assert answer.json == analyze(search_console()[["Clicks"]], "clicks").json
    assert answer.json["relative_effect"] == pytest.approx(0.3, abs=0.04)
    assert "Left out 'Impressions', 'CTR', 'Position': metrics of the same thing" in answer.err
    assert analyze(search_console(), "clicks", "--control", "impressions").json["relative_effect"] < 0.1


def test_in_another_language_their_ratio_gives_them_away(analyze):
    answer = analyze(search_console(("Kliknięcia", "Wyświetlenia", "Współczynnik", "Pozycja")), "kliknięcia")
    assert answer.json["relative_effect"] == pytest.approx(0.3, abs=0.04)
    assert "Left out 'Wyświetlenia', 'Współczynnik'" in answer.err


def test_a_lone_control_that_jumps_with_the_response_is_asked_about(analyze):
    answer = analyze(search_console("wxyz")[["w", "x"]], "w")
    assert answer.code == 2
    assert "'x' jumped at the start, as the response did" in answer.err


def test_one_market_that_jumps_is_left_out_but_not_all_that_do(analyze):
    sales = wide_sales().drop(columns="b")
    sales.loc[START:, "c"] += 30
    assert analyze(sales, "a").json == analyze(sales.drop(columns="c"), "a").json
    sales.loc[START:, ["d", "e", "f"]] += 30
    answer = analyze(sales, "a")
    assert answer.json == analyze(sales, "a", "--control", "c,d,e,f").json
    assert "they hide its effect" in answer.err


def analytics_table(name, values, counter="Nth day", dates=("20250106", "20250316")):
    rows = "".join(f"{number:04},{value}\n" for number, value in enumerate(values))
    return f"# \n# All Users\n# Start date: {dates[0]}\n# End date: {dates[1]}\n{counter},{name}\n{rows}\n"


TITLE = "# ----------------\n# Reports snapshot\n# Account: Shop, Inc.\n# ----------------\n"
CHANNELS = "# Start date: 20250106\n# End date: 20250316\nChannel,Sessions,Users\nDirect,9,8\nEmail,5,4\n\n"


def test_google_analytics_days_are_counted_from_its_start_date(analyze):
    users = wide_sales()[["a", "b"]].round().astype(int).set_axis(["Users", "New users"], axis=1)
    export = TITLE + CHANNELS + "".join(analytics_table(*column) for column in users.items()) + CHANNELS
    answer = analyze(export, "users")
    assert answer.json == analyze(users[["Users"]], "users").json
    assert "line 91 ('New users')" in answer.err
    assert analyze(export, "new users", "--header-row", 91).json == analyze(users[["New users"]], "new users").json


def test_universal_analytics_has_its_days_below_the_pages_and_a_total(analyze):
    users = wide_sales()["a"].round().astype(int).rename("Users")
    days = "".join(f"{day:%m/%d/%y},{count}\n" for day, count in users.items())
    export = f"# ---\n# 20250106-20250316\n# ---\n\nPage,Users\n/,7\n\nDay Index,Users\n{days},{users.sum()}\n"
    assert analyze(export, "users").json == analyze(users, "users").json


def test_a_week_that_the_report_cuts_short_is_no_drop(analyze):
    weeks = [*np.random.default_rng(0).integers(680, 720, 20), 200]
    answer = analyze(TITLE + analytics_table("Users", weeks, "Nth week", ("20241103", "20250324")), "users")
    assert (answer.json["as_of"], "only a part of that week" in answer.err) == ("2025-03-16", True)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (analytics_table("Users", range(9), "Nth week"), "or from the Sunday before it"),
        (analytics_table("Users", range(99)), "line 80: 'Nth day' is 0070, which lies after the end date"),
    ],
    ids=["weeks", "too long"],
)
def test_numbers_that_cannot_be_dated_are_refused(analyze, table, words):
    assert words in analyze(TITLE + table, "users").err


def test_google_trends_less_than_one_is_a_half(analyze):
    interest = (wide_sales()[["a", "c"]] / 4).round().rename_axis("Day")
    interest["rare: (Worldwide)"] = [0.5, 1, 2, 0.5, 1] * 14
    answer = analyze("Category: All categories\n\n" + interest.to_csv(float_format="%g").replace("0.5", "<1"), "a")
    assert answer.json == analyze(interest, "a").json
    assert "took '<1' on lines 4, 7" in answer.err


@pytest.mark.parametrize("day", ["", "-01-01", "-07-01", "-12-31"])
def test_a_year_names_a_row_of_yearly_data(analyze, day):
    sales = wide_sales()[-31:].set_axis(pd.RangeIndex(1970, 2001, name="year"))
    expected = analyze(sales, "a", "--end", 1995, start=1989).json
    summary = analyze(sales.rename(lambda year: f"{year}{day}"), "a", "--end", 1995, start=1989).json
    assert (summary["periods"], summary["finished"]) == (7, True)
    assert summary["observed"] == pytest.approx(expected["observed"])


@pytest.mark.parametrize("year", [2205, 2052])
def test_an_end_decades_after_the_data_is_a_typing_error(cli, workspace, analyze, year):
    assert "Correct its year" in analyze(wide_sales(), "a", "--end", f"{year}-03-16").err
    workspace.write(campaign("tv", end=f"{year}-03-16"))
    answer = cli("run", "--direct", "--as-of", "2025-03-16")
    assert answer.code == 1
    assert "Correct its year" in " ".join((answer.out + answer.err).split())


def test_a_retail_calendar_gives_the_same_in_a_file_and_in_a_source(cli, workspace, analyze):
    sales, _ = retail_sales((4, 4, 5))
    start, end = f"{sales.index[34]:%F}", f"{sales.index[38] - pd.Timedelta(days=1):%F}"
    sales.loc[start:end, "a"] *= 1.1
    summary = analyze(sales, "a", "--end", end, start=start).json
    assert (summary["periods"], summary["relative_effect"]) == (4, pytest.approx(0.1, abs=0.02))
    workspace.write(campaign("tv", start=start, end=end, draws=200), sources={"sales": {"table": "r", "time": "date"}})
    cli("load", "export.csv", "--table", "r")
    [row] = cli("run", "--direct", "--as-of", "2024-12-31", "--format", "json").json
    assert row["cumulative_effect"] == pytest.approx(summary["cumulative_effect"], rel=0.05)


def test_retail_weeks_by_number_are_not_taken_for_rows_with_gaps(analyze):
    weeks = pd.Index([*range(202301, 202354), *range(202401, 202418)], name="week")
    assert "For a retail calendar, give the first day" in analyze(wide_sales().set_axis(weeks), "a", start=202404).err
