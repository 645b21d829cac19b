"""All of a project's campaigns: the file's, and the rows of `campaigns_table`.

Those rows are untrusted. They can fill in a campaign's keys and nothing else, and no ${VAR} in them is expanded.
"""

import csv
import datetime as dt
import json
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

from impact_ops.config import Project
from impact_ops.config.campaign import (
    MAX_ID_LENGTH,
    BadCampaign,
    Campaign,
    Treatment,
    parse_campaigns,
    series_name,
    treatment_of,
)
from impact_ops.errors import InputError
from impact_ops.warehouse.connections import Connect, StepError, explaining, reading_sources
from impact_ops.warehouse.sources.relations import Relation, open_table
from impact_ops.warehouse.sources.selection import is_pattern

MAX_CAMPAIGNS = 200_000  # A higher limit allows more campaigns, and lets a wrong table take more memory.
TABLE_ID = _PLACE = "campaigns_table"  # also the campaign_id under which the table's own failure is recorded
_ALIASES = {"campaign_id": "id", "start_date": "start", "end_date": "end"}  # END is a reserved word
_MIDNIGHT = re.compile(r"[ T]00:00(:00(\.0+)?)?$")


def all_campaigns(project: Project, connect: Connect | None = None) -> list[Campaign | BadCampaign]:
    """Returns the project file's campaigns, followed by those of `campaigns_table`."""
    if project.campaigns_table is None:
        return project.campaigns
    with explaining(project, f"{_PLACE} could not be read", StepError), reading_sources(project, connect) as connection:
        table = open_table(connection, project.campaigns_table, _PLACE)
        keys = _keys(table)
        rows = connection.execute(table.select(*map(table.column, keys.values())).limit(MAX_CAMPAIGNS + 1)).all()
    if len(rows) > MAX_CAMPAIGNS:
        raise InputError(f"{_PLACE} has over {MAX_CAMPAIGNS:,} rows. Check its name, or remove old campaigns.")
    entries = [entry for row in rows if (entry := _entry(dict(zip(keys, row, strict=True))))]
    if len(project.sources) == 1:
        entries = [{"source": next(iter(project.sources))} | entry for entry in entries]
    taken = {campaign.id for campaign in project.campaigns}
    listed = parse_campaigns(entries, project.sources, _PLACE)
    return [*project.campaigns, *(_id_conflict(one) if one.id in taken else one for one in listed)]


def depends_on_others(campaign: Campaign) -> bool:
    """Returns whether its controls change with what other campaigns treat. Those listed by name never do."""
    return not isinstance(campaign.controls, tuple) or any(map(is_pattern, campaign.controls))


def treatments_on(project: Project, source: str, known: Sequence[Campaign | BadCampaign]) -> dict[str, Treatment]:
    """Returns, by campaign id, the treatments that apply to the series of `source`."""
    alike = {name for name, other in project.sources.items() if other.shares_series_with(project.sources[source])}
    return {one.id: found for one in known if (found := treatment_of(one)) and found.source in alike}


def _keys(table: Relation) -> dict[str, str]:
    """Returns the column for each campaign key. Other columns are ignored unless they look like a misspelt key."""
    columns = {name.strip().casefold(): name for name in table.names}
    keys = {key: columns[alias] for alias, key in _ALIASES.items() if alias in columns}
    keys = {key: columns[key] for key in Campaign.model_fields if key in columns} | keys
    absent = [key for key in Campaign.model_fields if key not in keys]
    for folded, name in columns.items():
        if name not in keys.values() and (near := get_close_matches(folded, absent, n=1, cutoff=0.87)):
            raise InputError(f"{_PLACE}: {name!r} is no key of a campaign. Did you mean {near[0]!r}? Rename it.")
    for key in ("id", "treated", "start"):
        if key not in keys:
            raise InputError(f"{_PLACE}: there is no column {key!r} in {table.title}. Add it.")
    return keys


def _entry(row: Mapping[str, Any]) -> dict[str, Any]:
    cells = {key: value.strip() if isinstance(value, str) else value for key, value in row.items()}
    return {key: _value(key, value) for key, value in cells.items() if value is not None and value != ""}


def _value(key: str, cell: Any) -> Any:
    """Returns a cell in the form that the project file would give for `key`."""
    cell = float(cell) if isinstance(cell, Decimal) else cell
    if key in ("id", "source"):
        return series_name(cell)
    if key in ("start", "end", "pre_start", "pre_end"):
        # A timestamp column holds a day as its midnight, and an end means the whole of that day.
        return _MIDNIGHT.sub("", str(cell.replace(tzinfo=None) if isinstance(cell, dt.datetime) else cell))
    if not isinstance(cell, str) or key not in ("treated", "controls", "model", "transfer"):
        return cell
    if cell[0] in "[{":
        with suppress(ValueError, RecursionError):
            return json.loads(cell)
    if key in ("model", "transfer") or cell == "auto":
        return cell
    names = cell[1:-1] if cell[0] + cell[-1] == "[]" else cell
    with suppress(csv.Error):
        return [name.strip() for line in csv.reader(names.splitlines(), skipinitialspace=True) for name in line if name]
    return cell


def _id_conflict(campaign: Campaign | BadCampaign) -> BadCampaign:
    """Returns the refusal of a row whose id the project file uses. The file's campaign is unaffected."""
    problem = f"{_PLACE}: the project file already has a campaign {campaign.id!r}. Give this row another id."
    return BadCampaign(f"{_PLACE}:{campaign.id}"[:MAX_ID_LENGTH], problem)
