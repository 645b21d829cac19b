"""Dates as text in the warehouse, names in another case, and appends that a database would round."""

import pandas as pd
import pytest

from impact_ops import InputError, pipeline
from impact_ops.pipeline.check import check
from impact_ops.warehouse import loading
from impact_ops.warehouse.connections import reading_sources
from impact_ops.warehouse.sources.extraction import SourcePull
from impact_ops.warehouse.sources.window import Request
from impact_ops.warehouse.times import utc_now
from tests.servers import on_both_stores


def pulled(site):
    """The first campaign's rows as of 15 March."""
    project = site.project
    source = project.sources["sales"]
    request = Request.of(project.campaigns[0], source, pd.Timestamp("2026-03-15").date(), utc_now())
    with reading_sources(project) as connection:
        extract = SourcePull(connection, "sales", source, [request], {}).extract(request)
    rows = extract.rows.sort_values(["series", "period"])
    return list(zip(extract.times[rows["period"]], rows["series"], rows["value"], strict=True))


def load(site, content, if_exists="refuse"):
    (site.path.parent / "data.csv").write_text(content)
    pipeline.load(site.project, site.path.parent / "data.csv", "data", if_exists=if_exists, tell=print)


@on_both_stores
def test_each_spelling_of_dates_gives_the_same_rows(site, sales):
    site.load(sales)
    expected, days = pulled(site), sales["date"].dt
    assert len(expected) == 5 * 74
    spellings = ["%d/%m/%Y", "%-m/%-d/%y", "%d.%m.%Y", "%Y/%m/%d", "%d %b %Y", "%Y-%m-%-d", "%Y-%m-%d %H:%M:%S UTC"]
    one_stray = days.strftime("%Y-%m-%d").replace("2026-03-14", "3/14/2026")
    for dates in (*map(days.strftime, spellings), days.strftime("%Y%m%d").astype(int), one_stray):
        site.load(sales.assign(date=dates))
        assert pulled(site) == expected, dates[0]


def test_an_open_order_is_asked_for(site, sales):
    sales = sales[sales["date"].dt.day <= 12]
    site.load(sales)
    expected = pulled(site)
    site.load(sales.assign(date=sales["date"].dt.strftime("%d/%m/%Y")))
    with pytest.raises(InputError, match=r"'01/02/2026', which could be 2026-02-01 \(dmy\) or .* date_order"):
        pulled(site)
    site.source["date_order"] = "dmy"
    assert pulled(site) == expected


def test_a_row_whose_date_is_unreadable_is_not_passed_over(site, sales):
    site.load(sales.assign(date=sales["date"].dt.strftime("%Y-%m-%d").replace("2026-03-10", "yesterday")))
    assert "'yesterday', which is no date" in check(site.project)[-1].message


def test_headers_in_another_case_or_with_spaces_need_no_other_settings(site, sales):
    site.load(sales)
    expected = pulled(site)
    site.load(sales.rename(columns={"date": "DATE", "sales": "Net Sales"}))
    site.source["value"] = "net_sales"
    assert pulled(site) == expected
    site.load(sales.pivot(index="date", columns="geo", values="sales").rename(columns=str.title).reset_index())
    del site.source["series"], site.source["value"]
    assert pulled(site) == expected


@on_both_stores
def test_an_append_follows_the_tables_names_and_types(site):
    load(site, "day,zip,net_sales\n2026-03-02,007,1.5\n")
    load(site, "Net Sales;ZIP;Day\n2;1.10;13.03.2026\n", "append")
    assert [tuple(map(str, row.values())) for row in site.rows("SELECT * FROM data")] == [
        ("2026-03-02", "007", "1.5"),
        ("2026-03-13", "1.10", "2.0"),
    ]


@on_both_stores
@pytest.mark.parametrize("row", ["2026-03-03,007,2", "2026-03-03 14:00,7,2"])
def test_an_append_that_would_be_trimmed_is_refused(site, row):
    load(site, "day,zip,n\n2026-03-02,10,1\n")
    with pytest.raises(InputError, match="cannot hold all the file's"):
        load(site, f"day,zip,n\n{row}\n", "append")
    assert len(site.rows("SELECT * FROM data")) == 1


@on_both_stores
def test_an_appended_fraction_is_never_rounded(site):
    load(site, "a,n\nx,1\n")
    try:
        load(site, "a,n\ny,2.5\n", "append")
    except InputError:
        assert "warehouse" in site.settings
        assert site.column("SELECT n FROM data") == [1]
    else:
        assert site.column("SELECT n FROM data") == [1, 2.5]


@on_both_stores
@pytest.mark.parametrize(("header", "if_exists"), [("a,n", "append"), ("a,n", "replace"), ("b,m", "replace")])
def test_a_load_that_is_interrupted_changes_nothing(site, monkeypatch, header, if_exists):
    def interrupt(written, rows):
        if written == 2:
            raise KeyboardInterrupt

    load(site, "a,n\nx,1\n")
    monkeypatch.setattr(loading, "_ROWS_PER_INSERT", 1)
    (site.path.parent / "more.csv").write_text(f"{header}\ny,2\nz,3\nw,4\n")
    with pytest.raises(KeyboardInterrupt):
        pipeline.load(site.project, site.path.parent / "more.csv", "data", if_exists=if_exists, progress=interrupt)
    assert site.rows("SELECT * FROM data") == [{"a": "x", "n": 1}]


@on_both_stores
def test_a_replaced_table_keeps_the_views_on_it(site):
    load(site, "a,n\nx,1\n")
    site.execute("CREATE VIEW doubled AS SELECT 2 * n FROM data")
    load(site, "a,n\ny,4\n", "replace")
    assert site.column("SELECT * FROM doubled") == [8]
