"""Works out and prints what a campaign could detect."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import pandas as pd

from impact_ops.cli.options import Format
from impact_ops.cli.printing import Row, print_data, print_table
from impact_ops.cli.terminal import COMPILING, note, say, working
from impact_ops.errors import InputError, listing, number_of
from impact_ops.models.data.frequency import infer_frequency, label
from impact_ops.models.design.history import History
from impact_ops.models.design.power import plan_campaign, rank_markets

# The key is a period's greatest length in days. The value is the durations to show, and the periods' name.
_DURATIONS = {
    1 / 24: ((24, 72, 168, 336), "hours"),
    1.5: ((7, 14, 28, 56), "days"),
    7: ((2, 4, 8, 13), "weeks"),
    31: ((1, 2, 3, 6), "months"),
    92: ((1, 2, 3, 4), "quarters"),
}
_DEFAULT = (7, 14, 28, 56), "periods"


@dataclass(frozen=True)
class PowerSettings:
    """The settings of a power analysis. `options` holds the keyword arguments given for `plan_campaign`."""

    durations: Sequence[int] = ()
    options: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class PowerTable:
    title: str
    rows: list[dict[str, Any]]


def by_duration(
    history: History,
    treated: Sequence[str],
    controls: Sequence[str],
    settings: PowerSettings,
    planned: int | None = None,
) -> PowerTable:
    """Returns the power for each duration. The campaign's `planned` length is added to the default durations."""
    (usual, unit), response = usual_durations(history.frame.index), listing(treated, most=3)
    with working() as show:
        show(f"Backtesting {response} ({COMPILING})")
        durations = settings.durations or [*usual, *filter(None, [planned])]
        options = history.arguments([*treated, *controls]) | settings.options
        table = plan_campaign(history.frame, [*treated], controls, durations=durations, **options)
    title = f"{response}, against {number_of(len(controls), 'control')}, by duration in {unit}; {extent(history)}"
    return PowerTable(title, _rows(table))


def by_market(
    history: History, candidates: Sequence[str], markets: Sequence[str], settings: PowerSettings
) -> PowerTable:
    """Returns the candidate markets for one duration, the most sensitive first. `markets` are all that count."""
    if len(settings.durations) > 1:
        raise InputError("Markets are ranked for one --duration. Give one.")
    (usual, unit), reading = usual_durations(history.frame.index), history.arguments(markets)
    duration, done = settings.durations[0] if settings.durations else usual[2], count(1)
    with working() as show:
        show(f"Backtesting {len(candidates)} markets ({COMPILING})")
        table = rank_markets(
            history.frame[[*markets, *(reading["denominator"] or {}).values()]],
            candidates,
            duration=duration,
            progress=lambda market: show(f"Backtested {market} ({next(done)} of {len(candidates)})"),
            **reading | settings.options,
        )
    return PowerTable(f"The most sensitive market first, for {duration} {unit}; {extent(history)}", _rows(table))


def print_power_tables(power_tables: Sequence[PowerTable], power: float, output: Format) -> None:
    rows = [row for power_table in power_tables for row in power_table.rows]
    if output is not Format.TABLE:
        print_data(rows, output)
    else:
        for power_table in power_tables:
            columns = [column for column in power_table.rows[0] if column not in ("campaign_id", "note")]
            say(power_table.title + "\n", "bold")
            print_table(_headings(columns), ([_cell(row, one) for one in columns] for row in power_table.rows))
            say()
        if rows:
            say(f"smallest lift: the steady change that raises an alert with a chance of {power:.0%}.")
            say("power: that chance for a given lift. error: the typical miss of a backtest.")
    for row in rows:
        if row.get("note"):
            note(f"{row['market']}: {row['note']}", "yellow")
    if any(not row["backtests"] and not row.get("note") for row in rows):
        note(
            "With 0 backtests the history is too short to try that duration: take its figures as a best case.", "yellow"
        )


def usual_durations(times: pd.Index) -> tuple[tuple[int, ...], str]:
    """Returns four durations that suit these periods, of which the third is the default, and the periods' name."""
    days = infer_frequency(times.sort_values()).days if len(times) > 1 else None
    return next((usual for most, usual in _DURATIONS.items() if days and 0.6 * most < days <= most * 1.001), _DEFAULT)


def extent(history: History) -> str:
    return f"history from {label(history.frame.index.min())} to {label(history.frame.index.max())}"


def _rows(table: pd.DataFrame) -> list[dict[str, Any]]:
    records = table.reset_index().to_dict("records")
    return [{str(key): None if pd.isna(cell) else cell for key, cell in row.items()} for row in records]


def _headings(columns: list[str]) -> list[str]:
    """Returns headings that are short enough for 80 columns."""
    lifts = [f"at {100 * float(one.removeprefix('power_at_')):g}%" for one in columns if one.startswith("power")]
    return [columns[0], "smallest lift", f"power {lifts[0]}", *lifts[1:], "backtests", "error"]


def _cell(row: Row, column: str) -> str:
    write: Callable[[Any], str] = "{:.0%}".format if column.startswith("power") else str
    if column in ("smallest_lift", "backtest_error"):
        write = "{:.1%}".format
    return "" if row[column] is None else write(row[column])
