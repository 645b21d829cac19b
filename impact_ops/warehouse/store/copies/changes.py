"""Finds the store's rows that a copy lacks, by comparing digests of their content with the copy's manifest.

Nothing has to record a change as it is made, so a restatement, a pruning and a restored backup are all found alike.
"""

import datetime as dt
import hashlib
import marshal
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq
import sqlalchemy as sa

from impact_ops.warehouse.store.copies.layout import Layout
from impact_ops.warehouse.store.tables import metadata
from impact_ops.warehouse.times import time_text

_KEYS_PER_QUERY = 5000  # More keys mean fewer queries, but databases limit a query's parameters.
_ROWS_PER_FETCH = 20_000  # Larger fetches save round trips, and take more memory.


@dataclass(frozen=True)
class Entry:
    """A row of the manifest: what the copy holds of one partition."""

    table_name: str
    partition_key: str
    entry: int
    generation: int
    row_count: int = 0
    digest: str = ""
    newest: str | None = None


@dataclass
class Change:
    """What one table of the copy needs."""

    layout: Layout
    is_whole: bool  # the table is emptied first, since the manifest does not describe what it holds
    entries: dict[str, Entry] = field(default_factory=dict)
    appended_after: dict[str, str | None] = field(default_factory=dict)  # by key; the other partitions are replaced

    @property
    def replaces_any(self) -> bool:
        return len(self.entries) > len(self.appended_after)


def find_change(
    connection: sa.Connection, layout: Layout, copied: Mapping[str, Entry], is_whole: bool, numbers: Iterator[int]
) -> Change:
    """Returns the change that makes the copy equal the store. `copied` is its manifest, `numbers` numbers entries."""
    change, gone = Change(layout, is_whole), {key for key, entry in copied.items() if entry.row_count}
    for key, sums in groupby(_sums(connection, layout), itemgetter(0)):
        gone.discard(key)
        old = None if is_whole else copied.get(key)
        count, total, newest, is_kept = 0, 0, None, False
        for _, newest, rows, digest in sums:
            count, total = count + rows, total + digest
            is_kept |= old is not None and (newest, count, _text(total)) == (old.newest, old.row_count, old.digest)
        if old and is_kept and count == old.row_count:
            continue
        number = next(numbers)
        change.entries[key] = Entry(layout.name, key, number, number, count, _text(total), newest)
        if old and is_kept:
            change.entries[key] = replace(change.entries[key], generation=old.generation)
            change.appended_after[key] = old.newest
    for key in sorted(gone):
        number = next(numbers)
        change.entries[key] = Entry(layout.name, key, number, number)
    return change


def changed_rows(connection: sa.Connection, change: Change) -> Iterator[Sequence[Any]]:
    """Yields the rows to send, a chunk at a time."""
    layout, table = change.layout, metadata.tables[change.layout.name]
    query = sa.select(*(sa.cast(one, sa.Text) if isinstance(one.type, sa.JSON) else one for one in table.c))
    by_start = defaultdict(list)
    for key in change.entries:
        by_start[change.appended_after.get(key)].append(key)
    for after, keys in by_start.items():
        recent = query.where(table.c[layout.order or ""] > dt.datetime.fromisoformat(after)) if after else query
        for at in range(0, len(keys), _KEYS_PER_QUERY):
            some = recent.where(table.c[layout.key].in_(keys[at : at + _KEYS_PER_QUERY])) if layout.key else recent
            yield from connection.execute(some.execution_options(yield_per=_ROWS_PER_FETCH)).partitions()


def write_parquet(path: Path, layout: Layout, chunks: Iterable[Sequence[Any]]) -> int:
    """Writes the rows to a file, and returns how many there were."""
    schema, count = layout.arrow_schema, 0
    with pq.ParquetWriter(path, schema) as writer:
        for rows in chunks:
            writer.write_table(pa.table(list(zip(*rows, strict=True)), schema=schema))
            count += len(rows)
    return count


def _sums(connection: sa.Connection, layout: Layout) -> Iterator[tuple[str, str | None, int, int]]:
    """Yields key, order, the count of rows and the sum of their hashes, sorted by the first two."""
    table = metadata.tables[layout.name]
    key = table.c[layout.key] if layout.key else sa.literal("")
    order = table.c[layout.order] if layout.order else sa.null()
    sorting = [table.c[name] for name in (layout.key, layout.order) if name]
    if connection.dialect.name == "postgresql":
        hashes = sa.func.sum(sa.func.hashtextextended(sa.cast(sa.tuple_(*table.c), sa.Text), 0))
        query = sa.select(key, order, sa.func.count(), hashes).group_by(*sorting).order_by(*sorting)
        for name, time, count, total in connection.execute(query.execution_options(yield_per=_ROWS_PER_FETCH)):
            if count:
                yield name, time and time_text(time), count, int(total)
        return
    # SQLite has no hash function. Its cells are taken as they are stored, which is several times faster.
    cells = [sa.type_coerce(column, sa.types.NullType()).label(None) for column in (key, order, *table.c)]
    for (name, time), rows in groupby(connection.execute(sa.select(*cells).order_by(*sorting)), itemgetter(0, 1)):
        hashed = [hashlib.blake2b(marshal.dumps(tuple(row), 2), digest_size=8).digest() for row in rows]
        yield name, time, len(hashed), sum(int.from_bytes(one) for one in hashed)


def _text(total: int) -> str:
    return f"{total % 2**64:016x}"
