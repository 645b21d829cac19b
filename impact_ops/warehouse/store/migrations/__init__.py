"""Brings a results database to this release's schema, with Alembic."""

from pathlib import Path

import sqlalchemy as sa

from impact_ops.errors import InputError

VERSION_TABLE = "impact_schema_version"
_FOLDER = Path(__file__).parent


def sql_folder() -> Path:
    """Returns the folder sql/, which a wheel holds inside the package and a checkout beside it."""
    package = _FOLDER.parents[2]
    return package / "sql" if (package / "sql").is_dir() else package.parent / "sql"


def is_current(connection: sa.Connection, schema: str | None) -> bool:
    """Returns whether the schema is at the newest revision.

    Every task asks this, so it is answered from the files' names, without importing Alembic.
    """
    if not sa.inspect(connection).has_table(VERSION_TABLE, schema):
        return False
    found = connection.scalar(sa.select(sa.table(VERSION_TABLE, sa.column("version_num"), schema=schema)))
    known = sorted(path.name[:4] for path in (_FOLDER / "versions").glob("[0-9]*.py"))
    if found is not None and found not in known:
        raise InputError(
            f"The results database has schema version {found}, and this release knows only up to {known[-1]}. "
            "A newer impact-ops wrote it: upgrade this one."
        )
    return found == known[-1]


def upgrade(connection: sa.Connection, schema: str | None) -> None:
    """Applies the missing revisions and rewrites the views.

    It runs in the caller's transaction, which holds the lock. A change to sql/views needs a revision too.
    """
    from alembic import command
    from alembic.config import Config

    if is_current(connection, schema):  # another worker held the lock first
        return
    if schema:
        if not sa.inspect(connection).has_schema(schema):
            connection.execute(sa.schema.CreateSchema(schema))
        path = '"' + schema.replace('"', '""') + '"'
        connection.execute(sa.select(sa.func.set_config("search_path", path, True)))
    config = Config(attributes={"connection": connection, "schema": schema})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    command.upgrade(config, "head")
    for view in sorted((sql_folder() / "views").glob("*.sql")):
        _write_view(connection, view.stem, view.read_text(encoding="utf-8"))


def _write_view(connection: sa.Connection, name: str, statement: str) -> None:
    if connection.dialect.name == "postgresql":
        # Dropping it would take the dashboards' rights along, and fail if a view of theirs rests on it.
        statement = statement.replace("CREATE VIEW", "CREATE OR REPLACE VIEW")
        # It would compare the stored times, which are in UTC, with the reader's own clock.
        statement = statement.replace("CURRENT_TIMESTAMP", "(now() AT TIME ZONE 'UTC')")
    else:
        connection.execute(sa.text(f"DROP VIEW IF EXISTS {name}"))
    connection.execute(sa.text(statement))
