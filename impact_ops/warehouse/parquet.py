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


def unpack(parquet: bytes, columns: list[str] | None = None) -> tuple[pa.Table, dict[str, Any]]:
    table = pq.ParquetFile(pa.BufferReader(parquet)).read(columns, use_threads=False)
    return table, json.loads(table.schema.metadata[_KEY])
