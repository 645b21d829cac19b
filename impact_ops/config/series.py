"""How a project file names series: in a list, by patterns, or by the value of a column."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import PlainSerializer, PlainValidator

_UNSTORABLE = re.compile(r"[\0\ud800-\udfff]")  # a driver would refuse the query, which other campaigns share


def series_name(value: object) -> str:
    """Returns a series' id as text, so that 7, 7.0 and "7" are one series."""
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


@dataclass(frozen=True)
class Where:
    """The series whose rows hold one of `values` in `column`."""

    column: str
    values: tuple[str, ...]


def _names(given: Any) -> tuple[str, ...]:
    items = given if isinstance(given, list | tuple) else [given]
    if not all(isinstance(item, str | int | float) for item in items):
        raise ValueError("must be a list of names, such as [boston, denver].")
    names = tuple(dict.fromkeys(map(series_name, items)))
    if _UNSTORABLE.search("".join(names)):
        raise ValueError("holds a character that no database can store. Remove it.")
    return names


def _selection(given: Any) -> tuple[str, ...] | Where:
    if not isinstance(given, Mapping):
        return _names(given)
    if set(given) != {"where"} or not isinstance(given["where"], Mapping) or len(given["where"]) != 1:
        raise ValueError("to choose series by a column's value, write {where: {column_name: value}}.")
    [(column, values)] = given["where"].items()
    return Where(str(column), _names(values))


def _serialised(selection: Any) -> Any:
    return {"where": {selection.column: selection.values}} if isinstance(selection, Where) else selection


def is_pattern(name: str) -> bool:
    return any(mark in name for mark in "*?[")


def is_open_ended(selection: tuple[str, ...] | Where) -> bool:
    """Returns whether only the source can say which series are meant."""
    return isinstance(selection, Where) or any(map(is_pattern, selection))


Names = Annotated[tuple[str, ...], PlainValidator(_names), PlainSerializer(list)]
Selection = Annotated[tuple[str, ...] | Where, PlainValidator(_selection), PlainSerializer(_serialised)]
Controls = Annotated[
    Literal["auto"] | tuple[str, ...] | Where,
    PlainValidator(lambda given: given if given == "auto" else _selection(given)),
    PlainSerializer(_serialised),
]
