from decimal import Decimal

import pandas as pd
import pytest

from impact_ops import InputError, pipeline


def load(site, content, name="data.csv", table="data", **options):
    (site.path.parent / name).write_bytes(content)
    return pipeline.load(site.project, site.path.parent / name, table, **options)


def test_a_csv_keeps_its_ids_and_gets_its_types(site):
    assert load(site, b"date,zip,land,sales\n2026-03-02,007,NA,1.5\n2026-03-03,10,DE,NA\n") == 2
    assert site.rows("SELECT * FROM data") == [
        {"date": "2026-03-02", "zip": "007", "land": "NA", "sales": 1.5},
        {"date": "2026-03-03", "zip": "10", "land": "DE", "sales": None},
    ]


def test_parquet_keeps_its_index_and_decimals(site):
    frame = pd.DataFrame({"sales": [Decimal("1.25")]}, pd.DatetimeIndex(["2026-03-02"], name="date"))
    load(site, frame.to_parquet(), "data.parquet")
    assert site.rows("SELECT * FROM data") == [{"date": "2026-03-02", "sales": 1.25}]


def test_a_table_is_changed_only_on_request(site):
    load(site, b"a,b\n1,2\n")
    load(site, b"b,a\n4,3\n", if_exists="append")
    assert site.column("SELECT a FROM data") == [1, 3]
    load(site, b"a,c\n5,6\n", if_exists="replace")
    assert site.rows("SELECT * FROM data") == [{"a": 5, "c": 6}]


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (b"a,b\n3,4\n", {"if_exists": "refuse"}, "exists. Add --append"),
        (b"a,c\n3,4\n", {"if_exists": "append"}, "has the columns a, b"),
        (b"a,b\n3,4\n", {"table": "Impact_Estimates"}, "result table"),
        (b"", {}, "no rows"),
        (b"a,b\n", {}, "no rows"),
        (b"a,b\n3,4,5\n", {}, "line 2"),
        (b"a,A\n3,4\n", {}, "more than one column"),
        (b"a\n3\n", {}, "one column"),
        (b"a;b\n3;1,234\n", {}, "--decimal"),
        (b"a,b\n3,4\n", {"name": "data.parquet"}, "cannot be read"),
    ],
)
def test_a_refused_load_loses_nothing(site, content, options, expected):
    load(site, b"a,b\n1,2\n")
    with pytest.raises(InputError, match=expected):
        load(site, content, **{"if_exists": "replace"} | options)
    assert site.rows("SELECT * FROM data") == [{"a": 1, "b": 2}]
