"""A project's tables as a namespace and a name, in OpenLineage's naming. Nothing is queried."""

import re
from contextlib import suppress

import sqlalchemy as sa
import sqlglot
from sqlglot import exp

from impact_ops.config import Project
from impact_ops.warehouse import connections
from impact_ops.warehouse.connections import Connect
from impact_ops.warehouse.sources.relations import split_name
from impact_ops.warehouse.store.copies.layout import public_tables, public_views

_SCHEMES = {"postgresql": "postgres", "mariadb": "mysql", "clickhousedb": "clickhouse"}  # also SQLGlot's dialects
_PORTS = {"postgres": 5432, "mysql": 3306, "redshift": 5439, "clickhouse": 8123}


def inputs(project: Project, connect: Connect | None) -> list[tuple[str, str]]:
    url = connections.warehouse_engine(project, connect).url
    names = [project.campaigns_table, project.exclusions_table]
    for source in project.sources.values():
        names += [source.table] if source.table else _tables_in(source.sql or "", _scheme(url))
    return sorted({_dataset(url, *split_name(name)) for name in names if name})


def outputs(project: Project, connect: Connect | None) -> list[tuple[str, str]]:
    places = [(connections.results_engine(project, connect).url, project.results.schema_name)]
    if connections.has_copy(project, connect):
        places.append((connections.copy_engine(project, connect).url, connections.copy_schema(project)))
    names = [*(layout.name for layout in public_tables()), *public_views()]
    return [_dataset(url, schema, name) for url, schema in places for name in names]


def _scheme(url: sa.URL) -> str:
    return _SCHEMES.get(url.get_backend_name(), url.get_backend_name())


def _tables_in(sql: str, dialect: str) -> list[str]:
    with suppress(sqlglot.errors.SqlglotError, ValueError):  # a query or a dialect that SQLGlot does not know
        query = sqlglot.parse(sql, read=dialect)[0] or exp.Null()
        own = {one.alias for one in query.find_all(exp.CTE)}
        found = [".".join(part.name for part in table.parts) for table in query.find_all(exp.Table) if table.name]
        return [name for name in found if name not in own]
    return []


def _dataset(url: sa.URL, schema: str | None, table: str) -> tuple[str, str]:
    scheme, database = _scheme(url), url.database or ""
    namespace = f"{scheme}://{url.host}" + (f":{url.port or _PORTS[scheme]}" if scheme in _PORTS else "")
    path = re.search(r"search_path=(\w+)", str(url.query.get("options")))
    defaults = [database, path[1] if path else "public"]
    if scheme in ("sqlite", "duckdb"):
        return f"{scheme}://{database}", f"{schema}.{table}" if schema and scheme == "duckdb" else table
    if scheme in ("mysql", "clickhouse"):
        defaults = [database or "default"]
    elif scheme == "bigquery":
        namespace, defaults = scheme, [url.host or "", database]
    elif scheme == "snowflake":
        namespace = f"{scheme}://{url.query.get('account', url.host)}"
        defaults = [*database.split("/"), "public"][:2]
    elif scheme == "databricks":
        defaults = [str(url.query.get("catalog", "")), str(url.query.get("schema", "default"))]
    given = schema.split(".") if schema else []
    name = ".".join(filter(None, [*defaults[: max(len(defaults) - len(given), 0)], *given, table]))
    return namespace, name.upper() if scheme == "snowflake" else name
