"""Looks at a table, and proposes how a source would read it."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import sqlalchemy as sa

from impact_ops.config.dates import DateColumn
from impact_ops.config.names import folded
from impact_ops.config.series import series_name
from impact_ops.errors import InputError, listing
from impact_ops.files.roles import is_time_name, is_unnamed, likeliest_time
from impact_ops.files.terse_times import numbered_times
from impact_ops.models.data.same_subject import named_alike, words
from impact_ops.warehouse.sources.conversion import parse_time, to_numbers
from impact_ops.warehouse.sources.relations import Relation, open_table

_SAMPLE_ROWS = 2000  # A larger sample tells column types more surely, and is slower to read.
_MOST_LABELS = 12  # Trying more columns as the series finds it more often, at one query each.
_SERIES = re.compile(
    r"(?:\w+_)?(?:geo|market|region|city|state|country|store|shop|dma|location|zip|unit|series)(?:_\w+)?"
)
_IDS = re.compile(r"(?:\w+_)?(?:id|code|key|no|number)")
# The words of a metric's name, beginning with what campaigns are most often judged on.
_VALUES = (
    {"revenue", "revenues", "sales", "turnover", "gmv", "umsatz"},
    {"conversions", "orders", "purchases", "transactions", "bookings", "signups", "installs", "leads"},
    {"value", "amount"},
    {"visits", "sessions", "users", "clicks"},
)
_NO_TOTALS = {"per", "rate", "avg", "average", "share", "pct", "tax", "target", "forecast", "id", "rank"}
_COSTS = re.compile(r"(?:\w+_)?(?:cost|costs|spend|budget)(?:_\w+)?")


@dataclass
class Proposal:
    """A source's keys, a remark on those that need a second look, and some of its series."""

    keys: dict[str, str]
    remarks: dict[str, str] = field(default_factory=dict)
    examples: list[str] = field(default_factory=list)


def propose_source(connection: sa.Connection, table: str) -> Proposal:
    """Returns the source keys that the table's column names and a sample of its rows suggest."""
    relation = open_table(connection, table, "--table")
    rows = connection.execute(relation.select(*map(relation.column, relation.names)).limit(_SAMPLE_ROWS)).all()
    if not rows:
        raise InputError(f"The table {table!r} has no rows to look at. Load some first.")
    columns = zip(relation.names, zip(*rows, strict=True), strict=True)
    cells = {name: [cell for cell in column if cell is not None] for name, column in columns}
    dated = [name for name in cells if _holds_dates(name, cells[name])]
    if not dated:
        raise InputError(
            f"No column of {table!r} holds dates: it has {listing(cells, 12)}. Add one, or name another table."
        )
    time = likeliest_time(dated) or dated[0]
    proposal = Proposal({"table": table, "time": time})
    if len(dated) > 1:
        proposal.remarks["time"] = f"or {listing(name for name in dated if name != time)}"
    others = [name for name in cells if name not in dated and not is_unnamed(name) and not is_time_name(name)]
    numeric = [name for name in others if _holds_numbers(cells[name])]
    labels = [name for name in others if name not in numeric or _names_series(name, cells[name])]
    costs = [name for name in numeric if _COSTS.fullmatch(folded(name)) and _NO_TOTALS.isdisjoint(words(name))]
    cost = min(costs, key=lambda name: "spend" not in words(name), default=None)
    metrics = [name for name in numeric if name not in labels] or numeric
    if not metrics:
        raise InputError(f"No column of {table!r} holds numbers. Add the metric, or name another table.")
    cost = cost if len(metrics) > 1 else None
    metrics = [name for name in metrics if name != cost]
    if not _repeats(connection, relation, [time]):
        proposal.remarks["table"] = "each numeric column is a series"
        proposal.examples = sorted(metrics, key=_value_rank)
        if alike := named_alike(proposal.examples[:1], proposal.examples[1:]):
            proposal.remarks["table"] += f"; {listing(alike)} would be no controls for {proposal.examples[0]}"
    else:
        _propose_long(connection, relation, proposal, [name for name in labels if name not in metrics], metrics)
        series = proposal.keys.get("series")
        proposal.examples = sorted(set(map(series_name, cells[series]))) if series else metrics
    if cost:
        proposal.keys["cost"] = cost
    return proposal


def _propose_long(
    connection: sa.Connection, relation: Relation, proposal: Proposal, labels: list[str], metrics: list[str]
) -> None:
    """Adds the keys of a long table. Its series is the column that, with the time, makes rows unique."""
    labels = sorted(labels, key=lambda name: not _SERIES.fullmatch(folded(name)))[:_MOST_LABELS]
    key = next((name for name in labels if not _repeats(connection, relation, [proposal.keys["time"], name])), None)
    if labels:
        value, *others = sorted(metrics, key=_value_rank)
        proposal.keys |= {"series": key or labels[0], "value": value}
        if others:
            proposal.remarks["value"] = f"or {listing(others, 12)}"
    if key is None:
        proposal.keys |= {"frequency": "daily", "aggregate": "sum"}
        proposal.remarks["aggregate"] = "a series has several rows for one time: make sure that they are no copies"
        if len(labels) > 1:
            proposal.remarks["series"] = f"or {listing(labels[1:])}"


def _value_rank(name: str) -> tuple[int, int]:
    """Returns a key that sorts the likeliest metric first: revenue goes before net_revenue, and both before visits."""
    own = words(name)
    if not _NO_TOTALS.isdisjoint(own):
        return len(_VALUES) + 1, 0
    return next(((rank, len(own)) for rank, names in enumerate(_VALUES) if names & set(own)), (len(_VALUES), 0))


def _repeats(connection: sa.Connection, relation: Relation, names: list[str]) -> bool:
    """Returns whether two rows have the same values in these columns."""
    columns = [relation.column(name) for name in names]
    query = relation.select(*columns).where(columns[0].is_not(None)).group_by(*columns).having(sa.func.count() > 1)
    return connection.execute(query.limit(1)).first() is not None


def _holds_dates(name: str, cells: list[Any]) -> bool:
    distinct = list(dict.fromkeys(map(str, cells[:200])))
    if not distinct:
        return False
    if all(map(parse_time, cells[:200])) or (is_time_name(name) and numbered_times(name, distinct)):
        return True
    return not DateColumn.of(distinct, periods=is_time_name(name)).unread


def _holds_numbers(cells: list[Any]) -> bool:
    is_scalar = all(isinstance(cell, int | float | Decimal | str) and not isinstance(cell, bool) for cell in cells)
    return bool(cells) and is_scalar and not to_numbers(cells)[1]


def _names_series(name: str, cells: list[Any]) -> bool:
    """Returns whether a column of numbers holds ids."""
    is_whole = all(series_name(cell).isdigit() for cell in cells)
    is_text = any(isinstance(cell, str) and cell.startswith("0") and len(cell) > 1 for cell in cells)
    is_named = bool(_SERIES.fullmatch(folded(name)) or _IDS.fullmatch(folded(name)))
    return is_whole and (is_text or (is_named and _value_rank(name)[0] >= len(_VALUES)))
