"""Turns the name of an Airflow connection into something that SQLAlchemy can open.

A hook's own `get_sqlalchemy_engine` serves only some types: for others it is absent, or drops the connection's extras.
"""

import json
from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any

from impact_ops.errors import InputError

if TYPE_CHECKING:
    from airflow.sdk import Connection
    from sqlalchemy import URL, Engine

# These extras speak to a hook. Any other of a PostgreSQL connection goes to libpq, which refuses what it does not know.
_FOR_THE_HOOK = {
    *("iam", "redshift", "redshift-serverless", "cursor", "cluster-identifier", "workgroup-name"),
    *("aws_conn_id", "azure_conn_id", "sqlalchemy_scheme", "sqlalchemy_query", "search_path"),
}
_MYSQL_DRIVERS = {"mysqlclient": "mysqldb", "mysql-connector-python": "mysqlconnector", "pymysql": "pymysql"}


def connect(conn_id: str) -> "Engine | URL":
    """Returns an engine or a URL for the connection. Without its provider, that is made of the connection's fields."""
    from airflow.sdk import Connection
    from airflow.sdk.exceptions import AirflowNotFoundException

    try:
        connection = Connection.get(conn_id)
    except AirflowNotFoundException:
        raise InputError(
            f"Airflow has no connection {conn_id!r}. Add it in the UI, or set AIRFLOW_CONN_{conn_id.upper()}."
        ) from None
    try:
        return _BY_TYPE.get(str(connection.conn_type), _any_database)(connection)
    except ImportError as error:
        raise InputError(
            f"The connection {conn_id!r} needs a package that is missing ({error}). Install Airflow's provider for "
            f"{connection.conn_type}, and the extra of impact-ops for that database."
        ) from None


def _any_database(connection: "Connection") -> "Engine | URL":
    # `generic` is what the UI offers where the provider is not installed. It has no hook.
    hook = None if connection.conn_type == "generic" else _hook(connection)
    if hook is None:
        return _url(connection, str(connection.conn_type), connection.extra_dejson)
    if not hasattr(hook, "get_sqlalchemy_engine"):
        raise InputError(
            f"The connection {connection.conn_id!r} is of type {connection.conn_type}. Name one to a SQL database."
        )
    return hook.get_sqlalchemy_engine()


def _postgres(connection: "Connection") -> "URL":
    extras, hook = connection.extra_dejson, _hook(connection)
    options = {name: str(value) for name, value in extras.items() if name not in _FOR_THE_HOOK}
    options |= extras.get("sqlalchemy_query", {})
    if path := extras.get("search_path"):
        escaped = str(path).replace("\\", "\\\\").replace(" ", "\\ ")
        options["options"] = f"{options.get('options', '')} -c search_path={escaped}".strip()
    url = hook.sqlalchemy_url if hook else _url(connection, extras.get("sqlalchemy_scheme", "postgresql"), {})
    return url.update_query_dict(options)


def _redshift(connection: "Connection") -> "URL":
    from sqlalchemy import make_url

    # The hook fetches a password if the connection uses IAM. Its own engine would take Redshift for PostgreSQL.
    extras, hook = connection.extra_dejson, _hook(connection)
    url = make_url(hook.get_uri()) if hook else _url(connection, "redshift", {})
    options = {name: str(extras[name]) for name in ("sslmode", "sslrootcert") if name in extras}
    if str(extras.get("ssl")).lower() == "false":
        options["sslmode"] = "disable"
    database = url.database or extras.get("database")
    return url.set(drivername="redshift+psycopg2", port=url.port or 5439, database=database, query=options)


def _mysql(connection: "Connection") -> "Engine | URL":
    from sqlalchemy import create_engine

    extras = {name: value for name, value in connection.extra_dejson.items() if name != "cursor"}
    client, hook = extras.get("client", "mysqlclient"), _hook(connection)
    if hook is None or client == "pymysql":
        tls = extras.pop("ssl", None) or {}
        extras |= {f"ssl_{key}": value for key, value in (json.loads(tls) if isinstance(tls, str) else tls).items()}
        return _url(connection, "mysql+pymysql", {name: value for name, value in extras.items() if name != "client"})
    # Only the hook's own connections honour its TLS and IAM settings.
    hook.connection.extra = json.dumps({"charset": "utf8mb4", **extras})
    url = _url(connection, f"mysql+{_MYSQL_DRIVERS.get(client, client)}", {})
    return create_engine(url, creator=hook.get_conn, hide_parameters=True, pool_pre_ping=True)


def _bigquery(connection: "Connection") -> "Engine":
    from google.cloud.bigquery import QueryJobConfig
    from sqlalchemy import URL, create_engine

    # The hook's client signs in by every means that the connection allows, such as impersonation.
    hook = _provided("google.cloud.hooks.bigquery").BigQueryHook(gcp_conn_id=connection.conn_id, use_legacy_sql=False)
    client = hook.get_client(project_id=hook.project_id, location=hook.location)
    if dataset := connection.extra_dejson.get("dataset") or connection.schema or None:
        client.default_query_job_config = QueryJobConfig(default_dataset=f"{client.project}.{dataset}")
    url = URL.create("bigquery", host=client.project, database=dataset, query={"user_supplied_client": "True"})
    return create_engine(url, connect_args={"client": client}, hide_parameters=True)


def _databricks(connection: "Connection") -> "URL":
    # The hook of the type `databricks` is the one for jobs, not for SQL.
    extras = connection.extra_dejson
    if _hook(connection) is None:
        return _url(connection, "databricks", extras)
    place = {"catalog": extras.get("catalog"), "schema": extras.get("schema") or connection.schema or None}
    return _provided("databricks.hooks.databricks_sql").DatabricksSqlHook(connection.conn_id, **place).sqlalchemy_url


def _hook(connection: "Connection") -> Any:
    """Returns the connection's hook, or None if its provider is not installed."""
    from airflow.sdk.exceptions import AirflowException

    try:
        return connection.get_hook()
    except (AirflowException, ImportError):
        return None


def _provided(module: str) -> Any:
    return import_module(f"airflow.providers.{module}")


def _url(connection: "Connection", scheme: str, extras: dict[str, Any]) -> "URL":
    from sqlalchemy import URL

    options = {name: str(value) for name, value in extras.items()}
    driver = options.pop("sqlalchemy_scheme", scheme)
    if driver == "generic":
        raise InputError(
            f"The connection {connection.conn_id!r} is generic, so it names no database. Install the database's "
            'Airflow provider, or give it an extra such as {"sqlalchemy_scheme": "postgresql"}.'
        )
    if driver == "sqlite":  # Airflow keeps the file's path in either field
        return URL.create(driver, database=connection.host or connection.schema, query=options)
    return URL.create(
        driver, connection.login, connection.password, connection.host, connection.port, connection.schema, options
    )


_BY_TYPE: dict[str, Callable[["Connection"], "Engine | URL"]] = {
    "databricks": _databricks,
    "gcpbigquery": _bigquery,
    "google_cloud_platform": _bigquery,
    "mysql": _mysql,
    "postgres": _postgres,
    "redshift": _redshift,
}
