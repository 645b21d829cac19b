"""The rows of `exclusions_table`: periods that say nothing about any campaign. They are not trusted."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from impact_ops.config import Project
from impact_ops.config.campaign import Campaign
from impact_ops.config.exclusions import ExcludedPeriod
from impact_ops.config.series import series_name
from impact_ops.errors import InputError
from impact_ops.warehouse.sources.relations import open_table
from impact_ops.warehouse.sources.table_cells import as_list, moment_text, without_blanks

MAX_EXCLUSIONS = 100_000
_PLACE = "exclusions_table"
_COLUMNS = {
    "start": ("start", "start_date", "starts_at", "date"),
    "end": ("end", "end_date", "ends_at"),
    "series": ("series",),
    "reason": ("reason",),
    "source": ("source",),
    "campaign": ("campaign_id", "campaign"),
}


@dataclass(frozen=True)
class TableExclusions:
    """The rows for one source. Each has its campaign or None, and its period or what is wrong with it."""

    rows: Sequence[tuple[str | None, ExcludedPeriod | str]] = ()

    def of(self, campaign: Campaign) -> Iterator[ExcludedPeriod]:
        """Yields the periods for a campaign. An unreadable row refuses it, since its days would count."""
        for name, period in self.rows:
            if name in (None, campaign.id, campaign.experiment_id):
                if isinstance(period, str):
                    raise InputError(period)
                yield period


NO_EXCLUSIONS = TableExclusions()


def read_exclusions(connection: sa.Connection, project: Project, source: str) -> TableExclusions:
    if project.exclusions_table is None:
        return NO_EXCLUSIONS
    table = open_table(connection, project.exclusions_table, _PLACE)
    names = {name.strip().casefold(): name for name in table.names}
    columns = {key: names[name] for key, forms in _COLUMNS.items() for name in reversed(forms) if name in names}
    if "start" not in columns:
        raise InputError(f"{_PLACE}: there is no column 'start' in {table.title}. Add it.")
    rows = connection.execute(table.select(*map(table.column, columns.values())).limit(MAX_EXCLUSIONS + 1)).all()
    if len(rows) > MAX_EXCLUSIONS:
        raise InputError(f"{_PLACE} has over {MAX_EXCLUSIONS:,} rows. Check its name, or join days into periods.")
    entries = [without_blanks(dict(zip(columns, row, strict=True))) for row in rows]
    # A row that names no known source may be misspelt, so it applies to all.
    others = set(project.sources) - {source}
    own = [entry for entry in entries if entry and series_name(entry.get("source")) not in others]
    # Sorted, so that an estimate's input does not depend on the order in which the database returns the rows.
    return TableExclusions([_row(entry, project.sources[source].timezone) for entry in sorted(own, key=repr)])


def _row(cells: dict[str, Any], zone: str) -> tuple[str | None, ExcludedPeriod | str]:
    campaign = series_name(cells["campaign"]) if "campaign" in cells else None
    entry: dict[str, Any] = {key: moment_text(cells[key], zone) for key in ("start", "end") if key in cells}
    entry |= {"series": as_list(cells["series"])} if "series" in cells else {}
    entry |= {"reason": " ".join(str(cells["reason"]).split())[:500]} if "reason" in cells else {}
    try:
        return campaign, ExcludedPeriod.parse(entry, _PLACE)
    except InputError as error:
        return campaign, str(error)
