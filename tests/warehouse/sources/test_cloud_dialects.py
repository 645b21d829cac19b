"""The queries of real pulls, compiled for Snowflake, BigQuery and Redshift. None of the three is ever contacted."""

import importlib

import pandas as pd
import pytest
import sqlalchemy as sa
import sqlglot

from impact_ops.config.source import Source
from impact_ops.warehouse.connections import reading_sources, warehouse_engine
from impact_ops.warehouse.sources.reader import SourceReader
from tests import servers

DIALECTS = {
    "snowflake": ("snowflake.sqlalchemy.snowdialect", "SnowflakeDialect"),
    "bigquery": ("sqlalchemy_bigquery", "BigQueryDialect"),
    "redshift": ("sqlalchemy_redshift.dialect", "RedshiftDialect_psycopg2"),
}
MOST_PARAMETERS = 10_000  # BigQuery's limit; those of Snowflake's lists and of Redshift are higher
MOST_BYTES = 1_000_000  # Snowflake's and BigQuery's; Redshift takes 16 MB
SPAN = (pd.Timestamp("2026-01-01"), pd.Timestamp("2026-03-16"))

pytestmark = [servers.on_postgresql, pytest.mark.xdist_group("dialects")]


@pytest.fixture(scope="module")
def dialects():
    try:
        kinds = {name: getattr(importlib.import_module(module), kind) for name, (module, kind) in DIALECTS.items()}
    except ModuleNotFoundError as error:
        servers.absent(f"{error.name} is absent: install the extras snowflake, bigquery and redshift.")
    return {name: kind(paramstyle="pyformat") for name, kind in kinds.items()}


@pytest.fixture
def recorded(site):
    """The statements that reach the warehouse, which the results do not share."""
    site.settings["results"] = {"database": "sqlite:///results.db"}
    statements = []

    def record(connection, statement, *_):
        if isinstance(statement, sa.Select) and "pg_" not in str(statement.get_final_froms()[0]):
            statements.append(statement)

    sa.event.listen(warehouse_engine(site.project), "before_execute", record)
    return statements


def compiled(statement, dialect):
    return statement.compile(dialect=dialect, compile_kwargs={"render_postcompile": True})


def with_values(statement, dialect):
    """As the drivers send it. Values have no types here, so each is written by its own."""

    def typed(element, **_):
        if isinstance(element, sa.BindParameter) and isinstance(element.type, sa.types.NullType):
            return sa.literal(element.value)

    statement = sa.sql.visitors.replacement_traverse(statement, {}, typed)
    return str(statement.compile(dialect=dialect, compile_kwargs={"literal_binds": True}))


def test_every_query_is_a_plain_select_in_each_dialect(site, sales, recorded, dialects):
    site.load(sales.assign(arm=sales["geo"].map(len), cost=1.0))
    site.load(sales.pivot(index="date", columns="geo", values="sales").reset_index(), "wide")
    site.load(pd.DataFrame({"id": ["radio"], "source": "sales", "treated": "reno", "start": "2027-01-01"}), "plans")
    site.settings["campaigns_table"] = "plans"
    site.campaign["controls"] = {"where": {"arm": 5}}
    site.snapshot()
    site.campaign["controls"] = "auto"
    for source in (site.source | {"table": None, "sql": "SELECT * FROM sales"}, {"table": "wide", "time": "date"}):
        site.settings["sources"]["sales"] = source
        site.snapshot()
    assert len(recorded) > 15
    for name, dialect in dialects.items():
        for statement in recorded:
            tree = sqlglot.parse_one(with_values(statement, dialect), read=name)
            functions = {type(one).__name__ for one in tree.find_all(sqlglot.exp.Func)}
            assert isinstance(tree, sqlglot.exp.Select)
            assert functions <= {"Min", "Count", "Cast", "And", "Or", "Date", "TsOrDsToDate"}, tree.sql(name)


@pytest.mark.parametrize(("kind", "bound"), [("date", "DATE"), ("timestamp", "DATETIME"), ("timestamptz", "TIMESTAMP")])
def test_bigquery_gets_bounds_of_the_columns_own_type(site, recorded, dialects, kind, bound):
    site.execute(f"CREATE TABLE sales AS SELECT '2026-01-01'::{kind} AS date, 'reno' AS geo, 1 AS sales")
    with reading_sources(site.project) as connection:
        SourceReader(connection, "sales", Source.parse(site.source)).series(SPAN)
    assert str(compiled(recorded[-1], dialects["bigquery"])).count(f":{bound})s") == 2


def test_many_long_names_stay_within_the_limits_of_a_statement(site, recorded, dialects):
    site.execute(
        "CREATE TABLE sales AS SELECT date '2026-01-01' AS date, lpad(n::text, 200, 'x') AS geo, n AS sales "
        "FROM generate_series(0, 10100) AS n"
    )
    with reading_sources(site.project) as connection:
        reader = SourceReader(connection, "sales", Source.parse(site.source))
        assert len(reader.read(reader.series(SPAN)[1:], SPAN)) == 10_100
    largest = next(statement for statement in recorded if len(statement.selected_columns) == 4)
    for dialect in dialects.values():
        assert 1000 < len(compiled(largest, dialect).params) <= MOST_PARAMETERS
        assert len(with_values(largest, dialect).encode()) <= MOST_BYTES
