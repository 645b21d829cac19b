"""Turns the name of an Airflow connection into something that SQLAlchemy can open."""

from typing import TYPE_CHECKING

from impact_ops.errors import InputError

if TYPE_CHECKING:
    from airflow.sdk import Connection
    from sqlalchemy import URL, Engine

_DIALECTS = {"postgres": "postgresql"}


def connect(conn_id: str) -> "Engine | URL":
    """Returns the engine of the connection's hook or, if its provider is not installed, a URL made of its fields."""
    from airflow.sdk import Connection
    from airflow.sdk.exceptions import AirflowException, AirflowNotFoundException

    try:
        connection = Connection.get(conn_id)
    except AirflowNotFoundException:
        raise InputError(
            f"Airflow has no connection {conn_id!r}. Add it in the UI, or set AIRFLOW_CONN_{conn_id.upper()}."
        ) from None
    if connection.conn_type == "generic":  # what the UI offers where the provider is not installed; it has no hook
        return _url(connection)
    try:
        hook = connection.get_hook()
    except (AirflowException, ImportError):
        return _url(connection)
    if not hasattr(hook, "get_sqlalchemy_engine"):
        raise InputError(f"The connection {conn_id!r} is of type {connection.conn_type}. Name one to a SQL database.")
    return hook.get_sqlalchemy_engine()


def _url(connection: "Connection") -> "URL":
    from sqlalchemy import URL

    options = {name: str(value) for name, value in connection.extra_dejson.items()}
    kind = str(connection.conn_type)
    driver = options.pop("sqlalchemy_scheme", _DIALECTS.get(kind, kind))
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
