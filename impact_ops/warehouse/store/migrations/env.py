"""Alembic's entry point. `upgrade` hands it a connection whose transaction has begun."""

from alembic import context

from impact_ops.warehouse.store.migrations import VERSION_TABLE

# Alembic runs this file as a script; a plain import, as by a documentation tool, must do nothing.
if hasattr(context, "config"):
    given = context.config.attributes
    context.configure(
        connection=given["connection"],
        version_table=VERSION_TABLE,
        version_table_schema=given["schema"],
        transactional_ddl=True,
    )
    context.run_migrations()
