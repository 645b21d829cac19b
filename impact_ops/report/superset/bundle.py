"""The ZIP file that Superset imports: one database, a dataset for each query, the charts and the dashboard."""

import io
import re
import uuid
import zipfile
from collections.abc import Iterator, Mapping
from typing import Any

import sqlalchemy as sa
import yaml

from impact_ops.errors import InputError
from impact_ops.report.superset import positions
from impact_ops.warehouse.store import migrations, tables
from impact_ops.warehouse.times import Time

_VERSION = "1.0.0"  # of Superset's format
_ASK_FOR_PASSWORD = "X" * 10  # what Superset's own exports hold; it then asks on import
# The options of a URL that say where the database is. Any other may hold a secret.
_HARMLESS_OPTIONS = (
    "host",
    "port",
    "sslmode",
    "secure",
    "warehouse",
    "role",
    "location",
    "http_path",
    "catalog",
    "schema",
)
# By the name of each database that can hold results, the scheme of the driver that Superset brings for it.
_SCHEMES = {
    **{name: name for name in ("sqlite", "postgresql", "duckdb", "mysql", "snowflake", "bigquery", "databricks")},
    "mariadb": "mysql",
    "redshift": "redshift+psycopg2",
    "clickhouse": "clickhousedb",
    "clickhousedb": "clickhousedb",
}

_File = tuple[str, dict[str, Any]]


def bundle(url: str | sa.URL, schema: str | None, title: str | None = None) -> bytes:
    """Returns the ZIP file's bytes. `url` is how Superset reaches the results; its secrets are left out."""
    address = _for_superset(url)
    schema = None if address.startswith("sqlite") else schema
    title = title or positions.dashboard()["title"]
    # The same project gets the same UUID, so that a second import updates the first. Superset keeps the charts and
    # datasets that it has, so their UUIDs follow their content.
    namespace = uuid.uuid5(uuid.NAMESPACE_URL, f"impact-ops {address} {schema} {title}")
    database = {
        "database_name": f"{title} ({namespace.hex[:6]})",
        "sqlalchemy_uri": address,
        "expose_in_sqllab": False,
        "allow_dml": False,
        "allow_file_upload": False,
        # Charts load side by side, and DuckDB lets several open one file only if none may write.
        "extra": {"engine_params": {"connect_args": {"read_only": True}}} if address.startswith("duckdb") else {},
        "uuid": str(namespace),
    }
    datasets = dict(_datasets(namespace, schema, address))
    uuids = {name.rpartition("/")[2]: dataset["uuid"] for name, dataset in datasets.items()}
    files = [("databases/results", database), *datasets.items(), *_dashboard(namespace, title, uuids)]
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, settings in [("metadata", {"type": "Dashboard"}), *files]:
            archive.writestr(f"impact_ops/{name}.yaml", yaml.safe_dump({**settings, "version": _VERSION}))
    return content.getvalue()


def _for_superset(given: str | sa.URL) -> str:
    try:
        url = sa.make_url(given)
    except (sa.exc.ArgumentError, ValueError):
        raise InputError("--url is no SQLAlchemy URL. Write it as postgresql://user@host/database.") from None
    if url.get_backend_name() not in _SCHEMES:
        raise InputError(f"Results are neither kept in nor copied to {url.get_backend_name()}. Mend the URL.")
    has_password = url.password is not None or "password" in url.query
    return url.set(
        drivername=_SCHEMES[url.get_backend_name()],
        password=_ASK_FOR_PASSWORD if has_password else None,
        query={name: url.query[name] for name in _HARMLESS_OPTIONS if name in url.query},
    ).render_as_string(hide_password=False)


def _datasets(namespace: uuid.UUID, schema: str | None, address: str) -> Iterator[_File]:
    types = {column.name: column.type for table in tables.metadata.sorted_tables for column in table.c}
    types |= dict.fromkeys(positions.dashboard()["numbers"], sa.Double())
    # An empty database tells each query's columns, so the real one need not be in reach.
    with sa.create_engine("sqlite://", poolclass=sa.NullPool).begin() as connection:
        migrations.upgrade(connection, None)
        for path in sorted((migrations.sql_folder() / "queries").glob("*.sql")):
            lines = path.read_text("utf-8").splitlines()
            query = "\n".join(line for line in lines if not line.startswith("--")).removesuffix(";")
            names = list(connection.exec_driver_sql(query).keys())
            # Superset applies a dataset's schema to its query on PostgreSQL, but not on every database.
            default = schema if address.startswith("postgresql") else None
            query = query if schema == default else _with_full_names(query, str(schema), address)
            identity = _id(namespace, query)
            dataset = {
                "table_name": f"impact_{path.stem}_{identity[:6]}",  # Superset may want it unique across databases
                "description": " ".join(line.removeprefix("-- ") for line in lines if line.startswith("--")),
                "schema": default,
                "sql": query,
                "columns": [_column(name, types.get(name)) for name in names],
                "metrics": [],
                "uuid": identity,
                "database_uuid": str(namespace),
            }
            yield f"datasets/results/{path.stem}", dataset


def _with_full_names(query: str, schema: str, address: str) -> str:
    """Returns the query with the schema before each table's name."""
    quote = "`" if address.startswith(("mysql", "bigquery", "databricks")) else '"'
    # Snowflake folds a plain name to capitals, but only if it is not quoted.
    prefix = "".join(
        (part if re.fullmatch(r"[a-z_][a-z0-9_]*", part) else quote + part.replace(quote, 2 * quote) + quote) + "."
        for part in schema.split(".")
    )
    return re.sub(r"\b(FROM|JOIN) (?=impact_)", lambda match: match[0] + prefix, query)


def _column(name: str, kind: sa.types.TypeEngine[Any] | None) -> dict[str, Any]:
    is_time = isinstance(kind, Time)
    written = "TIMESTAMP" if is_time else "FLOAT" if isinstance(kind, sa.Double | sa.Integer) else "TEXT"
    usable = {"groupby": True, "filterable": True}
    return {"column_name": name, "verbose_name": positions.label(name), "type": written, "is_dttm": is_time, **usable}


def _dashboard(namespace: uuid.UUID, title: str, datasets: Mapping[str, str]) -> Iterator[_File]:
    position: dict[str, Any] = {"DASHBOARD_VERSION_KEY": "v2", "ROOT_ID": _node("ROOT", "ROOT_ID", [])}

    def place(kind: str, parent: str, **meta: Any) -> str:
        name = f"{kind}-{len(position)}"
        position[name] = _node(kind, name, [*position[parent]["parents"], parent], **meta)
        position[parent]["children"].append(name)
        return name

    tabs, filtered_tabs = place("TABS", "ROOT_ID"), []
    for tab in positions.dashboard()["tabs"]:
        in_tab = place("TAB", tabs, text=tab["title"])
        if tab.get("picks_campaign"):
            filtered_tabs.append(in_tab)
        for row in tab["rows"]:
            in_row = place("ROW", in_tab, background="BACKGROUND_TRANSPARENT")
            for chart in row["charts"]:
                number, settings = len(position), positions.chart_settings(chart)
                dataset = datasets[chart["query"]]
                identity = {"uuid": _id(namespace, f"{chart['title']} {dataset} {settings}")}
                size = {"width": 12 // len(row["charts"]), "height": row["height"]}
                place("CHART", in_row, chartId=number, sliceName=chart["title"], **identity, **size)
                drawing = {"slice_name": chart["title"], "viz_type": settings["viz_type"], "params": settings}
                yield f"charts/{number}", {**drawing, **identity, "dataset_uuid": dataset}
    metadata = {
        "native_filter_configuration": [_campaign_filter(datasets["overview"], filtered_tabs)],
        "filter_bar_orientation": "HORIZONTAL",
        "cross_filters_enabled": False,
        "label_colors": positions.dashboard()["colours"],
    }
    page = {"dashboard_title": title, "published": True, "position": position, "metadata": metadata}
    yield "dashboards/impact", {**page, "css": positions.dashboard()["css"], "uuid": _id(namespace, "dashboard")}


def _campaign_filter(dataset: str, tabs: list[str]) -> dict[str, Any]:
    return {
        "id": "NATIVE_FILTER-campaign",
        "type": "NATIVE_FILTER",
        "name": "Campaign",
        "filterType": "filter_select",
        "targets": [{"datasetUuid": dataset, "column": {"name": "campaign_id"}}],
        "controlValues": {
            "multiSelect": False,
            "enableEmptyFilter": True,
            "defaultToFirstItem": True,
            "searchAllOptions": True,
        },
        "requiredFirst": True,
        "defaultDataMask": {"extraFormData": {}, "filterState": {}, "ownState": {}},
        "cascadeParentIds": [],
        "scope": {"rootPath": tabs, "excluded": []},
    }


def _node(kind: str, name: str, parents: list[str], **meta: Any) -> dict[str, Any]:
    return {"type": kind, "id": name, "parents": parents, "children": [], "meta": meta}


def _id(namespace: uuid.UUID, name: str) -> str:
    return str(uuid.uuid5(namespace, name))
