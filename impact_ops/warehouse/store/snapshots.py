"""Validated input, kept as Parquet under its hash, so that workers share no disk and an estimate can be replayed."""

import datetime as dt
import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import sqlalchemy as sa

from impact_ops.models.data.exclusions import Exclusion
from impact_ops.models.settings.analysis import Valuation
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
    control_costs: pd.DataFrame | None = None  # if any control has spend
    denominators: pd.DataFrame | None = None  # of a rate, shaped as `values`
    exclusions: tuple[Exclusion, ...] = ()
    cooldown: int = 0  # the periods up to `end` that lie after the campaign
    overlaps: dict[str, list[str]] = field(default_factory=dict)  # by other campaign, the series that both treat
    valuation: Valuation = field(default_factory=Valuation)

    @property
    def treated(self) -> list[str]:
        return self.costs.columns.tolist()

    @property
    def controls(self) -> list[str]:
        return self.values.columns[len(self.treated) :].tolist()

    @property
    def as_of(self) -> pd.Timestamp:
        return self.values.index[-1]

    def digest(self) -> str:
        """Returns a hash of the content. A hash of the file would change with the version of pyarrow."""
        digest = hashlib.sha256(json.dumps(_metadata(self)).encode() + self.values.index.asi8.tobytes())
        for frame in (self.values, self.costs, self.control_costs, self.denominators):
            if frame is None:
                continue
            numbers = frame.to_numpy()
            digest.update(np.where(np.isnan(numbers), np.nan, numbers + 0.0).tobytes())  # one NaN, and one zero
        return digest.hexdigest()


def pack_new(connection: sa.Connection, by_hash: Mapping[str, Snapshot]) -> dict[str, bytes]:
    """Returns the files of the snapshots that are not yet stored. Packing is slow, so it comes before the lock."""
    stored = set(connection.scalars(sa.select(snapshots.c.input_hash).where(snapshots.c.input_hash.in_(by_hash))))
    return {name: _pack(snapshot) for name, snapshot in by_hash.items() if name not in stored}


def save(connection: sa.Connection, by_hash: Mapping[str, Snapshot], packed: Mapping[str, bytes]) -> None:
    """Stores the snapshots, and renews those that are already stored. `packed` holds any files that are ready."""
    now, is_given = utc_now(), snapshots.c.input_hash.in_(by_hash)
    connection.execute(snapshots.update().where(is_given).values(used_at=now))
    stored = set(connection.scalars(sa.select(snapshots.c.input_hash).where(is_given)))
    rows = [
        {"input_hash": name, "used_at": now, "parquet": packed.get(name) or _pack(snapshot)}
        for name, snapshot in by_hash.items()
        if name not in stored
    ]
    if rows:
        connection.execute(snapshots.insert(), rows)


def is_kept(connection: sa.Connection, input_hash: str) -> bool:
    return connection.scalar(sa.select(snapshots.c.used_at).filter_by(input_hash=input_hash)) is not None


def load(connection: sa.Connection, input_hash: str | None) -> Snapshot:
    return from_parquet(read(connection, [input_hash])[input_hash])


def read(connection: sa.Connection, hashes: Sequence[str | None]) -> dict[str | None, bytes]:
    """Returns the files that are stored under these hashes."""
    query = sa.select(snapshots.c.input_hash, snapshots.c.parquet).where(snapshots.c.input_hash.in_(hashes))
    return {name: parquet for name, parquet in connection.execute(query)}


def from_parquet(parquet: bytes) -> Snapshot:
    rows, metadata = unpack(parquet)
    names, treated = pd.Index(metadata["series"]), metadata["treated"]
    numbers = [name for name in ("value", "cost", "denominator") if name in rows.column_names]
    times = pd.DatetimeIndex(rows["time"][: len(rows) // len(names)].to_pandas(), name="time")
    values, costs, *denominators = (rows[name].to_numpy().reshape(len(names), -1).T for name in numbers)

    def frame(cells: np.ndarray, series: slice = slice(None)) -> pd.DataFrame:
        return pd.DataFrame(cells[:, series], times, names[series])

    def moment(text: str | None) -> Any:
        return text and (pd.Timestamp(text).tz_convert(times.tz) if times.tz else pd.Timestamp(text))

    pre_end, start, end = map(moment, metadata["moments"])
    return Snapshot(
        frame(values),
        frame(costs, slice(treated)),
        pre_end,
        start,
        end,
        metadata["groups"],
        None if np.isnan(costs[:, treated:]).all() else frame(costs, slice(treated, None)),
        frame(denominators[0]) if denominators else None,
        tuple(
            Exclusion(name, moment(first), moment(last), why)
            for name, first, last, why in metadata.get("exclusions", ())
        ),
        metadata.get("cooldown", 0),
        metadata.get("overlaps", {}),
        Valuation.parse(metadata.get("valuation")),
    )


def prune(connection: sa.Connection, days: int) -> None:
    connection.execute(snapshots.delete().where(snapshots.c.used_at < utc_now() - dt.timedelta(days=days)))


def _metadata(snapshot: Snapshot) -> dict[str, Any]:
    moments = [moment and moment.isoformat() for moment in (snapshot.pre_end, snapshot.start, snapshot.end)]
    series = snapshot.values.columns.tolist()
    optional = {
        "exclusions": [
            [one.series, one.starts_at.isoformat(), one.ends_at.isoformat(), one.reason] for one in snapshot.exclusions
        ],
        "cooldown": snapshot.cooldown,
        "overlaps": snapshot.overlaps,
        "valuation": snapshot.valuation.model_dump(exclude_defaults=True),
    }
    always = {"series": series, "treated": len(snapshot.treated), "moments": moments, "groups": snapshot.groups}
    return always | {key: value for key, value in optional.items() if value}


def _pack(snapshot: Snapshot) -> bytes:
    periods, count = snapshot.values.shape
    costs = np.full(periods * count, np.nan)
    costs[: snapshot.costs.size] = snapshot.costs.to_numpy().T.ravel()
    if snapshot.control_costs is not None:
        costs[snapshot.costs.size :] = snapshot.control_costs.to_numpy().T.ravel()
    series = np.repeat(np.arange(count, dtype=np.int32), periods)
    columns = {
        "time": snapshot.values.index[np.tile(np.arange(periods), count)],
        "series": pa.DictionaryArray.from_arrays(series, snapshot.values.columns.tolist()),
        "value": snapshot.values.to_numpy().T.ravel(),
        "cost": costs,
    }
    if snapshot.denominators is not None:
        columns["denominator"] = snapshot.denominators.to_numpy().T.ravel()
    return pack(columns, _metadata(snapshot))
