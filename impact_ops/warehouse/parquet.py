"""Packs columns and JSON metadata into one Parquet file in memory."""

import json
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

_KEY = b"impact_ops"


def pack(columns: dict[str, Any], metadata: dict[str, Any]) -> bytes:
    sink = pa.BufferOutputStream()
    table = pa.table(columns, metadata={_KEY: json.dumps(metadata)})
    # Measurements seldom repeat, so a dictionary of them costs time and saves nothing.
    repeating = [field.name for field in table.schema if not pa.types.is_floating(field.type)]
    pq.write_table(table, sink, compression="zstd", use_dictionary=repeating, write_statistics=False)
    return sink.getvalue().to_pybytes()


def pack_quickly(columns: dict[str, Any], metadata: dict[str, Any]) -> bytes:
    """Returns an Arrow stream in place of Parquet. It is larger and several times faster, for what is kept briefly."""
    sink = pa.BufferOutputStream()
    table = pa.table(columns, metadata={_KEY: json.dumps(metadata)})
    options = pa.ipc.IpcWriteOptions(compression="zstd", use_threads=False)
    with pa.ipc.new_stream(sink, table.schema, options=options) as stream:
        stream.write_table(table)
    return sink.getvalue().to_pybytes()


def unpack(packed: bytes) -> tuple[pa.Table, dict[str, Any]]:
    if packed.startswith(b"PAR1"):
        table = pq.ParquetFile(pa.BufferReader(packed)).read(use_threads=False)
    else:
        table = pa.ipc.open_stream(packed, options=pa.ipc.IpcReadOptions(use_threads=False)).read_all()
    return table, json.loads(table.schema.metadata[_KEY])
