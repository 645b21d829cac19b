"""Appends Arrow batches to a table, by the fastest means that its driver has."""

import io
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet as pq
import sqlalchemy as sa

from impact_ops.errors import InputError

_MOST_PARAMETERS = 30_000  # PostgreSQL's protocol, which Redshift speaks, allows 32,767 in a statement.
_MOST_BYTES = 4_000_000  # Larger statements save round trips; Redshift takes 16 MB.


def append_rows(connection: sa.Connection, table: str, batch: pa.RecordBatch) -> None:
    """Appends the batch within the caller's transaction. `table` is SQL, with any quotes and schema."""
    dialect = connection.dialect.name
    into = f"{table} ({', '.join(map(connection.dialect.identifier_preparer.quote, batch.schema.names))})"
    if dialect == "duckdb":
        _scan(connection, into, batch)
    elif dialect == "postgresql" and connection.dialect.driver in ("psycopg", "psycopg2"):
        _copy(connection, into, batch)
    elif dialect in ("sqlite", "mysql", "mariadb"):  # MySQL's drivers make one statement of many rows
        columns = map(_as_sqlite_stores_it, batch.columns) if dialect == "sqlite" else batch.columns
        rows = list(zip(*(column.to_pylist() for column in columns), strict=True))
        connection.exec_driver_sql(f"INSERT INTO {into} VALUES {_marks(connection, batch)}", rows)
    else:
        for part in _statement_sized(batch):
            cells = tuple(cell for row in zip(*part.to_pydict().values(), strict=True) for cell in row)
            connection.exec_driver_sql(
                f"INSERT INTO {into} VALUES {', '.join([_marks(connection, part)] * len(part))}", cells
            )


@contextmanager
def bigquery_load(
    connection: sa.Connection, table: sa.Table, replace: bool
) -> Iterator[Callable[[pa.RecordBatch], None]]:
    """Yields a function that takes batches. When the block ends, one load job writes them all, or none."""
    from google.cloud import bigquery

    client = connection.connection.dbapi_connection._client  # type: ignore[union-attr]
    if not (dataset := table.schema or connection.engine.url.database):
        raise InputError(f"BigQuery needs a dataset. Write the table as dataset.{table.name}, or name one in the URL.")
    types = {one.name: one.type.compile(connection.dialect).partition("(")[0] for one in table.c}
    types |= {one.name: "TIMESTAMP" for one in table.c if getattr(one.type, "timezone", False)}
    settings = bigquery.LoadJobConfig(
        source_format="PARQUET",
        schema=[bigquery.SchemaField(name, kind) for name, kind in types.items()] if replace else None,
        write_disposition="WRITE_TRUNCATE" if replace else "WRITE_APPEND",
    )
    with tempfile.TemporaryFile() as file:
        with ExitStack() as stack:
            writers: list[pq.ParquetWriter] = []

            def stage(batch: pa.RecordBatch) -> None:
                if not writers:
                    writers.append(stack.enter_context(pq.ParquetWriter(file, batch.schema)))
                writers[0].write_batch(batch.cast(writers[0].schema))

            yield stage
        client.load_table_from_file(file, f"{dataset}.{table.name}", rewind=True, job_config=settings).result()


def _scan(connection: sa.Connection, into: str, batch: pa.RecordBatch) -> None:
    driver: Any = connection.connection.dbapi_connection
    driver.register("impact_batch", pa.table(batch))
    connection.exec_driver_sql(f"INSERT INTO {into} SELECT * FROM impact_batch")
    driver.unregister("impact_batch")


def _copy(connection: sa.Connection, into: str, batch: pa.RecordBatch) -> None:
    # Arrow quotes all text and leaves a null empty, which is how COPY tells the two apart.
    text = io.BytesIO()
    pyarrow.csv.write_csv(batch, text, pyarrow.csv.WriteOptions(include_header=False))
    statement = f"COPY {into.replace('%%', '%')} FROM STDIN (FORMAT csv, ENCODING 'UTF8')"
    cursor: Any = connection.connection.cursor()
    errors = connection.dialect.loaded_dbapi.Error
    try:
        if connection.dialect.driver == "psycopg2":
            cursor.copy_expert(statement, io.BytesIO(text.getvalue()))
        else:
            with cursor.copy(statement) as copy:
                copy.write(text.getbuffer())
    except errors as error:
        raise sa.exc.DBAPIError(None, None, error) from None
    finally:
        cursor.close()


def _as_sqlite_stores_it(column: pa.Array) -> pa.Array:
    """Returns times as ISO text, and midnight as a bare date, so that `as_of = '2026-03-02'` matches."""
    if pa.types.is_timestamp(column.type):
        return pc.replace_substring(column.cast(pa.timestamp("s")).cast(pa.string()), " 00:00:00", "")
    return column.cast(pa.string()) if pa.types.is_date(column.type) else column


def _marks(connection: sa.Connection, batch: pa.RecordBatch) -> str:
    return f"({', '.join(['?' if connection.dialect.paramstyle == 'qmark' else '%s'] * batch.num_columns)})"


def _statement_sized(batch: pa.RecordBatch) -> Iterator[pa.RecordBatch]:
    if len(batch) > 1 and (len(batch) * batch.num_columns > _MOST_PARAMETERS or batch.nbytes > _MOST_BYTES):
        yield from _statement_sized(batch[: len(batch) // 2])
        yield from _statement_sized(batch[len(batch) // 2 :])
    else:
        yield batch
