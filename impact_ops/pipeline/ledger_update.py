"""Brings the ledger of treatments up to date with the campaigns, as the first thing that `pull` does.

A campaign's rows change only when that campaign is edited, or is said never to have run. Deleting it changes nothing.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import sqlalchemy as sa
from sqlalchemy.exc import SQLAlchemyError

from impact_ops.config import Project
from impact_ops.config.campaign import BadCampaign, Campaign, Treatment
from impact_ops.config.moments import first_instant
from impact_ops.config.series import is_open_ended
from impact_ops.errors import InputError
from impact_ops.warehouse.connections import Connect, explaining, reading_sources, results_engine
from impact_ops.warehouse.sources.treated_periods import Dates, as_written, from_source, needs_source
from impact_ops.warehouse.store import campaign_states, ledger, tables
from impact_ops.warehouse.store.database import Store, open_store
from impact_ops.warehouse.times import utc_now
from impact_ops.warehouse.treatments import TreatedPeriod

_Known = Sequence[Campaign | BadCampaign]
_KEYS = {"source", "treated", "start", "end", "starts", "cooldown"}


def update_ledger(store: Store, known: _Known, connect: Connect | None) -> list[TreatedPeriod]:
    """Writes what has changed, and returns all the treatments that a run must allow for."""
    with store.reading() as connection:
        stored = ledger.read_periods(connection), ledger.read_settings(connection)
    update = _Update(store.project, known, *stored, connect)
    if update.changed:
        with store.writing(lock="ledger") as connection:
            periods = [period for name in update.changed for period in update.periods[name]]
            ledger.replace(connection, update.changed, periods, [row for row in update.changed.values() if row])
            if update.edits:
                last = max(period.ends_at or dt.datetime.max for period in update.edits)
                campaign_states.reopen(connection, min(period.starts_at for period in update.edits), last)
    return update.in_force()


def preview_ledger(project: Project, known: _Known, connect: Connect | None) -> list[TreatedPeriod]:
    """Returns the treatments that the next run would allow for. It writes no row, and creates no results database."""
    stored: tuple[list[TreatedPeriod], dict[str, dict[str, Any]]] = [], {}
    with suppress(InputError):
        engine = results_engine(project, connect)
        schema = None if engine.dialect.name == "sqlite" else project.results.schema_name
        with explaining(project, "The results could not be read"), engine.connect() as connection:
            exists = sa.inspect(connection).has_table(tables.treatments.name, schema)
        if exists:
            with open_store(project, connect).reading() as connection:
                stored = ledger.read_periods(connection), ledger.read_settings(connection)
    return _Update(project, known, *stored, connect).in_force()


def sharing_markets(project: Project, source: str, periods: Sequence[TreatedPeriod]) -> list[TreatedPeriod]:
    """Returns the treatments of the markets that `source` measures."""
    markets = {name: one.markets for name, one in project.sources.items()}
    return [period for period in periods if markets.get(period.source, period.markets) == markets[source]]


@dataclass
class _Update:
    """The ledger as the campaigns now have it.

    `changed` holds, by campaign, its new row of impact_treatment_settings, or None if it has none any more. `edits`
    holds the periods that a user has just entered or taken back.
    """

    project: Project
    known: _Known
    stored_periods: Sequence[TreatedPeriod]
    stored: Mapping[str, dict[str, Any]]
    connect: Connect | None
    changed: dict[str, dict[str, Any] | None] = field(default_factory=dict)
    periods: dict[str, list[TreatedPeriod]] = field(default_factory=lambda: defaultdict(list))
    edits: set[TreatedPeriod] = field(default_factory=set)

    def __post_init__(self) -> None:
        for period in self.stored_periods:
            self.periods[period.campaign_id].append(period)
        sound = [one for one in self.known if isinstance(one, Campaign) and not (one.part and one.part.guards)]
        self._bad = {one.id: one.treatment for one in self.known if isinstance(one, BadCampaign) and one.treatment}
        wanted: dict[str, tuple[Treatment, str]] = {one.id: (one, one.experiment_id) for one in sound if one.ran}
        edited = {one.experiment_id for one in sound} | {name for name, one in self._bad.items() if not one.ran}
        for name, row in self.stored.items():
            if name not in wanted and row["experiment_id"] in edited:  # it never ran, or its cell was taken out
                self.changed[name] = None
                self.edits.update(self.periods[name])
                self.periods[name] = [period for period in self.periods[name] if period.id_reused]
            elif name not in wanted and row["resolved_at"] is None:
                wanted[name] = Treatment.parse(row["settings"]), row["experiment_id"]
        stale = {name: pair for name, pair in wanted.items() if self._is_stale(name, pair[0])}
        # A campaign with a mistake is allowed for as far as it can be read, but that may be wrong, and is not stored.
        unsure = {name: one for name, one in self._bad.items() if one.ran and name not in stale}
        resolved = self._resolve({name: treatment for name, (treatment, _) in stale.items()} | unsure)
        for name, (treatment, experiment_id) in stale.items():
            self._enter(name, experiment_id, treatment, resolved.get(name))
        self._unsure = [
            period
            for name, one in unsure.items()
            for period in self._periods(name, name, one, resolved.get(name, as_written(one)))
        ]

    def in_force(self) -> list[TreatedPeriod]:
        listed = {one.experiment_id for one in self.known}
        periods = [period for own in self.periods.values() for period in own]
        return [one if one.experiment_id in listed else replace(one, is_listed=False) for one in periods] + self._unsure

    def _is_stale(self, name: str, treatment: Treatment) -> bool:
        row = self.stored.get(name)
        if row is None or row["resolved_at"] is None or row["settings"] != _settings(treatment):
            return True
        # While it runs, new series may come to match its pattern or its filter.
        is_over = treatment.end is not None and first_instant(treatment.end) + dt.timedelta(days=2) < row["resolved_at"]
        return is_open_ended(treatment.treated) and not is_over

    def _resolve(self, treatments: Mapping[str, Treatment]) -> dict[str, Dates]:
        """Returns each campaign's series with their dates. One whose source cannot be read is absent."""
        resolved = {name: as_written(one) for name, one in treatments.items() if not needs_source(one)}
        for name, source in self.project.sources.items():
            if own := {key: one for key, one in treatments.items() if one.source == name and key not in resolved}:
                # The campaigns on that source report what is wrong with it.
                with suppress(InputError, SQLAlchemyError), reading_sources(self.project, self.connect) as connection:
                    resolved |= from_source(connection, name, source, own)
        return resolved

    def _enter(self, name: str, experiment_id: str, treatment: Treatment, dates: Dates | None) -> None:
        row, old, settings = self.stored.get(name), self.periods[name], _settings(treatment)
        kept = [period for period in old if period.id_reused]
        current = [period for period in old if not period.id_reused]
        new = self._periods(name, experiment_id, treatment, as_written(treatment) if dates is None else dates)
        is_unedited = row is not None and _settings(Treatment.parse(row["settings"])) == settings
        if is_unedited:
            # A series that has since lost its rows or its label was treated all the same.
            names = {period.series for period in new} if dates else set()
            new = [*(new if dates else ()), *(period for period in current if period.series not in names)] or new
        elif row and row["as_of"] and first_instant(treatment.start) > row["as_of"]:
            # The earlier campaign of this id was estimated, so it did run. Without an end, it ran until then.
            kept += [
                replace(period, id_reused=True, ends_at=period.ends_at or row["as_of"])
                for period in current
                if period.starts_at <= row["as_of"]
            ]
        self.periods[name] = list({(period.series, period.starts_at): period for period in [*kept, *new]}.values())
        if not is_unedited:
            self.edits |= set(current) ^ set(new)
        resolved_at = None if dates is None else utc_now()
        self.changed[name] = {
            "campaign_id": name,
            "experiment_id": experiment_id,
            "settings": settings,
            "resolved_at": resolved_at,
        }

    def _periods(self, name: str, experiment_id: str, treatment: Treatment, dates: Dates) -> list[TreatedPeriod]:
        source = self.project.sources.get(treatment.source)
        markets = source.markets if source else None
        return [
            TreatedPeriod(name, one, *span, experiment_id, treatment.source, markets) for one, span in dates.items()
        ]


def _settings(treatment: Treatment) -> dict[str, Any]:
    return treatment.model_dump(mode="json", include=_KEYS, exclude_defaults=True)
