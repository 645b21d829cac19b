"""Validated input, kept as Parquet under its hash, so that workers share no disk and an estimate can be replayed."""

import datetime as dt
import hashlib
import json
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import sqlalchemy as sa

from impact_ops.warehouse.parquet import pack, unpack
from impact_ops.warehouse.store.tables import snapshots
from impact_ops.warehouse.times import utc_now


@dataclass(frozen=True, eq=False)
class Snapshot:
    """One campaign's validated input.

    The treated series stay apart, so that a method may sum them or fit the whole panel.
    """

    values: pd.DataFrame  # every period by series, the treated first; NaN where unknown
    costs: pd.DataFrame  # the same for the treated series' spend
    pre_end: pd.Timestamp
    start: pd.Timestamp
    end: pd.Timestamp | None
    groups: dict[str, str]  # by series, where the campaign asks for them

    @property
    def treated(self) -> list[str]:
        return list(self.costs.columns)

    @property
    def controls(self) -> list[str]:
        return list(self.values.columns[len(self.treated) :])

    @property
    def as_of(self) -> pd.Timestamp:
        return self.values.index[-1]

    def digest(self) -> str:
        """Returns a hash of the content. A hash of the file would change with the version of pyarrow."""
        digest = hashlib.sha256(json.dumps(_metadata(self)).encode() + self.values.index.asi8.tobytes())
        for frame in (self.values, self.costs):
            numbers = frame.to_numpy()
            digest.update(np.where(np.isnan(numbers), np.nan, numbers + 0.0).tobytes())  # one NaN, and one zero
        return digest.hexdigest()


def save(connection: sa.Connection, snapshot: Snapshot) -> str:
    """Stores the snapshot, or renews it if it is already stored, and returns its hash."""
    input_hash, now = snapshot.digest(), utc_now()
    if not connection.execute(snapshots.update().filter_by(input_hash=input_hash).values(used_at=now)).rowcount:
        connection.execute(snapshots.insert(), {"input_hash": input_hash, "used_at": now, "parquet": _pack(snapshot)})
    return input_hash


def is_kept(connection: sa.Connection, input_hash: str) -> bool:
    return connection.scalar(sa.select(snapshots.c.used_at).filter_by(input_hash=input_hash)) is not None


def load(connection: sa.Connection, input_hash: str | None) -> Snapshot:
    query = sa.select(snapshots.c.parquet).where(snapshots.c.input_hash == input_hash)
    rows, metadata = unpack(connection.execute(query).scalar_one(), ["time", "value", "cost"])
    names, treated = metadata["series"], metadata["treated"]
    values, costs = (rows[column].to_numpy().reshape(len(names), -1).T for column in ("value", "cost"))
    times = pd.DatetimeIndex(rows["time"][: len(values)].to_pandas(), name="time")
    moments = [text and pd.Timestamp(text) for text in metadata["moments"]]
    pre_end, start, end = (moment.tz_convert(times.tz) if moment and times.tz else moment for moment in moments)
    return Snapshot(
        pd.DataFrame(values, times, names),
        pd.DataFrame(costs[:, :treated], times, names[:treated]),
        pre_end,
        start,
        end,
        metadata["groups"],
    )


def prune(connection: sa.Connection, days: int) -> None:
    connection.execute(snapshots.delete().where(snapshots.c.used_at < utc_now() - dt.timedelta(days=days)))


def _metadata(snapshot: Snapshot) -> dict[str, Any]:
    moments = [moment and moment.isoformat() for moment in (snapshot.pre_end, snapshot.start, snapshot.end)]
    series = list(snapshot.values.columns)
    return {"series": series, "treated": len(snapshot.treated), "moments": moments, "groups": snapshot.groups}


def _pack(snapshot: Snapshot) -> bytes:
    periods, count = snapshot.values.shape
    costs = np.full(periods * count, np.nan)
    costs[: snapshot.costs.size] = snapshot.costs.to_numpy().T.ravel()
    series = np.repeat(np.arange(count, dtype=np.int32), periods)
    columns = {
        "time": snapshot.values.index[np.tile(np.arange(periods), count)],
        "series": pa.DictionaryArray.from_arrays(series, list(snapshot.values.columns)),
        "value": snapshot.values.to_numpy().T.ravel(),
        "cost": costs,
    }
    return pack(columns, _metadata(snapshot))
