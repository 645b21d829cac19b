"""Turns the options of `analyze` that name a file's columns and periods into arguments of `estimate_impact`."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from impact_ops.cli.default_controls import unaffected
from impact_ops.cli.file_series import FileSeries
from impact_ops.cli.options import comma_list
from impact_ops.config.dates import readings
from impact_ops.config.names import spelling
from impact_ops.errors import InputError
from impact_ops.files.numbers import read_number


@dataclass(frozen=True)
class CampaignColumns:
    """The fields are arguments of `estimate_impact`."""

    frame: pd.DataFrame
    response: list[Hashable]
    controls: list[str]
    cost: list[Hashable] | float | None
    control_cost: list[str] | None
    denominator: dict[Hashable, Hashable] | None


def campaign_columns(
    data: FileSeries,
    responses: Sequence[str],
    controls: Sequence[str] | None,
    cost: str | None,
    control_cost: Sequence[str] | None,
    denominator: Sequence[str] | None,
    dates: tuple[Any, Any],
) -> CampaignColumns:
    """Returns the frame, and the role of each of its columns. `dates` are the campaign's start and end."""
    treated, amount = data.named(responses), _amount(data, cost)
    costs = [] if cost is None or amount is not None else _columns(data, [cost])

    def chosen(taken: Sequence[str] = ()) -> list[str]:
        names = data.controls(controls, treated, taken)
        return unaffected(data, treated, names, *dates) if controls is None else names

    if data.is_long:
        if control_cost:
            raise InputError("With --series, the column of --cost holds the controls' spend too. Drop --control-cost.")
        return _of_long_file(data, treated, chosen(), amount, costs, _columns(data, denominator))
    other_costs, below = _columns(data, control_cost), _denominators(data, denominator, treated)
    for role, names in (("cost", [*costs, *other_costs]), ("denominator", list(below.values()))):
        if both := [name for name in names if name in treated]:
            raise InputError(f"{both[0]!r} cannot be both the response and the {role}. Name another --{role}.")
    if other_costs and not costs:
        raise InputError("--control-cost needs the response's spend by period too. Give its column as --cost.")
    taken = [*costs, *other_costs, *below.values()]
    others = chosen(taken)
    frame = data.frame([*treated, *others, *taken])
    rates: dict[Hashable, Hashable] = {name: column for name, column in below.items() if name in frame}
    return CampaignColumns(frame, [*treated], others, [*costs] or amount, other_costs or None, rates or None)


def excluded_periods(data: FileSeries, given: Sequence[str] | None) -> list[dict[str, Any]]:
    """Returns an entry of `exclude` for each DATE or FIRST..LAST, which may have SERIES= before it."""

    def is_whole(text: str) -> bool:
        """Returns whether the text is one entry, though its series or its dates may hold commas."""
        series, _, dates = text.rpartition("=")
        return bool((not series or spelling(series, data.names)) and all(map(_is_time, dates.split(".."))))

    entries = []
    for text in given or ():
        series = None
        for item in comma_list([text], is_whole):
            name, _, dates = item.rpartition("=")
            # In boston=03-02,03-09 both days are Boston's.
            series = data.name(name) if name else series
            first, *rest = (data.moment(date.strip(), "--exclude") for date in dates.split("..", 1))
            entries.append({"start": first, "end": rest[0] if rest else None, "series": series})
    return entries


def _is_time(text: str) -> bool:
    return text.strip().isdecimal() or bool(readings(text, periods=True))


def _of_long_file(
    data: FileSeries, treated: list[str], others: list[str], amount: float | None, costs: list[str], below: list[str]
) -> CampaignColumns:
    """Returns the columns of a long file, in which every series has its own spend and denominator."""
    names = [*treated, *others]
    parts = {"": data.frame(names)}
    for role, columns in (("cost", costs), ("denominator", below)):
        if len(columns) > 1:
            raise InputError(f"With --series, --{role} is one column for all series. Name only one.")
        if columns == [data.value]:
            raise InputError(f"{data.value!r} cannot be both the value and the {role}. Name another --{role}.")
        if columns:
            parts[role] = data.pivot(columns[0])[names].add_suffix(f" ({role})")
    spend = list(parts.get("cost", ()))
    return CampaignColumns(
        pd.concat(parts.values(), axis=1),
        [*treated],
        others,
        spend[: len(treated)] or amount,
        spend[len(treated) :] or None,
        dict(zip(names, parts["denominator"], strict=True)) if below else None,
    )


def _columns(data: FileSeries, given: Sequence[str] | None) -> list[str]:
    return [data.table.name(name) for name in comma_list(given, lambda text: spelling(text, data.table.names))]


def _denominators(data: FileSeries, given: Sequence[str] | None, treated: list[str]) -> dict[str, str]:
    """Returns each series' denominator in a wide file. Those given without SERIES= are the responses', in order."""

    def is_whole(text: str) -> bool:
        return bool(spelling(text, data.names) or all(spelling(part, data.names) for part in text.split("=", 1)))

    below, unnamed = {}, iter(treated)
    for item in comma_list(given, is_whole):
        series, _, column = ("", "", item) if spelling(item, data.names) else item.rpartition("=")
        if not (series := series or next(unnamed, "")):
            raise InputError(f"--denominator {item} belongs to no response. Write it as SERIES={item}.")
        below[data.name(series)] = data.name(column)
    if below and (lacking := [name for name in treated if name not in below]):
        raise InputError(f"{lacking[0]!r} has no denominator. Add --denominator '{lacking[0]}=COLUMN'.")
    return below


def _amount(data: FileSeries, cost: str | None) -> float | None:
    """Returns --cost as an amount, or None if it names columns."""
    if cost is None or spelling(cost, data.table.names) or not (number := read_number(cost)):
        return None
    if number.unit == "%":
        raise InputError(f"--cost {cost} is a share. Give the amount spent, or a column of spend.")
    amounts = {number.point, number.comma} - {None}
    if len(amounts) > 1:
        raise InputError(f"--cost {cost} could be {number.point:g} or {number.comma:g}. Write one of these.")
    return amounts.pop()
