"""All of a project's campaigns: the file's, and the rows of `campaigns_table`.

Those rows are untrusted. They can fill in a campaign's keys and nothing else, and no ${VAR} in them is expanded.
"""

from decimal import Decimal
from difflib import get_close_matches
from typing import Any

from impact_ops.config import Project
from impact_ops.config.campaign import MAX_ID_LENGTH, BadCampaign, Campaign
from impact_ops.config.campaign_list import parse_campaigns
from impact_ops.config.series import is_open_ended, series_name
from impact_ops.errors import InputError
from impact_ops.warehouse.connections import Connect, StepError, explaining, reading_sources
from impact_ops.warehouse.sources.relations import Relation, open_table
from impact_ops.warehouse.sources.table_cells import as_list, from_json, moment_text, without_blanks

MAX_CAMPAIGNS = 200_000  # A higher limit allows more campaigns, and lets a wrong table take more memory.
TABLE_ID = _PLACE = "campaigns_table"  # also the campaign_id under which the table's own failure is recorded
_ALIASES = {"campaign_id": "id", "start_date": "start", "end_date": "end"}  # END is a reserved word
# A column that is nearly one of these keys is refused as misspelt. The list must not grow: a table that has a column
# such as `label` or `channels` for its own purposes has to keep working.
_GUARDED_KEYS = (
    *("id", "source", "treated", "controls", "start", "end", "pre_start", "pre_end", "cost", "method", "model"),
    *("transfer", "alpha", "direction", "min_effect", "metric", "draws", "seed"),
)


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
    entries = [_entry(project, cells) for row in rows if (cells := without_blanks(dict(zip(keys, row, strict=True))))]
    taken = {name for campaign in project.campaigns for name in (campaign.id, campaign.experiment_id)}
    listed = parse_campaigns(entries, project.sources, _PLACE)
    return [*project.campaigns, *(_id_conflict(one) if taken & {one.id, one.experiment_id} else one for one in listed)]


def depends_on_others(campaign: Campaign) -> bool:
    """Returns whether its controls are chosen for it, so that nobody has vouched for their being untreated."""
    return campaign.controls == "auto" or is_open_ended(campaign.controls)


def _keys(table: Relation) -> dict[str, str]:
    """Returns the column for each campaign key. Other columns are ignored unless they look like a misspelt key."""
    columns = {name.strip().casefold(): name for name in table.names}
    keys = {key: columns[alias] for alias, key in _ALIASES.items() if alias in columns}
    keys = {key: columns[key] for key in Campaign.model_fields if key in columns and key != "part"} | keys
    absent = [key for key in _GUARDED_KEYS if key not in keys]
    for folded, name in columns.items():
        if name not in keys.values() and (near := get_close_matches(folded, absent, n=1, cutoff=0.87)):
            raise InputError(f"{_PLACE}: {name!r} is no key of a campaign. Did you mean {near[0]!r}? Rename it.")
    for key in ("id", "cells" if "cells" in keys else "treated", "start"):
        if key not in keys:
            raise InputError(f"{_PLACE}: there is no column {key!r} in {table.title}. Add it.")
    return keys


def _entry(project: Project, cells: dict[str, Any]) -> dict[str, Any]:
    """Returns a row's cells in the form that the project file would give."""
    if len(project.sources) == 1:
        cells = {"source": next(iter(project.sources))} | cells
    source = project.sources.get(series_name(cells.get("source")))
    return {key: _value(key, cell, source.timezone if source else "UTC") for key, cell in cells.items()}


def _value(key: str, cell: Any, zone: str) -> Any:
    cell = float(cell) if isinstance(cell, Decimal) else cell
    if key in ("id", "source"):
        return series_name(cell)
    if key in ("start", "end", "pre_start", "pre_end"):
        return moment_text(cell, zone)
    if key in ("treated", "controls", "buffer", "also", "labels", "exclude") and cell != "auto":
        return as_list(cell)
    return from_json(cell) if key in ("model", "transfer", "starts", "cells", "cost", "promise") else cell


def _id_conflict(campaign: Campaign | BadCampaign) -> BadCampaign:
    """Returns the refusal of a row whose id the project file uses. The file's campaign is unaffected."""
    problem = f"{_PLACE}: the project file already has a campaign {campaign.id!r}. Give this row another id."
    return BadCampaign(f"{_PLACE}:{campaign.id}"[:MAX_ID_LENGTH], problem)
